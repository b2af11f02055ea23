// Holds the index against the chain: is it the same chain, and does the contract's state agree?
import { atOneHeight, type ChainReader } from "../client/chain-client";
import { LimitOrderReader } from "../client/limit-order-reader";
import type { Order } from "../client/limit-order-types";
import { expiryKey, type OrderLife } from "../client/order-life";
import { neverLags, type TxFeed } from "../client/tx-feed";
import { findOrders } from "./lists";
import type { Head, Mark, Store } from "./store";

/** The latest block, and the contract's state there. */
export interface Tip {
  readonly height: number;
  readonly timeMs: number;
  readonly lastOrderId: number;
  /** The newest open orders, as many as were asked for. Absent if blocks came faster than they could be read. */
  readonly open?: { readonly orders: readonly Order[]; readonly limit: number };
}

const STATE_READINGS = 3;

export async function readTip(chain: ChainReader, contract: string, limit: number): Promise<Tip> {
  for (let reading = 1; ; reading++) {
    const held = atOneHeight(chain);
    const before = held === chain ? await chain.getHeight() : undefined;
    const book = new LimitOrderReader(held, contract);
    const [lastOrderId, orders] = [await book.lastOrderId(), await book.orders({ limit })];
    const { height, time } = (await held.getBlock()).header;
    const tip = { height, timeMs: Date.parse(time), lastOrderId };
    if (height === (before ?? height)) return { ...tip, open: { orders, limit } };
    if (reading === STATE_READINGS) return tip;
  }
}

const summary = ({ id, offerLeft, askLeft, price, expires }: Order | OrderLife): string =>
  `${id} ${offerLeft} ${askLeft} ${price} ${expiryKey(expires)}`;

/** A search does not say how far the node's index has come, so its state has to tell. */
export function agreesWith(store: Store, { height, lastOrderId, open }: Tip): boolean {
  const { head } = store;
  if ((head.last?.height ?? 0) > height) return false;
  const firstKnown = head.gap ? head.gap.firstOrderId : 1;
  if (firstKnown === undefined) return true;
  if (head.lastOrderId < lastOrderId) return false;
  if (!open) return true;
  const known = (orders: readonly (Order | OrderLife)[]): string =>
    orders.flatMap((order) => (order.id >= firstKnown ? summary(order) : [])).join();
  return known(findOrders(store, { state: "open", limit: open.limit }).items) === known(open.orders);
}

/** Undefined if the node does not have that block. */
async function hasBlock(feed: TxFeed, mark: Mark | undefined, tip: Tip): Promise<boolean | undefined> {
  const header = mark?.block !== undefined && mark.height <= tip.height && (await feed.header(mark.height));
  return header ? header.id === mark.block && Date.parse(header.time) === mark.timeMs : undefined;
}

/** False if the chain has been reset since the file was written, or is another one with the same id. */
export async function isSameChain(
  chain: ChainReader,
  feed: TxFeed,
  { first, last, lastOrderId }: Head,
  tip: Tip,
  strictly?: "strictly",
): Promise<boolean> {
  if (!last) return true;
  if (last.height <= tip.height) {
    const hasLast = await hasBlock(feed, last, tip);
    // A contract never takes an id back.
    if (hasLast === undefined) return !strictly && lastOrderId <= tip.lastOrderId;
    // Two embedded chains in memory have the same blocks and times.
    return hasLast && (!neverLags(chain) || (await chain.getTx(last.hash))?.height === last.height);
  }
  // A node that only lags has an older block than the file's last. A first block bears the genesis time.
  if (neverLags(chain) || tip.height <= 1 || tip.timeMs > (last.timeMs ?? Infinity)) return false;
  const hasFirst = await hasBlock(feed, first, tip);
  if (hasFirst !== undefined || strictly) return hasFirst ?? false;
  throw new Error(
    `the node is at block ${tip.height}, and the history reaches block ${last.height}: the node is behind, ` +
      'or the chain was reset; after a reset, run "limitbook trades --reindex"',
  );
}
