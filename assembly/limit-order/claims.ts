// Payouts that could not be delivered, held until their owner claims them.
import { Address } from "../cosmwasm/address";
import { Amount, checkedSum, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { readEntry, removeEntry, writeEntry } from "../cosmwasm/storage";
import { claimKey } from "./keys";

function heldAt(key: Region): Amount {
  const value = readEntry(key);
  return value ? new ByteReader(value).amount() : ZERO;
}

export function addClaim(owner: Address, asset: Asset): void {
  const key = claimKey(owner, asset.info);
  writeEntry(key, new ByteWriter().amount(checkedSum(heldAt(key), asset.amount)).finish());
}

/** Removes the claim and returns it. Its amount is zero if there was none. */
export function takeClaim(owner: Address, asset: AssetInfo): Asset {
  const key = claimKey(owner, asset);
  const claim = new Asset(asset, heldAt(key));
  removeEntry(key);
  return claim;
}

/** From an entry under `prefix`, the owner's `claimsPrefix`. */
export function decodeClaim(prefix: Region, key: Region, value: Region): Asset {
  return new Asset(AssetInfo.decode(new ByteReader(key, prefix.length)), new ByteReader(value).amount());
}
