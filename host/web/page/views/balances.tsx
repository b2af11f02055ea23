import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { formatUnits } from "../../../client/decimal";
import type { Account, Holding, Listed } from "../../wire";
import { depositing, withdrawing } from "../core/deeds";
import { heldIn, spendable } from "../core/funds";
import { exactly } from "../core/numbers";
import { type Reading, readField, readingHint, readUnits } from "../core/typed";
import { announce } from "../state/activity";
import { isLive } from "../state/connection";
import { account, addPracticeFunds, address, wallet, wordsFor } from "../state/wallet";
import { Callout, Empty, NumberField, onSingleClick } from "./controls";
import { Dialog } from "./dialog";
import { UnnamedTag } from "./market-bar";
import { problemOf, Review, usePreview } from "./review";
import { amountColumns, type Column, Table } from "./table";

export function FaucetButton({ class: size = "" }: { class?: string }): JSX.Element | null {
  if (wallet.value?.kind !== "practice") return null;
  const add = (): Promise<unknown> =>
    addPracticeFunds(address.value!).then(
      () =>
        announce("Add play money")({ stage: "done", words: "Your wallet has more of each asset.", hash: "" }),
      (error: unknown) => announce("Add play money")({ stage: "failed", error }),
    );
  return (
    <button class={`button ${size}`} disabled={!isLive.value} onClick={onSingleClick(add)}>
      Add play money
    </button>
  );
}

interface Move {
  readonly verb: "Deposit" | "Withdraw";
  readonly asset: Listed;
}

function Transfer({ verb, asset, onClose }: Move & { onClose(): void }): JSX.Element {
  const [typed, isReviewing, isOut] = [useSignal(""), useSignal(false), verb === "Withdraw"];
  const holdings = (): readonly Holding[] => account.value.value?.holdings ?? [];
  const read = (): Reading<bigint> => readField(typed.value, (text) => readUnits(text, asset));
  const latest = usePreview(
    () => read().value,
    (units) =>
      isOut ? withdrawing(asset, units, heldIn(holdings(), asset.info, true)) : depositing(asset, units),
  );
  const title = `${verb} ${asset.symbol}`;
  if (isReviewing.value) return <Review title={title} latest={latest} onClose={onClose} onSent={onClose} />;
  const [{ value, error }, problem] = [read(), problemOf(latest)];
  const most = spendable(holdings(), asset.info, isOut, wallet.value?.trader.feeReserve);
  const all = (
    <button type="button" class="link" onClick={() => (typed.value = formatUnits(most, asset.decimals))}>
      All: {exactly(most, asset)}
    </button>
  );
  return (
    <Dialog title={title} onClose={onClose}>
      <form onSubmit={(event) => (event.preventDefault(), (isReviewing.value = true))}>
        <NumberField
          label="Amount"
          value={typed.value}
          aside={all}
          hint={readingHint(typed.value)}
          error={error !== undefined && wordsFor(error)}
          onInput={(text) => (typed.value = text)}
        >
          <span class="unit">{asset.symbol}</span>
        </NumberField>
        {problem && <Callout tone="error">{problem}</Callout>}
        <button class="button large primary" disabled={value === undefined || !!problem}>
          Review
        </button>
      </form>
    </Dialog>
  );
}

export function Balances({ holdings }: Account): JSX.Element {
  const move = useSignal<Move | undefined>(undefined);
  if (holdings.length === 0) return <Empty title="This account holds nothing" />;
  const button = (verb: Move["verb"], asset: Listed, units: bigint): JSX.Element => (
    <button
      class="button small"
      aria-label={`${verb} ${asset.symbol}`}
      disabled={units === 0n || !isLive.value}
      onClick={() => (move.value = { verb, asset })}
    >
      {verb}
    </button>
  );
  const columns: Column<Holding>[] = [
    {
      label: "Asset",
      kind: "lead",
      cell: ({ asset }) => (
        <span title={asset.key}>
          <b>{asset.symbol}</b> <UnnamedTag assets={[asset]} />
        </span>
      ),
    },
    ...amountColumns(holdings, ({ asset }) => asset, {
      "In wallet": (holding) => holding.wallet,
      "In orders": (holding) => holding.inOrders,
      "Deposited or held": (holding) => holding.deposited,
    }),
    {
      label: "Actions",
      kind: "actions",
      cell: ({ asset, wallet: inWallet, deposited }) => (
        <>
          {button("Deposit", asset, inWallet)}
          {button("Withdraw", asset, deposited)}
        </>
      ),
    },
  ];
  return (
    <>
      <Table rows={holdings} columns={columns} keyOf={({ asset }) => asset.key} />
      <p class="footnote muted">
        You can trade straight from your wallet. A deposit saves gas, and a payout that could not be delivered
        is held with it.
      </p>
      {move.value && <Transfer {...move.value} onClose={() => (move.value = undefined)} />}
    </>
  );
}
