import { type Bytes, fromText, toArray, toNumber, toText } from "../vm";
import { KEY } from "./keys";
import { entries, type Store } from "./store/store";
import type { Receipt } from "./transaction";
import type { IndexedTx } from "./types";

// A block holds one transaction or none. Its record is its time in milliseconds; with a transaction, two more
// lines follow: a `StoredTx` and the transaction's bytes. Of a run of empty blocks only the last has a record.

export const BLOCK_MS = 1_000;

interface StoredTx {
  readonly hash: string;
  readonly code: number;
  readonly log: string;
  readonly gasWanted: number;
  readonly gasUsed: number;
  /** Each is a type, then keys and values in turn. */
  readonly events: string[][];
  readonly responses: Receipt["responses"];
}

function encodeReceipt({ hash, failure, gasWanted, gasUsed, events, responses, bytes }: Receipt): Bytes {
  const stored: StoredTx = {
    hash,
    code: failure?.code ?? 0,
    log: failure?.message ?? "",
    gasWanted,
    gasUsed,
    events: events.map(({ type, attributes }) => {
      const flat = [type];
      for (const { key, value } of attributes) flat.push(key, value);
      return flat;
    }),
    responses,
  };
  return `\n${fromText(JSON.stringify(stored))}\n${bytes}`;
}

function decodeTx(height: number, record: Bytes): IndexedTx | undefined {
  const start = record.indexOf("\n") + 1;
  if (start === 0) return undefined;
  const end = record.indexOf("\n", start);
  const stored: StoredTx = JSON.parse(toText(record.slice(start, end)));
  return {
    height,
    txIndex: 0,
    hash: stored.hash,
    code: stored.code,
    events: stored.events.map(([type, ...flat]) => ({
      type,
      attributes: Array.from({ length: flat.length / 2 }, (_, i) => ({
        key: flat[2 * i],
        value: flat[2 * i + 1],
      })),
    })),
    rawLog: stored.log,
    tx: toArray(record.slice(end + 1)),
    msgResponses: stored.responses.map(({ typeUrl, value }) => ({ typeUrl, value: toArray(value) })),
    gasUsed: BigInt(stored.gasUsed),
    gasWanted: BigInt(stored.gasWanted),
  };
}

/** The latest blocks and their transactions, by height. */
export class History {
  constructor(
    private readonly store: Store,
    private readonly keptBlocks: number,
  ) {}

  add(height: number, timeMs: number, receipt?: Receipt): void {
    const { store, keptBlocks } = this;
    if (keptBlocks > 0) store.set(KEY.block(height), timeMs + (receipt ? encodeReceipt(receipt) : ""));
    if (height <= keptBlocks) return;
    for (const { key } of entries(store, KEY.block(0), KEY.block(height - keptBlocks + 1))) store.delete(key);
  }

  /** Undefined if the block has been dropped. */
  timeMs(height: number, latestHeight: number): number | undefined {
    const next = this.store.seek(KEY.block(height), KEY.block(latestHeight + 1), false);
    if (!next || height <= latestHeight - this.keptBlocks) return undefined;
    return Number.parseInt(next.value) - (toNumber(next.key.slice(1)) - height) * BLOCK_MS;
  }

  /** Both heights are included. */
  *transactions(fromHeight: number, toHeight: number): Generator<IndexedTx> {
    for (const { key, value } of entries(this.store, KEY.block(fromHeight), KEY.block(toHeight + 1))) {
      const tx = decodeTx(toNumber(key.slice(1)), value);
      if (tx) yield tx;
    }
  }
}
