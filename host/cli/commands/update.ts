import type { Command } from "commander";
import { withAmount } from "../../client/asset";
import { formatUnits } from "../../client/decimal";
import { unlessRefused } from "../../client/errors";
import type { LimitOrderClient } from "../../client/limit-order-client";
import type { Order, SelfTrade, UpdateReceipt } from "../../client/limit-order-types";
import { OwnOrders } from "../../client/own-orders";
import { type Currency, offerAndAsk, showAmount } from "../../market/currency";
import { showExpiry } from "../../market/expiry";
import { previewOrder, whyUnfilled } from "../../market/order-preview";
import { pairOfOrder, viewOrder } from "../../market/order-view";
import { PhraseError } from "../../market/phrase";
import { showTerms, totalsOf } from "../../market/terms";
import { planUpdate, readUpdate, requireLeft, splitUpdate, type UpdatePlan } from "../../market/update-plan";
import { addCommand, type Context } from "../command";
import { requireFunds } from "../funds";
import { expiresOption, expiryOf, maxFillsOption, orderIdOf, selfTradeOption, withWords } from "../options";
import { bookClient } from "../order-book";
import { otherBooks } from "../other-books";
import { announce, destinationOf, printReceipt, restingIn, showExchange } from "../receipt";
import type { Session } from "../session";
import { tradingAction } from "../trading";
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

function showFunds(receipt: UpdateReceipt, order: Order, offer: Currency, useBalance: boolean): string[] {
  const { topUp, refund } = receipt;
  if (topUp > 0n)
    return [`It took a top-up of ${showAmount(topUp, offer)}${useBalance ? " from the balance" : ""}.`];
  if (refund === 0n) return [];
  const isCredited = useBalance || destinationOf(receipt, order.owner, order.offer) === "balance";
  return [`${showAmount(refund, offer)} ${isCredited ? "went back to the balance" : "came back"}.`];
}

/** What has filled, what is left, and how to get the other reading of a typed amount. */
function showSizes(plan: UpdatePlan, typed: bigint | undefined, filled: bigint, left: bigint): string[] {
  const { base, quantity } = plan.terms;
  if (filled === 0n) return [];
  const lines = [
    `${showAmount(filled, base)} of its ${showAmount(plan.whole, base)} had filled before, and ${showAmount(left, base)} is left now.`,
  ];
  if (typed !== undefined && typed > quantity && left > 0n) {
    lines.push(
      `The filled part counts toward the ${showAmount(typed, base)} that you typed. For all of that from now on, ` +
        `repeat the command with --left ${formatUnits(left, base.decimals)}.`,
    );
  }
  return lines;
}

async function update(context: Context<UpdateOptions>, words: string[]): Promise<void> {
  const { options } = context;
  const { clientId, maxFills, selfTrade, useBalance, postOnly } = options;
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

  const session = await context.open();
  const { currencies } = session;
  const expires = await expiryOf(session, options.expires);
  const book = await bookClient(session);
  const order = await new OwnOrders(book, book.sender).find(name);
  const orderId = order.id;
  if (order.owner !== book.sender)
    throw new Error(`unauthorized: order ${orderId} does not belong to ${book.sender}`);
  const wanted = typed && (await readUpdate(currencies, order, typed));
  const pair = wanted ?? (await pairOfOrder(currencies, order));
  const knownLeft =
    options.left === undefined ? undefined : await currencies.readUnits(options.left, pair.base, "--left");
  if (knownLeft !== undefined) requireLeft(order, pair, knownLeft);
  const plan = wanted && planUpdate(order, wanted, knownLeft);
  const guard = knownLeft === undefined ? {} : { base: pair.base.info, expectedLeft: knownLeft };
  const warnings = plan ? await review(session, book, order, plan, options) : [];
  const others = await otherBooks(session, book.address, [book.sender]);
  context.terminal.warn(warnings);
  announce(context, session);
  const execution = postOnly ? "post_only" : undefined;
  const conditions = { expires, execution, maxFills, selfTrade, useBalance } as const;
  const receipt = await book.updateOrder({ orderId, ...(plan?.changes ?? guard), ...conditions });

  const { rests, spent, received, unfilled, topUp, refund, maxFillsReached, stopped = null } = receipt;
  const { side, quantity: whole } = viewOrder(order, pair);
  const [offer, ask] = offerAndAsk(side, pair);
  const resting = restingIn(receipt, book.address);
  const [left, traded] = side === "sell" ? [resting.offer, spent] : [resting.ask, received];
  // A fill may have landed after the order was read, so the sizes are the contract's.
  const filled = plan?.changes.quantity === undefined ? whole - left - traded - unfilled : plan.filled;
  const isOnBalance = useBalance ?? order.useBalance ?? false;
  const changed = [
    plan && showTerms({ ...plan.terms, quantity: left + traded + unfilled }),
    expires && `expires ${showExpiry(expires)}`,
    useBalance !== undefined && (useBalance ? "paid into the balance" : "paid at once"),
  ];
  const news = [`Order ${orderId} is updated: ${changed.filter(Boolean).join(", ")}.`];
  if (spent > 0n) news.push(showExchange(showAmount(spent, offer), showAmount(received, ask), isOnBalance));
  if (unfilled > 0n)
    news.push(`${showAmount(unfilled, pair.base)} did not trade and does not rest: ${whyUnfilled(receipt)}.`);
  if (!rests) news.push("The order is closed.");
  else if (spent > 0n && filled === 0n) news.push(`${showAmount(left, pair.base)} is left.`);
  const totals = plan && totalsOf({ ...plan.terms, quantity: left + traded + unfilled });
  const outcome = { rests, filled, left, spent, received, unfilled, topUp, refund, maxFillsReached, stopped };
  await printReceipt(context, session, receipt, {
    json: { orderId, ...totals, expires, ...outcome, warnings, ...others.json },
    lines: [
      [...news, ...showFunds(receipt, order, offer, isOnBalance)].join(" "),
      ...(plan ? showSizes(plan, wanted.quantity, filled, left) : []),
      ...others.lines,
    ],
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
