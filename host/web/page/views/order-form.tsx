import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Market } from "../../wire";
import { withoutAmount } from "../core/ticket";
import { isSending } from "../state/activity";
import { isLive } from "../state/connection";
import { market } from "../state/market";
import { orderPreview, reading, ticket } from "../state/previews";
import { wallet } from "../state/wallet";
import { Callout, Choice, Loading, NumberField } from "./controls";
import { AmountField, change, errorOf, Options, PriceField } from "./order-fields";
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

function Outlook(): JSX.Element {
  const answer = orderPreview.answer.value;
  const [preview, problem] = [answer.error === undefined ? answer.value : undefined, problemOf(answer)];
  const warnings = [preview?.deed.warning, preview?.deed.dangers[0]].filter(Boolean);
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
      {problem && <Callout tone="error">{problem}</Callout>}
      {!problem && warnings.length > 0 && (
        <Callout tone="warning">
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Callout>
      )}
      {preview ? (
        <Figures
          figures={[...preview.deed.figures.filter(({ isDetail }) => !isDetail), feeFigure(preview)]}
        />
      ) : (
        !problem && <Figures figures={blank} />
      )}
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
    // An order that empties the deposit changes `useBalance` by itself.
    const isSame = (["side", "type", "price", "amount", "unit"] as const).every(
      (field) => ticket.value[field] === reviewed[field],
    );
    if (isSame) ticket.value = withoutAmount(ticket.value);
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
        <div class="submit">
          {wallet.value ? (
            <button class={`button large ${side}`} disabled={!canReview}>
              {side === "buy" ? "Buy" : "Sell"} {pair.base.symbol}
            </button>
          ) : (
            <ConnectButton class="primary large" />
          )}
        </div>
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
