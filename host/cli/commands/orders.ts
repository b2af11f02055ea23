// What an owner does with orders.
import { Argument, type Command, Option } from "commander";
import { readAssetText, sameAsset, withAmount } from "../../client/asset";
import { contractEvents } from "../../client/events";
import type { Execution } from "../../client/limit-order-types";
import { action, addCommand, type Context, wholeNumber, word } from "../command";
import { bookClient } from "../order-book";
import { announce, printReceipt, showTerms } from "../receipt";
import { counted } from "../table";
import { readExpiry, readTerms, requireBalance, showExpiry, type Side } from "../../market/terms";

interface OrderOptions {
  execution: string;
  expires?: string;
  maxFills?: number;
}

const EXECUTIONS = ["match", "rest", "post-only", "immediate-or-cancel", "fill-or-kill"];
const EXPIRES = ["--expires <when>", "30m, 12h, 7d, 2031-01-31T12:00Z, block:5000 or never"] as const;

export const maxFillsOption = (): Option =>
  new Option("--max-fills <count>", "the most orders to reach (default: 50)").argParser(wholeNumber(1, 200));

export const readOrderId = wholeNumber(1);

export const orderIdsArgument = (name: string): Argument =>
  new Argument(name, "order ids").argParser((text, ids: number[] = []) => [...ids, readOrderId(text)]);

async function place(context: Context<OrderOptions>, side: Side, words: string[]): Promise<void> {
  const { options } = context;
  const session = await context.open();
  const { offer, ask, text } = await readTerms(session, side, words);
  const expires = await readExpiry(session, options.expires);
  const book = await bookClient(session);
  await requireBalance(session, book.sender, offer);
  announce(context, session);
  const execution = options.execution.replaceAll("-", "_") as Execution;
  const receipt = await book.submitOrder({ offer, ask, execution, expires, maxFills: options.maxFills });
  const { orderId = null, spent, received, refund, maxFillsReached } = receipt;
  const show = session.currencies.show.bind(session.currencies);
  const news = spent === 0n && orderId === null ? ["Nothing traded."] : [];
  if (spent > 0n) {
    news.push(
      `Paid ${await show(withAmount(offer, spent))} and received ${await show(withAmount(ask, received))}.`,
    );
  }
  if (orderId !== null && spent === 0n) news.push(`Order ${orderId} is open: ${text}.`);
  else if (orderId !== null)
    news.push(`Order ${orderId} offers the other ${await show(withAmount(offer, offer.amount - spent))}.`);
  if (refund > 0n)
    news.push(
      `${await show(withAmount(offer, refund))} came back${maxFillsReached ? " at --max-fills" : ""}.`,
    );
  await printReceipt(context, session, receipt, {
    json: { orderId, offer, ask, spent, received, refund, maxFillsReached },
    lines: [news.join(" ")],
    book: book.address,
  });
}

async function update(
  context: Context<{ expires?: string; postOnly?: boolean }>,
  orderId: number,
  words: string[],
): Promise<void> {
  const { options } = context;
  const [side, ...rest] = words;
  const hasTerms = (side === "sell" || side === "buy") && rest.length === 5 && rest[2] === "at";
  if (words.length > 0 ? !hasTerms : options.expires === undefined) {
    throw new Error(`give new terms, as in "update ${orderId} sell 2 ATOM at 10.5 USD", or --expires`);
  }
  const session = await context.open();
  const terms = hasTerms ? await readTerms(session, side, rest) : undefined;
  const expires = await readExpiry(session, options.expires);
  const book = await bookClient(session);
  const order = await book.order(orderId);
  if (terms && !(sameAsset(terms.offer, order.offer) && sameAsset(terms.ask, order.ask))) {
    const present = await showTerms(session, order.offer, order.ask);
    throw new Error(`order ${orderId} is to ${present}, and an update cannot change its side or its assets`);
  }
  announce(context, session);
  const execution = options.postOnly ? "post_only" : undefined;
  const amounts = { offerAmount: terms?.offer.amount, askAmount: terms?.ask.amount };
  const receipt = await book.updateOrder({ orderId, ...amounts, expires, execution });
  const news = [terms?.text, expires && `expires ${showExpiry(expires)}`];
  await printReceipt(context, session, receipt, {
    json: { orderId, offer: terms?.offer, ask: terms?.ask, expires },
    lines: [`Order ${orderId} is updated: ${news.filter(Boolean).join(", ")}.`],
    book: book.address,
  });
}

interface CancelOptions {
  all?: boolean;
  offering?: string;
  holdRefunds?: boolean;
}

