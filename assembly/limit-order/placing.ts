// `place_order`, `submit_order` and `swap`. Where `tokens` is set, they are a hook's and stand in for the offer.
import { Address } from "../cosmwasm/address";
import { Amount, beyond, ZERO } from "../cosmwasm/amount";
import { Asset, AssetInfo } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Expiry, NEVER } from "../cosmwasm/expiry";
import { Json } from "../cosmwasm/json-value";
import { Region } from "../cosmwasm/region";
import { Action, Report } from "./action";
import { findBook, listBook } from "./book";
import { Call } from "./call";
import { ClientId, idHoldingName } from "./client-id";
import * as errors from "./errors";
import {
  Conditions,
  Execution,
  readClientId,
  readExecution,
  readExpiry,
  readPositiveAsset,
  readPrice,
  readRecipient,
  readUsesBalance,
  requireDifferent,
} from "./fields";
import { Purse } from "./ledger";
import { Order } from "./order";
import { describeOrder, Placement } from "./placement";
import { Price } from "./price";
import { Taker } from "./taker";
import { Form, Terms } from "./terms";

export class NewOrder extends Action {
  readonly conditions: Conditions;
  readonly clientId: Region | null;
  placement: Placement | null = null;
  private readonly expiry: Expiry;
  private readonly usesBalance: bool;
  private isOperation: bool = true;

  private constructor(
    body: Json,
    private readonly offer: AssetInfo,
    private readonly ask: AssetInfo,
    private readonly terms: Terms,
    batchUsesBalance: bool,
  ) {
    super();
    this.conditions = new Conditions(
      body,
      readExecution(body, terms.form == Form.Totals ? Execution.Rest : Execution.Match),
    );
    this.expiry = readExpiry(body);
    this.clientId = readClientId(body);
    this.usesBalance = readUsesBalance(body, batchUsesBalance);
  }

  /** `submit_order`. */
  static ofTotals(body: Json, tokens: Asset | null, batchUsesBalance: bool = false): NewOrder {
    const offer = tokens ? tokens : readPositiveAsset(body, "offer_asset");
    const ask = readPositiveAsset(body, "ask_asset");
    return new NewOrder(
      body,
      offer.info,
      ask.info,
      Terms.ofTotals(offer.amount, ask.amount),
      batchUsesBalance,
    );
  }

  /** `place_order`. */
  static ofQuantity(body: Json, batchUsesBalance: bool = false): NewOrder {
    const side = body.field("side");
    const buys = side.bytes().spells("buy");
    if (!buys && !side.bytes().spells("sell")) side.rejectValue("buy or sell");
    const base = AssetInfo.read(body.field("base"));
    const quote = AssetInfo.read(body.field("quote"));
    const quantity = body.field("quantity").amount();
    const terms = Terms.ofQuantity(buys ? Form.Buy : Form.Sell, quantity, readPrice(body.field("price")));
    return new NewOrder(body, buys ? quote : base, buys ? base : quote, terms, batchUsesBalance);
  }

  admit(call: Call): void {
    this.isOperation = false;
    call.admitOffer(
      new Asset(this.offer, this.terms.offer),
      this.usesBalance,
      this.terms.form == Form.Totals,
    );
  }

  check(call: Call): void {
    requireDifferent(this.offer, this.ask);
    call.payment.requireAuthorityOver(this.offer);
    call.requireFuture(this.expiry);
    const book = findBook(this.offer, this.ask);
    const name = this.clientId;
    const holder = name ? idHoldingName(call.sender, name, book) : 0;
    if (holder != 0) errors.clientIdInUse(name!, holder);
    const available = this.terms.form == Form.Buy ? call.available(this.offer, this.usesBalance) : ZERO;
    this.placement = Placement.plan(call, book, this.terms, this.conditions, available);
  }

  apply(call: Call, report: Report): void {
    const placement = this.placement!;
    const attributes = report.attributes;
    placement.settle(call, this.usesBalance);
    const remainder = placement.remainder;
    const order = remainder ? this.rest(call, remainder) : null;
    if (order) describeOrder(call, order, attributes);
    const canMatch = this.conditions.execution >= Execution.Match;
    if (canMatch) placement.describe(attributes);
    const used = placement.taker.spent + placement.locked;
    if (this.terms.form == Form.Totals) {
      if (canMatch) attributes.addAsset("refund", new Asset(this.offer, this.terms.offer - used));
    } else if (!this.isOperation && !this.usesBalance) {
      attributes.addAsset("refund", new Asset(this.offer, beyond(call.sent(this.offer), used)));
    }
    report.setResult(order ? order.id : 0, placement.taker.spent, placement.taker.received);
  }

  private rest(call: Call, remainder: Terms): Order {
    const placement = this.placement!;
    const order = new Order(call.orders.lastId + 1, call.sender, listBook(placement.book).id, remainder);
    const name = this.clientId;
    if (name) order.clientId = new ClientId(name, call.payment.witness !== null);
    order.tradedEarlier = placement.taker.traded;
    order.expiry = this.expiry;
    order.usesBalance = this.usesBalance;
    call.charge(order.offered(order.offerLeft), this.usesBalance);
    call.orders.add(order);
    return order;
  }
}

export class Swap extends Action {
  readonly conditions: Conditions;
  placement: Placement | null = null;
  private readonly offer: Asset;
  private readonly wanted: AssetInfo;
  private readonly limit: Price | null;
  private minReceive: Amount = ZERO;
  private recipient: Address | null = null;
  private expiry: Expiry = NEVER;
  private usesBalance: bool = false;

  /** Reads only the fields that `simulate_swap` has too. */
  constructor(body: Json, tokens: Asset | null) {
    super();
    this.offer = tokens ? tokens : readPositiveAsset(body, "offer_asset");
    this.wanted = AssetInfo.read(body.field("ask_asset_info"));
    const maxPrice = body.optional("max_price");
    const minPrice = body.optional("min_price");
    if (maxPrice && minPrice) body.reject("takes either max_price or min_price");
    this.limit = maxPrice ? readPrice(maxPrice).inverse : minPrice ? readPrice(minPrice) : null;
    this.conditions = new Conditions(body, Execution.ImmediateOrCancel);
  }

  static read(body: Json, tokens: Asset | null, now: Environment): Swap {
    const swap = new Swap(body, tokens);
    swap.minReceive = body.field("min_receive").amount();
    swap.recipient = readRecipient(body, now);
    swap.expiry = readExpiry(body);
    swap.usesBalance = readUsesBalance(body);
    return swap;
  }

  admit(call: Call): void {
    call.admitOffer(this.offer, this.usesBalance);
  }

  check(call: Call): void {
    requireDifferent(this.offer.info, this.wanted);
    call.requireFuture(this.expiry);
    const budget = this.offer.amount;
    const taker = new Taker(Form.Totals, budget, this.limit, budget, call.sender, this.conditions.selfTrade);
    const book = findBook(this.offer.info, this.wanted);
    const placement = new Placement(book, taker, call.startMatching(this.conditions.maxFills));
    placement.take();
    if (taker.received < this.minReceive)
      errors.belowMinReceive(placement.received, new Asset(this.wanted, this.minReceive));
    this.placement = placement;
  }

  apply(call: Call, report: Report): void {
    const placement = this.placement!;
    const to = this.recipient;
    placement.settle(call, this.usesBalance, to ? new Purse(to, false) : call.purse(this.usesBalance));
    placement.describe(report.attributes);
    report.attributes.addAsset("refund", new Asset(this.offer.info, placement.unfilled));
    report.setResult(0, placement.taker.spent, placement.taker.received);
  }
}
