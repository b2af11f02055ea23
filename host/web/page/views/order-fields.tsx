// The parts of the order form that take a price, an amount and the options.
import type { JSX } from "preact";
import { offerAndAsk } from "../../../market/currency";
import type { Market, Unit } from "../../wire";
import { heldIn, spendable } from "../core/funds";
import { exactly } from "../core/numbers";
import { type Ticket, withChanges, withShare, withUnit } from "../core/ticket";
import { readingHint } from "../core/typed";
import { pricedMarket, snapshot } from "../state/market";
import { reading, ticket } from "../state/previews";
import { account, wallet, wordsFor } from "../state/wallet";
import { Check, NumberField } from "./controls";

const EXPIRIES = {
  never: "Never",
  "10m": "In 10 minutes",
  "1h": "In 1 hour",
  "1d": "In 1 day",
  "7d": "In 7 days",
  "30d": "In 30 days",
};
const SHARES = [25, 50, 75, 100];

export const change = (changes: Partial<Ticket>): void =>
  void (ticket.value = withChanges(ticket.value, changes));

export const errorOf = (field: "price" | "amount" | "slippage"): string | false => {
  const error = reading.value?.errors[field];
  return error !== undefined && wordsFor(error);
};

export function PriceField({ pair }: { pair: Market }): JSX.Element {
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

export function AmountField({ pair }: { pair: Market }): JSX.Element {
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
        hint={readingHint(amount)}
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
            onClick={() =>
              (ticket.value = withShare(ticket.value, pricedMarket.value ?? pair, percent, funds))
            }
          >
            {percent}%
          </button>
        ))}
      </div>
    </div>
  );
}

export function Options({ pair }: { pair: Market }): JSX.Element {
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
