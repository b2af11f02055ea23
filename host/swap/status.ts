// A swap's state and deadlines in plain words.
import { assetName } from "../client/asset";
import { reasonOf } from "../client/errors";
import { type LockState, type LockView, WrongChainError } from "./leg";
import type { SwapRecord } from "./record";
import { legsOf, lossText, payoutLines, type Report, tradeReport } from "./report";
import { type Bearings, bearingsOf, type Outcome, type Step } from "./rules/step";
import { beginRevealBy, SECOND, timeText, type Timing } from "./rules/timing";
import { RULES, type Sight } from "./settlement";
import { isOnBitcoin, otherThan, paymentText, type Role } from "./terms";

const STATES: Readonly<Record<LockState, string>> = {
  absent: "in no block",
  pending: "sent, but in no block yet",
  missed: "never made, and now it cannot be",
  wrong: "not the agreed one",
  open: "locked",
  redeemed: "redeemed",
  refunded: "refunded",
};

/** When a party that is not running must be running again. */
export function returnText(
  { role, stage, terms }: SwapRecord,
  timing: Timing,
  now: bigint,
  isRecovering = false,
): string {
  const { maker, taker } = terms!;
  if (stage === "closing") return "to take the deposit back";
  if (stage === "holding") return `by ${timeText(maker.lock_before)}, or there is no trade`;
  if (role === "maker") {
    const isDue = stage !== "locking" || now >= BigInt(maker.deadline);
    return `${isDue ? "at once" : `by ${timeText(maker.deadline)}`}, or the swap can be lost`;
  }
  const median = isOnBitcoin(taker) ? "the median time has passed " : "";
  const isRefundDue = !median && now >= BigInt(taker.deadline);
  const refund = `${isRefundDue ? "" : `after ${median}${timeText(taker.deadline)} `}for the refund`;
  if (stage === "redeeming" || stage === "revealed") {
    const isOver = !isOnBitcoin(maker) && now >= BigInt(maker.deadline);
    return isOver ? refund : "at once: the secret may be out, and the swap can be lost";
  }
  const lastChance = beginRevealBy(terms!, timing);
  return isRecovering || now > lastChance ? refund : `by ${timeText(lastChance)} to trade, or ${refund}`;
}

function distanceText(time: bigint, now: bigint): string {
  const seconds = Number((time > now ? time - now : now - time) / SECOND);
  const [hours, minutes] = [Math.floor(seconds / 3_600), Math.floor(seconds / 60) % 60];
  const span = hours > 0 ? `${hours} h ${minutes} min` : minutes > 0 ? `${minutes} min` : `${seconds} s`;
  return time > now ? `in ${span}` : `${span} ago`;
}

function deadlinesOf({ role, terms }: SwapRecord, timing: Timing): { time: bigint; meaning: string }[] {
  const { maker, taker } = terms!;
  const whose = (party: Role): string => (party === role ? "Your" : `The ${party}'s`);
  const makersDuty = role === "maker" ? ". You must be running from then on" : "";
  return [
    { time: BigInt(taker.lock_before), meaning: `${whose("taker")} time to lock ends` },
    { time: BigInt(maker.lock_before), meaning: `${whose("maker")} time to lock ends` },
    { time: beginRevealBy(terms!, timing), meaning: `${whose("taker")} time to start redeeming ends` },
    { time: BigInt(maker.deadline), meaning: `${whose("maker")} lock can be refunded${makersDuty}` },
    { time: BigInt(taker.deadline), meaning: `${whose("taker")} lock can be refunded` },
  ].sort((a, b) => Number(a.time - b.time));
}

export const failureText = (failure: unknown, isOwn: boolean): string =>
  reasonOf(failure) +
  (failure instanceof WrongChainError
    ? `; give ${isOwn ? "--pay-chain" : "--receive-chain"} with a node's URL or an embedded chain's home`
    : "");

function lockText(lock: LockView | undefined, failure: unknown, isOwn: boolean, hasStalled: boolean): string {
  if (!lock) return `unknown, because ${failureText(failure, isOwn)}`;
  const notes = [
    lock.detail,
    lock.address && `at ${lock.address}`,
    lock.fault && `what was found differs: its ${lock.fault}`,
    lock.state === "open" && lock.isPastDeadline && "past its deadline",
    hasStalled && `but the node has stalled at ${timeText(lock.newestBlock)}`,
  ];
  return [STATES[lock.state], ...notes.filter(Boolean)].join(", ");
}

