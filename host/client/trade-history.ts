// Past fills, read from the newest block back.
import type { ChainReader, IndexedTx } from "./chain-client";
import type { Trade } from "./limit-order-types";
import { readFills } from "./receipts";

export interface TradeSearch {
  /** Both heights are included. */
  readonly fromHeight?: number;
  readonly toHeight?: number;
  /** About how many fills will be taken. Without it, all are fetched at once. */
  readonly limit?: number;
}

const FIRST_SPAN_BLOCKS = 64;
const SPAN_GROWTH = 4;

/** A node loads every match before it cuts a page, so the search is narrowed to spans of blocks, each longer. */
async function* spansOf(chain: ChainReader, search: TradeSearch): AsyncGenerator<string[]> {
  const { fromHeight = 0, toHeight, limit } = search;
  let top = limit === undefined ? fromHeight : Math.min(toHeight ?? Infinity, await chain.getHeight());
  let upper = toHeight === undefined ? [] : [`tx.height<=${toHeight}`];
  for (let span = FIRST_SPAN_BLOCKS; ; span *= SPAN_GROWTH) {
    const bottom = Math.max(fromHeight, top - span);
    yield [...(bottom > 0 ? [`tx.height>=${bottom}`] : []), ...upper];
    if (bottom === fromHeight) return;
    top = bottom - 1;
    upper = [`tx.height<=${top}`];
  }
}

export async function* newestFirst(
  chain: ChainReader,
  query: string,
  expected?: number,
): AsyncGenerator<IndexedTx> {
  if ("searchTxNewestFirst" in chain) return yield* chain.searchTxNewestFirst!(query, expected);
  yield* (await chain.searchTx(query)).toSorted((a, b) => b.height - a.height || b.txIndex - a.txIndex);
}

/** The fills of one transaction at a time, in their own order. Nothing more is read once the caller stops. */
export async function* fillsByTransaction(
  chain: ChainReader,
  book: string,
  search: TradeSearch,
): AsyncGenerator<Trade[]> {
  // One more, since a page's last block may be incomplete.
  const expected = search.limit === undefined ? undefined : search.limit + 1;
  for await (const span of spansOf(chain, search)) {
    const query = [`wasm-fill._contract_address='${book}'`, ...span].join(" AND ");
    for await (const { code, events, height, hash } of newestFirst(chain, query, expected)) {
      if (code === 0)
        yield readFills(events, book).map((fill) => ({ ...fill, height, transactionHash: hash }));
    }
  }
}
