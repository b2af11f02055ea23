// CometBFT's RPC methods.
import { once } from "node:events";
import { ChainError } from "../../chain/errors";
import { toBuffer } from "../../vm/bytes";
import { type NodeBlock, Unanswerable } from "../chain-view";
import { blockJson, commitOf, consensusParams, NO_HASH, nodeInfo, resultJson, txJson } from "../comet";
import { upperHex, VALIDATOR } from "../comet";
import { LIMITS } from "../limits";
import type { Verdict } from "../producer";
import { type Fields, Malformed } from "../proto/decode";
import { Time } from "../proto/json";
import { answerQuery, statusIn } from "../queries";
import { CLOCK_AGE_MS, type Services } from "../services";
import type { Params } from "./params";

/** The names of its parameters, in their order, and what it does. */
export type Method = readonly [
  names: readonly string[],
  run: (services: Services, params: Params) => Fields | Promise<Fields>,
];

const DEFAULT_PAGE = 30;
const MAX_BLOCK_METAS = 20;

function status({ view, producer, ledger, rpcUrl }: Services): Fields {
  producer.keepFresh();
  const about = (which: string, height: number): Fields => ({
    [`${which}_block_hash`]: upperHex(view.blockId(height)),
    [`${which}_app_hash`]: upperHex(NO_HASH),
    [`${which}_block_height`]: String(height),
    [`${which}_block_time`]: Time.ofMs(view.timeMs(height)),
  });
  return {
    node_info: nodeInfo(ledger.chainId, rpcUrl()),
    sync_info: {
      ...about("latest", view.height),
      ...about("earliest", view.earliestHeight),
      catching_up: false,
    },
    validator_info: VALIDATOR,
  };
}

/** The SDK's code for a query's error, and its log. */
function queryFailure(error: ChainError | Malformed): { code: number; log: string; hasHeight: boolean } {
  const { message } = error;
  if (/^(cannot query with|failed to load state at) height/.test(message)) {
    return { code: (error as ChainError).code, log: message, hasHeight: false };
  }
  const grpc = statusIn(error)?.code;
  const isPlain = !grpc && (error instanceof Malformed || error.codespace === "undefined");
  const [code, kind] =
    grpc === "NotFound"
      ? [22, "key not found"]
      : grpc === "InvalidArgument" || isPlain
        ? [18, "invalid request"]
        : [6, "unknown request"];
  return { code, log: `${message}: ${kind}`, hasHeight: true };
}

function abciQuery(services: Services, params: Params): Fields {
  const [path, data, wanted] = [params.text("path"), params.bytes("data", "hex"), params.integer("height")];
  if (!wanted) services.producer.keepFresh();
  // Another process may add a block at any moment, so the height is chosen first and the answer is for it.
  const height = wanted || services.view.height;
  const response = {
    code: 0,
    log: "",
    info: "",
    index: "0",
    key: null,
    value: null,
    proofOps: null,
    height: String(height),
    codespace: "",
  };
  const failed = (code: number, log: string, hasHeight: boolean): Fields => ({
    response: { ...response, code, log, codespace: "sdk", ...(!hasHeight && { height: "0" }) },
  });
  try {
    const value = answerQuery(services, path, data, height);
    if (value !== undefined) return { response: { ...response, value: toBuffer(value) } };
    return failed(6, "unknown query path: unknown request", false);
  } catch (error) {
    if (!(error instanceof ChainError || error instanceof Malformed)) throw error;
    const { code, log, hasHeight } = queryFailure(error);
    return failed(code, log, hasHeight);
  }
}

function blockOf({ view, producer }: Services, params: Params): NodeBlock {
  const height = params.integer("height");
  if (height === undefined) producer.keepFresh(CLOCK_AGE_MS);
  return view.block(height);
}

const block = (services: Services, params: Params): Fields =>
  blockJson(services.view, services.ledger.chainId, blockOf(services, params), "rpc");

function blockResults(services: Services, params: Params): Fields {
  const { height, txs } = blockOf(services, params);
  return {
    height: String(height),
    txs_results: txs.length > 0 ? txs.map(resultJson) : null,
    finalize_block_events: [],
    validator_updates: null,
    consensus_param_updates: null,
    app_hash: NO_HASH,
  };
}

function blockchain({ view, ledger }: Services, params: Params): Fields {
  const last = view.height;
  const most = Math.min(params.integer("maxHeight") || last, last);
  const least = Math.max(params.integer("minHeight") ?? 0, view.earliestHeight, most - MAX_BLOCK_METAS + 1);
  if (least > most) throw new Unanswerable(`min height ${least} can't be greater than max height ${most}`);
  const block_metas = Array.from({ length: most - least + 1 }, (_, back) => {
    const found = view.block(most - back);
    const { block_id, block } = blockJson(view, ledger.chainId, found, "rpc");
    const size = found.txs.reduce((sum, { tx }) => sum + tx.length, 0);
    return { block_id, block_size: String(size), header: block.header, num_txs: String(found.txs.length) };
  });
  return { last_height: String(last), block_metas };
}

