// What the index answers. Amounts are smallest units, and times are the chain's, in milliseconds since 1970.
import type { AssetInfo } from "../client/asset";
import type { Fill, Side } from "../client/limit-order-types";
import type { Moment } from "../client/order-life";
import type { PairInfo } from "../market/currencies";
import type { Rate } from "../market/price";

export type { Ending, Moment, OrderLife } from "../client/order-life";

export interface HistoryStatus {
  /** The chain's latest block at the last `catchUp`. */
  readonly height: number;
  readonly timeMs: number;
  readonly tradeCount: number;
  /** Trades of release 0.1.0 that were taken through another contract, so that their taker is unknown. */
  readonly unnamedTakers: number;
  /** If a part is missing: the first block from which on nothing is known to be. */
  readonly wholeFrom?: { readonly height: number; readonly timeMs: number };
  /** The contract has changed in a way that the node's index does not show yet. */
  readonly isBehind: boolean;
  /** Sentences for the user. Empty only if the history is whole and up to date. */
  readonly warnings: readonly string[];
}

/** One trade, seen from a pair's base. A crossing is one trade, whose maker is the older order. */
export interface PastTrade extends Moment, PairInfo {
  /** Counts the book's trades from 1. */
  readonly id: number;
  /** The taker's: `buy` means that an ask was taken. */
  readonly side: Side;
  /** Of the base and of the quote. */
  readonly quantity: bigint;
  readonly total: bigint;
  /** The resting order's price, as quote `paid` for base `bought`. Neither is zero. */
  readonly price: Rate;
  readonly maker: string;
  readonly makerOrderId: number;
  /** In a crossing, the owner of the newer order. Release 0.1.0 hides a taker that is a contract. */
  readonly taker?: string;
  readonly takerOrderId?: number;
  /** Who got what the taker bought, where a swap paid someone else. */
  readonly recipient?: string;
  /** The other contracts that its transaction ran, such as a pool. What was traded there is not in the history. */
  readonly otherContracts?: readonly string[];
  /** The maker's fill, and in a crossing the other order's after it. */
  readonly fills: readonly Fill[];
}

export type Role = "maker" | "taker" | "matcher";

/** One account's part in a trade. It has several roles if it traded with itself. */
export interface Share {
  readonly roles: readonly Role[];
  /** Undefined if it was on both sides, or only matched two orders of others. */
  readonly side?: Side;
  readonly orderIds: readonly number[];
  readonly basePaid: bigint;
  readonly baseGot: bigint;
  readonly quotePaid: bigint;
  readonly quoteGot: bigint;
}

/** A trade as one account had it. In a crossing, each of the three has a price and amounts of its own. */
export interface OwnView extends Share {
  /** Of the base and of the quote. For an account that only matched, they are its surplus. */
  readonly quantity: bigint;
  readonly total: bigint;
  /** Undefined for an account that only matched. */
  readonly price?: Rate;
  /** The trade's, if the account sent it. */
  readonly recipient?: string;
  readonly otherContracts: readonly string[];
}

export interface Paging {
  /** By default 50. */
  readonly limit?: number;
  /** The `next` of the page before. */
  readonly before?: number;
}

/** Newest first. */
export interface Page<Item> {
  readonly items: Item[];
  /** Absent on the last page. */
  readonly next?: number;
}

export interface TradeFilter {
  /** Trades are turned this way round. Without it, each is as its pair is in `pairs`. */
  readonly pair?: PairInfo;
  readonly account?: string;
  /** The taker's. It needs `pair`, and no `account`. */
  readonly side?: Side;
  /** All bounds are included. */
  readonly fromHeight?: number;
  readonly toHeight?: number;
  readonly fromMs?: number;
  readonly toMs?: number;
}

export interface OrderFilter {
  readonly account?: string;
  readonly pair?: PairInfo;
  /** By default both. An expired order is open until it is refunded. */
  readonly state?: "open" | "closed";
}

/** Prices are quote `paid` for base `bought`. */
export interface Candle {
  readonly startMs: number;
  readonly open: Rate;
  readonly high: Rate;
  readonly low: Rate;
  readonly close: Rate;
  readonly baseVolume: bigint;
  readonly quoteVolume: bigint;
  readonly tradeCount: number;
}

export interface CandleRange {
  /** A whole number of minutes. Candles start at its multiples since 1970, in UTC. */
  readonly intervalMs: number;
  /** The candles that hold these moments are included. */
  readonly fromMs?: number;
  readonly toMs?: number;
  /** The newest so many. By default and at most 5,000. */
  readonly limit?: number;
}

export interface DayFigures {
  /** Of the latest trade, however old. */
  readonly last?: Rate;
  /** The last 24 hours as one candle. Absent if they had no trade. */
  readonly day?: Candle;
}

/** The way round that its first order had it. */
export interface ListedPair {
  readonly base: AssetInfo;
  readonly quote: AssetInfo;
  readonly tradeCount: number;
  readonly openOrderCount: number;
  /** That order named no side, as on release 0.1.0, so `base` is only what it offered. */
  readonly isUnsided?: boolean;
}