async function cancelAll(context: Context<CancelOptions>): Promise<void> {
  const { offering, holdRefunds } = context.options;
  const session = await context.open();
  const offer = offering === undefined ? undefined : (await session.currencies.resolve(offering)).info;
  const book = await bookClient(session);
  announce(context, session);
  const { orderIds, receipts } = await book.cancelAll({ offer, holdRefunds });
  const gasUsed = receipts.reduce((sum, receipt) => sum + receipt.gasUsed, 0n);
  const held = holdRefunds ? ' The refunds wait for "limitbook claim".' : "";
  const lines = [
    `Cancelled ${counted(orderIds.length, "order")} in ${counted(receipts.length, "transaction")}.${held}`,
  ];
  await printReceipt(context, session, { ...receipts.at(-1)!, gasUsed }, { json: { orderIds }, lines });
}

async function cancel(context: Context<CancelOptions>, orderIds: number[]): Promise<void> {
  const { all = false, offering, holdRefunds } = context.options;
  if (orderIds.length > 0 === all) throw new Error("give either order ids or --all");
  if (all) return cancelAll(context);
  if (offering !== undefined || holdRefunds) throw new Error("--offering and --hold-refunds go with --all");
  const session = await context.open();
  const book = await bookClient(session);
  announce(context, session);
  const orders = await Promise.all(orderIds.map((id) => book.order(id)));
  const receipt =
    orderIds.length === 1
      ? await book.cancelOrder(orderIds[0])
      : await book.batch(orderIds.map((id) => ({ cancel: id })));
  // An order may have been filled a little more since it was read, so the amounts are the contract's.
  const reports = ["wasm", "wasm-cancel_order"].flatMap((type) =>
    contractEvents(receipt.events, book.address, type),
  );
  const refunds = reports
    .flatMap(({ bidder_refund }) => (bidder_refund ? [readAssetText(bidder_refund).amount] : []))
    .map((amount, index) => withAmount(orders[index].offer, amount));
  const shown = await Promise.all(refunds.map((refund) => session.currencies.show(refund)));
  await printReceipt(context, session, receipt, {
    json: { orderIds, refunds },
    lines: shown.map((refund, index) => `Order ${orderIds[index]} is cancelled, with a refund of ${refund}.`),
    book: book.address,
  });
}

async function claim(context: Context<{ to?: string }>, assetText: string): Promise<void> {
  const session = await context.open();
  const { info } = await session.currencies.resolve(assetText);
  const to = context.options.to === undefined ? undefined : session.address(context.options.to);
  const book = await bookClient(session);
  announce(context, session);
  const receipt = await book.claim(info, { to });
  const claimed = withAmount(info, receipt.received);
  await printReceipt(context, session, receipt, {
    json: { claimed },
    lines: [`Paid ${await session.currencies.show(claimed)} to ${session.nameOf(to ?? book.sender)}.`],
    book: book.address,
  });
}

export function registerOrderCommands(program: Command): void {
  for (const side of ["sell", "buy"] as const) {
    const examples = [
      `${side} 1.5 ATOM at 10.25 USD`,
      `${side} 2 ATOM at 10 USD --execution post-only --expires 12h`,
    ];
    addCommand(program, side, `${side} at a price or better; what does not trade rests`, examples)
      .usage("<amount> <asset> at <price> <quote> [options]")
      .argument("<amount>", "in whole coins, as in 1.5")
      .argument("<asset>", "a symbol, a token's address or a denom")
      .addArgument(word("at"))
      .argument("<price>", "for one whole coin of the asset")
      .argument("<quote>", "the asset that the price is in")
      .addOption(
        new Option("--execution <kind>", "how it meets the book").choices(EXECUTIONS).default("match"),
      )
      .option(...EXPIRES)
      .addOption(maxFillsOption())
      .action(action((context: Context<OrderOptions>, ...words: string[]) => place(context, side, words)));
  }
  addCommand(program, "update", "change an order's terms or expiry", [
    "update 1 sell 2 ATOM at 10.5 USD",
    "update 1 --expires 7d",
  ])
    .argument("<id>", "the order", readOrderId)
    .argument("[terms...]", "what it is to sell or buy from now on")
    .option(...EXPIRES)
    .option("--post-only", "refuse terms that cross the book")
    .action(action(update));
  addCommand(program, "cancel", "cancel orders and take back what is left", [
    "cancel 1 2",
    "cancel --all",
    "cancel --all --offering ATOM",
  ])
    .addArgument(orderIdsArgument("[ids...]"))
    .option("--all", "every order of the sender")
    .option("--offering <asset>", "with --all: only the orders that offer this asset")
    .option("--hold-refunds", "with --all: keep the refunds as claims, so that no token is called")
    .action(action(cancel));
  addCommand(program, "claim <asset>", "collect a payout that could not be delivered", [
    "claim USD",
    "claim USD --to taker",
  ])
    .option("--to <account>", "who gets it (default: the sender)")
    .action(action(claim));
}
