// The shape of the depth chart. Floats are used here, and only to draw.
import type { Rung } from "../../../market/depth";
import type { Book } from "./book";

/** How far from the middle the chart reaches, so that one far order does not flatten it. */
const MOST_REACH = 0.25;
const MARGIN = 1.08;

/** `x` and `y` are in hundredths of the chart, from its top left. */
export interface Corner {
  readonly x: number;
  readonly y: number;
  readonly rung: Rung;
}

export interface Curves {
  readonly bids: readonly Corner[];
  readonly asks: readonly Corner[];
  /** The prices at the two edges. */
  readonly range: readonly [number, number];
  /** Round amounts, for the grid. */
  readonly marks: readonly { readonly units: bigint; readonly y: number }[];
}

export function curvesOf({ bids, asks }: Book): Curves | undefined {
  const best = [...bids.slice(0, 1), ...asks.slice(0, 1)].map(({ price }) => Number(price));
  if (best.length === 0) return undefined;
  const middle = best.reduce((sum, price) => sum + price) / best.length;
  const distance = ({ price }: Rung): number => Math.abs(Number(price) - middle);
  const furthest = Math.max(...[...bids, ...asks].map(distance));
  const reach =
    MARGIN * Math.max(Math.min(furthest, middle * MOST_REACH), Math.abs(best[0] - middle), middle / 200);
  const [shownBids, shownAsks] = [bids, asks].map((side) => side.filter((rung) => distance(rung) <= reach));
  const [bidUnits, askUnits] = [shownBids, shownAsks].map((side) => side.at(-1)?.total ?? 0n);
  const mostUnits = bidUnits > askUnits ? bidUnits : askUnits;
  const yOf = (units: bigint): number => 100 - (90 * Number(units)) / Number(mostUnits);
  const third = `${mostUnits / 3n}`;
  const step = BigInt(third[0].padEnd(third.length, "0"));
  const marks = [1n, 2n, 3n, 4n, 5n]
    .map((count) => count * step)
    .filter((units) => units > 0n && units <= mostUnits);
  const corner = (rung: Rung): Corner => ({
    x: 50 + (50 * (Number(rung.price) - middle)) / reach,
    y: yOf(rung.total),
    rung,
  });
  const range = [middle - reach, middle + reach] as const;
  return {
    bids: shownBids.map(corner),
    asks: shownAsks.map(corner),
    range,
    marks: marks.map((units) => ({ units, y: yOf(units) })),
  };
}

/** An SVG path of steps, from the floor at the best price out to `edge`. */
export const stepsPath = (corners: readonly Corner[], edge: number): string =>
  corners.length === 0
    ? ""
    : `M${corners[0].x} 100${corners.map(({ x, y }) => `H${x}V${y}`).join("")}H${edge}`;
