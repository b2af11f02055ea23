// How a swap ended, in words and as JSON.
import type { SwapRecord } from "./record";
import { timeText } from "./rules/timing";
import { type LegTerms, otherThan, paymentText } from "./terms";

export interface Report {
  readonly json: object;
  readonly lines: string[];
}

export const DEPOSIT_ADVICE =
  "If the order is still on the board, takeorderfrommarket takes its deposit back";

export function legsOf({ role, terms }: SwapRecord): { paid: LegTerms; received: LegTerms } {
  return { paid: terms![role], received: terms![otherThan(role)] };
}

export type Costs = Pick<SwapRecord, "payout" | "cancellation">;

/** What came out of a lock. */
export const netText = (leg: LegTerms, { payout }: Costs): string =>
  paymentText({ ...leg, amount: payout?.amount ?? leg.amount });

export function costLines(costs: Costs, leg: LegTerms): string[] {
  const { payout, cancellation } = costs;
  if (payout)
    return [
      `After its fee, transaction ${payout.transaction} paid ${netText(leg, costs)} to ${payout.address}`,
    ];
  if (!cancellation) return [];
  const { transaction, address, fee } = cancellation;
  return [
    `For a fee of ${paymentText({ ...leg, amount: fee })}, transaction ${transaction} returned its coins to ${address}`,
  ];
}

/** What became of a party's own funds without a trade. The first line is a clause. */
export function noTradeLines(outcome: "refunded" | "abandoned", paid: LegTerms, costs: Costs): string[] {
  const unlocked = costs.cancellation
    ? "your funding got into no block, and was cancelled"
    : "you locked nothing";
  return [
    outcome === "refunded" ? `${netText(paid, costs)} was refunded` : unlocked,
    ...costLines(costs, paid),
  ];
}

export function tradeReport(record: SwapRecord, path: string): Report {
  const { paid, received } = legsOf(record);
  const { payout, own_lock } = record;
  const headline = own_lock
    ? `Received ${netText(received, record)}. Your lock of ${paymentText(paid)} came back too, so the ${otherThan(record.role)} got nothing`
    : `Traded ${paymentText(paid)} for ${paymentText(received)}`;
  return {
    json: { outcome: "traded", paid, received, record: path, payout, own_lock },
    lines: [`${headline}. The record is ${path}`, ...costLines(record, received)],
  };
}

export function lossText(record: SwapRecord): string {
  const { paid, received } = legsOf(record);
  return `the swap is lost: the other party has ${paymentText(paid)}, and its own lock ended at ${timeText(received.deadline)}`;
}
