import type { JSX } from "preact";
import type { Snapshot } from "../../wire";
import { fixed, fixedUnits } from "../core/numbers";
import { showRecent } from "../core/times";
import { status } from "../state/connection";
import { places, snapshot } from "../state/market";
import { Callout, Empty, Loading } from "./controls";

export function HistoryNotes(): JSX.Element | null {
  const notes = status.value?.historyNotes ?? [];
  return notes.length === 0 ? null : <Callout tone="note">{notes.join(" ")}</Callout>;
}

function Tape({ market: { base, quote }, trades }: Snapshot): JSX.Element {
  if (trades.length === 0) return <Empty title="No trades yet" />;
  return (
    <div class="scroller" tabIndex={0} role="group" aria-label="List of recent trades">
      <table class="tape">
        <thead>
          <tr>
            <th>Price, {quote.symbol}</th>
            <th>Amount, {base.symbol}</th>
            <th>Time</th>
          </tr>
        </thead>
        <tbody>
          {trades.map(({ id, side, price, quantity, timeMs, isKeeper }) => (
            <tr key={id}>
              <td class={side}>
                <span class="unseen">{side === "buy" ? "Bought at " : "Sold at "}</span>
                {fixed(price, places.value!.price)}
                {isKeeper && (
                  <span class="tag" title="The keeper trades between this book and a pool">
                    keeper
                  </span>
                )}
              </td>
              <td>{fixedUnits(quantity, base, places.value!.base)}</td>
              <td class="muted">{showRecent(timeMs, status.peek()!.nowMs)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function TradesPanel(): JSX.Element {
  const shown = snapshot.value.value;
  return (
    <section class="panel trades" aria-label="Recent trades">
      <div class="panel-head">
        <h2>Recent trades</h2>
      </div>
      <HistoryNotes />
      {shown ? <Tape {...shown} /> : <Loading />}
    </section>
  );
}
