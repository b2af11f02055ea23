// What people type about an order.
import { type Asset, balanceOf, sameAsset, withAmount } from "../client/asset";
import { formatDecimal, formatRatio, multiply, parseDecimal, powerOfTen, toUnits } from "../client/decimal";
import type { Expiry } from "../client/limit-order-types";
import { amountOf, showAmount } from "./currencies";
import type { Currency } from "../cli/names";
import type { Session } from "../cli/session";

export type Side = "sell" | "buy";

const PRICE_DIGITS = 10;
const NANOS_PER_MS = 1_000_000n;
const MS_PER: Readonly<Record<string, bigint>> = { s: 1_000n, m: 60_000n, h: 3_600_000n, d: 86_400_000n };

export async function readPair(
  session: Session,
  first: string,
  second: string,
): Promise<[Currency, Currency]> {
  const pair: [Currency, Currency] = [
    await session.currencies.resolve(first),
    await session.currencies.resolve(second),
  ];
  if (sameAsset(pair[0].info, pair[1].info))
    throw new Error(`same asset on both sides: ${first} and ${second}`);
  return pair;
}

/** "sell 1.5 ATOM at 10.25 USD" as what the order offers and asks. */
export async function readTerms(
  session: Session,
  side: Side,
  [amountText, baseText, , priceText, quoteText]: readonly string[],
): Promise<{ offer: Asset; ask: Asset; text: string }> {
  const [base, quote] = await readPair(session, baseText, quoteText);
  const goods = amountOf(amountText, base);
  const [amount, price] = [parseDecimal(amountText), parseDecimal(priceText, "price")];
  let money: Asset;
  try {
    money = withAmount(quote.info, toUnits(multiply(amount, price), quote.decimals, quote.symbol));
  } catch (error) {
    const product = `${formatDecimal(amount)} × ${formatDecimal(price)}`;
    throw new Error(`${product} = ${(error as Error).message}; change the amount or the price`, {
      cause: error,
    });
  }
  const [offer, ask] = side === "sell" ? [goods, money] : [money, goods];
  // The contract would let an order ask for a misspelt coin, and it would rest for ever.
  const isBareDenom = "denom" in ask && !session.currencies.known().some(({ info }) => sameAsset(info, ask));
  if (isBareDenom && !(await session.isInCirculation(ask.denom))) {
    throw new Error(
      `nobody holds the denom ${ask.denom}; if it is right, name it with "limitbook asset add"`,
    );
  }
  return {
    offer,
    ask,
    text: `${side} ${showAmount(goods.amount, base)} at ${formatDecimal(price)} ${quote.symbol}`,
  };
}

/** Says it in whole coins, where a token would say "Cannot Sub". */
export async function requireBalance(session: Session, owner: string, needed: Asset): Promise<void> {
  const held = await balanceOf(session.chain, owner, needed);
  if (held >= needed.amount) return;
  const currency = await session.currencies.describe(needed);
  const [has, needs] = [showAmount(held, currency), showAmount(needed.amount, currency)];
  throw new Error(`insufficient funds: ${session.nameOf(owner)} has ${has}, and this needs ${needs}`);
}

/** Whole quote coins for one whole base coin, rounded for reading. */
export const priceOf = (baseUnits: bigint, base: Currency, quoteUnits: bigint, quote: Currency): string =>
  formatRatio(quoteUnits * powerOfTen(base.decimals), baseUnits * powerOfTen(quote.decimals), PRICE_DIGITS);

/** `90s`, `30m`, `12h` or `7d` in milliseconds. */
export function readDuration(text: string): bigint | undefined {
  const match = /^(\d{1,9})([smhd])$/.exec(text);
  return match ? BigInt(match[1]) * MS_PER[match[2]] : undefined;
}

/** A time that has a zone and exists: `Date` would turn 30 February into March. */
function readTimeMs(text: string): bigint | undefined {
  const day = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d{1,3})?)?(Z|[+-]\d\d:\d\d)$/.exec(text)?.[1];
  const timeMs = Date.parse(text);
  return day && timeMs >= 0 && new Date(day).toISOString().startsWith(day) ? BigInt(timeMs) : undefined;
}

export async function readExpiry(session: Session, text: string | undefined): Promise<Expiry | undefined> {
  if (text === undefined || text === "never") return text;
  const height = /^block:(\d{1,15})$/.exec(text)?.[1];
  if (height) return { height: Number(height) };
  const durationMs = readDuration(text);
  const timeMs =
    durationMs === undefined
      ? readTimeMs(text)
      : BigInt(Date.parse((await session.chain.getBlock()).header.time)) + durationMs;
  if (timeMs !== undefined) return { timeNanos: timeMs * NANOS_PER_MS };
  throw new Error(
    `expiry ${JSON.stringify(text)} is not like 30m, 12h, 7d, 2031-01-31T12:00Z, block:5000 or never`,
  );
}

export function showExpiry(expiry: Expiry): string {
  if (expiry === "never") return expiry;
  if ("height" in expiry) return `block:${expiry.height}`;
  return new Date(Number(expiry.timeNanos / NANOS_PER_MS)).toISOString().replace(/\.\d+Z$/, "Z");
}

/** The least to accept of a quote. It is rounded up, so the slippage is never more than was typed. */
export function lessSlippage(quoted: bigint, percentText: string): bigint {
  const { digits, scale } = parseDecimal(percentText.replace(/%$/, ""), "slippage");
  const whole = 100n * powerOfTen(scale);
  if (digits >= whole) throw new Error(`slippage ${percentText} is not below 100 percent`);
  return quoted - (quoted * digits) / whole;
}
