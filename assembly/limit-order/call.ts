import { Address } from "../cosmwasm/address";
import { Amount, MAX_AMOUNT, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Expiry } from "../cosmwasm/expiry";
import { Payment } from "../cosmwasm/payment";
import { Attributes, Response } from "../cosmwasm/response";
import * as errors from "./errors";
import { Ledger, Purse } from "./ledger";
import { MAX_FILLS } from "./limits";
import { Matching } from "./matching";
import { Order } from "./order";
import { OrderStore } from "./order-store";
import { Step } from "./step";

/** One `execute` call, or the simulation of one: who makes it, and what it has moved so far. */
export class Call {
  readonly response: Response = new Response();
  readonly ledger: Ledger = new Ledger();
  readonly orders: OrderStore = new OrderStore();
  /** Otherwise an asset that came with the call and that nothing charges is taken for a mistake. */
  allowsUnusedFunds: bool = false;
  private paymentIsDeposited: bool = false;
  /** Shared by all orders of a batch, so that the cap holds for the call. */
  private turnsLeft: i32 = MAX_FILLS;
  private lastMatching: Matching | null = null;

  constructor(
    readonly now: Environment,
    readonly payment: Payment,
    private readonly isSimulation: bool = false,
  ) {
    // What came with the call stays the sender's until something charges it, so none of it can be stranded.
    for (let i = 0; i < payment.assets.length; i++) this.ledger.credit(this.purse(false), payment.assets[i]);
  }

  get sender(): Address {
    return this.payment.sender;
  }

  purse(usesBalance: bool): Purse {
    return new Purse(this.sender, usesBalance);
  }

  /** Moves what came with the call into the sender's balance. */
  depositPayment(): void {
    const assets = this.payment.assets;
    for (let i = 0; i < assets.length; i++) {
      this.ledger.charge(this.purse(false), assets[i]);
      this.ledger.credit(this.purse(true), assets[i]);
    }
    this.paymentIsDeposited = true;
  }

  /** For a message that names what it offers. */
  admitOffer(offer: Asset, usesBalance: bool, mustBeExact: bool = true): void {
    if (usesBalance) this.depositPayment();
    else if (offer.info.token && !this.payment.witness) errors.tokenWithoutHook(offer.info);
    else if (mustBeExact) this.payment.requireExactly(offer);
  }

  /** How much of what came with the call is of this asset. */
  sent(asset: AssetInfo): Amount {
    const assets = this.payment.assets;
    for (let i = 0; i < assets.length; i++) if (assets[i].info.equals(asset)) return assets[i].amount;
    return ZERO;
  }

  available(asset: AssetInfo, usesBalance: bool): Amount {
    return this.isSimulation ? MAX_AMOUNT : this.ledger.available(this.purse(usesBalance), asset);
  }

  /** Takes an amount out of what the sender has sent, freed or bought in this call, or holds in the balance. */
  charge(asset: Asset, usesBalance: bool): void {
    this.payment.requireAuthorityOver(asset.info);
    this.ledger.charge(this.purse(usesBalance), asset);
  }

  requireFuture(expiry: Expiry): void {
    if (expiry.hasPassed(this.now)) errors.expiryPassed(expiry);
  }

  /** The turns of the one before count even if its operation was skipped. */
  startMatching(maxFills: i32): Matching {
    const last = this.lastMatching;
    if (last) this.turnsLeft -= last.turnsUsed;
    const matching = new Matching(this.now, min(maxFills, this.turnsLeft));
    this.lastMatching = matching;
    return matching;
  }

  /** Pays the makers and stores their orders. The taker's side is the caller's to book. */
  settle(steps: Step[]): void {
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      if (step.isFill) this.payMaker(step);
      if (step.closingReason) this.closeAt(step);
      else if (isLastOfItsOrder(steps, i)) this.orders.save(step.order);
    }
  }

  /** Removes an order and returns what is left of its offer to its owner. */
  close(order: Order, toBalance: bool = false): void {
    this.orders.remove(order);
    this.ledger.credit(
      new Purse(order.owner, toBalance || order.usesBalance),
      order.offered(order.offerLeft),
    );
  }

  /** Refuses the call unless what was sent and what was charged add up. */
  requireFundsInOrder(): void {
    const sent = this.payment.assets;
    for (let i = 0; i < sent.length && !this.allowsUnusedFunds; i++) {
      if (!this.ledger.wasCharged(this.purse(this.paymentIsDeposited), sent[i].info))
        errors.unusedFunds(sent[i]);
    }
    this.ledger.requireCovered();
  }

  private payMaker(fill: Step): void {
    const order = fill.order;
    const proceeds = order.asked(fill.paid);
    this.ledger.credit(new Purse(order.owner, order.usesBalance), proceeds);
    const event = eventOf(order).addAddress("taker", this.sender);
    event.addAsset("sold", order.offered(fill.sold)).addAsset("paid", proceeds);
    event.addFlag("closed", fill.closingReason !== null);
    if (fill.crossedWith != 0) event.addInteger("crossed_with", fill.crossedWith);
    this.response.emit("fill", event);
  }

  private closeAt(step: Step): void {
    const order = step.order;
    this.close(order);
    if (step.isFill && order.offerLeft.isZero()) return;
    const event = eventOf(order).addAsset("refund", order.offered(order.offerLeft));
    this.response.emit("refund", event.add("reason", step.closingReason!));
  }
}

function eventOf(order: Order): Attributes {
  return new Attributes().addInteger("order_id", order.id).addAddress("maker", order.owner);
}

function isLastOfItsOrder(steps: Step[], index: i32): bool {
  for (let i = index + 1; i < steps.length; i++) if (steps[i].order == steps[index].order) return false;
  return true;
}
