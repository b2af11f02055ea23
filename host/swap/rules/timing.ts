// Every rule about time, in nanoseconds. Each allowance is one margin, or half of one.
import { larger } from "../../client/order-cost";
import type { Clock } from "../leg";
import { isOnBitcoin, type LegTerms, type Role, ROLES, type Terms } from "../terms";

export interface Timing {
  /** How long the maker keeps the order for a taker who has not sent its lock yet. */
  readonly holdSeconds: number;
  /** Allowed for getting one transaction deep into a chain, and for Bitcoin's median time to be early or late. */
  readonly marginSeconds: number;
  /** The longest that the taker will have its funds locked. */
  readonly maxLockSeconds: number;
}

const HOUR = 3_600;
export const DEFAULT_TIMING: Timing = { holdSeconds: 120, marginSeconds: 600, maxLockSeconds: 3 * HOUR };
export const BITCOIN_TIMING: Timing = {
  holdSeconds: 600,
  marginSeconds: 3 * HOUR,
  maxLockSeconds: 48 * HOUR,
};
/** A Bitcoin block may be dated this far ahead, and a longer wait for one is very rare. */
export const BITCOIN_DRIFT_SECONDS = 2 * HOUR;

/** Each leg, as far as time depends on it. */
export type Kinds = Readonly<Record<Role, Pick<LegTerms, "lock_contract" | "chain_id">>>;
/** Of the chain where each party pays. */
export type Clocks = Readonly<Record<Role, Clock>>;

export const SECOND = 1_000_000_000n;
const BARRED_HOLDS = 30n;

const inNanos = (seconds: number): bigint => BigInt(seconds) * SECOND;
export const marginOf = (timing: Timing): bigint => inNanos(timing.marginSeconds);
const hasBitcoin = (kinds: Kinds): boolean => isOnBitcoin(kinds.maker) || isOnBitcoin(kinds.taker);

export const timeText = (nanos: string | bigint): string =>
  new Date(Number(BigInt(nanos) / SECOND) * 1000).toISOString().replace(".000", "");

/** A stalled node shows an old time, so the latest clock counts. Bitcoin's are too loose to count at all. */
export function nowOf(kinds: Kinds, clocks: Partial<Clocks>, wallClock: bigint): bigint {
  const timeOn = (payer: Role): bigint => (isOnBitcoin(kinds[payer]) ? 0n : (clocks[payer]?.time ?? 0n));
  return larger(wallClock, larger(timeOn("maker"), timeOn("taker")));
}

/** The most by which a healthy node's newest block is old. */
function quietTime(kinds: Kinds, payer: Role, timing: Timing): bigint {
  if (isOnBitcoin(kinds[payer])) return inNanos(BITCOIN_DRIFT_SECONDS);
  const [half, usual] = [timing, DEFAULT_TIMING].map((each) => marginOf(each) / 2n);
  return hasBitcoin(kinds) && half > usual ? usual : half;
}

export const isStalled = (kinds: Kinds, payer: Role, clock: Clock, now: bigint, timing: Timing): boolean =>
  now - clock.newestBlock > quietTime(kinds, payer, timing);

/** Deadlines on two chains can be compared only while their clocks agree. Gives the time now. */
export function requireClocksAgree(kinds: Kinds, clocks: Clocks, wallClock: bigint, timing: Timing): bigint {
  const now = nowOf(kinds, clocks, wallClock);
  for (const payer of ROLES) {
    const [{ chain_id }, { time, newestBlock }] = [kinds[payer], clocks[payer]];
    if (isStalled(kinds, payer, clocks[payer], now, timing)) {
      throw new Error(
        `the node of ${chain_id} has stalled, or the clocks are apart: its newest block is ` +
          `${(now - newestBlock) / SECOND} s behind ${now === wallClock ? "this machine's clock" : "the other chain"}, ` +
          `and the most that is safe is ${quietTime(kinds, payer, timing) / SECOND} s`,
      );
    }
    if (time - now > marginOf(timing)) {
      throw new Error(
        `the median time of ${chain_id} is ${(time - now) / SECOND} s ahead, and the most that is safe is ${timing.marginSeconds} s`,
      );
    }
  }
  return now;
}

