// What the page shows of a market.
import { atOneHeight } from "../client/chain-client";
import { LimitOrderReader } from "../client/limit-order-reader";
import type { Candle } from "../history";
import { infoOfPair, isOfPair, type PairInfo } from "../market/currencies";
import { rungsOf } from "../market/depth";
import { showAverage } from "../market/price";
import type { Labels } from "./labels";
import type { Venue } from "./venue";
import type { Bar, Market, Snapshot, Ticker } from "./wire";

const MAX_MARKETS = 100;
const MAX_LEVELS = 200;
const MAX_TRADES = 50;
const MAX_BARS = 500;

/** All its queries see one block. */
export const bookOf = ({ chain, contract }: Venue): LimitOrderReader =>
  new LimitOrderReader(atOneHeight(chain), contract);

function barOf({ startMs, baseVolume, quoteVolume, ...prices }: Candle, market: Market): Bar {
  const [open, high, low, close] = [prices.open, prices.high, prices.low, prices.close].map((rate) =>
    showAverage(rate, market),
  );
  return { startMs, open, high, low, close, baseVolume, quoteVolume };
}

export function tickerOf({ history }: Venue, market: Market): Ticker {
  const { last, day } = history.day(infoOfPair(market));
  return { market, last: last && showAverage(last, market), day: day && barOf(day, market) };
}

/**
 * Anyone can make a busy market of their own tokens, so those of named assets lead. The user's usual ones keep their
 * order, so that the page does not open on whichever has just traded more.
 */
export async function tickers(venue: Venue, labels: Labels): Promise<Ticker[]> {
  const usual = venue.usualPairs();
  const rank = ({ base, quote }: PairInfo): number =>
    usual.findIndex((pair) => isOfPair(pair, base, quote)) + 1 || usual.length + 1;
  const seen = venue.history
    .pairs()
    .toSorted((a, b) => b.tradeCount - a.tradeCount || b.openOrderCount - a.openOrderCount)
    .slice(0, MAX_MARKETS)
    .toSorted((a, b) => rank(a) - rank(b));
  const pairs = [...seen, ...usual].filter(
    ({ base, quote }, index, all) => all.findIndex((pair) => isOfPair(pair, base, quote)) === index,
  );
  const markets = await Promise.all(pairs.map((pair) => labels.market(pair)));
  const isNamed = ({ base, quote }: Market): number => Number(base.isNamed && quote.isNamed);
  return markets.toSorted((a, b) => isNamed(b) - isNamed(a)).map((market) => tickerOf(venue, market));
}

export async function snapshotOf(venue: Venue, market: Market): Promise<Snapshot> {
  const pair = infoOfPair(market);
  const { bids, asks } = await bookOf(venue).bidsAndAsks(pair.base, pair.quote, { limit: MAX_LEVELS });
  const trades = venue.history.trades({ pair, limit: MAX_TRADES }).items;
  return {
    ...tickerOf(venue, market),
    bids: rungsOf(bids, "buy", market),
    asks: rungsOf(asks, "sell", market),
    trades: trades.map(({ id, timeMs, side, price, quantity, taker }) => ({
      id,
      timeMs,
      side,
      quantity,
      isKeeper: taker !== undefined && taker === venue.keeper,
      price: showAverage(price, market),
    })),
  };
}

export const barsOf = ({ history }: Venue, market: Market, minutes: number): Bar[] =>
  history
    .candles(infoOfPair(market), { intervalMs: minutes * 60_000, limit: MAX_BARS })
    .map((candle) => barOf(candle, market));
