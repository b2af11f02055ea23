// What the ways of listing trades share.
import { addressPrefix, type AssetInfo, sameAsset } from "../../client/asset";
import { unlessRefused } from "../../client/errors";
import type { Currency, Pair } from "../../market/currency";
import { otherAddresses } from "../other-books";
import { EmbeddedSession, type Session } from "../session";

export interface TradesOptions {
  limit: number;
  since?: number;
  account?: string;
  csv?: boolean;
  reindex?: boolean;
}

export interface Wanted {
  readonly account?: string;
  readonly pair?: Pair;
  readonly asset?: Currency;
}

/** A word that is an asset stays one, so an account with such a name needs --account. */
async function isAccount(session: Session, word: string): Promise<boolean> {
  const mayBe =
    addressPrefix(word) || (session instanceof EmbeddedSession && session.accounts().includes(word));
  return Boolean(mayBe) && !(await unlessRefused(session.currencies.resolve(word)));
}

/** An account, then an asset or a pair. Each may be left out. */
export async function readWanted(
  session: Session,
  words: string[],
  named: string | undefined,
): Promise<Wanted> {
  const beginsWithAccount = words.length > 0 && (await isAccount(session, words[0]));
  if (beginsWithAccount && named !== undefined)
    throw new Error("give the account once: as a word, or with --account");
  const [name, rest] = beginsWithAccount ? [words[0], words.slice(1)] : [named, words];
  const account = name === undefined ? undefined : session.address(name);
  const typed = rest.length === 0 ? undefined : await session.currencies.readAssetOrPair(rest);
  return typed && "base" in typed ? { account, pair: typed } : { account, asset: typed };
}

/** Whether a trade of these two assets is of the wanted asset or pair. */
export const isWanted = ({ pair, asset }: Wanted, first: AssetInfo, second: AssetInfo): boolean =>
  (pair ? [pair.base, pair.quote] : asset ? [asset] : []).every(
    ({ info }) => sameAsset(info, first) || sameAsset(info, second),
  );

export const EARLIER_TRADES = "There are earlier trades; raise --limit to see them.";

export const otherBookLines = (
  session: Session,
  book: string,
  what: string,
  named: string[] = [],
): string[] =>
  otherAddresses(session, book)
    .filter((address) => !named.includes(address))
    .map((address) => `Another order book has its own ${what}; add --contract ${address} to see them.`);
