import { bech32 } from "bech32";
import type { ChainReader, Coin, ExecuteInstruction } from "./chain-client";

/** A coin of the bank by its denom, or a CW20 token by its address. */
export type AssetInfo = { readonly denom: string } | { readonly token: string };

/** An amount in the asset's smallest unit, as in `{ denom: "uusd", amount: 100n }`. */
export type Asset = AssetInfo & { readonly amount: bigint };

export type AssetInfoJson = { native_token: { denom: string } } | { token: { contract_addr: string } };

export interface AssetJson {
  info: AssetInfoJson;
  amount: string;
}

export const MAX_AMOUNT = 2n ** 128n - 1n;
export const MAX_ADDRESS_LENGTH = 256;

export const assetName = (info: AssetInfo): string => ("denom" in info ? info.denom : info.token);

export const sameAsset = (a: AssetInfo, b: AssetInfo): boolean =>
  "denom" in a === "denom" in b && assetName(a) === assetName(b);

export const infoOf = (asset: AssetInfo): AssetInfo =>
  "denom" in asset ? { denom: asset.denom } : { token: asset.token };

const ownAmounts = new WeakMap<object, bigint>();

export function withAmount(info: AssetInfo, amount: bigint): Asset {
  const asset = { ...infoOf(info), amount };
  ownAmounts.set(asset, amount);
  return asset;
}

/** The amount that a caller wrote in an asset. One that we returned, or a coin of the bank, only brings one along. */
export function writtenAmount(asset: AssetInfo): bigint | undefined {
  const { amount } = asset as Partial<Asset>;
  return typeof amount === "string" || amount === ownAmounts.get(asset) ? undefined : amount;
}

/** Refuses a `number`, which may have lost digits before it got here. */
export function amountJson(amount: bigint): string {
  if (typeof amount !== "bigint" || amount < 0n || amount > MAX_AMOUNT) {
    throw new Error(`invalid amount ${String(amount)}: expected a bigint from 0n to 2^128 - 1`);
  }
  return amount.toString();
}

export function assetInfoJson(info: AssetInfo): AssetInfoJson {
  if ("denom" in info === "token" in info) throw new Error("invalid asset: give either `denom` or `token`");
  return "denom" in info ? { native_token: { denom: info.denom } } : { token: { contract_addr: info.token } };
}

export const assetJson = (asset: Asset): AssetJson => ({
  info: assetInfoJson(asset),
  amount: amountJson(asset.amount),
});

const readAssetInfo = (json: AssetInfoJson): AssetInfo =>
  "native_token" in json ? { denom: json.native_token.denom } : { token: json.token.contract_addr };

export const readAsset = (json: AssetJson): Asset =>
  withAmount(readAssetInfo(json.info), BigInt(json.amount));

/** The bech32 prefix of an address, or undefined if the text is not one. */
export const addressPrefix = (text: string): string | undefined =>
  bech32.decodeUnsafe(text, MAX_ADDRESS_LENGTH)?.prefix;

/**
 * Reads `40uusd` from an event. A name that is an address is a token, unless ` (coin)` follows it or its prefix is
 * not that of `contract`.
 */
export function readAssetText(text: string, contract?: string): Asset {
  const match = /^(\d+)(\D.*?)( \(coin\))?$/.exec(text);
  if (!match) throw new Error(`expected an amount and a denom, as in 40uusd, not ${JSON.stringify(text)}`);
  const [, amount, name, coinMark] = match;
  const prefix = coinMark || name !== name.toLowerCase() ? undefined : addressPrefix(name);
  const isToken = prefix !== undefined && (contract === undefined || prefix === addressPrefix(contract));
  return withAmount(isToken ? { token: name } : { denom: name }, BigInt(amount));
}

/** One sum for each kind of asset, in the order in which the kinds first appear. */
export function sumAssets(assets: readonly Asset[]): Asset[] {
  const sums: Asset[] = [];
  for (const asset of assets) {
    const index = sums.findIndex((sum) => sameAsset(sum, asset));
    if (index < 0) sums.push(asset);
    else sums[index] = withAmount(asset, sums[index].amount + asset.amount);
  }
  return sums;
}

/** The coins among the assets, as the bank wants them: sorted by denom, and none of them zero. */
export const coinsOf = (assets: readonly Asset[]): Coin[] =>
  assets
    .flatMap((asset) => ("denom" in asset ? [{ denom: asset.denom, amount: amountJson(asset.amount) }] : []))
    .filter(({ amount }) => amount !== "0")
    .sort((a, b) => (a.denom < b.denom ? -1 : 1));

/**
 * Pays `asset` to a contract along with a message: as attached coins, or through the token's `send`, where
 * `hook` takes the place of `msg`. Never as a `transfer`, of which the contract would not hear.
 */
export function payWith(contract: string, asset: Asset, msg: object, hook: object = msg): ExecuteInstruction {
  const { amount } = assetJson(asset);
  if ("denom" in asset) return { contractAddress: contract, msg, funds: coinsOf([asset]) };
  const encodedHook = btoa(
    Array.from(new TextEncoder().encode(JSON.stringify(hook)), (byte) => String.fromCharCode(byte)).join(""),
  );
  return { contractAddress: asset.token, msg: { send: { contract, amount, msg: encodedHook } }, funds: [] };
}

export async function balanceOf(chain: ChainReader, address: string, info: AssetInfo): Promise<bigint> {
  if ("denom" in info) return BigInt((await chain.getBalance(address, info.denom)).amount);
  const answer = await chain.queryContractSmart(info.token, { balance: { address } });
  return BigInt((answer as { balance: string }).balance);
}
