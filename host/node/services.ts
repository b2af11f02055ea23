import type { Ledger } from "../chain/blocks/ledger";
import type { ChainView } from "./chain-view";
import type { Faucet } from "./faucet";
import type { Producer } from "./producer";
import type { Fields } from "./proto/decode";

/** What the RPC and REST handlers work with. */
export interface Services {
  readonly ledger: Ledger;
  readonly view: ChainView;
  readonly producer: Producer;
  readonly faucet: Faucet;
  nodeInfo(): Fields;
}

/** A client that asks for the latest block wants the time, so that block is kept fresher than the height. */
export const CLOCK_AGE_MS = 1_000;
