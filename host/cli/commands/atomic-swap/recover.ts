// Gets a swap's funds out with its record and its key. It needs no board and no other party.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { addressPrefix } from "../../../client/asset";
import { reasonOf } from "../../../client/errors";
import { KEY_TYPES } from "../../../network/key-type";
import { bitcoinAddressOf } from "../../../swap/bitcoin";
import { Journal } from "../../../swap/journal";
import { WrongChainError } from "../../../swap/leg";
import { persist } from "../../../swap/party";
import { openRecordFile, type SwapRecord, workingStageOf } from "../../../swap/record";
import { costLines, DEPOSIT_ADVICE, legsOf, lossText, netText, tradeReport } from "../../../swap/report";
import { returnText } from "../../../swap/return-time";
import { type Ending, machineClock, Settlement } from "../../../swap/settlement";
import { isBitcoinSide, type Side } from "../../../swap/sides";
import { failureText } from "../../../swap/status";
import { otherThan } from "../../../swap/terms";
import type { Context } from "../../command";
import { withRegistry } from "../../node-settings";
import { readProver, requireMnemonic } from "./keys";
import { voiceOf, warnOfPayTo } from "./party";
import { type ChainOptions, checkedPayTo, findSwap, pursesOf, type StoredSwap } from "./stored-swap";

type Options = ChainOptions & { readonly wait?: boolean };

/** The command's own key and the file that the side names are both tried, as a party may have one for each chain. */
async function withKeyOf(side: Side, address: string, { options }: Context): Promise<Side | undefined> {
  const isGiven = options.mnemonicFile !== undefined || Boolean(process.env.LIMITBOOK_MNEMONIC);
  const files = [
    ...(isGiven ? [options.mnemonicFile && resolve(options.mnemonicFile)] : []),
    ...(side.mnemonic_file && existsSync(side.mnemonic_file) ? [side.mnemonic_file] : []),
  ];
  for (const mnemonic_file of files) {
    if (isBitcoinSide(side)) {
      const mnemonic = requireMnemonic({ mnemonicFile: mnemonic_file });
      if ((await bitcoinAddressOf(mnemonic, side.bitcoin, side.hd_path)) === address)
        return { ...side, mnemonic_file };
      continue;
    }
    const { hdPath } = withRegistry({ chain: side.chain, hdPath: side.hd_path ?? options.hdPath });
    for (const key_type of KEY_TYPES) {
      const key = { mnemonicFile: mnemonic_file, prefix: addressPrefix(address), hdPath };
      if ((await readProver(key, key_type)).address === address)
        return { ...side, mnemonic_file, key_type, hd_path: hdPath };
    }
  }
  return undefined;
}

function report(ending: Ending, record: SwapRecord, path: string, { terminal }: Context): void {
  const { outcome } = ending;
  const { paid } = legsOf(record);
  const deposit = record.role === "maker" && record.stage !== "traded" ? [DEPOSIT_ADVICE] : [];
  if (outcome === "lost") throw new Error([lossText(record), ...deposit].join(". "));
  if (outcome === "traded") {
    const { json, lines } = tradeReport(record, path);
    return terminal.print(json, [...lines, ...deposit]);
  }
  const { payout, cancellation } = record;
  const unlocked = `${cancellation ? "Your funding was cancelled, so nothing" : "Nothing"} of yours is locked`;
  const line = outcome === "refunded" ? `You have ${netText(paid, record)} back` : unlocked;
  terminal.print({ outcome, paid, payout, cancellation, record: path }, [
    line,
    ...costLines(record, paid),
    ...deposit,
  ]);
}

/** Only a party itself forgets terms or starts afresh, so an ending that would lead to that is not stored. */
function stageAfter(
  { role, stage }: SwapRecord,
  { outcome, result }: Ending,
): SwapRecord["stage"] | undefined {
  if (role === "taker") return outcome === "abandoned" && !result.cancellation ? undefined : outcome;
  if (outcome === "traded") return stage === "traded" ? stage : "closing";
  return outcome === "lost" ? outcome : undefined;
}

