import { Amount, beyond, cappedSum, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Expiry } from "../cosmwasm/expiry";
import { Json } from "../cosmwasm/json-value";
import { Attributes } from "../cosmwasm/response";
import { Action, Report } from "./action";
import { Call } from "./call";
import * as errors from "./errors";
import {
  Conditions,
  Execution,
  readExecution,
  readPositiveAmount,
  readPrice,
  readUsesBalance,
} from "./fields";
import { Order } from "./order";
import { placeOf } from "./order-store";
import { OwnOrder } from "./own-order";
import { describeOrder, Placement } from "./placement";
import { Price } from "./price";
import { Form, Terms } from "./terms";

/** What an update says of the order's terms. An amount of zero was not given. */
class NewTerms {
  readonly totals: Terms | null;
  readonly price: Price | null;
  readonly quantity: Amount;
  private readonly base: AssetInfo | null;
  private readonly expectedLeft: Amount;

  constructor(body: Json) {
    // One total alone would change the price as a side effect, so the two come together.
    const hasOffer = body.optional("offer_amount") !== null;
    const hasTotals = body.optional("ask_amount") !== null || hasOffer;
    const price = body.optional("price");
    const hasQuantity = body.optional("quantity") !== null;
    const base = body.optional("base");
    if (hasTotals && (price || hasQuantity)) body.reject("takes either totals, or price and quantity");
    this.totals = hasTotals
      ? Terms.ofTotals(readPositiveAmount(body, "offer_amount"), readPositiveAmount(body, "ask_amount"))
      : null;
    this.price = price ? readPrice(price) : null;
    this.quantity = hasQuantity ? readPositiveAmount(body, "quantity") : ZERO;
    this.base = base ? AssetInfo.read(base) : null;
    this.expectedLeft = body.optional("expected_left") ? readPositiveAmount(body, "expected_left") : ZERO;
  }

  get hasPriceOrQuantity(): bool {
    return this.price !== null || !this.quantity.isZero();
  }

  get areGiven(): bool {
    return this.totals !== null || this.hasPriceOrQuantity;
  }

  /** The order's terms from now on. Refuses the call if the order is not as the update takes it to be. */
  appliedTo(order: Order): Terms {
    const form = this.formOf(order);
    const left = order.sizeLeft(form);
    const price = this.price;
    if (this.hasPriceOrQuantity && order.terms.form == Form.Totals && !(price && this.base)) {
      errors.baseRequired(order.id);
      return order.terms;
    }
    if (!this.expectedLeft.isZero() && left != this.expectedLeft) {
      const asset = form == Form.Buy ? order.book.ask : order.book.offer;
      errors.orderChanged(order.id, new Asset(asset, left), new Asset(asset, this.expectedLeft));
    }
    if (!this.hasPriceOrQuantity) return this.totals ? this.totals! : order.terms;
    return Terms.ofQuantity(
      form,
      this.quantity.isZero() ? left : this.quantity,
      price ? price : order.terms.unitPrice,
    );
  }

  /** An order keeps a base that it has: with the other one, the same price would mean its inverse. */
  private formOf(order: Order): Form {
    const base = this.base;
    const present = order.terms.form;
    if (!base) return present;
    const form = base.equals(order.book.ask) ? Form.Buy : Form.Sell;
    if (!order.book.trades(base) || (present != Form.Totals && present != form))
      errors.wrongBase(order.id, base);
    return form;
  }
}

export class UpdateOrder extends Action {
  private readonly target: OwnOrder;
  private readonly terms: NewTerms;
  private readonly conditions: Conditions;
  /** Null leaves it. */
  private readonly expiry: Expiry | null;
  private readonly setsUsesBalance: bool;
  private usesBalance: bool;
  private isOperation: bool = true;
  private order: Order | null = null;
  private placement: Placement | null = null;

