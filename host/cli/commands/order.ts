import type { Command } from "commander";
import { isOrderNotFound } from "../../client/own-orders";
import { showAmount } from "../../market/currency";
import { showExpiry } from "../../market/expiry";
import { type OrderStatus, pairOfOrder, showOrder, statusOf, viewOrder } from "../../market/order-view";
import type { Order } from "../../client/limit-order-types";
import { viewLife } from "../../history/views";
import { addCommand, type Context } from "../command";
import { readOrderId } from "../options";
import { bookReader } from "../order-book";
import type { Session } from "../session";
import type { Terminal } from "../terminal";
import { type ClosedOrder, orderAction, pairOfLife, readClosed } from "./endings";

const STATES: Readonly<Record<OrderStatus, string>> = {
  open: "is open",
  expired: "has expired, and keeps its funds until it is cancelled",
  dust: "is too small to trade, and keeps its funds until it is cancelled",
};

async function showOpen(session: Session, terminal: Terminal, order: Order): Promise<void> {
  const status = await statusOf(await bookReader(session), order, (await session.chain.getBlock()).header);
  const view = viewOrder(order, await pairOfOrder(session.currencies, order));
  const [filled, quantity] = [view.quantity - view.left, view.quantity].map((units) =>
    showAmount(units, view.base),
  );
  const expiry = order.expires === "never" ? "" : ` Its expiry is ${showExpiry(order.expires)}.`;
  terminal.print({ order: { ...order, status } }, [
    `Order ${order.id} ${STATES[status]}: ${showOrder(view)}.`,
    `It belongs to ${session.nameOf(order.owner)}, and ${filled} of its ${quantity} has filled.${expiry}`,
  ]);
}

async function showClosed(
  session: Session,
  terminal: Terminal,
  id: number,
  closed: ClosedOrder,
): Promise<void> {
  const { life, end, timeMs, text } = closed;
  const lines = [`O${text.slice(1)}.`];
  if (life) {
    const pair = await pairOfLife(session, life);
    const { side, price } = viewLife(life, pair);
    const limit =
      price === undefined
        ? "an update closed it; the chain's events do not give that update's limit"
        : `its last limit was to ${side} at ${price} ${pair.quote.symbol}`;
    lines.push(`${session.nameOf(life.owner)} placed it in block ${life.placed.height}, and ${limit}.`);
  }
  const placed = life && { ...life.placed, timeMs: undefined };
  const ended = end && { ...life?.ended, ...end, timeMs };
  terminal.print({ order: { id, ...life, status: "closed", placed, ended } }, lines);
}

async function order({ open, terminal }: Context, id: number): Promise<void> {
  const session = await open();
  const book = await bookReader(session);
  try {
    await showOpen(session, terminal, await book.order(id));
  } catch (error) {
    const closed = isOrderNotFound(error) && (await readClosed(session, id));
    if (!closed) throw error;
    await showClosed(session, terminal, id, closed);
  }
}

export function registerOrderCommand(program: Command): void {
  addCommand(program, "order", "show one order, or how it ended", ["order 1"])
    .argument("<id>", "the order", readOrderId)
    .action(orderAction(order));
}
