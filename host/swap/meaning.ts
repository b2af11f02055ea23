// The board lists only symbols. A party's file says what they stand for, and a slip there changes what is paid.
import { assetName } from "../client/asset";
import type { Naming, Purse } from "./leg";

const MICRO_DECIMALS = 6;
const BITCOIN_SYMBOLS = ["BTC", "LTC"];

interface Meaning {
  readonly side: "base" | "quote";
  readonly symbol: string;
  readonly purse: Purse;
  readonly namings: readonly Naming[];
}

const isSame = (first: string, second: string): boolean => first.toUpperCase() === second.toUpperCase();

const namingAs = ({ namings }: Meaning, symbol: string): Naming | undefined =>
  namings.find((each) => isSame(each.symbol, symbol));

function doubtOf(meaning: Meaning, opposite: Meaning): string | undefined {
  const { side, symbol, purse, namings } = meaning;
  const [name, { decimals }] = [assetName(purse.asset), purse];
  // The order counts in smallest units.
  if (name === symbol && decimals === 0) return undefined;
  const counting = `${side}.decimals is ${decimals}`;
  const named = namingAs(meaning, symbol);
  if (named) {
    if (named.decimals === decimals) return undefined;
    throw new Error(
      `${counting}, but ${symbol} (${name}) has ${named.decimals}, so the swap would move another amount than the order's`,
    );
  }
  const [other] = namings;
  if (!other) {
    const isMicro = isSame(name, `u${symbol}`) && decimals !== MICRO_DECIMALS;
    return isMicro ? `${counting}, but a denom such as ${name} usually has ${MICRO_DECIMALS}` : undefined;
  }
  const doubt = `the order says ${symbol}, but ${side} names ${name}, which is ${other.symbol} with ${other.decimals} decimals`;
  // One side alone proves nothing, since a wrapped coin may go by the symbol of the real one.
  if (
    namingAs(meaning, opposite.symbol) &&
    opposite.namings.length > 0 &&
    !namingAs(opposite, opposite.symbol)
  )
    throw new Error(`base and quote are exchanged: ${doubt}`);
  // On regtest one coin may stand in for the other.
  const isRealCoin = purse.isBitcoin && !purse.chainId.endsWith("regtest");
  if (isRealCoin && BITCOIN_SYMBOLS.includes(symbol.toUpperCase())) throw new Error(doubt);
  return doubt;
}

/** Throws if the accounts of `base` and `quote` are known not to be what the pair means. Gives what is only unusual. */
export async function checkMeanings(pair: string, base: Purse, quote: Purse): Promise<string[]> {
  const [baseSymbol, quoteSymbol] = pair.split("/");
  const first: Meaning = { side: "base", symbol: baseSymbol, purse: base, namings: await base.namings() };
  const second: Meaning = {
    side: "quote",
    symbol: quoteSymbol,
    purse: quote,
    namings: await quote.namings(),
  };
  return [doubtOf(first, second), doubtOf(second, first)].filter((doubt) => doubt !== undefined);
}
