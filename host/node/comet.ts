// CometBFT's forms of a node, a block and a result, for its RPC and, spelt a little differently, for REST.
import { createHash } from "node:crypto";
import { type ChainView, eventsJson, type NodeBlock, type NodeTx, txData } from "./chain-view";
import { LIMITS } from "./limits";
import type { Fields } from "./proto/decode";
import { Time } from "./proto/json";

/** Clients choose their decoders by this. */
const COMET_VERSION = "0.38.19";

const digest = (data: string | Buffer): Buffer => createHash("sha256").update(data).digest();
export const upperHex = (bytes: Buffer): string => bytes.toString("hex").toUpperCase();

/** There is no consensus, so this stands for every hash in a header, and one key that signs nothing for the validators. */
export const NO_HASH = digest("");
const VALIDATOR_KEY = digest("limitbook validator");
export const VALIDATOR_ADDRESS = digest(VALIDATOR_KEY).subarray(0, 20);

export const VALIDATOR = {
  address: upperHex(VALIDATOR_ADDRESS),
  pub_key: { type: "tendermint/PubKeyEd25519", value: VALIDATOR_KEY },
  voting_power: "1",
};

export const nodeInfo = (
  chainId: string,
  rpcUrl: string,
  id = VALIDATOR_ADDRESS.toString("hex"),
): Fields => ({
  protocol_version: { p2p: "8", block: "11", app: "0" },
  id,
  listen_addr: "tcp://127.0.0.1:0",
  network: chainId,
  version: COMET_VERSION,
  channels: "402021222330386061",
  moniker: "limitbook",
  other: { tx_index: "on", rpc_address: rpcUrl.replace("http:", "tcp:") },
});

export const consensusParams = (maxAge: string): Fields => ({
  block: { max_bytes: String(LIMITS.mempoolBytes), max_gas: "-1" },
  evidence: { max_age_num_blocks: "100000", max_age_duration: maxAge, max_bytes: "1048576" },
  validator: { pub_key_types: ["ed25519"] },
  version: { app: "0" },
  abci: { vote_extensions_enable_height: "0" },
});

/** RPC writes hashes in hexadecimal and REST in base64. */
export type Spelling = "rpc" | "rest";

const spelt = (bytes: Buffer, spelling: Spelling): string | Buffer =>
  spelling === "rpc" ? upperHex(bytes) : bytes;

function blockId(view: ChainView, height: number, spelling: Spelling): Fields {
  const hash = spelt(view.blockId(height), spelling);
  return { hash, [spelling === "rpc" ? "parts" : "part_set_header"]: { total: height > 0 ? 1 : 0, hash } };
}

export const commitOf = (view: ChainView, height: number, spelling: Spelling): Fields => ({
  height: String(height),
  round: 0,
  block_id: blockId(view, height, spelling),
  signatures: [],
});

const HEADER_HASHES = [
  "last_commit",
  "data",
  "validators",
  "next_validators",
  "consensus",
  "app",
  "last_results",
  "evidence",
];

export function blockJson(
  view: ChainView,
  chainId: string,
  { height, timeMs, txs }: NodeBlock,
  spelling: Spelling,
): Fields {
  const header = {
    version: spelling === "rpc" ? { block: "11" } : { block: "11", app: "0" },
    chain_id: chainId,
    height: String(height),
    time: Time.ofMs(timeMs),
    last_block_id: blockId(view, height - 1, spelling),
    ...Object.fromEntries(HEADER_HASHES.map((name) => [`${name}_hash`, spelt(NO_HASH, spelling)])),
    proposer_address: spelt(VALIDATOR_ADDRESS, spelling),
  };
  const data = { txs: txs.map(({ tx }) => Buffer.from(tx)) };
  return {
    block_id: blockId(view, height, spelling),
    block: { header, data, evidence: { evidence: [] }, last_commit: commitOf(view, height - 1, spelling) },
  };
}

export const resultJson = (tx: Omit<NodeTx, "height" | "txIndex" | "hash" | "tx">): Fields => ({
  code: tx.code,
  data: txData(tx.msgResponses),
  log: tx.rawLog,
  info: "",
  gas_wanted: tx.gasWanted,
  gas_used: tx.gasUsed,
  events: eventsJson(tx.events),
  codespace: tx.codespace,
});

export const txJson = (tx: NodeTx): Fields => ({
  hash: tx.hash,
  height: String(tx.height),
  index: tx.txIndex,
  tx_result: resultJson(tx),
  tx: Buffer.from(tx.tx),
});
