// Assets as people count them: in whole coins, under a symbol.
import { type Asset, type AssetInfo, assetName, infoOf, withAmount } from "../client/asset";
import { formatUnits, parseUnits } from "../client/decimal";
import type { Side } from "../client/limit-order-types";

export interface Currency {
  readonly symbol: string;
  readonly info: AssetInfo;
  readonly decimals: number;
}

/** Quantities count `base`, and prices are in `quote`. */
export interface Pair {
  readonly base: Currency;
  readonly quote: Currency;
}

export const MAX_DECIMALS = 38;

export const amountOf = (text: string, { info, decimals, symbol }: Currency): Asset =>
  withAmount(info, parseUnits(text, decimals, symbol));

export const showAmount = (units: bigint, { decimals, symbol }: Currency): string =>
  `${formatUnits(units, decimals)} ${symbol}`;

/** An asset that has no symbol goes by its denom or address. */
export const unnamed = (info: AssetInfo, decimals = 0): Currency => ({
  symbol: assetName(info),
  info: infoOf(info),
  decimals,
});

export const showPair = ({ base, quote }: Pair): string => `${base.symbol}/${quote.symbol}`;

/** What an order of this side gives, and what it gets. */
export const offerAndAsk = (side: Side, { base, quote }: Pair): [offer: Currency, ask: Currency] =>
  side === "sell" ? [base, quote] : [quote, base];
