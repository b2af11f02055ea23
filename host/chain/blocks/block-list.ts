import { type Bytes, toNumber, uint64 } from "../../vm/bytes";
import { KEY } from "../store/keys";
import { entries, prefixEnd, type Restore, type Store } from "../store/store";
import { Tree } from "../store/tree";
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

/** Most blocks in memory are never read, so each is encoded when it first is. */
class LazyBlock implements ListedBlock {
  constructor(
    readonly height: number,
    private readonly timeMs: number,
    private content: Outcome | Bytes | undefined,
  ) {}

  get record(): Bytes {
    if (typeof this.content !== "string") this.content = encodeBlock(this.timeMs, this.content);
    return this.content;
  }
}

const BLOCKS_PER_PAGE = 64;
const PAGES_END = "\xff";

/** Only whole pages go into the tree, which makes adding and dropping a block nearly free. */
export class MemoryBlocks implements BlockList {
  /** By the height of each page's last block. */
  private pages = new Tree<readonly LazyBlock[]>();
  private openPage: LazyBlock[] = [];

  add(height: number, timeMs: number, outcome: Outcome | undefined): void {
    if (this.openPage.push(new LazyBlock(height, timeMs, outcome)) < BLOCKS_PER_PAGE) return;
    this.pages.set(uint64(height), this.openPage);
    this.openPage = [];
  }

  firstFrom(height: number): ListedBlock | undefined {
    const page = this.pages.seek(uint64(height), PAGES_END, false)?.value ?? this.openPage;
    return page.find((block) => block.height >= height);
  }

  dropUpTo(height: number): void {
    for (let page; (page = this.pages.seek("", uint64(height + 1), false));) this.pages.delete(page.key);
  }

  snapshot(): Restore {
    const [pages, openPage] = [this.pages.fork(), this.openPage.slice()];
    return () => void ([this.pages, this.openPage] = [pages.fork(), openPage.slice()]);
  }

  clear(): void {
    [this.pages, this.openPage] = [new Tree(), []];
  }
}
