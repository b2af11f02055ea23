import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Bar } from "../../wire";
import { revision, setup, status } from "../state/connection";
import { chosenKey, snapshot } from "../state/market";
import { ask, live } from "../state/server";
import { wordsFor } from "../state/wallet";
import { Candles } from "./candles";
import { Choice, Empty, Loading } from "./controls";
import { Depth } from "./depth";

const KINDS = [
  ["price", "Candles"],
  ["depth", "Depth"],
] as const;
const INTERVALS = [
  [1, "1m"],
  [5, "5m"],
  [15, "15m"],
  [60, "1h"],
  [240, "4h"],
  [1440, "1d"],
] as const;

const kind = signal<"price" | "depth">("price");
const minutes = signal<number>(15);
const tradeCount = computed(() => status.value?.tradeCount);
const hasFailed = signal(false);

const bars = live(
  () => (setup.value && chosenKey.value ? { market: chosenKey.value, minutes: minutes.value } : undefined),
  (query) => ask<Bar[]>("bars", query),
  // Candles change only with a trade, but a request that failed is tried again.
  () => [tradeCount.value, hasFailed.value && revision.value],
);
bars.answer.subscribe(({ error }) => (hasFailed.value = error !== undefined));

function Picture(): JSX.Element {
  const [shown, { value, error }] = [snapshot.value.value, bars.answer.value];
  if (!shown) return <Loading />;
  if (kind.value === "depth") return <Depth book={shown} />;
  if (!value) return error ? <Empty title="The chart cannot be shown">{wordsFor(error)}</Empty> : <Loading />;
  if (value.length > 0)
    return (
      <Candles
        key={`${chosenKey.value} ${minutes.value}`}
        bars={value}
        minutes={minutes.value}
        market={shown.market}
      />
    );
  return (
    <Empty title="No trades yet">
      <p>
        The chart starts with the first trade.{" "}
        {shown.bids.length + shown.asks.length === 0
          ? "Place a limit order to open this market."
          : "It happens when a buy and a sell meet at one price."}
      </p>
      {setup.value?.mode === "practice" && (
        <p>To be the other side too, open this page in a private window.</p>
      )}
    </Empty>
  );
}

export const ChartPanel = (): JSX.Element => (
  <section class="panel chart" aria-label="Chart">
    <div class="panel-head">
      <Choice
        label="Kind of chart"
        class="underlined"
        options={KINDS}
        value={kind.value}
        onChange={(value) => (kind.value = value)}
      />
      {kind.value === "price" && (
        <Choice<number>
          label="Interval"
          class="quiet"
          options={INTERVALS}
          value={minutes.value}
          onChange={(value) => (minutes.value = value)}
        />
      )}
    </div>
    <Picture />
  </section>
);
