// The two ways round: each starts and ends in the keeper's asset. Both are sized by what is paid to the book.
import { type AssetInfo, readAssetText, withAmount } from "../client/asset";
import type { ExecuteInstruction, TxEvent } from "../client/chain-client";
import { contractEvents } from "../client/events";
import { swap } from "../client/limit-order-messages";
import type { Market, Outcome } from "./market";
import type { PoolQuote } from "./pool";
import { guardMargin } from "./spread-guard";

/** A round trip as the book and the pool quote it. */
export interface Trip extends Outcome {
  readonly fillCount: number;
  readonly poolQuote: PoolQuote;
  /** What the trip adds to the keeper's balance of the asset that the pool pays out. */
  readonly poolAssetGain: bigint;
  /** Both legs, failing if less than `leastReceived` comes back. `leastFromPool` overrides the pool's guard. */
  instructions(leastReceived: bigint, leastFromPool?: bigint): ExecuteInstruction[];
  outcomeIn(events: readonly TxEvent[]): Outcome;
}

export interface Route {
  readonly kind: "book_to_pool" | "pool_to_book";
  /** What the orders on this route offer. The pool takes it in, and pays out what they ask. */
  readonly offered: AssetInfo;
  readonly asked: AssetInfo;
  /** The largest size that spends no more than `budget`. */
  largestSize(budget: bigint): Promise<bigint>;
  /** Undefined if that size buys nothing, or the pool will not quote it. `isFinal` spends more queries on it. */
  quote(size: bigint, isFinal?: boolean): Promise<Trip | undefined>;
}

/** An amount that the book reports of a call. */
export function reportedUnits(market: Market, events: readonly TxEvent[], key: string): bigint[] {
  const text = contractEvents(events, market.book.address, "wasm").find((event) => event[key])?.[key];
  return (text?.split(",") ?? []).map((part) => readAssetText(part).amount);
}

/** Buys the other asset from orders, and sells it to the pool. */
function bookToPool(market: Market): Route {
  const { book, pool, asset, other, maxFills } = market;
  return {
    kind: "book_to_pool",
    offered: other,
    asked: asset,
    largestSize: async (budget) => budget,
    async quote(size) {
      const taken = await book.simulateSwap(withAmount(asset, size), other, { maxFills });
      const bought = withAmount(other, taken.received);
      const poolQuote = taken.received > 0n ? await pool.quote(bought) : undefined;
      if (!poolQuote) return undefined;
      return {
        spent: taken.spent,
        received: poolQuote.returned,
        fillCount: taken.fillCount,
        poolQuote,
        poolAssetGain: poolQuote.returned - taken.spent,
        instructions: (leastReceived, leastFromPool = leastReceived) => [
          swap(book.address, { offer: withAmount(asset, taken.spent), minReceive: bought, maxFills }),
          pool.swap(poolQuote, leastFromPool),
        ],
        outcomeIn: (events) => ({
          spent: reportedUnits(market, events, "spent")[0],
          received: pool.returnedIn(events) ?? poolQuote.returned,
        }),
      };
    },
  };
}

/** Buys the other asset from the pool, and sells it to orders. */
function poolToBook(market: Market): Route {
  const { book, pool, asset, other, maxFills } = market;
  return {
    kind: "pool_to_book",
    offered: asset,
    asked: other,
    largestSize: async (budget) => (await pool.quote(withAmount(asset, budget)))?.returned ?? 0n,
    async quote(size, isFinal) {
      const taken = await book.simulateSwap(withAmount(other, size), asset, { maxFills });
      if (taken.received === 0n) return undefined;
      const wanted = taken.spent + guardMargin(taken.spent);
      const confirmed = await pool.quoteFor(withAmount(other, wanted), asset);
      if (!confirmed) return undefined;
      const poolQuote = isFinal ? await pool.trim(confirmed, wanted) : confirmed;
      const offer = withAmount(other, taken.spent);
      return {
        spent: poolQuote.offer.amount,
        received: taken.received,
        fillCount: taken.fillCount,
        poolQuote,
        poolAssetGain: poolQuote.returned - taken.spent,
        // Were the pool to give less than the orders are paid, the rest would come out of the keeper's own.
        instructions: (leastReceived, leastFromPool = taken.spent) => [
          pool.swap(poolQuote, leastFromPool),
          swap(book.address, { offer, minReceive: withAmount(asset, leastReceived), maxFills }),
        ],
        outcomeIn: (events) => ({
          spent: poolQuote.offer.amount,
          received: reportedUnits(market, events, "received")[0],
        }),
      };
    },
  };
}

export const routesOf = (market: Market): Route[] => [bookToPool(market), poolToBook(market)];
