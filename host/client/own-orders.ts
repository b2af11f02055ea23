// Finds the orders that an argument names or was spread from.
import { sameAsset } from "./asset";
import { reasonOf } from "./errors";
import type { LimitOrderReader } from "./limit-order-reader";
import type { Level, NewOrder, Operation, Order, OrderChanges, OrderName } from "./limit-order-types";
import {
  changesTo,
  fromPattern,
  idToCancel,
  isSpreadOrder,
  plainPricedOrder,
  type ReadOrder,
} from "./spread-orders";

export const isOrderNotFound = (error: unknown): boolean => reasonOf(error).includes("order not found");

export const undefinedIfGone = (order: Promise<Order>): Promise<Order | undefined> =>
  order.catch((error) => (isOrderNotFound(error) ? undefined : Promise.reject(error)));

/** The name alone, out of a number, an update or a receipt. */
export function plainName(name: number | OrderName): OrderName {
  if (typeof name === "number") return { orderId: name };
  const { orderId, clientId, offer } = name as Partial<Order & { orderId: number }>;
  return orderId === undefined ? { clientId: clientId!, offer } : { orderId };
}

/** One account's orders, each read at most once, so that all that is worked out from them agrees. */
export class OwnOrders {
  private readonly byId = new Map<number, Promise<Order>>();
  private list: Promise<Order[]> | undefined;

  constructor(
    private readonly book: LimitOrderReader,
    private readonly owner: string,
  ) {}

  async find(name: OrderName): Promise<Order> {
    if ("orderId" in name) {
      if (!this.byId.has(name.orderId)) this.byId.set(name.orderId, this.book.order(name.orderId));
      return this.byId.get(name.orderId)!;
    }
    const { clientId, offer } = name;
    const found = (await (this.list ??= this.book.orders({ owner: this.owner }))).filter(
      (order) => order.clientId === clientId && (!offer || sameAsset(offer, order.offer)),
    );
    if (found.length === 1) return found[0];
    throw new Error(
      found.length === 0
        ? `order not found: ${this.owner} has no open order with the client id ${clientId}`
        : `ambiguous client_id: ${found.length} orders have the client id ${clientId}; give \`offer\` beside it`,
    );
  }

  private readonly read: ReadOrder = (orderId) => undefinedIfGone(this.find({ orderId }));

  /** Of a spread order it keeps the keys in `pattern`, and those in `options` that were edited. */
  plain<Value extends object>(value: Value, pattern: string[], options: string[]): Promise<Value> {
    return fromPattern(value, { pattern, options, sender: this.owner, read: this.read });
  }

  plainSubmit(order: NewOrder): Promise<NewOrder> {
    return this.plain(order, ["offer", "ask", "expires"], ["clientId", "useBalance"]);
  }

  async plainCancel(name: number | OrderName): Promise<OrderName> {
    return plainName(isSpreadOrder(name) ? await idToCancel(name, this.read) : name);
  }

  async plainUpdate(given: OrderName & OrderChanges): Promise<OrderName & OrderChanges> {
    const update = isSpreadOrder(given) ? await changesTo(given, this.read) : given;
    const name = plainName(update);
    const isLevel = "orderCount" in update;
    if (isLevel) await this.requireOwnSide(name, update as Partial<Level>);
    const { quantity, base, offerAmount, askAmount, expectedLeft } = update;
    const { expires, execution, maxFills, selfTrade, useBalance } = update;
    const terms = { price: isLevel ? undefined : update.price, quantity, base, offerAmount, askAmount };
    return { ...name, ...terms, expectedLeft, expires, execution, maxFills, selfTrade, useBalance };
  }

  async plainOperations(operations: readonly Operation[]): Promise<Operation[]> {
    const plain: Operation[] = [];
    for (const each of operations) {
      if ("cancel" in each) plain.push({ ...each, cancel: await this.plainCancel(each.cancel) });
      else if ("update" in each) plain.push({ ...each, update: await this.plainUpdate(each.update) });
      else if ("submit" in each) plain.push({ ...each, submit: await this.plainSubmit(each.submit) });
      else plain.push({ ...each, place: plainPricedOrder(each.place) });
    }
    return plain;
  }

  /** A level's totals suit only an order of its side. It does not name that side, so the book is asked. */
  private async requireOwnSide(
    name: OrderName,
    { price, offerAmount, askAmount }: Partial<Level>,
  ): Promise<void> {
    const order = await undefinedIfGone(this.find(name));
    if (!order) return;
    const levels = await this.book.depth(order.offer, order.ask);
    const source =
      levels.find((level) => level.offerAmount === offerAmount && level.askAmount === askAmount) ??
      levels.find((level) => level.price === price);
    if (source && source.price === price) return;
    throw new TypeError(
      `the spread level with \`price\` ${price} is not on the side of order ${order.id}; ` +
        "write `offerAmount` and `askAmount`, or a `price` from `bidsAndAsks`",
    );
  }
}
