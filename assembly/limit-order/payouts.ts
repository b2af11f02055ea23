import { Address } from "../cosmwasm/address";
import { Amount, checkedSum, smaller, sumFits, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { Response } from "../cosmwasm/response";
import { addClaim } from "./claims";
import * as errors from "./errors";

/** Bounds what one unpayable maker can cost a taker. A cw20-base transfer uses about a quarter of it. */
const GUARDED_PAYOUT_GAS: u64 = 300_000;

/** What one account is owed of one asset, or owes. At most one of the two is above zero. */
class Balance {
  credit: Amount = ZERO;
  debt: Amount = ZERO;
  wasCharged: bool = false;
  mustArrive: bool = false;

  constructor(
    readonly account: Address,
    readonly asset: AssetInfo,
  ) {}

  /** The credit must fit. */
  add(credit: Amount, debt: Amount): void {
    const debtRepaid = smaller(credit, this.debt);
    const creditSpent = smaller(debt, this.credit);
    this.credit = this.credit - creditSpent + (credit - debtRepaid);
    this.debt = checkedSum(this.debt - debtRepaid, debt - creditSpent);
  }
}

/** Nets all that a call moves, per account and asset, and pays it out once the state is final. */
export class Payouts {
  private readonly balances: Balance[] = [];

  /** A maker's proceeds or a refund: if it cannot be delivered, it becomes a claim and the call goes on. */
  credit(account: Address, asset: Asset): void {
    let balance = this.balance(account, asset.info);
    // A dishonest token can lock any amount in a stranger's name. That must not stop the stranger's cancel.
    if (!sumFits(balance.credit, asset.amount)) balance = this.open(account, asset.info);
    balance.add(asset.amount, ZERO);
  }

  /** What the caller came for: if it cannot be delivered, the call fails. */
  deliver(account: Address, asset: Asset): void {
    if (asset.amount.isZero()) return;
    this.credit(account, asset);
    this.balance(account, asset.info).mustArrive = true;
  }

  charge(account: Address, asset: Asset): void {
    const balance = this.balance(account, asset.info);
    balance.add(ZERO, asset.amount);
    balance.wasCharged = true;
  }

  wasCharged(account: Address, asset: AssetInfo): bool {
    return this.balance(account, asset).wasCharged;
  }

  /** Refuses the call if any charge so far is not covered. */
  requireCovered(): void {
    for (let i = 0; i < this.balances.length; i++) {
      const balance = this.balances[i];
      if (!balance.debt.isZero()) errors.insufficientFunds(new Asset(balance.asset, balance.debt));
    }
  }

  sendAll(response: Response): void {
    this.requireCovered();
    for (let i = 0; i < this.balances.length; i++) {
      const balance = this.balances[i];
      if (balance.credit.isZero()) continue;
      const asset = new Asset(balance.asset, balance.credit);
      if (balance.mustArrive) response.send(balance.account, asset);
      else
        response.sendGuarded(
          balance.account,
          asset,
          GUARDED_PAYOUT_GAS,
          describePayout(balance.account, asset),
        );
    }
  }

  /** Turns all that is owed into claims, so that no token has to be called. */
  holdAll(): void {
    for (let i = 0; i < this.balances.length; i++) {
      const balance = this.balances[i];
      addClaim(balance.account, new Asset(balance.asset, balance.credit));
      balance.credit = ZERO;
    }
  }

  private balance(account: Address, asset: AssetInfo): Balance {
    for (let i = this.balances.length - 1; i >= 0; i--) {
      const balance = this.balances[i];
      if (balance.account.equals(account) && balance.asset.equals(asset)) return balance;
    }
    return this.open(account, asset);
  }

  private open(account: Address, asset: AssetInfo): Balance {
    const balance = new Balance(account, asset);
    this.balances.push(balance);
    return balance;
  }
}

/** The payout travels with its submessage, so that guarding it needs no storage. */
function describePayout(account: Address, asset: Asset): Region {
  return asset.info.encode(new ByteWriter().sized(account.bytes)).amount(asset.amount).finish();
}

/** Turns the payout that a failed submessage carried into a claim. */
export function holdFailedPayout(payload: Region, response: Response): void {
  const reader = new ByteReader(payload);
  const account = new Address(reader.sized());
  const info = AssetInfo.decode(reader);
  const asset = new Asset(info, reader.amount());
  addClaim(account, asset);
  response.attributes.add("action", "hold_payout").addAddress("owner", account).addAsset("asset", asset);
}
