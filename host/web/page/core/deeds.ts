// Each thing that a user can sign: the figures to show before, the client's call, and the words for its receipt.
import { withAmount } from "../../../client/asset";
import type { LimitOrderClient } from "../../../client/limit-order-client";
import type { Receipt, Side, TakerReceipt } from "../../../client/limit-order-types";
import { offerAndAsk } from "../../../market/currency";
import type { Listed, Market, Quote } from "../../wire";
import type { Cost } from "./funds";
import { exactly } from "./numbers";
import { type Figure, figuresOf, headlineOf } from "./quote-figures";
import { sentence } from "./words";

export interface Deed {
  readonly title: string;
  readonly tone?: Side;
  readonly figures: readonly Figure[];
  readonly notes: readonly string[];
  /** Each must be accepted deliberately. */
  readonly dangers: readonly string[];
  readonly assets: readonly Listed[];
  /** The most that it takes, without the fee. */
  readonly cost?: Cost;
  /** Sends one transaction, and says what came of it. */
  run(book: LimitOrderClient): Promise<string>;
}

/** One transaction holds so many operations. */
export const MOST_CANCELLED = 100;

const counted = (count: number): string => `${count} order${count === 1 ? "" : "s"}`;

const heldNews = ({ held }: Receipt, { sender }: LimitOrderClient): string[] =>
  held.some(({ owner }) => owner === sender)
    ? ["A payout could not be delivered. It is held for you under Balances."]
    : [];

function tradeNews({ spent, received }: TakerReceipt, side: Side, { base, quote }: Market): string[] {
  if (spent === 0n) return [];
  return side === "buy"
    ? [`Bought ${exactly(received, base)} for ${exactly(spent, quote)}.`]
    : [`Sold ${exactly(spent, base)} for ${exactly(received, quote)}.`];
}

async function runQuote(book: LimitOrderClient, { call, side, market }: Quote): Promise<string> {
  const say = (receipt: TakerReceipt, ...news: (string | false)[]): string =>
    [...tradeNews(receipt, side, market), ...news, ...heldNews(receipt, book)].filter(Boolean).join(" ") ||
    "Nothing was traded.";
  const untraded = (units: bigint): string | false =>
    units > 0n && `${exactly(units, market.base)} did not trade.`;
  if ("swap" in call) {
    const receipt = await book.swap(call.swap);
    const unspent = call.swap.offer.amount - receipt.spent;
    return say(receipt, unspent > 0n && `${exactly(unspent, offerAndAsk(side, market)[0])} was not spent.`);
  }
  if ("update" in call) {
    const receipt = await book.updateOrder(call.update);
    const state = receipt.rests ? "has its new price" : "is closed";
    return say(receipt, `Order ${receipt.orderId} ${state}.`, untraded(receipt.unfilled));
  }
  const receipt = await book.placeOrder(call.place);
  const { orderId, resting, unfilled } = receipt;
  const rest =
    orderId !== undefined && `Order ${orderId} is open, to ${side} ${exactly(resting, market.base)}.`;
  return say(receipt, rest, untraded(unfilled));
}

export function deedOf(quote: Quote): Deed {
  const { market, side, needs, useBalance } = quote;
  return {
    title: headlineOf(quote),
    tone: side,
    figures: figuresOf(quote),
    notes: quote.notes.map(sentence),
    dangers: quote.dangers.map(sentence),
    assets: [market.base, market.quote],
    cost: { currency: offerAndAsk(side, market)[0], units: needs, useBalance },
    run: (book) => runQuote(book, quote),
  };
}

const PLAIN = { figures: [], notes: [], dangers: [], assets: [] } as const;

/** By their ids, so that an order that was placed after the review is not touched. */
export function cancelling(orderIds: readonly number[]): Deed {
  const ids = orderIds.slice(0, MOST_CANCELLED);
  const later = orderIds.length - ids.length;
  return {
    ...PLAIN,
    title: ids.length === 1 ? `Cancel order ${ids[0]}` : `Cancel ${counted(ids.length)}`,
    notes: [
      "What has not traded comes back to you.",
      ...(later > 0
        ? [`One transaction cancels ${MOST_CANCELLED}. Then comes the rest, ${counted(later)}.`]
        : []),
    ],
    async run(book) {
      if (ids.length === 1) {
        return [`Order ${ids[0]} is cancelled.`, ...heldNews(await book.cancelOrder(ids[0]), book)].join(" ");
      }
      const receipt = await book.batch(
        ids.map((cancel) => ({ cancel, optional: true })),
        { funds: [] },
      );
      const gone = receipt.skipped.length;
      const news = gone > 0 ? [`${counted(gone)} had closed already.`] : [];
      return [`Cancelled ${counted(ids.length - gone)}.`, ...news, ...heldNews(receipt, book)].join(" ");
    },
  };
}

export const depositing = (asset: Listed, units: bigint): Deed => ({
  ...PLAIN,
  title: `Deposit ${exactly(units, asset)}`,
  figures: [{ label: "From your wallet", value: exactly(units, asset) }],
  notes: ["Orders that pay from a deposit cost less gas. You can withdraw it at any time."],
  assets: [asset],
  cost: { currency: asset, units },
  async run(book) {
    await book.deposit(withAmount(asset.info, units));
    return `Deposited ${exactly(units, asset)}.`;
  },
});

export const withdrawing = (asset: Listed, units: bigint, deposited: bigint): Deed => ({
  ...PLAIN,
  title: `Withdraw ${exactly(units, asset)}`,
  figures: [{ label: "To your wallet", value: exactly(units, asset) }],
  assets: [asset],
  cost: { currency: asset, units, useBalance: true },
  async run(book) {
    // The first release's code pays everything, and takes no amount.
    const amount = units === deposited && (await book.isFirstRelease()) ? undefined : units;
    return `Withdrew ${exactly((await book.withdraw(asset.info, { amount })).received, asset)}.`;
  },
});
