// The account's past: how its orders ended, and its trades.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { ClosedOrder, OwnTrade, Rows } from "../../wire";
import { showFullMoment } from "../core/times";
import { announce } from "../state/activity";
import { isLive, revision, status } from "../state/connection";
import { ask, fetchText, live } from "../state/server";
import { address, wordsFor } from "../state/wallet";
import { Empty, Loading } from "./controls";
import { Progress } from "./open-orders";
import { amountColumns, type Column, MarketCell, numberColumn, Table } from "./table";
import { HistoryNotes } from "./trades";

const EXPORT_TIMEOUT_MS = 300_000;

const YEARS_OFFERED = 6;

const ENDINGS: Readonly<Record<ClosedOrder["how"], string>> = {
  filled: "Filled",
  cancelled: "Cancelled",
  expired: "Expired",
  dust: "Rest too small to fill",
  self_trade: "Met your own order",
  stopped: "Rest returned",
};

interface PagesProps<Row> {
  path: string;
  empty: JSX.Element;
  columnsOf(rows: readonly Row[]): Column<Row>[];
}

function Pages<Row extends { id: number }>({ path, empty, columnsOf }: PagesProps<Row>): JSX.Element {
  const cursors = useSignal<readonly number[]>([]);
  const page = useMemo(
    () =>
      live(
        () => (address.value ? { address: address.value, before: cursors.value.at(-1) } : undefined),
        (query) => ask<Rows<Row>>(path, query),
        () => revision.value,
      ),
    [],
  );
  useEffect(() => page.stop, []);
  const { value, error } = page.answer.value;
  if (!value)
    return error ? <Empty title="The history cannot be shown">{wordsFor(error)}</Empty> : <Loading />;
  const { rows, next } = value;
  return (
    <>
      <HistoryNotes />
      {rows.length > 0 ? <Table rows={rows} columns={columnsOf(rows)} keyOf={({ id }) => id} /> : empty}
      {(next !== undefined || cursors.value.length > 0) && (
        <div class="buttons footnote">
          <button
            class="button small"
            disabled={cursors.value.length === 0}
            onClick={() => (cursors.value = cursors.value.slice(0, -1))}
          >
            Newer
          </button>
          <button
            class="button small"
            disabled={next === undefined}
            onClick={() => (cursors.value = [...cursors.value, next!])}
          >
            Older
          </button>
        </div>
      )}
    </>
  );
}

const sharedColumns = <Row extends OwnTrade | ClosedOrder>(
  rows: readonly Row[],
  lead: string,
): Column<Row>[] => [
  { label: lead, kind: "lead", cell: ({ market, side }) => <MarketCell market={market} side={side} /> },
  numberColumn("Price", rows, ({ price }) => price),
  ...amountColumns(rows, ({ market }) => market.base, { Amount: ({ quantity }) => quantity }),
];

export const ClosedOrders = (): JSX.Element => (
  <Pages<ClosedOrder>
    path="closed"
    empty={
      <Empty title="No closed orders">
        An order that has waited in the book is listed here once it ends.
      </Empty>
    }
    columnsOf={(rows) => [
      ...sharedColumns(rows, "Order"),
      {
        label: "Filled",
        kind: "number",
        cell: ({ filled, quantity }) => <Progress filled={filled} whole={quantity} />,
      },
      { label: "Outcome", cell: ({ how, price }) => `${ENDINGS[how]}${price ? "" : " on a change"}` },
      { label: "Closed", cell: ({ timeMs }) => showFullMoment(timeMs) },
      { label: "Number", kind: "number", cell: ({ id }) => <span class="muted">{id}</span> },
    ]}
  />
);

export const OwnTrades = (): JSX.Element => (
  <Pages<OwnTrade>
    path="trades"
    empty={<Empty title="No trades yet">Each trade of yours is listed here, in every market.</Empty>}
    columnsOf={(rows) => [
      ...sharedColumns(rows, "Trade"),
      ...amountColumns(rows, ({ market }) => market.quote, { Total: ({ total }) => total }),
      { label: "Role", cell: ({ roles }) => roles.join(", ").replace(/^./, (first) => first.toUpperCase()) },
      { label: "Time", cell: ({ timeMs }) => showFullMoment(timeMs) },
    ]}
  />
);

/** The file is saved only once all of it has come, so a refusal is never saved as if it were the trades. */
async function exportTrades(owner: string, year: string): Promise<void> {
  try {
    const csv = await fetchText(
      "trades.csv",
      { address: owner, year: year || undefined },
      undefined,
      EXPORT_TIMEOUT_MS,
    );
    const href = URL.createObjectURL(new Blob([csv], { type: "text/csv" }));
    Object.assign(document.createElement("a"), {
      href,
      download: `trades-${year && `${year}-`}${owner}.csv`,
    }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    announce("Export your trades")({ stage: "failed", error });
  }
}

export function Export(): JSX.Element {
  const year = useSignal("");
  const thisYear = new Date(status.value?.nowMs ?? Date.now()).getUTCFullYear();
  return (
    <>
      <span class="muted">An export has this order book's trades, without fees.</span>
      <select
        class="select small"
        aria-label="Year to export"
        value={year.value}
        onChange={(event) => (year.value = event.currentTarget.value)}
      >
        <option value="">All years</option>
        {Array.from({ length: YEARS_OFFERED }, (_, back) => `${thisYear - back}`).map((each) => (
          <option key={each} value={each}>
            {each} (UTC)
          </option>
        ))}
      </select>
      <button
        class="button small"
        disabled={!isLive.value}
        onClick={() => void exportTrades(address.value!, year.value)}
      >
        Export CSV
      </button>
    </>
  );
}
