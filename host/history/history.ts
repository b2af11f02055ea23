import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addressPrefix } from "../client/asset";
import type { ChainReader } from "../client/chain-client";
import type { OrderLife } from "../client/order-life";
import type { PairInfo } from "../market/currencies";
import {
  candleOf,
  DAY_MS,
  HOUR_MS,
  joined,
  MAX_CANDLES,
  MINUTE_MS,
  readCandles,
  startOf,
  turned,
} from "./candles";
import { Files } from "./files";
import { Follower } from "./follower";
import { findOrder, findOrders, findTrades, isTurned, tradeIdRange } from "./lists";
import { KEY, type PairRecord, type Store } from "./store";
import type { Candle, CandleRange, DayFigures, HistoryStatus, ListedPair, OrderFilter } from "./types";
import type { Page, Paging, PastTrade, TradeFilter } from "./types";

export interface HistoryOptions {
  /** It can hold the histories of many books. Without it, a temporary one is used until `close`. */
  readonly directory?: string;
  readonly chain: ChainReader;
  readonly contract: string;
  /** Begins a new file, as for a node that has kept more. The old one stays. */
  readonly afresh?: boolean;
}

export interface CatchUpOptions {
  /** How long to wait for a node's index that lags. By default 3,000, and 0 if it lagged the last time too. */
  readonly waitMs?: number;
  /** Holds every open order against the contract's, and not just the newest, so that no late fill goes unnoticed. */
  readonly isThorough?: boolean;
  readonly onProgress?: (height: number, tipHeight: number) => void;
}

const DEFAULT_WAIT_MS = 3_000;
const IDS_AT_ONCE = 1_000;

