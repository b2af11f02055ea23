// An order as people state it: a side, a quantity and a price.
import { type Asset, MAX_AMOUNT, withAmount } from "../client/asset";
import { divideUp, formatUnits, parseDecimal } from "../client/decimal";
import type { PricedOrder, Side } from "../client/limit-order-types";
import { leastQuantity } from "../client/order-cost";
import type { Currencies } from "./currencies";
import { amountOf, type Pair, showAmount } from "./currency";
import { readPhrase, wordsOf } from "./phrase";
import { rateOf, readPrice, showPrice } from "./price";

export interface Terms extends Pair {
  readonly side: Side;
  /** In smallest units of the base. */
  readonly quantity: bigint;
  /** As the contract takes it. */
  readonly price: string;
}

export interface TypedTerms {
  readonly amount: string;
  readonly pair: readonly string[];
  readonly price: string;
}

export const TERMS_FORM = "<amount> <asset> at <price> <quote>";

/** `1.5 ATOM at 10.25 USD`, or `1.5 ATOM/USD at 10.25`. */
export function splitTerms(texts: readonly string[]): TypedTerms {
  const words = wordsOf(texts);
  if (words.length === 4 && words[1].includes("/")) {
    const [amount, pair, price] = readPhrase(words, "<amount> <pair> at <price>");
    return { amount, pair: [pair], price };
  }
  const [amount, asset, price, quote] = readPhrase(words, TERMS_FORM);
  return { amount, pair: [asset, quote], price };
}

/** Refuses terms that are worth nothing, or more than an amount can be. */
export function checkWorth(terms: Terms): Terms {
  const { quantity, base, quote, price } = terms;
  if (quantity === 0n) throw new Error("zero amount: an order needs an amount above zero");
  const { paid, bought } = rateOf(price);
  const { digits, scale } = parseDecimal(price);
  const product = `${showAmount(quantity, base)} at ${showLimitOf(terms)} is worth`;
  const worth = `${formatUnits(quantity * digits, scale + quote.decimals)} ${quote.symbol}`;
  const least = leastQuantity({ quoteUnits: paid, baseUnits: bought });
  if (quantity < least) {
    throw new Error(
      `order too small: ${product} ${worth}, which is less than one unit, ${showAmount(1n, quote)}; ` +
        `at this price the least is ${showAmount(least, base)}`,
    );
  }
  if (quantity * paid > MAX_AMOUNT * bought) {
    throw new Error(`amount overflow: ${product} ${worth}, and the most is ${showAmount(MAX_AMOUNT, quote)}`);
  }
  return terms;
}

export async function readTerms(currencies: Currencies, side: Side, typed: TypedTerms): Promise<Terms> {
  const pair = await currencies.readPair(typed.pair);
  const quantity = amountOf(typed.amount, pair.base).amount;
  return checkWorth({ ...pair, side, quantity, price: readPrice(typed.price, pair) });
}

const showLimitOf = (terms: Terms): string => `${showPrice(terms.price, terms)} ${terms.quote.symbol}`;

/** As in "sell 1.5 ATOM at 10.25 USD". `price` is in whole coins. */
export const showTerms = (terms: Terms, price = showPrice(terms.price, terms)): string =>
  `${terms.side} ${showAmount(terms.quantity, terms.base)} at ${price} ${terms.quote.symbol}`;

/** Whether quantity × price is a whole number of units. */
export function isWhole({ quantity, price }: Terms): boolean {
  const { paid, bought } = rateOf(price);
  return (quantity * paid) % bought === 0n;
}

/** What the whole quantity offers and asks at its price, with the quote rounded up. */
export function totalsOf({ side, base, quote, quantity, price }: Terms): { offer: Asset; ask: Asset } {
  const { paid, bought } = rateOf(price);
  const [goods, money] = [
    withAmount(base.info, quantity),
    withAmount(quote.info, divideUp(quantity * paid, bought)),
  ];
  return side === "sell" ? { offer: goods, ask: money } : { offer: money, ask: goods };
}

/** The terms as the client takes them. */
export const pricedOrder = ({ side, base, quote, quantity, price }: Terms): PricedOrder => ({
  side,
  base: base.info,
  quote: quote.info,
  quantity,
  price,
});
