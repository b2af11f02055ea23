// What a transaction pays, and the most that it may. Rates are in units for 1,000 vB.
import { divideUp, formatUnits } from "../../client/decimal";
import { larger, smaller } from "../../client/order-cost";
import type { Network } from "./networks";
import type { BitcoinNode } from "./node";
import { type Draft, dustOf, restOf, sizeOf } from "./transaction";

const TARGET_BLOCKS = 2;
/** Many peers relay and replace for no less, whatever one's own node does. */
const LEAST_RATE = 1_000n;
const HIGH_MULTIPLE = 4n;
/** Under a cap a funding may pay only about half of it, and it needs room to be raised. */
const CAP_MULTIPLE = 4n;
/** Less than at the start, so that a small rise does not end a swap for which the other party has locked. */
const AGREED_MULTIPLE = 2n;

export const LIFT_CAP =
  "raise or remove max_fee_rate in the party's file and start the party again, " +
  "or give atomic-swap recover a higher --max-fee-rate, or --max-fee-rate none";

/** A `hurry` is counted in steps, so that it raises a fee now and then, and not at each poll. */
export const STEPS = 20;
const FIRST_RAISING_STEP = 10;
const FIRST_URGENT_STEP = 15;

export const stepOf = (hurry: number): number => Math.max(0, Math.min(STEPS, Math.floor(hurry * STEPS) || 0));

export const feeAt = (rate: bigint, size: bigint): bigint => divideUp(rate * size, 1000n);
export const rateText = (rate: bigint, { denom }: Network): string => `${formatUnits(rate, 3)} ${denom}/vB`;

export interface Market {
  readonly network: Network;
  /** What gets into a block soon. */
  readonly rate: bigint;
  /** The node has no estimate, and `rate` is the network's fallback. */
  readonly isGuess: boolean;
  /** What the node's mempool takes. */
  readonly least: bigint;
  /** What a replacement must add. */
  readonly increment: bigint;
  /** The user's `max_fee_rate`. */
  readonly cap: bigint | undefined;
}

export async function marketOf(node: BitcoinNode, cap: bigint | undefined): Promise<Market> {
  const { network } = node;
  const known = await node.feeRates(TARGET_BLOCKS);
  const least = larger(known.least ?? 0n, LEAST_RATE);
  const rate = larger(known.estimate ?? network.fallbackRate, least);
  const isGuess = known.estimate === undefined && rate > least;
  return { network, rate, isGuess, least, increment: larger(known.increment ?? 0n, LEAST_RATE), cap };
}

/** The rate that ordinary raises stop at, and that an amount must be able to bear. */
export function highRateOf({ network, rate, cap }: Market): bigint {
  const high = larger(network.highRate, HIGH_MULTIPLE * rate);
  return cap === undefined ? high : smaller(high, cap);
}

/** The market's fee, and up to three times that in a hurry. */
export const openingFee = (draft: Draft, { rate }: Market, step: number): bigint =>
  feeAt((rate * BigInt(STEPS + 2 * step)) / BigInt(STEPS), sizeOf(draft));

/** The least that replaces a transaction that pays `fee`. */
export const replacingFee = (fee: bigint, draft: Draft, { increment }: Market): bigint =>
  fee + feeAt(increment, sizeOf(draft));

export const raisedFee = (fee: bigint, draft: Draft, market: Market, step: number): bigint =>
  larger(step >= FIRST_URGENT_STEP ? 2n * fee : (3n * fee) / 2n, replacingFee(fee, draft, market));

/** Whether a block has passed a version over, or time has grown shorter, since it was sent. */
export const isRaiseDue = (sent: { height: number; step: number }, height: number, step: number): boolean =>
  height > sent.height || (step > sent.step && step >= FIRST_RAISING_STEP);

/** Shorter signatures make a transaction smaller, and so its rate higher. */
const feeAtCap = (draft: Draft, cap: bigint): bigint =>
  (cap * (sizeOf(draft) - BigInt(draft.coins.length))) / 1000n;

/** What the user's cap leaves. A funding that its smaller cancellation could not outbid might land at any later time. */
function mostUnder(cap: bigint, draft: Draft, { increment }: Market): bigint {
  if (draft.purpose !== "funding") return feeAtCap(draft, cap);
  const cancellation = { ...draft, payment: undefined };
  return (3n * feeAtCap(cancellation, cap)) / 4n - feeAt(increment, sizeOf(cancellation));
}

/** `fundingFee` is that of the funding that a cancellation must replace. */
export function mostFee(draft: Draft, market: Market, step: number, fundingFee: bigint): bigint {
  const half = (draft.stake ?? restOf(draft)) / 2n;
  const high = feeAt(highRateOf(market), sizeOf(draft));
  // A funding that is stuck loses only the trade. Any other that is stuck may lose all.
  const urgent = step < FIRST_URGENT_STEP ? 0n : half >> BigInt(2 * Math.max(0, STEPS - 1 - step));
  const spend = smaller(larger(high, urgent), half);
  const cancellation = [3n * high, 3n * fundingFee, urgent].reduce(larger);
  const allowed = { funding: high, cancellation, redeem: spend, refund: spend }[draft.purpose];
  const most = smaller(allowed, restOf(draft) - dustOf(draft.rest, market.network));
  return market.cap === undefined ? most : smaller(most, mostUnder(market.cap, draft, market));
}

const marketText = ({ network, rate, isGuess }: Market): string =>
  `the fee rate on ${network.chainId} is ${rateText(rate, network)}` +
  (isGuess ? " (assumed, as the node has no estimate)" : "");

export function requireRoomUnderCap(market: Market): void {
  const { network, rate, cap } = market;
  if (cap === undefined || CAP_MULTIPLE * rate <= cap) return;
  throw new Error(
    `${marketText(market)}, more than a quarter of max_fee_rate, ${rateText(cap, network)}; wait, or raise max_fee_rate`,
  );
}

/** The largest redeem, in vB: to a script of 34 bytes, with a lock time of 5. A refund is smaller. */
export const LARGEST_SPEND = 164n;

/** A spend gives at most half of a lock as its fee, and the other half must be no dust. */
export function requireAboveDust(amount: bigint, payout: string, market: Market): void {
  const { network } = market;
  const rate = highRateOf(market);
  const least = 2n * larger(feeAt(rate, LARGEST_SPEND), dustOf(payout, network));
  if (amount >= least) return;
  throw new Error(
    `${amount}${network.denom} is too little to lock on ${network.chainId}: a fee of ` +
      `${rateText(rate, network)} could turn it into dust. The least is ${least}${network.denom}`,
  );
}

/** Why a spend of a lock of `amount` could not follow if the fee rate doubled. */
export function feeTroubleOf(amount: bigint, market: Market): string | undefined {
  const { network, cap } = market;
  const doubled = AGREED_MULTIPLE * market.rate;
  if (cap !== undefined && doubled > cap)
    return `${marketText(market)}, more than half of max_fee_rate, ${rateText(cap, network)}; ${LIFT_CAP}`;
  if (feeAt(doubled, LARGEST_SPEND) <= amount / 2n) return undefined;
  return `${marketText(market)}, at which a spend costs more than a quarter of ${amount}${network.denom}`;
}
