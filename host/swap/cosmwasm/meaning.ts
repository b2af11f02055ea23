// The board lists only a symbol. A party's file says what it stands for, and a slip there changes what is paid.
import { assetName, sameAsset } from "../../client/asset";
import type { ChainReader } from "../../client/chain-client";
import { unlessRefused } from "../../client/errors";
import type { Currency } from "../../market/currency";

const MICRO_DECIMALS = 6;

const isSame = (first: string, second: string): boolean => first.toUpperCase() === second.toUpperCase();

async function tokensOwn(chain: ChainReader, token: string): Promise<Currency[]> {
  const answer = await unlessRefused(chain.queryContractSmart(token, { token_info: {} }));
  const { symbol, decimals } = (answer ?? {}) as Record<string, unknown>;
  return typeof symbol === "string" && typeof decimals === "number"
    ? [{ symbol, decimals, info: { token } }]
    : [];
}

/**
 * `meant` is the order's symbol with the asset and the decimals of the file's `side`. It throws if that very asset is
 * known by that symbol to have other decimals. What is only unusual gives a warning.
 */
export async function checkMeaning(
  chain: ChainReader,
  meant: Currency,
  side: string,
  known: readonly Currency[],
): Promise<string | undefined> {
  const { symbol, info, decimals } = meant;
  const name = assetName(info);
  // The order counts in smallest units.
  if (name === symbol && decimals === 0) return undefined;
  const namings = [
    ...known.filter((each) => sameAsset(each.info, info)),
    ...("token" in info ? await tokensOwn(chain, info.token) : []),
  ];
  const counting = `${side}.decimals is ${decimals}`;
  const named = namings.find((each) => isSame(each.symbol, symbol));
  if (named) {
    if (named.decimals === decimals) return undefined;
    throw new Error(
      `${counting}, but ${symbol} (${name}) has ${named.decimals}, so the swap would move another amount than the order's`,
    );
  }
  const [other] = namings;
  if (other)
    return `the order says ${symbol}, but ${side} names ${name}, which is ${other.symbol} with ${other.decimals} decimals`;
  const isMicro = isSame(name, `u${symbol}`) && decimals !== MICRO_DECIMALS;
  return isMicro ? `${counting}, but a denom such as ${name} usually has ${MICRO_DECIMALS}` : undefined;
}
