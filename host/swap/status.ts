// A swap's state and deadlines in plain words.
import { assetName } from "../client/asset";
import { reasonOf } from "../client/errors";
import { ventureOf } from "./caution";
import { type LockState, type LockView, WrongChainError } from "./leg";
import type { SwapRecord } from "./record";
import { legsOf, lossText, noTradeLines, type Report } from "./report";
import { returnText } from "./return-time";
import {
  type Bearings,
  bearingsOf,
  type Outcome,
  sendingName,
  type Situation,
  type Step,
} from "./rules/step";
import { beginRevealBy, redeemBy, SECOND, timeText, type Timing } from "./rules/timing";
import type { Sight } from "./settlement";
import { otherThan, paymentText, type Role } from "./terms";

const STATES: Readonly<Record<LockState, string>> = {
  absent: "in no block",
  pending: "sent, but in no block yet",
  missed: "never made, and now it cannot be",
  wrong: "not the agreed one",
  open: "locked",
  redeemed: "redeemed",
  refunded: "refunded",
};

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

/** What the chains were asked besides the two locks. */
export interface Outlook {
  readonly step: Step;
  readonly warnings: readonly string[];
  /** Whether the order of a maker that was paid is still on the board, if that is known. */
  readonly isListed?: boolean;
}

function endText(
  outcome: Outcome,
  record: SwapRecord,
  own: LockView | undefined,
  isListed?: boolean,
): string {
  if (outcome === "lost") return `nothing: ${lossText(record)}`;
  if (outcome !== "traded")
    return `nothing: there was no trade, and ${noTradeLines(outcome, legsOf(record).paid, own ?? {}).join(". ")}`;
  if (record.role === "taker") return "nothing: you have been paid";
  if (isListed === false) return "nothing: you have been paid, and the deposit is back";
  const condition = isListed ? "" : "if the order is still on the board, ";
  return `you have been paid; ${condition}the maker command or takeorderfrommarket takes the deposit back`;
}

/** The command is the subject, so that nothing reads as a task for the user. */
function nextText({ step, isListed }: Outlook, record: SwapRecord, { own, theirs }: Bearings): string {
  const { paid, received } = legsOf(record);
  const command = `the ${record.role} command`;
  const { sent } = (step.do === "redeem" ? theirs : own) ?? {};
  if (step.do === "lock" && sent?.purpose === "cancellation")
    return `your cancellation ${sent.transaction} waits for a block, and returns the coins to the key's address`;
  const isSentAlready = "hurry" in step && sent && (step.do === "lock") === (sent.purpose === "funding");
  if (isSentAlready) {
    const fee = `${sent.fee}${assetName((step.do === "redeem" ? received : paid).asset)}`;
    return `your ${sent.purpose} ${sent.transaction} waits for a block, and ${command} raises its fee of ${fee} if need be`;
  }
  switch (step.do) {
    case "wait":
      return step.why;
    case "store":
      return `${step.why}, so the swap goes on`;
    case "lock":
      return `${command} locks ${paymentText(paid)}`;
    case "redeem":
      return `${command} redeems ${paymentText(received)}`;
    case "refund":
      return `${command} ${own?.state === "pending" ? "cancels your funding" : "takes back your lock"}`;
    case "end":
      return endText(step.outcome, record, own, isListed);
  }
}

function troubleWarnings(record: SwapRecord, step: Step, situation: Situation): string[] {
  const { timing, locks } = situation;
  if (record.trouble?.sending === "nothing")
    return ventureOf(record.role, step, situation)
      ? [`the ${record.role} command was ${record.trouble.cause}`]
      : [];
  if (record.trouble?.sending !== step.do) return [];
  const lastChance = timeText(redeemBy(legsOf(record).received, timing));
  const stake = step.do === "redeem" ? `. From ${lastChance} on, the swap can be lost` : "";
  const what = sendingName(record.trouble.sending, locks[record.role]);
  return [`the last try to send the ${what} failed: ${record.trouble.cause}${stake}`];
}

export function statusOf(
  record: SwapRecord,
  { situation, failures }: Sight,
  outlook: Outlook,
  runningAs: number | undefined,
): Report {
  const { role, stage, pay_to } = record;
  const other = otherThan(role);
  const { paid, received } = legsOf(record);
  const bearings = bearingsOf(role, situation);
  const { now, stalled } = bearings;
  const { step } = outlook;
  const warnings = [...troubleWarnings(record, step, situation), ...outlook.warnings];
  const isCancelling = bearings.own?.sent?.purpose === "cancellation";
  const isOver = step.do === "end";
  const [own, theirs] = [role, other].map((payer) => ({
    state: situation.locks[payer]?.state ?? "unknown",
    final: situation.locks[payer]?.isFinal ?? false,
    text: lockText(situation.locks[payer], failures[payer], payer === role, stalled.includes(payer)),
  }));
  const next = nextText(outlook, record, bearings);
  const deadlines = deadlinesOf(record, situation.timing);
  const running = runningAs
    ? `It is running as process ${runningAs}.`
    : `It is not running. Start it again ${returnText(record, { ...situation, now })}.`;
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
      ...{ next, outcome: isOver ? step.outcome : null, warnings, pay_to },
      deadlines: deadlines.map(({ time, meaning }) => ({ time: timeText(time), meaning })),
    },
    lines: [
      `You are the ${role}. You pay ${paymentText(paid)} and get ${paymentText(received)}.`,
      `Your lock: ${own.text}.`,
      `The ${other}'s lock: ${theirs.text}.`,
      `Next: ${next}.`,
      ...warnings.map((warning) => `Warning: ${warning}.`),
      ...(pay_to && !isOver && !isCancelling ? [`Bitcoin from this swap goes to ${pay_to}.`] : []),
      ...(isOver ? [] : [running, "", ...table]),
    ],
  };
}