  constructor(body: Json, batchUsesBalance: bool = false) {
    super();
    const terms = new NewTerms(body);
    const expires = body.optional("expires");
    const execution = readExecution(body, terms.hasPriceOrQuantity ? Execution.Match : Execution.Rest);
    const namesBalance = body.optional("use_balance") !== null;
    this.target = new OwnOrder(body);
    this.terms = terms;
    this.conditions = new Conditions(body, execution);
    this.expiry = expires ? Expiry.read(expires) : null;
    this.usesBalance = readUsesBalance(body, batchUsesBalance);
    this.setsUsesBalance = namesBalance || batchUsesBalance;
    if (execution > Execution.Match) body.field("execution").rejectValue("rest, post_only or match");
    if (!terms.areGiven) {
      if (!expires && !namesBalance) body.reject("changes nothing: give new terms, expires or use_balance");
      if (execution == Execution.Match) body.reject("can match only with new terms");
    }
  }

  /** What an update needs is known only from its order. */
  admit(_call: Call): void {
    this.isOperation = false;
  }

  check(call: Call): void {
    const order = this.target.find(call);
    if (!order) return;
    if (!this.setsUsesBalance) this.usesBalance = order.usesBalance;
    if (this.usesBalance && !this.isOperation) call.depositPayment();
    const terms = this.terms.appliedTo(order);
    call.requireFuture(this.expiry ? this.expiry! : order.expiry);
    const spare = terms.form == Form.Buy ? call.available(order.book.offer, this.usesBalance) : ZERO;
    this.placement = Placement.plan(
      call,
      order.book,
      terms,
      this.conditions,
      cappedSum(spare, order.offerLeft),
    );
    this.order = order;
  }

  apply(call: Call, report: Report): void {
    const order = this.order!;
    const placement = this.placement!;
    const attributes = report.attributes;
    const lockedBefore = order.offerLeft;
    call.ledger.credit(call.purse(this.usesBalance), order.offered(lockedBefore));
    placement.settle(call, this.usesBalance);
    const remainder = placement.remainder;
    if (remainder) this.keepResting(call, order, remainder, attributes);
    else {
      call.orders.remove(order);
      attributes.addInteger("order_id", order.id).addFlag("closed", true);
    }
    const taker = placement.taker;
    if (!taker.spent.isZero() || !placement.unfilled.isZero()) placement.describe(attributes);
    const used = taker.spent + (remainder ? order.offerLeft : ZERO);
    const topUp = order.offered(beyond(used, lockedBefore));
    if (used > lockedBefore) attributes.addAsset("top_up", topUp);
    if (used < lockedBefore) attributes.addAsset("refund", order.offered(lockedBefore - used));
    if (this.needsExactFunds) {
      if (used > lockedBefore) call.payment.requireExactly(topUp);
      else call.payment.requireNothing();
    }
    report.setResult(remainder ? order.id : 0, taker.spent, taker.received);
  }

  /** Totals that do not match leave no doubt about the top-up, so any other amount is a mistake. */
  private get needsExactFunds(): bool {
    const canVary =
      this.usesBalance || this.terms.hasPriceOrQuantity || this.conditions.execution == Execution.Match;
    return !this.isOperation && !canVary;
  }

  private keepResting(call: Call, order: Order, remainder: Terms, attributes: Attributes): void {
    const oldPlace = placeOf(order);
    const expiry = this.expiry;
    let keepsPlace = !expiry || expiry.equals(order.expiry);
    if (this.terms.areGiven) {
      keepsPlace = keepsPlace && remainder.size <= order.sizeLeft(remainder.form);
      order.replaceTerms(remainder, this.placement!.taker.traded);
    }
    if (expiry) order.expiry = expiry;
    order.usesBalance = this.usesBalance;
    call.charge(order.offered(order.offerLeft), this.usesBalance);
    keepsPlace = keepsPlace && placeOf(order).equals(oldPlace);
    if (keepsPlace) call.orders.save(order);
    else call.orders.requeue(order, oldPlace);
    describeOrder(call, order, attributes);
    attributes.addFlag("terms_kept", !this.terms.areGiven).addFlag("place_kept", keepsPlace);
  }
}
