// What the page and its server say to each other. They ship together, so none of this is a public interface.
import { type AssetInfo, assetName } from "../client/asset";
import type { Expiry, MarketOrder, Order, OrderUpdate, PricedOrder, Side } from "../client/limit-order-types";
import type { Ending } from "../client/order-life";
import type { Currency } from "../market/currency";
import type { Rung } from "../market/depth";
import type { OrderStatus } from "../market/order-view";

/** No two have the same `symbol`. */
export interface Listed extends Currency {
  readonly key: string;
  /** Whether the user or the chain registry gave it its symbol. */
  readonly isNamed: boolean;
}

export interface Market {
  readonly base: Listed;
  readonly quote: Listed;
}

export interface Setup {
  /** Differs if the server comes back with another chain, book or settings. */
  readonly id: string;
  readonly mode: "demo" | "practice" | "node";
  readonly chainId: string;
  readonly prefix: string;
  readonly coinType: number;
  readonly contract: string;
  /** Who can replace the order book's code. */
  readonly admin?: string;
  readonly feeCoin?: Listed;
  readonly fees: {
    readonly gasPrice?: string;
    readonly maxGasPrice?: string;
    readonly gasMultiplier?: number;
    readonly spareFills?: number;
  };
}

export interface Status {
  readonly setupId: string;
  readonly node: "live" | "stalled" | "lost";
  readonly height: number;
  readonly nowMs: number;
  readonly tradeCount: number;
  /** Why trades, candles or closed orders may be missing. */
  readonly historyNotes: readonly string[];
}

/** Prices on the wire are in whole coins, unless they say otherwise. Amounts are smallest units. */
export interface Bar {
  readonly startMs: number;
  readonly open: string;
  readonly high: string;
  readonly low: string;
  readonly close: string;
  readonly baseVolume: bigint;
  readonly quoteVolume: bigint;
}

export interface Ticker {
  readonly market: Market;
  readonly last?: string;
  readonly day?: Bar;
}

export interface TradeRow {
  readonly id: number;
  readonly timeMs: number;
  readonly side: Side;
  readonly price: string;
  readonly quantity: bigint;
  readonly isKeeper?: boolean;
}

export interface Snapshot extends Ticker {
  readonly bids: readonly Rung[];
  readonly asks: readonly Rung[];
  readonly trades: readonly TradeRow[];
}

export interface Holding {
  readonly asset: Listed;
  readonly wallet: bigint;
  readonly inOrders: bigint;
  /** Deposits, their proceeds and undelivered payouts, which are one balance in the contract. */
  readonly deposited: bigint;
}

export interface OpenOrder {
  readonly order: Order;
  readonly market: Market;
  readonly status: OrderStatus;
}

export interface Account {
  readonly holdings: readonly Holding[];
  readonly orders: readonly OpenOrder[];
  readonly hasMoreOrders: boolean;
}

export interface OwnTrade extends Omit<TradeRow, "side"> {
  readonly market: Market;
  /** Undefined if the account was on both sides, or on neither. */
  readonly side?: Side;
  readonly roles: readonly string[];
  readonly total: bigint;
}

export interface ClosedOrder {
  readonly id: number;
  readonly market: Market;
  readonly side: Side;
  /** Empty if an update closed it, since the chain does not report that update's limit. */
  readonly price: string;
  readonly quantity: bigint;
  readonly filled: bigint;
  readonly how: Ending;
  readonly timeMs: number;
}

export interface Rows<Row> {
  readonly rows: readonly Row[];
  /** Asks for the next page, as `before`. */
  readonly next?: number;
}

export type Unit = "base" | "quote";

/** A `price` here is as the contract takes it. */
export type Intent =
  | {
      kind: "limit";
      side: Side;
      quantity: bigint;
      price: string;
      postOnly: boolean;
      expiry: string;
      useBalance: boolean;
    }
  | { kind: "market"; side: Side; amount: bigint; unit: Unit; slippage: string; useBalance: boolean }
  | { kind: "reprice"; orderId: number; price: string; postOnly: boolean };

export interface QuoteRequest {
  readonly market: string;
  readonly intent: Intent;
  readonly sender?: string;
}

/** The contract's simulation of `call`, which is what the client is then given. */
export interface Quote {
  readonly call: { place: PricedOrder } | { swap: MarketOrder } | { update: OrderUpdate };
  readonly market: Market;
  readonly side: Side;
  readonly isMarket: boolean;
  readonly spent: bigint;
  readonly received: bigint;
  /** In percent. */
  readonly impact: string;
  /** As the contract takes a price. Of a market order it is the worst average price. */
  readonly limit: string;
  /** A market order trades what is left within its `limit`, unless it has this least amount to receive. */
  readonly least?: bigint;
  /** A market order is for more than the book can take: what was typed, and why only a part trades. */
  readonly shortfall?: { readonly unit: Unit; readonly amount: bigint; readonly stop: "book" | "fills" };
  readonly resting?: { readonly locked: bigint; readonly asked: bigint; readonly expires: Expiry };
  /** Of the asset that it pays with. */
  readonly needs: bigint;
  /** The most that it can take: each fill of a purchase may round up. */
  readonly most: bigint;
  readonly useBalance: boolean;
  readonly notes: readonly string[];
  readonly dangers: readonly string[];
}

/** A denom may be spelt like a token's address, so the kind is a part of the key. */
export const keyOf = (info: AssetInfo): string => `${"denom" in info ? "coin" : "token"}:${assetName(info)}`;

export const marketKey = ({ base, quote }: Market): string => `${base.key},${quote.key}`;

/** JSON that keeps a bigint a bigint. */
export const toWire = (value: unknown): string =>
  JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? { $int: `${item}` } : item));

export const fromWire = (text: string): unknown =>
  JSON.parse(text, (_key, item: { $int?: unknown } | null) =>
    typeof item?.$int === "string" && /^-?\d{1,100}$/.test(item.$int) ? BigInt(item.$int) : item,
  );
