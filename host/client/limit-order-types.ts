import type { Asset, AssetInfo } from "./asset";
import type { Fee, TxResult } from "./chain-client";

export type Expiry = { readonly height: number } | { readonly timeNanos: bigint } | "never";

export type Execution = "rest" | "post_only" | "match" | "immediate_or_cancel" | "fill_or_kill";

export type Side = "buy" | "sell";

/** What to do on meeting an order of the same owner. By default `trade`. */
export type SelfTrade = "trade" | "cancel_resting" | "refuse";

/** Why an order with a price ended early, other than `maxFills`. */
export type StopReason = "rounding" | "funds" | "minimum";

export interface DeployOptions {
  /** Who may replace the code, and so take every order's funds. By default nobody. */
  readonly admin?: string;
  readonly label?: string;
  readonly minOrderSizes?: readonly Asset[];
  /** Code that is on the chain already. By default this package's contract is uploaded, which needs Node. */
  readonly codeId?: number;
  readonly fee?: Fee;
}

export interface OrderOptions {
  /** By default `match` for `placeOrder`, and `rest`, which never matches, for `submitOrder`. */
  readonly execution?: Execution;
  readonly expires?: Expiry;
  readonly maxFills?: number;
  readonly clientId?: string;
  readonly selfTrade?: SelfTrade;
  /** Pay from the sender's balance in the contract, and be paid into it. */
  readonly useBalance?: boolean;
}

/** Mirror's form of an order: two totals. */
export interface NewOrder extends OrderOptions {
  readonly offer: Asset;
  readonly ask: Asset;
}

export interface PricedOrder extends OrderOptions {
  readonly side: Side;
  readonly base: AssetInfo;
  readonly quote: AssetInfo;
  /** In smallest units of the base. */
  readonly quantity: bigint;
  /** Smallest units of the quote for one smallest unit of the base, as an exact decimal. */
  readonly price: string;
}

/** One of the sender's orders. `offer` finds only an order that offers that asset. */
export type OrderName =
  { readonly orderId: number } | { readonly clientId: string; readonly offer?: AssetInfo };

export interface OrderChanges {
  /** Alone, it keeps whatever is left of the order. */
  readonly price?: string;
  /** What is to trade from now on. */
  readonly quantity?: bigint;
  /** Which asset `price` and `quantity` count, for an order that has no price yet. */
  readonly base?: AssetInfo;
  /** In place of those three: what the order offers and asks from now on. The two come together. */
  readonly offerAmount?: bigint;
  readonly askAmount?: bigint;
  /** Refuses unless exactly this much is left: of the base, or of the offer where there is no base. */
  readonly expectedLeft?: bigint;
  readonly expires?: Expiry;
  /** By default `match` with `price` or `quantity`, and otherwise `rest`. */
  readonly execution?: "rest" | "post_only" | "match";
  readonly maxFills?: number;
  readonly selfTrade?: SelfTrade;
  /** Moves the order onto the balance or off it. */
  readonly useBalance?: boolean;
}

export interface OrderUpdate extends OrderChanges {
  readonly orderId: number;
}

/** An `optional` one is skipped and reported if the book has moved against it. */
export type Operation = (
  | { readonly place: PricedOrder }
  | { readonly submit: NewOrder }
  | { readonly update: OrderName & OrderChanges }
  | { readonly cancel: number | OrderName }
) & { readonly optional?: boolean };

export interface SwapOptions {
  /** The most units of the offer to pay for one unit bought, as an exact decimal. */
  readonly maxPrice?: string;
  /** In its place, and exact for a seller: the least units to receive for one unit of the offer. */
  readonly minPrice?: string;
  readonly maxFills?: number;
  readonly selfTrade?: SelfTrade;
}

export interface MarketOrder extends SwapOptions {
  readonly offer: Asset;
  /** The asset to buy, and the least of it to accept. */
  readonly minReceive: Asset;
  readonly to?: string;
  readonly expires?: Expiry;
  readonly useBalance?: boolean;
}

export interface CancelAllOptions {
  /** Only orders that offer this. */
  readonly offer?: AssetInfo;
  /** Only both sides of this pair. For every order leave the key out: `pair: undefined` alone is refused. */
  readonly pair?: readonly [AssetInfo, AssetInfo];
  /** Sends nothing and calls no token: the refunds go to the balance. */
  readonly holdRefunds?: boolean;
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
  /** These four are only on an order with a price. `quantity` includes what has traded. */
  readonly side?: Side;
  readonly price?: string;
  readonly quantity?: bigint;
  readonly quantityLeft?: bigint;
  readonly clientId?: string;
  readonly useBalance?: boolean;
}

