// The trades of every account, by a search of the chain.
import { sameAsset } from "../../client/asset";
import type { Trade } from "../../client/limit-order-types";
import { fillsByTransaction, type TradeSearch } from "../../client/trade-history";
import { TxFeed } from "../../client/tx-feed";
import { detailsOf, type FillDetails } from "../../history/fill-details";
import { withCrossings } from "../../market/crossings";
import { type Pair, showAmount } from "../../market/currency";
import { viewFill } from "../../market/order-view";
import { inverse, showAverage } from "../../market/price";
import type { Context } from "../command";
import { bookReader } from "../order-book";
import { otherBooks } from "../other-books";
import { NodeSession, type Session } from "../session";
import { type Align, listing } from "../table";
import { showTime } from "./endings";
import { inSpan } from "./trade-span";
import { EARLIER_TRADES, otherBookLines, type TradesOptions } from "./trade-words";
import { isWanted, type Wanted } from "./wanted";

const COLUMNS: Readonly<Record<string, Align>> = {
  time: "left",
  block: "right",
  order: "right",
  maker: "left",
  "maker's side": "left",
  amount: "point",
  price: "point",
  total: "point",
  taker: "left",
};

/** `other` is the second fill of a crossing, whose owner counts as the taker. */
async function rowOf(
  session: Session,
  trade: Trade,
  { timeMs, asking }: FillDetails,
  other: Trade | undefined,
  typed: Pair | undefined,
): Promise<string[]> {
  const { height, orderId, maker, sold, paid, crossedWith } = trade;
  const taker = other?.maker ?? trade.taker;
  const pair = typed ?? (await session.currencies.pairOf(sold, paid));
  const { side, quantity, total, price: average } = viewFill(trade, pair);
  // As in the index, the amounts give the price only where the order is unknown.
  const price = asking
    ? showAverage(sameAsset(sold, pair.base.info) ? asking : inverse(asking), pair)
    : average;
  return [
    timeMs === undefined ? "" : showTime(timeMs),
    ...[String(height), String(orderId), session.nameOf(maker), side === "sell" ? "sold" : "bought"],
    ...[showAmount(quantity, pair.base), `${price} ${pair.quote.symbol}`, showAmount(total, pair.quote)],
    taker === undefined ? "not recorded" : session.nameOf(taker),
    crossedWith === undefined ? "" : `one trade with order ${crossedWith}`,
  ];
}

const isOtherHalf = ({ orderId, crossedWith }: Trade): boolean =>
  crossedWith !== undefined && crossedWith < orderId;

/** A list that has reached its end is whole only if the node has the book's beginning, or the block asked for. */
async function pruningWarnings(
  { chain }: NodeSession,
  book: string,
  since: number | undefined,
): Promise<string[]> {
  const query = `instantiate._contract_address='${book}'`;
  if ((await chain.searchTx(query)).length > 0) return [];
  if (since && (since > (await chain.getHeight()) || (await new TxFeed(chain, query).header(since))))
    return [];
  return ["the node's index does not reach back to the book's beginning, so there may be earlier trades"];
}

/** Where the search is to look, if anywhere. `warnings` stand in for its own look at what the node has pruned. */
export interface Reach {
  readonly blocks: TradeSearch | undefined;
  readonly warnings?: readonly string[];
}

/** It searches from the newest block back and builds no index, so that a short list stays cheap. */
export async function latestTrades(
  { options, terminal }: Context<TradesOptions>,
  session: Session,
  wanted: Wanted,
  { blocks, warnings: known }: Reach,
): Promise<void> {
  const { limit, since } = options;
  const { address: book } = await bookReader(session);
  const isOnNode = session instanceof NodeSession;
  if (isOnNode) terminal.progress("Searching the node's index…");
  const isOfWanted = ({ sold, paid }: Trade): boolean => isWanted(wanted, sold, paid);
  const found: Trade[] = [];
  const halves = new Map<Trade, Trade>();
  // One more than is shown tells whether there are earlier ones.
  for await (const fills of blocks
    ? fillsByTransaction(session.chain, book, { ...blocks, limit: limit + 1 })
    : []) {
    if (!fills.some(isOfWanted)) continue;
    const marked = (await withCrossings(session.chain, book, fills)).filter(isOfWanted);
    const crossed = marked.filter(({ crossedWith }) => crossedWith !== undefined);
    crossed.forEach((fill, index) => halves.set(fill, crossed[index ^ 1]));
    if (found.push(...marked.filter((fill) => terminal.wantsJson || !isOtherHalf(fill)).reverse()) > limit)
      break;
  }
  const shown = found.slice(0, limit).reverse();
  const rows: string[][] = [];
  const details = terminal.wantsJson ? [] : await detailsOf(session.chain, book, shown);
  for (const [index, each] of details.entries())
    rows.push(await rowOf(session, shown[index], each, halves.get(shown[index]), wanted.pair));
  const hasMore = found.length > shown.length;
  const warnings = known ?? (isOnNode && !hasMore ? await pruningWarnings(session, book, since?.height) : []);
  const columns: typeof COLUMNS = {
    ...COLUMNS,
    ...(shown.some((trade) => halves.has(trade)) && { note: "left" }),
  };
  const span =
    inSpan(options) +
    (since?.height === undefined ? "" : `; the chain is at block ${await session.chain.getHeight()}`);
  const others = await otherBooks(session, book);
  terminal.warn(warnings);
  terminal.print({ trades: shown, hasMore, ...others.json, ...(warnings.length > 0 && { warnings }) }, [
    ...listing(Object.entries(columns), rows, `No trades${isOnNode ? " in the node's index" : ""}${span}.`),
    ...(hasMore ? [EARLIER_TRADES] : []),
    ...others.lines,
    ...otherBookLines(
      session,
      book,
      "trades",
      others.json.otherBooks?.map(({ address }) => address),
    ),
  ]);
}
