// Keeps rounding to whole units of the quote from taking an order far from its typed price.
import { divideUp, formatDecimal, roundRatio } from "../client/decimal";
import { isUnreachable } from "../client/errors";
import type { OrderQuote } from "../client/limit-order-types";
import { showAmount } from "./currency";
import { lossOf, type Rate, rateOf, showAverage, showLimit, showPercent, showPrice } from "./price";
import { checkWorth, isWhole, type Terms } from "./terms";

export type Outcome = Pick<OrderQuote, "spent" | "received" | "resting">;

export interface RoundingCheck {
  /** Whether an order rests as two whole totals, as on the first release's code. */
  readonly restsAsTotals: boolean;
  /** Advice is tried before it is given. */
  simulate(terms: Terms): Promise<Outcome>;
  /** For an update: what is left of the order, since a larger amount counts in full only with --left. */
  readonly left?: bigint;
}

/** In hundredths of a percent. */
export const NOTABLE_ROUNDING = 100n;
const MOST_ROUNDING = 2_500n;
const ADVISED_DIGITS = 4;

/** Quote for base. */
const tradeOf = ({ side }: Terms, { spent, received }: Outcome): Rate =>
  side === "sell" ? { paid: received, bought: spent } : { paid: spent, bought: received };

/** The totals of the first release's code, which are rounded in their owner's favour. */
function totalsRate({ side, price }: Terms, quantity: bigint): Rate {
  const { paid, bought } = rateOf(price);
  const worth = quantity * paid;
  return { paid: side === "sell" ? divideUp(worth, bought) : worth / bought, bought: quantity };
}

const totalsOffBy = (terms: Terms, quantity: bigint): bigint =>
  quantity === 0n
    ? 0n
    : lossOf(terms.side === "sell" ? "buy" : "sell", totalsRate(terms, quantity), rateOf(terms.price));

/** Where so much of an order rests as totals, if that is notably off its price. */
export const offPriceOf = (terms: Terms, quantity: bigint): string | undefined =>
  totalsOffBy(terms, quantity) < NOTABLE_ROUNDING
    ? undefined
    : showLimit(totalsRate(terms, quantity), terms.side, terms);

/**
 * How far past the limit the fills are, and the order with them; and how far off it the remainder rests. The
 * order counts what rests, or else one crumb in the book would get every large order refused.
 */
function measure(
  terms: Terms,
  outcome: Outcome,
  restsAsTotals: boolean,
): { fills: bigint; order: bigint; rest: bigint } {
  const [limit, trade] = [rateOf(terms.price), tradeOf(terms, outcome)];
  const whole = {
    paid: trade.paid * limit.bought + outcome.resting * limit.paid,
    bought: (trade.bought + outcome.resting) * limit.bought,
  };
  const past = (rate: Rate): bigint => (trade.bought === 0n ? 0n : lossOf(terms.side, rate, limit));
  return {
    fills: past(trade),
    order: past(whole),
    rest: restsAsTotals ? totalsOffBy(terms, outcome.resting) : 0n,
  };
}

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));

/** Quantities near this one that are worth whole units, or all but. Those that trade less come first. */
function evenQuantities({ side, price }: Terms, quantity: bigint): bigint[] {
  const { paid, bought } = rateOf(price);
  const step = bought / gcd(paid, bought);
  const units = (quantity * paid) / bought;
  const worth = (count: bigint): bigint[] => {
    const [down, up] = [(count * bought) / paid, divideUp(count * bought, paid)];
    return side === "sell" ? [up, down] : [down, up];
  };
  return [
    ...worth(units),
    quantity - (quantity % step),
    ...worth(units + 1n),
    divideUp(quantity, step) * step,
  ];
}

