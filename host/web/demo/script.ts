// What the demo's markets do: a price that wanders, and the sizes that its traders choose.
// Its dice are floats. They pick whole numbers of ticks and lots, and every amount is made from those.
import type { PricedOrder, Side } from "../../client/limit-order-types";
import { formatUnits } from "../../client/decimal";

export interface DemoMarket {
  readonly base: { readonly denom: string };
  readonly quote: { readonly denom: string };
  /** A tick is one unit of this decimal place. */
  readonly tickPlaces: number;
  readonly usualTicks: number;
  readonly lotUnits: bigint;
}

const [USD, ATOM, LUX] = ["uusd", "uatom", "ulux"].map((denom) => ({ denom }));

export const MARKETS: readonly DemoMarket[] = [
  { base: ATOM, quote: USD, tickPlaces: 3, usualTicks: 10_250, lotUnits: 10_000n },
  { base: LUX, quote: USD, tickPlaces: 5, usualTicks: 41_800, lotUnits: 100_000n },
];

/** Of the price, in a minute. */
const VOLATILITY = 0.0007;
const PULL_PER_MINUTE = 0.0004;
const MOOD_MINUTES = 90;

export const between = (least: number, most: number): number =>
  least + Math.floor(Math.random() * (most - least + 1));

const bell = (): number => (Math.random() + Math.random() + Math.random() - 1.5) * 2;

/** Mostly near `usual`, and now and then several times that. */
export const someLots = (usual: number): number => Math.ceil(usual * Math.exp(bell() * 0.7));

export class FairPrice {
  private offset = bell() * 0.02;
  private mood = 0;

  constructor(readonly market: DemoMarket) {}

  get ticks(): number {
    return Math.round(this.market.usualTicks * Math.exp(this.offset));
  }

  /** Busy spells move further and trade more. */
  get bustle(): number {
    return Math.exp(this.mood);
  }

  wander(minutes: number): void {
    const share = Math.min(1, minutes / MOOD_MINUTES);
    this.mood += bell() * 0.6 * Math.sqrt(share) - this.mood * share;
    this.offset +=
      bell() * VOLATILITY * this.bustle * Math.sqrt(minutes) - this.offset * PULL_PER_MINUTE * minutes;
  }
}

export const orderOf = (market: DemoMarket, side: Side, ticks: number, lots: number): PricedOrder => ({
  side,
  base: market.base,
  quote: market.quote,
  quantity: BigInt(lots) * market.lotUnits,
  price: formatUnits(BigInt(ticks), market.tickPlaces),
});
