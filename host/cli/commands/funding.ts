// Moves funds into and out of the sender's balance in the order book.
import type { Command } from "commander";
import { type Asset, withAmount } from "../../client/asset";
import { amountOf, showAmount } from "../../market/currency";
import { totalOf, totals } from "../../market/holdings";
import { readPhrase, wordsOf } from "../../market/phrase";
import { addCommand, type Context } from "../command";
import { requireFunds } from "../funds";
import { withWords } from "../options";
import { bookClient } from "../order-book";
import { otherBooks } from "../other-books";
import { announce, printReceipt } from "../receipt";
import { tradingAction } from "../trading";

const AMOUNT_FORM = "<amount> <asset>";

async function deposit(context: Context, texts: string[]): Promise<void> {
  const words = wordsOf(texts);
  const typed = Array.from({ length: Math.max(1, Math.ceil(words.length / 2)) }, (_, index) =>
    readPhrase(words.slice(2 * index, 2 * index + 2), AMOUNT_FORM),
  );
  const session = await context.open();
  const assets: Asset[] = [];
  for (const [amount, name] of typed) {
    assets.push(amountOf(amount, await session.currencies.resolve(name)));
    if (assets.at(-1)!.amount === 0n) throw new Error(`nothing to deposit: the amount of ${name} is 0`);
  }
  const deposited = totals(assets);
  const book = await bookClient(session);
  for (const asset of deposited) await requireFunds(session, book.sender, asset);
  const shown = await Promise.all(deposited.map((asset) => session.currencies.show(asset)));
  announce(context, session);
  await printReceipt(context, session, await book.deposit(deposited), {
    json: { deposited },
    lines: [
      `Deposited ${shown.join(" and ")} for ${session.nameOf(book.sender)}. --use-balance trades from there.`,
    ],
    book: book.address,
  });
}

/** `key` names the payout in JSON. Without an amount, all of the asset is paid. */
async function payOut(
  context: Context<{ to?: string }>,
  key: "withdrawn" | "claimed",
  assetText: string,
  amountText?: string,
): Promise<void> {
  const session = await context.open();
  const currency = await session.currencies.resolve(assetText);
  const asset = amountText === undefined ? undefined : amountOf(amountText, currency);
  if (asset?.amount === 0n) throw new Error("zero amount: give an amount above zero, or none for all of it");
  const to = context.options.to === undefined ? undefined : session.address(context.options.to);
  const book = await bookClient(session);
  if (totalOf(await book.balances(book.sender), currency.info) === 0n) {
    const owner = session.nameOf(book.sender);
    throw new Error(`nothing to claim: ${owner} has no ${currency.symbol} in its balance in the order book`);
  }
  if (asset) await requireFunds(session, book.sender, asset, book);
  const others = await otherBooks(session, book.address, [book.sender]);
  announce(context, session);
  const receipt = await (key === "claimed"
    ? book.claim(currency.info, { to })
    : book.withdraw(currency.info, { amount: asset?.amount, to }));
  await printReceipt(context, session, receipt, {
    json: { [key]: withAmount(currency.info, receipt.received), ...others.json },
    lines: [
      `Paid ${showAmount(receipt.received, currency)} to ${session.nameOf(to ?? book.sender)}.`,
      ...others.lines,
    ],
    book: book.address,
  });
}

function withdraw(context: Context<{ to?: string }>, texts: string[]): Promise<void> {
  const words = wordsOf(texts);
  if (words.length === 1 && !/^[\d.]/.test(words[0])) return payOut(context, "withdrawn", words[0]);
  const [amount, asset] = readPhrase(words, AMOUNT_FORM);
  return payOut(context, "withdrawn", asset, amount.toLowerCase() === "all" ? undefined : amount);
}

export function registerFundingCommands(program: Command): void {
  const TO = ["--to <account>", "who gets it (default: the sender)"] as const;
  const depositing = addCommand(program, "deposit", "put funds in the order book, to trade with less gas", [
    "deposit 500 USD",
    "deposit 500 USD 20 ATOM",
  ]);
  withWords(depositing, `${AMOUNT_FORM}...`, "one or more amounts, in whole coins").action(
    tradingAction(deposit),
  );
  const withdrawing = addCommand(
    program,
    "withdraw",
    "take funds out of the sender's balance in the order book",
    ["withdraw 100 USD", "withdraw USD --to taker"],
  );
  withWords(withdrawing, "[amount] <asset>", "an amount in whole coins, or only an asset for all of it")
    .option(...TO)
    .action(tradingAction(withdraw));
  addCommand(
    program,
    "claim <asset>",
    "withdraw all of an asset, such as a payout that could not be delivered",
    ["claim USD", "claim USD --to taker"],
  )
    .option(...TO)
    .action(
      tradingAction((context: Context<{ to?: string }>, asset: string) => payOut(context, "claimed", asset)),
    );
}