async function firstThatPasses(
  candidates: readonly Terms[],
  { simulate, restsAsTotals }: RoundingCheck,
  most: bigint,
): Promise<Terms | undefined> {
  for (const terms of candidates) {
    try {
      const { order, rest } = measure(terms, await simulate(checkWorth(terms)), restsAsTotals);
      if (order <= most && rest <= most) return terms;
    } catch (error) {
      if (isUnreachable(error)) throw error;
    }
  }
  return undefined;
}

/** `actual` is the price that rounding comes to. */
async function adviceFor(
  terms: Terms,
  outcome: Outcome,
  actual: Rate,
  check: RoundingCheck,
): Promise<string> {
  const traded = tradeOf(terms, outcome).bought;
  const quantities = new Set([
    ...(outcome.resting > 0n ? evenQuantities(terms, outcome.resting).map((rest) => traded + rest) : []),
    ...evenQuantities(terms, terms.quantity),
  ]);
  const sizes = [...quantities].map((quantity) => ({ ...terms, quantity }));
  const limits = (["up", "down"] as const)
    .map((way) => roundRatio(actual.paid, actual.bought, ADVISED_DIGITS, way))
    .filter(({ digits }) => digits > 0n)
    .map((price) => ({ ...terms, price: formatDecimal(price) }));
  const even = await firstThatPasses(sizes, check, NOTABLE_ROUNDING - 1n);
  const accepting =
    (await firstThatPasses(limits, check, NOTABLE_ROUNDING - 1n)) ??
    (await firstThatPasses(limits, check, MOST_ROUNDING));
  const { left } = check;
  const proviso =
    even && left !== undefined && even.quantity > left
      ? ` with --left ${showAmount(left, terms.base).replace(" ", "")}`
      : "";
  const ways = [
    even && `an amount of ${showAmount(even.quantity, terms.base)}${proviso}, which divides evenly`,
    accepting && `a limit of ${showPrice(accepting.price, terms)} ${terms.quote.symbol}, which accepts it`,
  ].filter(Boolean);
  return ways.length > 0 ? `Give ${ways.join(", or ")}` : "A larger amount loses a smaller share to rounding";
}

/** Refuses an order that rounding takes more than 25% from its price, and gives the warnings for less. */
export async function checkRounding(
  terms: Terms,
  outcome: Outcome,
  check: RoundingCheck,
): Promise<{ ofFills: string[]; ofRest: string[] }> {
  const { side, base, quote, price } = terms;
  const { fills, order, rest } = measure(terms, outcome, check.restsAsTotals);
  const limit = `the limit of ${showPrice(price, terms)} ${quote.symbol}`;
  const trade = tradeOf(terms, outcome);
  const aboutFills = (): string =>
    `rounding to whole units of ${quote.symbol} makes ${showAmount(trade.bought, base)} ` +
    `${side === "sell" ? "sell for" : "cost"} ${showAmount(trade.paid, quote)}, a price of ` +
    `${showAverage(trade, terms)} ${quote.symbol}, which is ${showPercent(fills)} ` +
    `${side === "sell" ? "below" : "above"} ${limit}`;
  const offPrice = offPriceOf(terms, outcome.resting);
  const aboutRest =
    "this book runs release 0.1.0, where an order's total is rounded in its owner's favour, so " +
    (offPrice === undefined
      ? "it rests a little off its price"
      : `${showAmount(outcome.resting, base)} would rest at ${offPrice} ${quote.symbol}, ${showPercent(rest)} off ${limit}`);
  const refusal = async (cause: string, actual: Rate): Promise<Error> =>
    new Error(`too much rounding: ${cause}. ${await adviceFor(terms, outcome, actual, check)}`);
  if (order > MOST_ROUNDING) throw await refusal(aboutFills(), trade);
  if (rest > MOST_ROUNDING) throw await refusal(aboutRest, totalsRate(terms, outcome.resting));
  return {
    ofFills: fills >= NOTABLE_ROUNDING ? [aboutFills()] : [],
    ofRest: check.restsAsTotals && !isWhole({ ...terms, quantity: outcome.resting }) ? [aboutRest] : [],
  };
}
