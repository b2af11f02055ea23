// The requests and responses of the queries that the node answers itself, in the notation of schema.ts.
// A list that is always empty here has the type `Empty[]`.

const HEADER =
  "1 version BlockVersion, 2 chain_id string, 3 height uint64, 4 time Time, 5 last_block_id BlockId, " +
  "6 last_commit_hash bytes, 7 data_hash bytes, 8 validators_hash bytes, 9 next_validators_hash bytes, " +
  "10 consensus_hash bytes, 11 app_hash bytes, 12 last_results_hash bytes, 13 evidence_hash bytes";
const BLOCK_BODY = "2 data BlockData, 3 evidence EvidenceList, 4 last_commit Commit";

export const QUERY_TYPES: Readonly<Record<string, string>> = {
  Empty: "",
  AddressRequest: "1 address string",
  AccountResponse: "1 account Any",
  AccountInfoResponse: "1 info BaseAccount",
  AuthParamsResponse: "1 params AuthParams",
  ConfigResponse:
    "1 minimum_gas_price string, 2 pruning_keep_recent string, 3 pruning_interval string, 4 halt_height uint64",
  SimulateRequest: "1 tx Tx, 2 tx_bytes bytes",
  SimulateResponse: "1 gas_info GasInfo, 2 result Result",
  BroadcastTxRequest: "1 tx_bytes bytes, 2 mode BroadcastMode",
  InterfaceRequest: "1 interface_name string",
  ImplementationsResponse: "1 implementation_message_names string[]",
  GetTxRequest: "1 hash string",
  GetTxResponse: "1 tx Tx, 2 tx_response TxResponse",
  SearchRequest: "3 order_by OrderBy, 4 page uint64, 5 limit uint64, 6 query string",
  SearchResponse: "1 txs Tx[], 2 tx_responses TxResponse[], 3 pagination Page, 4 total uint64",
  Page: "1 next_key bytes, 2 total uint64",

  NodeInfoResponse: "1 default_node_info NodeInfo, 2 application_version AppVersion",
  NodeInfo:
    "1 protocol_version Protocols, 2 default_node_id string, 3 listen_addr string, 4 network string, " +
    "5 version string, 6 channels bytes, 7 moniker string, 8 other OtherInfo",
  Protocols: "1 p2p uint64, 2 block uint64, 3 app uint64",
  OtherInfo: "1 tx_index string, 2 rpc_address string",
  AppVersion:
    "1 name string, 2 app_name string, 3 version string, 4 git_commit string, 5 build_tags string, " +
    "6 go_version string, 7 build_deps Empty[], 8 cosmos_sdk_version string",
  SyncingResponse: "1 syncing bool",

  HeightRequest: "1 height uint64",
  BlockResponse: "1 block_id BlockId, 2 block Block, 3 sdk_block SdkBlock",
  BlockId: "1 hash bytes, 2 part_set_header PartSet",
  PartSet: "1 total uint32, 2 hash bytes",
  Block: `1 header Header, ${BLOCK_BODY}`,
  SdkBlock: `1 header SdkHeader, ${BLOCK_BODY}`,
  Header: `${HEADER}, 14 proposer_address bytes`,
  SdkHeader: `${HEADER}, 14 proposer_address string`,
  BlockVersion: "1 block uint64, 2 app uint64",
  BlockData: "1 txs bytes[]",
  EvidenceList: "1 evidence Empty[]",
  Commit: "1 height uint64, 2 round uint32, 3 block_id BlockId, 4 signatures Empty[]",

  ConsensusResponse: "1 params Consensus",
  Consensus:
    "1 block BlockParams, 2 evidence EvidenceParams, 3 validator KeyTypes, 4 version VersionParams, 5 abci AbciParams",
  BlockParams: "1 max_bytes uint64, 2 max_gas int64",
  EvidenceParams: "1 max_age_num_blocks uint64, 2 max_age_duration Duration, 3 max_bytes uint64",
  KeyTypes: "1 pub_key_types string[]",
  VersionParams: "1 app uint64",
  AbciParams: "1 vote_extensions_enable_height uint64",

  StakingParamsResponse: "1 params StakingParams",
  StakingParams:
    "1 unbonding_time Duration, 2 max_validators uint32, 3 max_entries uint32, 4 historical_entries uint32, " +
    "5 bond_denom string, 6 min_commission_rate decimal",
  PoolResponse: "1 pool Pool",
  Pool: "1 not_bonded_tokens string, 2 bonded_tokens string",
  ValidatorsResponse: "1 validators Empty[], 2 pagination Page",
  DelegationsResponse: "1 delegation_responses Empty[], 2 pagination Page",
  UnbondingResponse: "1 unbonding_responses Empty[], 2 pagination Page",
  RewardsResponse: "1 rewards Empty[], 2 total Empty[]",
};
