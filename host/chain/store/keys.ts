import { type Bytes, uint32, uint64 } from "../../vm/bytes";
import { memoize } from "../memoize";

/** For keys that every transaction uses: a string that was just joined must be copied before it can be compared. */
function tagged(tag: string): (name: string) => Bytes {
  const known = memoize<Bytes>(1_000);
  const join = (name: string): Bytes => tag + name;
  return (name) => known(name, join);
}

/** Every key of the chain's state. They and their values are the format on disk. */
export const KEY = {
  /** JSON: chain id and address prefix. */
  settings: "g",
  /** `height,timeMs,travelledMs` of the latest block. */
  head: "h",
  /** See block-record.ts. */
  block: (height: number): Bytes => `t${uint64(height)}`,
  /** The same, for each transaction of a block after its first. */
  laterTx: (height: number, index: number): Bytes => `v${uint64(height)}${uint32(index)}`,
  /** Decimal: the height of the transaction whose bytes have this SHA-256. */
  txHeight: (digest: Bytes): Bytes => `j${digest}`,
  /** Decimal: `txHeight` is complete up to this block. Format 1 has no such index. */
  indexedHeight: "k",
  /** Decimal: the last number given out. */
  counter: (name: "account" | "code" | "instance" | "storage"): Bytes => `n${name}`,
  /** `number,sequence`. */
  account: tagged("a"),
  /** A compressed secp256k1 key, from the account's first signed transaction. */
  publicKey: (address: string): Bytes => `p${address}`,
  /** Decimal, never zero. */
  balance: (address: string, denom: string): Bytes => `b${address}/${denom}`,
  supply: (denom: string): Bytes => `u${denom}`,
  /** Empty; the key's presence blocks the address. */
  blocked: (address: string): Bytes => `x${address}`,
  /** JSON: a `CodeRecord`. */
  code: (codeId: number): Bytes => `c${codeId}`,
  wasm: (checksum: string): Bytes => `w${checksum}`,
  /** JSON: a `ContractRecord`. */
  contract: tagged("i"),
  /** JSON: a `HistoryEntry`. They count from 1. */
  codeHistory: (address: string, position?: number): Bytes =>
    `y${address}/${position ? uint32(position) : ""}`,
  /** JSON: a `DenomMetadata`. */
  denomMetadata: (denom: string): Bytes => `m${denom}`,
  /** JSON: what `otherModules` stored. */
  otherModules: (key: Bytes): Bytes => `o${key}`,
  /** Goes before each key of one contract. */
  storage: (storageId: number): Bytes => `s${uint32(storageId)}`,
} as const;
