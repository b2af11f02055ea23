// What a fill's event leaves out, by a few searches and with no index of our own.
import { readSteps, type Resting, type Step } from "../client/book-events";
import type { ChainReader, IndexedTx } from "../client/chain-client";
import type { Trade } from "../client/limit-order-types";
import { newestFirst } from "../client/trade-history";
import { TxFeed } from "../client/tx-feed";
import { askingRate } from "../market/order-view";
import type { Rate } from "../market/price";

/** Each is absent if the node has pruned what tells it. */
export interface FillDetails {
  readonly timeMs?: number;
  /** What the resting order asked for what it offered. */
  readonly asking?: Rate;
}

const AT_ONCE = 8;
const PAGE = 5;

async function mapByKey<Value>(
  keys: number[],
  read: (key: number) => Promise<Value>,
): Promise<Map<number, Value>> {
  const [left, found] = [[...new Set(keys)], new Map<number, Value>()];
  const work = async (): Promise<void> => {
    for (let key; (key = left.pop()) !== undefined;) found.set(key, await read(key));
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return found;
}

const setsTerms = (step: Step, orderId: number): step is Resting =>
  step.kind === "rest" && step.orderId === orderId && !step.keepsTerms;

/** The transactions that priced one order for these fills of it, oldest first. A bot may have moved it a million times. */
async function pricings(chain: ChainReader, book: string, fills: readonly Trade[]): Promise<IndexedTx[]> {
  const [{ orderId, height: first }, last] = [fills[0], fills.at(-1)!.height];
  const found = new Map<string, IndexedTx>();
  let reachesBack = false;
  async function search(type: string): Promise<void> {
    const query = `${type}.order_id='${orderId}' AND ${type}._contract_address='${book}' AND tx.height<=${last}`;
    for await (const tx of newestFirst(chain, query, PAGE)) {
      const steps =
        tx.code === 0 ? readSteps(tx.events, book).filter((step) => setsTerms(step, orderId)) : [];
      if (steps.length > 0) found.set(tx.hash, tx);
      if (steps.some(({ isNew }) => isNew || tx.height < first)) return void (reachesBack = true);
    }
  }
  for (const type of ["wasm", "wasm-update_order"]) await search(type);
  for (const type of ["wasm-place_order", "wasm-submit_order"]) if (!reachesBack) await search(type);
  // Within one block, only a transaction's place says which came first.
  for (const { height, transactionHash: hash } of fills) {
    const tx =
      !found.has(hash) &&
      [...found.values()].some((each) => each.height === height) &&
      (await chain.getTx(hash));
    if (tx) found.set(hash, tx);
  }
  return [...found.values()].sort((a, b) => a.height - b.height || a.txIndex - b.txIndex);
}

function askingAt(txs: readonly IndexedTx[], book: string, fill: Trade): Rate | undefined {
  const steps = txs
    .filter(({ height }) => height <= fill.height)
    .flatMap(({ hash, events }) => readSteps(events, book).map((step) => ({ hash, step })));
  let terms: Resting | undefined;
  for (const { hash, step } of steps) {
    if (setsTerms(step, fill.orderId)) terms = step;
    else if (step.kind === "fill" && step.orderId === fill.orderId && hash === fill.transactionHash) {
      if (step.sold.amount === fill.sold.amount && step.paid.amount === fill.paid.amount) break;
    }
  }
  return terms && askingRate(terms);
}

/** For each of the fills, which are oldest first. */
export async function detailsOf(
  chain: ChainReader,
  book: string,
  fills: readonly Trade[],
): Promise<FillDetails[]> {
  const feed = new TxFeed(chain, "");
  const headers = await mapByKey(
    fills.map(({ height }) => height),
    (height) => feed.header(height),
  );
  const txs = await mapByKey(
    fills.map(({ orderId }) => orderId),
    (id) =>
      pricings(
        chain,
        book,
        fills.filter(({ orderId }) => orderId === id),
      ),
  );
  return fills.map((fill) => {
    const header = headers.get(fill.height);
    return {
      timeMs: header && Date.parse(header.time),
      asking: askingAt(txs.get(fill.orderId)!, book, fill),
    };
  });
}
