// Prices in plain BigInt. A price is `{ offer, ask }`.

/** Enough for 19 digits of the smallest price. */
const DECIMALS = 60;

/** ask ÷ offer × 10^60 with all but its first 19 digits zeroed: equal for prices that share a queue. */
export function priceLevel({ offer, ask }) {
  const digits = String((ask * 10n ** BigInt(DECIMALS)) / offer);
  return BigInt(digits.slice(0, 19).padEnd(digits.length, "0"));
}

export function priceText(price) {
  const digits = String(priceLevel(price)).padStart(DECIMALS + 1, "0");
  return `${digits.slice(0, -DECIMALS)}.${digits.slice(-DECIMALS)}`.replace(/0*$/, "").replace(/\.$/, "");
}

export const bought = ({ offer, ask }, payment) => (payment * offer) / ask;
export const cost = ({ offer, ask }, quantity) => (quantity * ask + offer - 1n) / offer;
export const overlap = (one, other) => one.offer * other.offer >= one.ask * other.ask;
