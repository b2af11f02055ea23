// The public names of "limitbook/network". They load CosmJS, so host/index.ts must not import this file.
export { isUnconfirmed, isUnreachable, type UnconfirmedError } from "../client/errors";
export { findChain, type KnownChain } from "./chains";
export { connectNode, type NodeConnection } from "./connect";
export type { NodeClient } from "./node-client";
export type { NodeSettings } from "./settings";
