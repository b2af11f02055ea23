// The chosen market, and what is known of it.
import { computed, effect, signal } from "@preact/signals";
import { marketKey, type Snapshot, type Ticker, toWire } from "../../wire";
import { fixed, placesFor } from "../core/numbers";
import { revision, setup } from "./connection";
import { recall, remember } from "./preferences";
import { ask, live } from "./server";

function keyInAddress(): string | undefined {
  return new URLSearchParams(location.hash.slice(1)).get("market") ?? undefined;
}

export const chosenKey = signal(keyInAddress());

export const isPickerOpen = signal(false);

export const markets = live(
  () => setup.value?.id,
  () => ask<Ticker[]>("markets"),
  () => (isPickerOpen.value || chosenKey.value === undefined) && revision.value,
);

export const snapshot = live(
  () => (setup.value ? chosenKey.value : undefined),
  (market) => ask<Snapshot>("market", { market }),
  () => revision.value,
);

export const market = computed(() => snapshot.value.value?.market);

export const isBookOld = computed(() => !!snapshot.value.value && snapshot.answer.value.error !== undefined);

/** Changes only if the book does, which on a node is far less often than the block. */
export const bookText = computed(() => toWire([snapshot.value.value?.bids, snapshot.value.value?.asks]));

export const usualPrice = computed(() => {
  const { last, asks = [], bids = [] } = snapshot.value.value ?? {};
  return last ?? asks[0]?.price ?? bids[0]?.price;
});

export const pricedMarket = computed(() => market.value && { ...market.value, usualPrice: usualPrice.value });

export const places = computed(() => market.value && placesFor(market.value, usualPrice.value));

export function chooseMarket(key: string): void {
  chosenKey.value = key;
  remember("market", key);
  history.replaceState(null, "", `#market=${key}`);
}

export function startMarket(): void {
  addEventListener("hashchange", () => (chosenKey.value = keyInAddress() ?? chosenKey.value));
  effect(() => {
    const keys = markets.value.value?.map((ticker) => marketKey(ticker.market)) ?? [];
    if (chosenKey.value === undefined && keys.length > 0)
      chooseMarket(keys.find((key) => key === recall("market")) ?? keys[0]);
  });
  effect(() => {
    const { market: shown, last } = snapshot.value.value ?? {};
    const name =
      shown &&
      `${last ? `${fixed(last, places.value!.price)} ` : ""}${shown.base.symbol}/${shown.quote.symbol}`;
    document.title = `${name ? `${name} · ` : ""}Limitbook${setup.value?.mode === "demo" ? " demo" : ""}`;
  });
}
