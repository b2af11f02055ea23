// Candles are kept up to date as trades arrive, so reading them never reads a trade.
import { inverse, type Rate } from "../market/price";
import { KEY, type Store } from "./store";
import type { Candle, CandleRange, PastTrade } from "./types";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
export const MAX_CANDLES = 5_000;

/** Any other interval is joined from the longest of these that divides it. */
const STORED_INTERVALS_MS = [DAY_MS, HOUR_MS, 15 * MINUTE_MS, MINUTE_MS];

/** The count, the two volumes, and the two numbers of each price. */
type CandleRecord = [number, ...string[]];

export const startOf = (timeMs: number, intervalMs: number): number =>
  Math.floor(timeMs / intervalMs) * intervalMs;

const isAbove = (a: Rate, b: Rate): boolean => a.paid * b.bought > b.paid * a.bought;

export function candleOf(trade: Pick<PastTrade, "timeMs" | "price" | "quantity" | "total">): Candle {
  const { timeMs: startMs, price, quantity: baseVolume, total: quoteVolume } = trade;
  return {
    startMs,
    open: price,
    high: price,
    low: price,
    close: price,
    baseVolume,
    quoteVolume,
    tradeCount: 1,
  };
}

export function joined(earlier: Candle | undefined, later: Candle, startMs: number): Candle {
  if (!earlier) return { ...later, startMs };
  return {
    startMs,
    open: earlier.open,
    high: isAbove(later.high, earlier.high) ? later.high : earlier.high,
    low: isAbove(earlier.low, later.low) ? later.low : earlier.low,
    close: later.close,
    baseVolume: earlier.baseVolume + later.baseVolume,
    quoteVolume: earlier.quoteVolume + later.quoteVolume,
    tradeCount: earlier.tradeCount + later.tradeCount,
  };
}

/** For the pair the other way round, where the highest price is the inverse of the lowest. */
export const turned = (candle: Candle): Candle => ({
  ...candle,
  open: inverse(candle.open),
  high: inverse(candle.low),
  low: inverse(candle.high),
  close: inverse(candle.close),
  baseVolume: candle.quoteVolume,
  quoteVolume: candle.baseVolume,
});

function candleRecord({ tradeCount, baseVolume, quoteVolume, open, high, low, close }: Candle): CandleRecord {
  const prices = [open, high, low, close].flatMap(({ paid, bought }) => [paid, bought]);
  return [tradeCount, ...[baseVolume, quoteVolume, ...prices].map(String)];
}

function readCandle(startMs: number, [tradeCount, ...texts]: CandleRecord): Candle {
  const numbers = texts.map(BigInt);
  const [open, high, low, close] = [2, 4, 6, 8].map((at) => ({ paid: numbers[at], bought: numbers[at + 1] }));
  return { startMs, open, high, low, close, baseVolume: numbers[0], quoteVolume: numbers[1], tradeCount };
}

/** Adds later trades of a pair, given as candles of a minute in their order. */
export function addMinutes(store: Store, pair: number, minutes: readonly Candle[]): void {
  for (const intervalMs of STORED_INTERVALS_MS) {
    const keyOf = (startMs: number): (string | number)[] => [...KEY.candles(pair, intervalMs), startMs];
    const changed = new Map<number, Candle>();
    for (const minute of minutes) {
      const startMs = startOf(minute.startMs, intervalMs);
      const stored = changed.has(startMs) ? undefined : store.get<CandleRecord>(keyOf(startMs));
      changed.set(
        startMs,
        joined(stored ? readCandle(startMs, stored) : changed.get(startMs), minute, startMs),
      );
    }
    for (const [startMs, candle] of changed) store.put(keyOf(startMs), candleRecord(candle));
  }
}

/** Oldest first, the way round that the pair is stored. */
export function readCandles(store: Store, pair: number, range: CandleRange): Candle[] {
  const { intervalMs, fromMs = 0, toMs = Number.MAX_SAFE_INTEGER, limit = MAX_CANDLES } = range;
  const list = KEY.candles(
    pair,
    STORED_INTERVALS_MS.find((stored) => intervalMs % stored === 0)!,
  );
  const [lowest, highest] = [startOf(fromMs, intervalMs), startOf(toMs, intervalMs) + intervalMs - 1];
  const candles: Candle[] = [];
  for (const [partStartMs, record] of store.entries<CandleRecord>(list, lowest, highest)) {
    const startMs = startOf(partStartMs, intervalMs);
    const later = candles.at(-1)?.startMs === startMs ? candles.pop() : undefined;
    if (candles.length === limit) break;
    const part = readCandle(startMs, record);
    candles.push(later ? joined(part, later, startMs) : part);
  }
  return candles.reverse();
}
