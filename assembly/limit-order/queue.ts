import { ByteReader } from "../cosmwasm/byte-reader";
import { nextPage, Page } from "../cosmwasm/paging";
import { Region } from "../cosmwasm/region";
import { Cursor } from "../cosmwasm/storage";
import { Book } from "./book";
import { queuePrefix } from "./keys";
import { Order } from "./order";
import { listedOrder } from "./order-store";
import { PRICE_KEY_BYTES } from "./price";

/** Reads a book's orders, cheapest first and then oldest. It reads no further than it is asked to. */
export class Queue {
  private readonly prefix: Region;
  private readonly cursor: Cursor;
  private front: Order | null = null;
  private frontIsRead: bool = false;
  private lastPassedKey: Region | null = null;

  constructor(book: Book, page: Page | null = null) {
    const prefix = queuePrefix(book.id);
    this.prefix = prefix;
    this.cursor = page ? page.open(prefix) : Cursor.over(prefix);
  }

  /** The first order not yet passed: the same object until `pass` is called. */
  peek(): Order | null {
    if (!this.frontIsRead) {
      this.frontIsRead = true;
      this.front = this.cursor.next() ? listedOrder(this.frontId()) : null;
    }
    return this.front;
  }

  pass(): void {
    this.lastPassedKey = this.cursor.key;
    this.frontIsRead = false;
  }

  /** The price key of the order that `peek` gave. */
  get frontPrice(): Region {
    return this.cursor.key.slice(this.prefix.length, this.prefix.length + PRICE_KEY_BYTES);
  }

  /** The `next` of a page that has passed at least one order, or has found the queue empty. */
  nextPage(): string | null {
    return this.peek() ? nextPage(this.prefix, this.lastPassedKey!) : null;
  }

  private frontId(): u64 {
    const id = new ByteReader(this.cursor.value).integer();
    return id != 0 ? id : new ByteReader(this.cursor.key, this.prefix.length + PRICE_KEY_BYTES).integer();
  }
}
