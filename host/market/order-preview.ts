// What a limit order would do, by the contract's own simulation.
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { Execution, Order, OrderOptions, OrderQuote, StopReason } from "../client/limit-order-types";
import { canMatch } from "../client/order-cost";
import { giveawayWarnings } from "./giveaway";
import { type Impact, impactOfTrade } from "./impact";
import { priceIn } from "./order-view";
import { rateOf } from "./price";
import { AT_MAX_FILLS, ordersReached } from "./reach";
import { checkRounding, offPriceOf } from "./rounding";
import { ownOrdersMet, type OwnOrdersMet } from "./self-trades";
import { pricedOrder, type Terms, totalsOf } from "./terms";

export interface OrderPreview extends OrderQuote, Omit<Impact, "bookImpact"> {
  readonly ownOrders: OwnOrdersMet;
  /** In whole coins, where the first release's code would rest it notably off its price. */
  readonly restsAt: string | undefined;
}

type Conditions = OrderOptions & { readonly sender?: string };

export const simulateTerms = (
  book: LimitOrderReader,
  terms: Terms,
  options: Conditions,
): Promise<OrderQuote> => book.simulateOrder({ ...pricedOrder(terms), ...options });

function isWithinLimit(order: Order, terms: Terms): boolean {
  const [price, limit] = [priceIn(order, terms), rateOf(terms.price)];
  const above = price.paid * limit.bought - limit.paid * price.bought;
  return terms.side === "buy" ? above <= 0n : above >= 0n;
}

/** Refuses what rounding takes far from its price, and warns of the rest. For an update, `left` is the order's. */
export async function reviewOrder(
  book: LimitOrderReader,
  terms: Terms,
  options: Conditions,
  quote: OrderQuote,
  left?: bigint,
): Promise<OrderPreview> {
  const restsAsTotals = await book.isFirstRelease();
  const simulate = (other: Terms): Promise<OrderQuote> => simulateTerms(book, other, options);
  const { ofFills, ofRest } = await checkRounding(terms, quote, { restsAsTotals, simulate, left });
  const reached = await ordersReached(book, totalsOf(terms), quote.fillCount, options);
  const { priceImpact, warnings } = impactOfTrade(quote, reached, terms, {
    isRoundingTold: ofFills.length > 0,
  });
  const giveaway = await giveawayWarnings(book, { ...terms, quantity: quote.resting }, reached.at(-1));
  const goesOn =
    canMatch(options.execution ?? "match") &&
    quote.resting + quote.unfilled > 0n &&
    quote.stopped !== "rounding";
  const wants = (order: Order): boolean => goesOn && isWithinLimit(order, terms);
  return {
    ...quote,
    priceImpact,
    warnings: [...ofFills, ...warnings, ...giveaway, ...ofRest],
    ownOrders: await ownOrdersMet(book, totalsOf(terms), options, quote.fillCount, wants),
    restsAt: restsAsTotals ? offPriceOf(terms, quote.resting) : undefined,
  };
}

export const previewOrder = async (
  book: LimitOrderReader,
  terms: Terms,
  options: Conditions = {},
): Promise<OrderPreview> => reviewOrder(book, terms, options, await simulateTerms(book, terms, options));

const STOPS: Readonly<Record<StopReason, string>> = {
  rounding: "rounding to whole units would take it past its price",
  funds: "rounding to whole units used up the funds",
  minimum: "it is below the smallest order that this book takes",
};

/** Why a part of an order neither traded nor rests. */
export function whyUnfilled(
  { maxFillsReached, stopped }: { maxFillsReached: boolean; stopped: StopReason | undefined },
  execution: Execution = "match",
  atMaxFills = AT_MAX_FILLS,
): string {
  if (maxFillsReached) return atMaxFills;
  if (stopped) return STOPS[stopped];
  return execution === "immediate_or_cancel"
    ? "no order is left within its price"
    : "it is too small to rest";
}
