// All the money that a call moves. It is netted per account and asset, and leaves once the orders are final.
import { Address } from "../cosmwasm/address";
import { Amount, beyond, cappedSum, checkedSum, smaller, sumFits, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { Attributes, Response } from "../cosmwasm/response";
import { Balance } from "./balance";
import * as errors from "./errors";

/** Bounds what one unpayable maker can cost a taker. A cw20-base transfer uses about a quarter of it. */
const GUARDED_PAYOUT_GAS: u64 = 300_000;

/** Where an account's money comes from and goes to: transfers in this call, or its balance in the contract. */
export class Purse {
  constructor(
    readonly account: Address,
    readonly isBalance: bool,
  ) {}
}

/** What one purse gains or loses of one asset. At most one of the two is above zero. */
class Entry {
  credit: Amount = ZERO;
  debt: Amount = ZERO;
  wasCharged: bool = false;
  mustArrive: bool = false;

  constructor(
    readonly purse: Purse,
    readonly asset: AssetInfo,
    private loaded: Balance | null = null,
  ) {}

  get balance(): Balance {
    if (!this.loaded) this.loaded = Balance.load(this.purse.account, this.asset);
    return this.loaded!;
  }

  /** What the purse held before the call. */
  get stored(): Amount {
    return this.purse.isBalance ? this.balance.available : ZERO;
  }

  /** The credit must fit. */
  add(credit: Amount, debt: Amount): void {
    const debtRepaid = smaller(credit, this.debt);
    const creditSpent = smaller(debt, this.credit);
    this.credit = this.credit - creditSpent + (credit - debtRepaid);
    this.debt = checkedSum(this.debt - debtRepaid, debt - creditSpent);
  }
}

export class Ledger {
  private readonly entries: Entry[] = [];

  /** A maker's proceeds or a refund: if it cannot be delivered, it goes to the balance and the call goes on. */
  credit(purse: Purse, asset: Asset): void {
    let entry = this.entry(purse, asset.info);
    // A dishonest token can lock any amount in a stranger's name. That must not stop the stranger's cancel.
    if (!sumFits(entry.credit, asset.amount)) {
      entry = new Entry(purse, asset.info, purse.isBalance ? entry.balance : null);
      this.entries.push(entry);
    }
    entry.add(asset.amount, ZERO);
  }

  /** What the caller came for: if it cannot be delivered, the call fails. */
  deliver(purse: Purse, asset: Asset): void {
    if (asset.amount.isZero()) return;
    this.credit(purse, asset);
    this.entry(purse, asset.info).mustArrive = true;
  }

  charge(purse: Purse, asset: Asset): void {
    const entry = this.entry(purse, asset.info);
    entry.add(ZERO, asset.amount);
    entry.wasCharged = true;
  }

  wasCharged(purse: Purse, asset: AssetInfo): bool {
    return this.entry(purse, asset).wasCharged;
  }

  /** What could still be charged. */
  available(purse: Purse, asset: AssetInfo): Amount {
    const entry = this.entry(purse, asset);
    return beyond(cappedSum(entry.stored, entry.credit), entry.debt);
  }

  /** Refuses the call if any charge so far is not covered. */
  requireCovered(): void {
    for (let i = 0; i < this.entries.length; i++) {
      const entry = this.entries[i];
      if (entry.debt.isZero() || entry.debt <= entry.stored) continue;
      errors.insufficientFunds(new Asset(entry.asset, entry.debt - entry.stored), entry.purse.isBalance);
    }
  }

  /** Stores the balances and sends the rest. Every charge must be covered. */
  close(response: Response): void {
    for (let i = 0; i < this.entries.length; i++) {
      const entry = this.entries[i];
      const account = entry.purse.account;
      const asset = new Asset(entry.asset, entry.credit + entry.debt);
      if (asset.amount.isZero()) continue;
      if (entry.purse.isBalance) changeBalance(entry.balance, account, asset, entry.debt.isZero(), response);
      else if (entry.mustArrive) response.send(account, asset);
      else response.sendGuarded(account, asset, GUARDED_PAYOUT_GAS, describePayout(account, asset));
    }
  }

  private entry(purse: Purse, asset: AssetInfo): Entry {
    for (let i = this.entries.length - 1; i >= 0; i--) {
      const entry = this.entries[i];
      const isSamePurse =
        entry.purse.isBalance == purse.isBalance && entry.purse.account.equals(purse.account);
      if (isSamePurse && entry.asset.equals(asset)) return entry;
    }
    const entry = new Entry(purse, asset);
    this.entries.push(entry);
    return entry;
  }
}

/** The only way that a balance changes, so that events tell of every change. */
function changeBalance(
  balance: Balance,
  owner: Address,
  asset: Asset,
  rises: bool,
  response: Response,
): void {
  if (rises) balance.add(asset.amount);
  else balance.subtract(asset.amount);
  balance.save();
  response.emit(
    rises ? "credit" : "debit",
    new Attributes().addAddress("owner", owner).addAsset("asset", asset),
  );
}

/** The payout travels with its submessage, so that guarding it needs no storage. */
function describePayout(account: Address, asset: Asset): Region {
  return asset.info.encode(new ByteWriter().sized(account.bytes)).amount(asset.amount).finish();
}

/** Puts the payout that a failed submessage carried into its owner's balance. */
export function holdFailedPayout(payload: Region, response: Response): void {
  const reader = new ByteReader(payload);
  const account = new Address(reader.sized());
  const info = AssetInfo.decode(reader);
  const asset = new Asset(info, reader.amount());
  changeBalance(Balance.load(account, info), account, asset, true, response);
  response.attributes.add("action", "hold_payout").addAddress("owner", account).addAsset("asset", asset);
}
