// Accounts, time, tokens and pools to try things with.
import type { Command } from "commander";
import { addressPrefix, coinsOf, sameAsset, withAmount } from "../../client/asset";
import { parseUnits } from "../../client/decimal";
import { Pool } from "../../keeper/pool";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { amountOf, showAmount } from "../../market/currencies";
import type { Currency } from "../names";
import { announce, printReceipt } from "../receipt";
import { EmbeddedSession, requireEmbedded, type Session } from "../session";
import { lessSlippage, priceOf, readDuration, readPair, requireBalance } from "../../market/terms";
import { createPool, createToken } from "../test-market";
import { checkNewSymbol } from "./setup";
import { showExchange, withSwapArguments } from "./taker";

export const POOL_OPTION = [
  "--pool <address>",
  "a Terraswap-style pair (default: the last one created)",
] as const;

export async function findPool(session: Session, pair: readonly Currency[], given?: string): Promise<Pool> {
  const holdsPair = (assets: readonly Currency["info"][]): boolean =>
    pair.every(({ info }) => assets.some((asset) => sameAsset(asset, info)));
  const names = pair.map(({ symbol }) => symbol).join(" and ");
  const address =
    given?.toLowerCase() ?? session.names.list("pool").findLast(({ assets }) => holdsPair(assets))?.address;
  if (address === undefined)
    throw new Error(`no pool of ${names} is known: give --pool, or run "limitbook pool create"`);
  const pool = new Pool(session.chain, address);
  if (!holdsPair(await pool.reserves())) throw new Error(`${address} is not a pool of ${names}`);
  return pool;
}

async function describePool(pool: Pool, pair: readonly Currency[]): Promise<{ json: object; line: string }> {
  const held = await pool.reserves();
  const reserves = pair.map(({ info }) => held.find((asset) => sameAsset(asset, info))!);
  const [baseUnits, quoteUnits] = reserves.map(({ amount }) => amount);
  const [base, quote] = pair;
  const price =
    baseUnits > 0n ? `, at ${priceOf(baseUnits, base, quoteUnits, quote)} ${quote.symbol} each` : "";
  const line = `The pool holds ${showAmount(baseUnits, base)} and ${showAmount(quoteUnits, quote)}${price}.`;
  return { json: { address: pool.address, reserves }, line };
}

async function fund(
  { open, terminal }: Context,
  account: string,
  amount?: string,
  assetText?: string,
): Promise<void> {
  const session = requireEmbedded(await open(), "fund");
  if (amount !== undefined && assetText === undefined)
    throw new Error(`name the asset, as in "fund ${account} ${amount} USD"`);
  const asset =
    amount === undefined ? undefined : amountOf(amount, await session.currencies.resolve(assetText!));
  if (!addressPrefix(account)) await session.addAccount(account);
  const address = session.address(account);
  if (!asset) return terminal.print({ address }, [`${account} is ${address}`]);
  if ("denom" in asset) await session.chain.mint(address, coinsOf([asset]));
  else
    await session.chain.execute(session.faucet, asset.token, {
      mint: { recipient: address, amount: `${asset.amount}` },
    });
  terminal.print({ address, added: asset }, [`${account} has ${await session.currencies.show(asset)} more.`]);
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
  context: Context<{ decimals: number; amount: string }>,
  symbol: string,
): Promise<void> {
  const { decimals, amount } = context.options;
  if (!/^[A-Za-z-]{3,12}$/.test(symbol))
    throw new Error(`a token's symbol is 3 to 12 letters, not ${JSON.stringify(symbol)}`);
  const units = parseUnits(amount, decimals, symbol);
  const session = await context.open();
  checkNewSymbol(session, symbol);
  const isEmbedded = session instanceof EmbeddedSession;
  const holders = isEmbedded ? session.accounts().map((name) => session.address(name)) : [session.sender()];
  announce(context, session, "Uploading and instantiating");
  const token = await createToken(session.chain, isEmbedded ? session.faucet : holders[0], {
    symbol,
    decimals,
    holders,
    units,
  });
  const currency = { symbol, info: { token }, decimals };
  session.names.add("asset", currency);
  context.terminal.print(currency, [
    `${symbol} is a CW20 token with ${decimals} decimals. ${isEmbedded ? "Each account has" : "You have"} ${showAmount(units, currency)}.`,
    { text: `  ${token}`, tone: "dim" },
  ]);
}

