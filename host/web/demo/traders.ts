// The demo's market maker, and the crowd that trades with it.
import type { LimitOrderClient } from "../../client/limit-order-client";
import type { Operation, Side } from "../../client/limit-order-types";
import { between, type FairPrice, orderOf, someLots } from "./script";

const RUNGS = 16;
const RENEWED_SHARE = 0.12;

/** From the fair price, in ticks. Rungs lie further apart further out. */
const distanceOf = ({ market }: FairPrice, rung: number): number =>
  Math.round(market.usualTicks * 0.0004 * (1 + rung + rung ** 2 / 14));

/** Keeps a ladder on both sides. It renews a rung that has filled or that the price has left, and a few more. */
export class MarketMaker {
  private readonly ticksByName = new Map<string, number>();

  constructor(private readonly book: LimitOrderClient) {}

  async requote(prices: readonly FairPrice[]): Promise<void> {
    const open = new Set(
      (await this.book.orders({ owner: this.book.sender })).map(({ clientId }) => clientId),
    );
    for (const price of prices) {
      const [cancels, places]: Operation[][] = [[], []];
      for (const side of ["buy", "sell"] as const) {
        for (let rung = 0; rung < RUNGS; rung++) {
          const clientId = `${price.market.base.denom}-${side}-${rung}`;
          const distance = distanceOf(price, rung);
          const ticks = price.ticks + (side === "buy" ? -1 : 1) * (distance + between(0, 1));
          const isNear = Math.abs(ticks - (this.ticksByName.get(clientId) ?? 0)) < distance * 0.6;
          if (open.has(clientId) && isNear && Math.random() > RENEWED_SHARE) continue;
          if (open.has(clientId)) cancels.push({ cancel: { clientId }, optional: true });
          const order = orderOf(price.market, side, ticks, someLots(6_000 + 2_200 * rung));
          places.push({ place: { ...order, clientId, selfTrade: "cancel_resting" }, optional: true });
          this.ticksByName.set(clientId, ticks);
        }
      }
      if (places.length > 0) await this.book.batch([...cancels, ...places], { useBalance: true });
    }
  }
}

/** A small order at the market. It goes only a little past the fair price, so a visitor's orders near that fill too. */
export async function takeSome(book: LimitOrderClient, price: FairPrice): Promise<void> {
  const side: Side = Math.random() < 0.5 ? "buy" : "sell";
  const ticks = price.ticks + (side === "buy" ? 1 : -1) * distanceOf(price, 3);
  const order = orderOf(price.market, side, ticks, someLots(350 * price.bustle));
  await book.placeOrder({ ...order, execution: "immediate_or_cancel", useBalance: true });
}
