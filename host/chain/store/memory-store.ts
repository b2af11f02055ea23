import type { Bytes } from "../../vm/bytes";
import type { Entry } from "../../vm/host";
import type { Restore, Seekable, Store } from "./store";
import { Tree } from "./tree";

/** A change, and through `earlier` those before it. */
interface Change {
  readonly tree: Tree<Bytes>;
  readonly key: Bytes;
  readonly oldValue: Bytes | undefined;
  readonly earlier: Change | null;
}

/** A savepoint undoes changes one by one. A fork of the tree would make every transaction copy its paths. */
export class MemoryStore implements Store {
  private tree = new Tree<Bytes>();
  /** Null if nothing has changed since the first savepoint, and undefined while there is none. */
  private lastChange: Change | null | undefined;
  /** Oldest first. */
  private past: Tree<Bytes>[] = [];
  private keptWrites = 0;

  get(key: Bytes): Bytes | undefined {
    return this.tree.get(key);
  }

  seek(start: Bytes, end: Bytes, descending: boolean): Entry | undefined {
    return this.tree.seek(start, end, descending);
  }

  set(key: Bytes, value: Bytes): void {
    this.note(key, this.tree.set(key, value));
  }

  delete(key: Bytes): void {
    this.note(key, this.tree.delete(key));
  }

  freeze(): Seekable {
    return this.tree.fork();
  }

  savepoint(): Restore {
    const mark = (this.lastChange ??= null);
    return () => this.undoTo(mark);
  }

  write<T>(work: () => T): T {
    const outer = this.lastChange;
    const before = this.keptWrites > 0 ? this.tree.fork() : undefined;
    const mark = (this.lastChange ??= null);
    try {
      const result = work();
      if (before && this.past.push(before) > this.keptWrites) this.past.shift();
      return result;
    } catch (error) {
      this.undoTo(mark);
      throw error;
    } finally {
      if (outer === undefined) this.lastChange = undefined;
    }
  }

  group<T>(work: () => T): T {
    return work();
  }

  read<T>(work: () => T): T {
    const { tree, lastChange } = this;
    const mark = (this.lastChange ??= null);
    try {
      return work();
    } finally {
      this.undoTo(mark);
      // `rewind` may have put another tree in its place.
      this.tree = tree;
      this.lastChange = lastChange;
    }
  }

  snapshot(): Restore {
    const saved = this.tree.fork();
    return () => {
      this.past = [];
      this.tree = saved.fork();
    };
  }

  keepPast(writes: number): void {
    this.keptWrites = writes;
  }

  *rewind(): Iterable<void> {
    for (const tree of this.past.toReversed()) {
      this.tree = tree.fork();
      yield;
    }
  }

  async close(): Promise<void> {
    [this.tree, this.past] = [new Tree(), []];
  }

  private note(key: Bytes, oldValue: Bytes | undefined): void {
    if (this.lastChange !== undefined)
      this.lastChange = { tree: this.tree, key, oldValue, earlier: this.lastChange };
  }

  private undoTo(mark: Change | null): void {
    for (let change; (change = this.lastChange) && change !== mark; this.lastChange = change.earlier) {
      if (change.oldValue === undefined) change.tree.delete(change.key);
      else change.tree.set(change.key, change.oldValue);
    }
  }
}
