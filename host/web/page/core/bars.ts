// Candles on an unbroken line of time.
import type { Bar } from "../../wire";

const MOST_SLOTS = 1_500;

export interface Slot {
  readonly startMs: number;
  /** Absent if the interval had no trade. */
  readonly bar?: Bar;
}

/**
 * The chart puts its points side by side whatever their times, so quiet intervals get an empty slot. A gap that
 * would crowd out the candles is shortened, and the time axis then shows the jump.
 */
export function slotsOf(bars: readonly Bar[], intervalMs: number): Slot[] {
  const mostEmpty = Math.min(30, Math.floor(MOST_SLOTS / bars.length) - 1);
  return bars.flatMap((bar, index) => {
    const missing = ((bars[index + 1]?.startMs ?? 0) - bar.startMs) / intervalMs - 1;
    const empty = Array.from({ length: Math.max(0, Math.min(missing, mostEmpty)) }, (_, at) => ({
      startMs: bar.startMs + (at + 1) * intervalMs,
    }));
    return [{ startMs: bar.startMs, bar }, ...empty];
  });
}
