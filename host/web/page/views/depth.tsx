import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Snapshot } from "../../wire";
import { curvesOf, stepsPath } from "../core/depth-curve";
import { fixed, fixedUnits, grouped } from "../core/numbers";
import { places } from "../state/market";
import { Empty } from "./controls";

const MARKS = [10, 30, 50, 70, 90];

export function Depth({ book }: { book: Snapshot }): JSX.Element {
  const pointed = useSignal<number | undefined>(undefined);
  const [curves, { base, quote }, decimals] = [curvesOf(book), book.market, places.value!];
  if (!curves)
    return <Empty title="No orders yet">The depth chart shows how much is on offer at each price.</Empty>;
  const { bids, asks, range, marks } = curves;
  const amount = (units: bigint): string => fixedUnits(units, base, decimals.base);
  const at = pointed.value;
  const [bid, ask] = [bids.findLast(({ x }) => x >= (at ?? 0)), asks.findLast(({ x }) => x <= (at ?? 100))];
  const sides = [
    ["Bids down to", bid, "up"],
    ["Asks up to", ask, "down"],
  ] as const;
  const summary = sides.flatMap(([words, corner, tone]) => (corner ? [{ words, tone, ...corner.rung }] : []));
  function point(event: PointerEvent): void {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    pointed.value = (100 * (event.clientX - left)) / width;
  }
  return (
    <div class="picture depth">
      <dl class="legend">
        {summary.map(({ words, tone, price, total }) => (
          <div key={words}>
            <dt>
              {words} {fixed(price, decimals.price)} {quote.symbol}
            </dt>
            <dd class={tone}>
              {amount(total)} {base.symbol}
            </dd>
          </div>
        ))}
      </dl>
      <div
        class="plot"
        role="img"
        aria-label="Depth chart"
        onPointerMove={point}
        onPointerLeave={() => (pointed.value = undefined)}
      >
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          <path
            class="grid"
            d={[...marks.map(({ y }) => `M0 ${y}H100`), ...MARKS.map((x) => `M${x} 0V100`)].join("")}
          />
          {bids.length > 0 && <path class="area buy" d={`${stepsPath(bids, 0)}V100`} />}
          {asks.length > 0 && <path class="area sell" d={`${stepsPath(asks, 100)}V100`} />}
          <path class="line buy" d={stepsPath(bids, 0)} />
          <path class="line sell" d={stepsPath(asks, 100)} />
          {at !== undefined && <path class="hair" d={`M${at} 0V100`} />}
        </svg>
        {marks.map(({ units, y }, index) => (
          <span key={index} class="y-mark" style={{ top: `${y}%` }}>
            {amount(units).replace(/\.0+$/, "")}
          </span>
        ))}
        {MARKS.map((x) => {
          const price = range[0] + ((range[1] - range[0]) * x) / 100;
          return (
            <span key={x} class="x-mark" style={{ left: `${x}%` }}>
              {price > 0 && grouped(price.toFixed(Math.min(decimals.price, 100)))}
            </span>
          );
        })}
      </div>
    </div>
  );
}
