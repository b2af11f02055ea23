import type { Command } from "commander";
import { sameAsset } from "../../client/asset";
import type { Trade } from "../../client/limit-order-types";
import { fillsByTransaction } from "../../client/trade-history";
import { withCrossings } from "../../market/crossings";
import { type Currency, type Pair, showAmount } from "../../market/currency";
import { viewFill } from "../../market/order-view";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { withWords } from "../options";
import { bookReader } from "../order-book";
import { otherAddresses, otherBooks } from "../other-books";
import { NodeSession, type Session } from "../session";
import { type Align, listing } from "../table";
import { fromNotice } from "../typed-options";

interface TradesOptions {
  limit: number;
  since?: number;
}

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

async function rowOf(session: Session, trade: Trade, typed: Pair | undefined): Promise<string[]> {
  const { height, orderId, maker, taker, sold, paid, crossedWith } = trade;
  const pair = typed ?? (await session.currencies.pairOf(sold, paid));
  const { side, quantity, total, price } = viewFill(trade, pair);
  return [
    ...[String(height), String(orderId), session.nameOf(maker), side === "sell" ? "sold" : "bought"],
    ...[showAmount(quantity, pair.base), `${price} ${pair.quote.symbol}`, showAmount(total, pair.quote)],
    taker === undefined ? "not recorded" : session.nameOf(taker),
    crossedWith === undefined ? "" : `one trade with order ${crossedWith}`,
  ];
}

async function trades(
  { open, options, terminal }: Context<TradesOptions>,
  words: string[],
  command: Command,
): Promise<void> {
  terminal.warn(fromNotice(command));
  const { limit, since } = options;
  const session = await open();
  const filter = words.length === 0 ? undefined : await session.currencies.readAssetOrPair(words);
  const pair = filter && "base" in filter ? filter : undefined;
  const wanted = pair ? [pair.base, pair.quote] : filter ? [filter as Currency] : [];
  const reader = await bookReader(session);
  if (session instanceof NodeSession) terminal.progress("Searching the node's index…");
  const isWanted = ({ sold, paid }: Trade): boolean =>
    wanted.every(({ info }) => sameAsset(info, sold) || sameAsset(info, paid));
  const found: Trade[] = [];
  // One more than is shown tells whether there are earlier ones.
  const search = { fromHeight: since, limit: limit + 1 };
  for await (const fills of fillsByTransaction(session.chain, reader.address, search)) {
    if (!fills.some(isWanted)) continue;
    const marked = await withCrossings(session.chain, reader.address, fills);
    if (found.push(...marked.filter(isWanted).reverse()) > limit) break;
  }
  const shown = found.slice(0, limit).reverse();
  const rows: string[][] = [];
  for (const trade of shown) rows.push(await rowOf(session, trade, pair));
  const hasMore = found.length > shown.length;
  const hasCrossings = shown.some(({ crossedWith }) => crossedWith !== undefined);
  const columns: typeof COLUMNS = { ...COLUMNS, ...(hasCrossings && { note: "left" }) };
  const span =
    since === undefined
      ? ""
      : ` since block ${since}; the chain is at block ${await session.chain.getHeight()}`;
  const source = session instanceof NodeSession ? " in the node's index" : "";
  const others = await otherBooks(session, reader.address);
  terminal.print({ trades: shown, hasMore, ...others.json }, [
    ...listing(Object.entries(columns), rows, `No trades${source}${span}.`),
    ...(hasMore ? ["There are earlier trades; raise --limit to see them."] : []),
    ...others.lines,
    ...otherAddresses(session, reader.address)
      .filter((address) => !others.json.otherBooks?.some((book) => book.address === address))
      .map((address) => `Another order book has its own trades; add --contract ${address} to see them.`),
  ]);
}

export function registerTradesCommand(program: Command): void {
  const examples = ["trades", "trades ATOM", "trades ATOM/USD --since 1200"];
  const command = addCommand(program, "trades", "list the latest fills", examples);
  withWords(command, "[asset] [quote]", "an asset, or a pair")
    .option("--limit <count>", "how many", wholeNumber(1), 50)
    .option("--since <block>", "the first block to search", (text) =>
      wholeNumber(0)(text.replace(/^block:/i, "")),
    )
    .action(action((context: Context<TradesOptions>, words: string[]) => trades(context, words, command)));
}
