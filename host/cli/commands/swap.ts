import { type Command, Option } from "commander";
import { withAmount } from "../../client/asset";
import { reasonOf } from "../../client/errors";
import type { LimitOrderReader } from "../../client/limit-order-reader";
import type { Expiry, MarketOrder, SelfTrade } from "../../client/limit-order-types";
import { amountOf, showAmount } from "../../market/currency";
import { hasPassed, showExpiry } from "../../market/expiry";
import { readPhrase } from "../../market/phrase";
import { AT_MAX_FILLS } from "../../market/reach";
import { showOwnOrdersMet } from "../../market/self-trades";
import { readSlippage } from "../../market/slippage";
import { boundsOf, ownOrdersInSwap, previewSwap } from "../../market/swap-preview";
import type { SwapPreview, SwapRequest } from "../../market/swap-preview";
import { addCommand, type Context } from "../command";
import { shortfall } from "../funds";
import { dryRunOption, expiresOption, expiryOf, maxFillsOption, selfTradeOption } from "../options";
import { SWAP_FORM, useBalanceOption, withSwapWords } from "../options";
import { bookClient, bookSnapshot } from "../order-book";
import { announce, delivered, printReceipt, showExchange } from "../receipt";
import type { Session } from "../session";
import { counted } from "../table";
import { requireSupport, senderIfAny, tradingAction } from "../trading";

interface SwapOptions {
  minReceive?: string;
  slippage: string;
  to?: string;
  expires?: string;
  maxFills?: number;
  selfTrade?: SelfTrade;
  useBalance?: boolean;
  dryRun?: boolean;
}

/** With --min-receive the trader has set the bound, so the whole amount is on offer. */
async function boundedOrder(
  session: Session,
  book: LimitOrderReader,
  request: SwapRequest,
  preview: SwapPreview,
  { minReceive, slippage }: SwapOptions,
): Promise<MarketOrder> {
  const { amount, from, wanted } = request;
  if (minReceive === undefined) {
    const bounds = boundsOf(request, preview, readSlippage(slippage));
    return (await book.isFirstRelease()) ? { offer: bounds.offer, minReceive: bounds.minReceive } : bounds;
  }
  const least = await session.currencies.readUnits(minReceive, wanted, "--min-receive");
  const { spent, received } = preview.quote;
  if (received < least) {
    const [paid, got] = [showAmount(spent, from), showAmount(received, wanted)];
    throw new Error(
      `min_receive not met: ${paid} would buy ${got}, and --min-receive is ${showAmount(least, wanted)}`,
    );
  }
  return { offer: withAmount(from.info, amount), minReceive: withAmount(wanted.info, least) };
}

async function readDeadline(session: Session, text: string | undefined): Promise<Expiry | undefined> {
  const expires = await expiryOf(session, text);
  if (expires && hasPassed(expires, (await session.chain.getBlock()).header)) {
    throw new Error(`expiry has passed: ${showExpiry(expires)} is not after the next block`);
  }
  return expires;
}

async function send(
  context: Context<SwapOptions>,
  session: Session,
  { amount, from, wanted }: SwapRequest,
  { quote, whyUnspent, priceImpact, warnings }: SwapPreview,
  order: MarketOrder,
): Promise<void> {
  const { slippage, minReceive, useBalance } = context.options;
  const book = await bookClient(session, "taker");
  announce(context, session);
  const receipt = await book.swap(order).catch((error: Error) => {
    if (minReceive !== undefined || !reasonOf(error).startsWith("min_receive not met")) throw error;
    const moved = `the book moved by more than --slippage ${slippage} after the quote, and nothing traded`;
    throw new Error(`${reasonOf(error)}; ${moved}`, { cause: error });
  });
  const { spent, received } = receipt;
  const unspent = amount - spent;
  const isAsQuoted = spent === quote.spent;
  const maxFillsReached = receipt.maxFillsReached || (isAsQuoted && quote.maxFillsReached);
  const [paid, got] = [showAmount(spent, from), showAmount(received, wanted)];
  const news = [
    order.to === undefined
      ? showExchange(paid, got, useBalance)
      : `Paid ${paid}${useBalance ? " from the balance" : ""} and received ${got}, which went to ${session.nameOf(order.to)}.`,
  ];
  const why = maxFillsReached ? AT_MAX_FILLS : isAsQuoted ? whyUnspent : "the book changed after the quote";
  if (unspent > 0n) news.push(`${showAmount(unspent, from)} was not spent: ${why}.`);
  const refund = delivered(receipt, book.sender, withAmount(from.info, unspent));
  await printReceipt(context, session, receipt, {
    json: { spent, received, refund, maxFillsReached, priceImpact, warnings },
    lines: [news.join(" ")],
    book: book.address,
  });
}

