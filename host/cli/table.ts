import { type Line, safeText } from "./terminal";

/** Left, right, or on the decimal point of the number that each cell begins with. */
export type Align = "left" | "right" | "point";

const widest = (cells: readonly string[]): number =>
  cells.reduce((most, cell) => Math.max(most, cell.length), 0);

/** The heading ends at the point where it can, so that it stands over every number. */
function alignOnPoint(heading: string, cells: readonly string[]): string[] {
  const parts = cells.map((cell) => /^([+-]?\d*)(\S*)(.*)$/.exec(cell)!.slice(1));
  const [whole, fraction, rest] = [0, 1, 2].map((index) => widest(parts.map((part) => part[index])));
  return [
    heading.padStart(whole).padEnd(whole + fraction + rest),
    ...parts.map((part) => part[0].padStart(whole) + part[1].padEnd(fraction) + part[2].padEnd(rest)),
  ];
}

/** The heading, and then one line for each row. */
export function table(
  columns: readonly [heading: string, Align][],
  rows: readonly (readonly string[])[],
): string[] {
  const padded = columns.map(([heading, align], index) => {
    const body = rows.map((row) => safeText(row[index]));
    const cells = align === "point" ? alignOnPoint(safeText(heading), body) : [safeText(heading), ...body];
    const width = widest(cells);
    return cells.map((cell) => (align === "left" ? cell.padEnd(width) : cell.padStart(width)));
  });
  return padded[0].map((_, line) =>
    padded
      .map((cells) => cells[line])
      .join("   ")
      .trimEnd(),
  );
}

export const grouped = (count: number | bigint): string => count.toLocaleString("en-US");

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** A table under a bold heading, or `whenEmpty`. */
export function listing(
  columns: Parameters<typeof table>[0],
  rows: Parameters<typeof table>[1],
  whenEmpty: string,
): Line[] {
  if (rows.length === 0) return [whenEmpty];
  const [heading, ...lines] = table(columns, rows);
  return [{ text: heading, tone: "bold" }, ...lines];
}
