// What an owner does with orders. Each function describes its work in `report`, and does nothing once the
// call is refused.
import { Amount, integerText, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Expiry } from "../cosmwasm/expiry";
import { refused } from "../cosmwasm/refusal";
import { Attributes } from "../cosmwasm/response";
import { Book, findOrCreateBook } from "./book";
import { Call } from "./call";
import { takeClaim } from "./claims";
import * as errors from "./errors";
import { DEFAULT_FILLS } from "./limits";
import { CancelAll, Claim, Execution, Operation, SubmitOrder, UpdateOrder } from "./messages";
import { Order } from "./order";
import { addOrder, findOrder, IdRange, listOrders, placeOf, requeueOrder, saveOrder } from "./order-store";
import { Price } from "./price";
import { take } from "./taking";

function requireMinimum(asset: AssetInfo, amount: Amount, minimum: Amount): void {
  if (amount < minimum) errors.belowMinimum(new Asset(asset, amount), new Asset(asset, minimum));
}

function requireMinimums(book: Book, size: Price): void {
  requireMinimum(book.offer, size.offer, book.minOffer);
  requireMinimum(book.ask, size.ask, book.minAsk);
}

function requireFuture(call: Call, expiry: Expiry): void {
  if (expiry.hasPassed(call.now)) errors.expiryPassed(expiry);
}

function requireNoTrade(call: Call, book: Book, price: Price, maxFills: i32): void {
  const matching = call.startMatching(maxFills);
  if (matching.wouldTrade(book.opposite, price)) errors.wouldTrade();
  else if (matching.stoppedEarly) errors.tooManyToClear(matching.stepsTaken);
  else call.settle(matching);
}

function findOwnOrder(call: Call, id: u64): Order | null {
  if (refused()) return null;
  const order = findOrder(id);
  if (!order) errors.orderNotFound(id);
  else if (!order.owner.equals(call.sender)) errors.unauthorized(id, call.sender);
  else call.payment.requireAuthorityOver(order.book.offer);
  return refused() ? null : order;
}

/** Mirror's attributes for an order, and its expiry if it has one. */
function describe(call: Call, order: Order, report: Attributes): void {
  report.add("order_id", integerText(order.id)).addAddress("bidder_addr", call.sender);
  report
    .addAsset("offer_asset", order.offered(order.offerLeft))
    .addAsset("ask_asset", order.asked(order.askLeft));
  if (!order.expiry.isNever) report.add("expires", order.expiry.text);
}

function rest(call: Call, book: Book, size: Price, expiry: Expiry, report: Attributes): void {
  call.charge(new Asset(book.offer, size.offer));
  describe(call, addOrder(call.sender, book, size, expiry), report);
}

export function submitOrder(call: Call, message: SubmitOrder, report: Attributes): void {
  requireFuture(call, message.expiry);
  if (refused()) return;
  const limit = new Price(message.offer.amount, message.ask.amount);
  if (message.execution == Execution.ImmediateOrCancel || message.execution == Execution.FillOrKill) {
    submitImmediate(call, message, limit, report);
    return;
  }
  const book = findOrCreateBook(message.offer.info, message.ask.info);
  requireMinimums(book, limit);
  if (message.execution == Execution.PostOnly) requireNoTrade(call, book, limit, message.maxFills);
  if (refused()) return;
  if (message.execution == Execution.Match) matchThenRest(call, message, book, limit, report);
  else rest(call, book, limit, message.expiry, report);
}

function submitImmediate(call: Call, message: SubmitOrder, limit: Price, report: Attributes): void {
  const taking = take(call, call.sender, message.offer, message.ask.info, limit, message.maxFills);
  const isFilled = taking.received.amount >= limit.ask && !limit.earnsOneUnit(taking.unspent.amount);
  if (message.execution == Execution.FillOrKill && !isFilled) {
    errors.notFilled(taking.spent, taking.received, taking.stoppedEarly);
  }
  taking.describe(report, taking.unspent);
}

