import type { Command } from "commander";
import { withAmount } from "../../client/asset";
import { reasonOf, unlessRefused } from "../../client/errors";
import { unsupported } from "../../client/first-release/features";
import type { LimitOrderReader } from "../../client/limit-order-reader";
import type { Expiry, Order, OrderChanges, OrderName, SelfTrade } from "../../client/limit-order-types";
import { OwnOrders } from "../../client/own-orders";
import { hasPassed, showExpiry } from "../../market/expiry";
import { historyGap, readHistory } from "../../market/order-history";
import { type OrderPreview, reviewOrder, simulateTerms } from "../../market/order-preview";
import { pairOfOrder } from "../../market/order-view";
import { PhraseError } from "../../market/phrase";
import { totalsOf } from "../../market/terms";
import { planUpdate, type UpdatePlan } from "../../market/update-plan";
import { readLeft, readUpdate, splitUpdate, type TypedUpdate } from "../../market/update-words";
import { addCommand, type Context } from "../command";
import { shortfall } from "../funds";
import { dryRunOption, expiresOption, expiryOf, maxFillsOption, orderIdOf } from "../options";
import { selfTradeOption, withWords } from "../options";
import { bookClient, bookReader } from "../order-book";
import { otherBooks } from "../other-books";
import { announce, printReceipt } from "../receipt";
import type { Session } from "../session";
import { requireSupport, senderIfAny } from "../trading";
import { dryUpdateReport, updateReport } from "../update-receipt";
import { orderAction } from "./endings";

interface UpdateOptions {
  clientId?: string;
  left?: string;
  expires?: string;
  postOnly?: boolean;
  maxFills?: number;
  selfTrade?: SelfTrade;
  useBalance?: boolean;
  dryRun?: boolean;
}

/** New terms meet the book as a new order would. An update that is sent names any refusal itself. */
async function previewUpdate(
  book: LimitOrderReader,
  order: Order,
  { terms, whole, filled }: UpdatePlan,
  { maxFills, selfTrade, postOnly, dryRun }: UpdateOptions,
): Promise<OrderPreview | undefined> {
  const cannotTrade = await book.isFirstRelease();
  const execution = postOnly || cannotTrade ? "post_only" : "match";
  const conditions = { execution, maxFills, selfTrade, sender: order.owner } as const;
  const simulation = simulateTerms(book, terms, conditions).catch((error: unknown) => {
    if (postOnly || !reasonOf(error).startsWith("post_only order would trade")) throw error;
    throw unsupported(`update that trades, as that of order ${order.id} would`);
  });
  const quote = await (dryRun ? simulation : unlessRefused(simulation));
  return quote && reviewOrder(book, terms, conditions, quote, whole - filled);
}

async function requireFuture(session: Session, order: Order, expires: Expiry | undefined): Promise<void> {
  if (!hasPassed(expires ?? order.expires, (await session.chain.getBlock()).header)) return;
  throw new Error(
    expires === undefined
      ? `order expired: order ${order.id} ran out at ${showExpiry(order.expires)}; give --expires to renew it`
      : `expiry has passed: ${showExpiry(expires)} is not after the next block`,
  );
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
      `give new terms, as in "${start} at 10.5", "${start} sell 2 ATOM" or "${start} sell 2 ATOM at 10.5 USD", or --expires`,
    );
  }
  if (!typed && (maxFills ?? selfTrade) !== undefined)
    throw new Error("--max-fills and --self-trade go with new terms");
  return [name, typed];
}

async function update(context: Context<UpdateOptions>, words: string[]): Promise<void> {
  const { options } = context;
  const { maxFills, selfTrade, useBalance, postOnly, dryRun } = options;
  const [name, typed] = readWords(words, options);
  const session = await context.open();
  const { currencies } = session;
  const expires = await expiryOf(session, options.expires);
  // Through a node, a dry run of an order that is named by its id works without a mnemonic.
  const sender = dryRun && "orderId" in name ? senderIfAny(session) : session.sender();
  const book = await bookReader(session);
  await requireSupport(book, { clientId: options.clientId, selfTrade, useBalance, maxFills });
  const order = await new OwnOrders(book, sender ?? "").find(name);
  const { id: orderId, owner } = order;
  if (owner !== (sender ?? owner))
    throw new Error(`unauthorized: order ${orderId} does not belong to ${sender}`);
  await requireFuture(session, order, expires);
  const wanted = typed && (await readUpdate(currencies, order, typed));
  const pair = wanted ?? (await pairOfOrder(currencies, order));
  const knownLeft =
    options.left === undefined ? undefined : await readLeft(currencies, order, pair, options.left);
  // An order with a price remembers what it has traded, and one of totals does not.
  const history = wanted && !order.side ? await readHistory(session.chain, book.address, order) : undefined;
  const plan = wanted && planUpdate(order, wanted, knownLeft, history?.traded);
  const guard = knownLeft === undefined ? {} : { base: pair.base.info, expectedLeft: knownLeft };
  const topUp = plan && withAmount(order.offer, totalsOf(plan.terms).offer.amount - order.offerLeft);
  const purse = (useBalance ?? order.useBalance) ? book : undefined;
  const missing = topUp && (await shortfall(session, owner, topUp, purse));
  if (missing && !dryRun) throw new Error(missing);
  const preview = plan && (await previewUpdate(book, order, plan, options));
  const isInDoubt = history?.isComplete === false;
  const mayOversell =
    isInDoubt && knownLeft === undefined && plan!.terms.quantity > plan!.whole - plan!.filled;
  const warnings = [
    ...(mayOversell
      ? [`could not check what had filled before an earlier update: ${historyGap(orderId)}`]
      : []),
    ...(preview?.warnings ?? []),
    ...(missing ? [missing] : []),
  ];
  const others = await otherBooks(session, book.address, [owner]);
  const execution = postOnly ? "post_only" : undefined;
  const changes: OrderChanges = {
    ...(plan?.changes ?? guard),
    expires,
    execution,
    maxFills,
    selfTrade,
    useBalance,
  };
  const startsAfresh = isInDoubt && (await book.isFirstRelease());
  const sent = { order, pair, plan, wanted, preview, changes, startsAfresh };
  context.terminal.warn(warnings);
  if (dryRun) {
    const { json, lines } = dryUpdateReport(sent);
    return context.terminal.print({ ...json, warnings, ...others.json }, [...lines, ...others.lines]);
  }
  const client = await bookClient(session);
  announce(context, session);
  const receipt = await client.updateOrder({ orderId, ...changes });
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
    "update 1 sell 2 ATOM",
    "update 1 sell 2 ATOM at 10.5 USD --dry-run",
    "update 1 sell 20 ATOM at 10.5 USD --left 2",
    "update --client-id ask-1 --expires 7d",
  ]);
  withWords(
    command,
    "<id> [sell|buy <amount> <asset>] [at <price> [quote]]",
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
    .addOption(dryRunOption())
    .action(orderAction(update));
}
