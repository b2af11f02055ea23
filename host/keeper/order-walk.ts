// Guesses what a page of orders gives. It only chooses where to look: the book's own quote decides what is sent.
import { divideUp, parseDecimal, powerOfTen } from "../client/decimal";
import type { Order } from "../client/limit-order-types";
import { smaller } from "../client/order-cost";
import { PARTS } from "./amounts";

/** What is left of an order. It sells `perOffer` units for each `perAsk`. */
export interface Lot {
  readonly owner: string;
  readonly perOffer: bigint;
  readonly perAsk: bigint;
  readonly forSale: bigint;
  /** What pays for all of `forSale`. */
  readonly cost: bigint;
}

export interface Walk {
  readonly spent: bigint;
  readonly received: bigint;
  /** The owner of each order that is filled. */
  readonly makers: readonly string[];
  readonly endsInPart: boolean;
}

/** The totals of an order with a price are rounded, so they do not give that price back. */
function rateOf({ offer, ask, side, price }: Order): [bigint, bigint] {
  if (price === undefined) return [offer.amount, ask.amount];
  const { digits, scale } = parseDecimal(price, "an order's price");
  return side === "buy" ? [digits, powerOfTen(scale)] : [powerOfTen(scale), digits];
}

export function lotOf(order: Order): Lot {
  const [perOffer, perAsk] = rateOf(order);
  const forSale = smaller(order.offerLeft, (order.askLeft * perOffer) / perAsk);
  const cost = order.price === undefined ? divideUp(forSale * perAsk, perOffer) : order.askLeft;
  return { owner: order.owner, perOffer, perAsk, forSale, cost };
}

export function walk(lots: readonly Lot[], budget: bigint): Walk {
  let [spent, received] = [0n, 0n];
  const makers: string[] = [];
  for (const { owner, perOffer, perAsk, forSale, cost } of lots) {
    const isPart = budget - spent < cost;
    const sold = isPart ? smaller(((budget - spent) * perOffer) / perAsk, forSale) : forSale;
    if (sold > 0n) {
      spent += isPart ? divideUp(sold * perAsk, perOffer) : cost;
      received += sold;
      makers.push(owner);
    }
    if (isPart) return { spent, received, makers, endsInPart: sold > 0n };
  }
  return { spent, received, makers, endsInPart: false };
}

/** What a budget buys, both in parts. */
export function smoothWalk(lots: readonly Lot[], budgetParts: bigint): bigint {
  let [left, received] = [budgetParts, 0n];
  for (const { perOffer, perAsk, forSale } of lots) {
    const cost = (forSale * PARTS * perAsk) / perOffer;
    if (left < cost) return received + (left * perOffer) / perAsk;
    left -= cost;
    received += forSale * PARTS;
  }
  return received;
}
