// What anyone does with other people's orders, without an order of their own: `execute_order` and `match_orders`.
import { Amount, ONE, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Json } from "../cosmwasm/json-value";
import { Action, Report } from "./action";
import { findBook } from "./book";
import { Call } from "./call";
import { cross, Surplus } from "./crossing";
import * as errors from "./errors";
import {
  readAssets,
  readMaxFills,
  readPair,
  readPositiveAsset,
  readUsesBalance,
  requireDifferent,
} from "./fields";
import { UNGUARDED_RISE_ONE_IN } from "./limits";
import { Matching, Stop } from "./matching";
import { Order } from "./order";
import { Price } from "./price";
import { Step } from "./step";
import { Form } from "./terms";

/** A fill of one order by its id, as `execute_order` and `simulate_fill` both name it. */
export class FillById {
  private readonly orderId: u64;
  private readonly isGuarded: bool;
  private readonly minReceive: Amount;

  constructor(body: Json) {
    const minReceive = body.optional("min_receive");
    this.orderId = body.field("order_id").integer();
    this.isGuarded = minReceive !== null;
    this.minReceive = minReceive ? minReceive.amount() : ZERO;
  }

  find(call: Call): Order | null {
    const order = call.orders.find(this.orderId);
    if (!order) errors.orderNotFound(this.orderId);
    return order;
  }

  /** Refuses the call if the payment does not fit the order, or buys too little. */
  plan(call: Call, order: Order, payment: Asset): Step {
    const amount = payment.amount;
    if (!payment.info.equals(order.book.ask)) errors.wrongAsset(order.id, order.book.ask, payment.info);
    else if (order.expiry.hasPassed(call.now)) errors.orderExpired(order.id, order.expiry);
    else if (amount > order.askLeft) errors.overfill(order.id, order.asked(order.askLeft), payment);
    else {
      const fill = fillFor(order, amount);
      if (fill.sold.isZero()) errors.fillBuysNothing(order.id, payment, order.asked(order.price.cost(ONE)));
      else if (fill.sold < this.minReceive)
        errors.belowMinReceive(order.offered(fill.sold), order.offered(this.minReceive));
      else if (!this.isGuarded) return guardAgainstUpdates(fill);
      return fill;
    }
    return new Step(order, ZERO, ZERO);
  }
}

function fillFor(order: Order, payment: Amount): Step {
  const form = order.terms.form;
  // As on Mirror, the last fill of totals also gets what rounding had kept in the order.
  if (payment == order.askLeft)
    return new Step(order, form == Form.Totals ? order.offerLeft : order.forSale, payment);
  return form == Form.Sell
    ? Step.evenFill(order, payment)
    : new Step(order, order.price.bought(payment), payment);
}

/** Mirror had no updates, so its bots trust an order's price to be the one that they read. */
function guardAgainstUpdates(fill: Step): Step {
  const order = fill.order;
  const lowest = order.lowestPrice;
  const paidPrice = new Price(fill.sold, fill.paid);
  // The end of a sale can be worth far less than the whole unit that it is rounded up to.
  const price = fill.paid > order.evenAskLeft ? paidPrice : order.price;
  if (price.isFarAbove(lowest, UNGUARDED_RISE_ONE_IN)) errors.priceRaised(order.id, price, lowest);
  // The smallest rise can cost a payment a whole unit, and the order must not keep what was sent for that.
  const losesUnit = order.raisedFrom !== null && paidPrice.isFarAbove(lowest, UNGUARDED_RISE_ONE_IN);
  return losesUnit ? Step.evenFill(order, fill.paid) : fill;
}

export class ExecuteOrder extends Action {
  private readonly payment: Asset;
  private readonly target: FillById;
  private readonly usesBalance: bool;
  private fill: Step | null = null;

  constructor(body: Json, tokens: Asset | null) {
    super();
    this.payment = tokens ? tokens : readPositiveAsset(body, "execute_asset");
    this.target = new FillById(body);
    this.usesBalance = readUsesBalance(body);
  }

  admit(call: Call): void {
    call.admitOffer(this.payment, this.usesBalance);
  }

  check(call: Call): void {
    const order = this.target.find(call);
    if (order) this.fill = this.target.plan(call, order, this.payment);
  }

  apply(call: Call, report: Report): void {
    const fill = this.fill!;
    const order = fill.order;
    order.recordFill(fill.sold, fill.paid);
    if (order.askLeft.isZero() || !order.meetsMinimums) fill.closingReason = "dust";
    call.charge(order.asked(fill.paid), this.usesBalance);
    // Else an owner could fill its own order with a balance that it does not have.
    call.ledger.requireCovered();
    call.ledger.deliver(call.purse(this.usesBalance), order.offered(fill.sold));
    call.settle([fill]);
    report.attributes
      .addInteger("order_id", order.id)
      .addAsset("executor_receive", order.offered(fill.sold))
      .addAsset("bidder_receive", order.asked(fill.paid));
    report.setResult(order.id, fill.paid, fill.sold);
  }
}

export class MatchOrders extends Action {
  /** In the order of the pair. */
  readonly surplus: Asset[] = [];
  private minSurplus: Asset[] = [];
  private matching: Matching | null = null;
  private readonly pair: AssetInfo[];
  private readonly maxFills: i32;

  /** Reads only the fields that `simulate_match` has too. */
  constructor(body: Json) {
    super();
    this.pair = readPair(body.field("asset_infos"));
    this.maxFills = readMaxFills(body);
  }

  static read(body: Json): MatchOrders {
    const message = new MatchOrders(body);
    message.minSurplus = readAssets(body.optional("min_surplus"), 2);
    return message;
  }

  plan(call: Call): Matching {
    requireDifferent(this.pair[0], this.pair[1]);
    const matching = call.startMatching(this.maxFills);
    const book = findBook(this.pair[0], this.pair[1]);
    const surplus = book.isListed ? cross(matching, book) : new Surplus();
    this.surplus.push(new Asset(book.offer, surplus.ofOffer));
    this.surplus.push(new Asset(book.ask, surplus.ofAsk));
    return matching;
  }

  check(call: Call): void {
    const matching = this.plan(call);
    if (matching.steps.length == 0) {
      if (matching.stop == Stop.MaxFills) errors.tooManyToPass(matching.turnsUsed);
      else errors.nothingToMatch();
    }
    for (let i = 0; i < this.minSurplus.length; i++) {
      const least = this.minSurplus[i];
      let surplus = new Asset(least.info, ZERO);
      for (let j = 0; j < 2; j++) if (this.surplus[j].info.equals(least.info)) surplus = this.surplus[j];
      if (surplus.amount < least.amount) errors.belowMinSurplus(surplus, least);
    }
    this.matching = matching;
  }

  apply(call: Call, report: Report): void {
    const matching = this.matching!;
    call.settle(matching.steps);
    for (let i = 0; i < 2; i++) call.ledger.deliver(call.purse(false), this.surplus[i]);
    report.attributes.add("surplus", this.surplus[0].text + "," + this.surplus[1].text);
    report.attributes.addFlag("max_fills_reached", matching.stop == Stop.MaxFills);
  }
}
