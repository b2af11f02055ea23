// A quote as the lines of a preview.
import { formatDecimal, formatRatio, powerOfTen, roundRatio } from "../../../client/decimal";
import type { MarketOrder } from "../../../client/limit-order-types";
import { offerAndAsk } from "../../../market/currency";
import { showPrice } from "../../../market/price";
import type { Quote } from "../../wire";
import { exactly, fixed, grouped } from "./numbers";
import { showEnd } from "./times";

export interface Figure {
  readonly label: string;
  readonly value: string;
  /** Only the review has room for it. */
  readonly isDetail?: boolean;
  /** It moves with the clock, which does not make a preview stale. */
  readonly isTime?: boolean;
}

const AVERAGE_DIGITS = 7;

const priceText = (price: string, { market }: Quote): string =>
  `${grouped(showPrice(price, market))} ${market.quote.symbol}`;

export function headlineOf(quote: Quote): string {
  const { call, side, market, spent, received, limit } = quote;
  const verb = side === "buy" ? "Buy" : "Sell";
  if ("update" in call) return `Move order ${call.update.orderId} to ${priceText(limit!, quote)}`;
  if ("place" in call && !quote.isMarket)
    return `${verb} ${exactly(call.place.quantity, market.base)} at ${priceText(limit!, quote)}`;
  return `${verb} ${exactly(side === "buy" ? received : spent, market.base)} at market`;
}

/** Of all the fills together: neither the best price nor the last. */
function averageOf({ side, spent, received, market: { base, quote } }: Quote): string {
  const [quantity, total] = side === "buy" ? [received, spent] : [spent, received];
  const [paid, bought] = [total * powerOfTen(base.decimals), quantity * powerOfTen(quote.decimals)];
  return `${grouped(formatRatio(paid, bought, AVERAGE_DIGITS))} ${quote.symbol}`;
}

/** What a swap's least amount to receive comes to, rounded against the trader so that it promises no more. */
function worstAverageOf(
  { offer, minReceive }: MarketOrder,
  { side, market: { base, quote } }: Quote,
): string {
  const [quantity, total] = side === "buy" ? [minReceive, offer] : [offer, minReceive];
  const [paid, bought] = [
    total.amount * powerOfTen(base.decimals),
    quantity.amount * powerOfTen(quote.decimals),
  ];
  const price = roundRatio(paid, bought, AVERAGE_DIGITS, side === "buy" ? "up" : "down");
  return `${grouped(formatDecimal(price))} ${quote.symbol}`;
}

export function figuresOf(quote: Quote): Figure[] {
  const { call, side, market, spent, received, resting, limit, needs, most } = quote;
  const [paidIn, got] = offerAndAsk(side, market);
  const trades = spent > 0n && received > 0n;
  const now = resting ? " now" : "";
  const figures: (Figure | false | undefined)[] = [
    trades && { label: `You pay${now}`, value: exactly(spent, paidIn) },
    trades && { label: `You get${now}`, value: exactly(received, got) },
    trades && { label: "Average price", value: averageOf(quote) },
    trades && { label: "Price impact", value: `${fixed(quote.impact, 2)}%` },
    resting && {
      label: trades ? "The rest locks" : "The order locks",
      value: exactly(resting.locked, paidIn),
    },
    resting && { label: "You get when it fills", value: exactly(resting.asked, got) },
    "swap" in call && { label: "You get at least", value: exactly(call.swap.minReceive.amount, got) },
    quote.isMarket && "place" in call && { label: "You pay at most", value: exactly(most, paidIn) },
    "update" in call &&
      most > 0n && { label: most > needs ? "You add at most" : "You add", value: exactly(most, paidIn) },
    "swap" in call && {
      label: "Worst average price",
      value: worstAverageOf(call.swap, quote),
      isDetail: true,
    },
    limit !== undefined && {
      label: quote.isMarket ? "Worst average price" : "Limit price",
      value: priceText(limit, quote),
      isDetail: true,
    },
    resting && { label: "Expires", value: showEnd(resting.expires), isDetail: true, isTime: true },
    "place" in call &&
      call.place.execution === "post_only" && { label: "Post-only", value: "Yes", isDetail: true },
    quote.useBalance && { label: "Paid from and to", value: "Your deposit", isDetail: true },
  ];
  return figures.filter((figure) => !!figure);
}

/** Whether two previews of one order promise the same. */
export function haveSameFigures(a: readonly Figure[], b: readonly Figure[]): boolean {
  const text = (figures: readonly Figure[]): string =>
    JSON.stringify(figures.filter(({ isTime }) => !isTime));
  return text(a) === text(b);
}
