// The simulations that release 0.1.0 lacks, and an order with a price in its messages.
import { type Asset, assetName, sameAsset, withAmount } from "../asset";
import type { ChainReader, ExecuteInstruction } from "../chain-client";
import { divideUp } from "../decimal";
import * as messages from "../limit-order-messages";
import type { LimitOrderReader } from "../limit-order-reader";
import type { Expiry, FillQuote, NewOrder, Order, OrderQuote, PricedOrder } from "../limit-order-types";
import { canMatch, costOf, DEFAULT_FILLS, smaller, type Terms, termsOf } from "../order-cost";
import { refuseNewFeatures } from "./features";

const MAX_FILLS = 200;

const shown = (asset: Asset): string => `${asset.amount}${assetName(asset)}`;

async function hasPassed(chain: ChainReader, expiry: Expiry = "never"): Promise<boolean> {
  if (expiry === "never") return false;
  const { height, time } = (await chain.getBlock()).header;
  return "height" in expiry
    ? height >= expiry.height
    : BigInt(Date.parse(time)) * 1_000_000n >= expiry.timeNanos;
}

/** The totals nearest to the terms that are no worse for their owner: [offer, ask]. */
export function totalsOf({ side, quantity, rate }: Terms): [bigint, bigint] {
  const worth = quantity * rate.quoteUnits;
  return side === "buy" ? [worth / rate.baseUnits, quantity] : [quantity, divideUp(worth, rate.baseUnits)];
}

export function asTotals(order: PricedOrder, quantity: bigint): NewOrder {
  const [offer, ask] = order.side === "buy" ? [order.quote, order.base] : [order.base, order.quote];
  const totals = totalsOf({ ...termsOf(order), quantity });
  const { execution, expires, maxFills } = order;
  return {
    offer: withAmount(offer, totals[0]),
    ask: withAmount(ask, totals[1]),
    execution,
    expires,
    maxFills,
  };
}

/** What `execute_order` gives for a payment, and the least payment that gets as much. */
function fillOf({ offer, ask, offerLeft, askLeft }: Order, payment: bigint): FillQuote {
  const atPrice = (units: bigint): bigint => (units * offer.amount) / ask.amount;
  const received = payment === askLeft ? offerLeft : atPrice(payment);
  return { spent: smaller(payment, divideUp(received * ask.amount, offer.amount)), received };
}

/** The largest fill that trades no more than `quantity` of the base. */
function fillWithin(order: Order, { side, quantity }: Terms): FillQuote {
  if (side === "sell") {
    const spent = smaller(quantity, order.askLeft);
    return { spent, received: fillOf(order, spent).received };
  }
  if (order.offerLeft <= quantity) return { spent: order.askLeft, received: order.offerLeft };
  const tooMuch = divideUp((quantity + 1n) * order.ask.amount, order.offer.amount);
  return fillOf(order, smaller(tooMuch, order.askLeft) - 1n);
}

export async function quoteFill(
  book: LimitOrderReader,
  chain: ChainReader,
  orderId: number,
  { amount, minReceive = 0n }: { amount?: bigint; minReceive?: bigint },
): Promise<FillQuote> {
  const order = await book.order(orderId);
  const payment = withAmount(order.ask, amount ?? order.askLeft);
  if (await hasPassed(chain, order.expires))
    throw new Error(`order expired: order ${orderId} cannot be filled`);
  if (payment.amount > order.askLeft) {
    throw new Error(
      `insufficient order amount left: order ${orderId} asks ${order.askLeft} more, ${shown(payment)} given`,
    );
  }
  const fill = fillOf(order, payment.amount);
  if (fill.received === 0n)
    throw new Error(`fill buys nothing: ${shown(payment)} is too little for order ${orderId}`);
  if (fill.received < minReceive)
    throw new Error(`min_receive not met: ${fill.received} is below ${minReceive}`);
  return fill;
}

/**
 * An order that matches there spends its whole offer, so this fills orders by id instead, each with a guard. The
 * remainder is post-only, and so cannot trade with an order that the plan did not see.
 */
