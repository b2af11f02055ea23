import { Address } from "../cosmwasm/address";
import { Amount, cappedSum, ONE, wideIsAtMost, ZERO } from "../cosmwasm/amount";
import { Asset } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Expiry, NEVER } from "../cosmwasm/expiry";
import { Book, bookById } from "./book";
import { ClientId } from "./client-id";
import { Price } from "./price";
import { Form, Terms } from "./terms";

export class Order {
  /** Both count from when `terms` were set. */
  filledOffer: Amount = ZERO;
  filledAsk: Amount = ZERO;
  /** Of an order with a quantity: how much of it had traded by then. */
  tradedEarlier: Amount = ZERO;
  expiry: Expiry = NEVER;
  /** The lowest price that it ever had, if updates have put it above that. */
  raisedFrom: Price | null = null;
  clientId: ClientId | null = null;
  /** Whether its proceeds and refunds go to its owner's balance. */
  usesBalance: bool = false;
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
    public terms: Terms,
  ) {
    this.afterId = id;
  }

  get book(): Book {
    return bookById(this.bookId);
  }

  get price(): Price {
    return this.terms.price;
  }

  get lowestPrice(): Price {
    const raisedFrom = this.raisedFrom;
    return raisedFrom ? raisedFrom : this.price;
  }

  /** What the contract holds for it. */
  get offerLeft(): Amount {
    return this.terms.offer - this.filledOffer;
  }

  /** What pays for all the rest of it. */
  get askLeft(): Amount {
    return this.terms.form == Form.Sell ? this.price.cost(this.offerLeft) : this.terms.ask - this.filledAsk;
  }

  /** What `askLeft` buys. `offerLeft` exceeds it by what rounding has kept for the owner. */
  get forSale(): Amount {
    return this.terms.form == Form.Sell ? this.offerLeft : this.price.bought(this.askLeft);
  }

  /** `askLeft`, without a last unit that would be worth a whole unit of the offer more than it gets. */
  get evenAskLeft(): Amount {
    const askLeft = this.askLeft;
    if (this.terms.form != Form.Sell) return askLeft;
    const overpayment = this.price.overpayment(askLeft, this.offerLeft);
    return wideIsAtMost(overpayment, this.price.ask - ONE) ? askLeft : askLeft - ONE;
  }

  get evenForSale(): Amount {
    return this.price.bought(this.evenAskLeft);
  }

  /** What is left of the asset that terms of this form count in. */
  sizeLeft(form: Form = this.terms.form): Amount {
    return form == Form.Buy ? this.askLeft : this.offerLeft;
  }

  /** Of an order with a quantity: all of it, traded or not. */
  get quantity(): Amount {
    return cappedSum(this.tradedEarlier, this.terms.size);
  }

  /** Matching closes an order that is not fillable. */
  isFillable(now: Environment): bool {
    const left = this.terms.form == Form.Totals ? this.forSale : this.sizeLeft();
    return !this.expiry.hasPassed(now) && !left.isZero() && this.meetsMinimums;
  }

  /** Asked after every fill too, or an owner could shrink an order to dust by filling it. */
  get meetsMinimums(): bool {
    return this.book.allows(this.offerLeft, this.askLeft);
  }

  recordFill(sold: Amount, paid: Amount): void {
    assert(sold <= this.offerLeft && paid <= this.askLeft, "a fill exceeds its order");
    this.filledOffer += sold;
    // Rounding can pay a sale more than it asked in all. Nothing is owed by this figure, so it may stop short.
    this.filledAsk = cappedSum(this.filledAsk, paid);
  }

  /** `tradedNow` is what the update itself traded of the quantity. */
  replaceTerms(terms: Terms, tradedNow: Amount): void {
    const filled = terms.form == Form.Buy ? this.filledAsk : this.filledOffer;
    this.tradedEarlier = cappedSum(cappedSum(this.tradedEarlier, filled), tradedNow);
    const lowest = this.lowestPrice;
    this.raisedFrom = terms.price.isAbove(lowest) ? lowest : null;
    this.terms = terms;
    this.filledOffer = this.filledAsk = ZERO;
  }

  offered(amount: Amount): Asset {
    return new Asset(this.book.offer, amount);
  }

  asked(amount: Amount): Asset {
    return new Asset(this.book.ask, amount);
  }
}
