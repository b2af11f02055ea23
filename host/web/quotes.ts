// Previews an order with the command's own functions, and settles the call that is then signed.
import { assetName } from "../client/asset";
import { divideUp, formatDecimal, roundRatio } from "../client/decimal";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { OrderOptions, PriceLevel, Side } from "../client/limit-order-types";
import { DEFAULT_FILLS, headroomOf, larger, MAX_PRICE_DIGITS, smaller, termsOf } from "../client/order-cost";
import { offerAndAsk, showAmount } from "../market/currency";
import { hasPassed, type Now, readExpiry } from "../market/expiry";
import { farPriceWarnings } from "../market/far-price";
import { impactOfTrade } from "../market/impact";
import { type OrderPreview, previewOrder, whyUnfilled } from "../market/order-preview";
import { viewOrder } from "../market/order-view";
import { type Rate, rateOf } from "../market/price";
import { AT_MAX_FILLS_PLAIN, ordersReached } from "../market/reach";
import { showOwnOrdersMet } from "../market/self-trades";
import { plusSlippage, readSlippage } from "../market/slippage";
import { boundsOf, ownOrdersInSwap, previewSwap } from "../market/swap-preview";
import { checkWorth, pricedOrder, type Terms, totalsOf } from "../market/terms";
import { planUpdate } from "../market/update-plan";
import type { Intent, Market, Quote } from "./wire";

export interface Quoting {
  readonly book: LimitOrderReader;
  readonly market: Market;
  readonly sender?: string;
  readonly now: Now;
  /** Of the latest trade. */
  readonly last?: Rate;
}

type Of<Kind> = Extract<Intent, { kind: Kind }>;

const BOUND_DIGITS = 7;

const isAtLeast = (a: Rate, b: Rate): boolean => a.paid * b.bought >= b.paid * a.bought;

async function opposite({ book, market }: Quoting, side: Side, limit: number): Promise<PriceLevel[]> {
  const { bids, asks } = await book.bidsAndAsks(market.base.info, market.quote.info, { limit });
  return side === "buy" ? asks : bids;
}

const nobodyOffers = ({ market }: Quoting, side: Side): Error =>
  new Error(`no order sells ${offerAndAsk(side, market)[1].symbol} for this`);

function notesOf(preview: OrderPreview, { base }: Market, { execution }: OrderOptions): string[] {
  const why = whyUnfilled(preview, execution, AT_MAX_FILLS_PLAIN);
  return [
    ...showOwnOrdersMet(preview.ownOrders, "your"),
    ...(preview.unfilled > 0n ? [`${showAmount(preview.unfilled, base)} would not trade: ${why}`] : []),
  ];
}

async function quoteTerms(quoting: Quoting, terms: Terms, options: OrderOptions): Promise<Quote> {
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
  return {
    call: { place: { ...pricedOrder(terms), ...options } },
    ...{ market, side, spent, received, isMarket: false, impact, limit: price },
    resting: resting > 0n ? { locked, asked, expires: options.expires ?? "never" } : undefined,
    needs,
    most: needs + headroomOf(termsOf(pricedOrder(terms)), options.execution),
    useBalance: options.useBalance ?? false,
    notes: notesOf(preview, market, options),
    dangers: [...preview.warnings, ...farPriceWarnings(side, rateOf(price), market, marks)],
  };
}

function quoteLimit(quoting: Quoting, intent: Of<"limit">): Promise<Quote> {
  const { side, quantity, price, postOnly, expiry, useBalance } = intent;
  return quoteTerms(quoting, checkWorth({ ...quoting.market, side, quantity, price }), {
    execution: postOnly ? "post_only" : "match",
    ...(expiry !== "never" && { expires: readExpiry(expiry, quoting.now) }),
    ...(useBalance && { useBalance }),
  });
}

function purchaseUpTo(quoting: Quoting, { amount, useBalance }: Of<"market">, price: string): Promise<Quote> {
  const terms = checkWorth({ ...quoting.market, side: "buy", quantity: amount, price });
  return quoteTerms(quoting, terms, { execution: "immediate_or_cancel", ...(useBalance && { useBalance }) });
}

/**
 * Only an order buys an exact quantity, but its limit bounds each fill and not their average. So it serves only where
 * a limit at the previewed average plus the slippage reaches every ask that it needs. Otherwise a swap spends what
 * the quantity costs now, with a least amount to receive.
 */
