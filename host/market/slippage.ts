// How far a price may move after a quote.
import { type Decimal, divideUp, parseDecimal, powerOfTen } from "../client/decimal";
import type { Rate } from "./price";

/** A percentage, with or without its sign. */
export function readSlippage(text: string): Decimal {
  const percent = parseDecimal(text.replace(/\s*%$/, ""), "slippage");
  if (percent.digits >= 100n * powerOfTen(percent.scale))
    throw new Error(`slippage ${text} is not below 100 percent`);
  return percent;
}

/** The rate, dearer by so many percent. */
export function plusSlippage({ paid, bought }: Rate, { digits, scale }: Decimal): Rate {
  const whole = 100n * powerOfTen(scale);
  return { paid: paid * (whole + digits), bought: bought * whole };
}

/** The least to accept for the same payment. It is rounded up, so the price never slips more than was typed. */
export function lessSlippage(quoted: bigint, percent: Decimal): bigint {
  const { paid, bought } = plusSlippage({ paid: 1n, bought: quoted }, percent);
  return divideUp(bought, paid);
}
