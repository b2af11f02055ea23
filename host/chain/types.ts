// The public shapes. Where CosmJS has a type of the same name, this one has its fields.
import type { OtherModules } from "./other-modules";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in CosmJS, the caller knows the shape
export type JsonObject = any;

export interface Coin {
  readonly denom: string;
  readonly amount: string;
}

export interface StdFee {
  readonly amount: readonly Coin[];
  readonly gas: string;
  /** There are no fee grants and no second signers, so each of these can only be the sender. */
  readonly granter?: string;
  readonly payer?: string;
}

/** A `StdFee` is charged and sets the gas limit. `"auto"` and a multiplier are free, unless the chain has a `gasPrice`. */
export type Fee = StdFee | "auto" | number;

export interface Attribute {
  readonly key: string;
  readonly value: string;
}

export interface Event {
  readonly type: string;
  readonly attributes: readonly Attribute[];
}

export interface ChainOptions {
  /** Default `limitbook-1`. */
  readonly chainId?: string;
  /** The bech32 prefix of addresses. Default `wasm`. */
  readonly prefix?: string;
  /** Addresses that may not receive coins, besides the module accounts. */
  readonly blockedAddresses?: readonly string[];
  /** The gas limit of a transaction without a `StdFee`. Default 30,000,000, and more if `maxWasmBytes` is raised. */
  readonly gasLimit?: number;
  /** As in `0.025uusd`. With it, fees are estimated, charged and refused as by CosmJS and a node of that price. */
  readonly gasPrice?: string;
  /** The gas limit of a smart query. Default 3,000,000, as on a node. */
  readonly queryGasLimit?: number;
  /** How many of the latest blocks stay readable. Default 10,000 in memory and all on disk. */
  readonly historyBlocks?: number;
  /** The size of the largest Wasm file. Default 819,200. The limit of a transaction's size grows with it. */
  readonly maxWasmBytes?: number;
  /** The most locals in one function; a contract may have 100 times as many. Default 100. `Infinity` lifts both. */
  readonly maxLocals?: number;
  /** All capabilities that the chain offers. Default `defaultCapabilities`. */
  readonly capabilities?: readonly string[];
  /** The only paths that contracts' stargate and gRPC queries may take. Default: all. Stock wasmd has `[]`. */
  readonly acceptedQueries?: readonly string[];
  /** Answers the messages and queries of modules other than bank and wasm. */
  readonly otherModules?: OtherModules;
}

/** Who may instantiate a code, or migrate to it. */
export interface AccessConfig {
  /** CosmJS's `AccessType`: 1 for nobody, 3 for everybody, 4 for any of `addresses`. */
  readonly permission: number;
  readonly addresses?: readonly string[];
}

export interface DenomUnit {
  readonly denom: string;
  readonly exponent: number;
  readonly aliases?: readonly string[];
}

/** The bank's `Metadata`. */
export interface DenomMetadata {
  readonly description?: string;
  readonly denomUnits: readonly DenomUnit[];
  readonly base: string;
  readonly display: string;
  readonly name: string;
  readonly symbol: string;
  readonly uri?: string;
  readonly uriHash?: string;
}

/** What a call cost by itself: not the set-up charge, the coins it came with, or the calls it made. */
export interface ContractGas {
  readonly total: number;
  readonly storage: number;
  readonly instructions: number;
  /** Host calls, bytes passed in and out, and events. */
  readonly other: number;
}

export interface CallTrace {
  readonly kind:
    | "upload"
    | "instantiate"
    | "execute"
    | "migrate"
    | "reply"
    | "query"
    | "admin"
    | "send"
    | "burn"
    | "sudo"
    | "label"
    | "permission"
    | "multisend"
    | "other";
  /** Empty for a reply and for a query from outside. */
  readonly sender: string;
  /** The contract, or the recipient of coins. */
  readonly target: string;
  /** The JSON that the contract was given. */
  readonly message: string;
  readonly funds: readonly Coin[];
  /** All gas of this call and those under it. */
  readonly gasUsed: number;
  readonly contractGas: ContractGas;
  /** Keys looked up, iterators opened, and each entry that an iterator gave after its first. */
  readonly reads: number;
  readonly writes: number;
  readonly removes: number;
  /** What the contract passed to `debug`. */
  readonly debug: readonly string[];
  /** In base64, the data that the call returned, or that its last reply put in its place. A query has none. */
  readonly data?: string;
  readonly error?: string;
  /** Its queries, submessages and replies, in order. */
  readonly calls: readonly CallTrace[];
}

