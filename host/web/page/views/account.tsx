import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { setup } from "../state/connection";
import { account, address, wordsFor } from "../state/wallet";
import { Balances, FaucetButton } from "./balances";
import { Empty, Fitted, Loading, moveFocus } from "./controls";
import { ClosedOrders, Export, OwnTrades } from "./history";
import { CancelAll, OpenOrders } from "./open-orders";

const TABS = { orders: "Open orders", closed: "Order history", trades: "Your trades", balances: "Balances" };

const SHORT_TABS = { orders: "Orders", closed: "History", trades: "Trades", balances: "Balances" };

type Tab = keyof typeof TABS;

const tab = signal<Tab>("orders");

function Content(): JSX.Element {
  const { value, error } = account.answer.value;
  if (!address.value) {
    return (
      <Empty title="No wallet is connected">
        {setup.value?.mode === "node"
          ? "Connect Keplr or Leap to trade, and to see your orders and balances here."
          : "The practice wallet comes with play money, and needs nothing installed."}
      </Empty>
    );
  }
  if (tab.value === "closed") return <ClosedOrders />;
  if (tab.value === "trades") return <OwnTrades />;
  if (!value)
    return error ? <Empty title="Your account cannot be shown">{wordsFor(error)}</Empty> : <Loading />;
  return tab.value === "orders" ? <OpenOrders {...value} /> : <Balances {...value} />;
}

export function AccountPanel(): JSX.Element {
  const { orders = [], holdings = [] } = account.value.value ?? {};
  const counts: Partial<Record<Tab, [number, string]>> = {
    orders: [orders.length, "open"],
    balances: [holdings.filter(({ deposited }) => deposited > 0n).length, "to withdraw"],
  };
  return (
    <section class="panel account" aria-label="Your account">
      <div class="panel-head">
        <div
          class="tabs"
          role="tablist"
          aria-label="Your account"
          onKeyDown={(event) => moveFocus(event, "ArrowLeft", "ArrowRight")?.click()}
        >
          {(Object.keys(TABS) as Tab[]).map((name) => {
            const [count, meaning] = counts[name] ?? [0];
            const isChosen = tab.value === name;
            return (
              <button
                key={name}
                id={`tab-${name}`}
                role="tab"
                aria-selected={isChosen}
                tabIndex={isChosen ? 0 : -1}
                onClick={() => (tab.value = name)}
              >
                <Fitted long={TABS[name]} short={SHORT_TABS[name]} />
                {count > 0 && (
                  <span class="count" title={`${count} ${meaning}`}>
                    {count}
                    <span class="unseen"> {meaning}</span>
                  </span>
                )}
              </button>
            );
          })}
        </div>
        {address.value && (
          <div class="panel-actions">
            {tab.value === "orders" && <CancelAll />}
            {tab.value === "trades" && <Export />}
            {tab.value === "balances" && <FaucetButton class="small" />}
          </div>
        )}
      </div>
      <div class="scroller" role="tabpanel" aria-labelledby={`tab-${tab.value}`} tabIndex={0}>
        <Content key={address.value} />
      </div>
    </section>
  );
}
