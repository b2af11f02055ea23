import { type Bytes, uint64 } from "../../vm/bytes";
import type { Entry } from "../../vm/host";
import { Database } from "./database";
import { prepareDirectory } from "./directory";
import { keyAfter, type Restore, type Seekable, type Store } from "./store";
import { Tree } from "./tree";

// No key of the chain begins with this byte.
/** Counts the commits of all processes. */
const COMMIT_COUNT_KEY = "#";
/** How many commits can be undone. It is on disk so that every process leaves the records. */
const KEPT_COMMITS_KEY = "#kept";
/** JSON: the `oldValues` of a commit. */
const undoKey = (commit: number): Bytes => `#undo${uint64(commit)}`;

/** Changes that are not yet on disk; null marks a removed key. */
type Changes = Tree<Bytes | null>;

/**
 * How to undo one commit. Links point forward and the store holds only the last, so the records are freed
 * with the oldest snapshot that needs them.
 */
interface UndoRecord {
  readonly oldValues: [Bytes, Bytes | null][];
  next?: UndoRecord;
}

/** LMDB under the changes of the running transaction, which reach it in one commit. */
export class DiskStore implements Store {
  private readonly database: Database;
  private changes: Changes = new Tree();
  private lastUndo: UndoRecord | undefined;

  constructor(directory: string) {
    this.database = new Database(prepareDirectory(directory));
  }

  get(key: Bytes): Bytes | undefined {
    const changed = this.changes.get(key);
    return changed === undefined ? this.database.get(key) : (changed ?? undefined);
  }

  seek(start: Bytes, end: Bytes, descending: boolean, changes = this.changes): Entry | undefined {
    let stored = this.database.seek(start, end, descending);
    for (;;) {
      const changed = changes.seek(start, end, descending);
      if (!changed || (stored && (descending ? stored.key > changed.key : stored.key < changed.key)))
        return stored;
      if (changed.value !== null) return changed as Entry;
      if (descending) end = changed.key;
      else start = keyAfter(changed.key);
      if (stored?.key === changed.key) stored = this.database.seek(start, end, descending);
    }
  }

  set(key: Bytes, value: Bytes): void {
    this.changes.set(key, value);
  }

  delete(key: Bytes): void {
    this.changes.set(key, null);
  }

  freeze(): Seekable {
    const changes = this.changes.fork();
    return { seek: (start, end, descending) => this.seek(start, end, descending, changes) };
  }

  savepoint(): Restore {
    const saved = this.changes.fork();
    return () => void (this.changes = saved.fork());
  }

  write<T>(work: () => T): T {
    let undo: UndoRecord | undefined;
    try {
      const result = this.database.write(() => {
        const value = work();
        undo = this.flush();
        return value;
      });
      if (this.lastUndo) this.lastUndo = this.lastUndo.next = undo;
      return result;
    } finally {
      this.changes = new Tree();
    }
  }

  group<T>(work: () => T): T {
    const { lastUndo } = this;
    try {
      return this.database.write(work);
    } catch (error) {
      this.lastUndo = lastUndo;
      if (lastUndo) lastUndo.next = undefined;
      throw error;
    }
  }

  read<T>(work: () => T): T {
    this.database.refresh();
    try {
      return work();
    } finally {
      this.changes = new Tree();
    }
  }

  snapshot(): Restore {
    const commitCount = this.read(() => this.commitCount());
    const mark: UndoRecord = (this.lastUndo ??= { oldValues: [] });
    return () =>
      this.write(() => {
        const records: UndoRecord[] = [];
        for (let record = mark.next; record; record = record.next) records.push(record);
        if (this.commitCount() !== commitCount + records.length) {
          throw new Error("cannot restore the snapshot: another process has written to the chain since");
        }
        for (const { oldValues } of records.reverse()) {
          for (const [key, value] of oldValues) this.changes.set(key, value);
        }
      });
  }

  keepPast(writes: number): void {
    if (this.read(() => this.database.get(KEPT_COMMITS_KEY)) === String(writes)) return;
    this.database.write(() => this.database.put(KEPT_COMMITS_KEY, String(writes)));
  }

  /** It stops at a commit by a release of format 1, which leaves no record. */
  *rewind(): Iterable<void> {
    for (let commit = this.commitCount(), record; (record = this.database.get(undoKey(commit))); commit--) {
      for (const [key, value] of JSON.parse(record) as UndoRecord["oldValues"]) this.changes.set(key, value);
      yield;
    }
  }

  close(): Promise<void> {
    return this.database.close();
  }

  private commitCount(): number {
    return Number(this.database.get(COMMIT_COUNT_KEY) ?? 0);
  }

  private flush(): UndoRecord {
    const undo: UndoRecord = { oldValues: [] };
    const commit = this.commitCount() + 1;
    const keptCommits = Number(this.database.get(KEPT_COMMITS_KEY) ?? 0);
    this.changes.forEach((key, value) => {
      if (this.lastUndo || keptCommits > 0) undo.oldValues.push([key, this.database.get(key) ?? null]);
      this.database.put(key, value);
    });
    this.database.put(COMMIT_COUNT_KEY, String(commit));
    if (keptCommits > 0) {
      this.database.put(undoKey(commit), JSON.stringify(undo.oldValues));
      if (commit > keptCommits) this.database.put(undoKey(commit - keptCommits), null);
    }
    return undo;
  }
}
