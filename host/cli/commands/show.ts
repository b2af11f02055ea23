import type { Command } from "commander";
import {
  type Asset,
  type AssetInfo,
  assetName,
  balanceOf,
  infoOf,
  sameAsset,
  withAmount,
} from "../../client/asset";
import { formatUnits } from "../../client/decimal";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { showAmount } from "../../market/currencies";
import { depthChart, rungsOf } from "../depth-chart";
import { bookReader, knownBook } from "../order-book";
import { dealOf } from "../receipt";
import { EmbeddedSession, NodeSession, type Session } from "../session";
import { type Align, listing } from "../table";
import { readPair, showExpiry } from "../../market/terms";

async function book(
  { open, options, terminal }: Context<{ levels: number }>,
  baseText: string,
  quoteText: string,
): Promise<void> {
  const session = await open();
  const [base, quote] = await readPair(session, baseText, quoteText);
  const reader = await bookReader(session);
  const limit = options.levels;
  const asks = rungsOf(await reader.depth(base.info, quote.info, { limit }), "asks", base, quote);
  const bids = rungsOf(await reader.depth(quote.info, base.info, { limit }), "bids", base, quote);
  terminal.print({ base: base.info, quote: quote.info, asks, bids }, depthChart(asks, bids, base, quote));
}

async function orders(
  { open, options, terminal }: Context<{ limit: number }>,
  account?: string,
): Promise<void> {
  const session = await open();
  const owner = account === undefined ? undefined : session.address(account);
  const found = await (await bookReader(session)).orders({ owner, limit: options.limit + 1 });
  const shown = found.slice(0, options.limit);
  const rows: string[][] = [];
  for (const { id, owner, offer, ask, offerLeft, askLeft, expires } of shown) {
    const { side, base, quote, price } = await dealOf(session, offer, ask);
    const [whole, left] = side === "sell" ? [offer.amount, offerLeft] : [ask.amount, askLeft];
    const amounts = [showAmount(whole, base), `${price} ${quote.symbol}`, showAmount(left, base)];
    rows.push([String(id), session.nameOf(owner), side, ...amounts, showExpiry(expires)]);
  }
  const hasMore = found.length > shown.length;
  const columns = {
    id: "right",
    owner: "left",
    side: "left",
    amount: "point",
    price: "point",
    left: "point",
    expires: "left",
  } as const;
  terminal.print({ orders: shown, hasMore }, [
    ...listing(Object.entries(columns), rows, "No open orders."),
    ...(hasMore ? ["There are older orders; raise --limit to see them."] : []),
  ]);
}

async function trades(
  { open, options, terminal }: Context<{ limit: number; since?: number }>,
  assetText?: string,
  quoteText?: string,
): Promise<void> {
  const session = await open();
  const texts = [assetText, quoteText].filter((text) => text !== undefined);
  const wanted = await Promise.all(texts.map((text) => session.currencies.resolve(text)));
  const reader = await bookReader(session);
  if (session instanceof NodeSession) terminal.progress("Searching the node's index…");
  const found = (await reader.trades({ fromHeight: options.since })).filter(({ sold, paid }) =>
    wanted.every(({ info }) => sameAsset(info, sold) || sameAsset(info, paid)),
  );
  const shown = found.slice(-options.limit);
  const rows: string[][] = [];
  for (const { height, orderId, maker, sold, paid } of shown) {
    const { side, base, quote, price } = await dealOf(session, sold, paid);
    const [goods, money] = side === "sell" ? [sold, paid] : [paid, sold];
    const amounts = [
      showAmount(goods.amount, base),
      `${price} ${quote.symbol}`,
      showAmount(money.amount, quote),
    ];
    rows.push([
      String(height),
      String(orderId),
      session.nameOf(maker),
      side === "sell" ? "sold" : "bought",
      ...amounts,
    ]);
  }
  const hasMore = found.length > shown.length;
  const columns = {
    block: "right",
    order: "right",
    maker: "left",
    side: "left",
    amount: "point",
    price: "point",
    total: "point",
  } as const;
  terminal.print({ trades: shown, hasMore }, [
    ...listing(Object.entries(columns), rows, "No trades."),
    ...(hasMore ? ["There are earlier trades; raise --limit to see them."] : []),
  ]);
}

