import type { Command } from "commander";
import { type Asset, readAssetText, sameAsset, withAmount } from "../../client/asset";
import { reasonOf } from "../../client/errors";
import { contractEvents } from "../../client/events";
import type { LimitOrderClient } from "../../client/limit-order-client";
import type { Order, OrderName, Receipt } from "../../client/limit-order-types";
import { OwnOrders } from "../../client/own-orders";
import { infoOfPair, isOfPair, type PairInfo } from "../../market/currencies";
import { totalOf, totals } from "../../market/holdings";
import { PhraseError } from "../../market/phrase";
import { addCommand, type Context } from "../command";
import { orderIdOf, withWords } from "../options";
import { bookClient } from "../order-book";
import { otherBooks } from "../other-books";
import { announce, destinationOf, joined, printReceipt, showLanded } from "../receipt";
import type { Session } from "../session";
import { counted } from "../table";
import { withAccountNames } from "../trading";
import { causeOf, closedIn, orderAction } from "./endings";

interface CancelOptions {
  all?: boolean;
  clientId?: string[];
  offering?: string;
  holdRefunds?: boolean;
}

type Skipped = OrderName & { readonly reason: string };

interface Cancelled {
  readonly receipts: Receipt[];
  readonly skipped: Skipped[];
}

const CANCELS_PER_CALL = 100;

/** The contract fails a whole batch for another owner's order, so those are set aside first. */
async function findOwn(book: LimitOrderClient, names: readonly OrderName[]): Promise<[Order[], Skipped[]]> {
  const own = new OwnOrders(book, book.sender);
  const [orders, skipped] = [new Map<number, Order>(), [] as Skipped[]];
  for (const name of names) {
    try {
      const order = await own.find(name);
      if (order.owner === book.sender) orders.set(order.id, order);
      else
        skipped.push({
          ...name,
          reason: `unauthorized: order ${order.id} does not belong to ${book.sender}`,
        });
    } catch (error) {
      if (!/^(order not found|ambiguous client_id)/.test(reasonOf(error))) throw error;
      skipped.push({
        ...name,
        reason: reasonOf(error).replace(/give `offer` beside it$/, "cancel them by id"),
      });
    }
  }
  return [[...orders.values()], skipped];
}

/** An order that fills first is skipped, and does not keep the others open. */
async function cancelEach(book: LimitOrderClient, orders: readonly Order[]): Promise<Cancelled> {
  const { receipts, skipped }: Cancelled = { receipts: [], skipped: [] };
  for (let start = 0; start < orders.length; start += CANCELS_PER_CALL) {
    const ids = orders.slice(start, start + CANCELS_PER_CALL).map(({ id }) => id);
    try {
      if (orders.length === 1) return { receipts: [await book.cancelOrder(ids[0])], skipped };
      const receipt = await book.batch(ids.map((id) => ({ cancel: id, optional: true })));
      receipts.push(receipt);
      skipped.push(...receipt.skipped.map(({ index, reason }) => ({ orderId: ids[index], reason })));
    } catch (error) {
      if (start === 0) throw error;
      const done = counted(start - skipped.length, "order");
      throw new Error(`${reasonOf(error)}; ${done} had been cancelled before that`, { cause: error });
    }
  }
  return { receipts, skipped };
}

/** An order may have been filled a little more since it was read, so the amounts are the contract's. */
function refundsIn({ events }: Receipt, book: string): { orderId: number; refund: Asset }[] {
  return ["wasm", "wasm-cancel_order"]
    .flatMap((type) => contractEvents(events, book, type))
    .flatMap(({ order_id, bidder_refund }) =>
      bidder_refund ? [{ orderId: Number(order_id), refund: readAssetText(bidder_refund, book) }] : [],
    );
}

async function readPairToCancel({ currencies }: Session, words: string[]): Promise<PairInfo> {
  const named = await currencies.readAssetOrPair(words);
  if ("base" in named) return infoOfPair(named);
  throw new PhraseError(
    `missing required argument 'quote': --all takes a pair; for every order that offers ${named.symbol}, ` +
      `give --all --offering ${named.symbol}`,
  );
}

