import { nextPage, Page } from "../cosmwasm/paging";
import { Region } from "../cosmwasm/region";
import { Cursor } from "../cosmwasm/storage";
import { Book } from "./book";
import { queuePrefix } from "./keys";
import { Order } from "./order";
import { queuedOrder } from "./order-store";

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
      this.front = this.cursor.next() ? queuedOrder(this.prefix, this.cursor.key, this.cursor.value) : null;
    }
    return this.front;
  }

  pass(): void {
    this.lastPassedKey = this.cursor.key;
    this.frontIsRead = false;
  }

  /** The `next` of a page that has passed at least one order, or has found the queue empty. */
  nextPage(): string | null {
    return this.peek() ? nextPage(this.prefix, this.lastPassedKey!) : null;
  }
}
