// Keeps an order's three entries in step: its record, its place in the queue and its line in the owner's list.
//
// There is no id counter, which would cost every order a fourth write. The highest record gives the last id.
// So when the newest order closes, its record stays behind, off both lists, until the next order replaces it.
import { Address } from "../cosmwasm/address";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Expiry } from "../cosmwasm/expiry";
import { Region } from "../cosmwasm/region";
import { Cursor, readEntry, removeEntry, writeEntry } from "../cosmwasm/storage";
import { Book } from "./book";
import { orderKey, ordersPrefix, ownedKey, ownedPrefix, queueKey } from "./keys";
import { Order } from "./order";
import { Price } from "./price";

/** The order with the highest id, open or not, once this call has seen it. */
let newest: Order | null = null;
/** No id up to this one is the newest. */
let olderUpTo: u64 = 0;
/** Whether this call added `newest` and has not closed it. */
let newestIsFresh = false;

function idIn(key: Region, prefix: Region): u64 {
  return new ByteReader(key, prefix.length).integer();
}

function findNewest(): Order | null {
  if (!newest) {
    const prefix = ordersPrefix();
    const cursor = Cursor.over(prefix, null, true);
    if (cursor.next()) newest = Order.decode(idIn(cursor.key, prefix), cursor.value);
  }
  return newest;
}

export function lastOrderId(): u64 {
  const order = findNewest();
  return order ? order.id : 0;
}

function isNewest(id: u64): bool {
  return id > olderUpTo && id == lastOrderId();
}

/** For an order whose record exists. */
function isOpen(order: Order): bool {
  return !isNewest(order.id) || readEntry(ownedKey(order.owner, order.id)) !== null;
}

/** Null unless the order is open. */
export function findOrder(id: u64): Order | null {
  const key = orderKey(id);
  const cursor = Cursor.from(ordersPrefix(), key);
  if (!cursor.next() || !cursor.key.equals(key)) return null;
  const order = Order.decode(id, cursor.value);
  // For a single order, one more step of this cursor costs half as much as looking for the newest.
  if (!newest && olderUpTo == 0) {
    if (cursor.next()) olderUpTo = id;
    else newest = order;
  }
  return isOpen(order) ? order : null;
}

/** For an id taken from one of the lists, which hold open orders only. */
function listedOrder(id: u64): Order {
  return Order.decode(id, readEntry(orderKey(id))!);
}

export function addOrder(owner: Address, book: Book, price: Price, expiry: Expiry): Order {
  const previous = findNewest();
  if (previous && !newestIsFresh && !isOpen(previous)) removeEntry(orderKey(previous.id));
  const order = new Order(lastOrderId() + 1, owner, book.id, price, expiry);
  saveOrder(order);
  enqueue(order);
  writeEntry(ownedKey(owner, order.id), new ByteWriter().byte(0).finish());
  newest = order;
  newestIsFresh = true;
  return order;
}

/** For changes that leave the order's place as it is. */
export function saveOrder(order: Order): void {
  writeEntry(orderKey(order.id), order.encode());
}

export function removeOrder(order: Order): void {
  removeEntry(placeOf(order));
  removeEntry(ownedKey(order.owner, order.id));
  if (isNewest(order.id)) newestIsFresh = false;
  else removeEntry(orderKey(order.id));
}

export function placeOf(order: Order): Region {
  return queueKey(order.bookId, order.price.key, order.afterId, order.turn);
}

function enqueue(order: Order): void {
  const value = new ByteWriter().byte(order.price.key.length);
  writeEntry(placeOf(order), (order.turn == 0 ? value : value.integer(order.id)).finish());
}

/** The order that an entry under `prefix`, a book's `queuePrefix`, stands for. */
export function queuedOrder(prefix: Region, key: Region, value: Region): Order {
  const id = value.length > 1 ? new ByteReader(value, 1) : new ByteReader(key, prefix.length + value.at(0));
  return listedOrder(id.integer());
}

/** Saves a changed order behind all others at its price, and ahead of all that come later. */
export function requeueOrder(order: Order, oldPlace: Region): void {
  removeEntry(oldPlace);
  order.afterId = lastOrderId();
  const prefix = queueKey(order.bookId, order.price.key, order.afterId, 0);
  const last = Cursor.over(prefix, null, true);
  order.turn = last.next() && last.key.length > prefix.length ? idIn(last.key, prefix) + 1 : 1;
  saveOrder(order);
  enqueue(order);
}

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

/** Open orders by id: one owner's, or everyone's. */
export function listOrders(owner: Address | null, range: IdRange): Order[] {
  const prefix = owner ? ownedPrefix(owner) : ordersPrefix();
  const after = owner ? ownedKey(owner, range.startAfter) : orderKey(range.startAfter);
  const cursor = Cursor.over(prefix, range.resumes ? after : null, range.descending);
  const orders: Order[] = [];
  while (orders.length < range.limit && cursor.next()) {
    const id = idIn(cursor.key, prefix);
    const order = owner ? listedOrder(id) : Order.decode(id, cursor.value);
    if (owner || isOpen(order)) orders.push(order);
  }
  return orders;
}