async function cancelAll(context: Context<CancelOptions>, words: string[]): Promise<void> {
  const { offering, holdRefunds } = context.options;
  const session = await context.open();
  const pair = words.length === 0 ? undefined : await readPairToCancel(session, words);
  const offer = offering === undefined ? undefined : (await session.currencies.resolve(offering)).info;
  if (pair && offer && !sameAsset(offer, pair.base) && !sameAsset(offer, pair.quote)) {
    throw new Error(`--offering ${offering} is not one of the pair's assets`);
  }
  const book = await bookClient(session);
  const others = await otherBooks(session, book.address, [book.sender]);
  // The first release's code cannot keep to a pair by itself.
  const picked =
    pair && !holdRefunds && (await book.isFirstRelease())
      ? (await book.orders({ owner: book.sender, oldestFirst: true })).filter(
          (order) => isOfPair(pair, order.offer, order.ask) && (!offer || sameAsset(offer, order.offer)),
        )
      : undefined;
  announce(context, session);
  const filter = {
    ...(offer && { offer }),
    ...(pair && { pair: [pair.base, pair.quote] as const }),
    holdRefunds,
  };
  const { receipts } = await (picked ? cancelEach(book, picked) : book.cancelAll(filter));
  const orderIds = receipts
    .flatMap((receipt) => refundsIn(receipt, book.address))
    .map(({ orderId }) => orderId);
  const json = { orderIds, ...others.json };
  const news = [
    `Cancelled ${counted(orderIds.length, "order")} in ${counted(receipts.length, "transaction")}.`,
  ];
  if (orderIds.length === 0)
    news[0] = `Cancelled 0 orders: ${session.nameOf(book.sender)} has none${(pair ?? offer) ? " of that kind" : ""} on this book.`;
  if (receipts.length === 0) return context.terminal.print(json, [...news, ...others.lines]);
  const receipt = joined(receipts);
  for (const asset of totals(receipt.credited.map(({ asset }) => asset))) {
    const kept =
      asset.amount -
      totalOf(
        receipt.held.map(({ asset }) => asset),
        asset,
      );
    if (kept > 0n)
      news.push(
        `${await showLanded(session, withAmount(asset, kept))} went to the balance, for "limitbook withdraw".`,
      );
  }
  await printReceipt(context, session, receipt, { json, lines: [news.join(" "), ...others.lines] });
}

async function showRefund(
  session: Session,
  receipt: Receipt,
  order: Order,
  refund: Asset,
): Promise<[Asset, string]> {
  const [start, amount] = [`Order ${order.id} is cancelled`, await showLanded(session, refund)];
  if (order.useBalance) return [refund, `${start}, and its ${amount} went to the balance.`];
  if (destinationOf(receipt, order.owner, refund) !== "held")
    return [refund, `${start}, with a refund of ${amount}.`];
  return [withAmount(refund, 0n), `${start}, but its ${amount} has not been paid back.`];
}

async function cancel(context: Context<CancelOptions>, words: string[]): Promise<void> {
  const { all = false, clientId = [], offering, holdRefunds } = context.options;
  const namesOrders =
    clientId.length > 0 || (all ? words.some((word) => /^\d/.test(word)) : words.length > 0);
  if (namesOrders === all) throw new Error("give either order ids or --all");
  if (all) return cancelAll(context, words);
  const names = [
    ...[
      ...new Set(
        words.map((word) => orderIdOf(word, "; name an order with --client-id, or a pair with --all")),
      ),
    ].map((orderId) => ({ orderId })),
    ...[...new Set(clientId)].map((clientId) => ({ clientId })),
  ];
  if (offering !== undefined || holdRefunds) throw new Error("--offering and --hold-refunds go with --all");
  const session = await context.open();
  const book = await bookClient(session);
  const [orders, unknown] = await findOwn(book, names);
  const others = await otherBooks(session, book.address, [book.sender]);
  if (orders.length > 0) announce(context, session);
  const { receipts, skipped: gone } = await cancelEach(book, orders);
  const [skipped, causes] = [[] as Skipped[], [] as string[]];
  for (const each of [...unknown, ...gone]) {
    const closed = await closedIn(session, each.reason);
    // Scripts read `reason`, so it keeps the contract's words.
    skipped.push({ ...each, ...(closed?.end && { ended: { ...closed.end, timeMs: closed.timeMs } }) });
    causes.push(await causeOf(session, each.reason, closed));
  }
  const reasons = causes.join("; ");
  const cancelled = receipts.flatMap((receipt) => refundsIn(receipt, book.address));
  if (cancelled.length === 0) throw new Error(reasons);

  const receipt = joined(receipts);
  const orderIds = cancelled.map(({ orderId }) => orderId);
  const shown = await Promise.all(
    cancelled.map(({ orderId, refund }) =>
      showRefund(
        session,
        receipt,
        orders.find(({ id }) => id === orderId)!,
        refund,
      ),
    ),
  );
  await printReceipt(context, session, receipt, {
    json: { orderIds, refunds: shown.map(([refund]) => refund), skipped, ...others.json },
    lines: [
      ...shown.map(([, line]) => line),
      ...skipped.map(
        (name, index) =>
          `Order ${"orderId" in name ? name.orderId : name.clientId} is not cancelled: ${withAccountNames(session, causes[index])}.`,
      ),
      ...others.lines,
    ],
    book: book.address,
  });
  // An id that was mistyped leaves its order open, so a script must be able to tell.
  if (skipped.length > 0) {
    throw new Error(
      `cancelled ${orderIds.length} of ${counted(orderIds.length + skipped.length, "order")}; ${reasons}`,
    );
  }
}

export function registerCancelCommand(program: Command): void {
  const command = addCommand(program, "cancel", "cancel orders and take back what is left", [
    "cancel 1 2",
    "cancel --client-id bid-1",
    "cancel --all",
    "cancel --all ATOM/USD",
    "cancel --all --offering ATOM",
  ]);
  withWords(command, "[ids...]", "order ids, or with --all a pair")
    .option(
      "--client-id <name>",
      "an order by the sender's own name for it; repeat it for more",
      (name, all: string[] = []) => [...all, name],
    )
    .option("--all", "every order of the sender, or those of one pair")
    .option("--offering <asset>", "with --all: only the orders that offer this asset")
    .option("--hold-refunds", "with --all: put the refunds in the balance, so that no token is called")
    .action(orderAction(cancel));
}
