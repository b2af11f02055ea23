// CometBFT's RPC methods.
import { toBuffer } from "../../vm/bytes";
import { type NodeBlock, Unanswerable } from "../chain-view";
import { blockJson, commitOf, consensusParams, NO_HASH, resultJson, txJson } from "../comet";
import { upperHex, VALIDATOR } from "../comet";
import { LIMITS } from "../limits";
import type { Fields } from "../proto/decode";
import { Time } from "../proto/json";
import { CLOCK_AGE_MS, type Services } from "../services";
import { abciQuery } from "./abci-query";
import { broadcast, broadcastAndWait } from "./broadcast";
import type { Params } from "./params";

/** The names of its parameters, in their order, and what it does. */
export type Method = readonly [
  names: readonly string[],
  run: (services: Services, params: Params) => Fields | Promise<Fields>,
];

const DEFAULT_PAGE = 30;
const MAX_BLOCK_METAS = 20;

function status({ view, producer, nodeInfo }: Services): Fields {
  producer.keepFresh();
  const about = (which: string, height: number): Fields => ({
    [`${which}_block_hash`]: upperHex(view.blockId(height)),
    [`${which}_app_hash`]: upperHex(NO_HASH),
    [`${which}_block_height`]: String(height),
    [`${which}_block_time`]: Time.ofMs(view.timeMs(height)),
  });
  return {
    node_info: nodeInfo(),
    sync_info: {
      ...about("latest", view.height),
      ...about("earliest", view.earliestHeight),
      catching_up: false,
    },
    validator_info: VALIDATOR,
  };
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

function unconfirmed({ producer: { mempool } }: Services, limit: number | undefined): Fields {
  mempool.catchUp();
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
    broadcast_tx_async: [
      ["tx"],
      async (...call) => ({ ...(await broadcast(...call)), code: 0, log: "", codespace: "" }),
    ],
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
