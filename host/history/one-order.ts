// One order's past, by a few searches and with no index of our own.
import { readSteps } from "../client/book-events";
import type { ChainReader } from "../client/chain-client";
import { after, type Ending, follows, type OrderLife } from "../client/order-life";
import { newestFirst } from "../client/trade-history";
import { searchOrder } from "../market/order-history";

export interface OrderPast {
  /** Only if the node has all of it. Its moments have no times. */
  readonly life?: OrderLife;
  readonly end?: { readonly how: Ending; readonly height: number; readonly transactionHash: string };
}

/** It never fails: what a node cannot show is left out. */
export async function readOrderPast(chain: ChainReader, book: string, orderId: number): Promise<OrderPast> {
  const { txs, hasFailed } = await searchOrder(chain, book, orderId, ["wasm-refund", "wasm-cancel_order"]);
  let [life, end, isWhole]: [OrderLife | undefined, OrderPast["end"], boolean] = [
    undefined,
    undefined,
    !hasFailed,
  ];
  for (const { events, height, hash: transactionHash } of txs) {
    for (const step of readSteps(events, book).filter((each) => each.orderId === orderId)) {
      isWhole &&= follows(life, step);
      life = after(life, step, { height, transactionHash, timeMs: 0 });
      const stated =
        step.kind === "close" ? step.how : step.kind === "fill" && step.closes ? "filled" : undefined;
      const how = isWhole ? life?.ended?.how : stated;
      if (how) end = { how, height, transactionHash };
    }
  }
  return { life: isWhole ? life : undefined, end };
}

const NAMING_EVENTS = ["wasm", "wasm-place_order", "wasm-submit_order"];

/** The id of the owner's newest order that had this name, as far as the node shows. */
export async function findNamedOrder(
  chain: ChainReader,
  book: string,
  owner: string,
  clientId: string,
): Promise<number | undefined> {
  if (!/^[\w./:-]+$/.test(clientId)) return undefined;
  // A bot may have used the name a million times, so each search stops at its first find.
  async function newestIn(type: string): Promise<number> {
    const query = `${type}.client_id='${clientId}' AND ${type}.bidder_addr='${owner}' AND ${type}._contract_address='${book}'`;
    for await (const { code, events } of newestFirst(chain, query, 2)) {
      const named = (code === 0 ? readSteps(events, book) : []).findLast(
        (step) => step.kind === "rest" && step.owner === owner && step.clientId === clientId,
      );
      if (named) return named.orderId;
    }
    return 0;
  }
  return Math.max(...(await Promise.all(NAMING_EVENTS.map(newestIn)))) || undefined;
}
