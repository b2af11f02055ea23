// What an incoming order does to the book. New orders, updates, swaps and their simulations all share it.
import { Amount, amountText, larger, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Attributes } from "../cosmwasm/response";
import { Book } from "./book";
import { Call } from "./call";
import * as errors from "./errors";
import { Conditions, Execution } from "./fields";
import { Purse } from "./ledger";
import { Matching, Stop } from "./matching";
import { Order } from "./order";
import { Queue } from "./queue";
import { SelfTrade, Taker } from "./taker";
import { Form, Terms } from "./terms";

export class Placement {
  /** The part that rests, if any. */
  remainder: Terms | null = null;

  constructor(
    /** The side that it would rest on. */
    readonly book: Book,
    readonly taker: Taker,
    readonly matching: Matching,
  ) {}

  /** Stores nothing. A purchase may use what is `available` beyond its total to pay for rounding. */
  static plan(call: Call, book: Book, terms: Terms, conditions: Conditions, available: Amount): Placement {
    const execution = conditions.execution;
    const funds = terms.form == Form.Buy ? larger(terms.total, available) : terms.offer;
    const taker = new Taker(terms.form, terms.size, terms.price, funds, call.sender, conditions.selfTrade);
    const placement = new Placement(book, taker, call.startMatching(conditions.maxFills));
    if (execution <= Execution.Match) {
      requireMinimum(book.offer, terms.offer, book.minOffer);
      requireMinimum(book.ask, terms.ask, book.minAsk);
    }
    if (execution == Execution.PostOnly) placement.requireNoTrade();
    if (execution <= Execution.PostOnly) placement.remainder = terms;
    else placement.take();
    if (execution == Execution.Match) placement.remainder = placement.remainderOf(terms);
    if (execution == Execution.FillOrKill) placement.requireFilled(terms);
    return placement;
  }

  get spent(): Asset {
    return new Asset(this.book.offer, this.taker.spent);
  }

  get received(): Asset {
    return new Asset(this.book.ask, this.taker.received);
  }

  get locked(): Amount {
    const remainder = this.remainder;
    return remainder ? remainder.offer : ZERO;
  }

  /** What neither trades nor rests, counted like the taker's size. */
  get unfilled(): Amount {
    const remainder = this.remainder;
    return remainder ? this.taker.left - remainder.size : this.taker.left;
  }

  get stoppedAtMaxFills(): bool {
    return this.matching.stop == Stop.MaxFills;
  }

  /** The other reasons to stop, as events and simulations name them. */
  get stopped(): string | null {
    const stop = this.matching.stop;
    if (stop == Stop.Rounding) return "rounding";
    if (stop == Stop.Funds) return "funds";
    return stop == Stop.Minimum ? "minimum" : null;
  }

  take(): void {
    if (this.book.isListed) this.matching.take(this.book.opposite, this.taker);
    if (this.taker.selfTrade != SelfTrade.Refuse) return;
    const steps = this.matching.steps;
    for (let i = 0; i < steps.length; i++) {
      if (steps[i].isFill && steps[i].order.owner.equals(this.taker.owner))
        errors.selfTrade(steps[i].order.id);
    }
  }

  /** Books the trades. Storing the remainder, and charging for it, is the caller's part. */
  settle(call: Call, usesBalance: bool, recipient: Purse = call.purse(usesBalance)): void {
    call.charge(this.spent, usesBalance);
    // Else a batch could trade with itself in amounts that nobody holds, and leave a remainder at any price.
    if (!this.taker.spent.isZero()) call.ledger.requireCovered();
    call.ledger.deliver(recipient, this.received);
    call.settle(this.matching.steps);
  }

  describe(attributes: Attributes): void {
    attributes.addAsset("spent", this.spent).addAsset("received", this.received);
    const form = this.taker.form;
    if (form != Form.Totals && !this.unfilled.isZero()) {
      attributes.addAsset(
        "unfilled",
        new Asset(form == Form.Buy ? this.book.ask : this.book.offer, this.unfilled),
      );
    }
    attributes.addFlag("max_fills_reached", this.stoppedAtMaxFills);
    const stopped = this.stopped;
    if (stopped) attributes.add("stopped", stopped);
  }

  private requireNoTrade(): void {
    if (this.book.isListed && this.matching.best(new Queue(this.book.opposite), this.taker))
      errors.wouldTrade();
    else if (this.stoppedAtMaxFills) errors.tooManyToClear(this.matching.turnsUsed);
  }

  private requireFilled(terms: Terms): void {
    const taker = this.taker;
    const isFilled =
      terms.form == Form.Totals
        ? taker.received >= terms.ask && !terms.price.earnsOneUnit(taker.left)
        : taker.left.isZero();
    if (!isFilled) errors.notFilled(this.spent, this.received, this.stoppedAtMaxFills, this.stopped);
  }

  private remainderOf(terms: Terms): Terms | null {
    const matching = this.matching;
    let left = this.taker.left;
    // After an early stop the remainder would rest across the book, so it goes back instead.
    if (left.isZero() || matching.stop != Stop.None) return null;
    if (terms.form == Form.Totals && !terms.price.earnsOneUnit(left)) return null;
    if (Terms.of(terms.form, left, terms.price).offer > this.taker.fundsLeft) {
      matching.stop = Stop.Funds;
      left = terms.unitPrice.bought(this.taker.fundsLeft);
      if (left.isZero()) return null;
    }
    const remainder = Terms.of(terms.form, left, terms.price);
    if (this.book.allows(remainder.offer, remainder.ask)) return remainder;
    if (terms.form != Form.Totals) matching.stop = Stop.Minimum;
    return null;
  }
}

function requireMinimum(asset: AssetInfo, amount: Amount, minimum: Amount): void {
  if (amount < minimum) errors.belowMinimum(new Asset(asset, amount), new Asset(asset, minimum));
}

/** Mirror's attributes for an order that rests, then whatever else it has. */
export function describeOrder(call: Call, order: Order, attributes: Attributes): void {
  attributes.addInteger("order_id", order.id).addAddress("bidder_addr", call.sender);
  attributes
    .addAsset("offer_asset", order.offered(order.offerLeft))
    .addAsset("ask_asset", order.asked(order.askLeft));
  const terms = order.terms;
  if (terms.form != Form.Totals) {
    attributes.add("side", terms.side).add("price", terms.unitPrice.exactText);
    attributes.add("quantity", amountText(order.quantity));
  }
  if (!order.expiry.isNever) attributes.add("expires", order.expiry.text);
  const clientId = order.clientId;
  if (clientId) attributes.add("client_id", clientId.name.toText());
  attributes.addFlag("use_balance", order.usesBalance);
}
