// What the embedded chain starts with, and where it is kept.
import { randomUUID } from "node:crypto";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Chain } from "../chain";
import { coinsOf, withAmount } from "../client/asset";
import { powerOfTen } from "../client/decimal";
import type { Currency } from "../market/currency";

/** The embedded chain's coins. */
export const COINS: readonly Currency[] = ["USD", "ATOM", "LUX"].map((symbol) => ({
  symbol,
  info: { denom: `u${symbol.toLowerCase()}` },
  decimals: 6,
}));

export const FIRST_ACCOUNTS = ["maker", "taker", "keeper"];
const STARTING_UNITS = 1_000_000n * powerOfTen(6);

export async function fundOnce(chain: Chain, name: string): Promise<void> {
  if ((await chain.getAllBalances(chain.address(name))).length > 0) return;
  await chain.mint(chain.address(name), coinsOf(COINS.map(({ info }) => withAmount(info, STARTING_UNITS))));
}

/** A new chain is funded aside and then moved into place, so that of two processes only one makes it. */
export async function openStoredChain(home: string): Promise<Chain> {
  const directory = join(home, "chain");
  if (!existsSync(directory)) {
    const draft = join(home, `chain-${randomUUID()}`);
    const chain = await Chain.open(draft);
    for (const name of FIRST_ACCOUNTS) await fundOnce(chain, name);
    await chain.close();
    try {
      renameSync(draft, directory);
    } catch (error) {
      rmSync(draft, { recursive: true });
      if (!existsSync(directory)) throw error;
    }
  }
  return Chain.open(directory);
}
