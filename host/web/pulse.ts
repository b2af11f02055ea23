// Whether the chain is alive, and where it is. It asks only while a page does.
import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../client/errors";
import { withoutSecrets } from "./relay";
import type { Venue } from "./venue";
import type { Status } from "./wire";

export interface PulseLimits {
  /** A node that takes longer to answer counts as lost. */
  readonly answerMs: number;
  /** A node that makes no block for so long counts as stalled. */
  readonly blockMs: number;
}

const LIMITS: PulseLimits = { answerMs: 4_000, blockMs: 30_000 };
/** The book must not wait for a long history to be read. */
const HISTORY_WAIT_MS = 500;

const within = <T>(ms: number, work: Promise<T>): Promise<T | undefined> =>
  Promise.race([work, sleep(ms, undefined, { ref: false })]);

export class Pulse {
  height = 0;
  private movedAtMs = 0;
  private lookedAtMs = 0;
  private timedAtMs = 0;
  /** The embedded chain can be moved into the future. */
  private aheadMs = 0;
  private looking: Promise<boolean> | undefined;
  private indexing: Promise<void> | undefined;
  private historyNotes: readonly string[] = ["The history is still being read."];

  constructor(
    private readonly venue: Pick<Venue, "mode" | "chain" | "history" | "rpcUrl" | "whyGone">,
    private readonly limits = LIMITS,
  ) {}

  get nowMs(): number {
    return Date.now() + this.aheadMs;
  }

  async status(): Promise<Omit<Status, "setupId">> {
    const gone = this.venue.whyGone?.();
    if (gone) {
      const { tradeCount } = this.venue.history.status;
      return { node: "lost", height: this.height, nowMs: this.nowMs, tradeCount, historyNotes: [gone] };
    }
    this.looking ??= this.look()
      .then(
        () => true,
        () => false,
      )
      .finally(() => (this.looking = undefined));
    const isAnswering = await within(this.limits.answerMs, this.looking);
    if (isAnswering) {
      this.indexing ??= this.index().finally(() => (this.indexing = undefined));
      await within(HISTORY_WAIT_MS, this.indexing);
    }
    // The embedded chain makes a block only when it has something to do.
    const isStalled = this.venue.mode === "node" && Date.now() - this.movedAtMs > this.limits.blockMs;
    const { height, nowMs, historyNotes } = this;
    const node = !isAnswering ? "lost" : isStalled ? "stalled" : "live";
    return { node, height, nowMs, historyNotes, tradeCount: this.venue.history.status.tradeCount };
  }

  private async look(): Promise<void> {
    const { chain, mode } = this.venue;
    const height = await chain.getHeight();
    const wasWatched = Date.now() - this.lookedAtMs < this.limits.blockMs;
    if (height !== this.height) this.movedAtMs = Date.now();
    // A node's block is a large download, so its time is read only now and then.
    if (mode !== "node" || Date.now() - this.timedAtMs >= this.limits.blockMs) {
      const blockMs = Date.parse((await chain.getBlock()).header.time);
      [this.aheadMs, this.timedAtMs] = [Math.max(0, blockMs - Date.now()), Date.now()];
      if (!wasWatched) this.movedAtMs = Math.min(blockMs, Date.now());
    }
    [this.height, this.lookedAtMs] = [height, Date.now()];
  }

  private async index(): Promise<void> {
    try {
      this.historyNotes = (await this.venue.history.catchUp()).warnings;
    } catch (error) {
      const cause = withoutSecrets(reasonOf(error), this.venue.rpcUrl);
      this.historyNotes = [`The history is not up to date: ${cause}.`];
    }
  }
}
