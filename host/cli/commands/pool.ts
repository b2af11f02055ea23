// Terraswap-style pools for the keeper to trade against.
import { type Command, InvalidArgumentError } from "commander";
import { sameAsset } from "../../client/asset";
import { findConvention } from "../../keeper/convention";
import { Pool } from "../../keeper/pool";
import { amountOf, type Currency, type Pair, showAmount } from "../../market/currency";
import { readPhrase } from "../../market/phrase";
import { showAverage } from "../../market/price";
import { lessSlippage, readSlippage } from "../../market/slippage";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { requireFunds } from "../funds";
import { SWAP_FORM, withPair, withSwapWords, withWords } from "../options";
import { announce, printReceipt, printWithFee } from "../receipt";
import type { Session } from "../session";
import { createPool, POOL_CODES } from "../test-market";

const CREATE_FORM = "<amount> <asset> <quote-amount> <quote>";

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

async function describePool(pool: Pool, pair: Pair): Promise<{ json: object; line: string }> {
  const held = await pool.reserves();
  const { base, quote } = pair;
  const reserves = [base, quote].map(({ info }) => held.find((asset) => sameAsset(asset, info))!);
  const [baseUnits, quoteUnits] = reserves.map(({ amount }) => amount);
  const price =
    baseUnits > 0n
      ? `, at ${showAverage({ paid: quoteUnits, bought: baseUnits }, pair)} ${quote.symbol} each`
      : "";
  const line = `The pool holds ${showAmount(baseUnits, base)} and ${showAmount(quoteUnits, quote)}${price}.`;
  return { json: { address: pool.address, reserves }, line };
}

function readCodeIds(text: string): number[] {
  const ids = text.split(",").map((id) => wholeNumber(1)(id));
  if (ids.length === POOL_CODES.length) return ids;
  throw new InvalidArgumentError(`Expected three ids, for the ${POOL_CODES.join(", ")}, as in 7,8,9.`);
}

async function makePool(context: Context<{ codeId?: number[] }>, words: string[]): Promise<void> {
  const [amount, assetText, quoteAmount, quoteText] = readPhrase(words, CREATE_FORM);
  const session = await context.open();
  const pair = await session.currencies.readPair([assetText, quoteText]);
  const assets = [amountOf(amount, pair.base), amountOf(quoteAmount, pair.quote)];
  if (assets.some((asset) => asset.amount === 0n)) throw new Error("a pool needs some of both assets");
  const sender = session.sender();
  for (const asset of assets) await requireFunds(session, sender, asset);
  announce(context, session, `Sending ${context.options.codeId ? "three" : "six"} transactions`);
  const address = await createPool(session.chain, sender, assets, undefined, context.options.codeId);
  session.names.add("pool", { address, assets: [pair.base.info, pair.quote.info] });
  const { json, line } = await describePool(new Pool(session.chain, address), pair);
  printWithFee(context, session, json, [line, { text: `  ${address}`, tone: "dim" }]);
}

async function showPool(
  { open, options, terminal }: Context<{ pool?: string }>,
  words: string[],
): Promise<void> {
  const session = await open();
  const pair = await session.currencies.readPair(words);
  const { json, line } = await describePool(
    await findPool(session, [pair.base, pair.quote], options.pool),
    pair,
  );
  terminal.print(json, [line]);
}

async function swapInPool(
  context: Context<{ pool?: string; slippage: string }>,
  words: string[],
): Promise<void> {
  const [amount, assetText, wantedText] = readPhrase(words, SWAP_FORM);
  const slippage = readSlippage(context.options.slippage);
  const session = await context.open();
  const { base: asset, quote: wanted } = await session.currencies.readPair([assetText, wantedText]);
  const pool = await findPool(session, [asset, wanted], context.options.pool);
  const offer = amountOf(amount, asset);
  const quote = await pool.quote(offer);
  if (!quote?.returned)
    throw new Error(`the pool gives no ${wanted.symbol} for ${showAmount(offer.amount, asset)}`);
  const sender = session.sender("taker");
  await requireFunds(session, sender, offer);
  const convention = await findConvention({ chain: session.chain, account: sender, pool }, offer);
  const instruction = pool.swap(quote, lessSlippage(quote.returned, slippage), convention);
  const pair = await session.currencies.pairOf(asset.info, wanted.info);
  announce(context, session);
  const receipt = await session.chain.executeMultiple(sender, [instruction], "auto");
  const received = pool.returnedIn(receipt.events) ?? quote.returned;
  // The swap has landed, so a node that goes away now must not turn it into a failure.
  const after = await describePool(pool, pair).catch(() => undefined);
  await printReceipt(context, session, receipt, {
    json: { spent: offer.amount, received, pool: after?.json },
    lines: [
      `Paid ${showAmount(offer.amount, asset)} and received ${showAmount(received, wanted)}.`,
      ...(after ? [after.line] : []),
    ],
  });
}

export function registerPoolCommands(program: Command): void {
  const examples = ["pool create 1000 ATOM 10000 USD", "pool swap 100 ATOM for USD", "pool show ATOM/USD"];
  const pool = addCommand(program, "pool", "make, move and show a Terraswap-style pool", examples);
  const create = addCommand(pool, "create", "make a pool with 0.3% commission", [examples[0]]);
  withWords(create, CREATE_FORM, "what the pool starts with, in whole coins")
    .option(
      "--code-id <pair,oracle,token>",
      "use code that is on the chain already, if it is this package's",
      readCodeIds,
    )
    .action(action(makePool));
  withSwapWords(addCommand(pool, "swap", "trade with a pool, which moves its price", [examples[1]]))
    .option(...POOL_OPTION)
    .action(action(swapInPool));
  withPair(addCommand(pool, "show", "show a pool's reserves", [examples[2]]))
    .option(...POOL_OPTION)
    .action(action(showPool));
}
