// What anyone does with other people's orders.
import { type Command, Option } from "commander";
import { type Asset, withAmount } from "../../client/asset";
import { action, addCommand, type Context, word } from "../command";
import { amountOf, showAmount } from "../../market/currencies";
import { bookClient, bookReader } from "../order-book";
import { announce, printReceipt } from "../receipt";
import type { Session } from "../session";
import { counted } from "../table";
import { lessSlippage, readPair, requireBalance } from "../../market/terms";
import { maxFillsOption, orderIdsArgument, readOrderId } from "./orders";

interface SwapOptions {
  minReceive?: string;
  slippage: string;
  to?: string;
  maxFills?: number;
  dryRun?: boolean;
}

const slippageOption = (): Option =>
  new Option("--slippage <percent>", "how far below the quote the proceeds may be").default("0.5");

export const showExchange = async ({ currencies }: Session, paid: Asset, received: Asset): Promise<string> =>
  `Paid ${await currencies.show(paid)} and received ${await currencies.show(received)}.`;

async function fill(context: Context<{ pay?: string; minReceive?: string }>, orderId: number): Promise<void> {
  const { pay, minReceive } = context.options;
  const session = await context.open();
  const book = await bookClient(session, "taker");
  const { offer, ask, askLeft } = await book.order(orderId);
  const payment =
    pay === undefined ? withAmount(ask, askLeft) : amountOf(pay, await session.currencies.describe(ask));
  // By default the price just read is the limit, so an update that lands first cannot make it worse.
  const least =
    minReceive === undefined
      ? (payment.amount * offer.amount) / ask.amount
      : amountOf(minReceive, await session.currencies.describe(offer)).amount;
  await requireBalance(session, book.sender, payment);
  announce(context, session);
  const receipt = await book.executeOrder(orderId, payment, { minReceive: least });
  await printReceipt(context, session, receipt, {
    json: { orderId, spent: payment.amount, received: receipt.received },
    lines: [await showExchange(session, payment, withAmount(offer, receipt.received))],
    book: book.address,
  });
}

async function swap(
  context: Context<SwapOptions>,
  amount: string,
  assetText: string,
  _for: string,
  wantedText: string,
): Promise<void> {
  const { minReceive, slippage, to, maxFills, dryRun } = context.options;
  const session = await context.open();
  const [asset, wanted] = await readPair(session, assetText, wantedText);
  const offer = amountOf(amount, asset);
  const quote = await (await bookReader(session)).simulateSwap(offer, wanted.info, { maxFills });
  if (quote.received === 0n)
    throw new Error(`no order sells ${wanted.symbol} for ${showAmount(offer.amount, asset)}`);
  if (dryRun) {
    const [spent, received] = [showAmount(quote.spent, asset), showAmount(quote.received, wanted)];
    return context.terminal.print(quote, [
      `${spent} would buy ${received} from ${counted(quote.fillCount, "order")}.`,
    ]);
  }
  const least =
    minReceive === undefined ? lessSlippage(quote.received, slippage) : amountOf(minReceive, wanted).amount;
  const book = await bookClient(session, "taker");
  await requireBalance(session, book.sender, offer);
  announce(context, session);
  const recipient = to === undefined ? undefined : session.address(to);
  const receipt = await book.swap({
    offer,
    minReceive: withAmount(wanted.info, least),
    to: recipient,
    maxFills,
  });
  const { spent, received, refund, maxFillsReached } = receipt;
  const exchange = await showExchange(session, withAmount(offer, spent), withAmount(wanted.info, received));
  await printReceipt(context, session, receipt, {
    json: { spent, received, refund, maxFillsReached },
    lines: [refund > 0n ? `${exchange} ${showAmount(refund, asset)} came back.` : exchange],
    book: book.address,
  });
}

async function match(context: Context<{ maxFills?: number }>, first: string, second: string): Promise<void> {
  const session = await context.open();
  const pair = await readPair(session, first, second);
  const book = await bookClient(session, "keeper");
  announce(context, session);
  const receipt = await book.matchOrders(pair[0].info, pair[1].info, { maxFills: context.options.maxFills });
  const surplus = receipt.surplus.map(({ amount }, index) => showAmount(amount, pair[index]));
  await printReceipt(context, session, receipt, {
    json: { surplus: receipt.surplus },
    lines: [`Matched, for a surplus of ${surplus.join(" and ")}.`],
    book: book.address,
  });
}

async function refund(context: Context, orderIds: number[]): Promise<void> {
  const session = await context.open();
  const book = await bookClient(session, "keeper");
  announce(context, session);
  await printReceipt(context, session, await book.refundExpired(orderIds), {
    json: { orderIds },
    lines: [`Closed and refunded ${counted(orderIds.length, "expired order")}.`],
    book: book.address,
  });
}

/** The arguments of "swap 100 USD for ATOM". */
export const withSwapArguments = (command: Command): Command =>
  command
    .usage("<amount> <asset> for <wanted> [options]")
    .argument("<amount>", "in whole coins, as in 1.5")
    .argument("<asset>", "what is paid")
    .addArgument(word("for"))
    .argument("<wanted>", "what is bought")
    .addOption(slippageOption());

export function registerTakerCommands(program: Command): void {
  addCommand(program, "fill", "fill one order, whole or in part", ["fill 1", "fill 1 --pay 41"])
    .argument("<id>", "the order", readOrderId)
    .option("--pay <amount>", "of the asset that it asks (default: all that it still asks)")
    .option("--min-receive <amount>", "the least to accept (default: what its present price gives)")
    .action(action(fill));
  const examples = ["swap 100 USD for ATOM", "swap 5 ATOM for USD --min-receive 49.5"];
  withSwapArguments(addCommand(program, "swap", "buy at the best prices in the book", examples))
    .addOption(new Option("--min-receive <amount>", "the least to accept").conflicts("slippage"))
    .option("--to <account>", "who gets the proceeds (default: the sender)")
    .addOption(maxFillsOption())
    .option("--dry-run", "only show the quote")
    .action(action(swap));
  addCommand(program, "match <asset> <quote>", "trade overlapping orders and keep the surplus", [
    "match ATOM USD",
  ])
    .addOption(maxFillsOption())
    .action(action(match));
  addCommand(program, "refund", "return expired orders to their owners", ["refund 4 7"])
    .addArgument(orderIdsArgument("<ids...>"))
    .action(action(refund));
}
