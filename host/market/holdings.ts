// What an account has inside an order book.
import { type Asset, type AssetInfo, assetName, infoOf, sameAsset, withAmount } from "../client/asset";
import type { LimitOrderReader } from "../client/limit-order-reader";

export interface Holdings {
  readonly inOrders: readonly Asset[];
  /** Deposits, proceeds and undelivered payouts, which are one balance. */
  readonly claimable: readonly Asset[];
}

export const distinct = (infos: readonly AssetInfo[]): AssetInfo[] => [
  ...new Map(infos.map((info) => [`${"denom" in info} ${assetName(info)}`, infoOf(info)])).values(),
];

export const totalOf = (assets: readonly Asset[], info: AssetInfo): bigint =>
  assets.reduce((sum, asset) => sum + (sameAsset(asset, info) ? asset.amount : 0n), 0n);

/** One sum for each asset. */
export const totals = (assets: readonly Asset[]): Asset[] =>
  distinct(assets).map((info) => withAmount(info, totalOf(assets, info)));

/** Without an owner: what is in everyone's orders. */
export async function holdingsIn(book: LimitOrderReader, owner: string | undefined): Promise<Holdings> {
  const orders = await book.orders({ owner });
  return {
    inOrders: totals(orders.map(({ offer, offerLeft }) => withAmount(offer, offerLeft))),
    claimable: owner === undefined ? [] : await book.balances(owner),
  };
}
