// Narrows a list to the asset or the pair that was typed.
import { type AssetInfo, sameAsset } from "../../client/asset";
import type { Page } from "../../history";
import { type Currency, type Pair, showPair } from "../../market/currency";

export interface Wanted {
  readonly account?: string;
  readonly pair?: Pair;
  readonly asset?: Currency;
}

const PAGE = 1_000;

export const wantedOf = (account: string | undefined, typed: Currency | Pair | undefined): Wanted =>
  typed && "base" in typed ? { account, pair: typed } : { account, asset: typed };

/** Whether a trade or an order of these two assets is of the wanted asset or pair. */
export const isWanted = ({ pair, asset }: Wanted, first: AssetInfo, second: AssetInfo): boolean =>
  (pair ? [pair.base, pair.quote] : asset ? [asset] : []).every(
    ({ info }) => sameAsset(info, first) || sameAsset(info, second),
  );

/** As in "No open orders in ATOM/USD". */
export const inWanted = ({ pair, asset }: Wanted): string =>
  pair ? ` in ${showPair(pair)}` : asset ? ` in ${asset.symbol}` : "";

/** Newest first. The index has no list for one asset, so its pages are sifted. */
export function newestWanted<Item>(
  wanted: Wanted,
  count: number,
  readPage: (paging: { before?: number; limit: number }) => Page<Item>,
  assetsOf: (item: Item) => [AssetInfo, AssetInfo],
): Item[] {
  const found: Item[] = [];
  let before: number | undefined;
  do {
    const page = readPage({ before, limit: wanted.asset ? PAGE : Math.min(count, PAGE) });
    found.push(...page.items.filter((item) => isWanted(wanted, ...assetsOf(item))));
    before = page.next;
  } while (before !== undefined && found.length < count);
  return found.slice(0, count);
}