function commit(services: Services, params: Params): Fields {
  const { header } = block(services, params).block;
  return {
    signed_header: { header, commit: commitOf(services.view, Number(header.height), "rpc") },
    canonical: true,
  };
}

function tx({ view }: Services, params: Params): Fields {
  const hash = upperHex(params.bytes("hash", "base64"));
  const found = view.tx(hash);
  if (!found) throw new Unanswerable(`tx (${hash.slice(0, 128)}) not found`);
  return txJson(found);
}

function txSearch({ view }: Services, params: Params): Fields {
  const order = params.text("order_by");
  if (!["asc", "desc", ""].includes(order))
    throw new Unanswerable("expected order_by to be either `asc` or `desc` or empty");
  const size = params.integer("per_page") ?? 0;
  const { txs, total } = view.search(
    params.text("query"),
    params.integer("page") ?? 1,
    size < 1 ? DEFAULT_PAGE : size,
    order === "desc",
  );
  return { txs: txs.map(txJson), total_count: String(total) };
}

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

function broadcast({ producer }: Services, params: Params): Fields {
  const verdict = producer.broadcast(params.bytes("tx", "base64"));
  const { code, log, codespace } = checkJson(verdict);
  return { code, data: "", log, codespace, hash: verdict.hash };
}

async function broadcastAndWait({ producer, view }: Services, params: Params): Promise<Fields> {
  const verdict = producer.broadcast(params.bytes("tx", "base64"));
  const answer = {
    check_tx: { ...checkJson(verdict), ...(!verdict.failure && { data: "" }) },
    hash: verdict.hash,
  };
  if (verdict.failure)
    return { ...answer, tx_result: checkJson({ failure: undefined, gasWanted: 0, gasUsed: 0 }), height: "0" };
  if (producer.mempool.txs.length > 0)
    await once(producer, "block", { signal: AbortSignal.timeout(LIMITS.commitWaitMs) }).catch(() => {});
  const found = view.tx(verdict.hash);
  if (!found) throw new Unanswerable("timed out waiting for tx to be included in a block");
  return { ...answer, tx_result: resultJson(found), height: String(found.height) };
}

function unconfirmed({ producer: { mempool } }: Services, limit: number | undefined): Fields {
  const txs = limit === undefined ? null : mempool.txs.slice(0, limit).map(({ bytes }) => toBuffer(bytes));
  return {
    n_txs: String((txs ?? mempool.txs).length),
    total: String(mempool.txs.length),
    total_bytes: String(mempool.bytes),
    txs,
  };
}

const heightOf = ({ view }: Services, params: Params): string =>
  String(view.checkHeight(params.integer("height") ?? view.height));

export const METHODS: ReadonlyMap<string, Method> = new Map(
  Object.entries<Method>({
    health: [[], () => ({})],
    status: [[], status],
    net_info: [[], () => ({ listening: false, listeners: [], n_peers: "0", peers: [] })],
    abci_info: [
      [],
      ({ view }) => ({
        response: { data: "limitbook", last_block_height: String(view.height), last_block_app_hash: NO_HASH },
      }),
    ],
    abci_query: [["path", "data", "height", "prove"], abciQuery],
    block: [["height"], block],
    block_results: [["height"], blockResults],
    blockchain: [["minHeight", "maxHeight"], blockchain],
    header: [["height"], (...call) => ({ header: block(...call).block.header })],
    commit: [["height"], commit],
    validators: [
      ["height", "page", "per_page"],
      (...call) => ({
        block_height: heightOf(...call),
        validators: [{ ...VALIDATOR, proposer_priority: "0" }],
        count: "1",
        total: "1",
      }),
    ],
    consensus_params: [
      ["height"],
      (...call) => ({
        block_height: heightOf(...call),
        consensus_params: consensusParams("172800000000000"),
      }),
    ],
    tx: [["hash", "prove"], tx],
    tx_search: [["query", "prove", "page", "per_page", "order_by"], txSearch],
    broadcast_tx_sync: [["tx"], broadcast],
    broadcast_tx_async: [["tx"], (...call) => ({ ...broadcast(...call), code: 0, log: "", codespace: "" })],
    broadcast_tx_commit: [["tx"], broadcastAndWait],
    num_unconfirmed_txs: [[], (services) => unconfirmed(services, undefined)],
    unconfirmed_txs: [
      ["limit"],
      (services, params) =>
        unconfirmed(
          services,
          Math.min(Math.max(0, params.integer("limit") ?? 0) || DEFAULT_PAGE, LIMITS.searchPage),
        ),
    ],
  }),
);
