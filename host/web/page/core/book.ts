// The book as the page shows it: grouped by a step, with the user's own orders marked.
import { divideUp, formatUnits, shifted } from "../../../client/decimal";
import type { Order, Side } from "../../../client/limit-order-types";
import { infoOfPair, isOfPair } from "../../../market/currencies";
import type { Pair } from "../../../market/currency";
import type { Rung } from "../../../market/depth";
import { priceIn, viewOrder } from "../../../market/order-view";
import { showLimit } from "../../../market/price";
import { fixed, magnitudeOf, onOneScale } from "./numbers";

export interface Book {
  readonly bids: readonly Rung[];
  readonly asks: readonly Rung[];
}

export interface Row {
  /** In whole coins, as the form takes it. An opposite order at this price reaches the whole row. */
  readonly price: string;
  readonly amount: bigint;
  /** With all better rows. */
  readonly total: bigint;
  readonly ownAmount: bigint;
}

/** From the fifth digit of a usual price to its second. */
export const stepsFor = (usualPrice = "1"): string[] =>
  [4, 3, 2, 1].map((digit) => shifted({ digits: 1n, scale: 0 }, magnitudeOf(usualPrice) - digit));

/** Bids round down and asks up. A bid below one step keeps its price, since zero is none. */
export function groupOf(price: string, side: Side, step: string): string {
  const [units, size, scale] = onOneScale(price, step);
  const steps = side === "buy" ? units / size : divideUp(units, size);
  return steps === 0n ? price : formatUnits(steps * size, scale);
}

/** `ownOrders` may be of any pair, and placed either way round. */
export function rowsOf(
  rungs: readonly Rung[],
  side: Side,
  step: string,
  pair: Pair,
  ownOrders: readonly Order[] = [],
): Row[] {
  const own = new Map<string, bigint>();
  for (const order of ownOrders) {
    if (!isOfPair(infoOfPair(pair), order.offer, order.ask)) continue;
    const view = viewOrder(order, pair);
    if (view.side !== side) continue;
    const group = groupOf(showLimit(priceIn(order, pair), side, pair), side, step);
    own.set(group, (own.get(group) ?? 0n) + view.left);
  }
  const rows: Row[] = [];
  for (const rung of rungs) {
    const price = groupOf(rung.price, side, step);
    const amount = rung.amount + (rows.at(-1)?.price === price ? rows.pop()!.amount : 0n);
    rows.push({ price, amount, total: rung.total, ownAmount: own.get(price) ?? 0n });
  }
  return rows;
}

export interface Spread {
  readonly size: string;
  readonly percent: string;
  /** The best bid is above the best ask, as orders that never match can leave it. */
  readonly isCrossed: boolean;
}

export function spreadOf({ bids, asks }: Book): Spread | undefined {
  if (bids.length === 0 || asks.length === 0) return undefined;
  const [bid, ask, scale] = onOneScale(bids[0].price, asks[0].price);
  const gap = ask > bid ? ask - bid : bid - ask;
  const percent = `${fixed(formatUnits((gap * 2_000_000n) / (ask + bid), 4), 2)}%`;
  return { size: formatUnits(gap, scale), percent, isCrossed: bid > ask };
}
