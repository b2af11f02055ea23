// Takes transactions, and decides when there is a block.
import { EventEmitter } from "node:events";
import { sha256 } from "../chain/bank/addresses";
import type { Ledger } from "../chain/blocks/ledger";
import { Failure } from "../chain/errors";
import type { Context } from "../chain/tx/context";
import type { SignedTx } from "../chain/tx/signed";
import type { Receipt } from "../chain/tx/transaction";
import type { GasPrice } from "../client/gas-price";
import { fromArray, toHex } from "../vm/bytes";
import { Unanswerable } from "./chain-view";
import { GroupCommit } from "./group-commit";
import { LIMITS } from "./limits";
import { hashOf, Mempool } from "./mempool";
import { readTx } from "./tx/read-tx";

/** wasmd's usual time between blocks. */
const IDLE_BLOCK_MS = 5_000;
/** CometBFT's default. */
const REMEMBERED_HASHES = 10_000;

/** What kept a transaction from being checked at all. CometBFT gives these as errors, not as codes. */
export class NotTaken extends Error {
  constructor(
    /** The SDK's code for it. */
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export type Verdict = Pick<Receipt, "hash" | "failure" | "gasWanted" | "gasUsed">;

export interface ProducerOptions {
  readonly blockTimeMs: number | undefined;
  readonly minGasPrice: GasPrice | undefined;
  readonly onError: (error: Error) => void;
  readonly onWarning: (text: string) => void;
  /** Why what is written to the chain would be lost. */
  readonly whyGone: (() => string | undefined) | undefined;
}

export class Producer extends EventEmitter<{ block: [] }> {
  readonly mempool: Mempool;
  /** Of transactions that wait or have succeeded, oldest first. */
  private readonly seen = new Set<string>();
  private readonly commits: GroupCommit;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly ledger: Ledger,
    readonly options: ProducerOptions,
  ) {
    super();
    this.setMaxListeners(0);
    this.mempool = new Mempool(ledger, options.minGasPrice, (tx, cause) => this.reportDrop(tx, cause));
    this.commits = new GroupCommit(ledger, () => this.emit("block"));
  }

  start(): void {
    const { blockTimeMs } = this.options;
    if (blockTimeMs !== undefined) this.timer = setInterval(() => this.makeTimedBlock(), blockTimeMs);
  }

  /** What the node has accepted is not lost: it gets a last block. */
  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    if (this.mempool.txs.length > 0) this.makeTimedBlock();
    this.commits.flush();
  }

  /** Without a timer, a transaction that passes is in its block, and on disk, when this resolves. */
  async broadcast(bytes: Buffer): Promise<Verdict> {
    this.checkChain();
    return this.timer ? this.take(bytes) : this.commits.run(() => this.take(bytes));
  }

  /**
   * Clients tell the time by the latest block, and wait for heights. So when somebody looks at a chain that has no
   * timer and has been idle, it gets an empty block. One that nobody looks at does not grow.
   */
  keepFresh(maxAgeMs = IDLE_BLOCK_MS): void {
    if (!this.timer && this.ledger.latest().ageMs > maxAgeMs) this.makeBlock([]);
  }

  /** A change that is no transaction. It gets a block at once, so that no earlier one changes. What waits goes on waiting. */
  edit(change: (context: Context) => void): void {
    this.checkChain();
    this.makeBlock([], change);
    this.mempool.recheck();
  }

  private checkChain(): void {
    const gone = this.options.whyGone?.();
    if (gone) throw new Unanswerable(gone);
  }

  /** Its sender was told that it had been taken, and only sees that it never lands. */
  private reportDrop(tx: SignedTx, cause: string): void {
    const hash = hashOf(tx);
    if (!this.isInBlock(hash)) this.options.onWarning(`dropped the waiting transaction ${hash}: ${cause}`);
  }

  private take(bytes: Buffer): Verdict {
    const { maxTxBytes } = this.ledger.settings;
    if (bytes.length > maxTxBytes)
      throw new NotTaken(
        21,
        `Tx too large. Max size is ${maxTxBytes}, but got ${bytes.length} (it grows with limitbook node --max-wasm-bytes)`,
      );
    const hash = toHex(sha256(fromArray(bytes))).toUpperCase();
    const { mempool } = this;
    mempool.catchUp();
    // A restored snapshot may have taken it off the chain again.
    if (this.seen.has(hash) && (mempool.has(hash) || this.isInBlock(hash)))
      throw new NotTaken(19, "tx already exists in cache");
    if (!mempool.hasRoomFor(bytes.length)) {
      throw new NotTaken(
        20,
        `mempool is full: number of txs ${mempool.txs.length} (max: ${LIMITS.mempoolTxs}), ` +
          `total txs bytes ${mempool.bytes} (max: ${LIMITS.mempoolBytes})`,
      );
    }
    const tx = readTx(this.ledger, bytes);
    if (tx instanceof Failure) return { hash, failure: tx, gasWanted: 0, gasUsed: 0 };
    const verdict = mempool.offer(tx);
    if (verdict.failure) return verdict;
    if (this.seen.add(hash).size > REMEMBERED_HASHES) this.seen.delete(this.seen.values().next().value!);
    if (!this.timer) this.deliver(mempool.takeAll());
    return verdict;
  }

  private isInBlock(hash: string): boolean {
    const { ledger } = this;
    return ledger.read(({ height }) => ledger.history.heightOf(hash) <= height);
  }

  private deliver(txs: readonly SignedTx[], before?: (context: Context) => void): void {
    const receipts = this.ledger.deliverBlock(txs, before);
    for (const { hash, failure } of receipts) if (failure) this.seen.delete(hash);
    if (receipts.length === txs.length) return;
    const delivered = new Set(receipts.map(({ hash }) => hash));
    for (const tx of txs)
      if (!delivered.has(hashOf(tx))) this.reportDrop(tx, "another has used its sequence");
  }

  private makeBlock(txs: readonly SignedTx[], before?: (context: Context) => void): void {
    this.deliver(txs, before);
    this.emit("block");
  }

  private makeTimedBlock(txs?: readonly SignedTx[]): void {
    try {
      const gone = this.options.whyGone?.();
      if (gone) {
        for (const tx of txs ?? this.mempool.takeAll()) this.reportDrop(tx, gone);
        return;
      }
      if (!txs) this.mempool.catchUp();
      txs ??= this.mempool.takeAll();
      this.makeBlock(txs);
    } catch (error) {
      // A fault of the host in one transaction must not cost the others their block.
      if (txs && txs.length > 1) txs.forEach((tx) => this.makeTimedBlock([tx]));
      else this.options.onError(error as Error);
    }
  }
}
