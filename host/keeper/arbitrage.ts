// Finds the size with the most profit on one route.
import { costOfGas, estimateCost, leastProfit, type Market, paysFeeIn, type Plan, profitOf } from "./market";
import { rehearse } from "./rehearsal";
import type { Route, Trip } from "./routes";
import { findPeak } from "./search";

/** No transaction that calls two contracts uses less. */
const LEAST_GAS = 100_000n;
/** Rounding alone can make one more order look this much worse. */
const ROUNDING_UNITS = 4n;
const PROBE_PARTS = 512n;
/** In smaller amounts, rounding may hide a gain. */
const PRECISE_UNITS = 100_000n;

const gainOf = (trip: Trip | undefined): bigint => (trip ? trip.received - trip.spent : 0n);

const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);

/** On most blocks there is nothing to earn, and two small trips, one twice the other, are enough to show it. */
function losesFromTheStart([small, double]: (Trip | undefined)[], worthwhile: bigint): boolean {
  if (!small || !double || smaller(small.poolQuote.offer.amount, small.poolQuote.returned) < PRECISE_UNITS)
    return false;
  return (
    gainOf(double) < gainOf(small) && gainOf(small) < 0n && 2n * gainOf(small) - gainOf(double) <= worthwhile
  );
}

/**
 * The trips that may be best, by falling gain before gas. That gain is concave in the size, and gas rises with
 * each order filled. So the best trip is at the peak of the gain, or ends where an earlier order does.
 */
async function candidates(market: Market, route: Route, budget: bigint, leastFee: bigint): Promise<Trip[]> {
  const orders = await market.book.book(route.offered, route.asked, { limit: market.maxFills });
  const largest = orders.length > 0 && budget > 0n ? await route.largestSize(budget) : 0n;
  if (largest === 0n) return [];
  const trips = new Map<bigint, Promise<Trip | undefined>>([[0n, Promise.resolve(undefined)]]);
  const tripAt = (size: bigint): Promise<Trip | undefined> =>
    trips.get(size) ?? trips.set(size, route.quote(size)).get(size)!;
  const gainAt = async (size: bigint): Promise<bigint> => gainOf(await tripAt(size));

  const worthwhile = leastFee + leastProfit(market) - 1n;
  const probe = smaller(orders[0].askLeft, largest) / PROBE_PARTS;
  if (losesFromTheStart(await Promise.all([probe, 2n * probe].map(tripAt)), worthwhile)) return [];

  const ends = [0n];
  let best = 0;
  for (const { askLeft } of orders) {
    const end = smaller(ends.at(-1)! + askLeft, largest);
    ends.push(end);
    const rise = (await gainAt(end)) - (await gainAt(ends[best]));
    if (rise > 0n) best = ends.length - 1;
    if (end === largest || rise < -leastFee - ROUNDING_UNITS) break;
  }

  const sizes = ends.slice(0, best + 1);
  for (const last of [best, best + 1].filter((index) => index > 0 && index < ends.length)) {
    sizes.push((await findPeak(gainAt, ends[last - 1], ends[last], worthwhile)).size);
  }
  const found = await Promise.all(
    [...new Set(sizes)].filter((size) => size > 0n).map((size) => route.quote(size, true)),
  );
  return found
    .filter((trip): trip is Trip => gainOf(trip) > worthwhile)
    .sort((a, b) => Number(gainOf(b) - gainOf(a)));
}

/** A trip of about this size whose quote stays within the budget, which rounding may have let it pass. */
async function within(route: Route, trip: Trip, budget: bigint): Promise<Trip | undefined> {
  let shrunk: Trip | undefined = trip;
  for (let cut = 0n; shrunk && shrunk.spent > budget;) {
    const size = cut < budget ? await route.largestSize(budget - cut) : 0n;
    shrunk = size > 0n ? await route.quote(size, true) : undefined;
    if (shrunk) cut = 2n * cut + shrunk.spent - budget;
  }
  return shrunk;
}

async function planTrip(
  market: Market,
  route: Route,
  wanted: Trip,
  balance: bigint,
): Promise<Plan | undefined> {
  const limit = smaller(balance, market.maxSpend ?? balance);
  const affordable = await within(route, wanted, limit);
  if (!affordable || gainOf(affordable) <= 0n) return undefined;
  const cost = await estimateCost(market, affordable.instructions(affordable.spent));
  // The chain takes the fee first.
  const trip = paysFeeIn(market, market.asset)
    ? await within(route, affordable, balance - cost.feeValue)
    : affordable;
  if (!trip || profitOf({ ...trip, ...cost }) < leastProfit(market)) return undefined;
  const instructions = trip.instructions(trip.spent + cost.feeValue + leastProfit(market));
  const { spent, received, fillCount, outcomeIn } = trip;
  return {
    kind: route.kind,
    ...cost,
    spent,
    received,
    fillCount,
    instructions,
    outcomeIn,
    rehearse: () => rehearse(market, route, trip, instructions),
  };
}

export async function planArbitrage(
  market: Market,
  route: Route,
  balance: bigint,
): Promise<Plan | undefined> {
  const leastFee = (await costOfGas(market, LEAST_GAS)).feeValue;
  let best: Plan | undefined;
  for (const trip of await candidates(
    market,
    route,
    smaller(balance, market.maxSpend ?? balance),
    leastFee,
  )) {
    if (best && gainOf(trip) - leastFee <= profitOf(best)) break;
    const plan = await planTrip(market, route, trip, balance);
    if (plan && (!best || profitOf(plan) > profitOf(best))) best = plan;
  }
  return best;
}
