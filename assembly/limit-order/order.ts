import { Address } from "../cosmwasm/address";
import { Amount, ZERO } from "../cosmwasm/amount";
import { Asset } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Environment } from "../cosmwasm/environment";
import { Expiry, NEVER } from "../cosmwasm/expiry";
import { Region } from "../cosmwasm/region";
import { Book, bookById } from "./book";
import { Price } from "./price";

export class Order {
  filledOffer: Amount = ZERO;
  filledAsk: Amount = ZERO;
  /**
   * Its place among equal prices. A new order stands at its own id with turn 0. An update that loses the place
   * stands after the newest id of that moment, with a turn counted from 1.
   */
  afterId: u64;
  turn: u64 = 0;

  constructor(
    readonly id: u64,
    readonly owner: Address,
    readonly bookId: u64,
    /** The whole order, filled or not. */
    public price: Price,
    public expiry: Expiry,
  ) {
    this.afterId = id;
  }

  /** owner book offer ask [filled_offer filled_ask [expiry [after_id turn]]]: defaults at the end are left out. */
  encode(): Region {
    const record = new ByteWriter().sized(this.owner.bytes).integer(this.bookId);
    record.amount(this.price.offer).amount(this.price.ask);
    const storesPlace = this.turn != 0;
    const storesExpiry = storesPlace || !this.expiry.isNever;
    if (storesExpiry || !this.filledAsk.isZero()) record.amount(this.filledOffer).amount(this.filledAsk);
    if (storesExpiry) this.expiry.encode(record);
    if (storesPlace) record.integer(this.afterId).integer(this.turn);
    return record.finish();
  }

  static decode(id: u64, value: Region): Order {
    const record = new ByteReader(value);
    const owner = new Address(record.sized());
    const bookId = record.integer();
    const offer = record.amount();
    const order = new Order(id, owner, bookId, new Price(offer, record.amount()), NEVER);
    if (record.hasMore) {
      order.filledOffer = record.amount();
      order.filledAsk = record.amount();
    }
    if (record.hasMore) order.expiry = Expiry.decode(record);
    if (record.hasMore) {
      order.afterId = record.integer();
      order.turn = record.integer();
    }
    return order;
  }

  get book(): Book {
    return bookById(this.bookId);
  }

  get offerLeft(): Amount {
    return this.price.offer - this.filledOffer;
  }

  get askLeft(): Amount {
    return this.price.ask - this.filledAsk;
  }

  /** What the rest of the ask buys. `offerLeft` exceeds it by what rounding has kept for the owner. */
  get forSale(): Amount {
    return this.price.bought(this.askLeft);
  }

  /** Matching closes an order that is not fillable. */
  isFillable(now: Environment): bool {
    return !this.expiry.hasPassed(now) && !this.forSale.isZero() && this.meetsMinimums;
  }

  /** Asked after every fill too, or an owner could shrink an order to dust by filling it. */
  get meetsMinimums(): bool {
    return this.book.allows(this.offerLeft, this.askLeft);
  }

  recordFill(sold: Amount, paid: Amount): void {
    assert(sold <= this.offerLeft && paid <= this.askLeft, "a fill exceeds its order");
    this.filledOffer += sold;
    this.filledAsk += paid;
  }

  offered(amount: Amount): Asset {
    return new Asset(this.book.offer, amount);
  }

  asked(amount: Amount): Asset {
    return new Asset(this.book.ask, amount);
  }
}
