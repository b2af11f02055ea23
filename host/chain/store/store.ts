import type { Bytes } from "../../vm/bytes";
import type { Entry } from "../../vm/host";

export interface Seekable {
  /** The first entry, or if `descending` the last, with `start <= key < end`. */
  seek(start: Bytes, end: Bytes, descending: boolean): Entry | undefined;
}

/** Puts back an earlier state. It may be called any number of times. */
export type Restore = () => void;

/** The chain's ordered state. Every access happens inside `write` or `read`. */
export interface Store extends Seekable {
  get(key: Bytes): Bytes | undefined;
  set(key: Bytes, value: Bytes): void;
  delete(key: Bytes): void;
  /** The present state, which later changes leave as it is until the end of this `write` or `read`. */
  freeze(): Seekable;
  /** Good until the end of this `write` or `read`, or until an earlier one is restored. */
  savepoint(): Restore;
  /** Keeps all changes of `work`, or none if it throws. */
  write<T>(work: () => T): T;
  /** The writes of `work` stay separate steps, but reach the disk in one commit. No other process writes meanwhile. */
  group<T>(work: () => T): T;
  /** Runs `work` on the latest state, and drops its changes. */
  read<T>(work: () => T): T;
  /** Taken and restored between writes. */
  snapshot(): Restore;
  /** From now on, the states before this many of the latest writes stay within reach of `rewind`. */
  keepPast(writes: number): void;
  /** Inside `read`: each step undoes one more write, for as long as the past is kept. */
  rewind(): Iterable<void>;
  close(): Promise<void>;
}

/** The smallest key above every key that begins with `prefix`. */
export function prefixEnd(prefix: Bytes): Bytes {
  const last = prefix.charCodeAt(prefix.length - 1);
  return last === 255 ? prefixEnd(prefix.slice(0, -1)) : prefix.slice(0, -1) + String.fromCharCode(last + 1);
}

export const keyAfter = (key: Bytes): Bytes => `${key}\0`;

export function* entries(source: Seekable, start: Bytes, end = prefixEnd(start)): Generator<Entry> {
  for (let entry; (entry = source.seek(start, end, false)); start = keyAfter(entry.key)) yield entry;
}
