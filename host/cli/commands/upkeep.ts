// What anyone can do to keep a book in order.
import { Argument, type Command } from "commander";
import { contractEvents } from "../../client/events";
import { showAmount } from "../../market/currency";
import { addCommand, type Context } from "../command";
import { maxFillsOption, readOrderId, withPair } from "../options";
import { bookClient } from "../order-book";
import { announce, closingsIn, printReceipt } from "../receipt";
import { counted } from "../table";
import { tradingAction } from "../trading";

async function match(context: Context<{ maxFills?: number }>, words: string[]): Promise<void> {
  const session = await context.open();
  const { base, quote } = await session.currencies.readPair(words);
  const book = await bookClient(session, "keeper");
  announce(context, session);
  const receipt = await book.matchOrders(base.info, quote.info, { maxFills: context.options.maxFills });
  const surplus = receipt.surplus.map(({ amount }, index) => showAmount(amount, [base, quote][index]));
  const maxFillsReached =
    contractEvents(receipt.events, book.address, "wasm")[0].max_fills_reached === "true";
  const news = [
    receipt.fills.length > 0
      ? `Matched, for a surplus of ${surplus.join(" and ")}.`
      : `Nothing traded. Closed ${counted(closingsIn(receipt, book.address).length, "order")} that could no longer fill.`,
    ...(maxFillsReached ? ["It stopped at --max-fills; run it again for the rest."] : []),
  ];
  await printReceipt(context, session, receipt, {
    json: { surplus: receipt.surplus, maxFillsReached },
    lines: [news.join(" ")],
    book: book.address,
  });
}

async function refund(context: Context, typedIds: number[]): Promise<void> {
  const orderIds = [...new Set(typedIds)];
  const session = await context.open();
  const book = await bookClient(session, "keeper");
  announce(context, session);
  await printReceipt(context, session, await book.refundExpired(orderIds), {
    json: { orderIds },
    lines: [`Closed ${counted(orderIds.length, "expired order")}.`],
    book: book.address,
  });
}

export function registerUpkeepCommands(program: Command): void {
  withPair(addCommand(program, "match", "trade overlapping orders and keep the surplus", ["match ATOM/USD"]))
    .addOption(maxFillsOption())
    .action(tradingAction(match));
  addCommand(program, "refund", "return expired orders to their owners", ["refund 4 7"])
    .addArgument(
      new Argument("<ids...>", "order ids").argParser((text, ids: number[] = []) => [
        ...ids,
        readOrderId(text),
      ]),
    )
    .action(tradingAction(refund));
}
