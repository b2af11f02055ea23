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

/** The `next` of a page that ended with `lastKey` while more follows. */
export function nextPage(prefix: Region, lastKey: Region): string {
  return encodeBase64(lastKey.slice(prefix.length, lastKey.length)).toText();
}
