// The sizes on one route that may earn the most, and the plan for one of them.
import { smaller } from "../client/order-cost";
import { PARTS } from "./amounts";
import type { Look } from "./look";
import { leastProfit, paysFeeIn, type Plan } from "./market";
import { walk } from "./order-walk";
import type { Convention } from "./pool";
import { gasOfFills, LEAST_GAS, PART_FILL_GAS, type Prospect, requestsToConfirm } from "./prospect";
import { rehearse } from "./rehearsal";
import type { Route, Trip } from "./routes";

const budgetOf = ({ balance, market }: Look): bigint => smaller(balance, market.maxSpend ?? balance);

const gains = (trip: Trip | undefined): trip is Trip => trip !== undefined && trip.received > trip.spent;

/** What to spend for the most gain before gas, which is concave in it. */
function peakOf(route: Route, budget: bigint): bigint {
  const gainAt = (spent: bigint): bigint => route.smoothReturn(spent) - spent * PARTS;
  let [low, high] = [0n, budget];
  while (low < high) {
    const third = (high - low) / 3n;
    if (gainAt(low + third) < gainAt(high - third)) low += third + 1n;
    else high -= third + 1n;
  }
  return low;
}

/** Gas rises with each order filled. So the best trip is at the peak of the gain, or ends where an order does. */
function sizesOf(route: Route, budget: bigint): bigint[] {
  const [peak, largest] = [peakOf(route, budget), budget].map(route.sizeFor);
  const ends: bigint[] = [];
  let end = 0n;
  for (const { cost } of route.side.lots) {
    if (end > peak || end + cost > largest) break;
    ends.push((end += cost));
  }
  return [...ends, peak];
}

async function planTrip(
  look: Look,
  route: Route,
  size: bigint,
  convention: Convention,
): Promise<Plan | undefined> {
  const { market, balance } = look;
  let trip = await route.quote(size, budgetOf(look), convention);
  if (!gains(trip)) return undefined;
  const cost = await look.cost(trip.instructions(trip.spent));
  // The chain takes the fee first.
  const afterFee = balance - cost.feeValue;
  if (paysFeeIn(market, market.asset) && trip.spent > afterFee) {
    trip = afterFee > 0n ? await route.quote(size, afterFee, convention) : undefined;
    if (!gains(trip)) return undefined;
  }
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
    rehearse: () => rehearse(market, trip, instructions),
  };
}

export function arbitrageProspects(
  look: Look,
  route: Route,
  convention: () => Promise<Convention>,
): Prospect[] {
  const { kind, side, asked } = route;
  const budget = budgetOf(look);
  if (!side.curve.isKnown || side.lots.length === 0) return [];
  return sizesOf(route, budget).map((size) => {
    const taken = walk(side.lots, size);
    const { spent, received, poolOffer } = route.guess(taken, budget);
    const doubt =
      look.requestsLeft > requestsToConfirm(look, spent) ? side.curve.doubtAbout(poolOffer) : undefined;
    return {
      kind,
      fillCount: taken.makers.length,
      gain: received - spent,
      gas: LEAST_GAS + gasOfFills(taken.makers, asked) + (taken.endsInPart ? PART_FILL_GAS : 0n),
      refine: doubt ? () => look.quote(side, doubt) : undefined,
      confirm: async () => planTrip(look, route, taken.spent, await convention()),
    };
  });
}
