// Tokens and pools to try things on: Oraiswap's Rust contracts, unchanged.
import { type Asset, assetInfoJson, assetJson, coinsOf, MAX_AMOUNT, withAmount } from "../client/asset";
import type { ChainClient, ExecuteInstruction } from "../client/chain-client";
import { codeIdOf, type CodeOptions } from "./code";

export const POOL_CODES = ["pair", "oracle", "token"] as const;

export const oraiswapWasm = (name: (typeof POOL_CODES)[number]): string =>
  require.resolve(`@oraichain/oraidex-contracts-build/data/oraiswap-${name}.wasm`);

/** Gives each holder `units` of a new CW20 token, and returns its address. `sender` may mint more. */
export async function createToken(
  chain: ChainClient,
  sender: string,
  {
    symbol,
    decimals,
    holders,
    units,
  }: { symbol: string; decimals: number; holders: string[]; units: bigint },
  code?: CodeOptions,
): Promise<string> {
  const msg = {
    name: `Test ${symbol}`,
    symbol,
    decimals,
    initial_balances: holders.map((address) => ({ address, amount: units.toString() })),
    mint: { minter: sender },
  };
  const codeId = await codeIdOf(chain, sender, oraiswapWasm("token"), code);
  return (await chain.instantiate(sender, codeId, msg, symbol, "auto")).contractAddress;
}

/** The pair multiplies the amounts of its first deposit in 128 bits, so a large deposit is made in two. */
function deposits(assets: readonly Asset[]): (readonly Asset[])[] {
  let parts = 1n;
  while ((assets[0].amount / parts) * (assets[1].amount / parts) > MAX_AMOUNT) parts *= 2n;
  if (parts === 1n) return [assets];
  return [
    assets.map((asset) => withAmount(asset, asset.amount / parts)),
    assets.map((asset) => withAmount(asset, asset.amount - asset.amount / parts)),
  ];
}

/** Makes a constant-product pool that holds the sender's two assets, and returns its address. */
export async function createPool(
  chain: ChainClient,
  sender: string,
  assets: readonly Asset[],
  commissionRate = "0.003",
  givenCodeIds: readonly number[] = [],
): Promise<string> {
  const codeIds = new Map<string, number>();
  for (const [index, name] of POOL_CODES.entries()) {
    codeIds.set(name, await codeIdOf(chain, sender, oraiswapWasm(name), { codeId: givenCodeIds[index] }));
  }
  const instantiate = async (name: "oracle" | "pair", msg: object): Promise<string> =>
    (await chain.instantiate(sender, codeIds.get(name)!, msg, name, "auto")).contractAddress;
  const oracle = await instantiate("oracle", {});
  const pair = await instantiate("pair", {
    asset_infos: assets.map(assetInfoJson),
    token_code_id: codeIds.get("token"),
    oracle_addr: oracle,
    commission_rate: commissionRate,
  });
  // The pair asks its oracle for the tax on each coin that it pays out.
  const preparations = assets.map((asset): ExecuteInstruction =>
    "denom" in asset
      ? { contractAddress: oracle, msg: { update_tax_cap: { denom: asset.denom, cap: "0" } } }
      : {
          contractAddress: asset.token,
          msg: { increase_allowance: { spender: pair, amount: `${asset.amount}` } },
        },
  );
  await chain.executeMultiple(
    sender,
    [
      { contractAddress: oracle, msg: { update_tax_rate: { rate: "0" } } },
      ...preparations,
      ...deposits(assets).map((deposit) => ({
        contractAddress: pair,
        msg: { provide_liquidity: { assets: deposit.map(assetJson) } },
        funds: coinsOf(deposit),
      })),
    ],
    "auto",
  );
  return pair;
}
