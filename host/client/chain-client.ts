// The part of CosmJS's SigningCosmWasmClient that we rely on. The embedded chain has the same methods.
import type * as chain from "../chain";
import type { Coin, EncodeObject, ExecuteInstruction, Fee } from "../chain";
import type { GasPrice } from "./gas-price";

export type { Coin, EncodeObject, ExecuteInstruction, Fee, StdFee } from "../chain";

export type TxEvent = chain.Event;

/** A transaction that succeeded. */
export type TxResult = Pick<chain.TxResult, "transactionHash" | "height" | "gasUsed" | "events"> & {
  /** Only the embedded chain gives one. */
  readonly trace?: readonly chain.CallTrace[];
};

/** A transaction in a block. It failed unless `code` is 0. */
export type IndexedTx = chain.IndexedTx;

/** Reading a chain. A CosmWasmClient, which has no signer, is one. */
export interface ChainReader {
  getChainId(): Promise<string>;
  getHeight(): Promise<number>;
  getBlock(height?: number): Promise<chain.Block>;
  getBalance(address: string, denom: string): Promise<Coin>;
  getTx(hash: string): Promise<IndexedTx | null>;
  searchTx(query: string): Promise<readonly IndexedTx[]>;
  getContract(address: string): Promise<chain.Contract>;
  getCodeDetails(codeId: number): Promise<chain.CodeDetails>;
  queryContractRaw(address: string, key: Uint8Array): Promise<Uint8Array | null>;
  queryContractSmart(address: string, query: object): Promise<unknown>;
  /** These two are a NodeClient's. */
  atOneHeight?(): ChainReader;
  searchTxNewestFirst?(query: string, expectedCount?: number): AsyncIterable<IndexedTx>;
}

/** For an answer that takes several queries. A client that cannot hold a height gives each its latest. */
export const atOneHeight = <Reader extends ChainReader>(chain: Reader): Reader =>
  "atOneHeight" in chain ? (chain.atOneHeight!() as Reader) : chain;

/** Reading a chain and sending transactions to it: the embedded `Chain`, or a SigningCosmWasmClient. */
export interface ChainClient extends ChainReader {
  upload(
    sender: string,
    wasm: Uint8Array,
    fee: Fee,
  ): Promise<TxResult & { readonly codeId: number; readonly checksum: string }>;
  instantiate(
    sender: string,
    codeId: number,
    msg: object,
    label: string,
    fee: Fee,
    options?: chain.InstantiateOptions,
  ): Promise<TxResult & { readonly contractAddress: string }>;
  executeMultiple(
    sender: string,
    instructions: readonly ExecuteInstruction[],
    fee: Fee,
    memo?: string,
  ): Promise<TxResult>;
  /** The gas that the messages would use. It throws if they would fail. */
  simulate(sender: string, messages: readonly EncodeObject[], memo: string | undefined): Promise<number>;
  /** A NodeClient's: what the next transaction would pay for a unit of gas. */
  getGasPrice?(): Promise<GasPrice>;
}
