import type { Bytes } from "../../vm/bytes";
import { backendError } from "../../vm/errors";
import type { Entry } from "../../vm/host";
import type { Context } from "../tx/context";
import { KEY } from "../store/keys";
import { keyAfter, prefixEnd } from "../store/store";

/** wasmd puts a tag and the contract's address before each key, and charges for them. */
const KEY_PREFIX_BYTES = 33;

/** One contract's keys, at the SDK's prices. */
export class ContractStorage {
  gasUsed = 0;
  reads = 0;
  writes = 0;
  removes = 0;
  private readonly prefix: Bytes;
  private lastKey = "";
  private lastFullKey: Bytes;

  constructor(
    private readonly context: Context,
    storageId: number,
  ) {
    this.prefix = this.lastFullKey = KEY.storage(storageId);
  }

  get(key: Bytes): Bytes | undefined {
    const { store, gas } = this.context;
    const gasBefore = gas.used;
    const value = store.get(this.fullKey(key));
    gas.read(KEY_PREFIX_BYTES + key.length, value?.length ?? 0);
    this.gasUsed += gas.used - gasBefore;
    this.reads++;
    return value;
  }

  set(key: Bytes, value: Bytes): void {
    if (key === "") throw backendError("Panic in FFI call (the key is empty)");
    const { store, gas } = this.context;
    const gasBefore = gas.used;
    gas.write(KEY_PREFIX_BYTES + key.length, value.length);
    store.set(this.fullKey(key), value);
    this.gasUsed += gas.used - gasBefore;
    this.writes++;
  }

  remove(key: Bytes): void {
    const { store, gas } = this.context;
    const gasBefore = gas.used;
    gas.delete();
    store.delete(this.fullKey(key));
    this.gasUsed += gas.used - gasBefore;
    this.removes++;
  }

  /**
   * As on a node, the iterator does not see later writes. It looks for an entry only when asked for it, and
   * gives a last one for free with `peek`.
   */
  scan(
    start: Bytes | undefined,
    end: Bytes | undefined,
    descending: boolean,
  ): (peek?: boolean) => Entry | undefined {
    const { prefix } = this;
    const frozen = this.context.store.freeze();
    let from = prefix + (start ?? "");
    let to = end === undefined ? prefixEnd(prefix) : prefix + end;
    let entry = frozen.seek(from, to, descending);
    let taken = false;
    this.chargeStep(entry);
    this.reads++;
    return (peek) => {
      if (entry && taken) {
        if (descending) to = entry.key;
        else from = keyAfter(entry.key);
        entry = frozen.seek(from, to, descending);
      }
      if (!entry) return undefined;
      if (!peek) this.chargeStep(entry);
      if (taken) this.reads++;
      taken = true;
      return { key: entry.key.slice(prefix.length), value: entry.value };
    };
  }

  /** A write mostly follows a read of its key, and the store knows the same string again at once. */
  private fullKey(key: Bytes): Bytes {
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastFullKey = this.prefix + key;
    }
    return this.lastFullKey;
  }

  private chargeStep(entry: Entry | undefined): void {
    const { gas } = this.context;
    const gasBefore = gas.used;
    gas.step(entry ? KEY_PREFIX_BYTES + entry.key.length - this.prefix.length : 0, entry?.value.length ?? 0);
    this.gasUsed += gas.used - gasBefore;
  }
}
