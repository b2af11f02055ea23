// What anyone does with other people's orders. Each function does nothing once the call is refused.
import { Address } from "../cosmwasm/address";
import { integerText, ONE } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { refused } from "../cosmwasm/refusal";
import { Attributes } from "../cosmwasm/response";
import { findBook } from "./book";
import { Call } from "./call";
import * as errors from "./errors";
import { Matching, Purchase, Surplus } from "./matching";
import { ExecuteOrder, MatchOrders, Swap } from "./messages";
import { findOrder, saveOrder } from "./order-store";
import { Price } from "./price";

/** What a taker's offer does against the book. */
export class Taking {
  private constructor(
    readonly spent: Asset,
    readonly unspent: Asset,
    readonly received: Asset,
    readonly stoppedEarly: bool,
  ) {}

  /** Writes nothing: `simulate_swap` stops here, and a real call goes on to settle the matching. */
  static plan(matching: Matching, offer: Asset, wanted: AssetInfo, limit: Price | null): Taking {
    const book = findBook(wanted, offer.info);
    const purchase = book ? matching.buy(book, offer.amount, limit) : new Purchase(offer.amount);
    return new Taking(
      new Asset(offer.info, offer.amount - purchase.unspent),
      new Asset(offer.info, purchase.unspent),
      new Asset(wanted, purchase.bought),
      matching.stoppedEarly,
    );
  }

  describe(report: Attributes, refund: Asset): void {
    report.addAsset("spent", this.spent).addAsset("received", this.received).addAsset("refund", refund);
    if (this.stoppedEarly) report.add("max_fills_reached", "true");
  }
}

/** Trades the sender's offer against the book. What is not spent stays the sender's. */
export function take(
  call: Call,
  recipient: Address,
  offer: Asset,
  wanted: AssetInfo,
  limit: Price | null,
  maxFills: i32,
): Taking {
  const matching = call.startMatching(maxFills);
  const taking = Taking.plan(matching, offer, wanted, limit);
  call.charge(taking.spent);
  // Else a batch could trade with itself in amounts that nobody holds, and leave a remainder at any price.
  if (matching.fills.length > 0) call.payouts.requireCovered();
  call.payouts.deliver(recipient, taking.received);
  call.settle(matching);
  return taking;
}

export function swap(call: Call, message: Swap, report: Attributes): void {
  if (refused()) return;
  const to = message.recipient;
  const least = message.minReceive;
  const taking = take(call, to ? to : call.sender, message.offer, least.info, null, message.maxFills);
  if (taking.received.amount < least.amount) errors.belowMinReceive(taking.received, least);
  taking.describe(report, taking.unspent);
}

/** Mirror's fill of one order by its id. */
export function executeOrder(call: Call, message: ExecuteOrder, report: Attributes): void {
  if (refused()) return;
  const id = message.orderId;
  const payment = message.payment;
  const order = findOrder(id);
  if (!order) return errors.orderNotFound(id);
  if (!payment.info.equals(order.book.ask)) return errors.wrongAsset(id, order.book.ask, payment.info);
  if (order.expiry.hasPassed(call.now)) return errors.orderExpired(id, order.expiry);
  if (payment.amount > order.askLeft) return errors.overfill(id, order.asked(order.askLeft), payment);

  const isLast = payment.amount == order.askLeft;
  const bought = order.offered(isLast ? order.offerLeft : order.price.bought(payment.amount));
  if (bought.amount.isZero()) {
    return errors.fillBuysNothing(id, payment, order.asked(order.price.cost(ONE)));
  }
  if (bought.amount < message.minReceive)
    return errors.belowMinReceive(bought, order.offered(message.minReceive));

  order.recordFill(bought.amount, payment.amount);
  call.charge(payment);
  call.payouts.deliver(call.sender, bought);
  call.payMaker(order, bought.amount, payment.amount);
  if (isLast || !order.meetsMinimums) call.closeUnfillable(order);
  else saveOrder(order);
  report
    .add("order_id", integerText(id))
    .addAsset("executor_receive", bought)
    .addAsset("bidder_receive", payment);
}

/** The surplus in both assets. Writes nothing, like `Taking.plan`. */
export function planCrossing(matching: Matching, message: MatchOrders): Asset[] {
  const book = findBook(message.first, message.second);
  const surplus = book ? matching.cross(book) : new Surplus();
  return [new Asset(message.first, surplus.ofOffer), new Asset(message.second, surplus.ofAsk)];
}

export function matchOrders(call: Call, message: MatchOrders, report: Attributes): void {
  if (refused()) return;
  const matching = call.startMatching(message.maxFills);
  const surplus = planCrossing(matching, message);
  if (matching.stepsTaken == 0) return errors.nothingToMatch();
  call.settle(matching);
  call.payouts.deliver(call.sender, surplus[0]);
  call.payouts.deliver(call.sender, surplus[1]);
  report.add("surplus", surplus[0].text + "," + surplus[1].text);
  if (matching.stoppedEarly) report.add("max_fills_reached", "true");
}

export function refundExpired(call: Call, ids: u64[]): void {
  for (let i = 0; i < ids.length && !refused(); i++) {
    const order = findOrder(ids[i]);
    if (!order) errors.orderNotFound(ids[i]);
    else if (!order.expiry.hasPassed(call.now)) errors.orderNotExpired(order.id, order.expiry);
    else call.closeUnfillable(order);
  }
}
