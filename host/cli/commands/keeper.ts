import type { Command } from "commander";
import { balanceOf, sameAsset, withAmount } from "../../client/asset";
import { parseDecimal, powerOfTen } from "../../client/decimal";
import { type GasPrice, parseGasPrice } from "../../client/gas-price";
import { Keeper, type KeeperEvent, type TradeSums } from "../../keeper/keeper";
import { checkFeeIsPriced, type Market } from "../../keeper/market";
import { type Currency, showAmount } from "../../market/currency";
import { wordsOf } from "../../market/phrase";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { maxFillsOption, withPair } from "../options";
import { bookReader } from "../order-book";
import { EmbeddedSession, type Session } from "../session";
import { counted } from "../table";
import type { Line } from "../terminal";
import { findPool, POOL_OPTION } from "./pool";

interface KeeperOptions {
  pool?: string;
  minProfit: string;
  maxSpend?: string;
  maxFills?: number;
  feeCoinPrice?: string;
  dryRun?: boolean;
  once?: boolean;
  pollMs: number;
}

const EMBEDDED_GAS_PRICE = "0.025uusd";
const DEFAULT_MAX_FILLS = 50;

function gasPriceOf(session: Session): GasPrice {
  if (session.gasPrice) return session.gasPrice;
  if (session instanceof EmbeddedSession) return parseGasPrice(EMBEDDED_GAS_PRICE);
  throw new Error("the node's gas price is needed to count profit; give it, as in --gas-price 0.025uatom");
}

const feeCoinForm = (coin: Currency, asset: Currency): string =>
  `"2.5 per ${coin.symbol}": so many ${asset.symbol} for one ${coin.symbol}`;

/** "10.5 per ATOM": one whole ATOM is worth 10.5 of the keeper's asset. The coin is named so that its unit is plain. */
async function readFeeCoinPrice(
  session: Session,
  text: string,
  asset: Currency,
  denom: string,
): Promise<Market["feeCoinPrice"]> {
  const [, priceText, unitText, coinText] =
    /^(\S+)(?: (\S+))? per (\S+)$/i.exec(wordsOf([text]).join(" ")) ?? [];
  const feeCoin = await session.currencies.describe({ denom });
  const coin = coinText === undefined ? undefined : await session.currencies.resolve(coinText);
  const unit = unitText === undefined ? asset : await session.currencies.resolve(unitText);
  if (!coin || !sameAsset(coin.info, { denom }) || !sameAsset(unit.info, asset.info)) {
    throw new Error(`--fee-coin-price must be like ${feeCoinForm(feeCoin, asset)}`);
  }
  const { digits, scale } = parseDecimal(priceText, "the fee coin's price");
  return { assetUnits: digits * powerOfTen(unit.decimals), perFeeUnits: powerOfTen(scale + coin.decimals) };
}

function describe(event: KeeperEvent, other: Currency, asset: Currency): Line {
  const show = (units: bigint): string => showAmount(units, asset);
  const sums = ({ kind, fillCount, spent, received, feeValue, profit, unguarded }: TradeSums): string => {
    const orders = counted(fillCount, "order");
    const route = {
      book_to_pool: `${other.symbol} from ${orders} to the pool, ${show(spent)} → ${show(received)}`,
      pool_to_book: `${other.symbol} from the pool to ${orders}, ${show(spent)} → ${show(received)}`,
      match: `${counted(fillCount, "fill")} in a crossed book, surplus ${show(received)}`,
    };
    const warning = unguarded ? " (unguarded: a book of release 0.1.0 takes no min_surplus)" : "";
    return `${route[kind]}, gas ${show(feeValue)}, profit ${show(profit)}${warning}`;
  };
  switch (event.event) {
    case "trade":
      return { text: `block ${event.height}: ${sums(event)}`, tone: "green" };
    case "dry_run":
      return `would trade: ${sums(event)}`;
    case "failed":
      return {
        text: `failed${event.feeValue > 0n ? `, for ${show(event.feeValue)} of gas` : ""}: ${event.reason}`,
        tone: "red",
      };
    case "unconfirmed":
      return `no word of transaction ${event.transactionHash}; waiting for it or for block ${event.lastHeight}`;
    case "skipped":
      return `skipped a trade: ${event.reason}`;
    case "offline":
      return { text: `${event.reason}; trying again`, tone: "red" };
    case "online":
      return "the node is back";
  }
}

