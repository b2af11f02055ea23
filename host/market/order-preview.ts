// What a limit order would do, by the contract's own simulation.
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { Execution, OrderOptions, OrderQuote, StopReason } from "../client/limit-order-types";
import { type Impact, impactOfTrade } from "./impact";
import { AT_MAX_FILLS, ordersReached } from "./reach";
import { pricedOrder, type Terms, totalsOf } from "./terms";

export type OrderPreview = OrderQuote & Impact;

export async function previewOrder(
  book: LimitOrderReader,
  terms: Terms,
  options: OrderOptions & { readonly sender?: string } = {},
): Promise<OrderPreview> {
  const quote = await book.simulateOrder({ ...pricedOrder(terms), ...options });
  const [best] = await ordersReached(book, totalsOf(terms), Math.min(1, quote.fillCount), options);
  return { ...quote, ...impactOfTrade(quote, best, terms) };
}

const STOPS: Readonly<Record<StopReason, string>> = {
  rounding: "rounding to whole units would take it past its price",
  funds: "rounding to whole units used up the funds",
  minimum: "it is below the smallest order that this book takes",
};

/** Why a part of an order neither traded nor rests. */
export function whyUnfilled(
  { maxFillsReached, stopped }: { maxFillsReached: boolean; stopped: StopReason | undefined },
  execution: Execution = "match",
): string {
  if (maxFillsReached) return AT_MAX_FILLS;
  if (stopped) return STOPS[stopped];
  return execution === "immediate_or_cancel"
    ? "no order is left within its price"
    : "it is too small to rest";
}
