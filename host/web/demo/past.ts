// Makes the demo's days of history, by real transactions under a clock that runs fast.
import type { LimitOrderClient } from "../../client/limit-order-client";
import type { Operation } from "../../client/limit-order-types";
import { type FairPrice, orderOf, someLots } from "./script";

export const PAST_MINUTES = 3 * 24 * 60;

/** The nearer the present, the finer the steps, so that each interval of the chart has something to show. */
const stepAt = (minutesAgo: number): number =>
  minutesAgo > 24 * 60 ? 20 : minutesAgo > 120 ? 7.5 : minutesAgo > 30 ? 2.5 : 0.5;

/** Two orders of the maker, and one that takes them both. The book gives the better price first, as time did. */
function step(price: FairPrice, minutes: number): { offers: Operation[]; take: Operation } {
  const [first, second] = [0.03, 0.97].map((share) => {
    price.wander(minutes * share);
    return { ticks: price.ticks, lots: someLots(1_500 * minutes * price.bustle) };
  });
  const isRising = second.ticks > first.ticks;
  const order = orderOf(price.market, isRising ? "buy" : "sell", second.ticks, first.lots + second.lots);
  return {
    offers: [first, second].map(({ ticks, lots }) => ({
      place: orderOf(price.market, isRising ? "sell" : "buy", ticks, lots),
    })),
    take: { place: { ...order, execution: "immediate_or_cancel" } },
  };
}

/** `setMinutesAgo` sets the chain's clock. */
export async function makePast(
  maker: LimitOrderClient,
  taker: LimitOrderClient,
  prices: readonly FairPrice[],
  setMinutesAgo: (minutes: number) => void,
): Promise<void> {
  for (let minutesAgo = PAST_MINUTES; minutesAgo > 0; minutesAgo -= stepAt(minutesAgo)) {
    const steps = prices.map((price) => step(price, stepAt(minutesAgo)));
    setMinutesAgo(minutesAgo);
    await maker.batch(
      steps.flatMap(({ offers }) => offers),
      { useBalance: true },
    );
    await taker.batch(
      steps.map(({ take }) => take),
      { useBalance: true },
    );
  }
  setMinutesAgo(0);
}
