import { Address } from "../cosmwasm/address";
import { Amount, MAX_AMOUNT, sumFits, ZERO } from "../cosmwasm/amount";
import { AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { readEntry, removeEntry, writeEntry } from "../cosmwasm/storage";
import { balanceKey } from "./keys";

/**
 * What the contract holds of one asset for one account, outside orders: `fullPayouts` × (2^128 − 1) + `rest`.
 * Adding to it must never fail, however much is held already.
 */
export class Balance {
  private rest: Amount = ZERO;
  private fullPayouts: u64 = 0;

  constructor(
    private readonly key: Region,
    value: Region | null,
  ) {
    if (value) {
      const reader = new ByteReader(value);
      this.rest = reader.amount();
      if (reader.hasMore) this.fullPayouts = reader.integer();
    }
  }

  static load(owner: Address, asset: AssetInfo): Balance {
    const key = balanceKey(owner, asset);
    return new Balance(key, readEntry(key));
  }

  /** The most that one call can take. */
  get available(): Amount {
    return this.fullPayouts > 0 ? MAX_AMOUNT : this.rest;
  }

  add(amount: Amount): void {
    if (sumFits(this.rest, amount)) this.rest += amount;
    else {
      this.rest -= MAX_AMOUNT - amount;
      this.fullPayouts++;
    }
  }

  /** At most what is available. */
  subtract(amount: Amount): void {
    if (amount <= this.rest) this.rest -= amount;
    else {
      assert(this.fullPayouts > 0, "a balance is overdrawn");
      this.rest += MAX_AMOUNT - amount;
      this.fullPayouts--;
    }
  }

  save(): void {
    const value = new ByteWriter().amount(this.rest);
    if (this.fullPayouts > 0) value.integer(this.fullPayouts);
    if (this.available.isZero()) removeEntry(this.key);
    else writeEntry(this.key, value.finish());
  }
}
