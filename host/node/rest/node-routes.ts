// The REST routes about transactions, blocks and the node itself.
import { hash } from "node:crypto";
import { bech32 } from "bech32";
import { isRecord } from "../../chain/rules";
import { blockJson, consensusParams, upperHex, VALIDATOR_ADDRESS } from "../comet";
import { LIMITS } from "../limits";
import { NotTaken, type Verdict } from "../producer";
import { decode, type Fields, Malformed } from "../proto/decode";
import { encode } from "../proto/encode";
import { parse } from "../proto/json";
import { OWN_QUERIES, status, txAndResponse } from "../queries";
import { CLOCK_AGE_MS, type Services } from "../services";
import type { Call, Routes } from "./rest";

/** The SDK whose behaviour this is. Wallets choose their features by it. */
const SDK_VERSION = "v0.53.6";
const NO_MORE = { next_key: null, total: "0" };

function readJson(body: string): Fields {
  try {
    const json = parse(body);
    if (isRecord(json)) return json;
  } catch (error) {
    throw new Malformed(
      error instanceof RangeError ? "the body is nested too deeply" : (error as Error).message,
    );
  }
  throw new Malformed("the body must be a JSON object");
}

const readBody = (type: string, body: string): Fields => decode(type, encode(type, readJson(body)));

function wholeNumber({ params }: Call, name: string): number {
  if (/^\d{1,19}$/.test(params[name] || "0")) return Number(params[name] || 0);
  throw new Malformed(`type mismatch, parameter: ${name}`);
}

function broadcast({ producer }: Services, { body }: Call): Fields {
  const { tx_bytes: bytes, mode } = readBody("BroadcastTxRequest", body);
  if (bytes.length === 0) throw status("InvalidArgument", "invalid empty tx");
  if (mode !== "BROADCAST_MODE_SYNC" && mode !== "BROADCAST_MODE_ASYNC") {
    throw status("Unknown", `unsupported return type ${mode}; supported types: sync, async`);
  }
  let failure: Pick<NonNullable<Verdict["failure"]>, "code" | "codespace" | "message"> | undefined;
  try {
    const verdict = producer.broadcast(bytes);
    if (mode === "BROADCAST_MODE_SYNC") failure = verdict.failure;
  } catch (error) {
    if (!(error instanceof NotTaken)) throw error;
    failure = { code: error.code, codespace: "sdk", message: error.message };
  }
  const { codespace = "", code = 0, message: raw_log = "" } = failure ?? {};
  const txhash = upperHex(hash("sha256", bytes, "buffer"));
  const unknownYet = {
    logs: [],
    info: "",
    gas_wanted: "0",
    gas_used: "0",
    tx: null,
    timestamp: "",
    events: [],
  };
  return { tx_response: { height: "0", txhash, codespace, code, data: "", raw_log, ...unknownYet } };
}

function searchTxs(services: Services, call: Call): Fields {
  const { query, order_by, orderBy = order_by } = call.params;
  if (!query) throw status("Internal", "query cannot be empty");
  const [page, size] = [wholeNumber(call, "page") || 1, wholeNumber(call, "limit") || LIMITS.searchPage];
  const { txs, total } = services.view.search(
    query,
    page,
    size,
    orderBy === "ORDER_BY_DESC" || orderBy === "2",
  );
  const found = txs.map((tx) => txAndResponse(services, tx));
  return {
    txs: found.map(({ tx }) => tx),
    tx_responses: found.map(({ tx_response }) => tx_response),
    pagination: null,
    total: String(total),
  };
}

function block({ view, ledger }: Services, height: number): Fields {
  if (height > view.height)
    throw status("InvalidArgument", "requested block height is bigger then the chain length");
  const json = blockJson(view, ledger.chainId, view.block(height), "rest");
  const proposer_address = bech32.encode(
    `${ledger.addresses.prefix}valcons`,
    bech32.toWords(VALIDATOR_ADDRESS),
  );
  return { ...json, sdk_block: { ...json.block, header: { ...json.block.header, proposer_address } } };
}

function latestBlock(services: Services): Fields {
  services.producer.keepFresh(CLOCK_AGE_MS);
  return block(services, services.view.height);
}

function aboutNode({ nodeInfo }: Services): Fields {
  const { id, channels, ...info } = nodeInfo();
  const build = { version: "", git_commit: "", build_tags: "", go_version: "", build_deps: [] };
  return {
    default_node_info: { ...info, default_node_id: id, channels: Buffer.from(channels, "hex") },
    application_version: {
      name: "limitbook",
      app_name: "limitbook",
      ...build,
      cosmos_sdk_version: SDK_VERSION,
    },
  };
}

function grant({ faucet }: Services, { body }: Call): Fields {
  const { address, denom, ...others } = readJson(body);
  if (
    typeof address !== "string" ||
    !["string", "undefined"].includes(typeof denom) ||
    Object.keys(others).length > 0
  ) {
    throw new Malformed('the faucet takes {"address": "…"}, and with it at most a "denom"');
  }
  return { address, coins: faucet.grant(address, denom) };
}

/** Nobody stakes here. A wallet asks all the same, and shows an error unless it is told so. */
function ofDelegator(answer: Fields): Routes[string] {
  return ({ ledger }, { params }) => {
    const decoded = ledger.addresses.decode(params.address);
    if ("refusal" in decoded) throw status("Unknown", decoded.refusal);
    return answer;
  };
}

const stakingParams = ({ producer }: Services): Fields => ({
  params: {
    unbonding_time: "1814400s",
    max_validators: 100,
    max_entries: 7,
    historical_entries: 10_000,
    bond_denom: producer.options.minGasPrice?.denom ?? "stake",
    min_commission_rate: "0.000000000000000000",
  },
});

export const NODE_ROUTES: Routes = {
  "POST /faucet": grant,
  // Where CosmJS's FaucetClient asks.
  "POST /faucet/credit": grant,
  "POST /cosmos/tx/v1beta1/txs": broadcast,
  "POST /cosmos/tx/v1beta1/simulate": (services, { body, height }) =>
    OWN_QUERIES.get("/cosmos.tx.v1beta1.Service/Simulate")![2](
      services,
      readBody("SimulateRequest", body),
      height,
    ),
  "GET /cosmos/tx/v1beta1/txs": searchTxs,
  "GET /cosmos/base/tendermint/v1beta1/node_info": aboutNode,
  "GET /cosmos/base/tendermint/v1beta1/syncing": () => ({ syncing: false }),
  "GET /cosmos/base/tendermint/v1beta1/blocks/latest": latestBlock,
  "GET /cosmos/base/tendermint/v1beta1/blocks/{height}": (services, call) =>
    block(services, wholeNumber(call, "height")),
  "GET /cosmos/consensus/v1/params": () => ({ params: consensusParams("172800s") }),
  "GET /cosmos/staking/v1beta1/params": stakingParams,
  "GET /cosmos/staking/v1beta1/pool": () => ({ pool: { not_bonded_tokens: "0", bonded_tokens: "0" } }),
  "GET /cosmos/staking/v1beta1/validators": () => ({ validators: [], pagination: NO_MORE }),
  "GET /cosmos/staking/v1beta1/delegations/{address}": ofDelegator({
    delegation_responses: [],
    pagination: NO_MORE,
  }),
  "GET /cosmos/staking/v1beta1/delegators/{address}/unbonding_delegations": ofDelegator({
    unbonding_responses: [],
    pagination: NO_MORE,
  }),
  "GET /cosmos/distribution/v1beta1/delegators/{address}/rewards": ofDelegator({ rewards: [], total: [] }),
};