async function swap(context: Context<SwapOptions>, words: string[]): Promise<void> {
  const { options, terminal } = context;
  const { maxFills, selfTrade, useBalance, dryRun } = options;
  const [amountText, ...assets] = readPhrase(words, SWAP_FORM);
  const session = await context.open();
  const { base: from, quote: wanted } = await session.currencies.readPair(assets);
  const offer = amountOf(amountText, from);
  const pair = await session.currencies.pairOf(wanted.info, from.info);
  const sender = dryRun ? senderIfAny(session, "taker") : session.sender("taker");
  const to = options.to === undefined ? undefined : session.address(options.to);
  const expires = await readDeadline(session, options.expires);
  const book = await bookSnapshot(session);
  await requireSupport(book, { expires, useBalance });
  const request = { amount: offer.amount, from, wanted, pair, sender, selfTrade, maxFills };
  const preview = await previewSwap(book, request);
  const bounded = await boundedOrder(session, book, request, preview, options);
  const missing = sender && (await shortfall(session, sender, offer, useBalance ? book : undefined));
  if (missing && !dryRun) throw new Error(missing);
  const warnings = [...preview.warnings, ...(missing ? [missing] : [])];
  terminal.warn(warnings);
  if (!dryRun)
    return send(context, session, request, preview, {
      ...bounded,
      to,
      expires,
      maxFills,
      selfTrade,
      useBalance,
    });

  const { quote, priceImpact, whyUnspent } = preview;
  const news = [
    `${showAmount(quote.spent, from)} would buy ${showAmount(quote.received, wanted)} from ${counted(quote.fillCount, "order")}.`,
  ];
  if (quote.refund > 0n) news.push(`${showAmount(quote.refund, from)} would not be spent: ${whyUnspent}.`);
  const ownOrders = await ownOrdersInSwap(book, request, quote, bounded.offer.amount);
  terminal.print({ ...quote, priceImpact, warnings, ownOrders }, [
    news.join(" "),
    ...showOwnOrdersMet(ownOrders),
  ]);
}

const ABOUT_SLIPPAGE = `
--slippage is measured from the quote for the whole amount, however far that
reaches into the book, and not from the best price. To stop at a price, use
buy or sell with --execution immediate-or-cancel.`;

export function registerSwapCommand(program: Command): void {
  const examples = [
    "swap 100 USD for ATOM",
    "swap 100USD for ATOM --slippage 1",
    "swap 5 ATOM for USD --min-receive 49.5",
  ];
  withSwapWords(addCommand(program, "swap", "buy at the best prices in the book", examples))
    .addOption(
      new Option("--min-receive <amount>", "the least to accept, at any price").conflicts("slippage"),
    )
    .option("--to <account>", "who gets the proceeds (default: the sender)")
    .addOption(expiresOption("when it is too late to land"))
    .addOption(maxFillsOption())
    .addOption(selfTradeOption())
    .addOption(useBalanceOption())
    .addOption(dryRunOption())
    .addHelpText("after", ABOUT_SLIPPAGE)
    .action(tradingAction(swap));
}
