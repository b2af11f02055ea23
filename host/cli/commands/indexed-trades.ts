// An account's trades, and the export. Both come from the history index.
import { type History, ownView, type PastTrade, type TradeFilter, tradesCsv, turnedTo } from "../../history";
import { infoOfPair } from "../../market/currencies";
import { showAmount } from "../../market/currency";
import { showAverage } from "../../market/price";
import type { Context } from "../command";
import type { Session } from "../session";
import { type Align, counted, listing } from "../table";
import { showTime } from "./endings";
import { filterOfSpan, inSpan, type Span } from "./trade-span";
import { EARLIER_TRADES, otherBookLines, type TradesOptions } from "./trade-words";
import { isWanted, newestWanted, type Wanted } from "./wanted";

const COLUMNS: Readonly<Record<string, Align>> = {
  time: "left",
  block: "right",
  order: "right",
  side: "left",
  amount: "point",
  price: "point",
  total: "point",
  as: "left",
};

const CHUNK_CHARACTERS = 65_536;

const filterOf = ({ account, pair }: Wanted, span: Span): TradeFilter => ({
  account,
  pair: pair && infoOfPair(pair),
  ...filterOfSpan(span),
});

/** Oldest first. */
function latest(history: History, wanted: Wanted, span: Span, count: number): PastTrade[] {
  return newestWanted(
    wanted,
    count,
    (paging) => history.trades({ ...filterOf(wanted, span), ...paging }),
    ({ base, quote }) => [base, quote],
  ).reverse();
}

function takerWarnings({ status: { unnamedTakers } }: History): string[] {
  const trades = counted(unnamedTakers, "trade");
  return unnamedTakers === 0
    ? []
    : [`release 0.1.0 did not record who took ${trades} through another contract; only the maker has them`];
}

async function rowOf(
  session: Session,
  stored: PastTrade,
  { account, pair: typed }: Wanted,
): Promise<string[]> {
  const pair = typed ?? (await session.currencies.pairOf(stored.base, stored.quote));
  const trade = turnedTo(pair, stored);
  const { side, roles, orderIds, quantity, total, price, recipient, otherContracts } = ownView(
    trade,
    account!,
  );
  const notes = [
    recipient && `paid out to ${session.nameOf(recipient)}`,
    otherContracts.length > 0 && "its transaction also ran another contract",
  ];
  return [
    ...[showTime(trade.timeMs), String(trade.height), orderIds.join(" ")],
    side ? { sell: "sold", buy: "bought" }[side] : roles.includes("maker") ? "self-trade" : "matched",
    showAmount(quantity, pair.base),
    price ? `${showAverage(price, pair)} ${pair.quote.symbol}` : "",
    showAmount(total, pair.quote),
    roles.join(", "),
    notes.filter(Boolean).join(", "),
  ];
}

export async function accountTrades(
  { options, terminal }: Context<TradesOptions>,
  session: Session,
  history: History,
  wanted: Wanted,
): Promise<void> {
  const { limit } = options;
  const found = latest(history, wanted, options, limit + 1);
  const shown = found.slice(-limit);
  const rows: string[][] = [];
  for (const trade of shown) rows.push(await rowOf(session, trade, wanted));
  const trades = shown.flatMap(
    ({ id: tradeId, fills, height, transactionHash, timeMs, recipient, otherContracts }) =>
      fills.map((fill) => ({ ...fill, height, transactionHash, timeMs, tradeId, recipient, otherContracts })),
  );
  const columns: typeof COLUMNS = { ...COLUMNS, ...(rows.some((row) => row.at(-1)) && { note: "left" }) };
  const [hasMore, warnings] = [found.length > limit, [...history.status.warnings, ...takerWarnings(history)]];
  const none = `No trades of ${session.nameOf(wanted.account!)}${inSpan(options)}.`;
  terminal.warn(warnings);
  terminal.print({ trades, hasMore, warnings }, [
    ...listing(Object.entries(columns), rows, none),
    ...(hasMore ? [EARLIER_TRADES] : []),
    ...otherBookLines(session, history.contract, "trades"),
  ]);
}

/** All trades, unless there is a `limit`. */
export async function exportTrades(
  { options, terminal }: Context<TradesOptions>,
  session: Session,
  history: History,
  wanted: Wanted & { readonly limit?: number },
  write: (text: string) => void,
): Promise<void> {
  const filter = filterOf(wanted, options);
  const { account, limit } = wanted;
  const newest = limit === undefined ? undefined : latest(history, wanted, options, limit + 1);
  let partialCount = 0;
  function* chosen(): Generator<PastTrade> {
    for (const trade of newest?.slice(-limit!) ?? history.allTrades(filter)) {
      if (!isWanted(wanted, trade.base, trade.quote)) continue;
      if (account !== undefined && ownView(trade, account).otherContracts.length > 0) partialCount++;
      yield trade;
    }
  }
  const trades = chosen();
  const { wholeFrom, warnings } = history.status;
  if (wholeFrom && (filter.fromHeight ?? 0) < wholeFrom.height && (filter.fromMs ?? 0) < wholeFrom.timeMs) {
    throw new Error(
      `the export would be incomplete: ${warnings[0]}. Give --since ${wholeFrom.height} for that part, ` +
        "or --reindex with a node that has kept more",
    );
  }
  let chunk = "";
  for await (const line of tradesCsv(history, session.currencies, filter, { pair: wanted.pair, trades })) {
    if ((chunk += line).length < CHUNK_CHARACTERS) continue;
    write(chunk);
    chunk = "";
  }
  write(chunk);
  if (newest && newest.length > limit!)
    terminal.warn([`the export has only the newest ${counted(limit!, "trade")}; leave out --limit for all`]);
  if (partialCount > 0) {
    terminal.warn([
      `the export has this order book's trades only. The transactions of ${counted(partialCount, "row")} also ran ` +
        "other contracts, such as a pool, and what was traded there is missing; see the column other_contracts",
    ]);
  }
  terminal.warn([...takerWarnings(history), ...otherBookLines(session, history.contract, "trades")]);
}
