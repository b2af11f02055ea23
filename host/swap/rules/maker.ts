// The maker locks second, for less long. It learns the secret when the taker redeems that lock.
import type { LockView } from "../leg";
import { isOnBitcoin } from "../terms";
import { type Bearings, bearingsOf, follow, isBeyondRedeem, isFinally, isRedeemable } from "./step";
import { refundText, type Situation, type Step, wait } from "./step";
import { hurryFor, lockedBy, marginOf, redeemBy } from "./timing";

const abandon = (why: string, blamesTaker: boolean): Step => ({
  do: "end",
  outcome: "abandoned",
  why,
  blamesTaker,
});

export function makersStep(situation: Situation): Step {
  const { stage, seesSecret } = situation;
  const bearings = bearingsOf("maker", situation);
  if (stage === "holding") return awaitTakersLock(situation, bearings);
  if (stage === "locking" && seesSecret)
    return { do: "store", stage: "redeeming", why: "the taker revealed the secret" };
  const { own } = bearings;
  const claim = stage === "locking" ? undefined : claimTakersLock(situation, bearings);
  return (
    claim ?? (own ? tendOwnLock(situation, bearings, own) : wait("waiting for the node of the maker's chain"))
  );
}

function awaitTakersLock(
  { terms, timing, isRecovering }: Situation,
  { theirs, now, stalled }: Bearings,
): Step {
  if (isRecovering) return abandon("the maker had not locked", false);
  if (!theirs) return wait("waiting for the node of the taker's chain");
  const { state, fault } = theirs;
  const isTooLate = now >= BigInt(terms.maker.lock_before);
  if (state === "open") {
    if (isTooLate) return abandon("the maker's time to lock is over", false);
    if (!theirs.isFinal) return follow("the taker's lock", theirs);
    return { do: "store", stage: "locking", why: "the taker's lock is right" };
  }
  const wrong = fault && `the taker's lock is wrong: its ${fault}`;
  const late = wrong ?? "the taker did not lock in time";
  if (state !== "absent")
    return abandon(state === "missed" ? late : (wrong ?? `the taker's lock is ${state}`), true);
  const isOver =
    isOnBitcoin(terms.taker) && now >= lockedBy(terms.taker, timing) && !stalled.includes("taker");
  return isOver ? abandon(late, true) : wait(wrong ?? "waiting for the taker's lock");
}

/** With the secret. Undefined if all that is left is the maker's own lock. */
function claimTakersLock({ terms, timing }: Situation, { own, theirs, now }: Bearings): Step | undefined {
  if (theirs?.state === "redeemed") {
    if (!theirs.isFinal) return follow("the redeem", theirs);
    // The maker's refund may be racing the taker's late redeem. Who wins decides what was paid.
    const isRace = own?.isPastDeadline && (own.state === "open" || !own.isFinal);
    if (isRace && now < BigInt(terms.taker.deadline)) return follow("a spend of the maker's lock", own);
    return { do: "end", outcome: "traded", why: "the redeem is final" };
  }
  if (isFinally("refunded", own))
    return theirs ? undefined : wait("waiting for the node of the taker's chain");
  if (!isRedeemable(terms.taker, theirs)) return undefined;
  return { do: "redeem", hurry: hurryFor(redeemBy(terms.taker, timing), now, timing) };
}

function causeNotToLock(
  { terms, isRecovering }: Situation,
  { theirs, now, stalled }: Bearings,
): string | undefined {
  if (isRecovering) return "a recovery locks nothing";
  if (now >= BigInt(terms.maker.lock_before)) return "the maker's time to lock is over";
  if (!theirs) return "the node of the taker's chain does not answer";
  if (!isFinally("open", theirs)) return `the taker's lock is ${theirs.isFinal ? theirs.state : "not deep"}`;
  return stalled.length > 0 ? `the node of ${terms[stalled[0]].chain_id} has stalled` : undefined;
}

function tendOwnLock(situation: Situation, bearings: Bearings, own: LockView): Step {
  const { terms, timing, isRecovering } = situation;
  const { theirs, now } = bearings;
  const lock: Step = { do: "lock", hurry: hurryFor(lockedBy(terms.maker, timing), now, timing) };
  // If a late redeem beats the refund, there must still be time to use its secret.
  const refundBy = redeemBy(terms.taker, timing) - marginOf(timing);
  const refund: Step = { do: "refund", hurry: hurryFor(refundBy, now, timing) };
  switch (own.state) {
    case "absent": {
      const cause = causeNotToLock(situation, bearings);
      if (!cause) return lock;
      // A transaction from before a crash can reach the contract until its own clock says no.
      const isOver = isOnBitcoin(terms.maker) && (isRecovering || now >= BigInt(terms.maker.lock_before));
      return isOver ? abandon(cause, false) : wait(`not locking, because ${cause}`);
    }
    case "pending":
      return now < lockedBy(terms.maker, timing) && !isRecovering ? lock : refund;
    case "missed":
    case "wrong":
      return abandon("the maker's lock could not be made", own.state === "wrong");
    case "open":
      if (own.isPastDeadline) return refund;
      return wait(`waiting for the taker to redeem; without that, ${refundText(terms.maker, own, now)}`);
    case "refunded":
      if (!own.isFinal) return follow("the refund", own);
      return { do: "end", outcome: "refunded", why: "the taker did not redeem", blamesTaker: true };
    case "redeemed":
      if (!own.isFinal || !isBeyondRedeem(terms.taker, theirs))
        return { do: "wait", why: "the taker has redeemed; looking for its lock", isFollowing: true };
      return { do: "end", outcome: "lost", why: "the taker's lock ended before it was redeemed" };
  }
}
