import { toNumber } from "../../vm/bytes";
import { decodeTimeMs, decodeTx, encodeBlock } from "./block-record";
import { KEY } from "../store/keys";
import { entries, type Store } from "../store/store";
import type { Receipt } from "../tx/transaction";
import type { IndexedTx } from "../types";

// A block holds one transaction or none. Of a run of empty blocks only the last has a record.

export const BLOCK_MS = 1_000;
/** Old blocks are hidden at once, but dropped this many at a time, which is cheaper. */
const PRUNE_EVERY_BLOCKS = 64;

/** The latest blocks and their transactions, by height. */
export class History {
  constructor(
    private readonly store: Store,
    private readonly keptBlocks: number,
  ) {}

  add(height: number, timeMs: number, receipt?: Receipt): void {
    const { store, keptBlocks } = this;
    if (keptBlocks > 0) store.set(KEY.block(height), encodeBlock(timeMs, receipt));
    if (height <= keptBlocks || height % PRUNE_EVERY_BLOCKS !== 0) return;
    for (const { key } of entries(store, KEY.block(0), KEY.block(height - keptBlocks + 1))) store.delete(key);
  }

  /** Undefined if the block has been dropped. */
  timeMs(height: number, latestHeight: number): number | undefined {
    const next = this.store.seek(KEY.block(height), KEY.block(latestHeight + 1), false);
    if (!next || height <= latestHeight - this.keptBlocks) return undefined;
    return decodeTimeMs(next.value) - (toNumber(next.key.slice(1)) - height) * BLOCK_MS;
  }

  /** Both heights are included. */
  *transactions(fromHeight: number, toHeight: number, latestHeight: number): Generator<IndexedTx> {
    const oldest = Math.max(fromHeight, latestHeight - this.keptBlocks + 1);
    for (const { key, value } of entries(this.store, KEY.block(oldest), KEY.block(toHeight + 1))) {
      const tx = decodeTx(toNumber(key.slice(1)), value);
      if (tx) yield tx;
    }
  }
}