/** What a maker proposes. docs/swap.md accounts for each margin. */
export function schedule(
  kinds: Kinds,
  now: bigint,
  timing: Timing,
): Record<Role, Pick<LegTerms, "lock_before" | "deadline">> {
  const [takers, makers] = [kinds.taker, kinds.maker].map((kind) => Number(isOnBitcoin(kind)));
  // A Bitcoin script counts in whole seconds.
  const start = hasBitcoin(kinds) ? now - (now % SECOND) : now;
  const margins = (count: number): string =>
    String(start + inNanos(timing.holdSeconds + count * timing.marginSeconds));
  const makersEnd = 3 + takers + makers;
  return {
    taker: { lock_before: margins(0), deadline: margins(makersEnd + 3 + makers + makers * takers) },
    maker: { lock_before: margins(1 + takers), deadline: margins(makersEnd) },
  };
}

/** The contract refuses a lock after `lock_before`. Bitcoin cannot, so there it is the last time to send one. */
export const lockedBy = (leg: LegTerms, timing: Timing): bigint =>
  BigInt(leg.lock_before) + (isOnBitcoin(leg) ? marginOf(timing) : 0n);

/** The first moment at which the lock's sender could take it back. */
export const redeemBy = (leg: LegTerms, timing: Timing): bigint =>
  BigInt(leg.deadline) - (isOnBitcoin(leg) ? marginOf(timing) : 0n);

/** A secret that is sent later may be public and buy nothing. */
export const sendSecretBy = (terms: Terms, timing: Timing): bigint =>
  redeemBy(terms.maker, timing) - marginOf(timing);

/** Half a margin earlier, so that a taker that stops while it sends has time to come back and send again. */
export const beginRevealBy = (terms: Terms, timing: Timing): bigint =>
  sendSecretBy(terms, timing) - marginOf(timing) / 2n;

/** 0 while a whole margin is left before `due`, and 1 from `due` on. */
export function hurryFor(due: bigint, now: bigint, timing: Timing): number {
  const left = Number((due - now) / SECOND) / timing.marginSeconds;
  return Math.min(Math.max(1 - left, 0), 1);
}

/** Until then the maker turns away the account of a taker who did not finish. */
export const barredUntil = (now: bigint, timing: Timing): string =>
  String(now + BARRED_HOLDS * inNanos(timing.holdSeconds));

/** The taker's check of the times that the maker proposes. */
export function requireSafeSchedule(terms: Terms, now: bigint, timing: Timing): void {
  const { taker, maker } = terms;
  const margin = `your margin_seconds of ${timing.marginSeconds}`;
  const makersMargin =
    (BigInt(maker.lock_before) - BigInt(taker.lock_before)) / (isOnBitcoin(taker) ? 2n : 1n);
  const mend = `. The maker's margin is ${makersMargin / SECOND} s. It holds the order for this record until ${timeText(taker.lock_before)}: if you can accept its times, change your file and run the same command by then`;
  const demand = (holds: boolean, fault: string): void => {
    if (!holds) throw new Error(`the maker's times are not safe: ${fault}`);
  };
  demand(BigInt(taker.lock_before) > now, `the hold ended at ${timeText(taker.lock_before)}`);
  demand(
    // On Bitcoin the maker's lock needs a margin to get deep.
    beginRevealBy(terms, timing) >= lockedBy(taker, timing) + (isOnBitcoin(maker) ? marginOf(timing) : 0n),
    `its lock would end too soon after the hold for ${margin}${mend}`,
  );
  demand(
    BigInt(taker.deadline) - BigInt(maker.deadline) >= marginOf(timing),
    `its lock would end too shortly before the taker's for ${margin}${mend}`,
  );
  demand(
    BigInt(taker.deadline) - now <= inNanos(timing.maxLockSeconds),
    `the taker's funds would be locked for more than your max_lock_seconds of ${timing.maxLockSeconds}${mend}`,
  );
  demand(
    [taker, maker].every((leg) => !isOnBitcoin(leg) || BigInt(leg.deadline) % SECOND === 0n),
    "a deadline on Bitcoin is not a whole second",
  );
}

/**
 * A client goes on trying after the rules have agreed: up to four requests and two waits for a block. These
 * bounds keep all that within a tenth of the margin, for a margin of 200 s or more.
 */
export const revealingPatience = ({
  marginSeconds,
}: Timing): { retryTimeoutMs: number; confirmTimeoutMs: number } => ({
  retryTimeoutMs: Math.min(Math.max(marginSeconds * 10, 2_000), 30_000),
  confirmTimeoutMs: Math.min(marginSeconds * 25, 60_000),
});
