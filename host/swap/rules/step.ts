// What the rules are given, and what they answer. They read no chain, clock or file.
import type { LockView } from "../leg";
import { isOnBitcoin, type LegTerms, otherThan, type Role, ROLES, type Terms } from "../terms";
import { isStalled, nowOf, timeText, type Timing } from "./timing";

export const WORKING_STAGES = ["holding", "locking", "redeeming", "revealed"] as const;
export const OUTCOMES = ["traded", "refunded", "abandoned", "lost"] as const;

/**
 * `holding`: the maker awaits the taker's lock. `locking`: this party may have locked. `redeeming`: the maker knows the
 * secret, or the taker may have sent it. `revealed`: the taker knows that it is out.
 */
export type WorkingStage = (typeof WORKING_STAGES)[number];
/** `abandoned`: this party locked nothing. `lost`: it overstayed its margins, and has neither asset. */
export type Outcome = (typeof OUTCOMES)[number];

export const isOutcome = (stage: string): stage is Outcome => OUTCOMES.includes(stage as Outcome);

export interface Situation {
  readonly stage: WorkingStage;
  readonly terms: Terms;
  readonly timing: Timing;
  /** By the party that pays it. One is missing if its node did not answer. */
  readonly locks: Partial<Record<Role, LockView>>;
  /** Whether a chain or a mempool shows the secret. */
  readonly seesSecret: boolean;
  readonly wallClock: bigint;
  /** Get the funds out, but lock nothing and reveal nothing new. */
  readonly isRecovering: boolean;
}

export type Sending = "lock" | "redeem" | "refund";

export type Step =
  /** `isFollowing`: a transaction is under way, so the wait is for blocks and not for a deadline. */
  | { readonly do: "wait"; readonly why: string; readonly isFollowing?: boolean }
  | { readonly do: "store"; readonly stage: WorkingStage; readonly why: string }
  | { readonly do: Sending; readonly hurry: number }
  | { readonly do: "end"; readonly outcome: Outcome; readonly why: string; readonly blamesTaker?: boolean };

export const sendingName = (sending: Sending, own: LockView | undefined): string =>
  sending === "refund" && own?.state === "pending" ? "cancellation" : sending;

export const wait = (why: string): Step => ({ do: "wait", why });

export const follow = (what: string, { detail }: LockView): Step => ({
  do: "wait",
  why: `waiting for ${what} to be deep${detail ? `: ${detail}` : ""}`,
  isFollowing: true,
});

/** Of an open lock that is not past its deadline. */
export function refundText(leg: LegTerms, { time }: LockView, now: bigint): string {
  const deadline = timeText(leg.deadline);
  if (!isOnBitcoin(leg)) return `the refund is due at ${deadline}`;
  const text = `the refund is due once the median time of ${leg.chain_id} has passed ${deadline}`;
  return now < BigInt(leg.deadline)
    ? text
    : `${text}; it is ${timeText(time)}, and runs about six blocks behind the clock`;
}

export const isFinally = (state: LockView["state"], lock: LockView | undefined): boolean =>
  lock?.state === state && lock.isFinal;

/** The contract refuses a late redeem. Bitcoin takes one until the refund is mined. */
export const isRedeemable = (leg: LegTerms, lock: LockView | undefined): boolean =>
  lock?.state === "open" && (isOnBitcoin(leg) || !lock.isPastDeadline);

/** Whether no redeem can ever take it. */
export const isBeyondRedeem = (leg: LegTerms, lock: LockView | undefined): boolean =>
  isFinally("refunded", lock) || (lock?.state === "open" && !isRedeemable(leg, lock));

export interface Bearings {
  readonly own: LockView | undefined;
  readonly theirs: LockView | undefined;
  readonly now: bigint;
  /** The chains whose nodes answer with an old block, each by the party that pays there. */
  readonly stalled: readonly Role[];
}

export function bearingsOf(role: Role, { terms, locks, wallClock, timing }: Situation): Bearings {
  const now = nowOf(terms, locks, wallClock);
  const stalled = ROLES.filter((payer) => locks[payer] && isStalled(terms, payer, locks[payer], now, timing));
  return { own: locks[role], theirs: locks[otherThan(role)], now, stalled };
}
