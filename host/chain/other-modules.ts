// The public shapes of the option `otherModules`.
import type { Coin, DenomMetadata, Event, JsonObject } from "./types";

/** What a query may see. It is good only until the function that was given it returns. */
export interface ModuleReader {
  /** The contract or account that sent the message or the query. */
  readonly sender: string;
  readonly height: number;
  /** The block's time, in milliseconds since 1970. */
  readonly timeMs: number;
  /** A copy of what `set` stored, or undefined. */
  get(key: string): JsonObject;
  getBalance(address: string, denom: string): Coin;
  /** Charges gas. The bank's methods charge their own, and `get` and `set` charge none. */
  useGas(gas: number): void;
}

/** What a message may do. All of it is undone if the message, or a call above it, fails. */
export interface ModuleContext extends ModuleReader {
  /** Stores JSON, which may hold bigints, in the chain's state. `undefined` removes the key. */
  set(key: string, value: JsonObject): void;
  mint(address: string, coins: readonly Coin[]): void;
  burn(address: string, coins: readonly Coin[]): void;
  /** Unlike a contract, it can pay a module's account. */
  send(from: string, to: string, coins: readonly Coin[]): void;
  setDenomMetadata(metadata: DenomMetadata): void;
}

export interface ModuleResult {
  readonly events?: readonly Event[];
  /** What a reply gets as `data`, and as the value of its one entry in `msg_responses`. */
  readonly data?: Uint8Array;
  /** The type of that entry. The default is a node's; only a custom message has none. */
  readonly typeUrl?: string;
  /**
   * The account that the message names as its sender, which the chain then checks. An `any` message needs it,
   * unless its type is one of the Cosmos SDK's.
   */
  readonly signer?: string;
}

/**
 * Stands in for every module but bank and wasm. Each function gets the JSON that a contract wrote, such as
 * `{custom: …}` or `{staking: …}`, and is synchronous. It returns `undefined` for what it does not know. To
 * refuse, it throws a plain `Error`, or one with a `codespace` and a `code`; any other error reaches the test.
 */
export interface OtherModules {
  execute?(message: JsonObject, context: ModuleContext): ModuleResult | undefined;
  /** Bytes are given to the contract as they are, and anything else as JSON. A `grpc` query needs bytes. */
  query?(request: JsonObject, context: ModuleReader): JsonObject;
}
