import { once } from "node:events";
import { Unanswerable } from "../chain-view";
import { resultJson } from "../comet";
import { LIMITS } from "../limits";
import type { Verdict } from "../producer";
import type { Fields } from "../proto/decode";
import type { Services } from "../services";
import type { Params } from "./params";

const checkJson = ({ failure, gasWanted, gasUsed }: Omit<Verdict, "hash">): Fields =>
  resultJson({
    code: failure?.code ?? 0,
    codespace: failure?.codespace ?? "",
    rawLog: failure?.message ?? "",
    gasWanted: BigInt(gasWanted),
    gasUsed: BigInt(gasUsed),
    events: [],
    msgResponses: [],
  });

export async function broadcast({ producer }: Services, params: Params): Promise<Fields> {
  const verdict = await producer.broadcast(params.bytes("tx", "base64"));
  const { code, log, codespace } = checkJson(verdict);
  return { code, data: "", log, codespace, hash: verdict.hash };
}

export async function broadcastAndWait({ producer, view }: Services, params: Params): Promise<Fields> {
  const verdict = await producer.broadcast(params.bytes("tx", "base64"));
  const answer = {
    check_tx: { ...checkJson(verdict), ...(!verdict.failure && { data: "" }) },
    hash: verdict.hash,
  };
  if (verdict.failure)
    return { ...answer, tx_result: checkJson({ failure: undefined, gasWanted: 0, gasUsed: 0 }), height: "0" };
  const signal = AbortSignal.timeout(LIMITS.commitWaitMs);
  // The faucet's block takes nothing from the mempool.
  while (producer.mempool.has(verdict.hash) && !signal.aborted)
    await once(producer, "block", { signal }).catch(() => {});
  const found = view.tx(verdict.hash);
  if (!found) throw new Unanswerable("timed out waiting for tx to be included in a block");
  return { ...answer, tx_result: resultJson(found), height: String(found.height) };
}
