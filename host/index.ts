// The package's public names. Nothing loaded from here may import CosmJS, which a plain jest cannot load.
export * from "./chain";
export type { Asset, AssetInfo } from "./client/asset";
export type { ChainClient, ChainReader } from "./client/chain-client";
export { type DeployOptions, LimitOrderClient } from "./client/limit-order-client";
export { LimitOrderReader } from "./client/limit-order-reader";
export type * from "./client/limit-order-types";
export { wasmFiles } from "./client/wasm-files";
