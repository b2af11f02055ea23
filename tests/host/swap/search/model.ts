// A world for one honest party, whose every choice comes from the real rules. All else is hostile or broken.
//
// Time moves in ticks of half a margin. At any moment:
// - the other party locks, locks wrongly, redeems or refunds, as far as the chain allows, and its transactions land at once;
// - a transaction that the honest party ever sent lands, or does not: whoever saw it can send it again;
// - a Bitcoin block that is not deep is undone, and the median time passes a deadline up to a margin early or late;
// - either node does not answer, or shows any earlier state, with a recent block's date or an old one;
// - the party crashes between any two effects, stays away, and comes back as itself or as a recovery.
// Two things are assumed, and docs/swap.md states both: the limits of `mayStayAway`, and that a valid redeem, refund or
// cancellation which the party keeps sending through a healthy node is deep, or beaten by one that is, within a margin.
import { isOnBitcoin, otherThan } from "../../../../host/swap/terms";

export const MODES = ["party", "recovery"];
const TICKS_IN_MARGIN = 2;
const NO_LOCK = { lock: "none", isDeep: false, spend: "none", isSpendDeep: false, isPast: false, effort: 0 };

export function modelOf({ role, rules, terms, timing, start, absence = "documented" }) {
  const tickLength = (BigInt(timing.marginSeconds) * 1_000_000_000n) / BigInt(TICKS_IN_MARGIN);
  const timeAt = (tick) => start + BigInt(tick) * tickLength;
  const tickOf = (time) => Number((BigInt(time) - start + tickLength - 1n) / tickLength);
  const legs = { own: terms[role], theirs: terms[otherThan(role)] };
  const isBitcoin = { own: isOnBitcoin(legs.own), theirs: isOnBitcoin(legs.theirs) };
  const deadline = { own: tickOf(legs.own.deadline), theirs: tickOf(legs.theirs.deadline) };
  const lockBefore = { own: tickOf(legs.own.lock_before), theirs: tickOf(legs.theirs.lock_before) };
  const drift = (side) => (isBitcoin[side] ? TICKS_IN_MARGIN : 0);
  const lastTick = tickOf(terms.taker.deadline) + 3 * TICKS_IN_MARGIN;

  /** `sent` has a letter for each thing that may be on the network: Lock, Cancel, reFund, Redeem. */
  const initial = {
    ...{ tick: 0, stage: role === "maker" ? "holding" : "locking", own: NO_LOCK, theirs: NO_LOCK },
    ...{ isSigned: false, sent: "", ticksAway: 0, cancelEffort: 0 },
  };
  const has = (state, letter) => state.sent.includes(letter);
  const withSent = (state, letter) =>
    has(state, letter) ? state : { ...state, sent: [...state.sent, letter].sort().join("") };
  const change = (state, side, changes) => ({ ...state, [side]: { ...state[side], ...changes } });
  const isUnspent = ({ lock, spend }) => lock === "made" && spend === "none";
  const takesRedeem = (state, side) => isUnspent(state[side]) && (isBitcoin[side] || !state[side].isPast);
  const takesRefund = (state, side) => isUnspent(state[side]) && state[side].isPast;
  const takesOwnLock = (state) => state.own.lock === "none" && (isBitcoin.own || state.tick < lockBefore.own);

  function stateOf(state, side, { lock, isDeep, spend }) {
    if (lock === "made") return spend === "none" ? "open" : spend;
    if (lock === "wrong" && !isBitcoin[side]) return "wrong";
    if (lock === "cancelled" && isDeep) return "missed";
    if (side === "own" && state.isSigned) return "pending";
    return "absent";
  }

  function viewOf(state, side, chain, tick) {
    const name = stateOf(state, side, chain);
    const isMissed = name === "absent" && !isBitcoin[side] && tick >= lockBefore[side];
    const isPastDeadline = isBitcoin[side] ? chain.isPast : tick >= deadline[side];
    const median = timeAt(isPastDeadline ? Math.max(deadline[side], tick - drift(side)) : tick - drift(side));
    return {
      state: isMissed ? "missed" : name,
      isFinal: chain.lock !== "made" || (chain.spend === "none" ? chain.isDeep : chain.isSpendDeep),
      ...{ isPastDeadline, time: isBitcoin[side] ? median : timeAt(tick), newestBlock: timeAt(tick) },
      fault: chain.lock === "wrong" ? "amount is another" : undefined,
    };
  }

  function possibleViews(state, side) {
    const now = state[side];
    const earlier = [now, { ...NO_LOCK }];
    // Also a lock that was in a block, and was undone.
    if (isBitcoin[side] && (side === "theirs" || has(state, "L"))) earlier.push({ ...NO_LOCK, lock: "made" });
    if (now.lock === "made") earlier.push({ ...NO_LOCK, lock: "made", isDeep: now.isDeep });
    if (isBitcoin[side] && now.spend !== "none") earlier.push({ ...now, isSpendDeep: false });
    // A contract's answer bears the time of its state, so a lock is never shown absent at a time when it was there.
    const tickFor = (chain, tick) =>
      !isBitcoin[side] && now.lock !== "none" && chain.lock === "none"
        ? Math.min(tick, lockBefore[side] - 1)
        : tick;
    const isPossible = (chain, tick) =>
      isBitcoin[side] || chain.spend === now.spend || tick < deadline[side] || now.spend === "refunded";
    const stale = earlier.flatMap((chain) =>
      [state.tick - 1, -TICKS_IN_MARGIN * 2]
        .filter((tick) => isPossible(chain, tick))
        .map((tick) => viewOf(state, side, chain, tickFor(chain, tick))),
    );
    return [viewOf(state, side, now, state.tick), undefined, ...stale];
  }

  function decide(state, own, theirs, isSecretInMempool, mode) {
    const isShown = [own, role === "taker" && theirs].some((view) => view?.state === "redeemed");
    const locks = { [role]: own, [otherThan(role)]: theirs };
    const seesSecret = isShown || isSecretInMempool;
    const step = rules({
      stage: state.stage,
      terms,
      timing,
      locks,
      seesSecret,
      wallClock: timeAt(state.tick),
      isRecovering: mode === "recovery",
    });
    return step.do === "refund" && own?.state === "pending" ? { do: "cancel" } : step;
  }

  const mayBeInMempool = (state) =>
    role === "maker" ? isBitcoin.own && has(state, "L") : isBitcoin.theirs && has(state, "R");

  const nameOf = (step) => `${step.do} ${step.stage ?? step.outcome}`;
  const decisions = new Map();
  /** What the party does with healthy nodes, and all that it can do with any. */
  function stepsIn(state) {
    const chains = [state.own, state.theirs].map((chain) => keyOfChain({ ...chain, effort: 0 }));
    const key = `${state.tick} ${state.stage} ${chains} ${state.isSigned} ${has(state, "L")} ${has(state, "R")}`;
    if (!decisions.has(key)) {
      const [owns, others] = [possibleViews(state, "own"), possibleViews(state, "theirs")];
      const any = new Map();
      const healthy = {};
      for (const mode of MODES) {
        healthy[mode] = decide(state, owns[0], others[0], false, mode);
        for (const [own, theirs] of owns.flatMap((own) => others.map((theirs) => [own, theirs]))) {
          for (const isInMempool of mayBeInMempool(state) ? [false, true] : [false]) {
            const step = decide(state, own, theirs, isInMempool, mode);
            any.set(nameOf(step), step);
          }
        }
      }
      decisions.set(key, { healthy, any: [...any.values()] });
    }
    return decisions.get(key);
  }

  const LETTERS = { lock: "L", cancel: "C", refund: "F", redeem: "R" };

  // A move is its name, the next state, and the modes in which it needs neither luck nor the other party.
  const modesThat = (state, test) => MODES.filter((mode) => test(stepsIn(state).healthy[mode]));

  function* partysMoves(state) {
    for (const step of stepsIn(state).any) {
      const modes = modesThat(state, (healthy) => nameOf(healthy) === nameOf(step));
      if (step.do === "store") yield [`stores ${step.stage}`, { ...state, stage: step.stage }, modes];
      if (step.do === "end") yield [`ends as ${step.outcome}`, { ...state, outcome: step.outcome }, modes];
      if (!(step.do in LETTERS)) continue;
      const signed = step.do === "lock" && isBitcoin.own ? { ...state, isSigned: true } : state;
      yield [`prepares its ${step.do}, and crashes`, signed];
      const sent = withSent(signed, LETTERS[step.do]);
      yield [`sends its ${step.do}`, sent, modes];
      if (role === "taker" && step.do === "redeem")
        yield ["sends its redeem, and stores that", { ...sent, stage: "revealed" }, modes];
    }
  }

  function* chainsMoves(state) {
    const made = (side, lock) => change(state, side, { lock, isDeep: !isBitcoin[side] });
    const spent = (side, spend) => change(state, side, { spend, isSpendDeep: !isBitcoin[side] });
    const sending = (what) => (has(state, LETTERS[what]) ? modesThat(state, (step) => step.do === what) : []);
    if (has(state, "L") && takesOwnLock(state)) yield ["its lock lands", made("own", "made")];
    if (has(state, "C") && state.own.lock === "none")
      yield ["its cancel lands", made("own", "cancelled"), sending("cancel")];
    if (has(state, "R") && takesRedeem(state, "theirs"))
      yield ["its redeem lands", spent("theirs", "redeemed"), sending("redeem")];
    // Anyone can send the contract a refund.
    if ((has(state, "F") || !isBitcoin.own) && takesRefund(state, "own"))
      yield ["its refund lands", spent("own", "refunded"), sending("refund")];

    const knowsSecret = role === "maker" || has(state, "R");
    const isFree = state.theirs.lock === "none" || (isBitcoin.theirs && state.theirs.lock === "wrong");
    if (isFree) yield ["the other locks", made("theirs", "made")];
    if (state.theirs.lock === "none") yield ["the other locks wrongly", made("theirs", "wrong")];
    if (knowsSecret && takesRedeem(state, "own")) yield ["the other redeems", spent("own", "redeemed")];
    if (takesRefund(state, "theirs")) yield ["the other refunds", spent("theirs", "refunded")];
    if (role === "maker" && !isBitcoin.theirs && takesRedeem(state, "theirs"))
      yield ["the other redeems its own lock for the party", spent("theirs", "redeemed")];

    for (const side of ["own", "theirs"].filter((each) => isBitcoin[each])) {
      const { lock, isDeep, spend, isSpendDeep, isPast } = state[side];
      if (!isPast && state.tick >= deadline[side] - drift(side))
        yield [`${side} median time passes the deadline`, change(state, side, { isPast: true }), MODES];
      if ((lock === "made" || lock === "cancelled") && !isDeep) {
        yield [`${side} lock gets deep`, change(state, side, { isDeep: true }), MODES];
        yield [`${side} lock is undone`, change(state, side, { lock: "none", spend: "none" })];
      }
      if (spend !== "none" && !isSpendDeep) {
        yield [
          `${side} spend gets deep`,
          change(state, side, { isDeep: true, isSpendDeep: true, effort: 0 }),
          MODES,
        ];
        yield [`${side} spend is undone`, change(state, side, { spend: "none" })];
      }
    }
  }

  /** The documented margins. `counts`: this absence uses up the allowance. */
  function mayStayAway(state) {
    if (absence === "any") return { may: true, counts: false };
    if (role === "maker") {
      const counts = state.tick >= deadline.own;
      return { may: !counts || state.ticksAway < TICKS_IN_MARGIN, counts };
    }
    return {
      may: !has(state, "R") || state.ticksAway < 1,
      counts: state.stage !== "locking" && state.ticksAway < 1,
    };
  }

  function ticked(state) {
    let next = { ...state, tick: state.tick + 1 };
    for (const side of ["own", "theirs"])
      if (next.tick >= deadline[side] + drift(side)) next = change(next, side, { isPast: true });
    return next;
  }

  /** The state with a tick more of effort for what the party is getting in. Undefined if that must be deep by now. */
  function withEffort(state, step) {
    const isFollowing = (side, spend, letter) =>
      step.do === "wait" && has(state, letter) && state[side].spend === spend && !state[side].isSpendDeep;
    const isSpending = {
      theirs:
        (step.do === "redeem" && takesRedeem(state, "theirs")) || isFollowing("theirs", "redeemed", "R"),
      own: (step.do === "refund" && takesRefund(state, "own")) || isFollowing("own", "refunded", "F"),
    };
    let next = step.do === "cancel" ? { ...state, cancelEffort: state.cancelEffort + 1 } : state;
    for (const side of ["own", "theirs"].filter((each) => isSpending[each]))
      next = change(next, side, { effort: state[side].effort + 1 });
    return Math.max(next.cancelEffort, next.own.effort, next.theirs.effort) < TICKS_IN_MARGIN
      ? next
      : undefined;
  }

  function* timesMoves(state) {
    if (state.tick >= lastTick) return;
    const { may, counts } = mayStayAway(state);
    if (may) yield ["is away for a tick", ticked({ ...state, ticksAway: state.ticksAway + Number(counts) })];
    // With the party running, time passes only once it has done all that it would.
    for (const mode of MODES) {
      const step = stepsIn(state).healthy[mode];
      if (step.do === "store" || step.do === "end") continue;
      if (step.do in LETTERS && !has(state, LETTERS[step.do])) continue;
      if (role === "taker" && step.do === "redeem" && state.stage !== "revealed") continue;
      const next = withEffort(state, step);
      if (next) yield [`runs for a tick as a ${mode}`, ticked(next), [mode]];
    }
  }

  function keyOfChain({ lock, isDeep, spend, isSpendDeep, isPast, effort }) {
    return `${lock[0]}${+isDeep}${spend[2]}${+isSpendDeep}${+isPast}${effort}`;
  }

  const isFinally = (chain, spend) => chain.spend === spend && chain.isSpendDeep;

  return {
    initial,
    keyOf: (state) =>
      `${state.tick}${state.stage[2]}${keyOfChain(state.own)}${keyOfChain(state.theirs)}${+state.isSigned}${state.sent}${state.ticksAway}${state.cancelEffort}${state.outcome}`,
    movesOf: (state) =>
      state.outcome ? [] : [...partysMoves(state), ...chainsMoves(state), ...timesMoves(state)],
    /** What is wrong in a state, if anything. */
    faultOf(state) {
      const { own, theirs, outcome } = state;
      const isPaid = isFinally(theirs, "redeemed");
      const cannotBePaid =
        isFinally(theirs, "refunded") || (isUnspent(theirs) && !takesRedeem(state, "theirs"));
      if (absence !== "any" && isFinally(own, "redeemed") && cannotBePaid) return "it has neither asset";
      const canStillLock =
        has(state, "L") && (takesOwnLock(state) || (own.lock === "cancelled" && !own.isDeep));
      const isTrue = {
        traded: isPaid,
        refunded: isFinally(own, "refunded"),
        abandoned: own.lock !== "made" && !canStillLock,
        lost: isFinally(own, "redeemed") && cannotBePaid,
      };
      return outcome && !isTrue[outcome] ? `it says ${outcome}, which is not so` : undefined;
    },
  };
}
