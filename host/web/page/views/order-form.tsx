import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { offerAndAsk } from "../../../market/currency";
import type { Market, Unit } from "../../wire";
import { heldIn, spendable } from "../core/funds";
import { exactly } from "../core/numbers";
import { type Ticket, withShare, withUnit } from "../core/ticket";
import { isSending } from "../state/activity";
import { isLive } from "../state/connection";
import { market, snapshot } from "../state/market";
import { orderPreview, reading, ticket } from "../state/previews";
import { account, wallet, wordsFor } from "../state/wallet";
import { Callout, Check, Choice, Loading, NumberField } from "./controls";
import { feeFigure, Figures, problemOf, Review } from "./review";
import { ConnectButton } from "./top-bar";

const SIDES = [
  ["buy", "Buy"],
  ["sell", "Sell"],
] as const;
const TYPES = [
  ["limit", "Limit"],
  ["market", "Market"],
] as const;
const EXPIRIES = {
  never: "Never",
  "10m": "In 10 minutes",
  "1h": "In 1 hour",
  "1d": "In 1 day",
  "7d": "In 7 days",
  "30d": "In 30 days",
};
const SHARES = [25, 50, 75, 100];

const change = (changes: Partial<Ticket>): void => void (ticket.value = { ...ticket.value, ...changes });

const errorOf = (field: "price" | "amount" | "slippage"): string | false => {
  const error = reading.value?.errors[field];
  return error !== undefined && wordsFor(error);
};

function PriceField({ pair }: { pair: Market }): JSX.Element {
  const { bids = [], asks = [] } = snapshot.value.value ?? {};
  const best = [
    ["Bid", bids[0]?.price],
    ["Ask", asks[0]?.price],
  ];
  const aside = (
    <span>
      {best.map(
        ([name, price]) =>
          price && (
            <button
              key={name}
              type="button"
              class="link"
              aria-label={`Use the best ${name}`}
              onClick={() => change({ price })}
            >
              {name}
            </button>
          ),
      )}
    </span>
  );
  return (
    <NumberField
      label="Price"
      value={ticket.value.price}
      error={errorOf("price")}
      aside={aside}
      onInput={(price) => change({ price })}
    >
      <span class="unit">{pair.quote.symbol}</span>
    </NumberField>
  );
}

function AmountField({ pair }: { pair: Market }): JSX.Element {
  const { side, amount, unit, useBalance } = ticket.value;
  const [paidIn] = offerAndAsk(side, pair);
  const [holdings, reserve] = [account.value.value?.holdings, wallet.value?.trader.feeReserve];
  const available = holdings && (
    <span>Available {exactly(heldIn(holdings, paidIn.info, useBalance), paidIn)}</span>
  );
  const funds = holdings ? spendable(holdings, paidIn.info, useBalance, reserve) : 0n;
  return (
    <div>
      <NumberField
        label="Amount"
        value={amount}
        error={errorOf("amount")}
        aside={available}
        onInput={(text) => change({ amount: text })}
      >
        <select
          class="select"
          aria-label="Counted in"
          value={unit}
          onChange={(event) => (ticket.value = withUnit(ticket.value, event.currentTarget.value as Unit))}
        >
          <option value="base">{pair.base.symbol}</option>
          <option value="quote">{pair.quote.symbol}</option>
        </select>
      </NumberField>
      <div class="shares" role="group" aria-label="Share of your funds">
        {SHARES.map((percent) => (
          <button
            key={percent}
            type="button"
            class="button small"
            disabled={funds === 0n}
            onClick={() => (ticket.value = withShare(ticket.value, pair, percent, funds))}
          >
            {percent}%
          </button>
        ))}
      </div>
    </div>
  );
}