async function quotePurchase(quoting: Quoting, intent: Of<"market">): Promise<Quote> {
  const asks = await opposite(quoting, "buy", DEFAULT_FILLS);
  if (asks.length === 0) throw nobodyOffers(quoting, "buy");
  let offered = 0n;
  const level = asks.find(({ quantity }) => (offered += quantity) >= intent.amount) ?? asks.at(-1)!;
  const [worst, slippage] = [rateOf(level.price), readSlippage(intent.slippage)];
  const limitFor = (rate: Rate): string => {
    const { paid, bought } = plusSlippage(rate, slippage);
    const bound = formatDecimal(roundRatio(paid, bought, BOUND_DIGITS, "down", MAX_PRICE_DIGITS));
    return isAtLeast(rateOf(bound), worst) ? bound : level.price;
  };
  const wide = await purchaseUpTo(quoting, intent, limitFor(worst));
  if (wide.received === 0n) throw nobodyOffers(quoting, "buy");
  const average = { paid: wide.spent, bought: wide.received };
  if (isAtLeast(average, worst)) return { ...wide, isMarket: true };
  if (isAtLeast(plusSlippage(average, slippage), worst))
    return { ...(await purchaseUpTo(quoting, intent, limitFor(average))), isMarket: true };
  const swap = await quoteSwap(quoting, { ...intent, unit: "quote", amount: wide.spent });
  return { ...swap, notes: wide.notes };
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

async function quoteSwap(quoting: Quoting, intent: Of<"market">): Promise<Quote> {
  const { book, market, sender, last } = quoting;
  const { side, unit, useBalance } = intent;
  const [from, wanted] = offerAndAsk(side, market);
  const isByProceeds = side === "sell" && unit === "quote";
  const levels = await opposite(quoting, side, isByProceeds ? DEFAULT_FILLS : 1);
  if (levels.length === 0) throw nobodyOffers(quoting, side);
  const amount = isByProceeds ? saleFor(intent.amount, levels) : intent.amount;
  const request = { amount, from, wanted, pair: market, sender, isPlain: true };
  const preview = await previewSwap(book, request);
  const slippage = readSlippage(intent.slippage);
  const bounds = boundsOf(request, preview, slippage);
  const guards = (await book.isFirstRelease())
    ? { offer: bounds.offer, minReceive: bounds.minReceive }
    : bounds;
  const { spent, received, refund } = preview.quote;
  const least = bounds.minReceive.amount;
  const worst = side === "buy" ? { paid: spent, bought: least } : { paid: least, bought: spent };
  const isShort = isByProceeds && received < intent.amount;
  return {
    call: { swap: { ...guards, ...(useBalance && { useBalance }) } },
    ...{
      market,
      side,
      spent,
      received,
      useBalance,
      isMarket: true,
      impact: preview.bookImpact,
      needs: spent,
      most: spent,
    },
    notes: [
      ...showOwnOrdersMet(await ownOrdersInSwap(book, request, preview.quote, spent), "your"),
      ...(refund > 0n ? [`${showAmount(refund, from)} would not be spent: ${preview.whyUnspent}`] : []),
      ...(isShort ? [`the bids within reach pay less than ${showAmount(intent.amount, wanted)}`] : []),
    ],
    dangers: [
      ...preview.warnings,
      ...farPriceWarnings(side, worst, market, { best: rateOf(levels[0].price), last }),
    ],
  };
}

async function quoteReprice(quoting: Quoting, { orderId, price, postOnly }: Of<"reprice">): Promise<Quote> {
  const { book, market, sender, now } = quoting;
  const order = await book.order(orderId);
  if (order.owner !== sender) throw new Error(`unauthorized: order ${orderId} does not belong to ${sender}`);
  if (hasPassed(order.expires, now)) throw new Error(`order expired: order ${orderId} has run out`);
  const [offer, ask] = offerAndAsk(viewOrder(order, market).side, market).map(({ info }) => assetName(info));
  if (offer !== assetName(order.offer) || ask !== assetName(order.ask))
    throw new Error(`order ${orderId} is not of this market`);
  const { terms, changes } = planUpdate(order, { ...market, price });
  const execution = postOnly || (await book.isFirstRelease()) ? "post_only" : "match";
  const quote = await quoteTerms(quoting, terms, { execution, expires: order.expires });
  return {
    ...quote,
    call: { update: { orderId, ...changes, ...(postOnly && { execution }) } },
    needs: larger(0n, quote.needs - order.offerLeft),
    most: larger(0n, quote.most - order.offerLeft),
    useBalance: order.useBalance ?? false,
  };
}

export function quoteOf(quoting: Quoting, intent: Intent): Promise<Quote> {
  if (intent.kind === "limit") return quoteLimit(quoting, intent);
  if (intent.kind === "reprice") return quoteReprice(quoting, intent);
  const isByQuantity = intent.side === "buy" && intent.unit === "base";
  return isByQuantity ? quotePurchase(quoting, intent) : quoteSwap(quoting, intent);
}
