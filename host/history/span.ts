// The ends of a list of trades, as people write them.
import { readTimeNanos } from "../market/expiry";
import { DAY_MS } from "./candles";

/** A time that has a zone, or a day of UTC, which counts to its `edge`. Undefined if it is neither. */
export function readTimeMs(text: string, edge: "start" | "end"): number | undefined {
  const [day, time] = [readTimeNanos(`${text}T00:00Z`), readTimeNanos(text)];
  if (day !== undefined) return Number(day / 1_000_000n) + (edge === "end" ? DAY_MS - 1 : 0);
  if (time === undefined) return undefined;
  if (edge === "start" || text.includes(".")) return Number(time / 1_000_000n);
  // An end includes all of its minute or second, as a day does.
  return Number(time / 1_000_000n) + (/T\d\d:\d\d:/i.test(text) ? 999 : 59_999);
}
