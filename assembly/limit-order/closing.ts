// The messages that take orders off the book: `cancel_order`, `cancel_all` and `refund_expired`.
import { AssetInfo } from "../cosmwasm/asset";
import { Json } from "../cosmwasm/json-value";
import { Attributes } from "../cosmwasm/response";
import { Action, Report } from "./action";
import { Book } from "./book";
import { Call } from "./call";
import * as errors from "./errors";
import { readFlag, readList, readPair, requireDifferent } from "./fields";
import { DEFAULT_CANCEL_ALL, MAX_LIST_ITEMS } from "./limits";
import { Order } from "./order";
import { IdRange } from "./order-store";
import { OwnOrder } from "./own-order";
import { Step } from "./step";

function cancel(call: Call, order: Order, toBalance: bool, attributes: Attributes): Attributes {
  call.close(order, toBalance);
  return attributes
    .addInteger("order_id", order.id)
    .addAsset("bidder_refund", order.offered(order.offerLeft));
}

export class CancelOrder extends Action {
  private readonly target: OwnOrder;
  private order: Order | null = null;

  constructor(
    body: Json,
    private readonly isOperation: bool = false,
    private readonly toBalance: bool = false,
  ) {
    super();
    this.target = new OwnOrder(body);
  }

  check(call: Call): void {
    this.order = this.target.find(call);
  }

  apply(call: Call, report: Report): void {
    cancel(call, this.order!, this.toBalance, report.attributes);
    if (this.isOperation) report.setResult(this.order!.id);
  }
}

export class CancelAll extends Action {
  private readonly limit: i32;
  private readonly startAfter: u64;
  /** Null stands for every asset, and for every pair. */
  private readonly offer: AssetInfo | null;
  private readonly pair: AssetInfo[] | null;
  /** The way out of an order whose token makes the chain panic, which no guard can catch. */
  private readonly holdsRefunds: bool;

  constructor(body: Json) {
    super();
    const limit = body.optional("limit");
    const startAfter = body.optional("start_after");
    const offer = body.optional("offer_asset_info");
    const pair = body.optional("asset_infos");
    this.limit = limit ? i32(limit.integer(1, MAX_LIST_ITEMS)) : DEFAULT_CANCEL_ALL;
    this.startAfter = startAfter ? startAfter.integer() : 0;
    this.offer = offer ? AssetInfo.read(offer) : null;
    this.pair = pair ? readPair(pair) : null;
    this.holdsRefunds = readFlag(body, "hold_refunds");
  }

  check(_call: Call): void {
    const pair = this.pair;
    if (pair) requireDifferent(pair[0], pair[1]);
  }

  apply(call: Call, report: Report): void {
    const orders = call.orders.list(call.sender, new IdRange(this.limit + 1, false, this.startAfter));
    const examined = min(orders.length, this.limit);
    let cancelled = 0;
    for (let i = 0; i < examined; i++) {
      if (!this.covers(orders[i].book)) continue;
      call.response.emit("cancel_order", cancel(call, orders[i], this.holdsRefunds, new Attributes()));
      cancelled++;
    }
    const hasMore = orders.length > examined;
    report.attributes.addInteger("cancelled", cancelled).add("more", hasMore ? "true" : "false");
    if (hasMore) report.attributes.addInteger("next", orders[examined - 1].id);
  }

  private covers(book: Book): bool {
    const offer = this.offer;
    const pair = this.pair;
    if (offer && !offer.equals(book.offer)) return false;
    return !pair || (book.trades(pair[0]) && book.trades(pair[1]));
  }
}

export class RefundExpired extends Action {
  private readonly ids: u64[] = [];
  private readonly steps: Step[] = [];

  constructor(body: Json) {
    super();
    const items = readList(body.field("order_ids"));
    for (let i = 0; i < items.length; i++) this.ids.push(items[i].integer());
  }

  check(call: Call): void {
    for (let i = 0; i < this.ids.length; i++) {
      const id = this.ids[i];
      // An id that stands twice is gone by its second turn.
      const order = this.ids.indexOf(id) == i ? call.orders.find(id) : null;
      if (!order) return errors.orderNotFound(id);
      if (!order.expiry.hasPassed(call.now)) return errors.orderNotExpired(id, order.expiry);
      this.steps.push(Step.closing(order, "expired"));
    }
  }

  apply(call: Call, _report: Report): void {
    call.settle(this.steps);
  }
}
