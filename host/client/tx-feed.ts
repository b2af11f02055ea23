// Reads a search onward without missing a transaction, though an index may lag, and a gateway may switch nodes.
//
// A node indexes whole blocks in their order, but its answer does not say how far it has come. So an empty answer
// moves nothing: each search begins at the last transaction that was found. An answer that shows that transaction
// again is whole from there to its own last one.
import type { Block } from "../chain";
import type { ChainReader, IndexedTx } from "./chain-client";
import { reasonOf } from "./errors";
import { newestFirst } from "./trade-history";

export interface Position {
  /** A transaction of the last block that was read. */
  readonly last?: { readonly height: number; readonly hash: string };
  /** Without `last`: the first block to read. */
  readonly fromHeight: number;
  /** How far the chain was when a search last showed nothing more. */
  readonly seenAt: number;
}

export interface Span {
  /** Whole blocks after the position, oldest first. */
  readonly txs: readonly IndexedTx[];
  /** False if the node lacks the last transaction, and so perhaps some after it. */
  readonly showsLast: boolean;
}

const FIRST_SPAN_BLOCKS = 1_000;
/** Memory goes with the count of events, as one transaction may have twenty or a thousand. */
const USUAL_SPAN_EVENTS = 20_000;
const MAX_SPAN_EVENTS = 100_000;
/** Another node behind the same address may have kept more. */
const TRIES = 4;
const PRUNED = /lowest height is (\d+)|older than historyBlocks/;

/** The embedded chain's search is never behind its state. */
export const neverLags = (chain: ChainReader): boolean => "queryWithGas" in chain;

/** The transactions that match one query. */
export class TxFeed {
  /** No earlier block can be had. */
  lowestHeight = 1;

  constructor(
    private readonly chain: ChainReader,
    private readonly query: string,
  ) {}

  /** Undefined if the node has pruned it. */
  async header(height: number): Promise<(Block["header"] & { id: string }) | undefined> {
    if (height < this.lowestHeight) return undefined;
    try {
      const { id, header } = await this.chain.getBlock(height);
      return { ...header, id };
    } catch (error) {
      const pruned = PRUNED.exec(reasonOf(error));
      if (!pruned) throw error;
      this.lowestHeight = Math.max(this.lowestHeight, height + 1, Number(pruned[1] ?? 0));
      return undefined;
    }
  }

  /** Whether the node has dropped the last transaction with its block, but no block that is still to be read. */
  async hasPrunedOnlyOld({ last, seenAt }: Position): Promise<boolean> {
    if (last && (await this.header(last.height))) return false;
    return (await this.header(Math.max(seenAt, last ? last.height + 1 : 1))) !== undefined;
  }

  /** In pieces that fit in memory. The last piece may be empty, and there is always one. */
  async *read(position: Position, toHeight: number): AsyncGenerator<Span> {
    let { last } = position;
    let reached = Math.max(last?.height ?? position.fromHeight, position.seenAt);
    for (let blocks = FIRST_SPAN_BLOCKS, tries = 1; ;) {
      const top = Math.min(toHeight, reached + blocks);
      const bottom = last?.height ?? position.fromHeight;
      const found = await this.search(bottom, top, top > reached + 1 ? MAX_SPAN_EVENTS : Infinity);
      if (!found) {
        blocks = Math.max(1, Math.floor((top - reached) / 4));
        continue;
      }
      const showsLast = !last || found.some(({ height, hash }) => height === bottom && hash === last!.hash);
      const txs = last ? found.filter(({ height }) => height > bottom) : found;
      if (!showsLast && txs.length > 0 && tries++ < TRIES) continue;
      if (txs.length > 0 || top === toHeight) yield { txs, showsLast };
      if (top === toHeight) return;
      [last, reached, tries] = [txs.at(-1) ?? last, top, 1];
      const eventCount = txs.reduce((sum, { events }) => sum + events.length, 0);
      blocks = Math.ceil(blocks * Math.min(4, USUAL_SPAN_EVENTS / eventCount));
    }
  }

  /** Undefined if they have more than `most` events. */
  private async search(bottom: number, top: number, most: number): Promise<IndexedTx[] | undefined> {
    const found: IndexedTx[] = [];
    if (bottom > top) return found;
    const query = `${this.query} AND tx.height>=${bottom} AND tx.height<=${top}`;
    let eventCount = 0;
    try {
      for await (const tx of newestFirst(this.chain, query)) {
        if ((eventCount += tx.events.length) > most) return undefined;
        if (tx.code === 0) found.push(tx);
      }
    } catch (error) {
      throw inPlainWords(error);
    }
    return found.sort((a, b) => a.height - b.height || a.txIndex - b.txIndex);
  }
}

/** Names the cause if a search failed for want of an index. */
export function inPlainWords(error: unknown): unknown {
  if (!reasonOf(error).includes("indexing is disabled")) return error;
  const message = "the node has no transaction index (indexing is disabled), so it cannot show the past";
  return new Error(`${message}; use a node that has one`, { cause: error });
}
