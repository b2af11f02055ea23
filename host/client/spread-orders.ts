// Tells a caller's edits from what came along when an `Order` was spread into an argument. An edit is applied or
// refused by name. What came along is no instruction, and is refused where it could have been meant as one.
import { sameAsset } from "./asset";
import type { Order, OrderChanges, PricedOrder } from "./limit-order-types";
import { termsLeft } from "./order-cost";

type Fields = Record<string, unknown>;

/** Reads an order as it is now. Undefined if it is gone. */
export type ReadOrder = (id: number) => Promise<Order | undefined>;

const FIGURES = ["id", "owner", "offer", "ask", "offerLeft", "askLeft"];
const TERMS = ["side", "price", "quantity", "quantityLeft"];
const OPTIONS = ["expires", "clientId", "useBalance"];
const KEYS = [...FIGURES, ...TERMS, ...OPTIONS];

/** By an order's `offer` and `ask`, which a spread keeps. A mark on the order would show to released programs. */
const returned = new WeakMap<object, Order>();

export function remember(order: Order): Order {
  const { offer, ask, expires } = order;
  const expiry = expires === "never" ? expires : { ...expires };
  const copy = { ...order, offer: { ...offer }, ask: { ...ask }, expires: expiry };
  returned.set(offer, copy).set(ask, copy);
  return order;
}

const recall = ({ id, offer, ask }: Order): Order | undefined =>
  [offer, ask].map((asset) => returned.get(asset)).find((order) => order?.id === id);

export const isSpreadOrder = <Value>(value: Value): value is Value & Order => "offerLeft" in Object(value);

const textAt = (object: object, key: string): string | undefined =>
  JSON.stringify((object as Fields)[key], (_key, value) => (typeof value === "bigint" ? `${value}n` : value));

const differing = (value: object, order: Order, keys: readonly string[] = KEYS): string[] =>
  keys.filter((key) => ![undefined, textAt(order, key)].includes(textAt(value, key)));

const without = <Value extends object>(value: Value, keys: readonly string[]): Value =>
  Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key))) as Value;

function refuse(keys: readonly string[], { id }: Order, cause: string, advice: string): void {
  if (keys.length > 0) throw new TypeError(`\`${keys[0]}\` in the spread order ${id} ${cause}; ${advice}`);
}

/** Leaves out what is as it was `seen`, and refuses an edit to a key that the call does not take. */
function editsOf<Value extends object>(value: Value, seen: Order, takes: string[], advice: string): Value {
  const edited = differing(value, seen);
  const unread = edited.filter((key) => !takes.includes(key));
  refuse(unread, seen, "differs from the order's, and this call cannot apply that", advice);
  const unchanged = KEYS.filter((key) => !edited.includes(key));
  return without(value, unchanged);
}

/**
 * For a call that takes an order as a pattern. It reads the keys in `pattern` whether they were edited or not, as
 * release 0.1.0 did, and those in `options` only if they were.
 */
export async function fromPattern<Value extends object>(
  value: Value,
  {
    pattern,
    options,
    sender,
    read,
  }: { pattern: string[]; options: string[]; sender: string; read: ReadOrder },
): Promise<Value> {
  if (!isSpreadOrder(value)) return value;
  const advice = `write the argument out, with only ${[...pattern, ...options].join(", ")} from the order`;
  const recalled = recall(value);
  // A deep copy cannot be recalled. Its terms are held against the book, and its options may be anybody's.
  const now = recalled || value.quantityLeft === undefined ? undefined : await read(value.id);
  const seen = recalled ?? { ...without(value, TERMS), ...(now && without(now, [...FIGURES, ...OPTIONS])) };
  const edits = editsOf<Value>(value, seen, [...pattern, ...options], advice);
  if (seen.owner === sender || !recalled) {
    const doubtful = options.filter((key) => key !== "expires" && (value as Fields)[key] && !(key in edits));
    refuse(doubtful, seen, "may only have come along", advice);
  }
  return { ...edits, ...Object.fromEntries(pattern.map((key) => [key, (value as Fields)[key]])) };
}

/** A new order may repeat the terms of one that is whole, and nothing else of it. */
export function plainPricedOrder<Value extends PricedOrder>(value: Value): Value {
  if (!isSpreadOrder(value)) return value;
  const advice =
    "write { side, base, quote, quantity, price }, where the order's `quantityLeft` is what is left";
  const seen = recall(value) ?? value;
  const { side, base, quote, price, quantity } = value;
  const edits = editsOf<Value>(value, seen, ["side", "price", "quantity", ...OPTIONS], advice);
  const [ownBase, ownQuote] = seen.side === "sell" ? [seen.offer, seen.ask] : [seen.ask, seen.offer];
  const isSamePair = sameAsset(base, ownBase) && sameAsset(quote, ownQuote);
  const doubtful = [
    ...(isSamePair ? [] : ["side", "price", "quantity"]),
    ...(quantity === seen.quantityLeft ? [] : ["quantity"]),
    ...OPTIONS.filter((key) => ![undefined, "never"].includes(Object(value)[key])),
  ].filter((key) => !(key in edits));
  refuse(doubtful, seen, "may only have come along", advice);
  return { ...edits, side, price, quantity };
}

/** The id of the order that a cancel names. */
export async function idToCancel(value: Order & { orderId?: number }, read: ReadOrder): Promise<number> {
  const advice = "give the order's id or { clientId } alone";
  if ((value.orderId ?? value.id) !== value.id) refuse(["orderId"], value, "is not its `id`", advice);
  editsOf(value, recall(value) ?? (await read(value.id)) ?? value, [], advice);
  return value.id;
}

export async function changesTo(
  value: Order & OrderChanges & { orderId?: number },
  read: ReadOrder,
): Promise<OrderChanges & { orderId: number }> {
  const { id, orderId = id, offerLeft, askLeft } = value;
  const advice = `write { orderId: ${orderId} } with only what is to change`;
  const [recalled, now] = [recall(value), await read(orderId)];
  // Every difference in a deep copy may be an edit or its age. Release 0.1.0 took `orderId` with `expires`.
  const isReleasedForm = value.orderId !== undefined;
  const seen = recalled ?? { ...(now ?? value), ...(isReleasedForm && { offerLeft, askLeft }) };
  const terms = recalled || !seen.side ? ["price", "quantity"] : [];
  const options = recalled ? ["expires", "useBalance"] : isReleasedForm ? ["expires"] : [];
  const edits: OrderChanges = editsOf(value, seen, [...terms, ...options], advice);

  const kept = [...(edits.offerAmount === undefined ? ["price", "quantity"] : []), "expires", "useBalance"];
  const stale = now ? differing(value, now, kept).filter((key) => !(key in edits)) : [];
  refuse(stale, seen, "is no longer the order's, and may or may not be meant to come back", advice);
  const mayRefill = edits.expectedLeft !== undefined && kept.includes("quantity") && !("quantity" in edits);
  if (mayRefill && (value.quantity ?? seen.quantityLeft) !== seen.quantityLeft) {
    refuse(["quantity"], seen, "includes what has traded, and may or may not be meant as a refill", advice);
  }
  // A new quantity was decided on with this much left.
  const left = edits.quantity === undefined ? undefined : termsLeft(seen, edits.base)?.quantity;
  return { ...edits, orderId, expectedLeft: edits.expectedLeft ?? left };
}
