// Unsigned 128-bit amounts. as-bignum's add, subtract, multiply and comparison operators are right but wrap;
// its division, parsing and checked types are not. This module alone imports it, and owns the rest.
// Callers use `+`, `-` and `*` only where the result is known to fit, and never `/`, `%` or `toString`.
import { u128, u256 } from "as-bignum/assembly";
import { refuse } from "./refusal";
import { Region } from "./region";

export { u128 as Amount, u256 as Wide };

export const ZERO = new u128(0, 0);
export const ONE = new u128(1, 0);
export const MAX_AMOUNT = new u128(u64.MAX_VALUE, u64.MAX_VALUE);
const TEN = new u128(10, 0);
const MAX_DIVIDED_BY_TEN = new u128(0x9999999999999999, 0x1999999999999999);

export function smaller(a: u128, b: u128): u128 {
  return a < b ? a : b;
}

export function larger(a: u128, b: u128): u128 {
  return a < b ? b : a;
}

export function sumFits(a: u128, b: u128): bool {
  return a + b >= a;
}

/** Refuses the call if the sum needs more than 128 bits. */
export function checkedSum(a: u128, b: u128): u128 {
  if (!sumFits(a, b))
    refuse("amount overflow: " + amountText(a) + " plus " + amountText(b) + " exceeds 128 bits");
  return a + b;
}

/** Stops at 2^128 − 1. */
export function cappedSum(a: u128, b: u128): u128 {
  return sumFits(a, b) ? a + b : MAX_AMOUNT;
}

/** a − b, or zero if b is larger. */
export function beyond(a: u128, b: u128): u128 {
  return a < b ? ZERO : a - b;
}

export function product(a: u128, b: u128): u256 {
  return new u256(a.lo, a.hi) * new u256(b.lo, b.hi);
}

/** Whether a × b < c × d, exactly. */
export function productIsLess(a: u128, b: u128, c: u128, d: u128): bool {
  return wideIsLess(product(a, b), product(c, d));
}

/** a × b − c × d, or zero if the second is larger. */
export function productBeyond(a: u128, b: u128, c: u128, d: u128): u256 {
  const left = product(a, b);
  const right = product(c, d);
  return wideIsLess(left, right) ? new u256() : left - right;
}

export function wideIsAtMost(value: u256, bound: u128): bool {
  return !wideIsLess(new u256(bound.lo, bound.hi), value);
}

/** Whether `part` is at most one `oneIn`th of `whole`. It divides, since multiplying could pass 256 bits. */
export function isWithinShare(part: u256, whole: u256, oneIn: u32): bool {
  const divisor = new u128(oneIn, 0);
  const upper = new u128(whole.hi1, whole.hi2);
  const high = quotient(upper, divisor);
  const low = divide(new u256(whole.lo1, whole.lo2, (upper - high * divisor).lo), divisor, false);
  return !wideIsLess(new u256(low.lo, low.hi, high.lo, high.hi), part);
}

function wideIsLess(left: u256, right: u256): bool {
  if (left.hi2 != right.hi2) return left.hi2 < right.hi2;
  if (left.hi1 != right.hi1) return left.hi1 < right.hi1;
  if (left.lo2 != right.lo2) return left.lo2 < right.lo2;
  return left.lo1 < right.lo1;
}

