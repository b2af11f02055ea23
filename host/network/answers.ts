// The parts of CometBFT's answers that we read. They are the same in 0.37, 0.38 and 1.
import { Fault } from "./http";

export interface TxResultJson {
  readonly code?: number;
  readonly data?: string | null;
  readonly log?: string;
  readonly gas_wanted?: string;
  readonly gas_used?: string;
  readonly events?: { type: string; attributes?: { key: string; value?: string | null }[] | null }[] | null;
}

export interface TxJson {
  readonly height: string;
  readonly index: number;
  readonly tx: string;
  readonly tx_result: TxResultJson;
}

export interface Answers {
  status: {
    node_info: { network: string; version: string };
    sync_info: { latest_block_height: string; latest_block_time?: string; catching_up?: boolean };
  };
  abci_query: { response: { code?: number; log?: string; value?: string | null; height?: string } };
  block: { block: { header: { height: string }; data: { txs?: string[] | null } } };
  block_results: { height: string; txs_results?: TxResultJson[] | null };
  tx_search: { txs: TxJson[]; total_count: string };
  broadcast_tx_sync: { code: number; codespace?: string; log?: string };
  unconfirmed_txs: { txs?: string[] | null };
}

export type Method = keyof Answers;

const isPositive = (digits: string | undefined): boolean => Number(digits) > 0;

/** A gateway's own JSON must not be taken for the chain's word. */
const IS_WHOLE: { [Name in Method]: (answer: Answers[Name]) => unknown } = {
  status: ({ node_info, sync_info }) => node_info?.network && sync_info?.latest_block_height,
  abci_query: ({ response }) => response?.code || isPositive(response?.height),
  block: ({ block }) => block?.data && isPositive(block.header?.height),
  block_results: ({ height }) => isPositive(height),
  tx_search: ({ txs, total_count }) => Array.isArray(txs) && Number(total_count) >= txs.length,
  broadcast_tx_sync: ({ code }) => typeof code === "number",
  unconfirmed_txs: ({ txs }) => Array.isArray(txs ?? []),
};

/** The height of the state or the block that an answer is about, or 0. */
export function heightOf(method: Method, answer: unknown): number {
  if (method === "abci_query") return Number((answer as Answers["abci_query"]).response.height ?? 0);
  return method === "block" ? Number((answer as Answers["block"]).block.header.height) : 0;
}

const SDK_PANIC = 111_222;

/** The SDK reports its own troubles as it does a contract's refusal, but before it has chosen a height. */
function queryFault({ response: { code, log = "", height } }: Answers["abci_query"]): Fault | undefined {
  if (!code || isPositive(height)) return undefined;
  if (/height in the future|is not ready|invalid height$/.test(log)) return new Fault("behind", log);
  return code === SDK_PANIC || /^failed to load state/.test(log) ? new Fault("broken", log) : undefined;
}

/** What keeps a well-formed JSON-RPC result from being an answer. */
export function faultIn(method: Method, answer: unknown): Fault | undefined {
  if (!IS_WHOLE[method](answer as never)) return new Fault("broken", `its answer to ${method} is incomplete`);
  if (method === "status" && (answer as Answers["status"]).sync_info.catching_up) {
    return new Fault("behind", "it is still catching up with the chain");
  }
  return method === "abci_query" ? queryFault(answer as Answers["abci_query"]) : undefined;
}