function matchThenRest(call: Call, message: SubmitOrder, book: Book, limit: Price, report: Attributes): void {
  const taking = take(call, call.sender, message.offer, message.ask.info, limit, message.maxFills);
  const left = taking.unspent.amount;
  const remainder = new Price(left, limit.cost(left));
  const isLargeEnough = limit.earnsOneUnit(left) && book.allows(left, remainder.ask);
  // After an early stop the remainder would rest across the book, so it goes back instead.
  const rests = isLargeEnough && !taking.stoppedEarly;
  if (rests) rest(call, book, remainder, message.expiry, report);
  taking.describe(report, new Asset(book.offer, rests ? ZERO : left));
}

/** Returns the top-up that the update needs, if any. */
export function updateOrder(call: Call, message: UpdateOrder, report: Attributes): Asset | null {
  const order = findOwnOrder(call, message.orderId);
  if (!order) return null;
  const lockedBefore = order.offerLeft;
  const oldPlace = placeOf(order);
  const price = message.price;
  const expiry = message.expiry;
  const keepsExpiry = !expiry || expiry.equals(order.expiry);
  if (expiry) order.expiry = expiry;
  if (price) {
    order.price = price;
    order.filledOffer = order.filledAsk = ZERO;
  }
  requireFuture(call, order.expiry);
  requireMinimums(order.book, new Price(order.offerLeft, order.askLeft));
  if (message.postOnly) requireNoTrade(call, order.book, order.price, DEFAULT_FILLS);
  if (refused()) return null;

  const locked = order.offerLeft;
  if (keepsExpiry && locked <= lockedBefore && placeOf(order).equals(oldPlace)) saveOrder(order);
  else requeueOrder(order, oldPlace);
  call.payouts.credit(call.sender, order.offered(lockedBefore));
  call.charge(order.offered(locked));
  describe(call, order, report);
  return locked > lockedBefore ? order.offered(locked - lockedBefore) : null;
}

function cancel(call: Call, order: Order, report: Attributes): void {
  call.close(order);
  report.add("order_id", integerText(order.id)).addAsset("bidder_refund", order.offered(order.offerLeft));
}

export function cancelOrder(call: Call, id: u64, report: Attributes): void {
  const order = findOwnOrder(call, id);
  if (order) cancel(call, order, report);
}

export function cancelAll(call: Call, message: CancelAll, report: Attributes): void {
  if (refused()) return;
  const orders = listOrders(call.sender, new IdRange(message.limit + 1, false, message.startAfter));
  const examined = min(orders.length, message.limit);
  const only = message.offer;
  let cancelled = 0;
  for (let i = 0; i < examined; i++) {
    if (only && !only.equals(orders[i].book.offer)) continue;
    const event = new Attributes();
    cancel(call, orders[i], event);
    call.response.emit("cancel_order", event);
    cancelled++;
  }
  if (message.holdsRefunds) call.payouts.holdAll();
  const hasMore = orders.length > examined;
  report.add("cancelled", integerText(cancelled)).add("more", hasMore ? "true" : "false");
  if (hasMore) report.add("next", integerText(orders[examined - 1].id));
}

export function batch(call: Call, operations: Operation[]): void {
  for (let i = 0; i < operations.length && !refused(); i++) {
    const operation = operations[i];
    const event = new Attributes();
    if (operation.submit) submitOrder(call, operation.submit!, event);
    else if (operation.update) updateOrder(call, operation.update!, event);
    else cancelOrder(call, operation.cancelId, event);
    call.response.emit(operation.name, event);
  }
  // A fill may land first and change what a batch needs, so an excess goes back. A stray asset is a mistake.
  const sent = call.payment.assets;
  for (let i = 0; i < sent.length; i++) {
    if (!call.payouts.wasCharged(call.sender, sent[i].info)) errors.unusedFunds(sent[i]);
  }
}

export function claim(call: Call, message: Claim, report: Attributes): void {
  if (refused()) return;
  const held = takeClaim(call.sender, message.asset);
  if (held.amount.isZero()) return errors.nothingToClaim(call.sender, message.asset);
  const to = message.recipient;
  const recipient = to ? to : call.sender;
  call.payouts.deliver(recipient, held);
  report.addAddress("owner", call.sender).addAddress("recipient", recipient).addAsset("asset", held);
}
