// Every gRPC query that the node serves. `abci_query` finds one here by its path, and REST by its route.
import { answerGrpc } from "../chain/grpc/router";
import { type Bytes, fromArray } from "../vm/bytes";
import { consensusParams } from "./comet";
import {
  aboutNode,
  blockAt,
  latestBlock,
  NO_MORE,
  ofDelegator,
  searchTxs,
  stakingParams,
} from "./node-queries";
import { decode } from "./proto/decode";
import { encodeFields } from "./proto/encode";
import { accountInfo, accountOf, authParams, config, getTx, implementations } from "./queries";
import { type OwnAnswer, readState, simulate } from "./queries";
import type { Services } from "./services";

/** The types are those of proto/schema.ts. */
export type OwnQuery = readonly [request: string, response: string, answer: OwnAnswer];

export interface Query {
  /** With its HTTP method. Of two that match, the earlier one counts. */
  readonly route: string;
  /** Undefined where the chain answers. */
  readonly own: OwnQuery | undefined;
}

type Row = string | readonly [route: string, ...OwnQuery];

function service(name: string, start: string, rows: Record<string, Row>): [string, Query][] {
  return Object.entries(rows).map(([method, row]) => {
    const [route, own] =
      typeof row === "string" ? [row, undefined] : [row[0], [row[1], row[2], row[3]] as const];
    return [
      `/${name}/${method}`,
      { route: `${method === "Simulate" ? "POST" : "GET"} ${start}/${route}`, own },
    ];
  });
}

export const QUERIES: ReadonlyMap<string, Query> = new Map([
  ...service("cosmos.auth.v1beta1.Query", "/cosmos/auth/v1beta1", {
    Account: ["accounts/{address}", "AddressRequest", "AccountResponse", accountOf],
    AccountInfo: ["account_info/{address}", "AddressRequest", "AccountInfoResponse", accountInfo],
    Params: ["params", "Empty", "AuthParamsResponse", authParams],
  }),
  ...service("cosmos.base.node.v1beta1.Service", "/cosmos/base/node/v1beta1", {
    Config: ["config", "Empty", "ConfigResponse", config],
  }),
  ...service("cosmos.base.reflection.v1beta1.ReflectionService", "/cosmos/base/reflection/v1beta1", {
    ListImplementations: [
      "interfaces/{interface_name}/implementations",
      "InterfaceRequest",
      "ImplementationsResponse",
      implementations,
    ],
  }),
  ...service("cosmos.base.tendermint.v1beta1.Service", "/cosmos/base/tendermint/v1beta1", {
    GetNodeInfo: ["node_info", "Empty", "NodeInfoResponse", aboutNode],
    GetSyncing: ["syncing", "Empty", "SyncingResponse", () => ({ syncing: false })],
    GetLatestBlock: ["blocks/latest", "Empty", "BlockResponse", latestBlock],
    GetBlockByHeight: ["blocks/{height}", "HeightRequest", "BlockResponse", blockAt],
  }),
  ...service("cosmos.consensus.v1.Query", "/cosmos/consensus/v1", {
    Params: ["params", "Empty", "ConsensusResponse", () => ({ params: consensusParams("172800s") })],
  }),
  ...service("cosmos.tx.v1beta1.Service", "/cosmos/tx/v1beta1", {
    Simulate: ["simulate", "SimulateRequest", "SimulateResponse", simulate],
    GetTx: ["txs/{hash}", "GetTxRequest", "GetTxResponse", getTx],
    GetTxsEvent: ["txs", "SearchRequest", "SearchResponse", searchTxs],
  }),
  ...service("cosmos.staking.v1beta1.Query", "/cosmos/staking/v1beta1", {
    Params: ["params", "Empty", "StakingParamsResponse", stakingParams],
    Pool: ["pool", "Empty", "PoolResponse", () => ({ pool: { not_bonded_tokens: "0", bonded_tokens: "0" } })],
    Validators: [
      "validators",
      "Empty",
      "ValidatorsResponse",
      () => ({ validators: [], pagination: NO_MORE }),
    ],
    DelegatorDelegations: [
      "delegations/{address}",
      "AddressRequest",
      "DelegationsResponse",
      ofDelegator({ delegation_responses: [], pagination: NO_MORE }),
    ],
    DelegatorUnbondingDelegations: [
      "delegators/{address}/unbonding_delegations",
      "AddressRequest",
      "UnbondingResponse",
      ofDelegator({ unbonding_responses: [], pagination: NO_MORE }),
    ],
  }),
  ...service("cosmos.distribution.v1beta1.Query", "/cosmos/distribution/v1beta1", {
    DelegationTotalRewards: [
      "delegators/{address}/rewards",
      "AddressRequest",
      "RewardsResponse",
      ofDelegator({ rewards: [], total: [] }),
    ],
  }),
  ...service("cosmos.bank.v1beta1.Query", "/cosmos/bank/v1beta1", {
    AllBalances: "balances/{address}",
    Balance: "balances/{address}/by_denom",
    SpendableBalances: "spendable_balances/{address}",
    SpendableBalanceByDenom: "spendable_balances/{address}/by_denom",
    TotalSupply: "supply",
    SupplyOf: "supply/by_denom",
    Params: "params",
    DenomsMetadata: "denoms_metadata",
    DenomMetadata: "denoms_metadata/{denom*}",
    DenomMetadataByQueryString: "denoms_metadata_by_query_string",
    DenomOwners: "denom_owners/{denom*}",
    DenomOwnersByQuery: "denom_owners_by_query",
    SendEnabled: "send_enabled",
  }),
  ...service("cosmwasm.wasm.v1.Query", "/cosmwasm/wasm/v1", {
    Codes: "code",
    Code: "code/{code_id}",
    CodeInfo: "code-info/{code_id}",
    ContractsByCode: "code/{code_id}/contracts",
    Params: "codes/params",
    PinnedCodes: "codes/pinned",
    WasmLimitsConfig: "wasm-limits-config",
    ContractsByCreator: "contracts/creator/{creator_address}",
    BuildAddress: "contract/build_address",
    ContractInfo: "contract/{address}",
    ContractHistory: "contract/{address}/history",
    AllContractState: "contract/{address}/state",
    RawContractState: "contract/{address}/raw/{query_data*}",
    SmartContractState: "contract/{address}/smart/{query_data*}",
  }),
]);

/** Undefined if there is no such path. A refusal is a `ChainError`. */
export function answerQuery(
  services: Services,
  path: string,
  request: Buffer,
  height: number,
): Bytes | undefined {
  const own = QUERIES.get(path)?.own;
  if (own) return encodeFields(own[1], own[2](services, decode(own[0], request), height));
  const gasLimit = path.endsWith("/SmartContractState") ? services.ledger.queryGasLimit : Infinity;
  return readState(services, height, (context) => answerGrpc(context, path, fromArray(request)), gasLimit);
}
