import type { Command } from "commander";
import { withAmount } from "../../client/asset";
import { type Currency, showAmount } from "../../market/currency";
import { previewFill } from "../../market/fill-preview";
import { addCommand, type Context } from "../command";
import { shortfall } from "../funds";
import { dryRunOption, readOrderId, useBalanceOption } from "../options";
import { bookClient, bookReader } from "../order-book";
import { announce, printReceipt, showExchange } from "../receipt";
import { requireSupport, senderIfAny, tradingAction } from "../trading";

interface FillOptions {
  pay?: string;
  minReceive?: string;
  useBalance?: boolean;
  dryRun?: boolean;
}

async function fill(context: Context<FillOptions>, orderId: number): Promise<void> {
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
  const preview = await previewFill(reader, currencies, order, { amount, minReceive: least });
  const payment = withAmount(order.ask, preview.spent);
  const missing = sender && (await shortfall(session, sender, payment, useBalance ? reader : undefined));
  if (dryRun) {
    const warnings = missing ? [missing] : [];
    terminal.warn(warnings);
    return terminal.print({ orderId, spent: preview.spent, received: preview.received, warnings }, [
      `${showAmount(preview.spent, paid)} would buy ${showAmount(preview.received, got)} from order ${orderId}.`,
    ]);
  }
  if (missing) throw new Error(missing);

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
    json: { orderId, spent, received },
    lines: [news.join(" ")],
    book: book.address,
  });
}

export function registerFillCommand(program: Command): void {
  addCommand(program, "fill", "fill one order, whole or in part", ["fill 1", "fill 1 --pay 41"])
    .argument("<id>", "the order", readOrderId)
    .option("--pay <amount>", "the most to pay, of the asset that it asks (default: all that it still asks)")
    .option("--min-receive <amount>", "the least to accept; needed if its price has been raised by over 5%")
    .addOption(useBalanceOption())
    .addOption(dryRunOption())
    .action(tradingAction(fill));
}
