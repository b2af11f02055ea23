// Times and expiries as people write them.
import type { Expiry } from "../client/limit-order-types";

/** The latest block. */
export interface Now {
  readonly height: number;
  /** As in a block's header. */
  readonly time: string;
}

const NANOS_PER_MS = 1_000_000n;
const NANOS_PER_SECOND = 1_000_000_000n;
const MAX_NANOS = 2n ** 64n - 1n;
const MS_PER: Readonly<Record<string, bigint>> = { s: 1_000n, m: 60_000n, h: 3_600_000n, d: 86_400_000n };

/** `90s`, `30m`, `12h` or `7d` in milliseconds. A capital M is refused, because charts use it for months. */
export function readDuration(text: string): bigint | undefined {
  const match = /^(\d{1,9})([smhdSHD])$/.exec(text);
  return match ? BigInt(match[1]) * MS_PER[match[2].toLowerCase()] : undefined;
}

/** A time that has a zone and exists: `Date` would turn 30 February into March, and drop nanoseconds. */
export function readTimeNanos(text: string): bigint | undefined {
  const match = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,9}))?)?(Z|[+-]\d\d:\d\d)$/.exec(
    text.toUpperCase(),
  );
  if (!match) return undefined;
  const [, day, minute, second = "", fraction = "", zone] = match;
  const timeMs = Date.parse(day + minute + second + zone);
  if (!(timeMs >= 0) || !new Date(day).toISOString().startsWith(day)) return undefined;
  return BigInt(timeMs) * NANOS_PER_MS + BigInt(fraction.padEnd(9, "0"));
}

/** A day or a time with no zone could mean moments that are a day apart, so none is guessed. */
function adviceFor(text: string): string {
  if (readTimeNanos(`${text}T00:00Z`) !== undefined)
    return `needs a time and a zone: add them, as in ${text}T00:00Z for the start of that day in UTC`;
  if (readTimeNanos(`${text}Z`) !== undefined)
    return `needs a zone: add Z for UTC, as in ${text}Z, or an offset such as +01:00`;
  return "is not like 30m, 12h, 7d, 2031-01-31T12:00Z, block:5000 or never";
}

export function readExpiry(text: string, now: Now): Expiry {
  if (text.toLowerCase() === "never") return "never";
  const height = /^block:(\d{1,15})$/i.exec(text)?.[1];
  if (height) return { height: Number(height) };
  const durationMs = readDuration(text);
  const timeNanos =
    durationMs === undefined
      ? readTimeNanos(text)
      : (BigInt(Date.parse(now.time)) + durationMs) * NANOS_PER_MS;
  if (timeNanos === undefined) throw new Error(`expiry ${JSON.stringify(text)} ${adviceFor(text)}`);
  if (timeNanos > MAX_NANOS) throw new Error(`expiry ${text} is after the year 2554; write never`);
  return { timeNanos };
}

/** `readExpiry` gives the same expiry back. */
export function showExpiry(expiry: Expiry): string {
  if (expiry === "never") return expiry;
  if ("height" in expiry) return `block:${expiry.height}`;
  const second = new Date(Number(expiry.timeNanos / NANOS_PER_MS)).toISOString().slice(0, 19);
  const fraction = `.${`${expiry.timeNanos % NANOS_PER_SECOND}`.padStart(9, "0")}`.replace(/\.?0*$/, "");
  return `${second}${fraction}Z`;
}

/** The contract writes `height 900` and `time` with nanoseconds. This puts them as they are typed. */
export const withTypedExpiries = (text: string): string =>
  text
    .replace(/\bheight (\d+)\b/g, "block:$1")
    .replace(/\btime (\d{1,20})\b/g, (_all, nanos: string) => showExpiry({ timeNanos: BigInt(nanos) }));

/** Whether no block to come can fill an order with this expiry. */
export function hasPassed(expiry: Expiry, now: Now): boolean {
  if (expiry === "never") return false;
  if ("height" in expiry) return expiry.height <= now.height + 1;
  return expiry.timeNanos <= BigInt(Date.parse(now.time)) * NANOS_PER_MS;
}
