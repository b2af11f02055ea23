// What to send for new terms, when it is not known which fills their owner has seen.
import type { Order, OrderChanges } from "../client/limit-order-types";
import { larger } from "../client/order-cost";
import type { Amounts } from "./order-history";
import { viewOrder } from "./order-view";
import { checkWorth, type Terms } from "./terms";
import { type NewTerms, requireLeft } from "./update-words";

export interface UpdatePlan {
  /** What is to trade from now on. */
  readonly terms: Terms;
  /** The order's whole quantity before the update, and how much of that has filled. */
  readonly whole: bigint;
  readonly filled: bigint;
  readonly changes: OrderChanges;
}

/**
 * A typed quantity may mean the whole order or what is left of it. So that neither reading is exceeded, the order
 * never trades more in all than the larger of its old quantity and the typed one. With `knownLeft` the owner shows
 * that they have seen every fill, and the typed quantity counts in full from now on. `traded` is from the
 * history of an order of totals, which forgets its fills at each update.
 */
export function planUpdate(order: Order, wanted: NewTerms, knownLeft?: bigint, traded?: Amounts): UpdatePlan {
  const { side, base, quote, quantity: remembered, left } = viewOrder(order, wanted);
  const whole = larger(remembered, left + ((side === "sell" ? traded?.offer : traded?.ask) ?? 0n));
  if (knownLeft !== undefined) requireLeft(order, wanted, knownLeft);
  const { price, quantity: typed = left } = wanted;
  const most = left + (typed > whole ? typed - whole : 0n);
  const quantity = knownLeft !== undefined || typed < most ? typed : most;
  const size = quantity === left ? { expectedLeft: knownLeft } : { quantity, expectedLeft: left };
  return {
    terms: checkWorth({ side, base, quote, quantity, price }),
    whole,
    filled: whole - left,
    changes: { base: base.info, price, ...size },
  };
}
