// Into the sender's balance and out of it.
import { Address } from "../cosmwasm/address";
import { Amount, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { Action, Report } from "./action";
import { Call } from "./call";
import * as errors from "./errors";
import { readPositiveAmount, readRecipient } from "./fields";
import { Purse } from "./ledger";

export class Deposit extends Action {
  admit(call: Call): void {
    call.allowsUnusedFunds = true;
  }

  check(call: Call): void {
    if (call.payment.assets.length == 0) errors.nothingToDeposit();
  }

  apply(call: Call, _report: Report): void {
    call.depositPayment();
  }
}

/** Also `claim`. */
export class Withdraw extends Action {
  private readonly asset: AssetInfo;
  /** Zero stands for all, until `check` has looked. */
  private amount: Amount;
  private readonly recipient: Address | null;

  constructor(body: Json, now: Environment) {
    super();
    this.asset = AssetInfo.read(body.field("asset_info"));
    this.amount = body.optional("amount") ? readPositiveAmount(body, "amount") : ZERO;
    this.recipient = readRecipient(body, now);
  }

  check(call: Call): void {
    const held = call.available(this.asset, true);
    if (held.isZero()) errors.nothingToClaim(call.sender, this.asset);
    if (this.amount.isZero()) this.amount = held;
  }

  apply(call: Call, report: Report): void {
    const asset = new Asset(this.asset, this.amount);
    const recipient = this.recipient ? this.recipient! : call.sender;
    call.charge(asset, true);
    call.ledger.deliver(new Purse(recipient, false), asset);
    report.attributes
      .addAddress("owner", call.sender)
      .addAddress("recipient", recipient)
      .addAsset("asset", asset);
  }
}
