import { open, type RootDatabase, type RootDatabaseOptions } from "lmdb";
import { type Bytes, toBuffer } from "../../vm/bytes";
import type { Entry } from "../../vm/host";
import { keyAfter, type Seekable } from "./store";

/**
 * LMDB's keys are shorter than a contract's may be. Keys of this length or more are cut to it, and those
 * that then coincide share one value: a sorted JSON list of their entries.
 */
const BUCKET_KEY_BYTES = 1_000;

const keyEncoder = {
  writeKey: (key: Bytes | Buffer, target: Buffer, start: number): number =>
    start + (typeof key === "string" ? target.write(key, start, "latin1") : key.copy(target, start)),
  readKey: (source: Buffer, start: number, end: number): Bytes => source.toString("latin1", start, end),
};

const isBucket = (key: Bytes): boolean => key.length >= BUCKET_KEY_BYTES;
const cut = (key: Bytes): Bytes => key.slice(0, BUCKET_KEY_BYTES);

/** An LMDB file as an ordered map of byte strings. */
export class Database implements Seekable {
  private readonly lmdb: RootDatabase<Buffer, Bytes>;

  constructor(path: string) {
    // Without overlapping sync, a commit is on disk before any process can see it.
    const options = { encoding: "binary", keyEncoder, noSubdir: true, overlappingSync: false };
    this.lmdb = open(path, options as RootDatabaseOptions);
    // A killed reader would otherwise keep old pages from being reused.
    this.lmdb.readerCheck();
  }

  get(key: Bytes): Bytes | undefined {
    if (isBucket(key)) return this.bucket(key).find((entry) => entry.key === key)?.value;
    const value = this.lmdb.getBinaryFast(key);
    return value?.toString("latin1", 0, value.length);
  }

  seek(start: Bytes, end: Bytes, descending: boolean): Entry | undefined {
    if (start >= end) return undefined;
    const range = descending
      ? { start: cut(end), reverse: true }
      : { start: cut(start), end: keyAfter(cut(end)) };
    const isInside = ({ key }: Entry): boolean => key >= start && key < end;
    for (const { key, value } of this.lmdb.getRange(range)) {
      if (key < cut(start)) break;
      const text = value.toString("latin1");
      const candidates: Entry[] = isBucket(key) ? JSON.parse(text) : [{ key, value: text }];
      const found = descending ? candidates.findLast(isInside) : candidates.find(isInside);
      if (found) return found;
    }
    return undefined;
  }

  /** Null removes the key. */
  put(key: Bytes, value: Bytes | null): void {
    if (isBucket(key)) {
      const bucket = this.bucket(key).filter((entry) => entry.key !== key);
      if (value !== null) bucket.push({ key, value });
      bucket.sort((a, b) => (a.key < b.key ? -1 : 1));
      [key, value] = [cut(key), bucket.length > 0 ? JSON.stringify(bucket) : null];
    }
    if (value === null) this.lmdb.removeSync(key);
    else this.lmdb.putSync(key, toBuffer(value));
  }

  /** Holds the write lock, which all processes share, while `work` runs. */
  write<T>(work: () => T): T {
    return this.lmdb.transactionSync(work);
  }

  /** Makes later reads see what any process has committed up to now. */
  refresh(): void {
    this.lmdb.resetReadTxn();
  }

  close(): Promise<void> {
    return this.lmdb.close();
  }

  private bucket(key: Bytes): Entry[] {
    return JSON.parse(this.lmdb.getBinary(cut(key))?.toString("latin1") ?? "[]");
  }
}