export async function planOrder(
  book: LimitOrderReader,
  chain: ChainReader,
  order: PricedOrder,
): Promise<{ quote: OrderQuote; instructions: ExecuteInstruction[] }> {
  refuseNewFeatures(order);
  const terms = termsOf(order);
  const [execution, maxFills] = [order.execution ?? "match", order.maxFills ?? DEFAULT_FILLS];
  const whole = asTotals(order, order.quantity);
  if (costOf(terms) === 0n) throw new Error("zero amount: the quantity is 0");
  if (maxFills < 1 || maxFills > MAX_FILLS)
    throw new Error(`maxFills must be from 1 to ${MAX_FILLS}, not ${maxFills}`);
  if (await hasPassed(chain, order.expires)) throw new Error("expiry has passed: it must be in the future");
  const mayRest = execution === "match" || !canMatch(execution);
  const minimums = mayRest ? await book.minOrderSizes() : [];
  const tooSmall = ({ offer, ask }: NewOrder): Asset | undefined =>
    [withAmount(offer, 1n), ...minimums].find((least) =>
      [offer, ask].some((total) => sameAsset(total, least) && total.amount < least.amount),
    );
  const minimum = mayRest && tooSmall(whole);
  if (minimum) throw new Error(`order too small: an order that may rest needs at least ${shown(minimum)}`);

  const { baseUnits, quoteUnits } = terms.rate;
  /** By how much a trade passes the limit, where one unit of the quote counts as `baseUnits`. */
  const excess = (paid: bigint, got: bigint): bigint =>
    order.side === "buy" ? paid * baseUnits - got * quoteUnits : paid * quoteUnits - got * baseUnits;
  const excessOf = ({ offer, ask }: Order): bigint => excess(ask.amount, offer.amount);
  const makers = execution === "rest" ? [] : await book.book(whole.ask, whole.offer, { limit: maxFills + 1 });
  if (execution === "post_only" && makers.length > 0 && excessOf(makers[0]) <= 0n) {
    throw new Error(`post_only order would trade: order ${makers[0].id} is within its price`);
  }
  const instructions: ExecuteInstruction[] = [];
  let [left, spent, received] = [order.quantity, 0n, 0n];
  let [maxFillsReached, stopped]: [boolean, OrderQuote["stopped"]] = [false, undefined];
  for (const maker of canMatch(execution) ? makers : []) {
    if (left === 0n) break;
    const fill = fillWithin(maker, { ...terms, quantity: left });
    // An order that was placed at this very price rests up to a unit beyond it, since its total was rounded.
    const isNear =
      excessOf(maker) < baseUnits &&
      fill.received > 0n &&
      excess(fill.spent, fill.received) <= baseUnits &&
      excess(spent + fill.spent, received + fill.received) <= baseUnits;
    if (excessOf(maker) > 0n && !isNear) break;
    maxFillsReached = instructions.length === maxFills;
    if (maxFillsReached) break;
    if (fill.received > 0n) {
      instructions.push(
        messages.executeOrder(book.address, maker.id, withAmount(maker.ask, fill.spent), fill.received),
      );
      [spent, received] = [spent + fill.spent, received + fill.received];
      left -= order.side === "buy" ? fill.received : fill.spent;
    }
    if (left === 0n || (fill.received > 0n && fill.spent === maker.askLeft)) continue;
    // What is left is worth under one unit here, and would rest across the book.
    stopped = "rounding";
    break;
  }
  if (execution === "fill_or_kill" && left > 0n) {
    throw new Error(`fill_or_kill order not filled: ${left} of ${order.quantity} units would not trade`);
  }
  const fillCount = instructions.length;
  const remainder = asTotals(order, left);
  const wantsToRest = mayRest && left > 0n && !maxFillsReached && !stopped;
  if (wantsToRest && tooSmall(remainder)) stopped = "minimum";
  const [resting, locked] = wantsToRest && !stopped ? [left, remainder.offer.amount] : [0n, 0n];
  if (resting > 0n) {
    instructions.push(
      messages.submitOrder(book.address, {
        ...remainder,
        execution: execution === "rest" ? "rest" : "post_only",
      }),
    );
  }
  const quote = {
    spent,
    received,
    resting,
    unfilled: left - resting,
    locked,
    fillCount,
    maxFillsReached,
    stopped,
  };
  return { quote, instructions };
}
