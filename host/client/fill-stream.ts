// A book's fills as they happen, each exactly once.
import { readSteps } from "./book-events";
import type { ChainReader, IndexedTx } from "./chain-client";
import type { FillStreamOptions, StreamedFill } from "./limit-order-types";
import { neverLags, type Position, TxFeed } from "./tx-feed";

const DEFAULT_POLL_MS = 1_000;
/** How many looks in a row may meet a node that is behind what was read before. */
const MAX_LAGGING_LOOKS = 30;

const BLOCKS_AT_ONCE = 8;

/** The block, the transaction's place in it, the fill's place in that, the block's time, and the transaction's hash. */
const CURSOR = /^1-(\d{1,15})-(\d{1,9})-(\d{1,9})-(\d{1,15})-([\dA-F]{64})$/;

/** The time is 0 where the node had pruned the block. */
interface Dated {
  readonly height: number;
  readonly timeMs: number;
}

function readCursor(cursor: string): Dated & { txIndex: number; fillIndex: number; hash: string } {
  const match = CURSOR.exec(cursor);
  if (!match) throw new TypeError("streamFills: options.after is not the `cursor` of a fill");
  const [height, txIndex, fillIndex, timeMs] = match.slice(1, 5).map(Number);
  return { height, txIndex, fillIndex, timeMs, hash: match[5] };
}

function fillsIn({ events, height, txIndex, hash, timeMs }: IndexedTx & Dated, book: string): StreamedFill[] {
  return readSteps(events, book)
    .filter((step) => step.kind === "fill")
    .map(({ orderId, maker, taker, sold, paid, crossedWith }, index) => ({
      orderId,
      maker,
      sold,
      paid,
      height,
      transactionHash: hash,
      ...(taker !== undefined && { taker }),
      ...(crossedWith !== undefined && { crossedWith }),
      cursor: `1-${height}-${txIndex}-${index}-${timeMs}-${hash}`,
    }));
}

async function timeOf(feed: TxFeed, height: number): Promise<number> {
  const header = await feed.header(height);
  return header ? Date.parse(header.time) : 0;
}

async function* withTimes(feed: TxFeed, txs: readonly IndexedTx[]): AsyncGenerator<IndexedTx & Dated> {
  const heights = [...new Set(txs.map(({ height }) => height))];
  const times = new Map<number, number>();
  for (const tx of txs) {
    if (!times.has(tx.height)) {
      const next = heights.slice(times.size, times.size + BLOCKS_AT_ONCE);
      await Promise.all(next.map(async (height) => times.set(height, await timeOf(feed, height))));
    }
    yield { ...tx, timeMs: times.get(tx.height)! };
  }
}

/** The blocks of a node that only lags are older than one that was read before. A new chain's are younger. */
async function wasReset(feed: TxFeed, read: Dated | undefined, tip: number): Promise<boolean> {
  if (!read?.timeMs) return false;
  const timeMs = await timeOf(feed, Math.min(tip, read.height));
  return tip < read.height ? timeMs > read.timeMs : timeMs !== 0 && timeMs !== read.timeMs;
}

function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    signal?.addEventListener("abort", end);
  });
}

const lost = (height: number): Error =>
  new Error(
    `the node does not have the fills from block ${height} on, so some could be missed: ` +
      "it has pruned them, it is far behind, or the chain was reset",
  );

const reset = (height: number): Error =>
  new Error(
    `the chain was reset, or is another one: it does not have the block ${height} that was read before`,
  );

async function* follow(
  chain: ChainReader,
  book: string,
  { after, fromHeight, pollMs = DEFAULT_POLL_MS, signal }: FillStreamOptions,
  start: Promise<number>,
  requireBook: () => Promise<unknown>,
): AsyncGenerator<StreamedFill> {
  const feed = new TxFeed(chain, `wasm-fill._contract_address='${book}'`);
  const cursor = after === undefined ? undefined : readCursor(after);
  const first = await start;
  await requireBook();
  // A cursor's block is read again, for the fills that follow it there.
  let unseen = cursor;
  let lastRead: Dated | undefined = cursor;
  // A first block that is still to come is waited for.
  let isAhead = fromHeight !== undefined;
  let position: Position = {
    fromHeight: first,
    seenAt: (fromHeight ?? after) === undefined ? first - 1 : first,
  };
  for (let lagging = 0; !signal?.aborted; await pause(pollMs, signal)) {
    const tip = await chain.getHeight();
    isAhead &&= tip < first;
    let isSound = tip >= position.seenAt;
    for await (const { txs, showsLast } of isSound ? feed.read(position, tip) : []) {
      if (unseen)
        isSound = txs.some(({ height, hash }) => height === unseen!.height && hash === unseen!.hash);
      else isSound = (position.last && showsLast) || (await feed.hasPrunedOnlyOld(position));
      if (!isSound && txs.length > 0) {
        throw (await wasReset(feed, lastRead, tip))
          ? reset(lastRead!.height)
          : lost(position.last?.height ?? first);
      }
      for await (const tx of withTimes(feed, txs)) {
        lastRead = tx;
        const fills = fillsIn(tx, book);
        if (tx.height !== cursor?.height || tx.txIndex > cursor.txIndex) yield* fills;
        else if (tx.txIndex === cursor.txIndex) yield* fills.slice(cursor.fillIndex + 1);
      }
      const last = txs.at(-1);
      if (last) [position, unseen] = [{ ...position, last, seenAt: last.height }, undefined];
    }
    if (isSound) [position, lagging] = [{ ...position, seenAt: tip }, 0];
    else if (isAhead) continue;
    else if (neverLags(chain) && tip < position.seenAt) throw reset(position.seenAt);
    else if (await wasReset(feed, lastRead, tip)) throw reset(lastRead!.height);
    else if (neverLags(chain) || ++lagging === MAX_LAGGING_LOOKS) throw lost(position.last?.height ?? first);
  }
}

/** Ends at once on an abort, even while a request is under way. */
async function* until<Item>(items: AsyncGenerator<Item>, signal?: AbortSignal): AsyncGenerator<Item> {
  let stop = (): void => {};
  const onAbort = (): void => stop();
  signal?.addEventListener("abort", onAbort);
  try {
    while (!signal?.aborted) {
      const next = await new Promise<IteratorResult<Item> | undefined>((resolve, reject) => {
        stop = () => resolve(undefined);
        items.next().then(resolve, reject);
      });
      if (!next || next.done) return;
      yield next.value;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}

export function streamFills(
  chain: ChainReader,
  book: string,
  options: FillStreamOptions,
  requireBook: () => Promise<unknown>,
): AsyncGenerator<StreamedFill> {
  const { after, fromHeight, signal } = options;
  if (after !== undefined && fromHeight !== undefined) {
    throw new TypeError("streamFills: give either `after` or `fromHeight`");
  }
  const given = after === undefined ? fromHeight : readCursor(after).height;
  // "From now" is the moment of this call, and not that of the first read.
  const start =
    given === undefined
      ? chain.getHeight().then((height) => height + 1)
      : Promise.resolve(Math.max(1, given));
  start.catch(() => {});
  return until(follow(chain, book.toLowerCase(), options, start, requireBook), signal);
}
