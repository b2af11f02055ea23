// The contract's simulation of an order that has a price, with the command's own checks.
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { OrderOptions, PriceLevel, Side } from "../client/limit-order-types";
import { headroomOf, termsOf } from "../client/order-cost";
import { showAmount } from "../market/currency";
import type { Now } from "../market/expiry";
import { farPriceWarnings } from "../market/far-price";
import { impactOfTrade } from "../market/impact";
import { previewOrder, whyUnfilled } from "../market/order-preview";
import { type Rate, rateOf } from "../market/price";
import { AT_MAX_FILLS_PLAIN, ordersReached } from "../market/reach";
import { showOwnOrdersMet } from "../market/self-trades";
import { pricedOrder, type Terms, totalsOf } from "../market/terms";
import type { Market, Quote } from "./wire";

export interface Quoting {
  readonly book: LimitOrderReader;
  readonly market: Market;
  readonly sender?: string;
  readonly now: Now;
  /** Of the latest trade. */
  readonly last?: Rate;
}

export async function opposite({ book, market }: Quoting, side: Side, limit: number): Promise<PriceLevel[]> {
  const { bids, asks } = await book.bidsAndAsks(market.base.info, market.quote.info, { limit });
  return side === "buy" ? asks : bids;
}

export async function quoteTerms(quoting: Quoting, terms: Terms, options: OrderOptions): Promise<Quote> {
  const { book, market, sender, last } = quoting;
  const { side, price } = terms;
  const preview = await previewOrder(book, terms, { ...options, sender });
  const { spent, received, locked, resting } = preview;
  const [best] = await opposite(quoting, side, 1);
  const reached = await ordersReached(book, totalsOf(terms), preview.fillCount, options);
  const impact = impactOfTrade(preview, reached, terms).bookImpact;
  const asked = totalsOf({ ...terms, quantity: resting }).ask.amount;
  const needs = totalsOf(terms).offer.amount;
  const marks = { best: best && rateOf(best.price), last };
  const isMarket = options.execution === "immediate_or_cancel";
  const { unfilled, maxFillsReached, stopped } = preview;
  const isShort = isMarket && unfilled > 0n && !stopped;
  const why = whyUnfilled(preview, options.execution, AT_MAX_FILLS_PLAIN);
  return {
    call: { place: { ...pricedOrder(terms), ...options } },
    ...{ market, side, spent, received, isMarket, impact, limit: price },
    resting: resting > 0n ? { locked, asked, expires: options.expires ?? "never" } : undefined,
    needs,
    most: needs + headroomOf(termsOf(pricedOrder(terms)), options.execution),
    useBalance: options.useBalance ?? false,
    shortfall: isShort
      ? { unit: "base", amount: terms.quantity, stop: maxFillsReached ? "fills" : "book" }
      : undefined,
    notes: [
      ...showOwnOrdersMet(preview.ownOrders, "your"),
      ...(unfilled > 0n && !isShort ? [`${showAmount(unfilled, market.base)} would not trade: ${why}`] : []),
    ],
    dangers: [...preview.warnings, ...farPriceWarnings(side, rateOf(price), market, marks)],
  };
}
