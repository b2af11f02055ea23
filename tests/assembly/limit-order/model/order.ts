// One order of the model. `rate` is its price as `{ offer, ask }`; `side` is set unless it is in Mirror's form.
import { bought, comparePrices, cost } from "./price";

export const least = (a, b) => (a < b ? a : b);
export const most = (a, b) => (a < b ? b : a);

/** "10.25" as the rate of one who sells the base. */
export function rateOf(price) {
  const [whole, fraction = ""] = price.split(".");
  return { offer: 10n ** BigInt(fraction.length), ask: BigInt(whole + fraction) };
}

export const inverse = ({ offer, ask }) => ({ offer: ask, ask: offer });

export const totals = (offer, ask) => ({
  side: undefined,
  price: undefined,
  rate: { offer, ask },
  offer,
  ask,
});

export function priced(side, quantity, price) {
  const rate = rateOf(price);
  return side === "sell"
    ? { side, price, rate, offer: quantity, ask: cost(rate, quantity) }
    : {
        side,
        price,
        rate: inverse(rate),
        offer: most(1n, (quantity * rate.ask) / rate.offer),
        ask: quantity,
      };
}

export const sizeOf = (terms) => (terms.side === "buy" ? terms.ask : terms.offer);

export const offerLeft = (order) => order.offer - order.filledOffer;
export const askLeft = (order) =>
  order.side === "sell" ? cost(order.rate, offerLeft(order)) : order.ask - order.filledAsk;
export const forSale = (order) =>
  order.side === "sell" ? offerLeft(order) : bought(order.rate, askLeft(order));
export const sizeLeft = (order, side = order.side) => (side === "buy" ? askLeft(order) : offerLeft(order));

/** The most that can be paid without buying more than there is. */
export const evenAsk = (order) =>
  askLeft(order) - (bought(order.rate, askLeft(order)) > forSale(order) ? 1n : 0n);

/** `[sold, paid]`: the most whole units for a budget, and their cost. */
export function evenFill(order, budget) {
  const sold = bought(order.rate, least(budget, evenAsk(order)));
  return [sold, cost(order.rate, sold)];
}

export function hasPassed(expires, now) {
  if (expires?.at_height !== undefined) return now.height >= expires.at_height;
  return expires?.at_time !== undefined && now.timeNanos >= BigInt(expires.at_time);
}

export const isFillable = (order, now) =>
  !hasPassed(order.expires, now) && (order.side ? sizeLeft(order) : forSale(order)) > 0n;

/** One side of a pair, best price first and then oldest. */
export const queueOf = (orders, offerAsset, askAsset) =>
  orders
    .filter((order) => order.offerAsset === offerAsset && order.askAsset === askAsset)
    .sort((a, b) => comparePrices(a.rate, b.rate) || a.arrival - b.arrival);
