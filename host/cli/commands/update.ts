import type { Command } from "commander";
import { withAmount } from "../../client/asset";
import { unlessRefused } from "../../client/errors";
import type { LimitOrderClient } from "../../client/limit-order-client";
import type { Order, OrderChanges, OrderName, SelfTrade } from "../../client/limit-order-types";
import { OwnOrders } from "../../client/own-orders";
import { hasPassed, showExpiry } from "../../market/expiry";
import { previewOrder } from "../../market/order-preview";
import { pairOfOrder } from "../../market/order-view";
import { PhraseError } from "../../market/phrase";
import { totalsOf } from "../../market/terms";
import { planUpdate, readUpdate, requireLeft, splitUpdate } from "../../market/update-plan";
import type { TypedUpdate, UpdatePlan } from "../../market/update-plan";
import { addCommand, type Context } from "../command";
import { requireFunds } from "../funds";
import { expiresOption, expiryOf, maxFillsOption, orderIdOf, selfTradeOption, withWords } from "../options";
import { bookClient } from "../order-book";
import { otherBooks } from "../other-books";
import { announce, printReceipt } from "../receipt";
import type { Session } from "../session";
import { tradingAction } from "../trading";
import { updateReport } from "../update-receipt";
import { roundingWarnings } from "./place";

interface UpdateOptions {
  clientId?: string;
  left?: string;
  expires?: string;
  postOnly?: boolean;
  maxFills?: number;
  selfTrade?: SelfTrade;
  useBalance?: boolean;
}

/** Checks the top-up, and gives the warnings that the new terms deserve. */
async function review(
  session: Session,
  book: LimitOrderClient,
  order: Order,
  { terms }: UpdatePlan,
  { useBalance = order.useBalance, maxFills, selfTrade, postOnly }: UpdateOptions,
): Promise<string[]> {
  const topUp = withAmount(order.offer, totalsOf(terms).offer.amount - order.offerLeft);
  if (await book.isFirstRelease()) {
    await requireFunds(session, book.sender, topUp);
    return roundingWarnings(book, terms);
  }
  await requireFunds(session, book.sender, topUp, useBalance ? book : undefined);
  if (postOnly) return [];
  // New terms meet the book as a new order would. The update itself names any refusal.
  const preview = await unlessRefused(
    previewOrder(book, terms, { maxFills, selfTrade, sender: book.sender }),
  );
  return [...(preview?.warnings ?? [])];
}

function readWords(words: string[], options: UpdateOptions): [OrderName, TypedUpdate | undefined] {
  const { clientId, maxFills, selfTrade, useBalance } = options;
  if (clientId === undefined && words.length === 0) throw new PhraseError("missing required argument 'id'");
  const name = clientId === undefined ? { orderId: orderIdOf(words[0]) } : { clientId };
  const termWords = clientId === undefined ? words.slice(1) : words;
  const typed = splitUpdate(termWords);
  if (termWords.length > 0 ? !typed : options.expires === undefined && useBalance === undefined) {
    const start = `update ${clientId === undefined ? words[0] : `--client-id ${clientId}`}`;
    throw new Error(
      `give new terms, as in "${start} at 10.5 USD" or "${start} sell 2 ATOM at 10.5 USD", or --expires`,
    );
  }
  if (!typed && (maxFills ?? selfTrade) !== undefined)
    throw new Error("--max-fills and --self-trade go with new terms");
  return [name, typed];
}

async function update(context: Context<UpdateOptions>, words: string[]): Promise<void> {
  const { options } = context;
  const { maxFills, selfTrade, useBalance, postOnly } = options;
  const [name, typed] = readWords(words, options);
  const session = await context.open();
  const { currencies } = session;
  const expires = await expiryOf(session, options.expires);
  const book = await bookClient(session);
  const order = await new OwnOrders(book, book.sender).find(name);
  const orderId = order.id;
  if (order.owner !== book.sender)
    throw new Error(`unauthorized: order ${orderId} does not belong to ${book.sender}`);
  if (expires === undefined && hasPassed(order.expires, (await session.chain.getBlock()).header)) {
    throw new Error(
      `order expired: order ${orderId} ran out at ${showExpiry(order.expires)}; give --expires to renew it`,
    );
  }
  const wanted = typed && (await readUpdate(currencies, order, typed));
  const pair = wanted ?? (await pairOfOrder(currencies, order));
  const knownLeft =
    options.left === undefined ? undefined : await currencies.readUnits(options.left, pair.base, "--left");
  if (knownLeft !== undefined) requireLeft(order, pair, knownLeft);
  const plan = wanted && planUpdate(order, wanted, knownLeft);
  const guard = knownLeft === undefined ? {} : { base: pair.base.info, expectedLeft: knownLeft };
  const warnings = plan ? await review(session, book, order, plan, options) : [];
  const others = await otherBooks(session, book.address, [book.sender]);
  const execution = postOnly ? "post_only" : undefined;
  const changes: OrderChanges = {
    ...(plan?.changes ?? guard),
    expires,
    execution,
    maxFills,
    selfTrade,
    useBalance,
  };
  const startsAfresh = await book.isFirstRelease();
  context.terminal.warn(warnings);
  announce(context, session);
  const receipt = await book.updateOrder({ orderId, ...changes });
  const sent = { order, pair, plan, typedQuantity: wanted?.quantity, changes, startsAfresh };
  const { json, lines } = updateReport(sent, receipt, book.address);
  await printReceipt(context, session, receipt, {
    json: { ...json, warnings, ...others.json },
    lines: [...lines, ...others.lines],
    book: book.address,
  });
}

export function registerUpdateCommand(program: Command): void {
  const command = addCommand(program, "update", "change an order's price, amount or expiry", [
    "update 1 at 10.5 USD",
    "update 1 sell 2 ATOM at 10.5 USD",
    "update 1 sell 20 ATOM at 10.5 USD --left 2",
    "update --client-id ask-1 --expires 7d",
  ]);
  withWords(
    command,
    "<id> [[sell|buy <amount> <asset>] at <price> <quote>]",
    "the order's id, and its new terms",
  )
    .option("--client-id <name>", "in place of the id: the sender's own name for the order")
    .option(
      "--left <amount>",
      "what you know to be left of it; the new amount then counts in full from now on",
    )
    .addOption(expiresOption("when it can no longer fill"))
    .option("--post-only", "refuse terms that would trade at once")
    .addOption(maxFillsOption())
    .addOption(selfTradeOption())
    .option("--use-balance", "from now on, pay from the sender's balance and be paid into it")
    .option("--no-use-balance", "from now on, be paid at once")
    .action(tradingAction(update));
}
