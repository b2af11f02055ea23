import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Side } from "../../../client/limit-order-types";
import { larger } from "../../../client/order-cost";
import type { Snapshot } from "../../wire";
import { type Row, rowsOf, spreadOf, stepsFor } from "../core/book";
import { fixed, fixedUnits, grouped, padded, percentOf, placesOf } from "../core/numbers";
import { withPrice } from "../core/ticket";
import { places, snapshot, usualPrice } from "../state/market";
import { screen } from "../state/preferences";
import { ticket } from "../state/previews";
import { account } from "../state/wallet";
import { Loading, moveFocus, onSingleClick } from "./controls";

const ROWS = 10;

function fillIn(price: string): void {
  ticket.value = withPrice(ticket.value, price);
  screen.value = "trade";
}

function Middle({ book }: { book: Snapshot }): JSX.Element {
  const [spread, { price }] = [spreadOf(book), places.value!];
  const [latest] = book.trades;
  return (
    <div class="book-middle">
      <b class={latest?.side}>
        <span class="unseen">Last price </span>
        {book.last ? fixed(book.last, price) : "–"}
      </b>
      {spread && (
        <span class="muted">
          {spread.isCrossed ? "Crossed by" : "Spread"} {fixed(spread.size, price)} ({spread.percent})
        </span>
      )}
    </div>
  );
}

function Ladder({ book, step }: { book: Snapshot; step: string }): JSX.Element {
  const { base, quote } = book.market;
  const own = account.value.value?.orders.filter(({ status }) => status === "open").map(({ order }) => order);
  const [bids, asks] = (["buy", "sell"] as const).map((side) =>
    rowsOf(side === "buy" ? book.bids : book.asks, side, step, book.market, own).slice(0, ROWS),
  );
  const most = larger(bids.at(-1)?.total ?? 0n, asks.at(-1)?.total ?? 0n);
  const amount = (units: bigint): string => fixedUnits(units, base, places.value!.base);
  const entry = asks[0] ?? bids[0];
  // Keyed by place, so that the focus stays where it is while prices move.
  const rowOf = (row: Row, side: Side, place: number): JSX.Element => (
    <button
      key={place}
      class={`level ${row.ownAmount > 0n ? "own" : ""}`}
      tabIndex={row === entry ? 0 : -1}
      title={row.ownAmount > 0n ? `Yours: ${amount(row.ownAmount)} ${base.symbol}` : undefined}
      onClick={onSingleClick(() => fillIn(row.price))}
    >
      <i style={{ width: `${percentOf(row.total, most)}%` }} />
      <span class="unseen">{side === "buy" ? "Bid" : "Ask"}</span>
      <span class={side}>{grouped(padded(row.price, placesOf(step)))}</span>
      <span>{amount(row.amount)}</span>
      <span class="muted">{amount(row.total)}</span>
      {row.ownAmount > 0n && <span class="unseen">with your order</span>}
    </button>
  );
  const half = (rows: Row[], side: Side): JSX.Element => {
    const shown = rows.map((row, place) => rowOf(row, side, place));
    return (
      <div class={side === "buy" ? "bids" : "asks"}>
        {side === "buy" ? shown : shown.reverse()}
        {rows.length === 0 && <p class="muted">Nobody is {side === "buy" ? "buying" : "selling"} yet</p>}
      </div>
    );
  };
  return (
    <div class="ladder" onKeyDown={(event) => moveFocus(event, "ArrowUp", "ArrowDown")}>
      <div class="columns">
        <span>Price, {quote.symbol}</span>
        <span>Amount, {base.symbol}</span>
        <span>Total</span>
      </div>
      {half(asks, "sell")}
      <Middle book={book} />
      {half(bids, "buy")}
    </div>
  );
}

export function BookPanel(): JSX.Element {
  const chosen = useSignal("");
  const [book, steps] = [snapshot.value.value, stepsFor(usualPrice.value)];
  const step = steps.includes(chosen.value) ? chosen.value : steps[0];
  return (
    <section class="panel book" aria-label="Order book">
      <div class="panel-head">
        <h2>Order book</h2>
        <select
          class="select small"
          aria-label="Group prices by"
          value={step}
          onChange={(event) => (chosen.value = event.currentTarget.value)}
        >
          {steps.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
      </div>
      {book ? <Ladder book={book} step={step} /> : <Loading />}
    </section>
  );
}
