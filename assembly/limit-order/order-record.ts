// An order as it is stored. Parts in brackets are left out while they have their defaults:
//
//   owner  [flags]  book  price  [quantity traded_earlier]  [filled_offer filled_ask]  [expiry]  [after_id turn]
//   [lowest price]  [client id]
//
// The top bit of the owner's length says that flags follow, and they say which parts do. A record without flags
// is one of format 1: it has totals, and as many of the three middle parts as there are bytes for.
import { Address } from "../cosmwasm/address";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Expiry } from "../cosmwasm/expiry";
import { Region } from "../cosmwasm/region";
import { ClientId } from "./client-id";
import { Order } from "./order";
import { Price } from "./price";
import { Terms } from "./terms";

const HAS_FLAGS: u32 = 0x80;

/** The two lowest bits of the flags hold the form. */
const FORM: u32 = 3;
const FILLED: u32 = 4;
const EXPIRES: u32 = 8;
const REQUEUED: u32 = 16;
const RAISED: u32 = 32;
const NAMED: u32 = 64;
const USES_BALANCE: u32 = 128;

function flagsOf(order: Order): u32 {
  let flags = u32(order.terms.form);
  if (!order.filledAsk.isZero()) flags |= FILLED;
  if (!order.expiry.isNever) flags |= EXPIRES;
  if (order.turn != 0) flags |= REQUEUED;
  if (order.raisedFrom) flags |= RAISED;
  if (order.clientId) flags |= NAMED;
  if (order.usesBalance) flags |= USES_BALANCE;
  return flags;
}

export function encodeOrder(order: Order): Region {
  const flags = flagsOf(order);
  const needsFlags = (flags & ~FILLED) != 0;
  const owner = order.owner.bytes;
  const record = new ByteWriter(96).byte(owner.length | (needsFlags ? HAS_FLAGS : 0)).bytes(owner);
  if (needsFlags) record.byte(flags);
  record.integer(order.bookId).amount(order.price.offer).amount(order.price.ask);
  if (flags & FORM) record.amount(order.terms.size).amount(order.tradedEarlier);
  if (flags & FILLED) record.amount(order.filledOffer).amount(order.filledAsk);
  if (flags & EXPIRES) order.expiry.encode(record);
  if (flags & REQUEUED) record.integer(order.afterId).integer(order.turn);
  if (flags & RAISED) record.amount(order.lowestPrice.offer).amount(order.lowestPrice.ask);
  if (flags & NAMED) order.clientId!.encode(record);
  return record.finish();
}

function decodePrice(record: ByteReader): Price {
  const offer = record.amount();
  return new Price(offer, record.amount());
}

export function decodeOrder(id: u64, value: Region): Order {
  const record = new ByteReader(value);
  const header = record.byte();
  const owner = new Address(record.bytes(header & ~HAS_FLAGS));
  const flags = header & HAS_FLAGS ? record.byte() : FILLED | EXPIRES | REQUEUED;
  const bookId = record.integer();
  const price = decodePrice(record);
  const form = i32(flags & FORM);
  const terms = form ? Terms.of(form, record.amount(), price) : Terms.ofTotals(price.offer, price.ask);
  const order = new Order(id, owner, bookId, terms);
  if (form) order.tradedEarlier = record.amount();
  if (flags & FILLED && record.hasMore) {
    order.filledOffer = record.amount();
    order.filledAsk = record.amount();
  }
  if (flags & EXPIRES && record.hasMore) order.expiry = Expiry.decode(record);
  if (flags & REQUEUED && record.hasMore) {
    order.afterId = record.integer();
    order.turn = record.integer();
  }
  if (flags & RAISED) order.raisedFrom = decodePrice(record);
  if (flags & NAMED) order.clientId = ClientId.decode(record);
  order.usesBalance = (flags & USES_BALANCE) != 0;
  return order;
}
