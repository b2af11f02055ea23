// One side of a book, as a ladder of prices.
import type { Level, Side } from "../client/limit-order-types";
import type { Pair } from "./currency";
import { inverse, rateOf, showLimit } from "./price";

/** One price of one side. Amounts are units of the base asset. */
export interface Rung {
  readonly price: string;
  readonly amount: bigint;
  /** With all better prices. */
  readonly total: bigint;
  readonly orderCount: number;
}

/** Orders that sell offer the base asset, and those that buy ask for it. */
export function rungsOf(levels: readonly Level[], side: Side, pair: Pair): Rung[] {
  let total = 0n;
  return levels.map(({ price, offerAmount, askAmount, orderCount }) => {
    const [rate, amount] =
      side === "sell" ? [rateOf(price), offerAmount] : [inverse(rateOf(price)), askAmount];
    total += amount;
    return { price: showLimit(rate, side, pair, true), amount, total, orderCount };
  });
}
