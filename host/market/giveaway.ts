// Says when what rests of an order is a gift to whoever comes next.
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { Order } from "../client/limit-order-types";
import { showAmount } from "./currency";
import { priceIn, viewOrder } from "./order-view";
import { lossOf, rateOf, showPercent, showPrice } from "./price";
import { type Terms, totalsOf } from "./terms";

/** In hundredths of a percent. Improving on a thin book by less is ordinary. */
const MOST_GIVEN = 2_500n;

/** `resting` is the part that rests, and `lastFilled` the last order that it trades with before that. */
export async function giveawayWarnings(
  book: LimitOrderReader,
  resting: Terms,
  lastFilled: Order | undefined,
): Promise<string[]> {
  const { side, base, quote, quantity, price } = resting;
  if (quantity === 0n) return [];
  const { offer, ask } = totalsOf(resting);
  const lossAgainst = (order: Order): bigint => lossOf(side, rateOf(price), priceIn(order, resting));
  const isFarFrom = (order: Order | undefined): boolean => !!order && lossAgainst(order) > MOST_GIVEN;
  const mark = isFarFrom(lastFilled)
    ? lastFilled!
    : (await book.book(offer, ask, { limit: 1 })).find(isFarFrom);
  if (!mark) return [];
  const name =
    mark === lastFilled ? "the price of its last fill" : `the best ${side === "sell" ? "ask" : "bid"}`;
  return [
    `far from the market: ${showAmount(quantity, base)} would rest at ${showPrice(price, resting)} ${quote.symbol}, ` +
      `${showPercent(lossAgainst(mark))} ${side === "sell" ? "below" : "above"} ${name}, ` +
      `${viewOrder(mark, resting).price} ${quote.symbol}, and anyone can take it at that price`,
  ];
}
