// Prices and quantities: decimals held as whole numbers of 10^-18, so that nothing is ever rounded.
import { Amount, amountText, parseAmount, shiftedByDigits, ZERO } from "../cosmwasm/amount";
import { Region } from "../cosmwasm/region";

/** Together 38 digits, which always fit 128 bits. */
const MAX_WHOLE_DIGITS = 20;
const FRACTION_DIGITS = 18;

const POINT: u32 = 0x2e;
const DIGIT_ZERO = 0x30;

/** Null unless the text is digits, or digits on both sides of a point, within the limits above. */
export function parseDecimal(text: Region): Amount | null {
  let point = 0;
  while (point < text.length && text.at(point) != POINT) point++;
  const fractionDigits = text.length - point - 1;
  if (point > MAX_WHOLE_DIGITS || fractionDigits > FRACTION_DIGITS) return null;
  const whole = parseAmount(text.slice(0, point));
  const fraction = point == text.length ? ZERO : parseAmount(text.slice(point + 1, text.length));
  // `!` on an amount asks whether it is zero, not whether it is null.
  if (whole && fraction) {
    return (
      shiftedByDigits(whole, FRACTION_DIGITS) + shiftedByDigits(fraction, FRACTION_DIGITS - fractionDigits)
    );
  }
  return null;
}

/** The shortest spelling: `2`, `0.000051`. */
export function decimalText(value: Amount): string {
  const digits = amountText(value).padStart(FRACTION_DIGITS + 1, "0");
  const point = digits.length - FRACTION_DIGITS;
  let end = digits.length;
  while (end > point && digits.charCodeAt(end - 1) == DIGIT_ZERO) end--;
  const whole = digits.substring(0, point);
  return end == point ? whole : whole + "." + digits.substring(point, end);
}
