// Pages of trades and orders. Each is a few short runs of keys, however long the history is.
import { sameAsset } from "../client/asset";
import type { Moment, OrderLife } from "../client/order-life";
import type { PairInfo } from "../market/currencies";
import { type OrderRecord, readMoment, readOrder, readTrade, type TradeRecord } from "./records";
import { ANY, type Key, KEY, type PairRecord, type Store } from "./store";
import type { OrderFilter, Page, Paging, PastTrade, TradeFilter } from "./types";

const DEFAULT_LIMIT = 50;

export const isTurned = (asked: PairInfo | undefined, stored: PairRecord): boolean =>
  asked !== undefined && !sameAsset(asked.base, stored.base);

/** The numbers of an account and a pair. Undefined if the history has never seen one of them. */
function scopeOf(store: Store, { account, pair }: OrderFilter): [account: number, pair: number] | undefined {
  const accountNumber = account === undefined ? ANY : store.accountNumber(account.toLowerCase());
  const pairNumber = pair ? store.findPair(pair.base, pair.quote)?.number : ANY;
  return accountNumber === undefined || pairNumber === undefined ? undefined : [accountNumber, pairNumber];
}

function pageOf<Item>(
  store: Store,
  lists: readonly Key[],
  [lowest, highest]: [number, number],
  { limit = DEFAULT_LIMIT, before = Infinity }: Paging,
  read: (id: number, pairOf: (number: number) => PairRecord) => Item,
): Page<Item> {
  const ids = lists
    .flatMap((list) => store.ids(list, lowest, Math.min(highest, before - 1), limit + 1))
    .sort((a, b) => b - a);
  const pairs = new Map<number, PairRecord>();
  const pairOf = (number: number): PairRecord =>
    pairs.get(number) ?? pairs.set(number, store.pair(number)).get(number)!;
  const items = ids.slice(0, limit).map((id) => read(id, pairOf));
  return ids.length > limit ? { items, next: ids[limit - 1] } : { items };
}

/** The id of the first trade that passes, or one past the last. Trades are in the order of their blocks. */
function firstTrade(store: Store, count: number, passes: (at: Moment) => boolean): number {
  let [low, high] = [1, count + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(readMoment(store.get<TradeRecord>([...KEY.trades, middle])![2]))) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The lowest and the highest id within the filter's heights and times. */
export function tradeIdRange(
  store: Store,
  { fromHeight = 0, toHeight = Infinity, fromMs = 0, toMs = Infinity }: TradeFilter,
): [number, number] {
  const count = store.head.tradeCount;
  const isInside = ({ height, timeMs }: Moment): boolean => height >= fromHeight && timeMs >= fromMs;
  const isPast = ({ height, timeMs }: Moment): boolean => height > toHeight || timeMs > toMs;
  return [
    fromHeight > 0 || fromMs > 0 ? firstTrade(store, count, isInside) : 1,
    Math.min(toHeight, toMs) < Infinity ? firstTrade(store, count, isPast) - 1 : count,
  ];
}

function tradeLists(store: Store, filter: TradeFilter): Key[] {
  const scope = scopeOf(store, filter);
  if (!scope) return [];
  const [account, pair] = scope;
  if (account !== ANY) return [KEY.tradesOfAccount(account, pair)];
  if (pair === ANY) return [KEY.trades];
  const buysStoredBase = (filter.side === "buy") !== isTurned(filter.pair, store.pair(pair));
  return (filter.side ? [Number(buysStoredBase)] : [0, 1]).map((side) => KEY.tradesOfPair(pair, side));
}

export function findTrades(
  store: Store,
  filter: TradeFilter & Paging,
  range = tradeIdRange(store, filter),
): Page<PastTrade> {
  return pageOf(store, tradeLists(store, filter), range, filter, (id, pairOf) => {
    const record = store.get<TradeRecord>([...KEY.trades, id])!;
    const pair = pairOf(record[0]);
    return readTrade(id, record, pair, isTurned(filter.pair, pair));
  });
}

export function findOrder(
  store: Store,
  id: number,
  pairOf = (number: number) => store.pair(number),
): OrderLife | undefined {
  const record = store.get<OrderRecord>([...KEY.orders, id]);
  return record && readOrder(id, record, pairOf(record[0]));
}

export function findOrders(store: Store, filter: OrderFilter & Paging): Page<OrderLife> {
  const scope = scopeOf(store, filter);
  const states = filter.state ? [filter.state === "open"] : [true, false];
  const lists = scope ? states.map((isOpen) => KEY.ordersOf(...scope, isOpen)) : [];
  return pageOf(store, lists, [1, Number.MAX_SAFE_INTEGER], filter, (id, pairOf) =>
    findOrder(store, id, pairOf)!,
  );
}
