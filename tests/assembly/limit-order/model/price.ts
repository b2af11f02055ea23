// Prices in plain BigInt. A price is `{ offer, ask }`.

/** Negative if the first is cheaper, zero if they are equal. */
export const comparePrices = (one, other) => Math.sign(Number(one.ask * other.offer - other.ask * one.offer));

export const bought = ({ offer, ask }, payment) => (payment * offer) / ask;
export const cost = ({ offer, ask }, quantity) => (quantity * ask + offer - 1n) / offer;
export const overlap = (one, other) => one.offer * other.offer >= one.ask * other.ask;
