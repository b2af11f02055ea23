// What the embedded chain starts with, and where it is kept.
import { randomUUID } from "node:crypto";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Chain, type ChainOptions, type Coin } from "../chain";
import { coinsOf, withAmount } from "../client/asset";
import { powerOfTen } from "../client/decimal";
import type { Currency } from "../market/currency";
import type { PracticeAccount, ServedChain, ServeOptions } from "../node";

/** The embedded chain's coins. */
export const COINS: readonly Currency[] = ["USD", "ATOM", "LUX"].map((symbol) => ({
  symbol,
  info: { denom: `u${symbol.toLowerCase()}` },
  decimals: 6,
}));

export const FIRST_ACCOUNTS = ["maker", "taker", "keeper"];
const STARTING_UNITS = 1_000_000n * powerOfTen(6);
const FAUCET_UNITS = 10_000n * powerOfTen(6);
export const NODE_GAS_PRICE = "0.025uusd";

const eachCoin = (units: bigint): Coin[] => coinsOf(COINS.map(({ info }) => withAmount(info, units)));

export async function fundOnce(chain: Chain, name: string): Promise<void> {
  if ((await chain.getAllBalances(chain.address(name))).length > 0) return;
  await chain.mint(chain.address(name), eachCoin(STARTING_UNITS));
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it would slow every other command's start
const loadNode = (): typeof import("../node") => require("../node");

/** A node with the usual gas price, and a faucet of the built-in coins. */
export const serveEmbedded = (chain: Chain, options: ServeOptions = {}): Promise<ServedChain> =>
  loadNode().serveChain(chain, { minGasPrice: NODE_GAS_PRICE, faucet: eachCoin(FAUCET_UNITS), ...options });

/** The home's accounts that have mnemonics, funded with the built-in coins. */
export const startingAccounts = (home: string | undefined, chain: Chain): Promise<PracticeAccount[]> =>
  loadNode().practiceAccounts(home, chain, eachCoin(STARTING_UNITS));

/** A new chain is funded aside and then moved into place, so that of two processes only one makes it. */
export async function openStoredChain(home: string, options: ChainOptions = {}): Promise<Chain> {
  const directory = join(home, "chain");
  if (!existsSync(directory)) {
    const draft = join(home, `chain-${randomUUID()}`);
    const chain = await Chain.open(draft, options);
    for (const name of FIRST_ACCOUNTS) await fundOnce(chain, name);
    await chain.close();
    try {
      renameSync(draft, directory);
    } catch (error) {
      rmSync(draft, { recursive: true });
      if (!existsSync(directory)) throw error;
    }
  }
  return Chain.open(directory, options);
}
