import type { JSX } from "preact";
import { sentence } from "../core/words";
import { dismissEnded } from "../state/activity";
import { type Connection, connection, isLive, setup, STALLED, status } from "../state/connection";
import { chosenKey, isBookOld, isPickerOpen, markets, snapshot } from "../state/market";
import { type Screen, screen } from "../state/preferences";
import { wordsFor } from "../state/wallet";
import { AccountPanel } from "./account";
import { BookPanel } from "./book";
import { ChartPanel } from "./chart";
import { Callout, Empty, Icon } from "./controls";
import { MarketBar } from "./market-bar";
import { Notices } from "./notices";
import { OrderForm } from "./order-form";
import { TopBar } from "./top-bar";
import { TradesPanel } from "./trades";

const TROUBLE: Partial<Record<Connection, string>> = {
  offline:
    "Connection lost: the page's server does not answer. What you see may be out of date. Trying again…",
  lost: "Connection lost: the chain's node does not answer. What you see may be out of date. Trying again…",
};

const BOOK_IS_OLD = "The order book cannot be read just now. What you see may be out of date. Trying again…";

const SCREENS: readonly [Screen, string][] = [
  ["chart", "Chart"],
  ["book", "Book"],
  ["trade", "Trade"],
  ["account", "Account"],
];

/** What has been read on one screen does not follow to the next. */
function goTo(name: Screen): void {
  dismissEnded();
  screen.value = name;
}

function Panels(): JSX.Element {
  const { value, error } = snapshot.answer.value;
  const hasNone = chosenKey.value === undefined && markets.value.value?.length === 0;
  if (hasNone || (error && !value && isLive.value)) {
    return (
      <div class="panel lone">
        <Empty title={hasNone ? "This order book has no market yet" : "This market cannot be shown"}>
          <p>
            {hasNone ? "Any two assets make one. Choose them, and place its first order." : wordsFor(error)}
          </p>
          <button class="button primary" onClick={() => (isPickerOpen.value = true)}>
            Choose a market
          </button>
        </Empty>
      </div>
    );
  }
  return (
    <div class="panels" data-screen={screen.value}>
      <ChartPanel />
      <BookPanel />
      <OrderForm />
      <AccountPanel />
      <TradesPanel />
    </div>
  );
}

function Footer(): JSX.Element {
  const { chainId, contract, admin } = setup.value ?? {};
  return (
    <footer>
      {contract && (
        <p>
          Chain {chainId}, block {status.value?.height}. Order book <span class="address">{contract}</span>.{" "}
          {admin && (
            <>
              Its admin, <span class="address">{admin}</span>, can replace its code.
            </>
          )}
        </p>
      )}
      <p>
        TradingView Lightweight Charts™, Copyright © 2025{" "}
        <a href="https://www.tradingview.com/" target="_blank" rel="noreferrer">
          TradingView, Inc.
        </a>{" "}
        ·{" "}
        <a href="licences.txt" target="_blank">
          Licences
        </a>
      </p>
    </footer>
  );
}

export function Page(): JSX.Element {
  // The embedded chain has no node to lose, so the server says what happened to it.
  const cause = connection.value === "lost" && setup.value?.mode !== "node" && status.value?.historyNotes[0];
  const trouble = cause
    ? `Connection lost. ${sentence(cause)}`
    : (TROUBLE[connection.value] ?? (isBookOld.value ? BOOK_IS_OLD : undefined));
  const skip = (): void => {
    screen.value = "trade";
    setTimeout(() => document.querySelector<HTMLElement>(".order-form input:checked")?.focus());
  };
  return (
    <>
      <TopBar onSkip={skip} />
      <main class={trouble ? "stale" : undefined}>
        <div class="masthead">
          {trouble && (
            <div class="trouble">
              <Callout tone="error">{trouble}</Callout>
            </div>
          )}
          {!trouble && connection.value === "stalled" && <Callout tone="warning">{STALLED}</Callout>}
          <div class="market-row">
            <MarketBar />
            <Notices />
          </div>
        </div>
        <Panels />
      </main>
      <Footer />
      <nav class="screens" aria-label="Screens">
        {SCREENS.map(([name, text]) => (
          <button key={name} aria-current={screen.value === name && "page"} onClick={() => goTo(name)}>
            <Icon name={name} />
            {text}
          </button>
        ))}
      </nav>
    </>
  );
}
