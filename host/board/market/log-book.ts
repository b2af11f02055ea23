// The book, rebuilt from a board's events.
import { setTimeout as sleep } from "node:timers/promises";
import type { IndexedTx } from "../../client/chain-client";
import { reasonOf } from "../../client/errors";
import { type Attributes, contractEvents } from "../../client/events";
import {
  type BoardContract,
  type BoardMarket,
  type BoardOrder,
  boardOrder,
  orderType,
} from "../board-contract";
import { integer, list, object, text } from "../shape";
import { StoredFormat } from "../stored-file";

/** A node pages a search by running it again for each page, so many small searches beat one large one. */
const EVENTS_PER_SEARCH = 300;
/** A node indexes a block a moment after its state shows it. */
const INDEX_LAG_TRIES = 20;
const INDEX_LAG_PAUSE_MS = 250;
const SAVE_EVERY_MS = 10_000;

const FORMAT = new StoredFormat(
  "limitbook-book",
  1,
  object({ deployment_time: text, sequence: integer(0), block: integer(0), orders: list(boardOrder) }),
);

const OTHER_WAYS = "use a node that has indexed all of the board's blocks, or getmarket --from-state";

interface LoggedEvent {
  readonly sequence: number;
  readonly block: number;
  readonly attributes: Attributes;
}

export class LogBook {
  private orders = new Map<string, BoardOrder>();
  /** Of the last event applied. */
  private sequence = 0;
  private block = 0;

  private constructor(
    private readonly board: BoardContract,
    private readonly market: BoardMarket,
    private readonly path: string,
    private readonly firstBlock: number,
  ) {}

  /** The open orders, oldest first. `path` keeps them, so that the next call reads only newer blocks. */
  static async read(board: BoardContract, firstBlock: number, path: string): Promise<BoardOrder[]> {
    const book = new LogBook(board, await board.market(), path, firstBlock);
    book.resume();
    await book.catchUp();
    return [...book.orders.values()];
  }

  /** The file only saves work: one that is damaged, or is from a chain since reset, is built anew. */
  private resume(): void {
    let stored;
    try {
      stored = FORMAT.read(this.path);
    } catch {
      return;
    }
    const { deployment_time, last_sequence, last_event_block } = this.market;
    if (stored?.deployment_time !== deployment_time || stored.sequence > last_sequence) return;
    if ((stored.sequence === last_sequence) !== (stored.block === last_event_block)) return;
    this.orders = new Map(stored.orders.map((order) => [order.owner, order]));
    this.sequence = stored.sequence;
    this.block = stored.block;
  }

  private async catchUp(): Promise<void> {
    for (let tries = 0; this.sequence < this.market.last_sequence; tries++) {
      const hasSearchedAll = this.firstBlock > this.market.last_event_block || tries === INDEX_LAG_TRIES;
      if (hasSearchedAll) throw this.missing(this.market.last_sequence, this.market.last_event_block);
      if (tries > 0) await sleep(INDEX_LAG_PAUSE_MS);
      const before = this.sequence;
      try {
        await this.searchNewBlocks();
      } finally {
        if (this.sequence > before) this.save();
      }
    }
  }

  private async searchNewBlocks(): Promise<void> {
    const { last_sequence, last_event_block, deployment_block } = this.market;
    let savedAtMs = Date.now();
    let from = Math.max(this.block + 1, this.firstBlock, deployment_block);
    while (from <= last_event_block) {
      const searchesLeft = Math.max(1, (last_sequence - this.sequence) / EVENTS_PER_SEARCH);
      const to = from + Math.ceil((last_event_block - from + 1) / searchesLeft) - 1;
      this.apply(await this.eventsIn(from, to));
      from = to + 1;
      if (Date.now() - savedAtMs < SAVE_EVERY_MS) continue;
      this.save();
      savedAtMs = Date.now();
    }
  }

  private async eventsIn(from: number, to: number): Promise<LoggedEvent[]> {
    const { chain, address } = this.board;
    let found: readonly IndexedTx[];
    try {
      found = await chain.searchTx(
        `wasm._contract_address='${address}' AND tx.height>=${from} AND tx.height<=${to}`,
      );
    } catch (error) {
      if (!/indexing is disabled/.test(reasonOf(error))) throw error;
      throw new Error(`the node keeps no index of transactions, so it has no logs: ${OTHER_WAYS}`, {
        cause: error,
      });
    }
    const events = new Map<number, LoggedEvent>();
    for (const tx of found.filter(({ code }) => code === 0)) {
      for (const attributes of contractEvents(tx.events, address, "wasm")) {
        const sequence = Number(attributes.sequence);
        events.set(sequence, { sequence, block: tx.height, attributes });
      }
    }
    return [...events.values()].sort((a, b) => a.sequence - b.sequence);
  }

  /** All or none, so that what is saved never ends within a block. */
  private apply(events: readonly LoggedEvent[]): void {
    const gap = events.findIndex(({ sequence }, index) => sequence !== this.sequence + index + 1);
    if (gap >= 0) throw this.missing(events[gap].sequence - 1, events[gap].block, this.sequence + gap + 1);
    const changes = events.map(({ sequence, attributes }) => {
      const field = (name: string): string => text(attributes[name], `the ${name} of event ${sequence}`);
      const owner = field("owner");
      if (attributes.action === "take") return { owner };
      const order_type = orderType(attributes.order_type, `the order_type of event ${sequence}`);
      const { contact } = attributes;
      return {
        owner,
        order: { owner, order_type, quantity: field("quantity"), price: field("price"), contact, sequence },
      };
    });
    for (const { owner, order } of changes) {
      if (order) this.orders.set(owner, order);
      else this.orders.delete(owner);
    }
    this.sequence += events.length;
    this.block = events.at(-1)?.block ?? this.block;
  }

  private missing(last: number, byBlock: number, first = this.sequence + 1): Error {
    const { deployment_block } = this.market;
    const which = `the logs lack the board's events ${first} to ${last}, up to block ${byBlock}`;
    return new Error(
      first === 1 && this.firstBlock > deployment_block
        ? `${which}: the market was added with the deployment block ${this.firstBlock}, but the board was deployed in ${deployment_block}; add it again`
        : `${which}: the node has pruned those blocks or has not indexed them; ${OTHER_WAYS}`,
    );
  }

  private save(): void {
    const { sequence, block, market } = this;
    FORMAT.write(this.path, {
      deployment_time: market.deployment_time,
      sequence,
      block,
      orders: [...this.orders.values()],
    });
  }
}
