import { divideUp, formatUnits, powerOfTen } from "../client/decimal";
import { smaller } from "../client/order-cost";

export interface SpreadGuard {
  readonly belief_price: string;
  readonly max_spread: string;
}

const DECIMALS = 18;
const ONE = powerOfTen(DECIMALS);
/** Astroport refuses a larger `max_spread`. */
const MOST_SPREAD = ONE / 2n;

/**
 * The two fields with which a pool refuses to give less than `leastReturn` for `offer`, both as it counts them.
 * Undefined if the price is beyond a pool's 18 decimals.
 *
 * Between assets of 6 and 18 decimals a belief price keeps only a few digits, and some pools divide by it
 * while others multiply by its inverse. So it is rounded to a value on which both agree and that expects too
 * much, and `max_spread` gives back the excess.
 */
export function spreadGuard(offer: bigint, leastReturn: bigint): SpreadGuard | undefined {
  const target = leastReturn + (2n * leastReturn) / ONE;
  const belief = (ONE * ONE) / divideUp(target * ONE, offer);
  if (belief === 0n) return undefined;
  const expected = (offer * ((ONE * ONE) / belief)) / ONE;
  const spreadOfOneUnitLess = ((expected - leastReturn + 1n) * ONE) / expected;
  return {
    belief_price: formatUnits(belief, DECIMALS),
    max_spread: formatUnits(smaller(spreadOfOneUnitLess - 1n, MOST_SPREAD), DECIMALS),
  };
}

/** How much more than `leastReturn` a pool must quote for its guard to pass whichever way it rounds. */
export const guardMargin = (leastReturn: bigint): bigint => leastReturn / powerOfTen(15);
