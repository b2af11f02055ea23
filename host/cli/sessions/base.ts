import type { Chain, ChainOptions } from "../../chain";
import type { ChainClient } from "../../client/chain-client";
import { type GasPrice, parseGasPrice } from "../../client/gas-price";
import { Currencies } from "../../market/currencies";
import type { Currency } from "../../market/currency";
import type { Names } from "../names";
import type { NodeOptions } from "../node-settings";

/** The program's own options, which every command takes. */
export interface SessionOptions extends NodeOptions {
  /** Without it, the embedded chain and the names last only as long as the session. */
  readonly home?: string;
  readonly from?: string;
  readonly contract?: string;
  /** For the embedded chain. */
  readonly chainOptions?: ChainOptions;
}

/** An open chain, and the names that people use for what is on it. */
export abstract class Session {
  readonly currencies: Currencies;
  readonly gasPrice: GasPrice | undefined;
  /** About its options, for a receipt under --json. */
  readonly warnings: string[] = [];

  constructor(
    readonly chain: ChainClient & Pick<Chain, "getAllBalances">,
    readonly options: SessionOptions,
    readonly names: Names,
    coins: readonly Currency[],
    listed: readonly Currency[] = [],
  ) {
    this.currencies = new Currencies(chain, {
      currencies: () => [...coins, ...names.list("asset")],
      listed,
      pairs: () => names.list("pair"),
      isInCirculation: (denom) => this.isInCirculation(denom),
    });
    this.gasPrice = options.gasPrice === undefined ? undefined : parseGasPrice(options.gasPrice);
  }

  /** Who signs. `usualAccount` stands in on the embedded chain when --from is not given. */
  abstract sender(usualAccount?: string): string;

  /** The accounts that this session can sign for. */
  abstract ownAccounts(): string[];

  /** The names that `address` takes. */
  abstract accounts(): string[];

  /** The address of an account's name, or an address itself. */
  abstract address(nameOrAddress: string): string;

  /** An account's name, or else its address. */
  abstract nameOf(address: string): string;

  /** Whether there are any coins of this denom to be had. */
  abstract isInCirculation(denom: string): Promise<boolean>;

  abstract close(): Promise<void>;
}

/** An account that `fund` made keeps its name. */
export function keyedAddress(names: Names, text: string): string | undefined {
  if (names.list("account").some(({ name }) => name === text)) return undefined;
  return names.list("keyed").find(({ name }) => name === text)?.address;
}
