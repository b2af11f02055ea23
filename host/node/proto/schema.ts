// The protobuf types of a transaction, and of the queries that the node answers itself. Generated codecs skip unknown
// fields, which a node must refuse, and know neither the SDK's JSON nor amino's.
import { QUERY_TYPES } from "./query-types";

export interface Field {
  readonly number: number;
  readonly name: string;
  /** A scalar of codec.ts, or a key of `ENUMS` or `TYPES`. */
  readonly type: string;
  readonly isList: boolean;
}

const INSTANTIATE =
  "1 sender string, 2 admin string, 3 code_id uint64, 4 label string, 5 msg json, 6 funds Coin[]";
const NEW_CODE = "1 code_id uint64, 2 checksum bytes";
const NEW_CONTRACT = "1 address string, 2 data bytes";

/** The fields of a message, and those of its response. */
type Definition = readonly [fields: string, response?: string];

const BANK: Readonly<Record<string, Definition>> = {
  MsgSend: ["1 from_address string, 2 to_address string, 3 amount Coin[]"],
  MsgMultiSend: ["1 inputs Holding[], 2 outputs Holding[]"],
};

const WASM: Readonly<Record<string, Definition>> = {
  MsgStoreCode: ["1 sender string, 2 wasm_byte_code bytes, 5 instantiate_permission AccessConfig", NEW_CODE],
  MsgInstantiateContract: [INSTANTIATE, NEW_CONTRACT],
  MsgInstantiateContract2: [`${INSTANTIATE}, 7 salt bytes, 8 fix_msg bool`, NEW_CONTRACT],
  MsgExecuteContract: ["1 sender string, 2 contract string, 3 msg json, 5 funds Coin[]", "1 data bytes"],
  MsgMigrateContract: ["1 sender string, 2 contract string, 3 code_id uint64, 4 msg json", "1 data bytes"],
  MsgSudoContract: ["1 authority string, 2 contract string, 3 msg json", "1 data bytes"],
  MsgUpdateAdmin: ["1 sender string, 2 new_admin string, 3 contract string"],
  MsgClearAdmin: ["1 sender string, 3 contract string"],
  MsgUpdateContractLabel: ["1 sender string, 2 new_label string, 3 contract string"],
  MsgUpdateInstantiateConfig: [
    "1 sender string, 2 code_id uint64, 3 new_instantiate_permission AccessConfig",
  ],
  MsgStoreAndMigrateContract: [
    "1 authority string, 2 wasm_byte_code bytes, 3 instantiate_permission AccessConfig, 4 contract string, 5 msg json",
    `${NEW_CODE}, 3 data bytes`,
  ],
  MsgStoreAndInstantiateContract: [
    "1 authority string, 3 wasm_byte_code bytes, 4 instantiate_permission AccessConfig, 5 unpin_code bool, " +
      "6 admin string, 7 label string, 8 msg json, 9 funds Coin[], 10 source string, 11 builder string, 12 code_hash bytes",
    NEW_CONTRACT,
  ],
};

const inModule = (url: string, amino: string, messages: typeof WASM): [string, string, ...Definition][] =>
  Object.entries(messages).map(([name, definition]) => [url + name, amino + name, ...definition]);

/** What a transaction may hold. */
const MESSAGES = [
  ...inModule("/cosmos.bank.v1beta1.", "cosmos-sdk/", BANK),
  ...inModule("/cosmwasm.wasm.v1.", "wasm/", WASM),
];

export const AMINO_NAMES: ReadonlyMap<string, string> = new Map(MESSAGES.map(([url, name]) => [url, name]));

const BASE_ACCOUNT = "1 address string, 2 pub_key Any, 3 account_number uint64, 4 sequence uint64";
const TX = "1 body TxBody, 2 auth_info AuthInfo, 3 signatures bytes[]";

