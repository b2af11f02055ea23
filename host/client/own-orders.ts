// Finds the orders that an update or a cancel names.
import { sameAsset } from "./asset";
import { reasonOf } from "./errors";
import type { LimitOrderReader } from "./limit-order-reader";
import type { Level, Operation, Order, OrderChanges, OrderName } from "./limit-order-types";

export const isOrderNotFound = (error: unknown): boolean => reasonOf(error).includes("order not found");

export const undefinedIfGone = (order: Promise<Order>): Promise<Order | undefined> =>
  order.catch((error) => (isOrderNotFound(error) ? undefined : Promise.reject(error)));

/** The name alone, out of a number, an update or an `Order`. */
export function plainName(name: number | OrderName): OrderName {
  if (typeof name === "number") return { orderId: name };
  const { id, orderId = id, clientId, offer } = name as Partial<Order & { orderId: number }>;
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

  /**
   * An update without what a spread `Order` or `Level` brought along. Above all, an order's `quantity` includes
   * what has traded, so to send it back would trade that part again.
   */
  async plainUpdate(update: OrderName & OrderChanges): Promise<OrderName & OrderChanges> {
    const name = plainName(update);
    const { quantityLeft, orderCount } = update as Partial<Order & Level>;
    const { base, offerAmount, askAmount, expires, execution, maxFills, selfTrade, useBalance } = update;
    let { price, quantity, expectedLeft } = update;
    if (orderCount !== undefined || (quantityLeft !== undefined && offerAmount !== undefined)) {
      price = quantity = undefined;
    } else if (quantityLeft !== undefined) {
      const current = await undefinedIfGone(this.find(name));
      if (price === current?.price) price = undefined;
      if (quantity === current?.quantity) quantity = undefined;
      if (quantity !== undefined) expectedLeft ??= quantityLeft;
    }
    const terms = { price, quantity, base, offerAmount, askAmount, expectedLeft };
    return { ...name, ...terms, expires, execution, maxFills, selfTrade, useBalance };
  }

  async plainOperations(operations: readonly Operation[]): Promise<Operation[]> {
    const plain: Operation[] = [];
    for (const operation of operations) {
      if ("cancel" in operation) plain.push({ ...operation, cancel: plainName(operation.cancel) });
      else if ("update" in operation)
        plain.push({ ...operation, update: await this.plainUpdate(operation.update) });
      else plain.push(operation);
    }
    return plain;
  }
}
