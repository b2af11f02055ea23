// Errors in a trader's words.
import { assetName } from "../../../client/asset";
import { isUnreachable, reasonOf } from "../../../client/errors";
import { Currencies } from "../../../market/currencies";
import type { Currency } from "../../../market/currency";
import { exactly, withGroupedAmounts } from "./numbers";

const MAX_LENGTH = 500;

export const NONE_WITHIN_SLIPPAGE = "no order was left within your slippage";

/** The first that matches stands for the whole reason. */
const WORDS: readonly [RegExp, string][] = [
  [
    /^post_only order would trade/,
    "At this price a post-only order would trade at once. Move the price away from the market, or turn post-only off.",
  ],
  [/^min_receive not met: 0(?![.\d])/, `Nothing was traded: ${NONE_WITHIN_SLIPPAGE}.`],
  [
    /^min_receive not met: (.+) would be received, (.+) required/,
    "Nothing was traded: within your slippage the book now gives only $1, and you asked for at least $2.",
  ],
  [/^order not found/, "That order is no longer open: it has been filled or cancelled."],
  [/^order changed/, "That order has traded in the meantime. Look at it again."],
  [/^order expired/, "That order has expired. Cancel it to get its funds back."],
  [/^expiry has passed/, "The order's expiry has passed already. Review it again."],
  [/^unauthorized: order/, "That order belongs to another account."],
  [/^nothing to claim/, "There is nothing of that asset to withdraw."],
  [/^max_fills reached/, "Too many expired orders stand before the best price. They must be cleared first."],
  [/^insufficient funds: the call needs (.+) more/, "Not enough funds: this needs $1 more."],
  [/insufficient funds|Cannot Sub/i, "Your wallet does not hold enough for this and its network fee."],
  [/insufficient fees?|gas prices too low/i, "The network fee has risen since the preview. Review it again."],
  [/out of gas/, "It needed more gas than the preview allowed for, so nothing was traded. Review it again."],
  [/does not exist on chain/, "This account is new to the chain. Send it some coins for fees first."],
  [/^transaction \w+ expired at block/, "It did not get into a block in time, and changed nothing."],
  [/^zero amount: a price/, "The price must be above zero."],
  [/^(amount|price|slippage) ".*" is negative/, "The $1 cannot be negative."],
  [/^(amount|price|slippage) ".*" has an exponent/, "Write the $1 with all its digits, without an exponent."],
  [/^(amount|price|slippage) ".*" (is not a number|has)/, "Write the $1 as a number, such as 10 or 1.5."],
  [/is not a whole number of units: (.+) has (\d+) decimals/, "$1 has at most $2 decimals."],
  [/^price .* has too many digits/, "This price has more digits than an order can hold."],
  [/^order too small: .* at this price the least is (.+)$/, "Too small: at this price the least is $1."],
  [/^amount overflow/, "This order is larger than the order book can count."],
  [/^no order sells /, "Nobody is on the other side of this market now. Place a limit order instead."],
  [/^unknown asset (".*?"):/, "No asset is known as $1. Give a symbol, a denom or a token's address."],
  [/^this book runs release 0\.1\.0, which/, "This order book runs release 0.1.0, which cannot do that."],
];

export const sentence = (text: string): string =>
  `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.!?…]$/.test(text) ? "" : "."}`;

/** Keplr says "Request rejected", and Leap "Transaction declined". */
export const isRejection = (error: unknown): boolean =>
  /\b(request|transaction|user) (was )?(rejected|declined|denied)/i.test(reasonOf(error));

/** The user said no. A node or a gateway may use a wallet's words, so only what a wallet throws becomes this. */
export class Declined extends Error {}

export function rethrowFromWallet(error: unknown): never {
  throw isRejection(error) ? new Declined(reasonOf(error)) : error;
}

/** Only what got into a block has a `hash`, and has paid. */
export function feeWords(
  { hash, fee }: { hash?: string; fee?: string },
  coin?: Currency,
): string | undefined {
  if (!hash) return undefined;
  if (fee === undefined) return "The network fee was paid";
  const [, units = "0", denom] = /^(\d+)([^,]+)$/.exec(fee) ?? [];
  const isInCoin = coin && (fee === "" || denom === assetName(coin.info));
  return `Network fee ${isInCoin ? exactly(BigInt(units), coin) : fee || "0"}`;
}

/** Amounts of the `known` assets are put in whole coins. */
export function inTradersWords(error: unknown, known: readonly Currency[] = []): string {
  if (isUnreachable(error)) return "The chain cannot be reached just now. Try again when it is back.";
  const currencies = new Currencies(
    { queryContractSmart: async () => undefined },
    { currencies: () => known, pairs: () => [], isInCirculation: async () => false },
  );
  const reason = withGroupedAmounts(currencies.inWholeCoins(reasonOf(error)), known);
  for (const [form, words] of WORDS) {
    const match = form.exec(reason);
    if (match) return words.replace(/\$(\d)/g, (_all, group: string) => match[Number(group)]);
  }
  return sentence(reason.length > MAX_LENGTH ? `${reason.slice(0, MAX_LENGTH)}…` : reason);
}
