// The first release's code does not mark the two fills of one crossing, but their transaction shows them.
import { sameAsset } from "../client/asset";
import type { ChainReader, TxEvent } from "../client/chain-client";
import { contractEvents } from "../client/events";
import type { Trade } from "../client/limit-order-types";

/** For each fill of a transaction, the other order of its crossing. `match_orders` emits the two in a row. */
function partnersIn(events: readonly TxEvent[], book: string): (number | undefined)[] {
  const calls: { isMatch: boolean; ids: number[] }[] = [];
  for (const event of events) {
    const [own] = contractEvents([event], book, event.type);
    if (own && event.type === "wasm") calls.push({ isMatch: own.action === "match_orders", ids: [] });
    if (own && event.type === "wasm-fill") calls.at(-1)?.ids.push(Number(own.order_id));
  }
  return calls.flatMap(({ isMatch, ids }) => ids.map((_, index) => (isMatch ? ids[index ^ 1] : undefined)));
}

/** `trades` must hold whole transactions, in their order. */
export async function withCrossings(
  chain: Pick<ChainReader, "getTx">,
  book: string,
  trades: readonly Trade[],
): Promise<Trade[]> {
  const byHash = new Map<string, Trade[]>();
  for (const trade of trades) {
    if (!byHash.has(trade.transactionHash)) byHash.set(trade.transactionHash, []);
    byHash.get(trade.transactionHash)!.push(trade);
  }
  const marked: Trade[] = [];
  for (const [hash, fills] of byHash) {
    const mayCross =
      fills[0].taker === undefined && fills.some(({ sold }) => !sameAsset(sold, fills[0].sold));
    const partners = mayCross ? partnersIn((await chain.getTx(hash))?.events ?? [], book) : [];
    marked.push(
      ...fills.map((fill, index) =>
        partners[index] === undefined ? fill : { ...fill, crossedWith: partners[index] },
      ),
    );
  }
  return marked;
}