async function settle(swap: StoredSwap, journal: Journal, context: Context<Options>): Promise<Ending> {
  const keyless: string[] = [];
  let hasKey = false;
  const purses = await pursesOf(swap, context, async (side, address) => {
    const keyed = await withKeyOf(side, address, context);
    if (keyed) hasKey = true;
    else keyless.push(address);
    return keyed;
  });
  const lack = `no key that was given signs for ${[...new Set(keyless)].join(" or ")}; give it with --mnemonic-file`;
  if (keyless.length > 0 && !hasKey) throw new Error(lack);
  if (keyless.length > 0) context.terminal.alert(lack);

  const { to } = context.options;
  if (to === undefined) warnOfPayTo(journal.record, swap.sides, journal.voice);
  else journal.save({ pay_to: checkedPayTo(swap, to) });
  journal.keepChoicesOf(swap.sides);

  const settlement = new Settlement(journal, {
    purses,
    timing: swap.timing,
    wallClock: machineClock,
    isRecovering: true,
  });
  async function step(): Promise<Ending | Error | "busy" | "waiting"> {
    const turn = await settlement.turn().catch((error: Error) => error);
    if (turn === "following") return "waiting";
    if (turn === "busy" || (turn !== "idle" && "outcome" in turn)) return turn;
    const record = { ...journal.record, stage: workingStageOf(journal.record) };
    const { step, failures = {}, locks, now = machineClock() } = settlement.latest ?? {};
    const misnamed = [record.role, otherThan(record.role)].find(
      (payer) => failures[payer] instanceof WrongChainError,
    );
    const again = `run this again ${returnText(record, { timing: swap.timing, now, locks, isRecovering: true })}`;
    if (misnamed && step?.do === "wait" && !(context.options.wait && misnamed !== record.role)) {
      const cause = failureText(failures[misnamed], misnamed === record.role);
      return new Error(`the recovery is not finished: ${cause}, and ${again}`);
    }
    // With the secret in play, to leave could cost both assets.
    const isInPlay = record.stage === "redeeming" || record.stage === "revealed";
    if (context.options.wait || (isInPlay && now < BigInt(legsOf(record).received.deadline)))
      return turn === "idle" ? "waiting" : Promise.reject(turn);
    // An idle turn has logged its cause already, except under --json.
    const isTold = turn === "idle" && !context.terminal.wantsJson;
    const causes = [!isTold && step?.do === "wait" && step.why, turn !== "idle" && reasonOf(turn)].filter(
      Boolean,
    );
    return new Error(`${["the recovery is not finished", ...causes].join(": ")}. Give --wait, or ${again}`);
  }
  const end = await persist(step, journal, context.stopSignal(), swap.pollMs);
  if (end && "outcome" in end) return end;
  throw end ?? new Error("stopped before the funds were out; run the same command again");
}

export async function recover(context: Context<Options>, file: string): Promise<void> {
  const found = findSwap(file);
  if (!found.record)
    throw new Error(`there is no record at ${found.path}; if it is elsewhere, name the record itself`);
  const store = openRecordFile(found.path);
  try {
    const record = store.load()!;
    if (!record.terms)
      return context.terminal.print({ outcome: "abandoned", record: found.path }, [
        "Nothing of yours is locked",
      ]);
    const journal = new Journal(record, store, voiceOf(context));
    const ending = await settle({ ...found, record }, journal, context);
    const stage = stageAfter(record, ending);
    if (stage) journal.save({ stage, ...ending.result });
    const paidTo = (ending.result.payout ?? ending.result.cancellation)?.address;
    if (context.options.to !== undefined && paidTo !== undefined && paidTo !== journal.record.pay_to) {
      const cause = ending.result.payout
        ? "an earlier spend got into a block"
        : "a cancellation returns coins to their own address";
      context.terminal.alert(`--to had no effect: ${cause}`);
    }
    report(ending, { ...journal.record, ...ending.result }, found.path, context);
  } finally {
    store.close();
  }
}
