// Answers to the gRPC queries about searches, blocks, staking and the node itself.
import { bech32 } from "bech32";
import { blockJson, VALIDATOR_ADDRESS } from "./comet";
import { LIMITS } from "./limits";
import { type Fields, Malformed } from "./proto/decode";
import { type OwnAnswer, status, txAndResponse } from "./queries";
import { CLOCK_AGE_MS, type Services } from "./services";

/** The SDK whose behaviour this is. Wallets choose their features by it. */
const SDK_VERSION = "v0.53.6";
export const NO_MORE = { next_key: null, total: "0" };

function wholeNumber(request: Fields, name: string): number {
  if (/^\d{1,19}$/.test(String(request[name] || 0))) return Number(request[name] || 0);
  throw new Malformed(`type mismatch, parameter: ${name}`);
}

export function searchTxs(services: Services, request: Fields): Fields {
  const { query, order_by, orderBy = order_by } = request;
  if (!query) throw status("Internal", "query cannot be empty");
  const [page, size] = [
    wholeNumber(request, "page") || 1,
    wholeNumber(request, "limit") || LIMITS.searchPage,
  ];
  const { txs, total } = services.view.search(
    query,
    page,
    size,
    orderBy === "ORDER_BY_DESC" || String(orderBy) === "2",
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

export function latestBlock(services: Services): Fields {
  services.producer.keepFresh(CLOCK_AGE_MS);
  return block(services, services.view.height);
}

export function aboutNode({ nodeInfo }: Services): Fields {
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

export const blockAt: OwnAnswer = (services, request) => block(services, wholeNumber(request, "height"));

/** Nobody stakes here. A wallet asks all the same, and shows an error unless it is told so. */
export function ofDelegator(answer: Fields): OwnAnswer {
  return ({ ledger }, { address }) => {
    const decoded = ledger.addresses.decode(address);
    if ("refusal" in decoded) throw status("Unknown", decoded.refusal);
    return answer;
  };
}

export const stakingParams = ({ producer }: Services): Fields => ({
  params: {
    unbonding_time: "1814400s",
    max_validators: 100,
    max_entries: 7,
    historical_entries: 10_000,
    bond_denom: producer.options.minGasPrice?.denom ?? "stake",
    min_commission_rate: "0.000000000000000000",
  },
});
