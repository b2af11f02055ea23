// What an order's events tell and its state does not: how it once stood, and all that it has traded.
import { readAssetText, sameAsset } from "../client/asset";
import type { ChainReader, IndexedTx } from "../client/chain-client";
import { divideUp } from "../client/decimal";
import { type Attributes, contractEvents } from "../client/events";
import type { Order } from "../client/limit-order-types";
import { smaller } from "../client/order-cost";
import { unitsOf } from "../client/receipts";
import { askingRate } from "./order-view";
import { inverse, type Rate, rateOf } from "./price";

/** In units of what an order offers, and of what it asks. */
export interface Amounts {
  readonly offer: bigint;
  readonly ask: bigint;
}

export interface OrderHistory {
  /** False if the node cannot search, or lacks a part. What it did show still holds. */
  readonly isComplete: boolean;
  /** The least that a fill of all that was left has ever cost. */
  readonly leastAsk: bigint;
  readonly lowestRate: Rate;
  readonly traded: Amounts;
}

type Searcher = Pick<ChainReader, "searchTx">;

/** A call and an operation of a batch report alike, so `kind` is the action of the one or the type of the other. */
type Report = Attributes & { readonly kind?: string };

const PLACINGS = ["place_order", "submit_order"];
const NOTHING: Amounts = { offer: 0n, ask: 0n };

const plus = (sum: Amounts, offer?: string, ask?: string): Amounts => ({
  offer: sum.offer + unitsOf(offer),
  ask: sum.ask + unitsOf(ask),
});

const reportsIn = ({ events }: IndexedTx, book: string): Report[] =>
  events.flatMap((event) =>
    contractEvents([event], book, event.type).map((attributes) => ({
      ...attributes,
      kind: event.type === "wasm" ? attributes.action : event.type.replace(/^wasm-/, ""),
    })),
  );

/** The transactions that name the order, oldest first. A search cannot say "or". */
export async function searchOrder(
  chain: Searcher,
  book: string,
  orderId: number,
  moreTypes: readonly string[] = [],
): Promise<{ txs: IndexedTx[]; hasFailed: boolean }> {
  const found = new Map<string, IndexedTx>();
  let hasFailed = false;
  const add = async (type: string): Promise<void> => {
    try {
      const query = `${type}.order_id='${orderId}' AND ${type}._contract_address='${book}'`;
      for (const tx of await chain.searchTx(query)) if (tx.code === 0) found.set(tx.hash, tx);
    } catch {
      hasFailed = true;
    }
  };
  const isPlacing = ({ kind = "", order_id }: Report): boolean =>
    PLACINGS.includes(kind) && order_id === `${orderId}`;
  await Promise.all(["wasm", "wasm-update_order", "wasm-fill", ...moreTypes].map(add));
  if (!hasFailed && ![...found.values()].some((tx) => reportsIn(tx, book).some(isPlacing)))
    await Promise.all(PLACINGS.map((kind) => add(`wasm-${kind}`)));
  return { txs: [...found.values()].sort((a, b) => a.height - b.height || a.txIndex - b.txIndex), hasFailed };
}

/** On the first release's code, `buy` and `sell` fill orders by id and then rest the remainder. */
function filledJustBefore(earlier: readonly Report[], order: Order, book: string): Amounts {
  const isOwn = ({ kind, bidder_receive, executor_receive }: Report): boolean =>
    kind === "execute_order" &&
    sameAsset(readAssetText(bidder_receive!, book), order.offer) &&
    sameAsset(readAssetText(executor_receive!, book), order.ask);
  return earlier
    .slice(earlier.findLastIndex(({ kind = "" }) => PLACINGS.includes(kind)) + 1)
    .filter(isOwn)
    .reduce((sum, fill) => plus(sum, fill.bidder_receive, fill.executor_receive), NOTHING);
}

function rateIn({ side, price }: Report, { offer, ask }: Amounts): Rate {
  if (price === undefined) return { paid: ask, bought: offer };
  return side === "sell" ? rateOf(price) : inverse(rateOf(price));
}

/** It never fails: a node that cannot answer gives a history that is not complete. */
export async function readHistory(chain: Searcher, book: string, order: Order): Promise<OrderHistory> {
  const { txs, hasFailed } = await searchOrder(chain, book, order.id);
  let [leastAsk, lowestRate, traded, isPlaced] = [order.askLeft, askingRate(order), NOTHING, false];
  let left: Amounts | undefined;
  let saleRate: Rate | undefined;
  for (const reports of txs.map((tx) => reportsIn(tx, book))) {
    for (const [index, report] of reports.entries()) {
      if (report.order_id !== `${order.id}`) continue;
      if (report.kind === "fill") {
        traded = plus(traded, report.sold, report.paid);
        if (!left) continue;
        const offer = left.offer - unitsOf(report.sold);
        // A sale with a price asks its price for what it has left, whatever rounding paid it before.
        const ask = saleRate
          ? divideUp(offer * saleRate.paid, saleRate.bought)
          : left.ask - unitsOf(report.paid);
        left = { offer, ask };
      } else if (report.offer_asset !== undefined) {
        if (PLACINGS.includes(report.kind!)) {
          [isPlaced, traded] = [true, filledJustBefore(reports.slice(0, index), order, book)];
        }
        traded = plus(traded, report.spent, report.received);
        const stated = plus(NOTHING, report.offer_asset, report.ask_asset);
        const rate = rateIn(report, stated);
        // A new expiry restates what is left, and the ratio of a remainder is not a price.
        const isRestated = !report.price && stated.offer === left?.offer && stated.ask === left.ask;
        if (!isRestated && rate.paid * lowestRate.bought < lowestRate.paid * rate.bought) lowestRate = rate;
        [left, saleRate] = [stated, report.side === "sell" ? rate : undefined];
      }
      // A gap in the history can make the fills add up to more than there was.
      if (left && left.ask > 0n) leastAsk = smaller(leastAsk, left.ask);
    }
  }
  return { isComplete: !hasFailed && isPlaced && left?.ask === order.askLeft, leastAsk, lowestRate, traded };
}

export const historyGap = (orderId: number): string =>
  `the node cannot search for the past of order ${orderId}, or does not have all of it`;
