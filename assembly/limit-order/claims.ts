// Payouts that could not be delivered, held until their owner claims them.
import { Address } from "../cosmwasm/address";
import { Amount, MAX_AMOUNT, sumFits, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { readEntry, removeEntry, writeEntry } from "../cosmwasm/storage";
import { claimKey } from "./keys";

/** `fullPayouts` × (2^128 − 1) + `rest`. Holding a payout must never fail, however much is held already. */
class Held {
  rest: Amount = ZERO;
  fullPayouts: u64 = 0;

  static decode(value: Region | null): Held {
    const held = new Held();
    if (!value) return held;
    const reader = new ByteReader(value);
    held.rest = reader.amount();
    if (reader.hasMore) held.fullPayouts = reader.integer();
    return held;
  }

  get nextPayout(): Amount {
    return this.fullPayouts > 0 ? MAX_AMOUNT : this.rest;
  }

  save(key: Region): void {
    const value = new ByteWriter().amount(this.rest);
    if (this.fullPayouts > 0) value.integer(this.fullPayouts);
    if (this.nextPayout.isZero()) removeEntry(key);
    else writeEntry(key, value.finish());
  }
}

export function addClaim(owner: Address, asset: Asset): void {
  const key = claimKey(owner, asset.info);
  const held = Held.decode(readEntry(key));
  if (sumFits(held.rest, asset.amount)) held.rest += asset.amount;
  else {
    held.rest -= MAX_AMOUNT - asset.amount;
    held.fullPayouts++;
  }
  held.save(key);
}

/** Takes as much of the claim as one payout can carry. The amount is zero if nothing is held. */
export function takeClaim(owner: Address, asset: AssetInfo): Asset {
  const key = claimKey(owner, asset);
  const held = Held.decode(readEntry(key));
  const payout = new Asset(asset, held.nextPayout);
  if (held.fullPayouts > 0) held.fullPayouts--;
  else held.rest = ZERO;
  held.save(key);
  return payout;
}

/** What `takeClaim` would give, from an entry under `prefix`, the owner's `claimsPrefix`. */
export function decodeClaim(prefix: Region, key: Region, value: Region): Asset {
  return new Asset(AssetInfo.decode(new ByteReader(key, prefix.length)), Held.decode(value).nextPayout);
}
