import type { Command } from "commander";
import { sameAsset, withAmount } from "../../client/asset";
import { type Currency, showAmount } from "../../market/currency";
import { holdingOptions, previewFill } from "../../market/fill-preview";
import { pairOfOrder } from "../../market/order-view";
import { showOwnOrdersMet } from "../../market/self-trades";
import { addCommand, type Context } from "../command";
import { showWouldTrade } from "../dry-run";
import { shortfall } from "../funds";
import { dryRunOption, readOrderId, useBalanceOption } from "../options";
import { bookClient, bookReader } from "../order-book";
import { announce, printReceipt, showExchange } from "../receipt";
import { requireSupport, senderIfAny } from "../trading";
import { typedOption, typedSettings } from "../typed-options";
import { orderAction } from "./endings";

interface FillOptions {
  pay?: string;
  minReceive?: string;
  useBalance?: boolean;
  dryRun?: boolean;
}

async function fill(context: Context<FillOptions>, orderId: number, command: Command): Promise<void> {
  const { options, terminal } = context;
  const { useBalance, dryRun } = options;
  const session = await context.open();
  const { currencies } = session;
  const sender = dryRun ? senderIfAny(session, "taker") : session.sender("taker");
  const reader = await bookReader(session);
  await requireSupport(reader, { useBalance });
  const order = await reader.order(orderId);
  const [paid, got] = [await currencies.describe(order.ask), await currencies.describe(order.offer)];
  const units = async (
    text: string | undefined,
    currency: Currency,
    what: string,
  ): Promise<bigint | undefined> =>
    text === undefined ? undefined : currencies.readUnits(text, currency, what);
  const amount = await units(options.pay, paid, "--pay");
  const least = await units(options.minReceive, got, "--min-receive");
  const preview = await previewFill(session.chain, reader, currencies, order, { amount, minReceive: least });
  const payment = withAmount(order.ask, preview.spent);
  const missing = sender && (await shortfall(session, sender, payment, useBalance ? reader : undefined));
  if (missing && !dryRun) throw new Error(missing);
  const warnings = [...preview.warnings, ...(missing ? [missing] : [])];
  terminal.warn(warnings);
  if (dryRun) {
    const { spent, received } = preview;
    const side = sameAsset((await pairOfOrder(currencies, order)).base.info, order.ask) ? "sell" : "buy";
    const ownOrders = { filled: order.owner === sender ? [orderId] : [], cancelled: [] };
    const held = [
      `limitbook fill ${orderId} ${holdingOptions(preview, paid, got)}`,
      ...(useBalance ? ["--use-balance"] : []),
      ...typedSettings(command),
    ].join(" ");
    const onNode = typedOption(command, "node") === undefined ? "" : ", with the same options for the node";
    return terminal.print({ orderId, spent, received, warnings, ownOrders, command: held }, [
      showWouldTrade(side, showAmount(spent, paid), showAmount(received, got), `order ${orderId}`),
      ...showOwnOrdersMet(ownOrders),
      `To hold the fill to these terms${onNode}: ${held}`,
    ]);
  }

  const book = await bookClient(session, "taker");
  announce(context, session);
  const receipt = await book.executeOrder(orderId, payment, { minReceive: preview.minReceive, useBalance });
  const { spent, received } = receipt;
  const news = [showExchange(showAmount(spent, paid), showAmount(received, got), useBalance)];
  if (amount !== undefined && amount > spent) {
    news.push(
      `${showAmount(amount - spent, paid)} was not spent: it buys no further whole unit of ${got.symbol}.`,
    );
  }
  await printReceipt(context, session, receipt, {
    json: { orderId, spent, received, warnings },
    lines: [news.join(" ")],
    book: book.address,
  });
}

export function registerFillCommand(program: Command): void {
  const examples = ["fill 1", "fill 1 --pay 41", "fill 1 --pay 41 --min-receive 4"];
  const command = addCommand(program, "fill", "fill one order, whole or in part", examples);
  command
    .argument("<id>", "the order", readOrderId)
    .option("--pay <amount>", "the most to pay, of the asset that it asks (default: all that it still asks)")
    .option(
      "--min-receive <amount>",
      "the least to accept; with --pay, it accepts a price that was raised by over 5%",
    )
    .addOption(useBalanceOption())
    .addOption(dryRunOption())
    .action(orderAction((context: Context<FillOptions>, orderId: number) => fill(context, orderId, command)));
}
