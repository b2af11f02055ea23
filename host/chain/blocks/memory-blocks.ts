import { uint64 } from "../../vm/bytes";
import type { Restore } from "../store/store";
import { Tree } from "../store/tree";
import type { BlockList, ListedBlock } from "./block-list";
import { encodeBlock, type Outcome } from "./block-record";
import { type PackedRows, RowReader, RowWriter } from "./packed-rows";

const BLOCKS_PER_PAGE = 64;
/** Uploads end a page early, so that its text stays far below the longest string. */
const PAGE_TEXT_LENGTH = 2 ** 20;
const PAGES_END = "\xff";

function writeOutcome(row: RowWriter, outcome: Outcome): void {
  const { failure, events, responses } = outcome;
  row.text(outcome.hash);
  row.text(outcome.bytes);
  row.number(outcome.gasWanted);
  row.number(outcome.gasUsed);
  row.number(events.length);
  for (const { type, attributes } of events) {
    row.text(type);
    row.number(attributes.length);
    for (const { key, value } of attributes) {
      row.text(key);
      row.text(value);
    }
  }
  row.number(responses.length);
  for (const { typeUrl, value } of responses) {
    row.text(typeUrl);
    row.text(value);
  }
  row.number(failure ? 1 : 0);
  if (!failure) return;
  row.number(failure.code);
  row.text(failure.codespace);
  row.text(failure.message);
}

function readOutcome(row: RowReader): Outcome {
  const list = <T>(one: () => T): T[] => Array.from({ length: row.number() }, one);
  return {
    hash: row.text(),
    bytes: row.text(),
    gasWanted: row.number(),
    gasUsed: row.number(),
    events: list(() => ({
      type: row.text(),
      attributes: list(() => ({ key: row.text(), value: row.text() })),
    })),
    responses: list(() => ({ typeUrl: row.text(), value: row.text() })),
    failure: row.number() ? { code: row.number(), codespace: row.text(), message: row.text() } : undefined,
  };
}

function readBlocks(packed: PackedRows): ListedBlock[] {
  const blocks: ListedBlock[] = [];
  for (const row = new RowReader(packed); row.startRow();) {
    const [height, timeMs] = [row.number(), row.number()];
    blocks.push({ height, record: encodeBlock(timeMs, row.number() ? readOutcome(row) : undefined) });
  }
  return blocks;
}

/** Most blocks in memory are never read, so a page's records are made when it first is. */
class Page {
  constructor(private content: PackedRows | ListedBlock[]) {}

  get blocks(): readonly ListedBlock[] {
    if (!Array.isArray(this.content)) this.content = readBlocks(this.content);
    return this.content;
  }
}

/** Only pages go into the tree, which makes adding and dropping a block nearly free. */
export class MemoryBlocks implements BlockList {
  /** By the height of each page's last block. */
  private pages = new Tree<Page>();
  private openPage = new RowWriter();
  private lastHeight = 0;

  add(height: number, timeMs: number, outcome: Outcome | undefined): void {
    const { openPage } = this;
    openPage.startRow();
    openPage.number(height);
    openPage.number(timeMs);
    openPage.number(outcome ? 1 : 0);
    if (outcome) writeOutcome(openPage, outcome);
    this.lastHeight = height;
    if (openPage.rowCount === BLOCKS_PER_PAGE || openPage.textLength > PAGE_TEXT_LENGTH) this.closePage();
  }

  firstFrom(height: number): ListedBlock | undefined {
    this.closePage();
    return this.pages
      .seek(uint64(height), PAGES_END, false)
      ?.value.blocks.find((block) => block.height >= height);
  }

  dropUpTo(height: number): void {
    for (let page; (page = this.pages.seek("", uint64(height + 1), false));) this.pages.delete(page.key);
  }

  snapshot(): Restore {
    this.closePage();
    const pages = this.pages.fork();
    return () => this.startFrom(pages.fork());
  }

  clear(): void {
    this.startFrom(new Tree());
  }

  private startFrom(pages: Tree<Page>): void {
    [this.pages, this.openPage] = [pages, new RowWriter()];
  }

  private closePage(): void {
    if (this.openPage.rowCount === 0) return;
    this.pages.set(uint64(this.lastHeight), new Page(this.openPage.pack()));
    this.openPage = new RowWriter();
  }
}
