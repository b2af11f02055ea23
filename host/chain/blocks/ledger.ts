import { Addresses } from "../bank/addresses";
import { distributeFee, getAllBalances } from "../bank/bank";
import type { Transaction } from "../tx/ante";
import { type Context, newContext, type Scope } from "../tx/context";
import { ChainError, Failure } from "../errors";
import { GasMeter } from "../tx/gas-meter";
import { StoredBlocks } from "./block-list";
import { MemoryBlocks } from "./memory-blocks";
import { History } from "./history";
import { readOptions } from "./ledger-options";
import { type Head, Timeline } from "./timeline";
import type { Settings } from "../settings";
import { KEY } from "../store/keys";
import { DiskStore } from "../store/disk-store";
import { MemoryStore } from "../store/memory-store";
import type { Restore, Store } from "../store/store";
import { asFailure, type Receipt, runTransaction } from "../tx/transaction";
import { hasUsedSequence, runSigned, type SignedTx } from "../tx/signed";
import type { ChainOptions } from "../types";

/** How many of the latest writes a served chain can undo, to answer a query at an earlier height. */
export const KEPT_STATES = 1_000;

/** A chain's store, clock and history. It turns each piece of work into one atomic step. */
export class Ledger {
  readonly chainId: string;
  readonly addresses: Addresses;
  readonly history: History;
  readonly settings: Settings;
  readonly gasLimit: number;
  readonly queryGasLimit: number;
  private readonly timeline: Timeline;
  /** In memory, blocks lie apart from the state: a step adds them last, so they need none of its savepoints. */
  private readonly apart: { readonly blocks: MemoryBlocks; readonly index: Store } | undefined;
  private openStore: Store | undefined;

  constructor(options: ChainOptions, directory?: string) {
    const { settings, clock, gasLimit, queryGasLimit, keptBlocks } = readOptions(
      options,
      directory !== undefined,
    );
    this.settings = settings;
    this.gasLimit = gasLimit;
    this.queryGasLimit = queryGasLimit;
    this.timeline = new Timeline(clock);

    const store = (this.openStore = directory === undefined ? new MemoryStore() : new DiskStore(directory));
    this.apart =
      directory === undefined ? { blocks: new MemoryBlocks(), index: new MemoryStore() } : undefined;
    const { blocks, index } = this.apart ?? { blocks: new StoredBlocks(store), index: store };
    this.history = new History(blocks, index, keptBlocks, directory !== undefined);
    try {
      const stored = store.read(() => store.get(KEY.settings)) ?? store.write(() => this.begin(options));
      const names: { chainId: string; prefix: string } = JSON.parse(stored);
      for (const name of ["chainId", "prefix"] as const) {
        if ((options[name] ?? names[name]) === names[name]) continue;
        throw new Error(`the chain in ${directory} has the ${name} ${names[name]}, not ${options[name]}`);
      }
      this.chainId = names.chainId;
      this.addresses = new Addresses(names.prefix);
    } catch (error) {
      void store.close();
      throw error;
    }
  }

  /** Runs `work` at the latest block and drops its changes. */
  read<T>(work: (context: Context) => T, gasLimit = Infinity): T {
    return this.store.read(() => this.run(work, gasLimit));
  }

  /** `read` at an earlier block, as the chain stood before the next one. */
  readAt<T>(height: number, work: (context: Context) => T, gasLimit = Infinity): T {
    return this.store.read(() => {
      const latest = this.head().height;
      if (height === latest) return this.run(work, gasLimit);
      const timeMs = this.history.timeMs(height, latest);
      if (timeMs !== undefined) {
        for (const steps = this.store.rewind()[Symbol.iterator](); !steps.next().done;) {
          if (this.head().height <= height) return this.run(work, gasLimit, this.scope(height, timeMs));
        }
      }
      const cause = `failed to load state at height ${height}; version does not exist (latest height: ${latest})`;
      throw new ChainError(new Failure("sdk", 38, `${cause}: not found`));
    });
  }

  /** The latest block, and how long ago it was by the chain's own clock. */
  latest(): Head & { readonly ageMs: number } {
    return this.store.read(() => {
      const head = this.head();
      return { ...head, ageMs: this.timeline.nowMs(head) - head.timeMs };
    });
  }

  /** From now on the chain keeps what a node's clients need: real hashes, and its recent states. */
  prepareToServe(): void {
    this.history.hasRealHashes = true;
    this.store.keepPast(KEPT_STATES);
  }

