// What a swap would do, and the bounds that hold it to that.
import { type Asset, sameAsset, withAmount } from "../client/asset";
import { type Decimal, divideUp } from "../client/decimal";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { MarketOrder, Order, SwapQuote } from "../client/limit-order-types";
import { type Currency, type Pair, showAmount } from "./currency";
import { type Impact, impactOfTrade } from "./impact";
import { askingRate } from "./order-view";
import { type Rate, swapBound } from "./price";
import { AT_MAX_FILLS, ordersReached, type Taker } from "./reach";
import { ownOrdersMet, type OwnOrdersMet } from "./self-trades";
import { lessSlippage, plusSlippage } from "./slippage";

export interface SwapRequest extends Taker {
  /** In units of `from`. */
  readonly amount: bigint;
  readonly from: Currency;
  readonly wanted: Currency;
  /** The two assets the way round that prices are shown. */
  readonly pair: Pair;
  /** For the page: its words name no command and no flag. */
  readonly isPlain?: boolean;
}

export interface SwapPreview extends Impact {
  readonly quote: SwapQuote;
  /** The price of the last order that the quote reached, or its average if rounding puts that higher. */
  readonly worstRate: Rate;
  /** Why the quote's `refund` is not spent. */
  readonly whyUnspent: string;
  /** The same in a word: the limit on fills, the end of the book, or change that is too little to trade. */
  readonly stop: "fills" | "book" | "rounding";
}

async function whyNothing(book: LimitOrderReader, request: SwapRequest, quote: SwapQuote): Promise<string> {
  const { amount, from, wanted, sender, selfTrade, isPlain } = request;
  const [best] = await ordersReached(book, { offer: from.info, ask: wanted.info }, 1, request);
  const [first] = best ? [best] : await book.book(wanted.info, from.info, { limit: 1 });
  if (!first) return `no order sells ${wanted.symbol} for ${showAmount(amount, from)}`;
  if (!best)
    return `the best orders that sell ${wanted.symbol} are the sender's own, and none of them would trade`;
  const { paid, bought } = askingRate(best);
  const least = divideUp(paid, bought);
  if (amount < least) {
    return `${showAmount(amount, from)} is too little: the smallest unit, ${showAmount(1n, wanted)}, costs ${showAmount(least, from)}`;
  }
  if (!quote.maxFillsReached) {
    return (
      `order ${best.id} has only ${showAmount(best.offerLeft, wanted)} left, too little for a swap to trade in whole ` +
      `units${isPlain ? "" : `; "limitbook fill ${best.id}" can take it`}`
    );
  }
  if (isPlain) return "too many orders that can no longer fill stand before the best price";
  const own = selfTrade === "cancel_resting" && sender ? ", or are the sender's own," : "";
  return (
    `orders that can no longer fill${own} stand before the best price, more of them than --max-fills; ` +
    `"limitbook match ${wanted.symbol} ${from.symbol}" clears those that have expired`
  );
}

/** `orders` are those that the quote reached, and the next one if there is one. */
function stopOf(
  { spent, fillCount, maxFillsReached }: SwapQuote,
  orders: readonly Order[],
): SwapPreview["stop"] {
  if (maxFillsReached) return "fills";
  const asked = orders.reduce((sum, { askLeft }) => sum + askLeft, 0n);
  return orders.length <= fillCount && asked <= spent ? "book" : "rounding";
}

function whyUnspent(quote: SwapQuote, orders: readonly Order[], { wanted }: SwapRequest): string {
  const { refund } = quote;
  const stop = stopOf(quote, orders);
  if (stop !== "rounding") return stop === "fills" ? AT_MAX_FILLS : `no more ${wanted.symbol} is on sale`;
  const { paid, bought } = askingRate(orders.at(-1)!);
  return refund * bought < paid
    ? `it buys no further whole unit of ${wanted.symbol}`
    : "what is left on sale is too little to trade in whole units";
}

function howToStop({ amount, from, pair }: SwapRequest): string {
  const order = sameAsset(from.info, pair.base.info)
    ? `sell ${showAmount(amount, from)}`
    : `buy AMOUNT ${pair.base.symbol}`;
  return (
    ". --slippage is measured from this quote, not from the best price; to stop at a price, use " +
    `"limitbook ${order} at PRICE ${pair.quote.symbol} --execution immediate-or-cancel"`
  );
}

/** Refuses a swap that would buy nothing, and says what stands in its way. */
export async function previewSwap(book: LimitOrderReader, request: SwapRequest): Promise<SwapPreview> {
  const { amount, from, wanted, pair, sender, selfTrade, maxFills } = request;
  const quote = await book.simulateSwap(withAmount(from.info, amount), wanted.info, {
    sender,
    selfTrade,
    maxFills,
  });
  if (quote.received === 0n) throw new Error(await whyNothing(book, request, quote));
  const orders = await ordersReached(
    book,
    { offer: from.info, ask: wanted.info },
    quote.fillCount + 1,
    request,
  );
  const reached = orders.slice(0, quote.fillCount);
  const average = { paid: quote.spent, bought: quote.received };
  const last = reached.length > 0 ? askingRate(reached.at(-1)!) : average;
  return {
    quote,
    worstRate: last.paid * average.bought > average.paid * last.bought ? last : average,
    whyUnspent: whyUnspent(quote, orders, request),
    stop: stopOf(quote, orders),
    ...impactOfTrade(quote, reached, pair, { advice: request.isPlain ? "" : howToStop(request) }),
  };
}

/** `offered` is what is sent. Only what the quote does not spend can go on to orders behind its last fill. */
export function ownOrdersInSwap(
  book: LimitOrderReader,
  request: SwapRequest,
  { spent, fillCount }: SwapQuote,
  offered: bigint,
): Promise<OwnOrdersMet> {
  const goesOnTo = (order: Order, filled: readonly Order[]): boolean => {
    const { paid, bought } = askingRate(order);
    return (
      (offered - spent) * bought >= paid && filled.reduce((sum, { askLeft }) => sum + askLeft, 0n) <= spent
    );
  };
  return ownOrdersMet(
    book,
    { offer: request.from.info, ask: request.wanted.info },
    request,
    fillCount,
    goesOnTo,
  );
}

/**
 * The price bounds each fill. Offering no more than the quote spends, with a least amount to receive, bounds the
 * average too, and does so on a book whose code takes no price.
 */
export function boundsOf(
  { from, wanted }: SwapRequest,
  { quote, worstRate }: SwapPreview,
  slippage: Decimal,
): Pick<MarketOrder, "maxPrice" | "minPrice"> & { offer: Asset; minReceive: Asset } {
  return {
    offer: withAmount(from.info, quote.spent),
    minReceive: withAmount(wanted.info, lessSlippage(quote.received, slippage)),
    ...swapBound(plusSlippage(worstRate, slippage)),
  };
}
