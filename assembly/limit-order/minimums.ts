// The minimum order sizes that the deployer set. They never change.
import { Amount, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Cursor, readEntry, writeEntry } from "../cosmwasm/storage";
import * as errors from "./errors";
import { minimumKey, minimumsPrefix } from "./keys";

export function setMinimum(minimum: Asset): void {
  const key = minimumKey(minimum.info);
  if (minimum.amount.isZero()) errors.zeroAmount("a minimum order size");
  else if (readEntry(key)) errors.repeatedMinimum(minimum.info);
  else writeEntry(key, new ByteWriter().amount(minimum.amount).finish());
}

export function minimumOf(asset: AssetInfo): Amount {
  const value = readEntry(minimumKey(asset));
  return value ? new ByteReader(value).amount() : ZERO;
}

export function allMinimums(): Asset[] {
  const minimums: Asset[] = [];
  const prefix = minimumsPrefix();
  for (const cursor = Cursor.over(prefix); cursor.next();) {
    const asset = AssetInfo.decode(new ByteReader(cursor.key, prefix.length));
    minimums.push(new Asset(asset, new ByteReader(cursor.value).amount()));
  }
  return minimums;
}
