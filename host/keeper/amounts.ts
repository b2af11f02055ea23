export const distance = (a: bigint, b: bigint): bigint => (a < b ? b - a : a - b);

/** Estimates count this many parts to a unit, so that rounding puts no steps into a curve. */
export const PARTS = 10n ** 48n;
