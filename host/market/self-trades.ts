// Which of the sender's own orders a trade would meet. The contract's simulations do not name them.
import type { AssetInfo } from "../client/asset";
import type { LimitOrderReader } from "../client/limit-order-reader";
import type { Order } from "../client/limit-order-types";
import { DEFAULT_FILLS } from "../client/order-cost";
import type { Taker } from "./reach";

export interface OwnOrdersMet {
  readonly filled: readonly number[];
  readonly cancelled: readonly number[];
}

export const NONE_MET: OwnOrdersMet = { filled: [], cancelled: [] };

/** `goesOnTo` says whether the taker, after the fills of its simulation, still wants such an order. */
export async function ownOrdersMet(
  book: LimitOrderReader,
  { offer, ask }: { offer: AssetInfo; ask: AssetInfo },
  { sender, selfTrade, maxFills = DEFAULT_FILLS }: Taker,
  fillCount: number,
  goesOnTo: (order: Order, filled: readonly Order[]) => boolean,
): Promise<OwnOrdersMet> {
  const cancels = selfTrade === "cancel_resting";
  if (sender === undefined || (!cancels && fillCount === 0)) return NONE_MET;
  const orders = await book.book(ask, offer, { limit: cancels ? maxFills : fillCount });
  if (!cancels)
    return { ...NONE_MET, filled: orders.filter(({ owner }) => owner === sender).map(({ id }) => id) };
  const [filled, cancelled]: [Order[], number[]] = [[], []];
  for (const order of orders) {
    const isOwn = order.owner === sender;
    if (filled.length === fillCount && !(isOwn && goesOnTo(order, filled))) break;
    if (isOwn) cancelled.push(order.id);
    else filled.push(order);
  }
  return { filled: [], cancelled };
}

export function showOwnOrdersMet({ filled, cancelled }: OwnOrdersMet, whose = "the sender's"): string[] {
  const named = (ids: readonly number[]): string =>
    `${whose} own order${ids.length > 1 ? "s" : ""} ${ids.join(", ")}`;
  return [
    ...(filled.length > 0 ? [`It would trade with ${named(filled)}.`] : []),
    ...(cancelled.length > 0 ? [`It would cancel ${named(cancelled)}.`] : []),
  ];
}