async function makePool(
  context: Context,
  amount: string,
  assetText: string,
  quoteAmount: string,
  quoteText: string,
): Promise<void> {
  const session = await context.open();
  const pair = await readPair(session, assetText, quoteText);
  const assets = [amountOf(amount, pair[0]), amountOf(quoteAmount, pair[1])];
  if (assets.some((asset) => asset.amount === 0n)) throw new Error("a pool needs some of both assets");
  const sender = session.sender();
  for (const asset of assets) await requireBalance(session, sender, asset);
  announce(context, session, "Sending six transactions");
  const address = await createPool(session.chain, sender, assets);
  session.names.add("pool", { address, assets: pair.map(({ info }) => info) });
  const { json, line } = await describePool(new Pool(session.chain, address), pair);
  context.terminal.print(json, [line, { text: `  ${address}`, tone: "dim" }]);
}

async function showPool(
  { open, options, terminal }: Context<{ pool?: string }>,
  assetText: string,
  quoteText: string,
): Promise<void> {
  const session = await open();
  const pair = await readPair(session, assetText, quoteText);
  const { json, line } = await describePool(await findPool(session, pair, options.pool), pair);
  terminal.print(json, [line]);
}

async function swapInPool(
  context: Context<{ pool?: string; slippage: string }>,
  ...[amount, assetText, , wantedText]: string[]
): Promise<void> {
  const session = await context.open();
  const [asset, wanted] = await readPair(session, assetText, wantedText);
  const pool = await findPool(session, [asset, wanted], context.options.pool);
  const offer = amountOf(amount, asset);
  const quote = await pool.quote(offer);
  if (!quote?.returned)
    throw new Error(`the pool gives no ${wanted.symbol} for ${showAmount(offer.amount, asset)}`);
  const instruction = pool.swap(quote, lessSlippage(quote.returned, context.options.slippage));
  const sender = session.sender("taker");
  await requireBalance(session, sender, offer);
  announce(context, session);
  const receipt = await session.chain.executeMultiple(sender, [instruction], "auto");
  const received = pool.returnedIn(receipt.events) ?? quote.returned;
  const { json, line } = await describePool(
    pool,
    await session.currencies.baseAndQuote(asset.info, wanted.info),
  );
  await printReceipt(context, session, receipt, {
    json: { spent: offer.amount, received, pool: json },
    lines: [await showExchange(session, offer, withAmount(wanted.info, received)), line],
  });
}

export function registerTestMarketCommands(program: Command): void {
  const tokenExamples = ["token create GOLD --decimals 18"];
  const token = addCommand(program, "token", "make a CW20 token for tests", tokenExamples);
  addCommand(token, "create <symbol>", "make a token, and give some to each account", tokenExamples)
    .option("--decimals <count>", "its decimals", wholeNumber(0, 18), 6)
    .option("--amount <amount>", "what each account gets", "1000000")
    .action(action(makeToken));

  const examples = ["pool create 1000 ATOM 10000 USD", "pool swap 100 ATOM for USD", "pool show ATOM USD"];
  const pool = addCommand(program, "pool", "make, move and show a Terraswap-style pool", examples);
  addCommand(pool, "create <amount> <asset> <quote-amount> <quote>", "make a pool with 0.3% commission", [
    examples[0],
  ]).action(action(makePool));
  withSwapArguments(addCommand(pool, "swap", "trade with a pool, which moves its price", [examples[1]]))
    .option(...POOL_OPTION)
    .action(action(swapInPool));
  addCommand(pool, "show <asset> <quote>", "show a pool's reserves", [examples[2]])
    .option(...POOL_OPTION)
    .action(action(showPool));

  addCommand(
    program,
    "fund <account> [amount] [asset]",
    "make a funded account on the embedded chain, or give one more",
    ["fund bidder", "fund bidder 500 ATOM"],
  ).action(action(fund));
  addCommand(program, "advance <blocks-or-time>", "move the embedded chain on", [
    "advance 100",
    "advance 12h",
  ]).action(action(advance));
}
