// A table on a wide screen, and a list of cards on a phone.
import type { ComponentChildren, JSX } from "preact";
import { formatUnits } from "../../../client/decimal";
import type { Side } from "../../../client/limit-order-types";
import { type Currency, showPair } from "../../../market/currency";
import type { Market } from "../../wire";
import { aligner } from "../core/numbers";
import { UnnamedTag } from "./market-bar";

export interface Column<Row> {
  readonly label: string;
  /** `lead` heads a card, and `actions` ends it. */
  readonly kind?: "lead" | "number" | "actions";
  cell(row: Row): ComponentChildren;
}

/** Exact numbers, with their decimal points one under another. */
export function numberColumn<Row>(
  label: string,
  rows: readonly Row[],
  text: (row: Row) => string,
): Column<Row> {
  const align = aligner(rows.map(text));
  return { label, kind: "number", cell: (row) => align(text(row)) };
}

/** By their labels. They count one asset in each row, so they all get the same decimals. */
export function amountColumns<Row>(
  rows: readonly Row[],
  assetOf: (row: Row) => Currency,
  columns: Readonly<Record<string, (row: Row) => bigint>>,
): Column<Row>[] {
  const text = (row: Row, units: (row: Row) => bigint): string =>
    formatUnits(units(row), assetOf(row).decimals);
  const align = aligner(Object.values(columns).flatMap((units) => rows.map((row) => text(row, units))));
  return Object.entries(columns).map(([label, units]) => ({
    label,
    kind: "number",
    cell: (row) => align(text(row, units), assetOf(row).decimals),
  }));
}

export const MarketCell = ({ market, side }: { market: Market; side?: Side }): JSX.Element => (
  <>
    <span class={`side ${side ?? "muted"}`}>
      {side === "buy" ? "Buy" : side === "sell" ? "Sell" : "Both"}
    </span>
    <b>{showPair(market)}</b> <UnnamedTag assets={Object.values(market)} />
  </>
);

interface TableProps<Row> {
  rows: readonly Row[];
  columns: readonly Column<Row>[];
  keyOf(row: Row): string | number;
}

export const Table = <Row,>({ rows, columns, keyOf }: TableProps<Row>): JSX.Element => (
  <table class="table">
    <thead>
      <tr>
        {columns.map(({ label, kind }) => (
          <th key={label} class={kind}>
            <span class={kind === "actions" ? "unseen" : undefined}>{label}</span>
          </th>
        ))}
      </tr>
    </thead>
    <tbody>
      {rows.map((row) => (
        <tr key={keyOf(row)}>
          {columns.map(({ label, kind, cell }) => (
            <td key={label} class={kind} data-label={label}>
              {cell(row)}
            </td>
          ))}
        </tr>
      ))}
    </tbody>
  </table>
);
