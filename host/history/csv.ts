// Trades as RFC 4180 text, for accounting. One row is one trade.
import { sameAsset } from "../client/asset";
import { formatUnits } from "../client/decimal";
import type { Pair } from "../market/currency";
import type { History } from "./history";
import { assetId, exactPrice, fixedPair, type Naming } from "./names";
import { pairName } from "./store";
import type { HistoryStatus, PastTrade, TradeFilter } from "./types";
import { ownView, turnedTo } from "./views";

const FIRST = ["time", "trade_id", "base", "quote", "side", "price", "amount", "total"];
const OF_ACCOUNT = ["base_paid", "base_got", "quote_paid", "quote_got", "role", "order_id", "account"];
const OF_MARKET = ["seller", "seller_paid", "seller_got", "buyer", "buyer_paid", "buyer_got"];
const LAST = ["base_asset", "quote_asset", "block", "transaction_hash", "recipient", "other_contracts"];

/** A spreadsheet would run text that begins like a formula, also behind spaces or in full-width signs. */
export function csvField(text: string): string {
  const plain = text.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (mark) => `\\u${mark.codePointAt(0)!.toString(16).padStart(4, "0")}`,
  );
  // Where lists are split at semicolons, a cell begins after each.
  const inert = plain.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;']/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

const lineOf = (fields: readonly string[]): string => `${fields.map(csvField).join(",")}\r\n`;

function rowOf(trade: PastTrade, pair: Pair, account: string | undefined): string[] {
  const { id, timeMs, height, transactionHash, maker, taker = "" } = trade;
  const base = (units: bigint): string => formatUnits(units, pair.base.decimals);
  const quote = (units: bigint): string => formatUnits(units, pair.quote.decimals);
  const own = account === undefined ? undefined : ownView(trade, account);
  const { price, quantity, total, recipient = "", otherContracts = [] } = own ?? trade;
  const around = (side: string, middle: string[]): string[] => [
    ...[new Date(timeMs).toISOString(), `${id}`, pair.base.symbol, pair.quote.symbol, side],
    ...[price ? exactPrice(price, pair) : "", base(quantity), quote(total), ...middle],
    ...[assetId(trade.base), assetId(trade.quote), `${height}`, transactionHash],
    ...[recipient, otherContracts.join(" ")],
  ];
  if (own) {
    const { side, roles, orderIds, basePaid, baseGot, quotePaid, quoteGot } = own;
    return around(side ?? (roles.includes("maker") ? "both" : "none"), [
      ...[base(basePaid), base(baseGot), quote(quotePaid), quote(quoteGot)],
      ...[roles.join(" "), orderIds.join(" "), account!.toLowerCase()],
    ]);
  }
  const [first, second] = trade.fills;
  const ofMaker = [maker, first.sold.amount, first.paid.amount] as const;
  const ofTaker = [taker, (second?.sold ?? first.paid).amount, (second?.paid ?? first.sold).amount] as const;
  const [seller, buyer] = trade.side === "buy" ? [ofMaker, ofTaker] : [ofTaker, ofMaker];
  return around(trade.side, [
    ...[seller[0], base(seller[1]), quote(seller[2])],
    ...[buyer[0], quote(buyer[1]), base(buyer[2])],
  ]);
}

/** A file cannot carry a warning, so one that would lack trades is refused. */
function requireWhole({ wholeFrom, isBehind, warnings }: HistoryStatus, filter: TradeFilter): void {
  const { fromHeight = 0, fromMs = 0 } = filter;
  const isCut = wholeFrom && fromHeight < wholeFrom.height && fromMs < wholeFrom.timeMs;
  if (isBehind || isCut) throw new Error(`the export would be incomplete: ${warnings.join("; ")}`);
}

/** The heading and then a line for each trade, oldest first. `shown` has a pair as it was typed, or a choice of the trades. */
export async function* tradesCsv(
  history: History,
  naming: Naming,
  filter: TradeFilter = {},
  shown: { readonly pair?: Pair; readonly trades?: Iterable<PastTrade> } = {},
): AsyncGenerator<string> {
  requireWhole(history.status, filter);
  yield lineOf([...FIRST, ...(filter.account === undefined ? OF_MARKET : OF_ACCOUNT), ...LAST]);
  const listed = new Map(history.pairs().map((pair) => [pairName(pair.base, pair.quote), pair]));
  const pairs = new Map<string, Pair>();
  for (const trade of shown.trades ?? history.allTrades(filter)) {
    const name = pairName(trade.base, trade.quote);
    if (!pairs.has(name)) {
      const usual = shown.pair ?? (await fixedPair(naming, listed.get(name)!));
      const isTurned = filter.pair && !sameAsset(filter.pair.base, usual.base.info);
      pairs.set(name, isTurned ? { base: usual.quote, quote: usual.base } : usual);
    }
    const pair = pairs.get(name)!;
    yield lineOf(rowOf(turnedTo(pair, trade), pair, filter.account));
  }
}
