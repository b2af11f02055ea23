import { type Bytes, fromArray } from "../../vm/bytes";
import { sha256 } from "../bank/addresses";
import type { BlockList } from "./block-list";
import { decodeTimeMs, decodeTx, encodeBlock, holdsTx, type TxRecord } from "./block-record";
import { KEY } from "../store/keys";
import { entries, keyAfter, type Store } from "../store/store";
import { heightInHash } from "../tx/hash";
import type { Receipt } from "../tx/transaction";
import type { IndexedTx } from "../types";

// Of a run of empty blocks only the last has a record. Only a node with a timer puts several transactions in a block.

export const BLOCK_MS = 1_000;
/** Old blocks are hidden at once, but dropped this many at a time, which is cheaper. */
const PRUNE_EVERY_BLOCKS = 64;

const fromHex = (hex: string): Bytes => Buffer.from(hex, "hex").toString("latin1");
const indexKey = (tx: TxRecord): Bytes => KEY.txHeight(sha256(fromArray(decodeTx(tx).tx)));

/** The latest blocks and their transactions, by height. */
export class History {
  constructor(
    private readonly blocks: BlockList,
    /** For the index, and the transactions after a block's first. */
    private readonly store: Store,
    readonly keptBlocks: number,
    /** Whether a new transaction's hash is the SHA-256 of its bytes, which takes an index to find. */
    public hasRealHashes: boolean,
  ) {}

  get indexedHeight(): number {
    return Number(this.store.get(KEY.indexedHeight) ?? 0);
  }

  add(height: number, timeMs: number, receipt?: Receipt): void {
    const { store, keptBlocks } = this;
    if (keptBlocks > 0) this.blocks.add(height, timeMs, receipt);
    if (this.hasRealHashes && keptBlocks > 0) {
      if (receipt) store.set(KEY.txHeight(fromHex(receipt.hash)), String(height));
      if (this.indexedHeight === height - 1) store.set(KEY.indexedHeight, String(height));
    }
    if (height > keptBlocks && height % PRUNE_EVERY_BLOCKS === 0) this.dropUpTo(height - keptBlocks);
  }

  /** Adds a signed transaction to the block that `add` has begun. */
  addLater(timeMs: number, receipt: Receipt, index: number): void {
    if (this.keptBlocks === 0) return;
    this.store.set(KEY.laterTx(receipt.height, index), encodeBlock(timeMs, receipt));
    this.store.set(KEY.txHeight(fromHex(receipt.hash)), String(receipt.height));
  }

  indexUpTo(height: number): void {
    for (const tx of this.records(this.indexedHeight + 1, height, height)) {
      this.store.set(indexKey(tx), String(tx.height));
    }
    this.store.set(KEY.indexedHeight, String(height));
  }

  /** The only block that can hold the transaction, by either kind of hash. NaN for what is no hash. */
  heightOf(hash: string): number {
    return Number(this.store.get(KEY.txHeight(fromHex(hash.slice(0, 64)))) ?? heightInHash(hash));
  }

  /** Undefined if the block has been dropped. */
  timeMs(height: number, latestHeight: number): number | undefined {
    const next = this.blocks.firstFrom(height);
    if (!next || next.height > latestHeight || height <= latestHeight - this.keptBlocks) return undefined;
    return decodeTimeMs(next.record) - (next.height - height) * BLOCK_MS;
  }

  /** Both heights are included. */
  *records(fromHeight: number, toHeight: number, latestHeight: number): Generator<TxRecord> {
    const { store } = this;
    const oldest = Math.max(fromHeight, latestHeight - this.keptBlocks + 1);
    const laterEnd = KEY.laterTx(toHeight + 1, 0);
    let later = store.seek(KEY.laterTx(oldest, 0), laterEnd, false);
    for (let height = oldest; height <= toHeight; height++) {
      const block = this.blocks.firstFrom(height);
      if (!block || block.height > toHeight) return;
      height = block.height;
      if (holdsTx(block.record)) yield { height, index: 0, record: block.record };
      for (let index = 1; later && later.key === KEY.laterTx(height, index); index++) {
        yield { height, index, record: later.value };
        later = store.seek(keyAfter(later.key), laterEnd, false);
      }
    }
  }

  /** One that `records` has given. */
  record(height: number, index: number): TxRecord {
    return {
      height,
      index,
      record:
        index === 0 ? this.blocks.firstFrom(height)!.record : this.store.get(KEY.laterTx(height, index))!,
    };
  }

  *transactions(fromHeight: number, toHeight: number, latestHeight: number): Generator<IndexedTx> {
    for (const record of this.records(fromHeight, toHeight, latestHeight)) yield decodeTx(record);
  }

  private dropUpTo(height: number): void {
    const { store } = this;
    if (this.hasRealHashes) {
      for (const tx of this.records(0, height, 0)) {
        // One that failed before its fee was taken may be in a later block too.
        if (store.get(indexKey(tx)) === String(tx.height)) store.delete(indexKey(tx));
      }
      for (const { key } of entries(store, KEY.laterTx(0, 0), KEY.laterTx(height + 1, 0))) store.delete(key);
    }
    this.blocks.dropUpTo(height);
  }
}
