// Reads what people type into a field. A comma may be the decimal mark, and nothing doubtful is guessed.
import { parseUnits } from "../../../client/decimal";
import type { Currency } from "../../../market/currency";

const SPACED_THOUSANDS = /^\d{1,3}(\s\d{3})+([.,]\d*)?$/;

/** The same number with a point. Whatever is still no number is left for `parseDecimal` to refuse. */
export function withPoint(typed: string): string {
  const trimmed = typed.trim();
  const text = SPACED_THOUSANDS.test(trimmed) ? trimmed.replace(/\s/g, "") : trimmed;
  if (text === trimmed && /^[1-9]\d{0,2},\d{3}$/.test(text)) {
    const short = text.replace(/,?0*$/, "");
    // A phone's number pad may have no point, so the advice also works with a comma alone.
    const decimal = short === text ? `${text.replace(",", ".")} (or ${text}0)` : short;
    throw new Error(
      `${text} can be read in two ways. Write ${text.replace(",", "")} if the comma marks thousands, or ${decimal} if it marks decimals`,
    );
  }
  if (/^[\d.,]*[.,][\d.,]*[.,][\d.,]*$/.test(text)) {
    throw new Error("write it without thousands separators, with one point or comma for decimals");
  }
  return /^\d*[.,]\d*$/.test(text) ? text.replace(",", ".").replace(/(\d)\.$/, "$1") : text;
}

export function readUnits(typed: string, { decimals, symbol }: Currency): bigint {
  const units = parseUnits(withPoint(typed), decimals, symbol);
  if (units === 0n) throw new Error("the amount must be above zero");
  return units;
}

export interface Reading<Value> {
  readonly value?: Value;
  readonly error?: unknown;
}

/** An empty field has neither a value nor an error. */
export function readField<Value>(typed: string, read: (typed: string) => Value): Reading<Value> {
  if (typed.trim() === "") return {};
  try {
    return { value: read(typed) };
  } catch (error) {
    return { error };
  }
}
