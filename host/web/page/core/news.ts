// What came of a transaction, in words. They are the same whether or not the page was reloaded meanwhile.
import type { BatchReceipt, PlaceReceipt, Receipt, Side } from "../../../client/limit-order-types";
import type { TakerReceipt, UpdateReceipt } from "../../../client/limit-order-types";
import { type Outcome, unitsOf } from "../../../client/receipts";
import { type Currency, offerAndAsk, type Pair } from "../../../market/currency";
import { whyUnfilled } from "../../../market/order-preview";
import { AT_MAX_FILLS_PLAIN } from "../../../market/reach";
import type { Quote } from "../../wire";
import { exactly } from "./numbers";
import { tradedIn } from "./quote-figures";
import { NONE_WITHIN_SLIPPAGE } from "./words";

export interface News {
  readonly words: string;
  /** How much traded, of an order that ended with some of it undone. */
  readonly extent?: "nothing" | "part";
}

export interface Trade extends Pair {
  readonly kind: "place" | "swap" | "update";
  readonly side: Side;
  /** An order's quantity, or a swap's offer. */
  readonly size: bigint;
  readonly isMarket?: boolean;
  /** What was typed, where the book could take only a part of it. */
  readonly wish?: Quote["shortfall"];
}

/** What a transaction is about. The browser keeps it, so later releases must go on reading this form. */
export type Subject =
  | Trade
  | { readonly kind: "cancel"; readonly ids: readonly number[] }
  | { readonly kind: "deposit" | "withdraw"; readonly asset: Currency; readonly units: bigint };

export const counted = (count: number): string => `${count} order${count === 1 ? "" : "s"}`;

const joined = (...parts: (string | false)[]): string => parts.filter(Boolean).join(" ");

const heldWords = ({ held }: Receipt, sender: string): string | false =>
  held.some(({ owner }) => owner === sender) &&
  "A payout could not be delivered. It is held for you under Balances.";

function tradeNews(
  { side, base, quote }: Trade,
  receipt: TakerReceipt,
  sender: string,
  isCutShort: boolean,
  ...more: (string | false)[]
): News {
  const { spent, received } = receipt;
  const traded =
    side === "buy"
      ? `Bought ${exactly(received, base)} for ${exactly(spent, quote)}.`
      : `Sold ${exactly(spent, base)} for ${exactly(received, quote)}.`;
  const words = joined(spent > 0n && traded, ...more, heldWords(receipt, sender));
  if (!isCutShort) return { words };
  return { words, extent: spent > 0n ? "part" : "nothing" };
}

function untraded(
  { unfilled, ...stop }: PlaceReceipt | UpdateReceipt,
  { base, isMarket }: Trade,
): string | false {
  const why =
    isMarket && !stop.maxFillsReached && !stop.stopped
      ? NONE_WITHIN_SLIPPAGE
      : whyUnfilled(stop, "match", AT_MAX_FILLS_PLAIN);
  // An entry that an older page kept does not say what kind of order it was.
  return (
    unfilled > 0n && `${exactly(unfilled, base)} did not trade${isMarket === undefined ? "" : `: ${why}`}.`
  );
}

/** A swap that was larger than the book offers only what its review found, whatever has come since. */
function whyPart({ wish }: Trade, { maxFillsReached }: TakerReceipt, isSpent: boolean): string {
  if (maxFillsReached || wish?.stop === "fills") return AT_MAX_FILLS_PLAIN;
  return isSpent ? "the book had no more when you reviewed the order" : NONE_WITHIN_SLIPPAGE;
}

export function swapNews(trade: Trade, receipt: TakerReceipt, sender: string): News {
  const { side, size, wish } = trade;
  const [left, currency] = wish
    ? [wish.amount - tradedIn(wish.unit, { ...receipt, side }), trade[wish.unit]]
    : [size - receipt.spent, offerAndAsk(side, trade)[0]];
  // Change that buys no whole unit does not make it a part.
  const isSpent = (size - receipt.spent) * receipt.received < receipt.spent;
  const isPart = left > 0n && (wish !== undefined || !isSpent);
  const why = isPart ? `: ${whyPart(trade, receipt, isSpent)}` : "";
  return tradeNews(
    trade,
    receipt,
    sender,
    isPart,
    left > 0n && `${exactly(left, currency)} did not trade${why}.`,
  );
}

export function placeNews(trade: Trade, receipt: PlaceReceipt, sender: string): News {
  const { orderId, resting, unfilled } = receipt;
  const rests = orderId !== undefined;
  const rest = rests && `Order ${orderId} is open, to ${trade.side} ${exactly(resting, trade.base)}.`;
  return tradeNews(trade, receipt, sender, !rests && unfilled > 0n, rest, untraded(receipt, trade));
}

export function updateNews(trade: Trade, receipt: UpdateReceipt, sender: string): News {
  const { orderId, rests, unfilled } = receipt;
  const state = `Order ${orderId} ${rests ? "has its new price" : "is closed"}.`;
  return tradeNews(trade, receipt, sender, !rests && unfilled > 0n, state, untraded(receipt, trade));
}

export function cancelNews(
  ids: readonly number[],
  receipt: Receipt & Partial<Pick<BatchReceipt, "skipped">>,
  sender: string,
): News {
  const gone = receipt.skipped?.length ?? 0;
  const done =
    ids.length === 1 ? `Order ${ids[0]} is cancelled.` : `Cancelled ${counted(ids.length - gone)}.`;
  return {
    words: joined(done, gone > 0 && `${counted(gone)} had closed already.`, heldWords(receipt, sender)),
  };
}

export const transferNews = (kind: "deposit" | "withdraw", asset: Currency, units: bigint): News => ({
  words: `${kind === "deposit" ? "Deposited" : "Withdrew"} ${exactly(units, asset)}.`,
});

/** On a book of the first release, an order is a row of fills by id, and then an order of totals for the rest. */
function placed({ side, size }: Trade, outcome: Outcome): PlaceReceipt {
  const receipt = outcome.placed({ side, quantity: size });
  const calls = outcome.events("wasm");
  if (calls.some(({ action }) => action === "place_order")) return receipt;
  const sum = (key: string): bigint => calls.reduce((total, call) => total + unitsOf(call[key]), 0n);
  const [spent, received] = [sum("bidder_receive"), sum("executor_receive")];
  const rested = calls.findLast(({ action }) => action === "submit_order");
  const resting = unitsOf(rested?.[side === "buy" ? "ask_asset" : "offer_asset"]);
  const unfilled = size - resting - (side === "buy" ? received : spent);
  return { ...receipt, spent, received, resting, unfilled, orderId: rested && Number(rested.order_id) };
}

/** From the events alone, for a transaction whose call ended with an earlier visit. */
export function newsOf(subject: Subject, outcome: Outcome, sender: string): News {
  switch (subject.kind) {
    case "swap":
      return swapNews(subject, outcome.taken(), sender);
    case "place":
      return placeNews(subject, placed(subject, outcome), sender);
    case "update":
      return updateNews(subject, outcome.updated(), sender);
    case "cancel": {
      const cancelled = outcome.ids("wasm-cancel_order");
      const skipped = subject.ids.flatMap((id, index) =>
        cancelled.includes(id) ? [] : [{ index, reason: "" }],
      );
      return cancelNews(
        subject.ids,
        { ...outcome.receipt, ...(subject.ids.length > 1 && { skipped }) },
        sender,
      );
    }
    case "deposit":
      return transferNews("deposit", subject.asset, subject.units);
    case "withdraw":
      return transferNews("withdraw", subject.asset, unitsOf(outcome.report.asset));
  }
}
