// Between whole coins, as people write them, and the smallest units that the client takes. Nothing is rounded.
/* eslint-disable prefer-rest-params -- `checkCall` needs `arguments` to see extra ones. */
import * as is from "./argument-rules";
import { checkCall } from "./argument-rules";
import { formatUnits, parseDecimal, parseUnits, shifted } from "./decimal";
import { readPrice } from "./order-cost";

export interface PairDecimals {
  readonly baseDecimals: number;
  readonly quoteDecimals: number;
}

/** `parseAmount("1.5", 6)` is `1500000n`. */
export function parseAmount(coins: string, decimals: number): bigint {
  checkCall("parseAmount", arguments, { coins: is.text, decimals: is.decimals });
  return parseUnits(coins, decimals, "coin");
}

export function formatAmount(units: bigint, decimals: number): string {
  checkCall("formatAmount", arguments, { units: is.units, decimals: is.decimals });
  return formatUnits(units, decimals);
}

/** The price of one whole coin, in whole coins, as `placeOrder` takes it. */
export function parsePrice(coins: string, pair: PairDecimals): string {
  checkCall("parsePrice", arguments, { coins: is.text, pair: is.pairDecimals });
  const price = shifted(parseDecimal(coins, "price"), pair.quoteDecimals - pair.baseDecimals);
  readPrice(price);
  return price;
}

export function formatPrice(price: string, pair: PairDecimals): string {
  checkCall("formatPrice", arguments, { price: is.text, pair: is.pairDecimals });
  return shifted(parseDecimal(price, "price"), pair.baseDecimals - pair.quoteDecimals);
}
