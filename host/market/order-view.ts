// Orders and fills as people see them: from the side of a pair's base.
import { sameAsset } from "../client/asset";
import { divideUp } from "../client/decimal";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { Fill, Order, Side } from "../client/limit-order-types";
import type { Currencies } from "./currencies";
import { type Pair, showAmount } from "./currency";
import { hasPassed, type Now } from "./expiry";
import { inverse, type Rate, rateOf, showAverage, showLimit, showPrice } from "./price";

export interface OrderView extends Pair {
  readonly side: Side;
  /** In whole coins. */
  readonly price: string;
  /** In units of the base, with what has filled. */
  readonly quantity: bigint;
  readonly left: bigint;
}

/** What a taker pays the order for what it offers. */
export function askingRate({
  side,
  price,
  offer,
  ask,
}: Pick<Order, "side" | "price" | "offer" | "ask">): Rate {
  if (price === undefined) return { paid: ask.amount, bought: offer.amount };
  return side === "sell" ? rateOf(price) : inverse(rateOf(price));
}

/** An order's price as quote for base. */
export const priceIn = (order: Order, { base }: Pair): Rate =>
  sameAsset(base.info, order.offer) ? askingRate(order) : inverse(askingRate(order));

/** The way round that it was placed. Mirror's form of an order does not say. */
export async function pairOfOrder(
  currencies: Currencies,
  { side, offer, ask }: Pick<Order, "side" | "offer" | "ask">,
): Promise<Pair> {
  if (side === undefined) return currencies.pairOf(offer, ask);
  const [base, quote] = side === "sell" ? [offer, ask] : [ask, offer];
  return { base: await currencies.describe(base), quote: await currencies.describe(quote) };
}

export function viewOrder(order: Order, { base, quote }: Pair): OrderView {
  const pair = { base, quote };
  const side = sameAsset(base.info, order.offer) ? "sell" : "buy";
  if (side === order.side) {
    return {
      ...pair,
      side,
      price: showPrice(order.price!, pair),
      quantity: order.quantity!,
      left: order.quantityLeft!,
    };
  }
  const rate = priceIn(order, pair);
  const [total, left] =
    side === "sell" ? [order.offer.amount, order.offerLeft] : [order.ask.amount, order.askLeft];
  // An order's totals start again with each update, while its own quantity remembers the fills before.
  const filled =
    order.side === undefined
      ? total - left
      : divideUp((order.quantity! - order.quantityLeft!) * rate.bought, rate.paid);
  return { ...pair, side, price: showLimit(rate, side, pair), quantity: left + filled, left };
}

/** What is left of it, as in "sell 1.5 ATOM at 10.25 USD". */
export const showOrder = ({ side, left, base, price, quote }: OrderView): string =>
  `${side} ${showAmount(left, base)} at ${price} ${quote.symbol}`;

/** `dust` is a remainder too small for matching to trade. */
export type OrderStatus = "open" | "expired" | "dust";

/** The contract's `book` lists only what can fill. That may take many pages, so it is read only for tiny remainders. */
export async function statusOf(book: LimitOrderReader, order: Order, now: Now): Promise<OrderStatus> {
  if (hasPassed(order.expires, now)) return "expired";
  const { paid, bought } = askingRate(order);
  if (order.askLeft * bought >= paid) return "open";
  return (await book.book(order.offer, order.ask)).some(({ id }) => id === order.id) ? "open" : "dust";
}

export interface FillView {
  /** The maker's. */
  readonly side: Side;
  readonly quantity: bigint;
  readonly total: bigint;
  /** Empty if none of the base changed hands. */
  readonly price: string;
}

export function viewFill({ sold, paid }: Fill, pair: Pair): FillView {
  const side = sameAsset(pair.base.info, sold) ? "sell" : "buy";
  const [quantity, total] = side === "sell" ? [sold.amount, paid.amount] : [paid.amount, sold.amount];
  return {
    side,
    quantity,
    total,
    price: quantity > 0n ? showAverage({ paid: total, bought: quantity }, pair) : "",
  };
}
