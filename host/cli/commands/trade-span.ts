// --since and --until, each a block or a time.
import { InvalidArgumentError } from "commander";
import { type History, readTimeMs, type TradeFilter } from "../../history";
import { PhraseError } from "../../market/phrase";
import { wholeNumber } from "../command";

export interface Bound {
  readonly height?: number;
  readonly timeMs?: number;
  readonly typed: string;
}

export interface Span {
  readonly since?: Bound;
  readonly until?: Bound;
}

export const readBound =
  (edge: "start" | "end") =>
  (typed: string): Bound => {
    if (/^(block:|\d+$)/i.test(typed))
      return { height: wholeNumber(0)(typed.replace(/^block:/i, "")), typed };
    const timeMs = readTimeMs(typed, edge);
    if (timeMs !== undefined) return { timeMs, typed };
    throw new InvalidArgumentError(
      "Expected a block's number, a day such as 2026-01-31, or a time with its zone, such as 2026-01-31T12:00+01:00.",
    );
  };

export function checkSpan({ since, until }: Span): void {
  if ((["height", "timeMs"] as const).some((kind) => (since?.[kind] ?? 0) > (until?.[kind] ?? Infinity)))
    throw new PhraseError(`--since ${since!.typed} is after --until ${until!.typed}`);
}

/** Whoever types `--since 2026` may well mean the year. */
export const yearWarnings = ({ since, until }: Span): string[] =>
  Object.entries({ since, until }).flatMap(([name, bound]) =>
    bound && /^20\d\d$/.test(bound.typed)
      ? `--${name} ${bound.typed} is a block; for the year, give --${name} ${bound.typed}-${name === "since" ? "01-01" : "12-31"}`
      : [],
  );

export const hasTime = ({ since, until }: Span): boolean => (since?.timeMs ?? until?.timeMs) !== undefined;

export const filterOfSpan = ({ since, until }: Span): TradeFilter => ({
  fromHeight: since?.height,
  fromMs: since?.timeMs,
  toHeight: until?.height,
  toMs: until?.timeMs,
});

/** The blocks of the first and the last trade in the span. Undefined if it has none. */
export function blocksOfSpan(
  history: History,
  span: Span,
): { fromHeight: number; toHeight: number } | undefined {
  const filter = filterOfSpan(span);
  const [first] = history.allTrades(filter);
  return (
    first && { fromHeight: first.height, toHeight: history.trades({ ...filter, limit: 1 }).items[0].height }
  );
}

/** As in "No trades since block 5 until 2026-12-31". */
export const inSpan = ({ since, until }: Span): string =>
  Object.entries({ since, until })
    .map(([name, bound]) =>
      bound ? ` ${name} ${bound.height === undefined ? bound.typed : `block ${bound.height}`}` : "",
    )
    .join("");