/** Long division: the dividend shifts out into the remainder as the quotient shifts in. */
function divide(dividend: u256, divisor: u128, roundUp: bool): u128 {
  let low = dividend.lo1;
  let high = dividend.lo2;
  let restLow = dividend.hi1;
  let restHigh = dividend.hi2;
  const byLow = divisor.lo;
  const byHigh = divisor.hi;
  assert(restHigh == byHigh ? restLow < byLow : restHigh < byHigh, "quotient exceeds 128 bits");
  if ((high | restLow | restHigh | byHigh) == 0) {
    restLow = low % byLow;
    low /= byLow;
  } else if ((byHigh | (byLow >> 32)) == 0) {
    // Each step divides what the last one left, with 32 more bits behind it.
    for (let limb = 0; limb < 4; limb++) {
      const part = (restLow << 32) | (high >> 32);
      high = (high << 32) | (low >> 32);
      low = (low << 32) | (part / byLow);
      restLow = part % byLow;
    }
  } else {
    for (let bit = 0; bit < 128; bit++) {
      const carry = restHigh >> 63;
      restHigh = (restHigh << 1) | (restLow >> 63);
      restLow = (restLow << 1) | (high >> 63);
      high = (high << 1) | (low >> 63);
      low <<= 1;
      if (carry | u64(restHigh > byHigh) | (u64(restHigh == byHigh) & u64(restLow >= byLow))) {
        restHigh -= byHigh + u64(restLow < byLow);
        restLow -= byLow;
        low |= 1;
      }
    }
  }
  const floor = new u128(low, high);
  return roundUp && (restLow | restHigh) != 0 ? floor + ONE : floor;
}

/** floor(a ÷ divisor). */
export function quotient(a: u128, divisor: u128): u128 {
  return divide(new u256(a.lo, a.hi), divisor, false);
}

export function greatestCommonDivisor(a: u128, b: u128): u128 {
  return b.isZero() ? a : greatestCommonDivisor(b, a - quotient(a, b) * b);
}

/** floor(a × b ÷ divisor). The result must fit, as it does when a ≤ divisor. */
export function mulDivFloor(a: u128, b: u128, divisor: u128): u128 {
  return divide(product(a, b), divisor, false);
}

/** ceil(a × b ÷ divisor). The result must fit, as it does when a ≤ divisor. */
export function mulDivCeil(a: u128, b: u128, divisor: u128): u128 {
  return divide(product(a, b), divisor, true);
}

/** value × 10^exponent, which must fit. An exponent below 1 leaves the value as it is. */
export function shiftedByDigits(value: u128, exponent: i32): u128 {
  for (; exponent >= 9; exponent -= 9) value *= new u128(1_000_000_000, 0);
  for (; exponent > 0; exponent--) value *= TEN;
  return value;
}

/** Null unless the bytes are one or more decimal digits whose value fits. */
export function parseAmount(digits: Region): u128 | null {
  if (digits.length == 0) return null;
  // Nineteen digits always fit one word, and most amounts end there.
  let word: u64 = 0;
  let i = 0;
  for (const end = min(digits.length, 19); i < end; i++) {
    const digit = digits.at(i) - 0x30;
    if (digit > 9) return null;
    word = word * 10 + digit;
  }
  let value = new u128(word, 0);
  for (; i < digits.length; i++) {
    const digit = new u128(digits.at(i) - 0x30, 0);
    if (digit >= TEN || value > MAX_DIVIDED_BY_TEN || !sumFits(value * TEN, digit)) return null;
    value = value * TEN + digit;
  }
  return value;
}

const MAX_DIGITS = 39;
const DIGIT_BUFFER = memory.data(2 * MAX_DIGITS, 2);

function decimalText(low: u64, high: u64): string {
  let start = MAX_DIGITS;
  do {
    let digit: u64;
    if (high == 0) {
      digit = low % 10;
      low /= 10;
    } else {
      const upper = ((high % 10) << 32) | (low >> 32);
      const lower = ((upper % 10) << 32) | (low & 0xffffffff);
      high /= 10;
      low = ((upper / 10) << 32) | (lower / 10);
      digit = lower % 10;
    }
    store<u16>(DIGIT_BUFFER + 2 * --start, 0x30 + u16(digit));
  } while (low | high);
  return String.UTF16.decodeUnsafe(DIGIT_BUFFER + 2 * start, 2 * (MAX_DIGITS - start));
}

export function amountText(value: u128): string {
  return decimalText(value.lo, value.hi);
}

export function integerText(value: u64): string {
  return decimalText(value, 0);
}
