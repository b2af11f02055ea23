// Keeps an order's entries in step: its record, its place in the queue, its line in the owner's list and its name.
import { Address } from "../cosmwasm/address";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { Cursor, readEntry, removeEntry, writeEntry } from "../cosmwasm/storage";
import { orderKey, ordersPrefix, ownedKey, ownedPrefix, queueKey } from "./keys";
import { Order } from "./order";
import { decodeOrder, encodeOrder } from "./order-record";

/** A stretch of the orders by id. */
export class IdRange {
  constructor(
    readonly limit: i32,
    readonly descending: bool = false,
    /** Where an earlier stretch ended, if `resumes`. */
    readonly startAfter: u64 = 0,
    readonly resumes: bool = true,
  ) {}
}

/**
 * A call makes one of these, and all its changes to orders go through it.
 *
 * There is no id counter, which would cost every order one more write. The highest record gives the last id. So
 * when the newest order closes, its record stays behind, off every list, until the next order replaces it.
 */
export class OrderStore {
  /** The order with the highest id, open or not, once this call has seen it. */
  private newest: Order | null = null;
  /** Whether this call added `newest` and has not closed it. */
  private newestIsFresh: bool = false;
  /** No id up to this one is the newest. */
  private olderUpTo: u64 = 0;

  get lastId(): u64 {
    const order = this.findNewest();
    return order ? order.id : 0;
  }

  /** Null unless the order is open. */
  find(id: u64): Order | null {
    const key = orderKey(id);
    const cursor = Cursor.from(ordersPrefix(), key);
    if (!cursor.next() || !cursor.key.equals(key)) return null;
    const order = decodeOrder(id, cursor.value);
    // For a single order, one more step of this cursor costs half as much as looking for the newest.
    if (!this.newest && this.olderUpTo == 0) {
      if (cursor.next()) this.olderUpTo = id;
      else this.newest = order;
    }
    return this.isOpen(order) ? order : null;
  }

  /** Open orders by id: one owner's, or everyone's. */
  list(owner: Address | null, range: IdRange): Order[] {
    const prefix = owner ? ownedPrefix(owner) : ordersPrefix();
    const after = owner ? ownedKey(owner, range.startAfter) : orderKey(range.startAfter);
    const cursor = Cursor.over(prefix, range.resumes ? after : null, range.descending);
    const orders: Order[] = [];
    while (orders.length < range.limit && cursor.next()) {
      const id = idIn(cursor.key, prefix);
      const order = owner ? listedOrder(id) : decodeOrder(id, cursor.value);
      if (owner || this.isOpen(order)) orders.push(order);
    }
    return orders;
  }

  /** The order's id must be `lastId` + 1. */
  add(order: Order): void {
    const previous = this.findNewest();
    if (previous && !this.newestIsFresh && !this.isOpen(previous)) removeEntry(orderKey(previous.id));
    this.save(order);
    enqueue(order);
    writeEntry(ownedKey(order.owner, order.id), new ByteWriter().byte(0).finish());
    if (order.clientId) writeEntry(nameOf(order), new ByteWriter().integer(order.id).finish());
    this.newest = order;
    this.newestIsFresh = true;
  }

  /** For changes that leave the order's place as it is. */
  save(order: Order): void {
    writeEntry(orderKey(order.id), encodeOrder(order));
  }

  /** Saves a changed order behind all others at its price, and ahead of all that come later. */
  requeue(order: Order, oldPlace: Region): void {
    removeEntry(oldPlace);
    order.afterId = this.lastId;
    const prefix = queueKey(order.bookId, order.price.key, order.afterId, 0);
    const last = Cursor.over(prefix, null, true);
    order.turn = last.next() && last.key.length > prefix.length ? idIn(last.key, prefix) + 1 : 1;
    this.save(order);
    enqueue(order);
  }

  remove(order: Order): void {
    removeEntry(placeOf(order));
    removeEntry(ownedKey(order.owner, order.id));
    if (order.clientId) removeEntry(nameOf(order));
    if (this.isNewest(order.id)) this.newestIsFresh = false;
    else removeEntry(orderKey(order.id));
  }

  private findNewest(): Order | null {
    if (!this.newest) {
      const prefix = ordersPrefix();
      const cursor = Cursor.over(prefix, null, true);
      if (cursor.next()) this.newest = decodeOrder(idIn(cursor.key, prefix), cursor.value);
    }
    return this.newest;
  }

  private isNewest(id: u64): bool {
    return id > this.olderUpTo && id == this.lastId;
  }

  /** For an order whose record exists. */
  private isOpen(order: Order): bool {
    return !this.isNewest(order.id) || readEntry(ownedKey(order.owner, order.id)) !== null;
  }
}

export function placeOf(order: Order): Region {
  return queueKey(order.bookId, order.price.key, order.afterId, order.turn);
}

/** The order that an entry under `prefix`, a book's `queuePrefix`, stands for. */
export function queuedOrder(prefix: Region, key: Region, value: Region): Order {
  const id = value.length > 1 ? new ByteReader(value, 1) : new ByteReader(key, prefix.length + value.at(0));
  return listedOrder(id.integer());
}

function enqueue(order: Order): void {
  const value = new ByteWriter().byte(order.price.key.length);
  writeEntry(placeOf(order), (order.turn == 0 ? value : value.integer(order.id)).finish());
}

function nameOf(order: Order): Region {
  return order.clientId!.key(order.owner, order.book.offer);
}

function idIn(key: Region, prefix: Region): u64 {
  return new ByteReader(key, prefix.length).integer();
}

/** For an id taken from one of the lists, which hold open orders only. */
function listedOrder(id: u64): Order {
  return decodeOrder(id, readEntry(orderKey(id))!);
}
