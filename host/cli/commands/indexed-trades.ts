// An account's trades, and the export. Both come from the history index.
import { type History, type PastTrade, shareOf, type TradeFilter, tradesCsv, turnedTo } from "../../history";
import { infoOfPair } from "../../market/currencies";
import { showAmount } from "../../market/currency";
import { showAverage } from "../../market/price";
import type { Context } from "../command";
import type { Session } from "../session";
import { type Align, counted, listing } from "../table";
import { showTime } from "./endings";
import { EARLIER_TRADES, isWanted, otherBookLines, type TradesOptions, type Wanted } from "./trade-words";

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

const PAGE = 1_000;
const CHUNK_CHARACTERS = 65_536;

const filterOf = ({ account, pair }: Wanted, since: number | undefined): TradeFilter => ({
  account,
  pair: pair && infoOfPair(pair),
  fromHeight: since,
});

/** Oldest first. */
function latest(history: History, wanted: Wanted, since: number | undefined, count: number): PastTrade[] {
  const found: PastTrade[] = [];
  let before: number | undefined;
  do {
    const page = history.trades({
      ...filterOf(wanted, since),
      before,
      limit: wanted.asset ? PAGE : Math.min(count, PAGE),
    });
    found.push(...page.items.filter(({ base, quote }) => isWanted(wanted, base, quote)));
    before = page.next;
  } while (before !== undefined && found.length < count);
  return found.slice(0, count).reverse();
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
  const { side, roles, orderIds, basePaid, baseGot, quotePaid, quoteGot } = shareOf(trade, account!);
  const [quantity, total] =
    side === "sell"
      ? [basePaid, quoteGot]
      : side === "buy"
        ? [baseGot, quotePaid]
        : [trade.quantity, trade.total];
  return [
    ...[showTime(trade.timeMs), String(trade.height), orderIds.join(" ")],
    side ? { sell: "sold", buy: "bought" }[side] : roles.includes("maker") ? "self-trade" : "matched",
    showAmount(quantity, pair.base),
    `${showAverage(trade.price, pair)} ${pair.quote.symbol}`,
    showAmount(total, pair.quote),
    roles.join(", "),
  ];
}

export async function accountTrades(
  { options: { limit, since }, terminal }: Context<TradesOptions>,
  session: Session,
  history: History,
  wanted: Wanted,
): Promise<void> {
  const found = latest(history, wanted, since, limit + 1);
  const shown = found.slice(-limit);
  const rows: string[][] = [];
  for (const trade of shown) rows.push(await rowOf(session, trade, wanted));
  const trades = shown.flatMap(({ id: tradeId, fills, height, transactionHash, timeMs }) =>
    fills.map((fill) => ({ ...fill, height, transactionHash, timeMs, tradeId })),
  );
  const [hasMore, warnings] = [found.length > limit, [...history.status.warnings, ...takerWarnings(history)]];
  const none = `No trades of ${session.nameOf(wanted.account!)}${since === undefined ? "" : ` since block ${since}`}.`;
  terminal.warn(warnings);
  terminal.print({ trades, hasMore, warnings }, [
    ...listing(Object.entries(COLUMNS), rows, none),
    ...(hasMore ? [EARLIER_TRADES] : []),
    ...otherBookLines(session, history.contract, "trades"),
  ]);
}

/** All trades, unless there is a `limit`. */
export async function exportTrades(
  { options: { since }, terminal }: Context<TradesOptions>,
  session: Session,
  history: History,
  wanted: Wanted & { readonly limit?: number },
  write: (text: string) => void,
): Promise<void> {
  const filter = filterOf(wanted, since);
  function* all(): Generator<PastTrade> {
    for (const trade of history.allTrades(filter)) if (isWanted(wanted, trade.base, trade.quote)) yield trade;
  }
  const trades = wanted.limit === undefined ? all() : latest(history, wanted, since, wanted.limit);
  const { wholeFrom, warnings } = history.status;
  if (wholeFrom && (since ?? 0) < wholeFrom.height) {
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
  terminal.warn([...takerWarnings(history), ...otherBookLines(session, history.contract, "trades")]);
}
