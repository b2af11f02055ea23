// Names and prices for other programs, which cannot ask what was meant.
import { type AssetInfo, assetName, sameAsset } from "../client/asset";
import { formatDecimal, formatRatio, powerOfTen, roundRatio } from "../client/decimal";
import { MAX_PRICE_DIGITS } from "../client/order-cost";
import type { Currencies } from "../market/currencies";
import type { Currency, Pair } from "../market/currency";
import { isExactly, type Rate } from "../market/price";
import type { ListedPair } from "./types";

export type Naming = Pick<Currencies, "describe" | "known">;

const ROUNDED_DIGITS = 18;

/** A coin's denom may be spelt like a token's address, so each says which it is. */
export const assetId = (info: AssetInfo): string =>
  `${"denom" in info ? "coin" : "token"}:${assetName(info)}`;

/**
 * The way round of the pair's first order, so that nothing typed later turns it. If that order named no side, the
 * asset that got its symbol first is the quote.
 */
export async function fixedPair(naming: Naming, { base, quote, isUnsided }: ListedPair): Promise<Pair> {
  const named = naming.known().find(({ info }) => sameAsset(info, base) || sameAsset(info, quote));
  const [first, second] = isUnsided && named && sameAsset(named.info, base) ? [quote, base] : [base, quote];
  return { base: await naming.describe(first), quote: await naming.describe(second) };
}

/** In whole coins, with no exponent. It is exact unless its digits never end, as those of 10 ÷ 3 do. */
export function exactPrice(rate: Rate, { base, quote }: Pair): string {
  const [paid, bought] = [rate.paid * powerOfTen(base.decimals), rate.bought * powerOfTen(quote.decimals)];
  const price = roundRatio(paid, bought, MAX_PRICE_DIGITS, "down");
  return isExactly(price, { paid, bought })
    ? formatDecimal(price)
    : formatRatio(paid, bought, ROUNDED_DIGITS);
}

const hasPlainSymbol = ({ symbol, info, decimals }: Currency): boolean =>
  /^[a-z\d.-]+$/i.test(symbol) && (symbol !== assetName(info) || ("denom" in info && decimals > 0));

/**
 * Gives each of these assets its own word, with no underscore in it. That is its symbol if it has one to itself.
 * Otherwise it is the asset's id, which no symbol can be, so a stranger's new denom renames nothing.
 */
export function tickerWords(currencies: readonly Currency[]): (currency: Currency) => string {
  const holders = new Map<string, Set<string>>();
  for (const { symbol, info } of currencies.filter(hasPlainSymbol)) {
    holders.set(
      symbol.toUpperCase(),
      (holders.get(symbol.toUpperCase()) ?? new Set<string>()).add(assetId(info)),
    );
  }
  return (currency) =>
    hasPlainSymbol(currency) && holders.get(currency.symbol.toUpperCase())?.size === 1
      ? currency.symbol
      : assetId(currency.info).replace(/[^a-zA-Z\d/:.-]/g, (mark) => `~${mark.charCodeAt(0).toString(16)}~`);
}
