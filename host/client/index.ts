// The public names of "limitbook/client". Nothing loaded from here may need Node.
export type { Asset, AssetInfo } from "./asset";
export type { ChainClient, ChainReader } from "./chain-client";
export { LimitOrderClient } from "./limit-order-client";
export { LimitOrderReader } from "./limit-order-reader";
export type * from "./limit-order-types";
export { formatAmount, formatPrice, type PairDecimals, parseAmount, parsePrice } from "./whole-coins";
