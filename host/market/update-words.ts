// Reads the new terms of an order. What they leave out stays as it is.
import { sameAsset } from "../client/asset";
import { formatDecimal, formatUnits, powerOfTen, roundRatio } from "../client/decimal";
import type { Order, Side } from "../client/limit-order-types";
import { MAX_PRICE_DIGITS } from "../client/order-cost";
import type { Currencies } from "./currencies";
import { amountOf, offerAndAsk, type Pair, showAmount } from "./currency";
import { pairOfOrder, priceIn, showOrder, viewOrder } from "./order-view";
import { wordsOf } from "./phrase";
import { inverse, isExactly, rateOf, readPrice, showLimit } from "./price";

/** Without a quantity, it is only the price that changes. */
export interface NewTerms extends Pair {
  readonly price: string;
  readonly quantity?: bigint;
  /** The pair as it was typed, if that was the other way round. */
  readonly typedAs?: Pair;
}

export interface TypedUpdate {
  /** `asset` may be a pair. */
  readonly size?: { readonly side: Side; readonly amount: string; readonly asset: string };
  readonly price?: string;
  readonly quote?: string;
}

/** `sell 100 ATOM`, `at 11 USD` or both, where `USD` may be left out. Undefined if the words are none of these. */
export function splitUpdate(texts: readonly string[]): TypedUpdate | undefined {
  const words = wordsOf(texts);
  const side = words.at(0)?.toLowerCase();
  const hasSize = (side === "sell" || side === "buy") && words.length >= 3;
  const size = hasSize ? ({ side, amount: words[1], asset: words[2] } as const) : undefined;
  const rest = words.slice(size ? 3 : 0);
  if (rest.length === 0) return size && { size };
  const isPrice = rest[0].toLowerCase() === "at" && (rest.length === 2 || rest.length === 3);
  return isPrice ? { size, price: rest[1], quote: rest.at(2) } : undefined;
}

function misfit(order: Order, own: Pair, cause: string): Error {
  return new Error(`order ${order.id} is to ${showOrder(viewOrder(order, own))}, and ${cause}`);
}

/** The contract keeps an order's base, so terms that count its quote are converted, and never rounded. */
function turnedBack(order: Order, own: Pair, typedAs: Pair, total: bigint, typedPrice?: string): NewTerms {
  const rate =
    typedPrice === undefined ? priceIn(order, own) : inverse(rateOf(readPrice(typedPrice, typedAs)));
  const price = roundRatio(rate.paid, rate.bought, MAX_PRICE_DIGITS, "down", MAX_PRICE_DIGITS);
  const quantity = (total * rate.bought) / rate.paid;
  const fits = isExactly(price, rate) && price.digits < powerOfTen(MAX_PRICE_DIGITS);
  if (fits && quantity * rate.paid === total * rate.bought)
    return { ...own, price: formatDecimal(price), quantity, typedAs };
  const nearest = `${order.side} ${showAmount(quantity, own.base)} at ${showLimit(rate, order.side!, own)} ${own.quote.symbol}`;
  throw misfit(
    order,
    own,
    "an update cannot turn its pair round unless the terms convert exactly. " +
      `The right way round, the nearest is "update ${order.id} ${nearest}"`,
  );
}

export async function readUpdate(
  currencies: Currencies,
  order: Order,
  { size, price, quote }: TypedUpdate,
): Promise<NewTerms> {
  const own = await pairOfOrder(currencies, order);
  if (!size) {
    // "at 11 ATOM" for an order priced in USD is a slip far more often than a wish to turn the pair round.
    const typed = quote === undefined ? own.quote : await currencies.resolve(quote);
    if (!sameAsset(typed.info, own.quote.info))
      throw misfit(order, own, `its price is not in ${typed.symbol}`);
    const pair = { base: own.base, quote: typed };
    return { ...pair, price: readPrice(price!, pair) };
  }
  const named = await currencies.readAssetOrPair(quote === undefined ? [size.asset] : [size.asset, quote]);
  const pair: Pair =
    "base" in named
      ? named
      : { base: named, quote: sameAsset(named.info, own.quote.info) ? own.base : own.quote };
  const [offer, ask] = offerAndAsk(size.side, pair);
  if (!sameAsset(offer.info, order.offer) || !sameAsset(ask.info, order.ask))
    throw misfit(order, own, "an update cannot change its side or its assets");
  const quantity = amountOf(size.amount, pair.base).amount;
  if (order.side && order.side !== size.side) return turnedBack(order, own, pair, quantity, price);
  return { ...pair, price: readPrice(price ?? viewOrder(order, pair).price, pair), quantity };
}

/** Refuses an order that has not exactly `expected` left. */
export function requireLeft(order: Order, pair: Pair, expected: bigint): void {
  const { left } = viewOrder(order, pair);
  if (left === expected) return;
  const [has, not] = [left, expected].map((units) => showAmount(units, pair.base));
  throw new Error(`order changed: order ${order.id} has ${has} left, not ${not}`);
}

/** Checks --left, and gives it in `pair`'s base. A bare number counts what the typed amount counts. */
export async function readLeft(
  currencies: Currencies,
  order: Order,
  pair: Pair & Pick<NewTerms, "typedAs">,
  text: string,
): Promise<bigint> {
  const name = wordsOf([text]).at(1);
  const namesBase = pair.typedAs && name && sameAsset((await currencies.resolve(name)).info, pair.base.info);
  const counted = namesBase ? pair : (pair.typedAs ?? pair);
  requireLeft(order, counted, await currencies.readUnits(text, counted.base, "--left"));
  return viewOrder(order, pair).left;
}

/** The option as `readLeft` takes it back. */
export const leftOption = (left: bigint, { base, typedAs }: Pair & Pick<NewTerms, "typedAs">): string =>
  typedAs ? `--left "${showAmount(left, base)}"` : `--left ${formatUnits(left, base.decimals)}`;