export interface Level {
  /** Units asked per unit offered, as a plain decimal of at most 19 significant digits. */
  readonly price: string;
  readonly offerAmount: bigint;
  readonly askAmount: bigint;
  readonly orderCount: number;
}

/** One price of one side of a pair, in the terms of `placeOrder`. */
export interface PriceLevel {
  /** An opposite order at this price reaches the level. */
  readonly price: string;
  /** In smallest units of the base. */
  readonly quantity: bigint;
  readonly orderCount: number;
}

export interface Fill {
  readonly orderId: number;
  readonly maker: string;
  /** Release 0.1.0 did not name it. */
  readonly taker?: string;
  /** By the maker. */
  readonly sold: Asset;
  /** To the maker, or to the maker's balance. */
  readonly paid: Asset;
  /** From `matchOrders`: the order whose fill is the other half of this trade. */
  readonly crossedWith?: number;
}

export interface Trade extends Fill {
  readonly height: number;
  readonly transactionHash: string;
}

export interface StreamedFill extends Trade {
  /** Store it, and give it as `after` to go on with the next fill. */
  readonly cursor: string;
}

/** With neither `after` nor `fromHeight`, the stream begins with the next block. */
export interface FillStreamOptions {
  readonly after?: string;
  readonly fromHeight?: number;
  /** Ends the stream, without an error. */
  readonly signal?: AbortSignal;
  /** The pause between two looks at the chain. By default 1,000. */
  readonly pollMs?: number;
}

export interface SwapQuote {
  readonly spent: bigint;
  readonly received: bigint;
  readonly refund: bigint;
  readonly fillCount: number;
  readonly maxFillsReached: boolean;
}

export interface OrderQuote {
  readonly spent: bigint;
  readonly received: bigint;
  /** The parts of the quantity that would rest, and that would not trade at all. */
  readonly resting: bigint;
  readonly unfilled: bigint;
  /** What the resting part would hold. */
  readonly locked: bigint;
  readonly fillCount: number;
  readonly maxFillsReached: boolean;
  readonly stopped: StopReason | undefined;
}

export interface FillQuote {
  /** The least payment that buys `received`. */
  readonly spent: bigint;
  readonly received: bigint;
}

export interface MatchQuote {
  readonly surplus: readonly Asset[];
  readonly fillCount: number;
  readonly steps: number;
  readonly maxFillsReached: boolean;
}

export interface BalanceChange {
  readonly owner: string;
  readonly asset: Asset;
}

/** Wherever a receipt has a `refund`, it leaves out what is `held`. */
export interface Receipt extends TxResult {
  /** Each resting order that the transaction filled. */
  readonly fills: readonly Fill[];
  /** Payouts that could not be delivered, and became claims. */
  readonly held: readonly BalanceChange[];
  /** Each rise of a balance in the contract, `held` included. */
  readonly credited: readonly BalanceChange[];
  readonly debited: readonly BalanceChange[];
}

/** What an order or a swap took from the book, in units of its offer and its ask. */
export interface TakerReceipt extends Receipt {
  readonly spent: bigint;
  readonly received: bigint;
  readonly refund: bigint;
  readonly maxFillsReached: boolean;
}

export interface PlaceReceipt extends TakerReceipt {
  /** Undefined if nothing of the order rests. */
  readonly orderId: number | undefined;
  /** The parts of the quantity that rest, and that neither traded nor rest. */
  readonly resting: bigint;
  readonly unfilled: bigint;
  readonly stopped: StopReason | undefined;
}

export interface UpdateReceipt extends TakerReceipt {
  readonly orderId: number;
  /** False if the update traded or returned all of the order. */
  readonly rests: boolean;
  /** What the update took from its owner, in the asset that the order offers. */
  readonly topUp: bigint;
  readonly unfilled: bigint;
  readonly stopped: StopReason | undefined;
}

export interface BatchReceipt extends Receipt {
  /** Those of the new orders that rest. */
  readonly orderIds: number[];
  /** `index` counts the operations from 0, and `reason` is the error that it would have been. */
  readonly skipped: readonly { readonly index: number; readonly reason: string }[];
}
