import { fail } from "../errors";
import type { Coin } from "../types";

export const MAX_AMOUNT = 2n ** 256n - 1n;

export const formatCoins = (coins: readonly Coin[]): string =>
  coins.length === 0 ? "" : coins.map(({ amount, denom }) => amount + denom).join();

export function checkDenom(denom: string): void {
  if (typeof denom !== "string" || !/^[a-zA-Z][a-zA-Z0-9/:._-]{2,127}$/.test(denom)) {
    throw fail.unregistered(`invalid denom: ${denom}`);
  }
}

export function checkAmount({ denom, amount }: Coin): void {
  if (typeof amount !== "string" || !/^(0|[1-9]\d{0,77})$/.test(amount) || BigInt(amount) > MAX_AMOUNT) {
    throw fail.invalidCoins(`the amount ${amount} of ${denom} is not a string of digits below 2^256`);
  }
}

/** Coins in a transaction must be positive, sorted by denom and of different denoms. */
export function checkCoins(coins: readonly Coin[]): void {
  coins.forEach(({ denom, amount }, index) => {
    checkAmount({ denom, amount });
    checkDenom(denom);
    const previous = index > 0 ? coins[index - 1].denom : "";
    if (denom === previous) throw fail.unregistered(`duplicate denomination ${denom}`);
    if (denom < previous) throw fail.unregistered(`denomination ${denom} is not sorted`);
    if (amount === "0")
      throw fail.unregistered(`coin ${index > 0 ? "" : amount}${denom} amount is not positive`);
  });
}

/** The SDK reads an amount as Go source would: `010` is 8 and `0x10` is 16. */
function parseAmount({ amount, denom }: Coin): bigint {
  const [, sign, digits] =
    /^([+-]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)$/i.exec(amount.slice(0, 300)) ?? [];
  const value = digits && amount.length <= 300 ? BigInt(digits.replace(/^0(?=\d)/, "0o")) : undefined;
  if (value === undefined || value > MAX_AMOUNT) throw fail.invalidCoins(amount + denom);
  return sign === "-" ? -value : value;
}

/** Coins from a contract are sorted and added up by denom, and zeros are dropped. */
export function normalizeCoins(coins: readonly Coin[]): Coin[] {
  const sums = new Map<string, bigint>();
  for (const coin of coins) {
    const amount = parseAmount(coin);
    checkDenom(coin.denom);
    if (amount < 0n) throw fail.unregistered(`negative coin amount: ${amount}`);
    if (amount > 0n) sums.set(coin.denom, (sums.get(coin.denom) ?? 0n) + amount);
  }
  return [...sums.keys()].sort().map((denom) => ({ denom, amount: String(sums.get(denom)) }));
}
