// The contract forgets an order that has closed, so its events have to tell how that came about.
import { setTimeout } from "node:timers/promises";
import { reasonOf } from "../../client/errors";
import type { Ending, OrderLife } from "../../client/order-life";
import { neverLags } from "../../client/tx-feed";
import { findNamedOrder, type OrderPast, readOrderPast } from "../../history/one-order";
import { viewLife } from "../../history/views";
import { type Pair, showAmount } from "../../market/currency";
import type { action, Handler } from "../command";
import { bookReader, knownBook } from "../order-book";
import type { Session } from "../session";
import { explaining, tradingAction, withOtherBooks } from "../trading";

export const ENDINGS: Readonly<Record<Ending, { word: string; clause: string }>> = {
  filled: { word: "filled", clause: "was filled" },
  cancelled: { word: "cancelled", clause: "was cancelled" },
  expired: { word: "expired", clause: "expired and was refunded" },
  dust: { word: "rest too small", clause: "was closed with a rest too small to trade" },
  self_trade: { word: "self-trade", clause: "was cancelled to prevent a self-trade" },
  stopped: { word: "stopped early", clause: "was closed by an update that stopped early" },
};

/** A node's index follows its state within a moment. */
const LAG_PAUSES_MS = [300, 1_000];

/** To the second, in UTC. */
export const showTime = (timeMs: number): string => `${new Date(timeMs).toISOString().slice(0, 19)}Z`;

/** The way round that it was placed. */
export async function pairOfLife({ currencies }: Session, { side, offer, ask }: OrderLife): Promise<Pair> {
  if (side === undefined) return currencies.pairOf(offer, ask);
  const [base, quote] = side === "sell" ? [offer, ask] : [ask, offer];
  return { base: await currencies.describe(base), quote: await currencies.describe(quote) };
}

export interface ClosedOrder extends OrderPast {
  /** Of its end, unless the node has pruned that block. */
  readonly timeMs?: number;
  readonly text: string;
}

async function progressOf(session: Session, life: OrderLife): Promise<string> {
  const pair = await pairOfLife(session, life);
  const { side, quantity, filled, total } = viewLife(life, pair);
  if (filled === 0n) return `, with none of its ${showAmount(quantity, pair.base)} filled`;
  const part = filled === quantity ? "" : ` of its ${showAmount(quantity, pair.base)}`;
  return `, having ${side === "sell" ? "sold" : "bought"} ${showAmount(filled, pair.base)}${part} for ${showAmount(total, pair.quote)}`;
}

/** For an order that the contract does not have. Undefined if there never was one with that id. */
export async function readClosed(session: Session, orderId: number): Promise<ClosedOrder | undefined> {
  const { chain } = session;
  const book = await bookReader(session);
  if (orderId < 1 || orderId > (await book.lastOrderId())) return undefined;
  let past = await readOrderPast(chain, book.address, orderId);
  for (const pauseMs of neverLags(chain) ? [] : LAG_PAUSES_MS) {
    if (past.end) break;
    await setTimeout(pauseMs);
    past = await readOrderPast(chain, book.address, orderId);
  }
  const { life, end } = past;
  if (!end) {
    return {
      text: `order ${orderId} is closed, and the node cannot show how: its transaction index is off, lags or has been pruned`,
    };
  }
  const timeMs = await chain.getBlock(end.height).then(
    ({ header }) => Date.parse(header.time),
    () => undefined,
  );
  const when = `in block ${end.height}${timeMs === undefined ? "" : ` at ${showTime(timeMs)}`}`;
  const text = `order ${orderId} ${ENDINGS[end.how].clause} ${when}${life ? await progressOf(session, life) : ""}`;
  return { life, end, timeMs, text };
}

const BY_ID = /^order not found: [^:;]*?\b(\d+)$/;
const BY_NAME = /^order not found: (\w+) has no open order with the client id (\S+)$/;

/** The order behind an "order not found", if it once was open. The refusal matters more, so this never fails. */
export async function closedIn(session: Session, reason: string): Promise<ClosedOrder | undefined> {
  const [, owner, clientId] = BY_NAME.exec(reason) ?? [];
  try {
    const orderId = clientId
      ? await findNamedOrder(session.chain, knownBook(session)!, owner, clientId)
      : BY_ID.exec(reason)?.[1];
    const closed = orderId === undefined ? undefined : await readClosed(session, Number(orderId));
    if (!closed || !clientId) return closed;
    return { ...closed, text: `no open order has the client id ${clientId}: ${closed.text}` };
  } catch {
    return undefined;
  }
}

/** Tells how an order that was not found ended, or that it never was. Any other reason stays. It never fails. */
export async function causeOf(session: Session, reason: string, closed?: ClosedOrder): Promise<string> {
  const orderId = BY_ID.exec(reason)?.[1];
  if (closed || orderId === undefined) return closed?.text ?? reason;
  const last = await bookReader(session)
    .then((book) => book.lastOrderId())
    .catch(() => undefined);
  if (last === undefined || (Number(orderId) >= 1 && Number(orderId) <= last)) return reason;
  const newest = last === 0 ? "it has had none yet" : `its newest is order ${last}`;
  return `order not found: this book has never had an order ${orderId}; ${newest}`;
}

const HAS_ENDED = /^(order \d+ (was|is closed|expired and)|no open order has)/;

async function withEnding(session: Session, error: unknown): Promise<unknown> {
  const reason = reasonOf(error);
  const text = await causeOf(session, reason, await closedIn(session, reason));
  // Each book counts its own ids, so the order that was meant may be on another.
  if (HAS_ENDED.test(text)) return new Error(await withOtherBooks(session, text), { cause: error });
  return text === reason ? error : new Error(text, { cause: error });
}

/** Like `tradingAction`, for a command that names an order. */
export const orderAction = <Options, Arguments extends unknown[]>(
  handler: Handler<Options, Arguments>,
): ReturnType<typeof action> => tradingAction(explaining(handler, withEnding));
