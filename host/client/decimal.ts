import { MAX_AMOUNT } from "./asset";

/** The exact number `digits` ÷ 10^`scale`. */
export interface Decimal {
  readonly digits: bigint;
  readonly scale: number;
}

const MAX_DECIMAL_LENGTH = 100;

export const powerOfTen = (exponent: number): bigint => 10n ** BigInt(exponent);

export const divideUp = (dividend: bigint, divisor: bigint): bigint => (dividend + divisor - 1n) / divisor;

function adviceFor(text: string): string {
  if (/^\d{1,3},\d{3}$/.test(text)) {
    return `is ambiguous: write ${text.replace(",", "")} or ${text.replace(",", ".")}`;
  }
  if (/^\d+,\d+$/.test(text)) return `has a comma: write ${text.replace(",", ".")}`;
  if (/^[\d.]+([,'_\s][\d.]+)+$/.test(text)) return "has separators: write digits and at most one point";
  if (/^-[\d.]/.test(text)) return "is negative";
  if (/^[\d.]+e[+-]?\d+$/i.test(text)) return "has an exponent: write all its digits";
  return "is not a number such as 10 or 1.5";
}

/** Reads digits with at most one point, and guesses at nothing else. `what` names the number in an error. */
export function parseDecimal(text: string, what = "amount"): Decimal {
  if (text.length > MAX_DECIMAL_LENGTH) {
    throw new Error(`${what} has ${text.length} characters, and the most is ${MAX_DECIMAL_LENGTH}`);
  }
  if (!/^(\d+|\d*\.\d+)$/.test(text)) throw new Error(`${what} ${JSON.stringify(text)} ${adviceFor(text)}`);
  const [whole, written = ""] = text.split(".");
  const fraction = written.replace(/0+$/, "");
  return { digits: BigInt(`0${whole}${fraction}`), scale: fraction.length };
}

/** Units as a plain decimal, with no trailing zeros. */
export function formatUnits(units: bigint, decimals: number): string {
  const digits = (units < 0n ? -units : units).toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && "."}${fraction}`;
}

export const formatDecimal = ({ digits, scale }: Decimal): string => formatUnits(digits, scale);

/** The same number with no needless zeros. */
export const shortestDecimal = (text: string, what?: string): string =>
  formatDecimal(parseDecimal(text, what));

export const multiply = (a: Decimal, b: Decimal): Decimal => ({
  digits: a.digits * b.digits,
  scale: a.scale + b.scale,
});

/** A number of whole coins in smallest units. It never rounds. `symbol` names the asset in an error. */
export function toUnits(value: Decimal, decimals: number, symbol: string): bigint {
  const scaled = value.digits * powerOfTen(decimals);
  const units = scaled / powerOfTen(value.scale);
  if (scaled % powerOfTen(value.scale) !== 0n) {
    throw new Error(
      `${formatDecimal(value)} ${symbol} is not a whole number of units: ${symbol} has ${decimals} decimals, ` +
        `so the nearest amounts are ${formatUnits(units, decimals)} and ${formatUnits(units + 1n, decimals)}`,
    );
  }
  if (units > MAX_AMOUNT) {
    throw new Error(
      `${formatDecimal(value)} ${symbol} is too large: the most is ${formatUnits(MAX_AMOUNT, decimals)}`,
    );
  }
  return units;
}

export const parseUnits = (text: string, decimals: number, symbol: string): bigint =>
  toUnits(parseDecimal(text), decimals, symbol);

/** Multiplies by a power of ten, which may be negative. */
export function shifted({ digits, scale }: Decimal, places: number): string {
  return places > scale ? `${digits * powerOfTen(places - scale)}` : formatUnits(digits, scale - places);
}

/** A quotient to so many significant digits, or to more if it has more before the point. */
export function roundRatio(
  numerator: bigint,
  denominator: bigint,
  digits: number,
  way: "up" | "down",
  maxScale = Infinity,
): Decimal {
  const enough = powerOfTen(digits - 1) * denominator;
  let [scaled, scale] = [numerator, 0];
  for (; scaled > 0n && scaled < enough && scale < maxScale; scale++) scaled *= 10n;
  return { digits: way === "up" ? divideUp(scaled, denominator) : scaled / denominator, scale };
}

/** A quotient to the nearest of so many significant digits, or of more if it has more before the point. */
export function formatRatio(numerator: bigint, denominator: bigint, significantDigits: number): string {
  const enough = powerOfTen(significantDigits - 1) * denominator;
  let scale = 0;
  while (numerator > 0n && numerator * powerOfTen(scale) < enough) scale++;
  return formatUnits((2n * numerator * powerOfTen(scale) + denominator) / (2n * denominator), scale);
}
