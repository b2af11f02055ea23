// Reads what people type into a field. A comma may be the decimal mark, and nothing doubtful is guessed.
import { parseUnits } from "../../../client/decimal";
import type { Currency } from "../../../market/currency";
import { onOneScale } from "./numbers";

const SPACED_THOUSANDS = /^\d{1,3}(\s\d{3})+([.,]\d*)?$/;

/** Whether it is within a factor of ten. A number that is a thousand times as large is then far from the mark. */
function isNear(text: string, mark: string): boolean {
  const [a, b] = onOneScale(text, mark);
  return a <= 10n * b && b <= 10n * a;
}

/**
 * The same number with a point. Whatever is still no number is left for `parseDecimal` to refuse. A `usual` value,
 * such as the market's price, settles that `10,402` has decimals.
 */
export function withPoint(typed: string, usual?: string): string {
  const trimmed = typed.trim();
  const text = SPACED_THOUSANDS.test(trimmed) ? trimmed.replace(/\s/g, "") : trimmed;
  const isDoubtful = text === trimmed && /^[1-9]\d{0,2},\d{3}$/.test(text);
  const isSettled = usual && isDoubtful && !text.endsWith(",000") && isNear(text.replace(",", "."), usual);
  if (isDoubtful && !isSettled) {
    const short = text.replace(/,?0*$/, "");
    // A phone's number pad may have no point, so the advice also works with a comma alone.
    const decimal = short === text ? `${text.replace(",", ".")} (or ${text}0)` : short;
    throw new Error(
      `${text} can be read in two ways. Write ${decimal} if the comma marks decimals, or ${text.replace(",", "")} if it marks thousands`,
    );
  }
  if (/^[\d.,]*[.,][\d.,]*[.,][\d.,]*$/.test(text)) {
    throw new Error("write it without thousands separators, with one point or comma for decimals");
  }
  return /^\d*[.,]\d*$/.test(text) ? text.replace(",", ".").replace(/(\d)\.$/, "$1") : text;
}

/** `1.500` may be meant as thousands, so the field says how it is read. */
export function readingHint(typed: string): string | undefined {
  const text = typed.trim();
  if (!/^[1-9]\d{0,2}\.\d00$/.test(text)) return undefined;
  return `This is read as ${text.replace(/\.?0+$/, "")}. For thousands, write ${text.replace(".", "")}.`;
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
