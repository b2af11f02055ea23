import type { AssetInfo } from "../client/asset";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { Order, SelfTrade } from "../client/limit-order-types";
import { DEFAULT_FILLS } from "../client/order-cost";

export interface Taker {
  /** Needed with `selfTrade` or a client id. */
  readonly sender?: string;
  readonly selfTrade?: SelfTrade;
  readonly maxFills?: number;
}

export const AT_MAX_FILLS = "more orders are in its way than --max-fills lets it reach";
export const AT_MAX_FILLS_PLAIN = "more orders are in its way than one trade can reach";

/** The first `count` orders that a taker would fill, best first. */
export async function ordersReached(
  book: LimitOrderReader,
  { offer, ask }: { offer: AssetInfo; ask: AssetInfo },
  count: number,
  { sender, selfTrade, maxFills = DEFAULT_FILLS }: Taker,
): Promise<Order[]> {
  if (count === 0) return [];
  if (selfTrade !== "cancel_resting") return book.book(ask, offer, { limit: count });
  const orders = await book.book(ask, offer, { limit: maxFills });
  return orders.filter(({ owner }) => owner !== sender).slice(0, count);
}
