import type { Command } from "commander";
import type { Trade } from "../../client/limit-order-types";
import { fillsByTransaction } from "../../client/trade-history";
import { TxFeed } from "../../client/tx-feed";
import { withCrossings } from "../../market/crossings";
import { type Pair, showAmount } from "../../market/currency";
import { viewFill } from "../../market/order-view";
import { PhraseError } from "../../market/phrase";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { withWords } from "../options";
import { bookReader } from "../order-book";
import { otherBooks } from "../other-books";
import { NodeSession, type Session } from "../session";
import { type Align, listing } from "../table";
import { fromNotice, typedOption } from "../typed-options";
import { withHistory } from "./indexed";
import { accountTrades, exportTrades } from "./indexed-trades";
import { EARLIER_TRADES, otherBookLines, readWanted, type TradesOptions } from "./trade-words";
import { isWanted, type Wanted } from "./wanted";

const COLUMNS: Readonly<Record<string, Align>> = {
  block: "right",
  order: "right",
  maker: "left",
  side: "left",
  amount: "point",
  price: "point",
  total: "point",
  taker: "left",
};

/** `other` is the second fill of a crossing, whose owner counts as the taker. */
async function rowOf(
  session: Session,
  trade: Trade,
  other: Trade | undefined,
  typed: Pair | undefined,
): Promise<string[]> {
  const { height, orderId, maker, sold, paid, crossedWith } = trade;
  const taker = other?.maker ?? trade.taker;
  const pair = typed ?? (await session.currencies.pairOf(sold, paid));
  const { side, quantity, total, price } = viewFill(trade, pair);
  return [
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

/** It searches from the newest block back and builds no index, so that a short list stays cheap. */
async function latestTrades(
  { options, terminal }: Context<TradesOptions>,
  session: Session,
  wanted: Wanted,
): Promise<void> {
  const { limit, since } = options;
  const { address: book } = await bookReader(session);
  const isOnNode = session instanceof NodeSession;
  if (isOnNode) terminal.progress("Searching the node's index…");
  const isOfWanted = ({ sold, paid }: Trade): boolean => isWanted(wanted, sold, paid);
  const found: Trade[] = [];
  const halves = new Map<Trade, Trade>();
  // One more than is shown tells whether there are earlier ones.
  for await (const fills of fillsByTransaction(session.chain, book, {
    fromHeight: since,
    limit: limit + 1,
  })) {
    if (!fills.some(isOfWanted)) continue;
    const marked = (await withCrossings(session.chain, book, fills)).filter(isOfWanted);
    const crossed = marked.filter(({ crossedWith }) => crossedWith !== undefined);
    crossed.forEach((fill, index) => halves.set(fill, crossed[index ^ 1]));
    if (found.push(...marked.filter((fill) => terminal.wantsJson || !isOtherHalf(fill)).reverse()) > limit)
      break;
  }
  const shown = found.slice(0, limit).reverse();
  const rows: string[][] = [];
  for (const trade of shown) rows.push(await rowOf(session, trade, halves.get(trade), wanted.pair));
  const hasMore = found.length > shown.length;
  const warnings = isOnNode && !hasMore ? await pruningWarnings(session, book, since) : [];
  const columns: typeof COLUMNS = {
    ...COLUMNS,
    ...(shown.some((trade) => halves.has(trade)) && { note: "left" }),
  };
  const span =
    since === undefined
      ? ""
      : ` since block ${since}; the chain is at block ${await session.chain.getHeight()}`;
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

async function trades(context: Context<TradesOptions>, words: string[], command: Command): Promise<void> {
  const { options, terminal } = context;
  const { csv, reindex } = options;
  if (csv && terminal.wantsJson) throw new PhraseError("give either --csv or --json");
  const session = await context.open();
  const wanted = await readWanted(session, terminal, words, options.account);
  if (wanted.account === undefined) terminal.warn(fromNotice(command));
  if (csv) {
    const limit = typedOption(command, "limit") === undefined ? undefined : options.limit;
    // The terminal would spell out the line ends that CSV needs, and each field is made harmless already.
    const write = command.configureOutput().writeOut!;
    return withHistory(session, terminal, reindex, (history) =>
      exportTrades(context, session, history, { ...wanted, limit }, write),
    );
  }
  if (wanted.account !== undefined) {
    return withHistory(session, terminal, reindex, (history) =>
      accountTrades(context, session, history, wanted),
    );
  }
  if (reindex)
    await withHistory(session, terminal, true, async ({ status }) => terminal.warn(status.warnings));
  await latestTrades(context, session, wanted);
}

export function registerTradesCommand(program: Command): void {
  const command = addCommand(program, "trades", "list the latest trades, or export them", [
    "trades",
    "trades ATOM",
    "trades ATOM/USD --since 1200",
    "trades maker",
    "trades maker --csv",
  ]);
  withWords(command, "[account] [asset] [quote]", "an account, and an asset or a pair")
    .option("--limit <count>", "how many; --csv has no limit unless one is given", wholeNumber(1), 50)
    .option("--since <block>", "the first block to search", (text) =>
      wholeNumber(0)(text.replace(/^block:/i, "")),
    )
    .option("--account <account>", "the account, where its name or address is also an asset's")
    .option("--csv", "print CSV, oldest first; it has this order book's trades only")
    .option("--reindex", "read the book's history again from its beginning")
    .action(action((context: Context<TradesOptions>, words: string[]) => trades(context, words, command)));
}
