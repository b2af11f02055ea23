// The status where no swap is under way, so that no chain is asked.
import type { SwapRecord } from "./record";
import { legsOf, lossText, noTradeLines, type Report, tradeReport } from "./report";
import type { Outcome } from "./rules/step";

/** A maker writes its record only once a taker has asked. */
export function idleStatus(record: SwapRecord | undefined, runningAs: number | undefined): Report {
  const earlier = record?.earlier;
  const before = earlier && noTradeLines(earlier.outcome, earlier.paid, earlier).join(". ");
  return {
    json: { role: record?.role ?? null, stage: record?.stage ?? null, process: runningAs ?? null, earlier },
    lines: [
      record
        ? "No swap is agreed, so nothing is locked."
        : runningAs
          ? "No swap is agreed yet, so nothing is locked."
          : "There is no record, so no swap was agreed with this file.",
      ...(before ? [`An earlier swap ended without a trade: ${before}.`] : []),
      runningAs ? `It is running as process ${runningAs}.` : "It is not running.",
    ],
  };
}

/** From the record alone, since the chains may have gone on for months. */
export function endedStatus(record: SwapRecord, outcome: Outcome, path: string): Report {
  const { role, stage, payout, cancellation } = record;
  const { paid, received } = legsOf(record);
  const [fate, ...costs] = noTradeLines(outcome === "refunded" ? outcome : "abandoned", paid, record);
  const noTrade = [`There was no trade, and ${fate}`, ...costs];
  const lines = {
    traded: tradeReport(record, path).lines,
    refunded: noTrade,
    abandoned: noTrade,
    lost: [`No asset came to you: ${lossText(record)}`],
  }[outcome];
  return {
    json: { role, stage, outcome, pays: paid, gets: received, payout, cancellation },
    lines: [`You were the ${role}, and the swap has ended.`, ...lines],
  };
}
