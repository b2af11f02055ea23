// Each thing that a user can sign: the figures to show before, the client's call, and the words for its receipt.
import { sameAsset, withAmount } from "../../../client/asset";
import type { LimitOrderClient } from "../../../client/limit-order-client";
import type { Side } from "../../../client/limit-order-types";
import { offerAndAsk, showPair } from "../../../market/currency";
import type { Listed, OpenOrder, Quote } from "../../wire";
import type { Cost } from "./funds";
import { cancelNews, counted, type News, placeNews, type Subject, swapNews, type Trade } from "./news";
import { transferNews, updateNews } from "./news";
import { exactly, withGroupedAmounts } from "./numbers";
import { type Figure, figuresOf, headlineOf, shortfallWords } from "./quote-figures";
import { NONE_WITHIN_SLIPPAGE, sentence } from "./words";

export interface Deed {
  readonly title: string;
  readonly tone?: Side;
  readonly figures: readonly Figure[];
  readonly notes: readonly string[];
  /** It needs no accepting, but must not be missed. */
  readonly warning?: string;
  /** Each must be accepted deliberately. */
  readonly dangers: readonly string[];
  readonly assets: readonly Listed[];
  /** The most that it takes, without the fee. */
  readonly cost?: Cost;
  readonly subject: Subject;
  readonly quote?: Quote;
  /** Throws if it would succeed by now with nothing done, which no simulation of its transaction shows. */
  check?(book: LimitOrderClient): Promise<void>;
  /** The same, with its figures taken from the funds that its transaction carries. */
  carrying?(units: bigint): Deed;
  /** Sends one transaction, and says what came of it. */
  run(book: LimitOrderClient): Promise<News>;
}

/** One transaction holds so many operations. */
export const MOST_CANCELLED = 100;

function tradeOf({ call, side, isMarket, shortfall, market: { base, quote } }: Quote): Trade {
  const shared = { side, base, quote, isMarket };
  if ("swap" in call) return { ...shared, kind: "swap", size: call.swap.offer.amount, wish: shortfall };
  if ("place" in call) return { ...shared, kind: "place", size: call.place.quantity };
  return { ...shared, kind: "update", size: 0n };
}

function whyMoreIsSent({ call, isMarket, shortfall, needs, spent, resting }: Quote): string {
  if ("update" in call || needs <= spent + (resting?.locked ?? 0n)) return "to allow for rounding";
  if (!isMarket) return "enough for all of it at your limit price";
  return shortfall ? "in case more comes on sale" : "to allow for slippage";
}

async function runQuote(book: LimitOrderClient, quote: Quote): Promise<News> {
  const [{ call }, trade] = [quote, tradeOf(quote)];
  if ("swap" in call) return swapNews(trade, await book.swap(call.swap), book.sender);
  if ("update" in call) return updateNews(trade, await book.updateOrder(call.update), book.sender);
  return placeNews(trade, await book.placeOrder(call.place), book.sender);
}

export function deedOf(quote: Quote): Deed {
  const { market, side, needs, useBalance } = quote;
  const show = (text: string): string => sentence(withGroupedAmounts(text, [market.base, market.quote]));
  return {
    title: headlineOf(quote),
    tone: side,
    figures: figuresOf(quote),
    notes: quote.notes.map(show),
    dangers: quote.dangers.map(show),
    assets: [market.base, market.quote],
    cost: { currency: offerAndAsk(side, market)[0], units: needs, useBalance },
    subject: tradeOf(quote),
    quote,
    warning: shortfallWords(quote),
    async check(book) {
      if (!quote.isMarket || !("place" in quote.call)) return;
      const { received } = await book.simulateOrder({ ...quote.call.place, sender: book.sender });
      if (received === 0n) throw new Error(`nothing was sent: ${NONE_WITHIN_SLIPPAGE}`);
    },
    carrying(units) {
      if (useBalance) return deedOf(quote);
      const sent = exactly(units, offerAndAsk(side, market)[0]);
      const note = `it sends ${sent}, ${whyMoreIsSent(quote)}. What it does not use comes back`;
      return deedOf({ ...quote, most: units, notes: [...quote.notes, ...(units > needs ? [note] : [])] });
    },
    run: (book) => runQuote(book, quote),
  };
}

const PLAIN = { figures: [], notes: [], dangers: [], assets: [] } as const;

/** How many orders each market loses, and what comes back where. */
function refundFigures(orders: readonly OpenOrder[]): Figure[] {
  const counts = new Map<string, number>();
  const refunds = new Map<string, { asset: Listed; units: bigint }>();
  for (const { order, market } of orders) {
    counts.set(showPair(market), (counts.get(showPair(market)) ?? 0) + 1);
    const asset = sameAsset(order.offer, market.base.info) ? market.base : market.quote;
    const label = `${asset.symbol} back to your ${order.useBalance ? "deposit" : "wallet"}`;
    refunds.set(label, { asset, units: (refunds.get(label)?.units ?? 0n) + order.offerLeft });
  }
  return [
    ...[...counts].map(([label, count]) => ({ label, value: counted(count) })),
    ...[...refunds].map(([label, { asset, units }]) => ({ label, value: exactly(units, asset) })),
  ];
}

/** By their ids, so that an order that was placed after the review is not touched. */
export function cancelling(orderIds: readonly number[], open: readonly OpenOrder[] = []): Deed {
  const ids = orderIds.slice(0, MOST_CANCELLED);
  const later = orderIds.length - ids.length;
  return {
    ...PLAIN,
    title: ids.length === 1 ? `Cancel order ${ids[0]}` : `Cancel ${counted(ids.length)}`,
    figures: refundFigures(open.filter(({ order }) => ids.includes(order.id))),
    notes: [
      "What has not traded comes back to you.",
      ...(later > 0
        ? [`One transaction cancels ${MOST_CANCELLED}. Then comes the rest, ${counted(later)}.`]
        : []),
    ],
    subject: { kind: "cancel", ids },
    async run(book) {
      const cancels = ids.map((cancel) => ({ cancel, optional: true }));
      const receipt = await (ids.length === 1
        ? book.cancelOrder(ids[0])
        : book.batch(cancels, { funds: [] }));
      return cancelNews(ids, receipt, book.sender);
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
  subject: { kind: "deposit", asset, units },
  async run(book) {
    await book.deposit(withAmount(asset.info, units));
    return transferNews("deposit", asset, units);
  },
});

export const withdrawing = (asset: Listed, units: bigint, deposited: bigint): Deed => ({
  ...PLAIN,
  title: `Withdraw ${exactly(units, asset)}`,
  figures: [{ label: "To your wallet", value: exactly(units, asset) }],
  assets: [asset],
  cost: { currency: asset, units, useBalance: true },
  subject: { kind: "withdraw", asset, units },
  async run(book) {
    // The first release's code pays everything, and takes no amount.
    const amount = units === deposited && (await book.isFirstRelease()) ? undefined : units;
    return transferNews("withdraw", asset, (await book.withdraw(asset.info, { amount })).received);
  },
});
