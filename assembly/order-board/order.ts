import { Address } from "../cosmwasm/address";
import { Amount } from "../cosmwasm/amount";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { readEntry, removeEntry, writeEntry } from "../cosmwasm/storage";
import { ownerKey, sidePrefix } from "./keys";

/** Flips every bit of a buy order's price, so that both sides sort best price first. */
function priceMask(isBuy: bool): u64 {
  return isBuy ? u64.MAX_VALUE : 0;
}

export class Order {
  /** The number of the event that placed it. Orders at one price are listed in this order. */
  sequence: u64 = 0;

  constructor(
    /** The refund address. */
    readonly owner: Address,
    readonly isBuy: bool,
    /** Both in units of 10^-18. */
    readonly quantity: Amount,
    readonly price: Amount,
    /** Empty if the order names none. */
    readonly contact: Region,
  ) {}

  static decode(key: Region, value: Region): Order {
    const position = new ByteReader(key, 1);
    const isBuy = position.byte() == 1;
    const high = position.integer() ^ priceMask(isBuy);
    const price = new Amount(position.integer() ^ priceMask(isBuy), high);
    const reader = new ByteReader(value);
    const owner = new Address(reader.sized());
    const quantity = reader.amount();
    const order = new Order(owner, isBuy, quantity, price, reader.sized());
    order.sequence = position.integer();
    return order;
  }

  get typeText(): string {
    return this.isBuy ? "buy" : "sell";
  }

  save(): void {
    const mask = priceMask(this.isBuy);
    const position = new ByteWriter().bytes(sidePrefix(this.isBuy));
    position.integer(this.price.hi ^ mask).integer(this.price.lo ^ mask);
    const key = position.integer(this.sequence).finish();
    const value = new ByteWriter().sized(this.owner.bytes).amount(this.quantity).sized(this.contact);
    writeEntry(key, value.finish());
    writeEntry(ownerKey(this.owner), key);
  }
}

export function findOrder(owner: Address): Order | null {
  const key = readEntry(ownerKey(owner));
  return key ? Order.decode(key, readEntry(key)!) : null;
}

/** False if the owner has no order. */
export function removeOrder(owner: Address): bool {
  const key = readEntry(ownerKey(owner));
  if (!key) return false;
  removeEntry(key);
  removeEntry(ownerKey(owner));
  return true;
}
