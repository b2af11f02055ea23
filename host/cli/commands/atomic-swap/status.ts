// Shows a swap. It needs no key, and changes nothing.
import { Journal } from "../../../swap/journal";
import { holderOf } from "../../../swap/record-claim";
import { isOutcome } from "../../../swap/rules/step";
import { machineClock, Settlement } from "../../../swap/settlement";
import { endedStatus, idleStatus, statusOf } from "../../../swap/status";
import type { Context } from "../../command";
import { voiceOf } from "./party";
import { type ChainOptions, findSwap, pursesOf } from "./stored-swap";

const PATIENCE_MS = 10_000;

export async function showStatus(context: Context<ChainOptions>, file: string): Promise<void> {
  const swap = findSwap(file);
  const { path, record, timing } = swap;
  const runningAs = holderOf(path);
  let report;
  if (record && isOutcome(record.stage)) report = endedStatus(record, record.stage, path);
  else if (record?.terms) {
    const journal = new Journal(record, { save() {} }, voiceOf(context));
    const purses = await pursesOf(swap, context, async () => undefined);
    const sight = await new Settlement(journal, { purses, timing, wallClock: machineClock }).look(
      AbortSignal.timeout(PATIENCE_MS),
    );
    report = statusOf(record, sight, runningAs);
  } else report = idleStatus(record, runningAs);
  context.terminal.print({ ...report.json, record: path }, report.lines);
}