function checkWhole(
  name: string,
  value: number | undefined,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

function checkBounds(bounds: Paging & TradeFilter, mostItems?: number): void {
  checkWhole("limit", bounds.limit, 1, mostItems);
  for (const name of ["before", "fromHeight", "toHeight", "fromMs", "toMs"] as const)
    checkWhole(name, bounds[name], 0);
}

/** One book's past. Reading asks no chain, and shows what `catchUp` in any process has stored. */
export class History {
  private queue: Promise<unknown> = Promise.resolve();
  private waiting: Promise<HistoryStatus> | undefined;
  private isThoroughDue = false;
  private isClosed = false;

  private constructor(
    readonly contract: string,
    private readonly follower: Follower,
    private readonly temporary: string | undefined,
  ) {}

  static async open({ directory, chain, contract, afresh }: HistoryOptions): Promise<History> {
    if (!addressPrefix(contract)) throw new Error(`${JSON.stringify(contract)} is not a contract's address`);
    const [address, chainId] = [contract.toLowerCase(), await chain.getChainId()];
    const temporary = directory === undefined ? mkdtempSync(join(tmpdir(), "limitbook-history-")) : undefined;
    const files = new Files(directory ?? temporary!, chainId, address);
    const store = await files.open(afresh ? files.nextNumber() : (files.numbers()[0] ?? 1));
    return new History(address, new Follower(chain, address, files, store), temporary);
  }

  /** Reads the new blocks. Calls that come during one reading share the next. */
  catchUp({ waitMs, isThorough = false, onProgress }: CatchUpOptions = {}): Promise<HistoryStatus> {
    this.isThoroughDue ||= isThorough;
    if (!this.waiting) {
      this.waiting = this.queue.then(async () => {
        const options = { isThorough: this.isThoroughDue, onProgress };
        [this.waiting, this.isThoroughDue] = [undefined, false];
        if (this.isClosed) throw new Error("the history is closed");
        await this.follower.catchUp(waitMs ?? (this.follower.isBehind ? 0 : DEFAULT_WAIT_MS), options);
        return this.status;
      });
      this.queue = this.waiting.catch(() => {});
    }
    return this.waiting;
  }

  get status(): HistoryStatus {
    const { tip, isBehind } = this.follower;
    const { last, gap, tradeCount, unnamedTakers } = this.store.head;
    const warnings = [
      gap &&
        `the history is whole only from block ${gap.height} on (${new Date(gap.timeMs).toISOString()}): ` +
          "the node has pruned earlier blocks or transactions, or never had them",
      isBehind &&
        `the history lacks a part of what the contract has done up to block ${tip!.height}: ` +
          "the node's transaction index lags, or has been pruned",
      !tip && "the history has not been compared with the chain yet",
    ];
    return {
      height: tip?.height ?? last?.height ?? 0,
      timeMs: Math.max(tip?.timeMs ?? 0, last?.timeMs ?? 0),
      tradeCount,
      unnamedTakers,
      isBehind: isBehind || !tip,
      ...(gap && { wholeFrom: { height: gap.height, timeMs: gap.timeMs } }),
      warnings: warnings.filter((warning) => typeof warning === "string"),
    };
  }

  trades(filter: TradeFilter & Paging = {}): Page<PastTrade> {
    this.checkTradeFilter(filter);
    return findTrades(this.store, filter);
  }

  /** Oldest first, with few in memory at a time. Later trades are left out. */
  *allTrades(filter: TradeFilter = {}): Generator<PastTrade> {
    this.checkTradeFilter(filter);
    const { store } = this;
    const [lowest, highest] = tradeIdRange(store, filter);
    for (let from = lowest; from <= highest; from += IDS_AT_ONCE) {
      const to = Math.min(highest, from + IDS_AT_ONCE - 1);
      yield* findTrades(store, { ...filter, limit: IDS_AT_ONCE }, [from, to]).items.reverse();
    }
  }

  /** By id, newest first. An order that never rested has no id, and shows only in its trades. */
  orders(filter: OrderFilter & Paging = {}): Page<OrderLife> {
    checkBounds(filter);
    return findOrders(this.store, filter);
  }

  order(id: number): OrderLife | undefined {
    checkWhole("id", id, 0);
    return findOrder(this.store, id);
  }

  /** Oldest first. An interval without a trade has no candle. */
  candles(pair: PairInfo, range: CandleRange): Candle[] {
    checkBounds(range, MAX_CANDLES);
    if (!(range.intervalMs > 0 && range.intervalMs % MINUTE_MS === 0)) {
      throw new RangeError(`intervalMs must be a whole number of minutes, not ${range.intervalMs} ms`);
    }
    const stored = this.store.findPair(pair.base, pair.quote);
    if (!stored) return [];
    const candles = readCandles(this.store, stored.number, range);
    return isTurned(pair, stored) ? candles.map(turned) : candles;
  }

  /** All trades from exactly 24 hours before `nowMs`, which by default is the chain's time. */
  day(pair: PairInfo, nowMs = this.status.timeMs): DayFigures {
    const fromMs = Math.max(0, nowMs - DAY_MS + 1);
    const [minuteMs, hourMs] = [MINUTE_MS, HOUR_MS].map((length) => startOf(fromMs, length) + length);
    let day: Candle | undefined;
    for (const trade of this.allTrades({ pair, fromMs, toMs: minuteMs - 1 }))
      day = joined(day, candleOf(trade), fromMs);
    for (const candle of [
      ...this.candles(pair, { intervalMs: MINUTE_MS, fromMs: minuteMs, toMs: hourMs - 1 }),
      ...this.candles(pair, { intervalMs: HOUR_MS, fromMs: hourMs }),
    ]) {
      day = joined(day, candle, fromMs);
    }
    return { last: this.trades({ pair, limit: 1 }).items[0]?.price, day };
  }

  /** Every pair that has had an order. Those with the most trades come first, and then the older. */
  pairs(): ListedPair[] {
    return Array.from(
      this.store.entries<PairRecord>(KEY.pairs, 1, Number.MAX_SAFE_INTEGER),
      ([, pair]) => pair,
    )
      .sort((a, b) => b.tradeCount - a.tradeCount || a.number - b.number)
      .map(({ base, quote, tradeCount, openOrderCount, isUnsided }) => ({
        base,
        quote,
        tradeCount,
        openOrderCount,
        ...(isUnsided && { isUnsided }),
      }));
  }

  /** A reading that is under way stops after the blocks in hand. */
  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = this.follower.isStopped = true;
    await this.queue;
    await this.follower.store.close();
    if (this.temporary) rmSync(this.temporary, { recursive: true, force: true });
  }

  private get store(): Store {
    if (this.isClosed) throw new Error("the history is closed");
    return this.follower.store;
  }

  private checkTradeFilter(filter: TradeFilter & Paging): void {
    checkBounds(filter);
    if (filter.side && (!filter.pair || filter.account !== undefined)) {
      throw new RangeError("`side` needs a `pair`, and does not go with an `account`");
    }
  }
}
