// What the embedded chain starts with, and where it is kept.
import { hash, randomUUID } from "node:crypto";
import { existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Chain, type ChainOptions, type Coin } from "../chain";
import { coinsOf, sameAsset, withAmount } from "../client/asset";
import { powerOfTen } from "../client/decimal";
import { feeFor, parseGasPrice } from "../client/gas-price";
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

/** The built-in coins and the one that pays for gas. Where gas costs more than a unit, that one is worth `units` of gas. */
function coinsForNode(units: bigint, gasPrice: string): Coin[] {
  const price = parseGasPrice(gasPrice);
  const { denom } = price;
  const fee = BigInt(feeFor(units, price).amount[0]?.amount ?? 0);
  const others = COINS.map(({ info }) => info).filter((info) => !sameAsset(info, { denom }));
  return coinsOf([
    ...others.map((info) => withAmount(info, units)),
    { denom, amount: fee > units ? fee : units },
  ]);
}

export type EmbeddedOptions = ServeOptions & { readonly minGasPrice: string };

const withFaucet = (options: EmbeddedOptions): ServeOptions => ({
  ...options,
  faucet: coinsForNode(FAUCET_UNITS, options.minGasPrice),
});

/** Throws what `serveEmbedded` would, before anything is written to a home. */
export const checkServable = (options: EmbeddedOptions): Promise<void> =>
  loadNode().checkServable(withFaucet(options));

export const serveEmbedded = (chain: Chain, options: EmbeddedOptions): Promise<ServedChain> =>
  loadNode().serveChain(chain, withFaucet(options));

/** The home's accounts that have mnemonics, funded so that they can trade and pay for gas. */
export const startingAccounts = (
  home: string | undefined,
  chain: Chain,
  gasPrice: string,
): Promise<PracticeAccount[]> =>
  loadNode().practiceAccounts(
    home,
    chain,
    coinsForNode(STARTING_UNITS, gasPrice),
    parseGasPrice(gasPrice).denom,
  );

/** What the nodes of this home's chain call themselves. A copy of the home, or a new chain in its place, has another. */
export function nodeIdOf(home: string | undefined): string | undefined {
  if (home === undefined || !existsSync(join(home, "chain"))) return undefined;
  const directory = realpathSync(join(home, "chain"));
  const { dev, ino, birthtimeNs } = statSync(directory, { bigint: true });
  return hash("sha256", [directory, dev, ino, birthtimeNs].join()).slice(0, 40);
}

/** A file that is removed can still be read and written by whoever has it open, so only its path can tell. */
function watchChain(directory: string): () => string | undefined {
  const path = resolve(directory, "chain.mdb");
  const fileId = (): bigint | undefined => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  const opened = fileId();
  return () =>
    opened !== undefined && fileId() === opened
      ? undefined
      : `the chain in ${directory} was removed or replaced while this command had it open`;
}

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
  const chain = await Chain.open(directory, options);
  chain["whyGone"] = watchChain(directory);
  return chain;
}
