// Says when an order accepts a price far through the market, as after a slip of the finger.
import type { Side } from "../client/limit-order-types";
import type { Pair } from "./currency";
import { lossOf, type Rate, showAverage, showPercent } from "./price";

/** In hundredths of a percent. The last trade may be old, so it is given more room. */
const MOST_PAST = { best: 500n, last: 1_000n };

/**
 * `worst` is the worst price that the order accepts, and `best` the best on the other side of the book. That alone
 * is no measure where the book is empty or has only a far order. All are quote for base.
 */
export function farPriceWarnings(
  side: Side,
  worst: Rate,
  pair: Pair,
  marks: { readonly best?: Rate; readonly last?: Rate },
): string[] {
  const names = { best: side === "buy" ? "the best ask" : "the best bid", last: "the last trade" };
  const kind = (["best", "last"] as const).find(
    (each) => marks[each] && lossOf(side, worst, marks[each]) > MOST_PAST[each],
  );
  if (!kind) return [];
  const show = (rate: Rate): string => `${showAverage(rate, pair)} ${pair.quote.symbol}`;
  return [
    `this accepts a price of ${show(worst)}, which is ${showPercent(lossOf(side, worst, marks[kind]!))} ` +
      `${side === "buy" ? "above" : "below"} ${names[kind]}, ${show(marks[kind]!)}`,
  ];
}
