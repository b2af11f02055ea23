// One side of a book, as a ladder of prices.
import type { PriceLevel, Side } from "../client/limit-order-types";
import type { Pair } from "./currency";
import { rateOf, showLimit } from "./price";

/** One price of one side. Amounts are units of the base asset. */
export interface Rung {
  readonly price: string;
  readonly amount: bigint;
  /** With all better prices. */
  readonly total: bigint;
  readonly orderCount: number;
}

export function rungsOf(levels: readonly PriceLevel[], side: Side, pair: Pair): Rung[] {
  let total = 0n;
  return levels.map(({ price, quantity: amount, orderCount }) => {
    total += amount;
    return { price: showLimit(rateOf(price), side, pair), amount, total, orderCount };
  });
}
