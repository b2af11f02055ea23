import { setTimeout as sleep } from "node:timers/promises";
import type { TxEvent } from "../client/chain-client";
import { isUnconfirmed, isUnreachable, reasonOf, type UnconfirmedError } from "../client/errors";
import { readFills } from "../client/receipts";
import {
  atCurrentGasPrice,
  checkFeeIsPriced,
  type Market,
  type Outcome,
  type Plan,
  profitOf,
} from "./market";
import { Planner } from "./planner";

export interface TradeSums extends Outcome {
  readonly kind: Plan["kind"];
  readonly fillCount: number;
  readonly feeValue: bigint;
  readonly profit: bigint;
  readonly unguarded?: Plan["unguarded"];
}

export type KeeperEvent =
  | ({ event: "trade"; height: number; transactionHash: string } & TradeSums)
  | ({ event: "dry_run" } & TradeSums)
  /** The transaction changed nothing. `feeValue` is what it cost: zero unless it got into a block. */
  | { event: "failed"; reason: string; feeValue: bigint }
  | { event: "unconfirmed"; transactionHash: string; lastHeight: number }
  | { event: "skipped"; reason: string }
  | { event: "offline"; reason: string }
  | { event: "online" };

/** `idle` and `skipped` hold until the chain moves; after `retry` the same block is worth another look. */
export type StepResult = "traded" | "idle" | "skipped" | "retry";

interface Unconfirmed {
  readonly plan: Plan;
  readonly error: UnconfirmedError;
}

const MAX_BACKOFF_MS = 30_000;

function sumsOf(plan: Plan, { spent, received }: Outcome, fillCount: number): TradeSums {
  const { kind, feeValue, unguarded } = plan;
  const profit = profitOf({ ...plan, spent, received });
  return { kind, fillCount, spent, received, feeValue, profit, ...(unguarded && { unguarded }) };
}

/** Whether a failed transaction got into a block: the embedded chain gives its height, and CosmJS names it. */
const paidItsFee = (error: unknown): boolean =>
  (error as { height?: number }).height !== undefined ||
  /^Error when broadcasting tx/.test((error as Error).message);

/** Trades between one pair's orders and a pool, one transaction at a time. */
export class Keeper {
  private readonly planner = new Planner();
  private unconfirmed: Unconfirmed | undefined;
  /** What the last look reported without trading, which is not worth saying again each block. */
  private standingNews = new Set<string>();

  constructor(
    private readonly market: Market,
    private readonly report: (event: KeeperEvent) => void,
    private readonly isDryRun = false,
  ) {
    checkFeeIsPriced(market);
  }

  /** The hash of a transaction whose fate is not known yet. */
  get unconfirmedHash(): string | undefined {
    return this.unconfirmed?.error.transactionHash;
  }

  /** Looks at each new block until `stop`. A transaction that is under way is seen to its end first. */
  async run(stop: AbortSignal, pollMs: number): Promise<void> {
    let idleHeight: number | undefined;
    let isOffline = false;
    for (let setbacks = 0; !stop.aborted;) {
      let result: StepResult = "idle";
      try {
        const height = await this.market.chain.getHeight();
        if (isOffline) this.report({ event: "online" });
        isOffline = false;
        if (height !== idleHeight) result = await this.step(stop);
        idleHeight = result === "retry" || result === "traded" ? undefined : height;
      } catch (error) {
        // Whatever a node answers while it starts or stops is no reason to end.
        if (!isOffline) this.report({ event: "offline", reason: reasonOf(error) });
        isOffline = true;
        result = "retry";
      }
      // Failures that repeat would otherwise burn a fee each block.
      setbacks = result === "retry" ? setbacks + 1 : 0;
      const pauseMs = Math.max(pollMs, Math.min(pollMs * 2 ** (setbacks - 1), MAX_BACKOFF_MS));
      await sleep(result === "traded" ? 0 : pauseMs, undefined, { signal: stop }).catch(() => {});
    }
  }

  /** Trades while there is profit. False if it ends on a setback instead. */
  async runUntilIdle(stop: AbortSignal): Promise<boolean> {
    let result: StepResult;
    // The pause lets a signal in: the embedded chain never waits.
    while ((result = await this.step(stop)) === "traded") await sleep(0);
    return result === "idle" && !this.unconfirmed;
  }

  /** Makes the most profitable trade, if there is one. It throws if the node does not answer. */
  async step(stop?: AbortSignal): Promise<StepResult> {
    if (this.unconfirmed) return this.settle(this.unconfirmed);
    const news: KeeperEvent[] = [];
    const plan = await this.choose(news);
    if (plan && this.isDryRun) news.push({ event: "dry_run", ...sumsOf(plan, plan, plan.fillCount) });
    this.reportChanges(news);
    if (plan && !this.isDryRun && !stop?.aborted) return this.send(plan);
    return !plan && news.length > 0 ? "skipped" : "idle";
  }

  private async choose(news: KeeperEvent[]): Promise<Plan | undefined> {
    const market = await atCurrentGasPrice(this.market);
    const skip = (error: unknown): undefined => {
      if (isUnreachable(error)) throw error;
      news.push({ event: "skipped", reason: reasonOf(error) });
    };
    return this.planner.choose(market, skip);
  }

  private reportChanges(news: readonly KeeperEvent[]): void {
    const byText = new Map(news.map((event) => [Object.values(event).join(), event]));
    for (const [text, event] of byText) if (!this.standingNews.has(text)) this.report(event);
    this.standingNews = new Set(byText.keys());
  }

  private async send(plan: Plan): Promise<StepResult> {
    const { chain, account } = this.market;
    let result;
    try {
      result = await chain.executeMultiple(account, plan.instructions, plan.fee);
    } catch (error) {
      // From the broadcast on, a client says "unconfirmed" and never "unreachable".
      if (isUnreachable(error)) throw error;
      if (!isUnconfirmed(error)) return this.failed(reasonOf(error), paidItsFee(error) ? plan.feeValue : 0n);
      const { transactionHash, lastHeight } = error;
      this.unconfirmed = { plan, error };
      this.report({ event: "unconfirmed", transactionHash, lastHeight });
      return "idle";
    }
    return this.traded(plan, result.transactionHash, result.height, result.events);
  }

  /** Nothing new is sent until the transaction is found, or no block can hold it any more. */
  private async settle({ plan, error }: Unconfirmed): Promise<StepResult> {
    const { transactionHash } = error;
    const found = await error
      .settle(0)
      .catch((open) => (isUnconfirmed(open) ? undefined : Promise.reject(open)));
    if (found === undefined) return "idle";
    this.unconfirmed = undefined;
    if (!found) return this.failed(`transaction ${transactionHash} is in no block, and has expired`, 0n);
    if (found.code !== 0) return this.failed(reasonOf(found.rawLog), plan.feeValue);
    return this.traded(plan, transactionHash, found.height, found.events);
  }

  private traded(
    plan: Plan,
    transactionHash: string,
    height: number,
    events: readonly TxEvent[],
  ): StepResult {
    const sums = sumsOf(plan, plan.outcomeIn(events), readFills(events, this.market.book.address).length);
    this.report({ event: "trade", height, transactionHash, ...sums });
    return "traded";
  }

  private failed(reason: string, feeValue: bigint): StepResult {
    this.report({ event: "failed", reason, feeValue });
    return "retry";
  }
}
