// How a swap ended, in words and as JSON.
import type { SwapRecord } from "./record";
import { timeText } from "./rules/timing";
import { type LegTerms, otherThan, paymentText } from "./terms";

export interface Report {
  readonly json: object;
  readonly lines: string[];
}

export function legsOf({ role, terms }: SwapRecord): { paid: LegTerms; received: LegTerms } {
  return { paid: terms![role], received: terms![otherThan(role)] };
}

export function payoutLines({ payout }: SwapRecord, leg: LegTerms): string[] {
  if (!payout) return [];
  const net = paymentText({ ...leg, amount: payout.amount });
  return [`After its fee, transaction ${payout.transaction} paid ${net} to ${payout.address}`];
}

export function tradeReport(record: SwapRecord, path: string): Report {
  const { paid, received } = legsOf(record);
  const { payout, own_lock } = record;
  const headline = own_lock
    ? `Received ${paymentText(received)}. Your ${paymentText(paid)} came back too, so the ${otherThan(record.role)} got nothing`
    : `Traded ${paymentText(paid)} for ${paymentText(received)}`;
  return {
    json: { outcome: "traded", paid, received, record: path, payout, own_lock },
    lines: [`${headline}. The record is ${path}`, ...payoutLines(record, received)],
  };
}

export function lossText(record: SwapRecord): string {
  const { paid, received } = legsOf(record);
  return `the swap is lost: the other party has ${paymentText(paid)}, and its own lock ended at ${timeText(received.deadline)}`;
}
