import type { AssetInfo } from "../client/asset";
import { type Look, SIMULATION_REQUESTS } from "./look";
import { paysFeeIn, type Plan } from "./market";

/** The book's quote, the pool's, and the gas. */
export const CONFIRMATION_REQUESTS = 2 + SIMULATION_REQUESTS;

/** A trip that spends most of the balance may leave too little for its fee, and is then quoted again. */
export const requestsToConfirm = ({ market, balance }: Look, spent: bigint): number =>
  CONFIRMATION_REQUESTS + (paysFeeIn(market, market.asset) && 2n * spent > balance ? 2 : 0);

/** A trade as the keeper guesses it, before the contracts have quoted it. */
export interface Prospect {
  readonly kind: Plan["kind"];
  readonly fillCount: number;
  /** Before gas. */
  readonly gain: bigint;
  /** The gas limit that it would need. */
  readonly gas: bigint;
  /** Asks the pool about this size. Given only while the guess is rough, and there is a request to spare. */
  readonly refine?: () => Promise<unknown>;
  /** The trade as the contracts quote it, which may earn less than its fee. Undefined if it gains nothing. */
  confirm(): Promise<Plan | undefined>;
}

// These only rank trades: every fee comes from a simulation. The first is low, so that no trade is passed over.
export const LEAST_GAS = 150_000n;
export const FILL_GAS = 15_000n;
/** An order that stays is written again. */
export const PART_FILL_GAS = 3_000n;
const COIN_PAYOUT_GAS = 25_000n;
const TOKEN_PAYOUT_GAS = 110_000n;

/** The gas of filling one order of each of these makers, who are paid in `asked`, once each. */
export const gasOfFills = (makers: readonly string[], asked: AssetInfo): bigint =>
  BigInt(makers.length) * FILL_GAS +
  BigInt(new Set(makers).size) * ("denom" in asked ? COIN_PAYOUT_GAS : TOKEN_PAYOUT_GAS);