async function keep(context: Context<KeeperOptions>, words: string[]): Promise<void> {
  const { options, terminal } = context;
  const session = await context.open({ gasPrice: options.gasPrice, gasMultiplier: options.gasMultiplier });
  const { currencies } = session;
  const { base: other, quote: asset } = await currencies.readPair(words);
  const gasPrice = gasPriceOf(session);
  const market: Market = {
    chain: session.chain,
    account: session.sender("keeper"),
    book: await bookReader(session),
    pool: await findPool(session, [other, asset], options.pool),
    asset: asset.info,
    other: other.info,
    gasPrice,
    gasMultiplier: options.gasMultiplier,
    feeCoinPrice:
      options.feeCoinPrice === undefined
        ? undefined
        : await readFeeCoinPrice(session, options.feeCoinPrice, asset, gasPrice.denom),
    minProfit: await currencies.readUnits(options.minProfit, asset, "--min-profit"),
    maxSpend:
      options.maxSpend === undefined
        ? undefined
        : await currencies.readUnits(options.maxSpend, asset, "--max-spend"),
    maxFills: options.maxFills ?? DEFAULT_MAX_FILLS,
  };
  checkFeeIsPriced(market, feeCoinForm(await currencies.describe({ denom: gasPrice.denom }), asset));

  let tradeCount = 0;
  let profit = 0n;
  const log = (json: object, line: Line): void => {
    const time = new Date().toISOString();
    const stamp = options.once ? "" : `${time.slice(0, 19)}Z  `;
    terminal.print({ time, ...json }, [
      typeof line === "string" ? stamp + line : { ...line, text: stamp + line.text },
    ]);
  };
  const report = (event: KeeperEvent): void => {
    if (event.event === "trade") [tradeCount, profit] = [tradeCount + 1, profit + event.profit];
    if (event.event === "failed") profit -= event.feeValue;
    log(event, describe(event, other, asset));
  };
  const keeper = new Keeper(market, report, options.dryRun);
  const stop = context.stopSignal({ ifChainIsGone: true });
  let isDone = true;
  if (options.once) isDone = await keeper.runUntilIdle(stop);
  else {
    const { account, book, pool } = market;
    const balance = await balanceOf(session.chain, account, asset.info);
    log(
      { event: "started", account, balance, book: book.address, pool: pool.address },
      `Watching ${other.symbol}/${asset.symbol} as ${session.nameOf(account)}, with ${showAmount(balance, asset)}. Ctrl-C stops.`,
    );
    await keeper.run(stop, options.pollMs);
  }
  const { unconfirmedHash } = keeper;
  const open = unconfirmedHash ? ` Transaction ${unconfirmedHash} is still unconfirmed.` : "";
  log(
    { event: "stopped", tradeCount, profit: withAmount(asset.info, profit), unconfirmedHash },
    `Made ${counted(tradeCount, "trade")}, for a profit of ${showAmount(profit, asset)} after gas.${open}`,
  );
  if (!isDone) throw new Error("a trade was skipped, failed or is unconfirmed");
}

export function registerKeeperCommand(program: Command): void {
  const command = addCommand(program, "keeper", "earn from price gaps between the book and a pool", [
    "keeper ATOM/USD --dry-run",
    "keeper ATOM USD --min-profit 0.5 --max-spend 2000",
    'keeper ATOM LUX --fee-coin-price "4 per USD"',
  ]);
  withPair(
    command,
    "a pair, as ATOM/USD; the keeper holds and earns the second, and the options' amounts are in it",
  )
    .option(...POOL_OPTION)
    .option("--min-profit <amount>", "the least that a trade must earn after gas", "0")
    .option("--max-spend <amount>", "the most to put into one trade (default: the balance)")
    .addOption(maxFillsOption())
    .option("--fee-coin-price <price>", 'the worth of the coin that pays for gas, as in "2.5 per OSMO"')
    .option("--dry-run", "log trades without sending them")
    .option("--once", "stop when nothing is left to earn")
    .option("--poll-ms <milliseconds>", "how often to look for a new block", wholeNumber(10, 3_600_000), 500)
    .action(action(keep));
}
