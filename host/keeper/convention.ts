// Finds how a pool reads `belief_price` and `max_spread`, by simulating swaps. Nothing here is ever broadcast.
import { type Asset, assetName } from "../client/asset";
import { isUnreachable, reasonOf } from "../client/errors";
import { type Market, simulate } from "./market";
import type { Convention, PoolQuote } from "./pool";
import { guardMargin } from "./spread-guard";

type Trader = Pick<Market, "chain" | "account" | "pool">;

async function refusalOf(
  trader: Trader,
  quote: PoolQuote,
  leastReturned: bigint,
  convention: Convention,
): Promise<string | undefined> {
  try {
    await simulate(trader, [trader.pool.swap(quote, leastReturned, convention)]);
    return undefined;
  } catch (error) {
    if (isUnreachable(error)) throw error;
    return reasonOf(error);
  }
}

/**
 * The convention under which the pool pays its quote for `offer`, and refuses when one unit more is demanded.
 * The account must hold `offer`.
 */
export async function findConvention(trader: Trader, offer: Asset): Promise<Convention> {
  const { pool } = trader;
  const [quote, listed] = await Promise.all([pool.quote(offer), pool.listedDecimals()]);
  if (!quote?.returned) {
    throw new Error(`the pool's guard cannot be tried: ${offer.amount}${assetName(offer)} buys nothing`);
  }
  const { returned } = quote;
  let firstRefusal: string | undefined;
  let isTooLax = false;
  for (const scaledBy of listed ? [listed, undefined] : [undefined]) {
    // With no commission both fit. Allowing for one comes first, since that can only make a guard stricter.
    for (const isAfterCommission of [false, true]) {
      const convention = { isAfterCommission, scaledBy };
      const refusal = await refusalOf(trader, quote, returned - guardMargin(returned), convention);
      firstRefusal ??= refusal;
      if (refusal !== undefined) continue;
      if ((await refusalOf(trader, quote, returned + 1n, convention)) !== undefined) return convention;
      isTooLax = true;
    }
  }
  throw new Error(
    "the pool reads belief_price and max_spread in no known way: " +
      (isTooLax
        ? "it would accept a return below the one that they demand"
        : `it refuses a swap at its own quote (${firstRefusal})`),
  );
}
