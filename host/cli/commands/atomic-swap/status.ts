// Shows a swap. It needs no key, and changes nothing.
import { once } from "node:events";
import { BoardContract } from "../../../board/board-contract";
import { Journal } from "../../../swap/journal";
import { holderOf } from "../../../swap/record-claim";
import { isOutcome, type Situation } from "../../../swap/rules/step";
import { machineClock, RULES, Settlement } from "../../../swap/settlement";
import { type Outlook, statusOf } from "../../../swap/status";
import { endedStatus, idleStatus } from "../../../swap/stored-status";
import type { Context } from "../../command";
import { linkLater } from "./connections";
import { forRunningParty } from "./file-settings";
import { voiceOf } from "./party";
import { type ChainOptions, findSwap, pursesOf, type StoredSwap } from "./stored-swap";

const PATIENCE_MS = 10_000;

/** Undefined if the record names no chain for the board. */
async function isListed({ board, record }: StoredSwap, context: Context): Promise<boolean | undefined> {
  if (!board) return undefined;
  const { chain_id, board: address, owner, sequence } = record!.terms!.order;
  const { chain } = linkLater({ connection: board, onlyReadsFor: owner }, context, {
    chainId: chain_id,
    address: owner,
  });
  return (await new BoardContract(chain, address).order(owner))?.sequence === sequence;
}

async function outlookOf(
  swap: StoredSwap,
  settlement: Settlement,
  situation: Situation,
  context: Context,
): Promise<Outlook> {
  const { step, isHeldBack } = await settlement.decide(situation);
  const isPaidMaker = swap.record!.role === "maker" && step.do === "end" && step.outcome === "traded";
  return {
    step,
    warnings: isHeldBack ? [] : await settlement.feeWarnings(situation),
    isListed: isPaidMaker ? await isListed(swap, context) : undefined,
  };
}

export async function showStatus(context: Context<ChainOptions>, file: string): Promise<void> {
  const swap = findSwap(file);
  const { path, record, timing } = swap;
  const runningAs = holderOf(path);
  let report;
  if (record && isOutcome(record.stage)) report = endedStatus(record, record.stage, path);
  else if (record?.terms) {
    const journal = new Journal(record, { save() {} }, voiceOf(context));
    const purses = await pursesOf(swap, context, async () => undefined);
    const settlement = new Settlement(journal, { purses, timing, wallClock: machineClock });
    const patience = AbortSignal.timeout(PATIENCE_MS);
    const tooSlow = once(patience, "abort").then(() => undefined);
    const sight = await settlement.look(patience);
    // What only adds to the locks' state must not keep that from being shown.
    const outlook = await Promise.race([
      outlookOf(swap, settlement, sight.situation, context).catch(() => undefined),
      tooSlow,
    ]);
    report = statusOf(
      {
        ...record,
        trouble: record.trouble && { ...record.trouble, cause: forRunningParty(record.trouble.cause) },
      },
      sight,
      outlook ?? { step: RULES[record.role](sight.situation), warnings: [] },
      runningAs,
    );
  } else report = idleStatus(record, runningAs);
  context.terminal.print({ ...report.json, record: path }, report.lines);
}
