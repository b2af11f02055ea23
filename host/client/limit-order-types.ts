import type { Asset } from "./asset";
import type { TxResult } from "./chain-client";

export type Expiry = { readonly height: number } | { readonly timeNanos: bigint } | "never";

export type Execution = "rest" | "post_only" | "match" | "immediate_or_cancel" | "fill_or_kill";

export interface NewOrder {
  readonly offer: Asset;
  readonly ask: Asset;
  /** By default `rest`, which never matches. */
  readonly execution?: Execution;
  readonly expires?: Expiry;
  readonly maxFills?: number;
}

export interface OrderUpdate {
  readonly orderId: number;
  /** What the order offers and asks from now on. The two come together. */
  readonly offerAmount?: bigint;
  readonly askAmount?: bigint;
  readonly expires?: Expiry;
  readonly execution?: "rest" | "post_only";
}

export type Operation =
  { readonly submit: NewOrder } | { readonly update: OrderUpdate } | { readonly cancel: number };

export interface MarketOrder {
  readonly offer: Asset;
  /** The asset to buy, and the least of it to accept. */
  readonly minReceive: Asset;
  readonly to?: string;
  readonly maxFills?: number;
}

export interface Order {
  readonly id: number;
  readonly owner: string;
  /** The whole order, filled or not. */
  readonly offer: Asset;
  readonly ask: Asset;
  readonly offerLeft: bigint;
  readonly askLeft: bigint;
  readonly expires: Expiry;
}

export interface Level {
  /** Units asked per unit offered, as a plain decimal of at most 19 significant digits. */
  readonly price: string;
  readonly offerAmount: bigint;
  readonly askAmount: bigint;
  readonly orderCount: number;
}

export interface Fill {
  readonly orderId: number;
  readonly maker: string;
  /** By the maker. */
  readonly sold: Asset;
  /** To the maker. */
  readonly paid: Asset;
}

export interface Trade extends Fill {
  readonly height: number;
  readonly transactionHash: string;
}

export interface SwapQuote {
  readonly spent: bigint;
  readonly received: bigint;
  readonly refund: bigint;
  readonly fillCount: number;
  readonly maxFillsReached: boolean;
}

export interface MatchQuote {
  readonly surplus: readonly Asset[];
  readonly fillCount: number;
  readonly steps: number;
  readonly maxFillsReached: boolean;
}

export interface Receipt extends TxResult {
  /** Each resting order that the transaction filled. */
  readonly fills: readonly Fill[];
}

/** What an order or a swap took from the book, in units of its offer and its ask. */
export interface TakerReceipt extends Receipt {
  readonly spent: bigint;
  readonly received: bigint;
  readonly refund: bigint;
  readonly maxFillsReached: boolean;
}
