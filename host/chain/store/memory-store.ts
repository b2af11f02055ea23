import type { Bytes } from "../../vm/bytes";
import type { Entry } from "../../vm/host";
import type { Restore, Seekable, Store } from "./store";
import { Tree } from "./tree";

export class MemoryStore implements Store {
  private tree = new Tree<Bytes>();
  /** Oldest first. */
  private past: Restore[] = [];
  private keptWrites = 0;

  get(key: Bytes): Bytes | undefined {
    return this.tree.get(key);
  }

  seek(start: Bytes, end: Bytes, descending: boolean): Entry | undefined {
    return this.tree.seek(start, end, descending);
  }

  set(key: Bytes, value: Bytes): void {
    this.tree.set(key, value);
  }

  delete(key: Bytes): void {
    this.tree.delete(key);
  }

  freeze(): Seekable {
    return this.tree.fork();
  }

  savepoint(): Restore {
    const saved = this.tree.fork();
    return () => void (this.tree = saved.fork());
  }

  write<T>(work: () => T): T {
    const restore = this.savepoint();
    try {
      const result = work();
      if (this.keptWrites > 0 && this.past.push(restore) > this.keptWrites) this.past.shift();
      return result;
    } catch (error) {
      restore();
      throw error;
    }
  }

  read<T>(work: () => T): T {
    const restore = this.savepoint();
    try {
      return work();
    } finally {
      restore();
    }
  }

  snapshot(): Restore {
    const restore = this.savepoint();
    return () => {
      this.past = [];
      restore();
    };
  }

  keepPast(writes: number): void {
    this.keptWrites = writes;
  }

  *rewind(): Iterable<void> {
    for (const restore of this.past.toReversed()) yield restore();
  }

  async close(): Promise<void> {
    [this.tree, this.past] = [new Tree(), []];
  }
}
