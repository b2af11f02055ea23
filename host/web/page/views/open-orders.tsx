import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { showOrder, viewOrder } from "../../../market/order-view";
import { type Account, marketKey, type OpenOrder } from "../../wire";
import { cancelling, MOST_CANCELLED } from "../core/deeds";
import { percentOf, withGroupedAmounts } from "../core/numbers";
import { readTypedPrice } from "../core/ticket";
import { showEnd } from "../core/times";
import { readField } from "../core/typed";
import { sentence } from "../core/words";
import { isLive } from "../state/connection";
import { cancellingIds, cancelOrder, quoted } from "../state/previews";
import { account, wordsFor } from "../state/wallet";
import { Callout, Check, Empty, NumberField, onSingleClick } from "./controls";
import { Dialog } from "./dialog";
import { problemOf, Review, usePreview } from "./review";
import { amountColumns, type Column, MarketCell, numberColumn, Table } from "./table";

function CancelReview({
  ids,
  onClose,
  onDone,
}: {
  ids: readonly number[];
  onClose(): void;
  onDone(): void;
}): JSX.Element {
  const latest = usePreview(
    () => ids,
    (wished) => cancelling(wished, account.value.value?.orders),
  );
  return (
    <Review
      title="Cancel all orders"
      latest={latest}
      onClose={onClose}
      onSent={(isDone) => (isDone ? onDone() : onClose())}
    />
  );
}

export function CancelAll(): JSX.Element {
  const left = useSignal<readonly number[]>([]);
  const ids = account.value.value?.orders.map(({ order }) => order.id) ?? [];
  return (
    <>
      {ids.length > 0 && (
        <button class="button small" disabled={!isLive.value} onClick={() => (left.value = ids)}>
          Cancel all
        </button>
      )}
      {left.value.length > 0 && (
        <CancelReview
          key={left.value[0]}
          ids={left.value}
          onClose={() => (left.value = [])}
          onDone={() => (left.value = left.value.slice(MOST_CANCELLED))}
        />
      )}
    </>
  );
}

function Reprice({ open: { order, market }, onClose }: { open: OpenOrder; onClose(): void }): JSX.Element {
  const view = viewOrder(order, market);
  const [typed, postOnly, isReviewing] = [useSignal(view.price), useSignal(false), useSignal(false)];
  const read = (): ReturnType<typeof readField<string>> =>
    readField(typed.value, (text) => readTypedPrice(text, { ...market, usualPrice: view.price }));
  const latest = usePreview(
    () => {
      const price = typed.value === view.price ? undefined : read().value;
      return price === undefined
        ? undefined
        : ({ kind: "reprice", orderId: order.id, price, postOnly: postOnly.value } as const);
    },
    (intent) => quoted(marketKey(market), intent),
  );
  const title = `Reprice order ${order.id}`;
  if (isReviewing.value) return <Review title={title} latest={latest} onClose={onClose} onSent={onClose} />;
  const [{ value, error }, problem] = [read(), problemOf(latest)];
  return (
    <Dialog title={title} onClose={onClose}>
      <form onSubmit={(event) => (event.preventDefault(), (isReviewing.value = true))}>
        <p class="muted">
          {sentence(withGroupedAmounts(`it is to ${showOrder(view)}`, [market.base, market.quote]))} It keeps
          whatever is left of it, even if it trades meanwhile.
        </p>
        <NumberField
          label="New price"
          value={typed.value}
          error={error !== undefined && wordsFor(error)}
          onInput={(text) => (typed.value = text)}
        >
          <span class="unit">{market.quote.symbol}</span>
        </NumberField>
        <Check checked={postOnly.value} onChange={(checked) => (postOnly.value = checked)}>
          Post-only: refuse it if it would trade at once
        </Check>
        {problem && <Callout tone="error">{problem}</Callout>}
        <button
          class="button large primary"
          disabled={value === undefined || typed.value === view.price || !!problem}
        >
          Review
        </button>
      </form>
    </Dialog>
  );
}

export const Progress = ({ filled, whole }: { filled: bigint; whole: bigint }): JSX.Element => {
  const percent = percentOf(filled, whole);
  return (
    <span class="progress">
      <span class="track">
        <i style={{ width: `${percent}%` }} />
      </span>
      {percent === 0 && filled > 0n ? "<1" : percent}%
    </span>
  );
};

export function OpenOrders({ orders, hasMoreOrders }: Account): JSX.Element {
  const repriced = useSignal<OpenOrder | undefined>(undefined);
  const rows = orders.map((open) => ({ open, ...open, ...viewOrder(open.order, open.market) }));
  const columns: Column<(typeof rows)[number]>[] = [
    { label: "Order", kind: "lead", cell: (row) => <MarketCell market={row.market} side={row.side} /> },
    numberColumn("Price", rows, ({ price }) => price),
    ...amountColumns(rows, ({ base }) => base, {
      Amount: ({ quantity }) => quantity,
      Left: ({ left }) => left,
    }),
    {
      label: "Filled",
      kind: "number",
      cell: ({ quantity, left }) => <Progress filled={quantity - left} whole={quantity} />,
    },
    {
      label: "Expires",
      cell: ({ order, status }) =>
        status === "open" ? (
          showEnd(order.expires)
        ) : (
          <span class="tag warning" title="It holds its funds until you cancel it">
            {status === "expired" ? "Expired" : "Too small to fill"}
          </span>
        ),
    },
    { label: "Number", kind: "number", cell: ({ order }) => <span class="muted">{order.id}</span> },
    {
      label: "Actions",
      kind: "actions",
      cell({ open, order: { id }, status }) {
        const isCancelling = cancellingIds.value.includes(id);
        const isOff = isCancelling || !isLive.value;
        return (
          <>
            <button
              class="button small"
              aria-label={`Reprice order ${id}`}
              disabled={isOff || status === "expired"}
              onClick={() => (repriced.value = open)}
            >
              Reprice
            </button>
            <button
              class="button small"
              aria-label={`Cancel order ${id}`}
              disabled={isOff}
              onClick={onSingleClick(() => cancelOrder(id))}
            >
              Cancel
            </button>
          </>
        );
      },
    },
  ];
  return (
    <>
      {hasMoreOrders && (
        <Callout tone="note">These are your newest {orders.length} orders. You have more.</Callout>
      )}
      {rows.length > 0 ? (
        <Table rows={rows} columns={columns} keyOf={({ order }) => order.id} />
      ) : (
        <Empty title="No open orders">A limit order waits here until it fills, or until you cancel it.</Empty>
      )}
      {repriced.value && <Reprice open={repriced.value} onClose={() => (repriced.value = undefined)} />}
    </>
  );
}
