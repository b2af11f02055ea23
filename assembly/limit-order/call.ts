import { Address } from "../cosmwasm/address";
import { Amount, integerText } from "../cosmwasm/amount";
import { Asset } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { Attributes, Response } from "../cosmwasm/response";
import { MAX_FILLS } from "./limits";
import { Matching } from "./matching";
import { Order } from "./order";
import { removeOrder, saveOrder } from "./order-store";
import { Payouts } from "./payouts";

/** One `execute` call: who makes it, and the money and events that it has moved so far. */
export class Call {
  readonly response: Response = new Response();
  readonly payouts: Payouts = new Payouts();
  /** Shared by all orders of a batch, so that the cap holds for the call. */
  private stepsLeft: i32 = MAX_FILLS;

  constructor(
    readonly now: Environment,
    readonly payment: Payment,
  ) {
    // What came with the call stays the sender's until something charges it, so none of it can be stranded.
    for (let i = 0; i < payment.assets.length; i++) this.payouts.credit(payment.sender, payment.assets[i]);
  }

  get sender(): Address {
    return this.payment.sender;
  }

  /** Takes an amount out of what the sender has sent, freed or bought in this call. */
  charge(asset: Asset): void {
    this.payment.requireAuthorityOver(asset.info);
    this.payouts.charge(this.sender, asset);
  }

  startMatching(maxFills: i32): Matching {
    return new Matching(this.now, min(maxFills, this.stepsLeft));
  }

  /** Pays the makers of a matching and stores its orders. The taker's side is the caller's to book. */
  settle(matching: Matching): void {
    this.stepsLeft -= matching.stepsTaken;
    for (let i = 0; i < matching.fills.length; i++) {
      const fill = matching.fills[i];
      this.payMaker(fill.order, fill.sold, fill.paid);
    }
    for (let i = 0; i < matching.touched.length; i++) {
      const order = matching.touched[i];
      if (order.isFillable(this.now)) saveOrder(order);
      else this.closeUnfillable(order);
    }
  }

  payMaker(order: Order, sold: Amount, paid: Amount): void {
    const proceeds = order.asked(paid);
    this.payouts.credit(order.owner, proceeds);
    const event = new Attributes().add("order_id", integerText(order.id)).addAddress("maker", order.owner);
    this.response.emit("fill", event.addAsset("sold", order.offered(sold)).addAsset("paid", proceeds));
  }

  /** Removes an order and returns what is left of its offer to its owner. */
  close(order: Order): void {
    removeOrder(order);
    this.payouts.credit(order.owner, order.offered(order.offerLeft));
  }

  closeUnfillable(order: Order): void {
    this.close(order);
    if (order.offerLeft.isZero()) return;
    const event = new Attributes().add("order_id", integerText(order.id)).addAddress("maker", order.owner);
    event.addAsset("refund", order.offered(order.offerLeft));
    this.response.emit("refund", event.add("reason", order.expiry.hasPassed(this.now) ? "expired" : "dust"));
  }

  finish(): Region {
    if (!refused()) this.payouts.sendAll(this.response);
    return this.response.finish();
  }
}
