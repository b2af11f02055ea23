// Read-only market data in the form that CoinGecko asks of an exchange.
import { assetName } from "../client/asset";
import { atOneHeight, type ChainReader } from "../client/chain-client";
import { formatUnits } from "../client/decimal";
import { reasonOf } from "../client/errors";
import { LimitOrderReader } from "../client/limit-order-reader";
import type { PriceLevel, Side } from "../client/limit-order-types";
import { infoOfPair } from "../market/currencies";
import type { Pair } from "../market/currency";
import { type Rate, rateOf, showLimit } from "../market/price";
import { DAY_MS } from "./candles";
import type { History } from "./history";
import { exactPrice, fixedPair, type Naming, tickerWords } from "./names";
import { Parameters, Refusal } from "./parameters";
import type { HistoryStatus } from "./types";

export interface MarketDataSource {
  readonly history: History;
  readonly chain: ChainReader;
  readonly currencies: Naming;
}

export interface MarketAnswer {
  readonly status: number;
  /** Ready for `JSON.stringify`. */
  readonly body: unknown;
  readonly headers: Readonly<Record<string, string>>;
}

interface Market extends Pair {
  readonly id: string;
  readonly turnedId: string;
}

/** Anyone can open a pair, so only the busiest are listed. */
const MAX_PAIRS = 200;
const DEPTH = { usual: 100, most: 1_000 };
const TRADES = { usual: 200, most: 1_000 };

async function marketsOf({ history, currencies }: MarketDataSource): Promise<Market[]> {
  const pairs: Pair[] = [];
  for (const pair of history.pairs().slice(0, MAX_PAIRS)) pairs.push(await fixedPair(currencies, pair));
  const word = tickerWords(pairs.flatMap(({ base, quote }) => [base, quote]));
  return pairs.map(({ base, quote }) => ({
    base,
    quote,
    id: `${word(base)}_${word(quote)}`,
    turnedId: `${word(quote)}_${word(base)}`,
  }));
}

/** A symbol counts in any case, as in the command. A denom does not, since two may differ in nothing else. */
const folded = (id: string): string =>
  id
    .split("_")
    .map((word) => (word.includes(":") ? word : word.toUpperCase()))
    .join("_");

/** An id works either way round. */
async function marketOf(source: MarketDataSource, id: string): Promise<Market> {
  for (const market of await marketsOf(source)) {
    if (folded(market.id) === folded(id)) return market;
    if (folded(market.turnedId) === folded(id))
      return { base: market.quote, quote: market.base, id: market.turnedId, turnedId: market.id };
  }
  throw new Refusal(400, `unknown ticker_id ${JSON.stringify(id.slice(0, 100))}; /api/pairs lists them`);
}

const bookOf = ({ chain, history }: MarketDataSource): LimitOrderReader =>
  new LimitOrderReader(atOneHeight(chain), history.contract);

const levelPrice = ({ price }: PriceLevel, side: Side, pair: Pair): string =>
  showLimit(rateOf(price), side, pair);

/** The form has no place for a warning, so figures that would be too low are refused. */
function requireWholeSince({ wholeFrom, warnings }: HistoryStatus, fromMs: number): void {
  if (wholeFrom && fromMs < wholeFrom.timeMs) throw new Refusal(503, warnings[0]);
}

async function pairs(source: MarketDataSource): Promise<unknown> {
  return (await marketsOf(source)).map(({ id }) => {
    const [base, target] = id.split("_");
    return { ticker_id: id, base, target, pool_id: source.history.contract };
  });
}

