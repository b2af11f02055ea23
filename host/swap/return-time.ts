// When a party that is not running must be running again.
import type { SwapRecord } from "./record";
import { isBeyondRedeem, isFinally, type Situation } from "./rules/step";
import { beginRevealBy, timeText, type Timing } from "./rules/timing";
import { isOnBitcoin, type Terms } from "./terms";

export interface Known {
  readonly timing: Timing;
  readonly now: bigint;
  /** As far as they were seen. One that was absent may have been on its way. */
  readonly locks?: Situation["locks"];
  readonly isRecovering?: boolean;
}

const UNMINED = "now: your funding is in no block, and may have to be raised or cancelled";

function makersReturn(
  { stage }: SwapRecord,
  { maker }: Terms,
  { now, locks = {}, isRecovering }: Known,
): string {
  if (stage === "closing" || isFinally("redeemed", locks.taker)) return "to take the deposit back";
  const toLock = `by ${timeText(maker.lock_before)}`;
  const mayLock = now < BigInt(maker.lock_before) && !isRecovering;
  if (stage === "holding") return mayLock ? `${toLock}, or there is no trade` : "to offer the order again";
  const own = locks.maker;
  if (stage === "locking" && own?.state === "pending") return UNMINED;
  const isDue =
    stage !== "locking" || now >= BigInt(maker.deadline) || own?.isPastDeadline || own?.state === "redeemed";
  if (isDue) return "at once, or the swap can be lost";
  const toTrade = own?.state === "absent" && mayLock ? `${toLock} to trade, and in any case ` : "";
  return `${toTrade}by ${timeText(maker.deadline)}, or the swap can be lost`;
}

function takersReturn(
  { stage }: SwapRecord,
  terms: Terms,
  { timing, now, locks = {}, isRecovering }: Known,
): string {
  const { maker, taker } = terms;
  const { taker: own, maker: theirs } = locks;
  const median = isOnBitcoin(taker) ? "the median time has passed " : "";
  const isRefundDue = own?.isPastDeadline || (!median && now >= BigInt(taker.deadline));
  const refund = `${isRefundDue ? "now" : `after ${median}${timeText(taker.deadline)}`} for the refund`;
  if (stage === "redeeming" || stage === "revealed") {
    const isOver = isBeyondRedeem(maker, theirs) || (!isOnBitcoin(maker) && now >= BigInt(maker.deadline));
    return isOver ? refund : "at once: the secret may be out, and the swap can be lost";
  }
  if (own?.state === "pending") return UNMINED;
  if (own?.state === "absent") {
    const mayLock = now < BigInt(taker.lock_before) && !isRecovering;
    const first = `${mayLock ? "by" : "after"} ${timeText(taker.lock_before)} to ${mayLock ? "trade" : "end the swap"}`;
    return `${first}, and if your lock has landed meanwhile, ${refund}`;
  }
  const lastChance = beginRevealBy(terms, timing);
  const isOff =
    isRecovering ||
    isRefundDue ||
    now > lastChance ||
    ["missed", "wrong", "refunded"].includes(theirs?.state ?? "");
  return isOff ? refund : `by ${timeText(lastChance)} to trade, or ${refund}`;
}

/** It follows "start it again". */
export const returnText = (record: SwapRecord, known: Known): string =>
  (record.role === "maker" ? makersReturn : takersReturn)(record, record.terms!, known);
