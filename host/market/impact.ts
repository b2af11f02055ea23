// Says when a trade reaches far beyond the best price.
import { sameAsset } from "../client/asset";
import { formatUnits } from "../client/decimal";
import type { Order } from "../client/limit-order-types";
import type { Pair } from "./currency";
import { askingRate, viewOrder } from "./order-view";
import { inverse, showAverage } from "./price";

/** From so many hundredths of a percent on, a price impact is worth a warning. */
const LARGE_BASIS_POINTS = 300n;

export interface Impact {
  /** How much worse the average price is than the best one, in percent. */
  readonly priceImpact: string;
  readonly warnings: readonly string[];
}

/** `best` is the first order that the trade fills. */
export function impactOfTrade(
  { spent, received }: { spent: bigint; received: bigint },
  best: Order | undefined,
  pair: Pair,
): Impact {
  if (!best || spent === 0n || received === 0n) return { priceImpact: "0", warnings: [] };
  const isPurchase = sameAsset(best.offer, pair.base.info);
  const rates = [{ paid: spent, bought: received }, askingRate(best)];
  const [average, first] = isPurchase ? rates : rates.map(inverse);
  const [got, bestGot] = [average.paid * first.bought, first.paid * average.bought];
  const loss = isPurchase ? got - bestGot : bestGot - got;
  const basisPoints = loss > 0n ? (loss * 10_000n) / bestGot : 0n;
  const percent = formatUnits(basisPoints, 2);
  const { symbol } = pair.quote;
  const warning =
    `large price impact: the average price, ${showAverage(average, pair)} ${symbol}, is ${percent}% ` +
    `${isPurchase ? "above" : "below"} the best, ${viewOrder(best, pair).price} ${symbol}`;
  return { priceImpact: percent, warnings: basisPoints >= LARGE_BASIS_POINTS ? [warning] : [] };
}