function Options({ pair }: { pair: Market }): JSX.Element {
  const { side, type, postOnly, expiry, useBalance } = ticket.value;
  const hasDeposit = heldIn(account.value.value?.holdings ?? [], offerAndAsk(side, pair)[0].info, true) > 0n;
  return (
    <>
      {type === "limit" && (
        <div class="options">
          <Check checked={postOnly} onChange={(checked) => change({ postOnly: checked })}>
            <span title="The order only waits in the book. It is refused if it would trade at once.">
              Post-only
            </span>
          </Check>
          <label>
            <span class="muted">Expires</span>
            <select
              class="select small"
              value={expiry}
              onChange={(event) => change({ expiry: event.currentTarget.value })}
            >
              {Object.entries(EXPIRIES).map(([value, text]) => (
                <option key={value} value={value}>
                  {text}
                </option>
              ))}
            </select>
          </label>
        </div>
      )}
      {(hasDeposit || useBalance) && (
        <Check checked={useBalance} onChange={(checked) => change({ useBalance: checked })}>
          Pay from my deposit
        </Check>
      )}
    </>
  );
}

function Outlook(): JSX.Element {
  const answer = orderPreview.answer.value;
  const [preview, problem] = [answer.error === undefined ? answer.value : undefined, problemOf(answer)];
  const blank = ["You pay", "You get", "Average price", "Price impact", "Network fee"].map((label) => ({
    label,
    value: "–",
  }));
  return (
    <div
      class="outlook"
      role="group"
      aria-label="Preview"
      aria-busy={!!reading.value?.intent && !preview && !problem}
    >
      {preview ? (
        <Figures
          figures={[...preview.deed.figures.filter(({ isDetail }) => !isDetail), feeFigure(preview)]}
        />
      ) : (
        !problem && <Figures figures={blank} />
      )}
      {problem && <Callout tone="error">{problem}</Callout>}
      {!problem && preview?.deed.dangers[0] && <Callout tone="warning">{preview.deed.dangers[0]}</Callout>}
      {!problem &&
        preview?.deed.notes.map((note) => (
          <p key={note} class="muted">
            {note}
          </p>
        ))}
    </div>
  );
}

function Form({ pair }: { pair: Market }): JSX.Element {
  const isReviewing = useSignal(false);
  const { side, type, slippage } = ticket.value;
  const answer = orderPreview.answer.value;
  // A preview that is still on its way does not hold up Enter: the review waits for it.
  const canReview =
    !!reading.value?.intent && !!wallet.value && isLive.value && !problemOf(answer) && !isSending.value;
  function review(event: SubmitEvent): void {
    event.preventDefault();
    isReviewing.value = canReview;
  }
  const close = (): void => void (isReviewing.value = false);
  const reviewed = ticket.value;
  const clear = (): void => {
    close();
    if (ticket.value === reviewed) change({ amount: "" });
  };
  return (
    <>
      <form onSubmit={review}>
        <Choice
          label="Side"
          class="sides"
          options={SIDES}
          value={side}
          onChange={(value) => change({ side: value })}
        />
        {type === "limit" && <PriceField pair={pair} />}
        <AmountField pair={pair} />
        {type === "market" && (
          <NumberField
            label="Slippage"
            value={slippage}
            error={errorOf("slippage")}
            aside={<span>How far the price may move</span>}
            onInput={(text) => change({ slippage: text })}
          >
            <span class="unit">%</span>
          </NumberField>
        )}
        <Options pair={pair} />
        <Outlook />
        {wallet.value ? (
          <button class={`button large ${side}`} disabled={!canReview}>
            {side === "buy" ? "Buy" : "Sell"} {pair.base.symbol}
          </button>
        ) : (
          <ConnectButton class="primary large" />
        )}
      </form>
      {isReviewing.value && (
        <Review title="Review your order" latest={answer} onClose={close} onSent={clear} />
      )}
    </>
  );
}

export const OrderForm = (): JSX.Element => (
  <section class="panel order-form" aria-label="Order form">
    <div class="panel-head">
      <Choice
        label="Kind of order"
        class="underlined"
        options={TYPES}
        value={ticket.value.type}
        onChange={(type) => change({ type })}
      />
    </div>
    {market.value ? <Form pair={market.value} /> : <Loading />}
  </section>
);
