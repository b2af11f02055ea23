// One LMDB file: the history of one contract on one chain. Every key and the format's version are here.
import { open, type RootDatabase } from "lmdb";
import type { AssetInfo } from "../client/asset";
import type { PairInfo } from "../market/currencies";

export const FORMAT = "limitbook-history";
export const FORMAT_VERSION = 1;

export type Key = (string | number)[];

/** In a list's key, in place of an account's or a pair's number. */
export const ANY = 0;

/** Values are JSON. A list has empty values, and its keys end in the id of a trade or an order. */
export const KEY = {
  head: ["head"],
  accountNumber: (address: string): Key => ["account", address],
  pairNumber: (names: string): Key => ["pair of", names],
  pairs: ["p"],
  trades: ["t"],
  orders: ["o"],
  /** `side` is 1 where the taker bought the base. */
  tradesOfPair: (pair: number, side: number): Key => ["tp", pair, side],
  tradesOfAccount: (account: number, pair: number): Key => ["ta", account, pair],
  ordersOf: (account: number, pair: number, isOpen: boolean): Key => [isOpen ? "oo" : "oc", account, pair],
  /** The last part of the key is the candle's start. */
  candles: (pair: number, intervalMs: number): Key => ["c", pair, intervalMs],
};

/** A transaction that was read, and its block's id and time unless the node had pruned them. */
export interface Mark {
  readonly height: number;
  readonly hash: string;
  readonly block?: string;
  readonly timeMs?: number;
}

/** It is written in the same LMDB transaction as what it describes. */
export interface Head {
  format: string;
  version: number;
  chainId: string;
  contract: string;
  first?: Mark;
  last?: Mark;
  seenAt: number;
  lastOrderId: number;
  tradeCount: number;
  accountCount: number;
  pairCount: number;
  /** Trades of release 0.1.0 whose taker no event shows. */
  unnamedTakers: number;
  /** Something before this block is missing. Orders from `firstOrderId` on were placed since. */
  gap?: { height: number; timeMs: number; firstOrderId?: number };
}

export interface PairRecord extends PairInfo {
  readonly number: number;
  tradeCount: number;
  openOrderCount: number;
  isUnsided?: boolean;
}

/** Longer than any address or pair that a chain takes, and shorter than LMDB's keys. */
const MAX_NAME_BYTES = 1_900;

const nameOf = (info: AssetInfo): string => ("denom" in info ? `coin ${info.denom}` : `token ${info.token}`);

/** The same for both ways round. */
export const pairName = (a: AssetInfo, b: AssetInfo): string => JSON.stringify([nameOf(a), nameOf(b)].sort());

export class Store {
  private readonly lmdb: RootDatabase<string, Key>;

  constructor(readonly path: string) {
    // Without overlapping sync, a commit is on disk before any process can see it.
    this.lmdb = open({ path, encoding: "string", noSubdir: true, overlappingSync: false });
    // A killed reader would otherwise keep old pages from being reused.
    this.lmdb.readerCheck();
  }

  get head(): Head {
    return this.get<Head>(KEY.head)!;
  }

  get<Value>(key: Key): Value | undefined {
    const text = this.lmdb.get(key);
    return text === undefined ? undefined : JSON.parse(text);
  }

  put(key: Key, value?: unknown): void {
    this.lmdb.putSync(key, value === undefined ? "" : JSON.stringify(value));
  }

  remove(key: Key): void {
    this.lmdb.removeSync(key);
  }

  accountNumber(address: string): number | undefined {
    return Buffer.byteLength(address) > MAX_NAME_BYTES ? undefined : this.get(KEY.accountNumber(address));
  }

  pair(number: number): PairRecord {
    return this.get([...KEY.pairs, number])!;
  }

  findPair(a: AssetInfo, b: AssetInfo): PairRecord | undefined {
    const name = pairName(a, b);
    const number =
      Buffer.byteLength(name) > MAX_NAME_BYTES ? undefined : this.get<number>(KEY.pairNumber(name));
    return number === undefined ? undefined : this.pair(number);
  }

  /** The last parts of a list's keys, falling from `highest` to `lowest`. */
  ids(list: Key, lowest: number, highest: number, limit: number): number[] {
    if (lowest > highest) return [];
    const range = { start: [...list, highest], end: [...list, lowest - 1], reverse: true, limit };
    return Array.from(this.lmdb.getKeys(range), (key) => key.at(-1) as number);
  }

  /** The same with their values, read as far as they are taken. */
  *entries<Value>(list: Key, lowest: number, highest: number): Generator<[number, Value]> {
    if (lowest > highest) return;
    const range = { start: [...list, highest], end: [...list, lowest - 1], reverse: true };
    for (const { key, value } of this.lmdb.getRange(range)) yield [key.at(-1) as number, JSON.parse(value)];
  }

  /** All or nothing, under the lock that all processes share. */
  write<T>(work: () => T): T {
    return this.lmdb.transactionSync(work);
  }

  /** Makes later reads see what any process has committed up to now. */
  refresh(): void {
    this.lmdb.resetReadTxn();
  }

  close(): Promise<void> {
    return this.lmdb.close();
  }
}
