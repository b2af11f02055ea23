// One side of a pair in a trader's terms.
import type { AssetInfo } from "./asset";
import { formatDecimal, roundRatio } from "./decimal";
import type { Order, PriceLevel } from "./limit-order-types";
import { MAX_PRICE_DIGITS, type Terms, termsLeft } from "./order-cost";

const FIRST_READING = 100;

/** Rounded, if at all, in the order's favour, so that an opposite order at this price reaches it. */
function priceOf({ side, rate: { quoteUnits, baseUnits } }: Terms): string {
  const way = side === "sell" ? "up" : "down";
  const price = roundRatio(quoteUnits, baseUnits, MAX_PRICE_DIGITS, way, MAX_PRICE_DIGITS);
  return formatDecimal(price.digits > 0n ? price : roundRatio(quoteUnits, baseUnits, 1, way));
}

/** It sums orders, since the contract's `depth` cuts its prices, and a price that was cut may miss its level. */
export async function readPriceLevels(
  bestOrders: (count: number) => Promise<Order[]>,
  base: AssetInfo,
  limit: number,
): Promise<PriceLevel[]> {
  for (let count = Math.max(FIRST_READING, limit + 1); ; count *= 4) {
    const orders = await bestOrders(count);
    const levels: PriceLevel[] = [];
    for (const order of orders) {
      const terms = termsLeft(order, base)!;
      const price = priceOf(terms);
      const { quantity = 0n, orderCount = 0 } = levels.at(-1)?.price === price ? levels.pop()! : {};
      levels.push({ price, quantity: quantity + terms.quantity, orderCount: orderCount + 1 });
    }
    // A level is whole only once another price follows.
    if (orders.length < count || levels.length > limit) return levels.slice(0, limit);
  }
}
