// The contract's prices count smallest units, and people's count whole coins.
import {
  type Decimal,
  divideUp,
  formatDecimal,
  formatRatio,
  formatUnits,
  parseDecimal,
  powerOfTen,
} from "../client/decimal";
import type { Side } from "../client/limit-order-types";
import type { Pair } from "./currency";

/** An exact price: `paid` units of one asset for `bought` units of the other. */
export interface Rate {
  readonly paid: bigint;
  readonly bought: bigint;
}

/** The contract takes so many digits in a price, and so many decimals. */
const MAX_PRICE_DIGITS = 38;
const SHOWN_DIGITS = 10;
const MOST_EXACT_DIGITS = 18;

export function rateOf(price: string): Rate {
  const { digits, scale } = parseDecimal(price, "price");
  return { paid: digits, bought: powerOfTen(scale) };
}

export const inverse = ({ paid, bought }: Rate): Rate => ({ paid: bought, bought: paid });

/** Multiplies by a power of ten, which may be negative. */
function shifted({ digits, scale }: Decimal, places: number): string {
  return places > scale ? `${digits * powerOfTen(places - scale)}` : formatUnits(digits, scale - places);
}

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

/** To so many significant digits, or to more if it has more before the point. */
function rounded({ paid, bought }: Rate, digits: number, way: "up" | "down", maxScale = Infinity): Decimal {
  let scale = 0;
  while (paid > 0n && scale < maxScale && paid * powerOfTen(scale) < powerOfTen(digits - 1) * bought) scale++;
  const scaled = paid * powerOfTen(scale);
  return { digits: way === "up" ? divideUp(scaled, bought) : scaled / bought, scale };
}

/**
 * The price of a resting order of this side, where `rate` is quote for base. A short one is exact. Any other is
 * rounded in the order's favour, so that whoever types it reaches the order. `isCut` marks a rate from `depth`,
 * whose last digits cannot be trusted.
 */
export function showLimit(rate: Rate, side: Side, pair: Pair, isCut = false): string {
  const whole = inWholeCoins(rate, pair);
  const short = rounded(whole, isCut ? MOST_EXACT_DIGITS - 3 : MOST_EXACT_DIGITS, "down");
  const error = whole.paid * powerOfTen(short.scale) - short.digits * whole.bought;
  // A bid's rate was cut before it was inverted, which leaves it a trace above the true price.
  const isTrace =
    isCut && side === "buy" && error * powerOfTen(MOST_EXACT_DIGITS) < short.digits * whole.bought;
  return formatDecimal(
    error === 0n || isTrace ? short : rounded(whole, SHOWN_DIGITS, side === "sell" ? "up" : "down"),
  );
}

/** The least price that the contract takes and that is not below `rate`, unless that is above them all. */
export function priceAtLeast(rate: Rate): string | undefined {
  const price = rounded(rate, MAX_PRICE_DIGITS - 1, "up", MAX_PRICE_DIGITS);
  return price.digits < powerOfTen(MAX_PRICE_DIGITS) ? formatDecimal(price) : undefined;
}
