import type { ChainReader, Coin } from "../client/chain-client";
import type { History } from "../history";
import type { Currencies, PairInfo } from "../market/currencies";
import type { Setup } from "./wire";

/** One order book on one chain, as the page's server needs it. It holds nobody's key. */
export interface Venue extends Pick<Setup, "mode" | "prefix" | "coinType" | "contract" | "fees"> {
  readonly chain: ChainReader & { getAllBalances(address: string): Promise<readonly Coin[]> };
  /** Where signed transactions go. It may hold a provider's key, so it never leaves the server. */
  readonly rpcUrl: string;
  readonly currencies: Currencies;
  readonly history: History;
  /** Takes in the symbols that commands have added since. */
  reloadNames(): void;
  /** Why nothing may be served any more, once the chain that was opened is no longer the home's. */
  whyGone?(): string | undefined;
  /** Markets to offer even before they have an order. */
  usualPairs(): readonly PairInfo[];
  /** The demo's, whose trades the page points out. */
  readonly keeper?: string;
  /** Only on the embedded chain. */
  faucet?(address: string): Promise<void>;
}
