// A market order, as the call that holds its average price to the preview's and the slippage.
import { type Decimal, divideUp, formatDecimal, roundRatio } from "../client/decimal";
import type { MarketOrder, PriceLevel, Side } from "../client/limit-order-types";
import { DEFAULT_FILLS, larger, MAX_PRICE_DIGITS, smaller } from "../client/order-cost";
import { offerAndAsk, showAmount } from "../market/currency";
import { farPriceWarnings } from "../market/far-price";
import { inverse, type Rate, rateOf, swapBound } from "../market/price";
import { showOwnOrdersMet } from "../market/self-trades";
import { plusSlippage, readSlippage } from "../market/slippage";
import {
  boundsOf,
  ownOrdersInSwap,
  previewSwap,
  type SwapPreview,
  type SwapRequest,
} from "../market/swap-preview";
import { checkWorth } from "../market/terms";
import { opposite, quoteTerms, type Quoting } from "./order-quote";
import type { Intent, Quote } from "./wire";

type MarketIntent = Extract<Intent, { kind: "market" }>;

const BOUND_DIGITS = 7;

const isAtLeast = (a: Rate, b: Rate): boolean => a.paid * b.bought >= b.paid * a.bought;

const nobodyIsThere = ({ market }: Quoting, side: Side): Error =>
  new Error(
    `nobody is ${side === "buy" ? "selling" : "buying"} ${market.base.symbol} in this market now. Place a limit order instead`,
  );

function purchaseUpTo(quoting: Quoting, { amount, useBalance }: MarketIntent, price: string): Promise<Quote> {
  const terms = checkWorth({ ...quoting.market, side: "buy", quantity: amount, price });
  return quoteTerms(quoting, terms, { execution: "immediate_or_cancel", ...(useBalance && { useBalance }) });
}

/**
 * Only an order buys an exact quantity, but its limit bounds each fill and not their average. So it serves only where
 * a limit at the previewed average plus the slippage reaches every ask that it needs. Otherwise a swap spends what
 * the quantity costs now, with a least amount to receive.
 */
async function quotePurchase(quoting: Quoting, intent: MarketIntent): Promise<Quote> {
  const asks = await opposite(quoting, "buy", DEFAULT_FILLS);
  if (asks.length === 0) throw nobodyIsThere(quoting, "buy");
  let offered = 0n;
  const level = asks.find(({ quantity }) => (offered += quantity) >= intent.amount) ?? asks.at(-1)!;
  const [worst, slippage] = [rateOf(level.price), readSlippage(intent.slippage)];
  const limitFor = (rate: Rate): string => {
    const { paid, bought } = plusSlippage(rate, slippage);
    const bound = formatDecimal(roundRatio(paid, bought, BOUND_DIGITS, "down", MAX_PRICE_DIGITS));
    return isAtLeast(rateOf(bound), worst) ? bound : level.price;
  };
  const wide = await purchaseUpTo(quoting, intent, limitFor(worst));
  if (wide.received === 0n) throw nobodyIsThere(quoting, "buy");
  const average = { paid: wide.spent, bought: wide.received };
  if (isAtLeast(average, worst)) return wide;
  if (isAtLeast(plusSlippage(average, slippage), worst))
    return purchaseUpTo(quoting, intent, limitFor(average));
  const swap = await quoteSwap(quoting, { ...intent, unit: "quote", amount: wide.spent });
  return { ...swap, notes: wide.notes, shortfall: wide.shortfall };
}

/** How much to sell for about so much of the quote. It only chooses the size: the contract then quotes it. */
function saleFor(wanted: bigint, bids: readonly PriceLevel[]): bigint {
  let [quantity, left] = [0n, wanted];
  for (const level of bids) {
    const { paid, bought } = rateOf(level.price);
    const taken = smaller(level.quantity, divideUp(left * bought, paid));
    [quantity, left] = [quantity + taken, larger(0n, left - (taken * paid) / bought)];
  }
  return quantity;
}

/** What a swap pays for what it gets, as a short price in the quote. */
function priceOf(rate: Rate, side: Side, toward: "better" | "worse"): string {
  const { paid, bought } = side === "buy" ? rate : inverse(rate);
  const rounding = (side === "buy") === (toward === "worse") ? "up" : "down";
  return formatDecimal(roundRatio(paid, bought, BOUND_DIGITS, rounding));
}

/**
 * A price at the average plus the slippage bounds each fill, and so their average, however little is left to trade.
 * Where that price would not reach every order that is needed, only a least amount to receive bounds the average.
 */
function guardsOf(
  request: SwapRequest,
  preview: SwapPreview,
  { side, slippage, takesPrice }: { side: Side; slippage: Decimal; takesPrice: boolean },
): { guards: MarketOrder } & Pick<Quote, "limit" | "least"> {
  const { offer, minReceive, ...prices } = boundsOf(request, preview, slippage);
  const { spent, received } = preview.quote;
  const limit = priceOf(plusSlippage({ paid: spent, bought: received }, slippage), side, "better");
  const rate = side === "buy" ? rateOf(limit) : inverse(rateOf(limit));
  const bound = swapBound(rate);
  if (takesPrice && isAtLeast(rate, preview.worstRate) && (bound.maxPrice ?? bound.minPrice))
    return { guards: { offer, minReceive: { ...minReceive, amount: 1n }, ...bound }, limit };
  return {
    guards: { offer, minReceive, ...(takesPrice && prices) },
    limit: priceOf({ paid: spent, bought: minReceive.amount }, side, "worse"),
    least: minReceive.amount,
  };
}

async function quoteSwap(quoting: Quoting, intent: MarketIntent): Promise<Quote> {
  const { book, market, sender, last } = quoting;
  const { side, unit, useBalance } = intent;
  const [from, wanted] = offerAndAsk(side, market);
  const isByProceeds = side === "sell" && unit === "quote";
  const levels = await opposite(quoting, side, isByProceeds ? DEFAULT_FILLS + 1 : 1);
  if (levels.length === 0) throw nobodyIsThere(quoting, side);
  const amount = isByProceeds ? saleFor(intent.amount, levels) : intent.amount;
  const request = { amount, from, wanted, pair: market, sender, isPlain: true };
  const preview = await previewSwap(book, request);
  const { guards, limit, least } = guardsOf(request, preview, {
    side,
    slippage: readSlippage(intent.slippage),
    takesPrice: !(await book.isFirstRelease()),
  });
  const {
    stop,
    quote: { spent, received, refund },
  } = preview;
  const isShort = stop !== "rounding" && (isByProceeds ? received < intent.amount : refund > 0n);
  return {
    call: { swap: { ...guards, ...(useBalance && { useBalance }) } },
    ...{ market, side, spent, received, limit, least, useBalance },
    ...{ isMarket: true, impact: preview.bookImpact, needs: spent, most: spent },
    shortfall: isShort ? { unit, amount: intent.amount, stop } : undefined,
    notes: [
      ...showOwnOrdersMet(await ownOrdersInSwap(book, request, preview.quote, spent), "your"),
      ...(refund > 0n && !isShort
        ? [`${showAmount(refund, from)} cannot trade in whole units, and stays with you`]
        : []),
    ],
    dangers: [
      ...preview.warnings,
      ...farPriceWarnings(side, rateOf(limit), market, { best: rateOf(levels[0].price), last }),
    ],
  };
}

export const quoteMarket = (quoting: Quoting, intent: MarketIntent): Promise<Quote> =>
  intent.side === "buy" && intent.unit === "base"
    ? quotePurchase(quoting, intent)
    : quoteSwap(quoting, intent);