async function tickers(source: MarketDataSource): Promise<unknown> {
  const { history } = source;
  requireWholeSince(history.status, history.status.timeMs - DAY_MS);
  const book = bookOf(source);
  const rows: object[] = [];
  for (const market of await marketsOf(source)) {
    const { base, quote } = market;
    const { last, day } = history.day(infoOfPair(market));
    const { bids, asks } = await book.bidsAndAsks(base.info, quote.info, { limit: 1 });
    const price = (rate: Rate | undefined): string | null => (rate ? exactPrice(rate, market) : null);
    rows.push({
      ticker_id: market.id,
      base_currency: assetName(base.info),
      target_currency: assetName(quote.info),
      pool_id: history.contract,
      last_price: price(last),
      base_volume: formatUnits(day?.baseVolume ?? 0n, base.decimals),
      target_volume: formatUnits(day?.quoteVolume ?? 0n, quote.decimals),
      bid: bids[0] ? levelPrice(bids[0], "buy", market) : null,
      ask: asks[0] ? levelPrice(asks[0], "sell", market) : null,
      high: price(day?.high),
      low: price(day?.low),
    });
  }
  return rows;
}

type Route = (source: MarketDataSource) => Promise<unknown>;

function orderbook(given: Parameters): Route {
  const id = given.required("ticker_id");
  // Zero asks for all there is.
  const depth = (given.whole("depth", DEPTH.most) ?? DEPTH.usual) || DEPTH.most;
  return async (source) => {
    const market = await marketOf(source, id);
    const { base, quote } = market;
    const { bids, asks } = await bookOf(source).bidsAndAsks(base.info, quote.info, {
      limit: Math.ceil(depth / 2),
    });
    const rows = (levels: PriceLevel[], side: Side): string[][] =>
      levels.map((level) => [levelPrice(level, side, market), formatUnits(level.quantity, base.decimals)]);
    return {
      ticker_id: market.id,
      timestamp: source.history.status.timeMs,
      bids: rows(bids, "buy"),
      asks: rows(asks, "sell"),
    };
  };
}

function historicalTrades(given: Parameters): Route {
  const id = given.required("ticker_id");
  const side = given.choice("type", ["buy", "sell"] as const);
  const limit = (given.whole("limit", TRADES.most) ?? TRADES.usual) || TRADES.most;
  const [fromMs, toMs] = [given.timeMs("start_time", "start"), given.timeMs("end_time", "end")];
  if ((fromMs ?? 0) > (toMs ?? Infinity)) throw new Refusal(400, "start_time is after end_time");
  return async (source) => {
    const market = await marketOf(source, id);
    const { items } = source.history.trades({ pair: infoOfPair(market), side, limit, fromMs, toMs });
    // A full page vouches only for the time since its oldest trade.
    const since = items.length === limit ? items.at(-1)!.timeMs : fromMs;
    if (since !== undefined) requireWholeSince(source.history.status, since);
    const rows = items.map((trade) => ({
      trade_id: trade.id,
      price: exactPrice(trade.price, market),
      base_volume: formatUnits(trade.quantity, market.base.decimals),
      target_volume: formatUnits(trade.total, market.quote.decimals),
      trade_timestamp: trade.timeMs,
      type: trade.side,
    }));
    return {
      buy: rows.filter(({ type }) => type === "buy"),
      sell: rows.filter(({ type }) => type === "sell"),
    };
  };
}

/** Each reads its parameters first, so that a bad request asks no chain. */
const ROUTES = new Map<string, (given: Parameters) => Route>([
  ["/api/pairs", () => pairs],
  ["/api/tickers", () => tickers],
  ["/api/orderbook", orderbook],
  ["/api/historical_trades", historicalTrades],
]);

/** The handler never throws. It gives undefined for a path that is not its own. */
export function marketData(
  source: MarketDataSource,
): (path: string, query: URLSearchParams) => Promise<MarketAnswer | undefined> {
  return async (path, query) => {
    const readRoute = ROUTES.get(path);
    if (!readRoute) return undefined;
    try {
      const given = new Parameters(query);
      const route = readRoute(given);
      given.refuseUnread();
      const { warnings } = await source.history.catchUp();
      const headers: Record<string, string> =
        warnings.length > 0 ? { "limitbook-warning": warnings.join("; ") } : {};
      return { status: 200, body: await route(source), headers };
    } catch (error) {
      return {
        status: error instanceof Refusal ? error.status : 503,
        body: { error: reasonOf(error) },
        headers: {},
      };
    }
  };
}
