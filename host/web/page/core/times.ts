// Times in the browser's own zone.
import type { Expiry } from "../../../client/limit-order-types";

const formatter = (options: Intl.DateTimeFormatOptions): ((timeMs: number) => string) => {
  const format = new Intl.DateTimeFormat("en-GB", { hourCycle: "h23", ...options });
  return (timeMs) => format.format(timeMs);
};

const MINUTE = { hour: "2-digit", minute: "2-digit" } as const;
const DAY = { day: "numeric", month: "short" } as const;
const DAY_MS = 86_400_000;

export const showMinute = formatter(MINUTE);
export const showSecond = formatter({ ...MINUTE, second: "2-digit" });
export const showDay = formatter(DAY);
export const showMoment = formatter({ ...DAY, ...MINUTE });
export const showFullMoment = formatter({ ...DAY, year: "numeric", ...MINUTE });

/** The time of day alone would mislead once a day has passed. */
export const showRecent = (timeMs: number, nowMs: number): string =>
  nowMs - timeMs < DAY_MS ? showSecond(timeMs) : showMoment(timeMs);

export function showEnd(expiry: Expiry): string {
  if (expiry === "never") return "Never";
  if ("height" in expiry) return `Block ${expiry.height}`;
  return showFullMoment(Number(expiry.timeNanos / 1_000_000n));
}

/** A daily candle is a day of UTC, so it is named as there. */
export const showUtcDay = formatter({ ...DAY, timeZone: "UTC" });