function nextText(step: Step, record: SwapRecord, { own, theirs }: Bearings): string {
  const { paid, received } = legsOf(record);
  const { sent } = (step.do === "redeem" ? theirs : own) ?? {};
  const isSentAlready = "hurry" in step && sent && (step.do === "lock") === (sent.purpose === "funding");
  if (isSentAlready) {
    const fee = `${sent.fee}${assetName((step.do === "redeem" ? received : paid).asset)}`;
    return `see your ${sent.purpose} ${sent.transaction} into a block, and raise its fee of ${fee} if need be`;
  }
  switch (step.do) {
    case "wait":
      return step.why;
    case "store":
      return `${step.why}, so the swap goes on`;
    case "lock":
      return `lock ${paymentText(paid)}`;
    case "redeem":
      return `redeem ${paymentText(received)}`;
    case "refund":
      return `take back ${paymentText(paid)}`;
    case "end":
      return {
        traded:
          record.role === "maker"
            ? "take the deposit back: you have been paid"
            : "nothing: you have been paid",
        refunded: "nothing: there was no trade, and you have your funds back",
        abandoned: "nothing: there was no trade, and you have nothing locked",
        lost: `nothing: ${lossText(record)}`,
      }[step.outcome];
  }
}

/** A maker writes its record only once a taker has asked. */
export function idleStatus(record: SwapRecord | undefined, runningAs: number | undefined): Report {
  return {
    json: { role: record?.role ?? null, stage: record?.stage ?? null, process: runningAs ?? null },
    lines: [
      record
        ? "No swap is agreed, so nothing is locked."
        : runningAs
          ? "No swap is agreed yet, so nothing is locked."
          : "There is no record, so no swap was agreed with this file.",
      runningAs ? `It is running as process ${runningAs}.` : "It is not running.",
    ],
  };
}

/** From the record alone, since the chains may have gone on for months. */
export function endedStatus(record: SwapRecord, outcome: Outcome, path: string): Report {
  const { role, stage, payout } = record;
  const { paid, received } = legsOf(record);
  const lines = {
    traded: tradeReport(record, path).lines,
    refunded: [`There was no trade, and ${paymentText(paid)} was refunded`, ...payoutLines(record, paid)],
    abandoned: ["There was no trade, and you locked nothing"],
    lost: [`No asset came to you: ${lossText(record)}`],
  }[outcome];
  return {
    json: { role, stage, outcome, pays: paid, gets: received, payout },
    lines: [`You were the ${role}, and the swap has ended.`, ...lines],
  };
}

export function statusOf(
  record: SwapRecord,
  { situation, failures }: Sight,
  runningAs: number | undefined,
): Report {
  const { role, stage } = record;
  const other = otherThan(role);
  const { paid, received } = legsOf(record);
  const bearings = bearingsOf(role, situation);
  const { now, stalled } = bearings;
  const step = RULES[role](situation);
  const isOver = step.do === "end";
  const [own, theirs] = [role, other].map((payer) => ({
    state: situation.locks[payer]?.state ?? "unknown",
    final: situation.locks[payer]?.isFinal ?? false,
    text: lockText(situation.locks[payer], failures[payer], payer === role, stalled.includes(payer)),
  }));
  const next = nextText(step, record, bearings);
  const deadlines = deadlinesOf(record, situation.timing);
  const running = runningAs
    ? `It is running as process ${runningAs}.`
    : `It is not running. Start it again ${returnText(record, situation.timing, now)}.`;
  const table = deadlines.map(
    ({ time, meaning }) => `  ${timeText(time)}  ${distanceText(time, now).padEnd(15)}  ${meaning}`,
  );
  return {
    json: {
      ...{
        role,
        stage,
        process: runningAs ?? null,
        pays: paid,
        gets: received,
        own_lock: own,
        other_lock: theirs,
      },
      ...{ next, outcome: isOver ? step.outcome : null },
      deadlines: deadlines.map(({ time, meaning }) => ({ time: timeText(time), meaning })),
    },
    lines: [
      `You are the ${role}. You pay ${paymentText(paid)} and get ${paymentText(received)}.`,
      `Your lock: ${own.text}.`,
      `The ${other}'s lock: ${theirs.text}.`,
      `Next: ${next}.`,
      ...(isOver ? [] : [running, "", ...table]),
    ],
  };
}
