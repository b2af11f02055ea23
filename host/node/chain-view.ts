// Blocks and transactions as a node's clients know them.
import { sha256 } from "../chain/bank/addresses";
import { decodeCodespace, decodeTx } from "../chain/blocks/block-record";
import type { Ledger } from "../chain/blocks/ledger";
import { type Condition, findRecords, parseQuery, realHash } from "../chain/blocks/search";
import { any, nested } from "../chain/tx/protobuf";
import type { Event, IndexedTx } from "../chain/types";
import { type Bytes, fromArray, toBuffer, uint64 } from "../vm/bytes";
import { LIMITS } from "./limits";

/** A request that cannot be answered, through no fault of the node. */
export class Unanswerable extends Error {}

export interface NodeTx extends IndexedTx {
  readonly codespace: string;
}

export interface NodeBlock {
  readonly height: number;
  readonly timeMs: number;
  readonly txs: readonly NodeTx[];
}

export const eventsJson = (events: readonly Event[], index = true): object[] =>
  events.map(({ type, attributes }) => ({
    type,
    attributes: attributes.map(({ key, value }) => ({ key, value, index })),
  }));

/** `TxMsgData`. */
export const txData = (responses: readonly { typeUrl: string; value: Bytes | Uint8Array }[]): Buffer =>
  toBuffer(
    responses
      .map(({ typeUrl, value }) =>
        nested(2, any(typeUrl, typeof value === "string" ? value : fromArray(value))),
      )
      .join(""),
  );

export function readQuery(text: string): Condition[] {
  if (text.length > LIMITS.queryCharacters) throw new Unanswerable("maximum query length exceeded");
  try {
    return parseQuery(text);
  } catch (error) {
    throw new Unanswerable((error as Error).message);
  }
}

const toNodeTx = (record: Bytes, tx: IndexedTx): NodeTx => ({
  ...tx,
  hash: realHash(tx),
  codespace: decodeCodespace(record, tx),
});

export class ChainView {
  constructor(private readonly ledger: Ledger) {}

  get height(): number {
    return this.ledger.latest().height;
  }

  get earliestHeight(): number {
    return Math.max(1, this.height - Math.max(1, this.ledger.history.keptBlocks) + 1);
  }

  /** The same as `Chain.getBlock` gives. It is no hash of the header. */
  blockId(height: number): Buffer {
    return toBuffer(height < 1 ? "" : sha256(this.ledger.chainId + uint64(height)));
  }

  checkHeight(height: number): number {
    const { height: latest, earliestHeight } = this;
    if (height < 1) throw new Unanswerable(`height must be greater than 0, but got ${height}`);
    if (height > latest) {
      throw new Unanswerable(
        `height ${height} must be less than or equal to the current blockchain height ${latest}`,
      );
    }
    if (height < earliestHeight)
      throw new Unanswerable(`height ${height} is not available, lowest height is ${earliestHeight}`);
    return height;
  }

  timeMs(height: number): number {
    const { ledger } = this;
    return ledger.read((latest) => ledger.history.timeMs(height, latest.height)) ?? ledger.latest().timeMs;
  }

  block(height = this.height): NodeBlock {
    this.checkHeight(height);
    return { height, timeMs: this.timeMs(height), txs: this.txsBetween(height, height) };
  }

  /** Both heights are included. */
  txsBetween(from: number, to: number): NodeTx[] {
    return this.ledger.read(({ height }) =>
      Array.from(this.ledger.history.records(from, to, height), (found) =>
        toNodeTx(found.record, decodeTx(found)),
      ),
    );
  }

  /** Also by the other hash that a chain in memory, or of format 1, gave it. */
  tx(hash: string): NodeTx | undefined {
    return this.find([{ key: "tx.hash", operator: "=", operand: hash }], 1, 1, true).txs[0];
  }

  search(
    query: string,
    page: number,
    pageSize: number,
    isNewestFirst: boolean,
  ): { txs: NodeTx[]; total: number } {
    return this.find(readQuery(query), page, Math.min(pageSize, LIMITS.searchPage), isNewestFirst);
  }

  private find(
    given: Condition[],
    page: number,
    size: number,
    isNewestFirst: boolean,
  ): { txs: NodeTx[]; total: number } {
    const { ledger } = this;
    // As in CometBFT's index, a hash is in either case, and settles the search alone.
    const hash = given.find(({ key, operator }) => key === "tx.hash" && operator === "=");
    const conditions = hash ? [{ ...hash, operand: String(hash.operand).toUpperCase() }] : given;
    if (hash) ledger.completeIndex();
    return ledger.read(({ height: latest }) => {
      // Only places are kept, since a search may match far more than fits in memory.
      const places = Array.from(findRecords(ledger.history, latest, conditions), ({ height, index }) => ({
        height,
        index,
      }));
      const pages = Math.max(1, Math.ceil(places.length / size));
      if (page < 1 || page > pages)
        throw new Unanswerable(`page should be within [1, ${pages}] range, given ${page}`);
      if (isNewestFirst) places.reverse();
      const txs = places.slice((page - 1) * size, page * size).map((place) => {
        const found = ledger.history.record(place.height, place.index);
        return toNodeTx(found.record, decodeTx(found));
      });
      return { txs, total: places.length };
    });
  }
}
