// What the page shows of an account.
import { type AssetInfo, balanceOf, withAmount } from "../client/asset";
import { atOneHeight } from "../client/chain-client";
import { unlessRefused } from "../client/errors";
import { LimitOrderReader } from "../client/limit-order-reader";
import type { Order } from "../client/limit-order-types";
import { ownView, viewLife } from "../history";
import { infoOfPair } from "../market/currencies";
import type { Now } from "../market/expiry";
import { distinct, totalOf } from "../market/holdings";
import { pairOfOrder, statusOf } from "../market/order-view";
import { showAverage } from "../market/price";
import type { Labels } from "./labels";
import type { Venue } from "./venue";
import type { Account, ClosedOrder, Market, OwnTrade, Rows } from "./wire";

const MAX_OPEN_ORDERS = 500;
const PAGE = 50;

/** The way round that it was placed. */
export const marketOfOrder = async (
  { currencies }: Venue,
  labels: Labels,
  order: Pick<Order, "side" | "offer" | "ask">,
): Promise<Market> => labels.market(infoOfPair(await pairOfOrder(currencies, order)));

/** It lists `always`, and whatever else the account has. A token must be known to be found. */
export async function accountOf(
  venue: Venue,
  labels: Labels,
  owner: string,
  always: readonly AssetInfo[],
  now: Now,
): Promise<Account> {
  const chain = atOneHeight(venue.chain);
  const book = new LimitOrderReader(chain, venue.contract);
  const [found, deposits, coins] = await Promise.all([
    book.orders({ owner, limit: MAX_OPEN_ORDERS + 1 }),
    book.balances(owner),
    chain.getAllBalances(owner),
  ]);
  const orders = found.slice(0, MAX_OPEN_ORDERS);
  const inWallet = coins.map(({ denom, amount }) => withAmount({ denom }, BigInt(amount)));
  const locked = orders.map(({ offer, offerLeft }) => withAmount(offer, offerLeft));
  const known = venue.currencies.known().map(({ info }) => info);
  const holdings = await Promise.all(
    distinct([...always, ...known, ...deposits, ...locked, ...inWallet]).map(async (info) => ({
      asset: await labels.of(info),
      wallet:
        "denom" in info
          ? totalOf(inWallet, info)
          : ((await unlessRefused(balanceOf(chain, owner, info))) ?? 0n),
      inOrders: totalOf(locked, info),
      deposited: totalOf(deposits, info),
    })),
  );
  return {
    holdings: holdings.filter(
      ({ wallet, inOrders, deposited }, index) => index < always.length || wallet + inOrders + deposited > 0n,
    ),
    orders: await Promise.all(
      orders.map(async (order) => ({
        order,
        market: await marketOfOrder(venue, labels, order),
        status: await statusOf(book, order, now),
      })),
    ),
    hasMoreOrders: found.length > MAX_OPEN_ORDERS,
  };
}

export async function ownTrades(
  { history }: Venue,
  labels: Labels,
  account: string,
  before?: number,
): Promise<Rows<OwnTrade>> {
  const { items, next } = history.trades({ account, before, limit: PAGE });
  const rows = items.map(async (trade): Promise<OwnTrade> => {
    const market = await labels.market(trade);
    const { side, roles, quantity, total, price } = ownView(trade, account);
    const { id, timeMs } = trade;
    return {
      id,
      timeMs,
      market,
      side,
      roles,
      quantity,
      total,
      price: price ? showAverage(price, market) : "",
    };
  });
  return { rows: await Promise.all(rows), next };
}

export async function closedOrders(
  venue: Venue,
  labels: Labels,
  account: string,
  before?: number,
): Promise<Rows<ClosedOrder>> {
  const { items, next } = venue.history.orders({ account, state: "closed", before, limit: PAGE });
  const rows = items.map(async (order): Promise<ClosedOrder> => {
    const market = await marketOfOrder(venue, labels, order);
    const { side, price = "", quantity, filled } = viewLife(order, market);
    const { how, timeMs } = order.ended!;
    return { id: order.id, market, side, price, quantity, filled, how, timeMs };
  });
  return { rows: await Promise.all(rows), next };
}
