// The one paging idiom: a page takes `start_after` and `limit`, and gives `next`, the `start_after` of the
// following page, or null at the end.
import { encodeBase64 } from "./base64";
import { ByteWriter } from "./byte-writer";
import { Json } from "./json-value";
import { Region } from "./region";
import { Cursor } from "./storage";

const DEFAULT_LIMIT = 10;
const MAX_LIMIT = 100;
const MAX_POSITION_BYTES = 256;

export class Page {
  private constructor(
    readonly limit: i32,
    /** The last key of the page before, without its prefix. */
    private readonly startAfter: Region | null,
  ) {}

  static read(query: Json): Page {
    const limit = query.optional("limit");
    const startAfter = query.optional("start_after");
    const position = startAfter ? startAfter.binary() : null;
    if (position && position.length > MAX_POSITION_BYTES) startAfter!.reject("is not the `next` of any page");
    return new Page(
      limit ? i32(min<u64>(limit.integer(1, u32.MAX_VALUE), MAX_LIMIT)) : DEFAULT_LIMIT,
      position,
    );
  }

  open(prefix: Region): Cursor {
    const position = this.startAfter;
    return Cursor.over(prefix, position ? new ByteWriter().bytes(prefix).bytes(position).finish() : null);
  }
}

/** One page of the entries under a prefix. */
export class PageEntries {
  readonly cursor: Cursor;
  private left: i32;

  constructor(
    page: Page,
    private readonly prefix: Region,
  ) {
    this.cursor = page.open(prefix);
    this.left = page.limit;
  }

  /** Moves the cursor to the next entry of this page. */
  next(): bool {
    if (this.left == 0 || !this.cursor.next()) return false;
    this.left--;
    return true;
  }

  /** Call it once `next` has returned false. */
  nextPage(): string | null {
    const lastKey = this.cursor.key;
    return this.left == 0 && this.cursor.next() ? nextPage(this.prefix, lastKey) : null;
  }
}

/** The `next` of a page that ended with `lastKey` while more follows. */
export function nextPage(prefix: Region, lastKey: Region): string {
  return encodeBase64(lastKey.slice(prefix.length, lastKey.length)).toText();
}
