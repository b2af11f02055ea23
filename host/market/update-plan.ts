// What to send for new terms, when it is not known which fills their owner has seen.
import { sameAsset } from "../client/asset";
import type { Order, OrderChanges, Side } from "../client/limit-order-types";
import type { Currencies } from "./currencies";
import { amountOf, type Currency, type Pair, showAmount } from "./currency";
import { pairOfOrder, showOrder, viewOrder } from "./order-view";
import { isPhraseError, readPhrase, wordsOf } from "./phrase";
import { readPrice } from "./price";
import { checkWorth, splitTerms, type Terms, type TypedTerms } from "./terms";

export type TypedUpdate =
  (TypedTerms & { readonly side: Side }) | { readonly price: string; readonly quote: string };

/** Without a quantity, it is only the price that changes. */
export interface NewTerms extends Pair {
  readonly price: string;
  readonly quantity?: bigint;
}

export interface UpdatePlan {
  /** What is to trade from now on. */
  readonly terms: Terms;
  /** The order's whole quantity before the update, and how much of that has filled. */
  readonly whole: bigint;
  readonly filled: bigint;
  readonly changes: OrderChanges;
}

/** `at 11 USD` or `sell 100 ATOM at 11 USD`. Undefined if the words are neither. */
export function splitUpdate(texts: readonly string[]): TypedUpdate | undefined {
  const words = wordsOf(texts);
  const side = words.at(0)?.toLowerCase();
  try {
    if (side === "sell" || side === "buy") return { side, ...splitTerms(words.slice(1)) };
    const [price, quote] = readPhrase(words, "at <price> <quote>");
    return { price, quote };
  } catch (error) {
    if (isPhraseError(error)) return undefined;
    throw error;
  }
}

export async function readUpdate(
  currencies: Currencies,
  order: Order,
  typed: TypedUpdate,
): Promise<NewTerms> {
  const own = await pairOfOrder(currencies, order);
  const misfit = (cause: string): Error =>
    new Error(`order ${order.id} is to ${showOrder(viewOrder(order, own))}, and ${cause}`);
  if ("side" in typed) {
    const pair = await currencies.readPair(typed.pair);
    const [offer, ask] = typed.side === "sell" ? [pair.base, pair.quote] : [pair.quote, pair.base];
    if (!sameAsset(offer.info, order.offer) || !sameAsset(ask.info, order.ask)) {
      throw misfit("an update cannot change its side or its assets");
    }
    if (order.side && order.side !== typed.side) throw misfit("an update cannot turn its pair round");
    return {
      ...pair,
      price: readPrice(typed.price, pair),
      quantity: amountOf(typed.amount, pair.base).amount,
    };
  }
  // "at 11 ATOM" for an order priced in USD is a slip far more often than a wish to turn the pair round.
  const quote: Currency = await currencies.resolve(typed.quote);
  if (!sameAsset(quote.info, own.quote.info)) throw misfit(`its price is not in ${quote.symbol}`);
  const pair = { base: own.base, quote };
  return { ...pair, price: readPrice(typed.price, pair) };
}

/** Refuses an order that has not exactly `expected` left. */
export function requireLeft(order: Order, pair: Pair, expected: bigint): void {
  const { left } = viewOrder(order, pair);
  if (left === expected) return;
  const [has, not] = [left, expected].map((units) => showAmount(units, pair.base));
  throw new Error(`order changed: order ${order.id} has ${has} left, not ${not}`);
}

/**
 * A typed quantity may mean the whole order or what is left of it. So that neither reading is exceeded, the order
 * never trades more in all than the larger of its old quantity and the typed one. With `knownLeft` the owner shows
 * that they have seen every fill, and the typed quantity counts in full from now on.
 */
export function planUpdate(order: Order, wanted: NewTerms, knownLeft?: bigint): UpdatePlan {
  const { side, base, quote, quantity: whole, left } = viewOrder(order, wanted);
  if (knownLeft !== undefined) requireLeft(order, wanted, knownLeft);
  const { price, quantity: typed = left } = wanted;
  const most = left + (typed > whole ? typed - whole : 0n);
  const quantity = knownLeft !== undefined || typed < most ? typed : most;
  const size = quantity === left ? { expectedLeft: knownLeft } : { quantity, expectedLeft: left };
  return {
    terms: checkWorth({ side, base, quote, quantity, price }),
    whole,
    filled: whole - left,
    changes: { base: base.info, price, ...size },
  };
}