/** A name that is a URL can stand in an `Any`. */
const DEFINITIONS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(MESSAGES.map(([url, , fields]) => [url, fields])),
  ...Object.fromEntries(MESSAGES.map(([url, , , fields = ""]) => [`${url}Response`, fields])),
  "/cosmos.crypto.secp256k1.PubKey": "1 key bytes",
  "/cosmos.auth.v1beta1.BaseAccount": BASE_ACCOUNT,
  "/cosmos.auth.v1beta1.ModuleAccount": "1 base_account BaseAccount, 2 name string, 3 permissions string[]",
  "/cosmos.tx.v1beta1.Tx": TX,
  BaseAccount: BASE_ACCOUNT,
  Tx: TX,
  Coin: "1 denom string, 2 amount string",
  Holding: "1 address string, 2 coins Coin[]",
  RawAny: "1 type_url string, 2 value bytes",
  RawTime: "1 seconds uint64, 2 nanos uint32",
  AccessConfig: "1 permission AccessType, 3 addresses string[]",
  TxRaw: "1 body_bytes bytes, 2 auth_info_bytes bytes, 3 signatures bytes[]",
  TxBody:
    "1 messages Any[], 2 memo string, 3 timeout_height uint64, 4 unordered bool, 5 timeout_timestamp Time, " +
    "1023 extension_options Any[], 2047 non_critical_extension_options Any[]",
  AuthInfo: "1 signer_infos SignerInfo[], 2 fee Fee, 3 tip Tip",
  SignerInfo: "1 public_key Any, 2 mode_info ModeInfo, 3 sequence uint64",
  ModeInfo: "1 single Single, 2 multi Multi",
  Single: "1 mode SignMode",
  Multi: "1 bitarray BitArray, 2 mode_infos ModeInfo[]",
  BitArray: "1 extra_bits_stored uint32, 2 elems bytes",
  Fee: "1 amount Coin[], 2 gas_limit uint64, 3 payer string, 4 granter string",
  Tip: "1 amount Coin[], 2 tipper string",
  SignDoc: "1 body_bytes bytes, 2 auth_info_bytes bytes, 3 chain_id string, 4 account_number uint64",
  Event: "1 type string, 2 attributes Attribute[]",
  Attribute: "1 key string, 2 value string, 3 index bool",
  TxResponse:
    "1 height uint64, 2 txhash string, 3 codespace string, 4 code uint32, 5 data string, 6 raw_log string, " +
    "7 logs Empty[], 8 info string, 9 gas_wanted uint64, 10 gas_used uint64, 11 tx Any, 12 timestamp string, 13 events Event[]",
  GasInfo: "1 gas_wanted uint64, 2 gas_used uint64",
  Result: "1 data bytes, 2 log string, 3 events Event[], 4 msg_responses Any[]",
  AuthParams:
    "1 max_memo_characters uint64, 2 tx_sig_limit uint64, 3 tx_size_cost_per_byte uint64, " +
    "4 sig_verify_cost_ed25519 uint64, 5 sig_verify_cost_secp256k1 uint64",
  ...QUERY_TYPES,
};

export const TYPES: ReadonlyMap<string, readonly Field[]> = new Map(
  Object.entries(DEFINITIONS).map(([type, fields]) => [
    type,
    Array.from(fields.matchAll(/(\d+) (\w+) (\w+)(\[])?/g), ([, number, name, type, list]) => ({
      number: Number(number),
      name,
      type,
      isList: list !== undefined,
    })),
  ]),
);

const numbered = (prefix: string, names: Record<number, string>): ReadonlyMap<number, string> =>
  new Map(Object.entries(names).map(([number, name]) => [Number(number), prefix + name]));

export const ENUMS: ReadonlyMap<string, ReadonlyMap<number, string>> = new Map([
  ["AccessType", numbered("", { 0: "Unspecified", 1: "Nobody", 3: "Everybody", 4: "AnyOfAddresses" })],
  ["OrderBy", numbered("ORDER_BY_", ["UNSPECIFIED", "ASC", "DESC"])],
  ["BroadcastMode", numbered("BROADCAST_MODE_", ["UNSPECIFIED", "BLOCK", "SYNC", "ASYNC"])],
  [
    "SignMode",
    numbered("SIGN_MODE_", {
      0: "UNSPECIFIED",
      1: "DIRECT",
      2: "TEXTUAL",
      3: "DIRECT_AUX",
      127: "LEGACY_AMINO_JSON",
      191: "EIP_191",
    }),
  ],
]);
