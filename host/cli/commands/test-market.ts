// Accounts, time and tokens to try things with.
import type { Command } from "commander";
import { addressPrefix, type Asset, coinsOf } from "../../client/asset";
import { parseUnits } from "../../client/decimal";
import { amountOf, showAmount } from "../../market/currency";
import { readDuration } from "../../market/expiry";
import { readPhrase, wordsOf } from "../../market/phrase";
import { type CodeOptions, withCodeOptions } from "../code";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { announce, printWithFee } from "../receipt";
import { EmbeddedSession, requireEmbedded, type Session } from "../session";
import { createToken } from "../test-market";
import { checkNewSymbol, newDenomWarnings } from "./setup";

async function readGift(session: Session, account: string, words: string[]): Promise<Asset> {
  if (wordsOf(words).length === 1) throw new Error(`name the asset, as in "fund ${account} ${words[0]} USD"`);
  const [amount, asset] = readPhrase(words, "<amount> <asset>");
  return amountOf(amount, await session.currencies.resolve(asset, { mayBeNew: true }));
}

async function fund({ open, terminal }: Context, account: string, words: string[]): Promise<void> {
  const session = requireEmbedded(await open(), "fund");
  const asset = words.length === 0 ? undefined : await readGift(session, account, words);
  if (!addressPrefix(account)) await session.addAccount(account);
  const address = session.address(account);
  if (!asset) return terminal.print({ address }, [`${account} is ${address}`]);
  const warnings = await newDenomWarnings(session, [asset]);
  terminal.warn(warnings);
  if ("denom" in asset) {
    await session.chain.mint(address, coinsOf([asset]));
    if (warnings.length > 0) session.names.add("denom", { denom: asset.denom });
  } else {
    await session.chain.execute(session.faucet, asset.token, {
      mint: { recipient: address, amount: `${asset.amount}` },
    });
  }
  terminal.print({ address, added: asset, warnings }, [
    `${account} has ${await session.currencies.show(asset)} more.`,
  ]);
}

async function advance({ open, terminal }: Context, span: string): Promise<void> {
  const { chain } = requireEmbedded(await open(), "advance");
  const durationMs = readDuration(span);
  if (durationMs !== undefined) await chain.advanceTime(Number(durationMs / 1_000n));
  else if (/^\d+$/.test(span)) await chain.advanceBlocks(Number(span));
  else
    throw new Error(
      `${JSON.stringify(span)} is neither a count of blocks nor a time such as 90s, 30m, 12h or 7d`,
    );
  const { height, time } = (await chain.getBlock()).header;
  terminal.print({ height, time }, [`The chain is at block ${height}, at ${time}.`]);
}

async function makeToken(
  context: Context<CodeOptions & { decimals: number; amount: string }>,
  symbol: string,
): Promise<void> {
  const { decimals, amount } = context.options;
  if (!/^[A-Za-z-]{3,12}$/.test(symbol))
    throw new Error(`a token's symbol is 3 to 12 letters, not ${JSON.stringify(symbol)}`);
  const [number, name, ...others] = wordsOf([amount]);
  const hasSymbol = name?.toUpperCase() === symbol.toUpperCase() && others.length === 0;
  const units = parseUnits(hasSymbol ? number : amount, decimals, symbol);
  const session = await context.open();
  checkNewSymbol(session, symbol);
  const isEmbedded = session instanceof EmbeddedSession;
  const holders = isEmbedded ? session.accounts().map((name) => session.address(name)) : [session.sender()];
  announce(context, session, context.options.codeId ? "Instantiating" : "Uploading and instantiating");
  const token = await createToken(
    session.chain,
    isEmbedded ? session.faucet : holders[0],
    {
      symbol,
      decimals,
      holders,
      units,
    },
    context.options,
  );
  const currency = { symbol, info: { token }, decimals };
  session.names.add("asset", currency);
  printWithFee(context, session, currency, [
    `${symbol} is a CW20 token with ${decimals} decimals. ${isEmbedded ? "Each account has" : "You have"} ${showAmount(units, currency)}.`,
    { text: `  ${token}`, tone: "dim" },
  ]);
}

export function registerTestMarketCommands(program: Command): void {
  const tokenExamples = ["token create GOLD --decimals 18"];
  const token = addCommand(program, "token", "make a CW20 token for tests", tokenExamples);
  withCodeOptions(
    addCommand(token, "create <symbol>", "make a token, and give some to each account", tokenExamples),
  )
    .option("--decimals <count>", "its decimals", wholeNumber(0, 18), 6)
    .option("--amount <amount>", "what each account gets", "1000000")
    .action(action(makeToken));

  addCommand(
    program,
    "fund <account> [amount...]",
    "make a funded account on the embedded chain, or give one more",
    ["fund bidder", "fund bidder 500 ATOM"],
  )
    .usage("<account> [<amount> <asset>] [options]")
    .action(action(fund));
  addCommand(program, "advance <blocks-or-time>", "move the embedded chain on", [
    "advance 100",
    "advance 12h",
  ]).action(action(advance));
}
