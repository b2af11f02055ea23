// A quote as the lines of a preview.
import { offerAndAsk } from "../../../market/currency";
import { type Rate, rateOf, showAverage, showPrice } from "../../../market/price";
import type { Quote, Unit } from "../../wire";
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

const priceText = (price: string, { market }: Quote): string =>
  `${grouped(showPrice(price, market))} ${market.quote.symbol}`;

type Traded = Pick<Quote, "side" | "spent" | "received">;

export const tradedIn = (unit: Unit, { side, spent, received }: Traded): bigint =>
  (side === "buy") === (unit === "base") ? received : spent;

/** Of all the fills together: neither the best price nor the last. */
const averageOf = (quote: Traded): Rate => ({
  paid: tradedIn("quote", quote),
  bought: tradedIn("base", quote),
});

/** Whether the average price is worse than a limit. */
export function isPast(quote: Traded, limit: string): boolean {
  const [average, mark] = [averageOf(quote), rateOf(limit)];
  const above = average.paid * mark.bought - mark.paid * average.bought;
  return quote.side === "buy" ? above > 0n : above < 0n;
}

export function headlineOf(quote: Quote): string {
  const { call, side, market, limit, shortfall } = quote;
  const verb = side === "buy" ? "Buy" : "Sell";
  if ("update" in call) return `Move order ${call.update.orderId} to ${priceText(limit, quote)}`;
  if ("place" in call && !quote.isMarket)
    return `${verb} ${exactly(call.place.quantity, market.base)} at ${priceText(limit, quote)}`;
  // Unlike a swap, it also takes what comes on sale after the review.
  if ("place" in call && shortfall)
    return `${verb} up to ${exactly(call.place.quantity, market.base)} at market`;
  const whole = shortfall?.unit === "base" ? ` of ${exactly(shortfall.amount, market.base)}` : "";
  return `${verb} ${exactly(tradedIn("base", quote), market.base)}${whole} at market`;
}

/** Says that the book can take only a part of a market order. */
export function shortfallWords(quote: Quote): string | undefined {
  const { side, market, shortfall } = quote;
  if (!shortfall) return undefined;
  const { unit, amount, stop } = shortfall;
  const [part, whole] = [tradedIn(unit, quote), amount].map((units) => exactly(units, market[unit]));
  const who = side === "buy" ? "Sellers" : "Buyers";
  const subject = stop === "book" ? who : `The ${who.toLowerCase()} whom one trade can reach`;
  const isPaidIn = (side === "buy") === (unit === "quote");
  return isPaidIn
    ? `${subject} take only ${part} of your ${whole}. The rest stays with you.`
    : `${subject} offer only ${part} of the ${whole} that you want.`;
}

export function figuresOf(quote: Quote): Figure[] {
  const { call, side, market, spent, received, resting, limit, least, needs, most } = quote;
  const [paidIn, got] = offerAndAsk(side, market);
  const trades = spent > 0n && received > 0n;
  const now = resting ? " now" : "";
  const worst = isPast(quote, limit) ? "Worst price before rounding" : "Worst average price";
  const figures: (Figure | false | undefined)[] = [
    trades && { label: `You pay${now}`, value: exactly(spent, paidIn) },
    trades && { label: `You get${now}`, value: exactly(received, got) },
    trades && {
      label: "Average price",
      value: `${grouped(showAverage(averageOf(quote), market))} ${market.quote.symbol}`,
    },
    trades && { label: "Price impact", value: `${fixed(quote.impact, 2)}%` },
    resting && {
      label: trades ? "The rest locks" : "The order locks",
      value: exactly(resting.locked, paidIn),
    },
    resting && { label: "You get when it fills", value: exactly(resting.asked, got) },
    least !== undefined && { label: "You get at least", value: exactly(least, got) },
    quote.isMarket && "place" in call && { label: "You pay at most", value: exactly(most, paidIn) },
    "update" in call &&
      most > 0n && { label: most > needs ? "You add at most" : "You add", value: exactly(most, paidIn) },
    {
      label: quote.isMarket ? worst : "Limit price",
      value: priceText(limit, quote),
      // The form shows one bound of each market order.
      isDetail: !("swap" in call) || least !== undefined,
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
