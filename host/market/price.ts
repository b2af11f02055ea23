// The contract's prices count smallest units, and people's count whole coins.
import { type Decimal, formatDecimal, formatRatio, parseDecimal, powerOfTen } from "../client/decimal";
import { formatUnits, roundRatio, shifted } from "../client/decimal";
import type { Side } from "../client/limit-order-types";
import { MAX_PRICE_DIGITS } from "../client/order-cost";
import type { Pair } from "./currency";

/** An exact price: `paid` units of one asset for `bought` units of the other. */
export interface Rate {
  readonly paid: bigint;
  readonly bought: bigint;
}

const SHOWN_DIGITS = 10;
const MOST_EXACT_DIGITS = 18;

export function rateOf(price: string): Rate {
  const { digits, scale } = parseDecimal(price, "price");
  return { paid: digits, bought: powerOfTen(scale) };
}

export const inverse = ({ paid, bought }: Rate): Rate => ({ paid: bought, bought: paid });

/** By how many hundredths of a percent `rate` is worse than `mark` for this side, or 0. Both are quote for base. */
export function lossOf(side: Side, rate: Rate, mark: Rate): bigint {
  const [actual, expected] = [rate.paid * mark.bought, mark.paid * rate.bought];
  const loss = side === "buy" ? actual - expected : expected - actual;
  return loss > 0n ? (loss * 10_000n) / expected : 0n;
}

export const showPercent = (basisPoints: bigint): string => `${formatUnits(basisPoints, 2)}%`;

/** A typed price as the contract takes it. It is never rounded. */
export function readPrice(text: string, { base, quote }: Pair): string {
  const typed = parseDecimal(text, "price");
  if (typed.digits === 0n) throw new Error("zero amount: a price must be above zero");
  const price = shifted(typed, quote.decimals - base.decimals);
  const [whole, fraction = ""] = price.split(".");
  if (fraction.length > MAX_PRICE_DIGITS || BigInt(whole + fraction) >= powerOfTen(MAX_PRICE_DIGITS)) {
    throw new Error(
      `price ${formatDecimal(typed)} has too many digits: in smallest units of ${base.symbol} and ${quote.symbol} ` +
        `it is ${price}, and the most is ${MAX_PRICE_DIGITS} digits and ${MAX_PRICE_DIGITS} decimals`,
    );
  }
  return price;
}

/** The contract's price in whole coins, exactly. */
export const showPrice = (price: string, { base, quote }: Pair): string =>
  shifted(parseDecimal(price, "price"), base.decimals - quote.decimals);

const inWholeCoins = ({ paid, bought }: Rate, { base, quote }: Pair): Rate => ({
  paid: paid * powerOfTen(base.decimals),
  bought: bought * powerOfTen(quote.decimals),
});

/** What a trade came to, rounded to the nearest for reading. `rate` is quote for base. */
export function showAverage(rate: Rate, pair: Pair): string {
  const { paid, bought } = inWholeCoins(rate, pair);
  return formatRatio(paid, bought, SHOWN_DIGITS);
}

export const isExactly = ({ digits, scale }: Decimal, { paid, bought }: Rate): boolean =>
  paid * powerOfTen(scale) === digits * bought;

/**
 * The price of a resting order of this side, where `rate` is quote for base. A short one is exact. Any other is
 * rounded in the order's favour, so that whoever types it reaches the order.
 */
export function showLimit(rate: Rate, side: Side, pair: Pair): string {
  const whole = inWholeCoins(rate, pair);
  const short = roundRatio(whole.paid, whole.bought, MOST_EXACT_DIGITS, "down");
  return formatDecimal(
    isExactly(short, whole)
      ? short
      : roundRatio(whole.paid, whole.bought, SHOWN_DIGITS, side === "sell" ? "up" : "down"),
  );
}

/**
 * The bound that lets a swap pay `rate`, in the form that states it exactly. If neither does, it is rounded outward
 * in the form that is above one, which keeps the most digits.
 */
export function swapBound(rate: Rate): { maxPrice?: string; minPrice?: string } {
  const most = roundRatio(rate.paid, rate.bought, MAX_PRICE_DIGITS, "up", MAX_PRICE_DIGITS);
  const least = roundRatio(rate.bought, rate.paid, MAX_PRICE_DIGITS, "down", MAX_PRICE_DIGITS);
  const fits = ({ digits }: Decimal): boolean => digits > 0n && digits < powerOfTen(MAX_PRICE_DIGITS);
  const prefersLeast = !isExactly(most, rate) && (isExactly(least, inverse(rate)) || rate.paid < rate.bought);
  if (prefersLeast && fits(least)) return { minPrice: formatDecimal(least) };
  return fits(most) ? { maxPrice: formatDecimal(most) } : {};
}