  /** Indexes the blocks from before `prepareToServe`, and those that a release of format 1 has written. */
  completeIndex(): void {
    if (this.store.read(() => this.history.indexedHeight >= this.head().height)) return;
    this.store.write(() => this.history.indexUpTo(this.head().height));
  }

  /** Makes one block of signed transactions, or an empty one. `before` may change the state in the same step. */
  deliverBlock(txs: readonly SignedTx[], before?: (context: Context) => void): Receipt[] {
    return this.store.write(() => {
      const head = this.timeline.next(this.head());
      const scope = this.scope(head.height, head.timeMs);
      if (before) this.run(before, Infinity, scope);
      const context = newContext(scope, new GasMeter(Infinity));
      // The copy of what another node has just run would fail here, and replace its result.
      const receipts = txs
        .filter((tx) => !hasUsedSequence(context, tx))
        .map((tx, index) => runSigned(scope, tx, index));
      const fees = getAllBalances(context, this.addresses.ofModule("fee_collector"));
      if (fees.length > 0) distributeFee(context, fees);
      this.commit(head, receipts[0]);
      receipts.forEach((receipt, index) => index > 0 && this.history.addLater(head.timeMs, receipt, index));
      return receipts;
    });
  }

  /** All that `work` writes reaches the disk in one commit, when this returns. */
  group<T>(work: () => T): T {
    return this.store.group(work);
  }

  /** Changes the state outside any transaction, and makes no block. */
  edit(work: (context: Context) => void): void {
    this.store.write(() => this.run(work, Infinity));
  }

  /** Puts a transaction into a new block. If it failed there, the receipt says so. */
  deliver(tx: Transaction): Receipt {
    return this.store.write(() => {
      const head = this.timeline.next(this.head());
      const result = runTransaction(this.scope(head.height, head.timeMs), tx, this.history.hasRealHashes);
      this.commit(head, result);
      return result;
    });
  }

  /** Like a node, this simulates in the latest block, not the next. */
  simulate(tx: Transaction): number {
    const { failure, gasUsed, trace } = this.read((context) => runTransaction(context, tx));
    if (failure) throw new ChainError(failure, gasUsed, trace);
    return gasUsed;
  }

  advance(blocks: number, milliseconds: number): void {
    this.store.write(() => this.commit(this.timeline.advanced(this.head(), blocks, milliseconds)));
  }

  snapshot(): Restore {
    const restores = [this.store.snapshot(), this.apart?.blocks.snapshot(), this.apart?.index.snapshot()];
    return () => {
      this.checkOpen();
      for (const restore of restores) restore?.();
    };
  }

  async close(): Promise<void> {
    const store = this.openStore;
    this.openStore = undefined;
    await store?.close();
    this.apart?.blocks.clear();
    await this.apart?.index.close();
  }

  private get store(): Store {
    this.checkOpen();
    return this.openStore!;
  }

  private checkOpen(): void {
    if (!this.openStore) throw new Error("the chain is closed");
  }

  /** Writes the first block, unless another process just has. Returns the stored settings. */
  private begin({ chainId = "limitbook-1", prefix = "wasm" }: ChainOptions): string {
    if (this.store.get(KEY.settings) === undefined) {
      this.store.set(KEY.settings, JSON.stringify({ chainId, prefix }));
      this.commit(this.timeline.first());
    }
    return this.store.get(KEY.settings)!;
  }

  private run<T>(work: (context: Context) => T, gasLimit: number, scope = this.latestScope()): T {
    const context = newContext(scope, new GasMeter(gasLimit));
    try {
      return work(context);
    } catch (error) {
      throw new ChainError(asFailure(error, context.gas), context.gas.used, context.calls);
    }
  }

  private latestScope(): Scope {
    const head = this.head();
    return this.scope(head.height, this.timeline.nowMs(head));
  }

  private scope(height: number, timeMs: number): Scope {
    return {
      store: this.store,
      addresses: this.addresses,
      settings: this.settings,
      chainId: this.chainId,
      height,
      timeMs,
      transaction: "null",
    };
  }

  private head(): Head {
    return this.timeline.latest(this.store);
  }

  private commit(head: Head, receipt?: Receipt): void {
    this.timeline.save(this.store, head);
    this.history.add(head.height, head.timeMs, receipt);
  }
}
