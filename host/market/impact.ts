// Says when a trade reaches far beyond the best price.
import { sameAsset } from "../client/asset";
import { formatUnits } from "../client/decimal";
import type { Order } from "../client/limit-order-types";
import { smaller } from "../client/order-cost";
import type { Pair } from "./currency";
import { priceIn, viewOrder } from "./order-view";
import { lossOf, showAverage, showPercent } from "./price";
import { NOTABLE_ROUNDING } from "./rounding";

/** From so many hundredths of a percent on, a price impact is worth a warning. */
const LARGE_BASIS_POINTS = 300n;

export interface Impact {
  /** How much worse the average price is than the best one, in percent. */
  readonly priceImpact: string;
  /** The same, but never more than the prices that it reaches account for. The rest is rounding. */
  readonly bookImpact: string;
  readonly warnings: readonly string[];
}

/**
 * `reached` are the orders that the trade fills. `advice` ends a warning that the book's prices are to blame for,
 * and with `isRoundingTold` there is no other.
 */
export function impactOfTrade(
  { spent, received }: { spent: bigint; received: bigint },
  reached: readonly Order[],
  pair: Pair,
  { advice = "", isRoundingTold = false }: { advice?: string; isRoundingTold?: boolean } = {},
): Impact {
  const [best, last] = [reached.at(0), reached.at(-1)];
  if (!best || !last || spent === 0n || received === 0n)
    return { priceImpact: "0", bookImpact: "0", warnings: [] };
  const side = sameAsset(best.offer, pair.base.info) ? "buy" : "sell";
  const average = side === "buy" ? { paid: spent, bought: received } : { paid: received, bought: spent };
  const loss = lossOf(side, average, priceIn(best, pair));
  const span = lossOf(side, priceIn(last, pair), priceIn(best, pair));
  const impacts = { priceImpact: formatUnits(loss, 2), bookImpact: formatUnits(smaller(loss, span), 2) };
  if (loss < LARGE_BASIS_POINTS) return { ...impacts, warnings: [] };
  const { symbol } = pair.quote;
  const gap =
    `the average price, ${showAverage(average, pair)} ${symbol}, is ${showPercent(loss)} ` +
    `${side === "buy" ? "above" : "below"} the best, ${viewOrder(best, pair).price} ${symbol}`;
  // Only rounding can make an average worse than the worst price in it.
  const isRounded = lossOf(side, average, priceIn(last, pair)) >= NOTABLE_ROUNDING;
  if (isRounded && span < LARGE_BASIS_POINTS)
    return { ...impacts, warnings: isRoundingTold ? [] : [`through rounding to whole units, ${gap}`] };
  const part = isRounded ? ", in part through rounding to whole units" : "";
  return { ...impacts, warnings: [`large price impact: ${gap}${part}${advice}`] };
}
