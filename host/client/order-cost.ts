// What has to be sent with an order that has a price. How it then trades is the contract's business.
import { type AssetInfo, MAX_AMOUNT, sameAsset } from "./asset";
import { divideUp, formatDecimal, parseDecimal, powerOfTen } from "./decimal";
import type { Execution, Order, OrderChanges, PricedOrder, Side } from "./limit-order-types";

/** So many units of the quote for so many of the base. */
export interface Rate {
  readonly quoteUnits: bigint;
  readonly baseUnits: bigint;
}

export interface Terms {
  readonly side: Side;
  readonly quantity: bigint;
  readonly rate: Rate;
}

export const DEFAULT_FILLS = 50;
export const MAX_PRICE_DIGITS = 38;
/** Rounding may carry an order one unit past its limit, or one part in this many. */
const ROUNDING_PARTS = 10_000n;

export const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);

export function readPrice(text: string): Rate {
  const { digits, scale } = parseDecimal(text, "price");
  if (digits === 0n) throw new Error(`price ${JSON.stringify(text)} is not above zero`);
  if (digits >= powerOfTen(MAX_PRICE_DIGITS) || scale > MAX_PRICE_DIGITS) {
    throw new Error(`price ${text} has more than ${MAX_PRICE_DIGITS} digits or decimals`);
  }
  return { quoteUnits: digits, baseUnits: powerOfTen(scale) };
}

export const priceJson = (text: string | undefined): string | undefined =>
  text === undefined ? undefined : formatDecimal(parseDecimal(text, "price"));

export const canMatch = (execution: Execution): boolean => execution !== "rest" && execution !== "post_only";

export const offerOf = ({ side, base, quote }: PricedOrder): AssetInfo => (side === "buy" ? quote : base);

export const termsOf = ({ side, quantity, price }: PricedOrder): Terms => ({
  side,
  quantity,
  rate: readPrice(price),
});

/** The least quantity that is worth one unit of the quote. Less could be sold for nothing. */
export const leastQuantity = ({ quoteUnits, baseUnits }: Rate): bigint => divideUp(baseUnits, quoteUnits);

/** What the terms lock, in the asset that they offer. */
export function costOf({ side, quantity, rate }: Terms): bigint {
  const total = divideUp(quantity * rate.quoteUnits, rate.baseUnits);
  if (total > MAX_AMOUNT) throw new Error(`amount overflow: quantity x price is ${total}, above 2^128 - 1`);
  return side === "buy" ? total : quantity;
}

/** What a purchase that can match may pay beyond its cost, since each fill rounds the quote up. */
export function headroomOf(terms: Terms, execution?: Execution, maxFills?: number): bigint {
  if (terms.side === "sell" || !canMatch(execution ?? "match")) return 0n;
  const cost = costOf(terms);
  const allowed = smaller(BigInt(maxFills ?? DEFAULT_FILLS), larger(1n, cost / ROUNDING_PARTS));
  return smaller(allowed, MAX_AMOUNT - cost);
}

/** What is left of an order, counted in `base` or else in its own. Undefined if it has neither. */
export function termsLeft(order: Order, base?: AssetInfo): Terms | undefined {
  if (base && !sameAsset(base, order.offer) && !sameAsset(base, order.ask)) return undefined;
  const side = base ? (sameAsset(base, order.offer) ? "sell" : "buy") : order.side;
  if (side === undefined) return undefined;
  const quantity =
    side === order.side ? order.quantityLeft! : side === "sell" ? order.offerLeft : order.askLeft;
  const { quoteUnits, baseUnits } = order.side
    ? readPrice(order.price!)
    : { quoteUnits: order.ask.amount, baseUnits: order.offer.amount };
  const isTurned = side !== (order.side ?? "sell");
  return {
    side,
    quantity,
    rate: isTurned ? { quoteUnits: baseUnits, baseUnits: quoteUnits } : { quoteUnits, baseUnits },
  };
}

export const changedTerms = (terms: Terms, { price, quantity }: OrderChanges): Terms => ({
  side: terms.side,
  quantity: quantity ?? terms.quantity,
  rate: price === undefined ? terms.rate : readPrice(price),
});
