import { inspect } from "node:util";
import { Addresses } from "../bank/addresses";
import { distributeFee, getAllBalances } from "../bank/bank";
import type { Transaction } from "../tx/ante";
import { type Context, newContext, type Scope } from "../tx/context";
import { ChainError, Failure } from "../errors";
import { GasMeter, MAX_GAS_LIMIT } from "../tx/gas-meter";
import { StoredBlocks } from "./block-list";
import { MemoryBlocks } from "./memory-blocks";
import { BLOCK_MS, History } from "./history";
import { type Settings, toSettings } from "../settings";
import { KEY } from "../store/keys";
import { DiskStore } from "../store/disk-store";
import { MemoryStore } from "../store/memory-store";
import type { Restore, Store } from "../store/store";
import { asFailure, type Receipt, runTransaction } from "../tx/transaction";
import { hasUsedSequence, runSigned, type SignedTx } from "../tx/signed";
import type { ChainOptions } from "../types";

const GENESIS_MS = Date.UTC(2030, 0, 1);
/** Contracts get the time as 64 bits of nanoseconds, which wasmd reads as signed. */
const MAX_TIME_MS = Date.UTC(2262, 0, 1);

/** How many of the latest writes a served chain can undo, to answer a query at an earlier height. */
export const KEPT_STATES = 1_000;

/** An option of `Chain` for our own use: a clock in whole milliseconds, to follow as a chain on disk follows the wall's. */
export const CLOCK = Symbol("clock");

export interface Head {
  readonly height: number;
  readonly timeMs: number;
  /** How far ahead of the wall clock a chain on disk has been moved. */
  readonly travelledMs: number;
}

export function checkWhole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${inspect(value)}`);
}

function checkText(name: string, value: string | undefined, pattern: RegExp, rule: string): void {
  if (value === undefined || pattern.test(value)) return;
  throw new RangeError(`${name} must be ${rule}, not ${JSON.stringify(value)}`);
}

/** A chain's store, clock and history. It turns each piece of work into one atomic step. */
export class Ledger {
  readonly chainId: string;
  readonly addresses: Addresses;
  readonly history: History;
  readonly settings: Settings;
  readonly gasLimit: number;
  readonly queryGasLimit: number;
  /** In milliseconds. Without one, time moves only with the blocks. */
  private readonly clock: (() => number) | undefined;
  /** In memory, blocks lie apart from the state: a step adds them last, so they need none of its savepoints. */
  private readonly apart: { readonly blocks: MemoryBlocks; readonly index: Store } | undefined;
  private openStore: Store | undefined;
  /** Saves reading back what was just written. */
  private lastCommit: { head: Head; stored: string } | undefined;

  constructor(options: ChainOptions, directory?: string) {
    checkText("chainId", options.chainId, /^[\w.:-]{1,50}$/, "1 to 50 letters, digits or _.:-");
    checkText("prefix", options.prefix, /^[a-z][a-z\d]{0,19}$/, "1 to 20 lower-case letters or digits");
    this.settings = toSettings(options);
    this.clock =
      (options as { [CLOCK]?: () => number })[CLOCK] ??
      (directory === undefined ? undefined : () => Date.now());
    this.gasLimit = checkWhole(
      "gasLimit",
      options.gasLimit ?? this.settings.defaultGasLimit,
      1,
      MAX_GAS_LIMIT,
    );
    this.queryGasLimit = checkWhole("queryGasLimit", options.queryGasLimit ?? 3_000_000, 1, MAX_GAS_LIMIT);
    const keptBlocks = options.historyBlocks ?? (directory === undefined ? 10_000 : Infinity);
    if (keptBlocks !== Infinity) checkWhole("historyBlocks", keptBlocks, 0, Number.MAX_SAFE_INTEGER);

    const store = (this.openStore = directory === undefined ? new MemoryStore() : new DiskStore(directory));
    this.apart =
      directory === undefined ? { blocks: new MemoryBlocks(), index: new MemoryStore() } : undefined;
    const { blocks, index } = this.apart ?? { blocks: new StoredBlocks(store), index: store };
    this.history = new History(blocks, index, keptBlocks, directory !== undefined);
    try {
      const stored = store.read(() => store.get(KEY.settings)) ?? store.write(() => this.begin(options));
      const settings: { chainId: string; prefix: string } = JSON.parse(stored);
      for (const name of ["chainId", "prefix"] as const) {
        if ((options[name] ?? settings[name]) === settings[name]) continue;
        throw new Error(`the chain in ${directory} has the ${name} ${settings[name]}, not ${options[name]}`);
      }
      this.chainId = settings.chainId;
      this.addresses = new Addresses(settings.prefix);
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
      return { ...head, ageMs: this.nowMs(head) - head.timeMs };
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
      const head = this.nextHead(this.head());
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
      const head = this.nextHead(this.head());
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
    this.store.write(() => {
      const head = this.head();
      const timeMs = this.nowMs(head) + milliseconds;
      if (timeMs > MAX_TIME_MS)
        throw new RangeError(`${milliseconds / 1000} seconds on, the year would be past 2262`);
      this.commit({ height: head.height + blocks, timeMs, travelledMs: head.travelledMs + milliseconds });
    });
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
      this.commit({ height: 1, timeMs: this.clock?.() ?? GENESIS_MS, travelledMs: 0 });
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
    return this.scope(head.height, this.nowMs(head));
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
    const stored = this.store.get(KEY.head)!;
    if (stored === this.lastCommit?.stored) return this.lastCommit.head;
    const [height, timeMs, travelledMs] = stored.split(",").map(Number);
    return { height, timeMs, travelledMs };
  }

  private nowMs({ timeMs, travelledMs }: Head): number {
    return this.clock ? Math.max(timeMs, this.clock() + travelledMs) : timeMs;
  }

  private nextHead(head: Head): Head {
    const timeMs = Math.max(this.nowMs(head), head.timeMs + (this.clock ? 1 : BLOCK_MS));
    return { height: head.height + 1, timeMs, travelledMs: head.travelledMs };
  }

  private commit(head: Head, receipt?: Receipt): void {
    const { height, timeMs, travelledMs } = head;
    this.lastCommit = { head, stored: `${height},${timeMs},${travelledMs}` };
    this.store.set(KEY.head, this.lastCommit.stored);
    this.history.add(height, timeMs, receipt);
  }
}
