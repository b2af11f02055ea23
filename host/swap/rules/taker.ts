// The taker makes the secret and locks first, for longer. It reveals the secret by redeeming the maker's lock.
import { larger } from "../../client/order-cost";
import type { LockView } from "../leg";
import { isOnBitcoin } from "../terms";
import { type Bearings, bearingsOf, follow, isBeyondRedeem, isFinally, isRedeemable } from "./step";
import { refundText, type Situation, type Step, wait } from "./step";
import { beginRevealBy, hurryFor, lockedBy, redeemBy, sendSecretBy, timeText } from "./timing";

export function takersStep(situation: Situation): Step {
  const { stage, terms, timing, seesSecret } = situation;
  const bearings = bearingsOf("taker", situation);
  const { own, theirs, now } = bearings;
  if (isFinally("redeemed", theirs)) return { do: "end", outcome: "traded", why: "the redeem is final" };
  if (seesSecret && stage !== "revealed") return { do: "store", stage: "revealed", why: "the secret is out" };
  if (theirs?.state === "redeemed") return follow("the redeem", theirs);

  // A taker that gets its own funds back does not take the maker's too.
  const mayTake = isRedeemable(terms.maker, theirs) && !isBeyondRedeem(terms.taker, own);
  if (mayTake && (stage === "revealed" || !causeToKeepSecret(situation, bearings))) {
    if (stage === "locking") return { do: "store", stage: "redeeming", why: "the maker's lock is right" };
    return { do: "redeem", hurry: hurryFor(redeemBy(terms.maker, timing), now, timing) };
  }
  return own ? tendOwnLock(situation, bearings, own) : wait("waiting for the node of the taker's chain");
}

/**
 * `redeeming` is stored before the secret is sent, so after a crash it proves nothing. Until the secret is known to be
 * out, each try needs the whole margin.
 */
function causeToKeepSecret(
  situation: Situation,
  { own, theirs, now, stalled }: Bearings,
): string | undefined {
  const { stage, terms, timing, isRecovering } = situation;
  const isFirstTry = stage === "locking";
  if (isFirstTry && isRecovering) return "a recovery does not reveal the secret";
  if (!theirs) return "the node of the maker's chain does not answer";
  if (theirs.fault && theirs.state !== "open") return `the maker's lock is wrong: its ${theirs.fault}`;
  if (theirs.state === "refunded") return "the maker has taken its lock back";
  const latest = larger(theirs.time, now);
  const isTooLate =
    latest > (isFirstTry ? beginRevealBy : sendSecretBy)(terms, timing) || theirs.isPastDeadline;
  if (theirs.state === "missed" || (isTooLate && theirs.state === "absent"))
    return "the maker did not lock in time";
  if (isTooLate) return "the maker's deadline is too near to reveal the secret";
  if (theirs.state !== "open") return "the maker has not locked yet";
  if (!theirs.isFinal) return `the maker's lock is not deep yet${theirs.detail ? `: ${theirs.detail}` : ""}`;
  if (stalled.includes("maker")) return "the node of the maker's chain has stalled";
  return isFirstTry && own?.state !== "open" ? "the taker's own lock is not seen" : undefined;
}

function tendOwnLock(situation: Situation, bearings: Bearings, own: LockView): Step {
  const { stage, terms, timing, isRecovering } = situation;
  const { theirs, now } = bearings;
  const lock: Step = { do: "lock", hurry: hurryFor(lockedBy(terms.taker, timing), now, timing) };
  const abandon: Step = {
    do: "end",
    outcome: "abandoned",
    why: "the maker's hold ended before the lock was made",
  };
  switch (own.state) {
    case "absent":
      if (!isRecovering && now < BigInt(terms.taker.lock_before)) return lock;
      // A transaction from before a crash can reach the contract until its own clock ends the hold.
      return isOnBitcoin(terms.taker)
        ? abandon
        : wait(`waiting for the hold to end at ${timeText(terms.taker.lock_before)}`);
    case "pending": {
      const isOfUse = now < BigInt(terms.maker.lock_before) && now < beginRevealBy(terms, timing);
      return isOfUse && !isRecovering ? lock : { do: "refund", hurry: 0 };
    }
    case "missed":
    case "wrong":
      return abandon;
    case "open": {
      if (own.isPastDeadline) return { do: "refund", hurry: 0 };
      const cause = causeToKeepSecret(situation, bearings) ?? "the maker's lock cannot be redeemed";
      return wait(`${cause}; without a trade, ${refundText(terms.taker, own, now)}`);
    }
    case "refunded":
      if (!own.isFinal) return follow("the refund", own);
      // A redeem that may have been sent may also have landed.
      if (stage !== "locking" && !theirs)
        return wait("the refund is final, but only the maker's chain can tell whether a redeem landed too");
      return { do: "end", outcome: "refunded", why: "the refund is final" };
    case "redeemed":
      if (!own.isFinal || !isBeyondRedeem(terms.maker, theirs))
        return { do: "wait", why: "the maker has used the secret; looking for its lock", isFollowing: true };
      return {
        do: "end",
        outcome: "lost",
        why: "the maker used the secret, and its own lock can no longer be redeemed",
      };
  }
}