const HOLDINGS = { available: "", inOrders: "  in orders", claimable: "  to claim" } as const;

type Holdings = { address: string } & Record<keyof typeof HOLDINGS, Asset[]>;

const distinct = (infos: readonly AssetInfo[]): AssetInfo[] => [
  ...new Map(infos.map((info) => [`${"denom" in info} ${assetName(info)}`, infoOf(info)])).values(),
];

const totalOf = (assets: readonly Asset[], info: AssetInfo): bigint =>
  assets.reduce((sum, asset) => sum + (sameAsset(asset, info) ? asset.amount : 0n), 0n);

async function holdingsOf(session: Session, address: string): Promise<Holdings> {
  const coins = await session.chain.getAllBalances(address);
  const available: Asset[] = coins.map(({ denom, amount }) => ({ denom, amount: BigInt(amount) }));
  for (const info of distinct(session.currencies.known().map(({ info }) => info))) {
    if ("token" in info) available.push(withAmount(info, await balanceOf(session.chain, address, info)));
  }
  const reader = knownBook(session) === undefined ? undefined : await bookReader(session);
  const locked =
    (await reader?.orders({ owner: address }))?.map((order) => withAmount(order.offer, order.offerLeft)) ??
    [];
  const inOrders = distinct(locked).map((info) => withAmount(info, totalOf(locked, info)));
  return { address, available, inOrders, claimable: (await reader?.claims(address)) ?? [] };
}

async function balances({ open, terminal }: Context, named: string[]): Promise<void> {
  const session = await open();
  const usual = (): string[] =>
    session instanceof EmbeddedSession ? session.accounts() : [session.sender()];
  const addresses = (named.length > 0 ? named : usual()).map((name) => session.address(name));
  const accounts = await Promise.all(addresses.map((address) => holdingsOf(session, address)));
  const held = accounts.flatMap((account) => [
    ...account.available,
    ...account.inOrders,
    ...account.claimable,
  ]);
  const rows: string[][] = [];
  for (const info of distinct([...session.currencies.known().map(({ info }) => info), ...held])) {
    const { symbol, decimals } = await session.currencies.describe(info);
    for (const [kind, label] of Object.entries(HOLDINGS)) {
      const amounts = accounts.map((account) => totalOf(account[kind as keyof typeof HOLDINGS], info));
      if (label && amounts.every((amount) => amount === 0n)) continue;
      rows.push([label || symbol, ...amounts.map((amount) => formatUnits(amount, decimals))]);
    }
  }
  const columns = addresses.map((address): [string, Align] => [session.nameOf(address), "point"]);
  terminal.print({ accounts }, listing([["", "left"], ...columns], rows, "No balances."));
}

export function registerShowCommands(program: Command): void {
  addCommand(program, "book <asset> <quote>", "show a pair's prices, with a depth chart", ["book ATOM USD"])
    .option("--levels <count>", "prices on each side", wholeNumber(1), 10)
    .action(action(book));
  addCommand(program, "orders [owner]", "list open orders, newest first", [
    "orders",
    "orders maker --limit 500",
  ])
    .option("--limit <count>", "how many", wholeNumber(1), 50)
    .action(action(orders));
  addCommand(program, "trades [asset] [quote]", "list the latest fills", [
    "trades",
    "trades ATOM USD --since 1200",
  ])
    .option("--limit <count>", "how many", wholeNumber(1), 50)
    .option("--since <block>", "the first block to search", wholeNumber(0))
    .action(action(trades));
  addCommand(program, "balances [accounts...]", "show what accounts hold, have in orders and can claim", [
    "balances",
    "balances taker",
  ]).action(action(balances));
}
