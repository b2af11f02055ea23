// The commands `buy` and `sell`.
import type { Command } from "commander";
import { sameAsset, withAmount } from "../../client/asset";
import type { Execution, OrderOptions, SelfTrade, Side } from "../../client/limit-order-types";
import { infoOfPair } from "../../market/currencies";
import { offerAndAsk, showAmount } from "../../market/currency";
import { showExpiry } from "../../market/expiry";
import { type OrderPreview, previewOrder, whyUnfilled } from "../../market/order-preview";
import { offPriceOf } from "../../market/rounding";
import { pricedOrder, readTerms, showTerms, splitTerms } from "../../market/terms";
import { type Terms, TERMS_FORM, totalsOf } from "../../market/terms";
import { addCommand, type Context } from "../command";
import { showPreview } from "../dry-run";
import { shortfall } from "../funds";
import { choiceOption, dryRunOption, expiresOption, expiryOf, maxFillsOption } from "../options";
import { selfTradeOption, useBalanceOption, withWords } from "../options";
import { bookClient, bookSnapshot } from "../order-book";
import { announce, delivered, printReceipt, restingIn, showExchange } from "../receipt";
import type { Session } from "../session";
import { senderIfAny, tradingAction } from "../trading";

interface PlaceOptions {
  execution: Execution;
  expires?: string;
  maxFills?: number;
  clientId?: string;
  selfTrade?: SelfTrade;
  useBalance?: boolean;
  dryRun?: boolean;
}

const EXECUTIONS = ["match", "rest", "post_only", "immediate_or_cancel", "fill_or_kill"];

/** Later listings show the pair this way round. That is not worth failing an order for. */
async function rememberPair({ currencies, names }: Session, terms: Terms): Promise<void> {
  const { base, quote } = infoOfPair(terms);
  const [usual, reversed] = [await currencies.pairOf(base, quote), await currencies.pairOf(quote, base)];
  if (sameAsset(usual.base.info, base) && sameAsset(reversed.base.info, base)) return;
  try {
    names.add("pair", { base, quote });
  } catch {
    // The home directory may be read-only.
  }
}

async function send(
  context: Context<PlaceOptions>,
  session: Session,
  terms: Terms,
  conditions: OrderOptions,
  { priceImpact, warnings, restsAt }: OrderPreview,
): Promise<void> {
  const book = await bookClient(session);
  await rememberPair(session, terms);
  announce(context, session);
  const receipt = await book.placeOrder({ ...pricedOrder(terms), ...conditions });
  const { orderId = null, spent, received, resting, unfilled, maxFillsReached, stopped = null } = receipt;
  const [paidIn, got] = offerAndAsk(terms.side, terms);
  const { expires, execution, useBalance } = conditions;
  const news = spent === 0n && orderId === null ? ["Nothing traded."] : [];
  if (spent > 0n) news.push(showExchange(showAmount(spent, paidIn), showAmount(received, got), useBalance));
  if (orderId !== null) {
    const rest = showTerms({ ...terms, quantity: resting }, restsAt && offPriceOf(terms, resting));
    const isOver = typeof expires === "object" && "height" in expires && expires.height <= receipt.height + 1;
    if (isOver)
      news.push(
        `Order ${orderId}, to ${rest}, cannot fill: it expires at ${showExpiry(expires)}, the next block.`,
      );
    else news.push(`Order ${orderId} is open${spent > 0n ? " for the rest" : ""}: ${rest}.`);
  }
  if (unfilled > 0n) {
    news.push(
      `${showAmount(unfilled, terms.base)} did not trade and does not rest: ${whyUnfilled(receipt, execution)}.`,
    );
  }
  const { offer, ask } = totalsOf(terms);
  // Counted from the typed total, since the client may send a few units more for rounding, or on an old book fewer.
  const unused = offer.amount - spent - restingIn(receipt, book.address).offer;
  const refund = delivered(receipt, book.sender, withAmount(offer, unused));
  await printReceipt(context, session, receipt, {
    json: {
      orderId,
      offer,
      ask,
      spent,
      received,
      refund,
      maxFillsReached,
      resting,
      unfilled,
      stopped,
      priceImpact,
      warnings,
    },
    lines: [news.join(" ")],
    book: book.address,
  });
}

async function place(context: Context<PlaceOptions>, side: Side, words: string[]): Promise<void> {
  const { execution, maxFills, clientId, selfTrade, useBalance, dryRun } = context.options;
  const typed = splitTerms(words);
  const session = await context.open();
  const terms = await readTerms(session.currencies, side, typed);
  const expires = await expiryOf(session, context.options.expires);
  const conditions = { execution, expires, maxFills, clientId, selfTrade, useBalance };
  const sender = dryRun ? senderIfAny(session) : session.sender();
  const book = await bookSnapshot(session);
  const quote = await previewOrder(book, terms, { ...conditions, sender });
  const { offer, ask } = totalsOf(terms);
  const missing = sender && (await shortfall(session, sender, offer, useBalance ? book : undefined));
  if (missing && !dryRun) throw new Error(missing);
  const warnings = [...quote.warnings, ...(missing ? [missing] : [])];
  const preview = { ...quote, warnings };
  context.terminal.warn(warnings);
  if (!dryRun) return send(context, session, terms, conditions, preview);
  context.terminal.print({ offer, ask, ...preview, stopped: quote.stopped ?? null }, [
    showPreview(terms, preview, execution),
  ]);
}

export function registerPlaceCommands(program: Command): void {
  for (const side of ["sell", "buy"] as const) {
    const command = addCommand(
      program,
      side,
      `${side} an amount at a price or better; what does not trade rests`,
      [
        `${side} 1.5 ATOM at 10.25 USD`,
        `${side} 2ATOM @10USD --execution post-only --expires 12h`,
        `${side} 2 ATOM/USD at 10 --dry-run`,
      ],
    );
    withWords(command, TERMS_FORM, "an amount in whole coins, and the price of one whole coin")
      .addOption(choiceOption("--execution <kind>", "how it meets the book", EXECUTIONS).default("match"))
      .addOption(expiresOption("when it can no longer fill"))
      .addOption(maxFillsOption())
      .option("--client-id <name>", "the sender's own name for the order, to update and cancel it by")
      .addOption(selfTradeOption())
      .addOption(useBalanceOption())
      .addOption(dryRunOption())
      .action(
        tradingAction((context: Context<PlaceOptions>, words: string[]) => place(context, side, words)),
      );
  }
}
