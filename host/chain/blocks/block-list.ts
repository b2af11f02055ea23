import { type Bytes, toNumber } from "../../vm/bytes";
import { KEY } from "../store/keys";
import { entries, prefixEnd, type Store } from "../store/store";
import { encodeBlock, type Outcome } from "./block-record";

export interface ListedBlock {
  readonly height: number;
  readonly record: Bytes;
}

/** The records of blocks, which are added in the order of their heights. */
export interface BlockList {
  add(height: number, timeMs: number, outcome: Outcome | undefined): void;
  firstFrom(height: number): ListedBlock | undefined;
  /** It may leave some for a later call. */
  dropUpTo(height: number): void;
}

const BLOCKS_END = prefixEnd(KEY.block(0)[0]);

export class StoredBlocks implements BlockList {
  constructor(private readonly store: Store) {}

  add(height: number, timeMs: number, outcome: Outcome | undefined): void {
    this.store.set(KEY.block(height), encodeBlock(timeMs, outcome));
  }

  firstFrom(height: number): ListedBlock | undefined {
    const entry = this.store.seek(KEY.block(height), BLOCKS_END, false);
    return entry && { height: toNumber(entry.key.slice(1)), record: entry.value };
  }

  dropUpTo(height: number): void {
    for (const { key } of entries(this.store, KEY.block(0), KEY.block(height + 1))) this.store.delete(key);
  }
}
