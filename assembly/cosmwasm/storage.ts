import { ByteWriter } from "./byte-writer";
import { db_next, db_remove, db_scan, db_write } from "./env";
import { Region } from "./region";

const ASCENDING = 1;
const DESCENDING = 2;

/** The first key above `key`. */
function justAfter(key: Region): Region {
  return new ByteWriter().bytes(key).byte(0).finish();
}

/** The first key above all that start with `prefix`, which must not be all 0xff. */
function pastPrefix(prefix: Region): Region {
  let last = prefix.length - 1;
  while (prefix.at(last) == 0xff) last--;
  return new ByteWriter()
    .bytes(prefix.slice(0, last))
    .byte(prefix.at(last) + 1)
    .finish();
}

/** Walks a range of keys. Finish with it before writing to that range. */
export class Cursor {
  /** Both are set once `next` has returned true. */
  key: Region;
  value: Region;
  private iterator: u32;

  private constructor(start: Region, end: Region, order: i32) {
    this.key = this.value = start;
    this.iterator = db_scan(start, end, order);
  }

  /** The keys that start with `prefix`, beginning behind the key `after` if there is one. */
  static over(prefix: Region, after: Region | null = null, descending: bool = false): Cursor {
    if (descending) return new Cursor(prefix, after ? after : pastPrefix(prefix), DESCENDING);
    return new Cursor(after ? justAfter(after) : prefix, pastPrefix(prefix), ASCENDING);
  }

  /** The keys that start with `prefix`, from `first` upward. */
  static from(prefix: Region, first: Region): Cursor {
    return new Cursor(first, pastPrefix(prefix), ASCENDING);
  }

  static at(key: Region): Cursor {
    return new Cursor(key, justAfter(key), ASCENDING);
  }

  next(): bool {
    // The VM answers key ‖ u32be(key length) ‖ value ‖ u32be(value length), with an empty key at the end.
    const entry = db_next(this.iterator);
    const valueEnd = entry.length - 4;
    const valueStart = valueEnd - bswap(load<i32>(entry.offset + valueEnd));
    this.key = entry.slice(0, valueStart - 4);
    this.value = entry.slice(valueStart, valueEnd);
    return this.key.length > 0;
  }
}

/**
 * A scan of one key costs 258 gas plus 6 a byte, and 30 on a miss. `db_read` costs 1,099 plus 3 a byte, which
 * is more for every entry under 280 bytes.
 */
export function readEntry(key: Region): Region | null {
  const cursor = Cursor.at(key);
  return cursor.next() ? cursor.value : null;
}

/** The value must not be empty. */
export function writeEntry(key: Region, value: Region): void {
  db_write(key, value);
}

export function removeEntry(key: Region): void {
  db_remove(key);
}
