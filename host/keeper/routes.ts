// The two ways round: each starts and ends in the keeper's asset. Both are sized by what is paid to the book.
import { type Asset, type AssetInfo, readAssetText, withAmount } from "../client/asset";
import type { ExecuteInstruction, TxEvent } from "../client/chain-client";
import { contractEvents } from "../client/events";
import { swap } from "../client/limit-order-messages";
import { larger, smaller } from "../client/order-cost";
import { PARTS } from "./amounts";
import type { Look, Side } from "./look";
import type { Market, Outcome } from "./market";
import { smoothWalk, type Walk, walk } from "./order-walk";
import type { Convention, PoolQuote } from "./pool";
import { requestsToConfirm } from "./prospect";
import { guardMargin } from "./spread-guard";

/** A round trip as the book and the pool quote it. */
export interface Trip extends Outcome {
  readonly fillCount: number;
  readonly poolQuote: PoolQuote;
  /** What the trip adds to the keeper's balance of the asset that the pool pays out. */
  readonly poolGain: Asset;
  /** Both legs, failing if less than `leastReceived` comes back. `leastFromPool` overrides the pool's guard. */
  instructions(leastReceived: bigint, leastFromPool?: bigint): ExecuteInstruction[];
  outcomeIn(events: readonly TxEvent[]): Outcome;
}

export interface Route {
  readonly kind: "book_to_pool" | "pool_to_book";
  readonly side: Side;
  /** What the side's orders ask, and the pool pays out. */
  readonly asked: AssetInfo;
  /** A guess at what comes back for so much of the keeper's asset, in parts. */
  smoothReturn(spent: bigint): bigint;
  /** A guess at the size that spends this much. */
  sizeFor(spent: bigint): bigint;
  /** A guess at the trip that takes these orders. */
  guess(taken: Walk, budget: bigint): Outcome & { readonly poolOffer: bigint };
  /** The contracts' word on this size, or on less if `budget` ends first. Undefined if it buys nothing. */
  quote(size: bigint, budget: bigint, convention: Convention): Promise<Trip | undefined>;
}

/** An amount that the book reports of a call. */
export function reportedUnits(market: Market, events: readonly TxEvent[], key: string): bigint[] {
  const text = contractEvents(events, market.book.address, "wasm").find((event) => event[key])?.[key];
  return (text?.split(",") ?? []).map((part) => readAssetText(part).amount);
}

/** Buys the other asset from orders, and sells it to the pool. */
function bookToPool(look: Look): Route {
  const { market, asks: side } = look;
  const { book, pool, asset, other, maxFills } = market;
  return {
    kind: "book_to_pool",
    side,
    asked: asset,
    smoothReturn: (spent) => side.curve.smoothReturn(smoothWalk(side.lots, spent * PARTS)),
    sizeFor: (spent) => spent,
    guess: ({ spent, received }) => ({
      spent,
      received: side.curve.returnFor(received),
      poolOffer: received,
    }),
    async quote(size, budget, convention) {
      const payment = withAmount(asset, smaller(size, budget));
      const taken = await look.ask(() => book.simulateSwap(payment, other, { maxFills }));
      const bought = withAmount(other, taken.received);
      const poolQuote = await look.quote(side, taken.received);
      if (!poolQuote) return undefined;
      return {
        spent: taken.spent,
        received: poolQuote.returned,
        fillCount: taken.fillCount,
        poolQuote,
        poolGain: withAmount(asset, poolQuote.returned - taken.spent),
        instructions: (leastReceived, leastFromPool = leastReceived) => [
          swap(book.address, { offer: withAmount(asset, taken.spent), minReceive: bought, maxFills }),
          pool.swap(poolQuote, leastFromPool, convention),
        ],
        outcomeIn: (events) => ({
          spent: reportedUnits(market, events, "spent")[0],
          received: pool.returnedIn(events) ?? poolQuote.returned,
        }),
      };
    },
  };
}

const PURCHASE_QUOTES = 3;
/** Overpaying by this part of the gain is not worth another request. */
const WASTE_ONE_IN = 2_000n;

/** The cheapest quote found that returns `wanted`. Failing that, the last one, which returns less. */
async function purchase(
  look: Look,
  wanted: bigint,
  worth: bigint,
  budget: bigint,
): Promise<PoolQuote | undefined> {
  const { curve } = look.bids;
  let [enough, short]: (PoolQuote | undefined)[] = [];
  let offer = curve.offerFor(wanted, budget);
  for (let round = 1; ; round++) {
    const quote = await look.quote(look.bids, offer);
    if (!quote) break;
    if (quote.returned >= wanted) enough = quote;
    else short = quote;
    // Aiming a little high keeps the next quote from falling short by a hair.
    const aim = wanted + (quote.returned < wanted ? wanted - quote.returned : quote.returned - wanted) / 16n;
    offer = smaller(larger(curve.offerFor(aim, budget), (short?.offer.amount ?? 0n) + 1n), budget);
    const paid = enough?.offer.amount;
    const isSettled = paid !== undefined && (paid - offer) * WASTE_ONE_IN <= larger(worth - offer, 0n);
    if (isSettled || round === PURCHASE_QUOTES || look.requestsLeft < requestsToConfirm(look, paid ?? offer))
      break;
  }
  return enough ?? short;
}

/** Buys the other asset from the pool, and sells it to orders. */
function poolToBook(look: Look): Route {
  const { market, bids: side } = look;
  const { book, pool, asset, other, maxFills } = market;
  const withMargin = (amount: bigint): bigint => amount + guardMargin(amount);
  const lessMargin = (amount: bigint): bigint => amount - guardMargin(amount);
  return {
    kind: "pool_to_book",
    side,
    asked: other,
    smoothReturn: (spent) => smoothWalk(side.lots, side.curve.smoothReturn(spent * PARTS)),
    sizeFor: (spent) => lessMargin(side.curve.returnFor(spent)),
    guess({ spent, received }, budget) {
      const poolOffer = side.curve.offerFor(withMargin(spent), budget);
      return { spent: poolOffer, received, poolOffer };
    },
    async quote(size, budget, convention) {
      const poolQuote = await purchase(look, withMargin(size), walk(side.lots, size).received, budget);
      if (!poolQuote?.returned) return undefined;
      const payment = withAmount(other, smaller(size, lessMargin(poolQuote.returned)));
      const taken = await look.ask(() => book.simulateSwap(payment, asset, { maxFills }));
      const offer = withAmount(other, taken.spent);
      return {
        spent: poolQuote.offer.amount,
        received: taken.received,
        fillCount: taken.fillCount,
        poolQuote,
        poolGain: withAmount(other, poolQuote.returned - taken.spent),
        // Were the pool to give less than the orders are paid, the rest would come out of the keeper's own.
        instructions: (leastReceived, leastFromPool = taken.spent) => [
          pool.swap(poolQuote, leastFromPool, convention),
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

export const routesOf = (look: Look): Route[] => [bookToPool(look), poolToBook(look)];
