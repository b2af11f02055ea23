// Numbers as the page shows them. They are text or integers throughout.
import { formatUnits, parseDecimal, powerOfTen } from "../../../client/decimal";
import type { Currency, Pair } from "../../../market/currency";

/** A comma would be read as a decimal mark by half the world. */
const THIN_SPACE = "\u202f";
const PRICE_DIGITS = 5;
const LEAST_PLACES = 2;
const MOST_PADDED_PLACES = 6;

/** `12345.6` as `12 345.6`. */
export const grouped = (text: string): string =>
  text.replace(/\d{4,}/, (digits, at: number) =>
    text[at - 1] === "." ? digits : digits.replace(/\B(?=(\d{3})+$)/g, THIN_SPACE),
  );

/** Groups the amounts of these assets in a text, and its percentages, but not an order's number or an address. */
export const withGroupedAmounts = (text: string, assets: readonly Currency[]): string =>
  text.replace(/(?<![\w.,])\d{4,}(?:\.\d+)?/g, (number, at: number) => {
    const after = text.slice(at + number.length);
    const isAmount = after.startsWith("%") || assets.some(({ symbol }) => after.startsWith(` ${symbol}`));
    return isAmount ? grouped(number) : number;
  });

export const placesOf = (text: string): number => text.split(".")[1]?.length ?? 0;

/** With zeros up to so many decimals. It cuts nothing. */
export function padded(text: string, places: number): string {
  const missing = places - placesOf(text);
  return missing <= 0 ? text : `${text}${text.includes(".") ? "" : "."}${"0".repeat(missing)}`;
}

/** To the nearest of exactly so many decimals. What is not zero never shows as zero. */
export function fixed(text: string, places: number): string {
  const { digits, scale } = parseDecimal(text);
  const cut = powerOfTen(Math.max(0, scale - places));
  const kept = (2n * digits + cut) / (2n * cut);
  if (kept === 0n && digits > 0n) return `<${formatUnits(1n, places)}`;
  return grouped(padded(formatUnits(kept, Math.min(scale, places)), places));
}

/** For a narrow column. From a billion on it has four digits and a scale, as in `12.35B`. */
export function fixedUnits(units: bigint, { decimals }: Currency, places: number): string {
  const magnitude = magnitudeOf(formatUnits(units, decimals));
  if (magnitude < 9) return fixed(formatUnits(units, decimals), places);
  const exponent = magnitude - (magnitude % 3);
  const scale = { 9: "B", 12: "T" }[exponent] ?? `e${exponent}`;
  return `${fixed(formatUnits(units, decimals + exponent), 3 - (magnitude % 3))}${scale}`;
}

/** Every digit, and the symbol. */
export const exactly = (units: bigint, { decimals, symbol }: Currency): string =>
  `${grouped(formatUnits(units, decimals))} ${symbol}`;

/**
 * Writes each number of a column exactly. Zeros line it up with the others, but never past six decimals, nor past
 * the `decimals` of its asset.
 */
export function aligner(column: readonly string[]): (text: string, decimals?: number) => string {
  const places = column.reduce((most, text) => Math.max(most, placesOf(text)), LEAST_PLACES);
  return (text, decimals = places) =>
    text === "" ? "–" : grouped(padded(text, Math.min(places, decimals, MOST_PADDED_PLACES)));
}

/** The power of ten of its first digit: 1 for 10.25, and -2 for 0.04. */
export function magnitudeOf(text: string): number {
  const { digits, scale } = parseDecimal(text);
  return digits === 0n ? 0 : digits.toString().length - 1 - scale;
}

export interface Places {
  readonly price: number;
  readonly base: number;
}

/** How many decimals a market's columns get, given a price that is usual there. */
export function placesFor({ base }: Pair, usualPrice = "1"): Places {
  const magnitude = magnitudeOf(usualPrice);
  return {
    price: Math.max(LEAST_PLACES, PRICE_DIGITS - 1 - magnitude),
    base: Math.min(base.decimals, Math.max(LEAST_PLACES, magnitude + 1)),
  };
}

/** Two decimals as integers of one scale. */
export function onOneScale(a: string, b: string): [a: bigint, b: bigint, scale: number] {
  const [first, second] = [parseDecimal(a), parseDecimal(b)];
  const scale = Math.max(first.scale, second.scale);
  return [
    first.digits * powerOfTen(scale - first.scale),
    second.digits * powerOfTen(scale - second.scale),
    scale,
  ];
}

export interface Change {
  readonly text: string;
  readonly direction: "up" | "down" | "flat";
}

/** As in `+1.25%`. */
export function changeBetween(from: string, to: string): Change {
  const [before, after] = onOneScale(from, to);
  const basisPoints = before === 0n ? 0n : ((after - before) * 10_000n) / before;
  const size = `${fixed(formatUnits(basisPoints < 0n ? -basisPoints : basisPoints, 2), 2)}%`;
  if (basisPoints === 0n) return { text: size, direction: "flat" };
  return basisPoints > 0n ? { text: `+${size}`, direction: "up" } : { text: `−${size}`, direction: "down" };
}

/** Whole percent, rounded down, so that only all of it is 100. */
export const percentOf = (part: bigint, whole: bigint): number =>
  whole === 0n ? 0 : Number((part * 100n) / whole);

export const shortAddress = (address: string): string =>
  `${address.slice(0, address.lastIndexOf("1") + 5)}…${address.slice(-6)}`;