export interface TxResult {
  /** Always empty, as on a current node. */
  readonly logs: readonly never[];
  readonly height: number;
  readonly transactionHash: string;
  readonly events: readonly Event[];
  readonly gasWanted: bigint;
  readonly gasUsed: bigint;
  /** One call for each message. */
  readonly trace: readonly CallTrace[];
}

export interface UploadResult extends TxResult {
  readonly checksum: string;
  readonly originalSize: number;
  readonly compressedSize: number;
  readonly codeId: number;
}

export interface InstantiateOptions {
  readonly memo?: string;
  readonly funds?: readonly Coin[];
  readonly admin?: string;
}

export interface InstantiateResult extends TxResult {
  readonly contractAddress: string;
}

export interface ExecuteInstruction {
  readonly contractAddress: string;
  readonly msg: JsonObject;
  readonly funds?: readonly Coin[];
}

export interface MsgResponse {
  readonly typeUrl: string;
  readonly value: Uint8Array<ArrayBuffer>;
}

export interface DeliverTxResponse extends TxResult {
  readonly txIndex: number;
  readonly code: number;
  readonly rawLog: string;
  readonly msgResponses: MsgResponse[];
}

export interface EncodeObject {
  readonly typeUrl: string;
  readonly value: JsonObject;
}

export interface SignerData {
  readonly accountNumber: bigint | number;
  readonly sequence: number;
  readonly chainId: string;
}

export interface TxRaw {
  bodyBytes: Uint8Array;
  authInfoBytes: Uint8Array;
  signatures: Uint8Array[];
}

export interface QueryResult {
  readonly value: JsonObject;
  /** The answer's bytes, for numbers that `value` would round. */
  readonly data: Uint8Array;
  readonly gasUsed: bigint;
  readonly trace: readonly CallTrace[];
}

export interface Contract {
  readonly address: string;
  readonly codeId: number;
  readonly creator: string;
  readonly admin: string | undefined;
  readonly label: string;
  readonly ibcPortId: string | undefined;
}

export interface ContractCodeHistoryEntry {
  readonly operation: "Genesis" | "Init" | "Migrate";
  readonly codeId: number;
  readonly msg: JsonObject;
}

export interface SequenceResponse {
  readonly accountNumber: bigint;
  readonly sequence: number;
}

export interface Account extends SequenceResponse {
  readonly address: string;
  /** Null until the account has sent a transaction. */
  readonly pubkey: { readonly type: string; readonly value: string } | null;
}

export interface Code {
  readonly id: number;
  readonly creator: string;
  readonly checksum: string;
}

export interface CodeDetails extends Code {
  readonly data: Uint8Array;
}

export interface Block {
  readonly id: string;
  readonly header: {
    readonly version: { readonly block: string; readonly app: string };
    readonly height: number;
    readonly chainId: string;
    /** RFC 3339. */
    readonly time: string;
  };
  readonly txs: readonly Uint8Array[];
}

export interface IndexedTx {
  readonly height: number;
  readonly txIndex: number;
  readonly hash: string;
  readonly code: number;
  readonly events: readonly Event[];
  readonly rawLog: string;
  /** A `TxRaw` whose key and signature are zeros. */
  readonly tx: Uint8Array<ArrayBuffer>;
  readonly msgResponses: MsgResponse[];
  readonly gasUsed: bigint;
  readonly gasWanted: bigint;
}

export type SearchTxQuery =
  string | readonly { readonly key: string; readonly value: string | number | bigint }[];

/** One entry of a contract's storage, both parts in hexadecimal. */
export interface StorageEntry {
  readonly key: string;
  readonly value: string;
}

/** Stands for a chain's whole state at one moment. Only that chain can restore it. */
export interface Snapshot {
  readonly height: number;
}
