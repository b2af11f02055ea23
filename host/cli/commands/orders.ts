import type { Command } from "commander";
import { addressPrefix } from "../../client/asset";
import { unlessRefused } from "../../client/errors";
import { showAmount } from "../../market/currency";
import { showExpiry } from "../../market/expiry";
import { type OrderStatus, pairOfOrder, statusOf, viewOrder } from "../../market/order-view";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { withWords } from "../options";
import { bookSnapshot } from "../order-book";
import { otherBooks } from "../other-books";
import type { Session } from "../session";
import { type Align, listing } from "../table";
import { fromNotice } from "../typed-options";
import { closedOrders } from "./closed-orders";
import { registerOrderCommand } from "./order";
import { withAccountAdvice } from "./trade-words";
import { inWanted, isWanted, type Wanted, wantedOf } from "./wanted";

interface OrdersOptions {
  limit: number;
  closed?: boolean;
}

const COLUMNS: Readonly<Record<string, Align>> = {
  id: "right",
  owner: "left",
  side: "left",
  amount: "point",
  price: "point",
  left: "point",
  expires: "left",
};

const NOTES: Readonly<Record<OrderStatus, string>> = {
  open: "",
  expired: "expired",
  dust: "too small to trade",
};

/** An address is an owner, unless it is a token's and the next word completes its pair. */
async function isOwner(session: Session, [first, ...rest]: string[]): Promise<boolean> {
  if (session.accounts().includes(first)) return true;
  if (addressPrefix(first) === undefined || rest[0] === "/") return false;
  if (rest.length !== 1 || "base" in (await session.currencies.readAssetOrPair(rest))) return true;
  return !(await unlessRefused(session.currencies.resolve(first)));
}

/** An owner, then an asset or a pair. Each may be left out. */
async function readWords(session: Session, words: string[]): Promise<Wanted> {
  if (words.length === 0) return {};
  const owner = (await isOwner(session, words)) ? session.address(words[0]) : undefined;
  // Two more words can only be a pair, so the first was meant as an owner, and this says what is wrong with it.
  if (owner === undefined && words.length > 2 && !words.includes("/")) session.address(words[0]);
  const rest = owner === undefined ? words : words.slice(1);
  try {
    return wantedOf(owner, rest.length === 0 ? undefined : await session.currencies.readAssetOrPair(rest));
  } catch (error) {
    throw owner === undefined ? withAccountAdvice(session, words[0], error, "account") : error;
  }
}

async function orders(context: Context<OrdersOptions>, words: string[], command: Command): Promise<void> {
  const { open, options, terminal } = context;
  const session = await open();
  const wanted = await readWords(session, words);
  const { account: owner, pair, asset } = wanted;
  if (owner === undefined) terminal.warn(fromNotice(command));
  if (options.closed) return closedOrders(context, session, wanted);
  const reader = await bookSnapshot(session);
  const found =
    (pair ?? asset)
      ? (await reader.orders({ owner })).filter(({ offer, ask }) => isWanted(wanted, offer, ask))
      : await reader.orders({ owner, limit: options.limit + 1 });
  const now = (await session.chain.getBlock()).header;
  const shown = [];
  for (const order of found.slice(0, options.limit))
    shown.push({ ...order, status: await statusOf(reader, order, now) });

  const hasNames = shown.some(({ clientId }) => clientId !== undefined);
  const hasNotes = shown.some(({ status, useBalance }) => status !== "open" || useBalance);
  const columns: typeof COLUMNS = {
    ...COLUMNS,
    ...(hasNames && { "client id": "left" }),
    ...(hasNotes && { note: "left" }),
  };
  const rows: string[][] = [];
  for (const order of shown) {
    const view = viewOrder(order, pair ?? (await pairOfOrder(session.currencies, order)));
    const { side, base, quote, price, quantity, left } = view;
    rows.push([
      ...[String(order.id), session.nameOf(order.owner), side],
      ...[
        showAmount(quantity, base),
        `${price} ${quote.symbol}`,
        showAmount(left, base),
        showExpiry(order.expires),
      ],
      ...(hasNames ? [order.clientId ?? ""] : []),
      [NOTES[order.status], order.useBalance && "on the balance"].filter(Boolean).join(", "),
    ]);
  }
  const hasMore = found.length > shown.length;
  const hasDead = shown.some(({ status }) => status !== "open");
  const others = await otherBooks(session, reader.address, owner === undefined ? undefined : [owner]);
  terminal.print({ orders: shown, hasMore, ...others.json }, [
    ...listing(Object.entries(columns), rows, `No open orders${inWanted(wanted)}.`),
    ...(hasMore ? ["There are older orders; raise --limit to see them."] : []),
    ...(hasDead
      ? ['An order that can no longer trade keeps its funds until "limitbook cancel" returns them.']
      : []),
    ...others.lines,
  ]);
}

export function registerOrdersCommand(program: Command): void {
  const examples = ["orders", "orders maker --limit 500", "orders maker ATOM/USD", "orders maker --closed"];
  const command = addCommand(program, "orders", "list orders, newest first", examples);
  withWords(command, "[owner] [pair]", "an account, and an asset or a pair")
    .option("--limit <count>", "how many", wholeNumber(1), 50)
    .option("--closed", "those that have ended, and how")
    .action(action((context: Context<OrdersOptions>, words: string[]) => orders(context, words, command)));
  registerOrderCommand(program);
}
