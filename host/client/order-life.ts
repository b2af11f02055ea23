// An order from its placing to its end, as the events of either release tell it.
import type { Asset } from "./asset";
import type { Closing, FillStep, Resting, Step } from "./book-events";
import { divideUp } from "./decimal";
import type { Expiry, Side } from "./limit-order-types";
import { larger, readPrice } from "./order-cost";

/** When something happened. */
export interface Moment {
  readonly height: number;
  readonly timeMs: number;
  readonly transactionHash: string;
}

/** `dust`: what was left was too small to trade. `stopped`: an update traded a part, and the rest could not stay. */
export type Ending = "filled" | "cancelled" | "expired" | "dust" | "self_trade" | "stopped";

export interface OrderLife {
  readonly id: number;
  readonly owner: string;
  /** What it offered and asked when it last rested with new terms. */
  readonly offer: Asset;
  readonly ask: Asset;
  /** What is left, or was left at its end. */
  readonly offerLeft: bigint;
  readonly askLeft: bigint;
  /** All that it has given of its offer and got of its ask, on arrival and across updates. */
  readonly sold: bigint;
  readonly received: bigint;
  /** Only an order with a price has these two, in smallest units as the contract has them. */
  readonly side?: Side;
  readonly price?: string;
  readonly expires: Expiry;
  readonly clientId?: string;
  readonly placed: Moment;
  /**
   * Absent while it is open. `refund` is the part of its offer that went back. An update that closes an order
   * does not report its terms, so with `byUpdate` the last limit is unknown, and there is no `price`.
   */
  readonly ended?: Moment & { readonly how: Ending; readonly refund: bigint; readonly byUpdate?: true };
}

/** What the order gives for what it gets, as an exact ratio. */
export function limitOf({ side, price, offer, ask }: OrderLife): { offer: bigint; ask: bigint } {
  if (price === undefined) return { offer: offer.amount, ask: ask.amount };
  const { quoteUnits, baseUnits } = readPrice(price);
  return side === "sell" ? { offer: baseUnits, ask: quoteUnits } : { offer: quoteUnits, ask: baseUnits };
}

/** As an event writes it. */
export function expiryKey(expires: Expiry): string {
  if (expires === "never") return expires;
  return "height" in expires ? `height ${expires.height}` : `time ${expires.timeNanos}`;
}

function rested(order: OrderLife | undefined, step: Resting, now: Moment): OrderLife {
  const { orderId: id, owner, offer, ask, side, price, expires, clientId, spent, received } = step;
  // A new expiry restates what is left, and the ratio of a remainder is not a price.
  const isRestated = order && offer.amount === order.offerLeft && ask.amount === order.askLeft;
  const keepsTerms = isRestated && (step.keepsTerms ?? expiryKey(expires) !== expiryKey(order.expires));
  return {
    id,
    owner,
    side,
    price,
    expires,
    clientId,
    offer: keepsTerms ? order.offer : offer,
    ask: keepsTerms ? order.ask : ask,
    offerLeft: offer.amount,
    askLeft: ask.amount,
    sold: (order?.sold ?? 0n) + spent,
    received: (order?.received ?? 0n) + received,
    placed: order?.placed ?? now,
  };
}

const isUsedUp = ({ side, offerLeft, askLeft }: OrderLife): boolean =>
  askLeft === 0n || (offerLeft === 0n && side !== "buy");

function filled(before: OrderLife, { sold, paid, closes }: FillStep, now: Moment): OrderLife {
  const offerLeft = larger(0n, before.offerLeft - sold.amount);
  const limit = before.side === "sell" ? limitOf(before) : undefined;
  const order = {
    ...before,
    offerLeft,
    // A sale with a price asks its price for what it has left, whatever rounding paid it before.
    askLeft: limit ? divideUp(offerLeft * limit.ask, limit.offer) : larger(0n, before.askLeft - paid.amount),
    sold: before.sold + sold.amount,
    received: before.received + paid.amount,
  };
  // Release 0.1.0 does not say `closed`. There a refund follows, unless nothing of the offer is left.
  if (!(closes ?? offerLeft === 0n)) return order;
  return { ...order, ended: { ...now, how: isUsedUp(order) ? "filled" : "dust", refund: offerLeft } };
}

function closed(
  order: OrderLife,
  { how, refund, spent, received, unfilled }: Closing,
  now: Moment,
): OrderLife {
  if (how !== "filled" && how !== "stopped") {
    return { ...order, ended: { ...now, how: how === "dust" && isUsedUp(order) ? "filled" : how, refund } };
  }
  return {
    ...order,
    price: undefined,
    offerLeft: order.side === "buy" ? refund : unfilled,
    askLeft: order.side === "buy" ? unfilled : 0n,
    sold: order.sold + spent,
    received: order.received + received,
    ended: { ...now, how, refund, byUpdate: true },
  };
}

/** The order after one of its steps. Undefined if its terms have never been seen. */
export function after(order: OrderLife | undefined, step: Step, now: Moment): OrderLife | undefined {
  if (step.kind === "rest") return rested(order, step, now);
  if (!order) return undefined;
  return step.kind === "fill" ? filled(order, step, now) : closed(order, step, now);
}

/** False if the step shows that something happened to the order which has not been seen. */
export function follows(order: OrderLife | undefined, step: Step): boolean {
  if (!order) return step.kind === "rest" && step.isNew;
  if (step.kind === "fill" && (order.ended || step.sold.amount > order.offerLeft)) return false;
  return step.lockedBefore === undefined || step.lockedBefore === order.offerLeft;
}
