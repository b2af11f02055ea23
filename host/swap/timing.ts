// Every rule about time. All times are a chain's own, in nanoseconds; the machine's clock decides nothing.
import type { Leg, Role, Terms } from "./terms";

export interface Timing {
  /** How long the maker keeps the order for a taker who has not locked yet. */
  readonly holdSeconds: number;
  /** The time that a party allows for getting one transaction into a block, come what may. */
  readonly marginSeconds: number;
  /** The longest that the taker will have its funds locked. */
  readonly maxLockSeconds: number;
}

export const DEFAULT_TIMING: Timing = { holdSeconds: 120, marginSeconds: 600, maxLockSeconds: 10_800 };

/** The time on the chain where each party pays. */
export type Clocks = Readonly<Record<Role, bigint>>;

const SECOND = 1_000_000_000n;
const BARRED_HOLDS = 30n;

const inNanos = (seconds: number): bigint => BigInt(seconds) * SECOND;
const later = ({ maker, taker }: Clocks): bigint => (maker > taker ? maker : taker);

export const timeText = (nanos: string): string =>
  new Date(Number(BigInt(nanos) / SECOND) * 1000).toISOString().replace(".000", "");

export function schedule(
  takerChainTime: bigint,
  timing: Timing,
): Record<Role, Pick<Leg, "lock_before" | "deadline">> {
  const margins = (count: number): string =>
    String(takerChainTime + inNanos(timing.holdSeconds + count * timing.marginSeconds));
  return {
    taker: { lock_before: margins(0), deadline: margins(6) },
    maker: { lock_before: margins(1), deadline: margins(3) },
  };
}

/** Until then the maker turns away the account of a taker who did not finish. */
export const barredUntil = (takerChainTime: bigint, timing: Timing): string =>
  String(takerChainTime + BARRED_HOLDS * inNanos(timing.holdSeconds));

/** Deadlines on two chains can be compared only while their clocks agree. A halted chain fails this soon. */
export function requireClocksAgree({ maker, taker }: Clocks, { marginSeconds }: Timing): void {
  const gap = maker > taker ? maker - taker : taker - maker;
  if (2n * gap <= inNanos(marginSeconds)) return;
  throw new Error(
    `the two chains' clocks are ${gap / SECOND} s apart, and the most that is safe is ${marginSeconds / 2} s`,
  );
}

/** The taker's check of the times that the maker proposes. */
export function requireSafeSchedule({ taker, maker }: Terms, clocks: Clocks, timing: Timing): void {
  requireClocksAgree(clocks, timing);
  const [lockBefore, ownDeadline, makerDeadline] = [taker.lock_before, taker.deadline, maker.deadline].map(
    BigInt,
  );
  const margin = inNanos(timing.marginSeconds);
  const require = (holds: boolean, fault: string): void => {
    if (!holds) throw new Error(`the maker's times are not safe: ${fault}`);
  };
  require(lockBefore > clocks.taker, `the hold ended at ${timeText(taker.lock_before)}`);
  require(makerDeadline - lockBefore >=
    margin, `its lock would end less than the margin of ${timing.marginSeconds} s after the hold`);
  require(ownDeadline - makerDeadline >=
    margin, `its lock would not end the margin of ${timing.marginSeconds} s before the taker's`);
  require(ownDeadline - clocks.taker <=
    inNanos(
      timing.maxLockSeconds,
    ), `the taker's funds would be locked for more than ${timing.maxLockSeconds} s`);
}

/**
 * A secret that is sent too late is public and buys nothing. Once it may have been sent, keeping it protects
 * little, so a repeat needs only a tenth of the margin. A halted chain shows an old time: the later clock counts.
 */
export function mayReveal({ maker }: Terms, clocks: Clocks, timing: Timing, isRepeat: boolean): boolean {
  return BigInt(maker.deadline) - later(clocks) >= inNanos(timing.marginSeconds) / (isRepeat ? 10n : 1n);
}

/**
 * A client goes on trying after `mayReveal` has agreed: up to four requests and two waits for a block. These
 * bounds keep all that within the tenth of the margin that is then left, for a margin of 200 s or more.
 */
export const revealingPatience = ({
  marginSeconds,
}: Timing): { retryTimeoutMs: number; confirmTimeoutMs: number } => ({
  retryTimeoutMs: Math.min(Math.max(marginSeconds * 10, 2_000), 30_000),
  confirmTimeoutMs: Math.min(marginSeconds * 25, 60_000),
});
