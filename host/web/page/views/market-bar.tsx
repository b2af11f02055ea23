// The market's name and figures, and the picker behind the name.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { assetName } from "../../../client/asset";
import { showPair } from "../../../market/currency";
import { type Listed, type Market, marketKey, type Ticker } from "../../wire";
import { changeBetween, fixed, fixedUnits, placesFor } from "../core/numbers";
import { chooseMarket, chosenKey, isPickerOpen, markets, places, snapshot } from "../state/market";
import { ask } from "../state/server";
import { wordsFor } from "../state/wallet";
import { Callout, Icon, moveFocus } from "./controls";
import { Dialog } from "./dialog";

export const UnnamedTag = ({ assets }: { assets: readonly Listed[] }): JSX.Element | null =>
  assets.every(({ isNamed }) => isNamed) ? null : <span class="tag warning">Unverified</span>;

/** Gives in full each asset that goes by a name of its own choosing. */
export function UnnamedWarning({ assets }: { assets: readonly Listed[] }): JSX.Element | null {
  const unnamed = assets.filter(({ isNamed }) => !isNamed);
  if (unnamed.length === 0) return null;
  return (
    <Callout tone="warning">
      {unnamed.map(({ key, symbol, info }) => (
        <p key={key}>
          <b>{symbol}</b> is unverified: anyone can make an asset of any name. It is the{" "}
          {"token" in info ? "token at" : "coin"} <span class="address">{assetName(info)}</span>
          {"denom" in info && ", counted in its smallest units"}.
        </p>
      ))}
    </Callout>
  );
}

function DayChange({ day }: Ticker): JSX.Element {
  const { text, direction } = day ? changeBetween(day.open, day.close) : { text: "–", direction: "flat" };
  return <span class={direction}>{text}</span>;
}

function choose(market: Market): void {
  chooseMarket(marketKey(market));
  isPickerOpen.value = false;
}

function OtherPair(): JSX.Element {
  const problem = useSignal<string | undefined>(undefined);
  function open(event: SubmitEvent): void {
    event.preventDefault();
    const typed = new FormData(event.currentTarget as HTMLFormElement);
    const [base, quote] = ["base", "quote"].map((name) => String(typed.get(name)).trim());
    ask<Market>("pair", { base, quote }).then(choose, (error) => (problem.value = wordsFor(error)));
  }
  return (
    <form class="other-pair" onSubmit={open}>
      <h3>Any other pair</h3>
      <p class="muted">Give each asset by its symbol, denom or token address.</p>
      <div>
        <input
          type="text"
          class="text"
          name="base"
          aria-label="Asset to trade"
          placeholder="Trade"
          required
          autocapitalize="off"
        />
        <input
          type="text"
          class="text"
          name="quote"
          aria-label="Asset to price it in"
          placeholder="Priced in"
          required
          autocapitalize="off"
        />
        <button class="button">Open</button>
      </div>
      {problem.value && <Callout tone="error">{problem.value}</Callout>}
    </form>
  );
}

function Picker(): JSX.Element {
  const search = useSignal("");
  const all = markets.value.value ?? [];
  const found = all.filter(({ market }) =>
    `${showPair(market)} ${marketKey(market)}`.toLowerCase().includes(search.value.trim().toLowerCase()),
  );
  return (
    <Dialog title="Markets" onClose={() => (isPickerOpen.value = false)}>
      {all.length > 0 && (
        <input
          type="search"
          class="text"
          aria-label="Search markets"
          placeholder="Search"
          onInput={(event) => (search.value = event.currentTarget.value)}
          onKeyUp={(event) => event.key === "Enter" && search.value && found[0] && choose(found[0].market)}
        />
      )}
      <div class="market-list" onKeyDown={(event) => moveFocus(event, "ArrowUp", "ArrowDown")}>
        {found.map((ticker) => {
          const { market, last } = ticker;
          const key = marketKey(market);
          return (
            <button key={key} aria-current={key === chosenKey.value} onClick={() => choose(market)}>
              <span>
                <b>{showPair(market)}</b> <UnnamedTag assets={Object.values(market)} />
              </span>
              <span>{last ? fixed(last, placesFor(market, last).price) : "–"}</span>
              <DayChange {...ticker} />
            </button>
          );
        })}
        {found.length === 0 && all.length > 0 && <p class="muted">No market matches.</p>}
      </div>
      <OtherPair />
    </Dialog>
  );
}

export function MarketBar(): JSX.Element {
  const [shown, decimals] = [snapshot.value.value, places.value];
  const { market, last, day } = shown ?? {};
  const price = (text: string | undefined): string => (text ? fixed(text, decimals!.price) : "–");
  const volume = (asset: Listed | undefined, units = 0n): string =>
    asset ? fixedUnits(units, asset, 2) : "–";
  const figures = [
    ["24h high", price(day?.high)],
    ["24h low", price(day?.low)],
    [`24h volume${market ? `, ${market.base.symbol}` : ""}`, volume(market?.base, day?.baseVolume)],
    [`24h volume${market ? `, ${market.quote.symbol}` : ""}`, volume(market?.quote, day?.quoteVolume)],
  ];
  return (
    <section class="market-bar" aria-label="Market">
      <div class="market-line">
        <button class="market-name" aria-haspopup="dialog" onClick={() => (isPickerOpen.value = true)}>
          <span class="unseen">Market: </span>
          <span>{market ? showPair(market) : "Markets"}</span>
          <Icon name="down" />
        </button>
        <dl class="last">
          <div>
            <dt class="unseen">Last price</dt>
            <dd class="last-price">{price(last)}</dd>
          </div>
          <div>
            <dt>24h change</dt>
            <dd>{shown ? <DayChange {...shown} /> : "–"}</dd>
          </div>
        </dl>
        <dl class="day">
          {figures.map(([label, value], index) => (
            <div key={index}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      </div>
      <UnnamedWarning assets={Object.values(market ?? {})} />
      {isPickerOpen.value && <Picker />}
    </section>
  );
}
