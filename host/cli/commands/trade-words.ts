// What the ways of listing trades share.
import { addressPrefix } from "../../client/asset";
import { reasonOf, unlessRefused } from "../../client/errors";
import { otherAddresses } from "../other-books";
import type { Session } from "../session";
import type { Terminal } from "../terminal";
import type { Span } from "./trade-span";
import { type Wanted, wantedOf } from "./wanted";

export interface TradesOptions extends Span {
  limit: number;
  account?: string;
  csv?: boolean;
  reindex?: boolean;
}

/** An account, then an asset or a pair. Each may be left out. A word that is an asset stays one. */
export async function readWanted(
  session: Session,
  terminal: Terminal,
  words: string[],
  named: string | undefined,
): Promise<Wanted> {
  const [first = ""] = words;
  const isName = session.accounts().includes(first);
  const mayBeAccount = isName || addressPrefix(first) !== undefined;
  const beginsWithAccount = mayBeAccount && !(await unlessRefused(session.currencies.resolve(first)));
  if (beginsWithAccount && named !== undefined)
    throw new Error("give the account once: as a word, or with --account");
  if (isName && !beginsWithAccount && named === undefined) {
    terminal.alert(
      `${first} names both an asset and an account, and is read as the asset; for the account, give --account ${first}`,
    );
  }
  const [name, rest] = beginsWithAccount ? [first, words.slice(1)] : [named, words];
  const account = name === undefined ? undefined : session.address(name);
  try {
    return wantedOf(account, rest.length === 0 ? undefined : await session.currencies.readAssetOrPair(rest));
  } catch (error) {
    throw account === undefined ? withAccountAdvice(session, first, error, "asset") : error;
  }
}

const inBrackets = (names: readonly string[]): string => (names.length > 0 ? ` (${names.join(", ")})` : "");

/** For a first word that could have been an account or an asset, and is neither. `usual` is what it is taken for. */
export function withAccountAdvice(
  session: Session,
  word: string,
  error: unknown,
  usual: "account" | "asset",
): unknown {
  const shown = JSON.stringify(word);
  if (!reasonOf(error).startsWith(`unknown asset ${shown}: `)) return error;
  const account = `an address or an account${inBrackets(session.accounts())}`;
  const asset = `a known symbol or denom${inBrackets(session.currencies.known().map(({ symbol }) => symbol))}`;
  return new Error(
    usual === "asset"
      ? `unknown asset ${shown}: it is not ${asset}, nor ${account}`
      : `${shown} is not ${account}, nor ${asset}`,
    { cause: error },
  );
}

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
