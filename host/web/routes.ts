// The page's own requests, under /app/.
import { createHash, randomUUID } from "node:crypto";
import { flag, oneOf, optional, type Rule, rule, shape, text } from "../chain/rules";
import { addressPrefix, MAX_AMOUNT } from "../client/asset";
import { parseGasPrice } from "../client/gas-price";
import { readTimeMs, type TradeFilter, tradesCsv } from "../history";
import { infoOfPair } from "../market/currencies";
import type { Now } from "../market/expiry";
import { accountOf, closedOrders, ownTrades } from "./account-views";
import { HttpError, JSON_TYPE, type Reply } from "./http";
import { Labels } from "./labels";
import { barsOf, bookOf, snapshotOf, tickers } from "./market-views";
import { Pulse } from "./pulse";
import { quoteOf } from "./quotes";
import type { Venue } from "./venue";
import { type QuoteRequest, type Setup, toWire } from "./wire";

export type Route = (query: URLSearchParams, body: unknown) => Promise<Reply>;

const MINUTES = ["1", "5", "15", "60", "240", "1440"];

const units = rule("an amount", (value) => typeof value === "bigint" && value > 0n && value <= MAX_AMOUNT);
const [kind, side] = [oneOf("limit", "market", "reprice"), oneOf("buy", "sell")];
const INTENTS: Readonly<Record<string, Rule>> = {
  limit: shape({ kind, side, quantity: units, price: text, postOnly: flag, expiry: text, useBalance: flag }),
  market: shape({
    kind,
    side,
    amount: units,
    unit: oneOf("base", "quote"),
    slippage: text,
    useBalance: flag,
  }),
  reprice: shape({ kind, orderId: rule("an order's id", Number.isSafeInteger), price: text, postOnly: flag }),
};
const QUOTE_REQUEST = shape({
  market: text,
  sender: optional(text),
  intent(value, name) {
    kind(Object(value).kind, `${name}.kind`);
    INTENTS[Object(value).kind](value, name);
  },
});

async function setupOf(venue: Venue, labels: Labels): Promise<Setup> {
  const { mode, prefix, coinType, contract, fees, chain } = venue;
  const feeCoin = fees.gasPrice ? await labels.of({ denom: parseGasPrice(fees.gasPrice).denom }) : undefined;
  const [chainId, { admin }] = [await chain.getChainId(), await chain.getContract(contract)];
  const setup = { mode, chainId, prefix, coinType, contract, admin, fees, feeCoin };
  // Each demo is a new chain under the same name.
  const identity = toWire(setup) + (mode === "demo" ? randomUUID() : "");
  return { ...setup, id: createHash("sha256").update(identity).digest("hex").slice(0, 16) };
}

/** A year of UTC, as the export's times are. */
function yearIn(query: URLSearchParams): TradeFilter {
  const year = query.get("year");
  if (year === null) return {};
  const [fromMs, toMs] = [readTimeMs(`${year}-01-01`, "start"), readTimeMs(`${year}-12-31`, "end")];
  if (fromMs === undefined) throw new HttpError(400, "year must be a year, such as 2026");
  return { fromMs, toMs };
}

/** Takes the first line before anything is sent, so that a refusal is still an error and not an empty file. */
async function started(lines: AsyncIterable<string>): Promise<AsyncIterable<string>> {
  const iterator = lines[Symbol.asyncIterator]();
  const first = await iterator.next();
  return (async function* () {
    for (let line = first; !line.done; line = await iterator.next()) yield line.value;
  })();
}

/** By method and path, as in `GET /app/status`. */
export async function appRoutes(venue: Venue): Promise<Map<string, Route>> {
  const { history, currencies } = venue;
  const [labels, pulse] = [new Labels(venue.chain, currencies), new Pulse(venue)];
  const setup = await setupOf(venue, labels);
  const json =
    (answer: (query: URLSearchParams, body: unknown) => unknown): Route =>
    async (query, body) => ({ type: JSON_TYPE, body: toWire(await answer(query, body)) });
  const checked = (address: unknown): string => {
    if (typeof address === "string" && addressPrefix(address) === venue.prefix) return address.toLowerCase();
    throw new HttpError(400, `give an address that begins with ${venue.prefix}1`);
  };
  const addressIn = (query: URLSearchParams): string => checked(query.get("address"));
  const marketIn = (query: URLSearchParams): ReturnType<Labels["marketOfKey"]> =>
    labels.marketOfKey(query.get("market") ?? "");
  const beforeIn = (query: URLSearchParams): number | undefined => {
    const before = query.get("before");
    if (before === null || /^\d{1,15}$/.test(before)) return before === null ? undefined : Number(before);
    throw new HttpError(400, "before must be a whole number");
  };
  const now = (): Now => ({ height: pulse.height, time: new Date(pulse.nowMs).toISOString() });

  const routes: Record<string, Route> = {
    "GET /app/setup": json(() => setup),
    "GET /app/status": json(async () => {
      venue.reloadNames();
      return { setupId: setup.id, ...(await pulse.status()) };
    }),
    "GET /app/markets": json(() => tickers(venue, labels)),
    "GET /app/pair": json(async (query) =>
      labels.market(
        infoOfPair(await currencies.readPair([query.get("base") ?? "", query.get("quote") ?? ""])),
      ),
    ),
    "GET /app/market": json(async (query) => snapshotOf(venue, await marketIn(query))),
    "GET /app/bars": json(async (query) => {
      oneOf(...MINUTES)(query.get("minutes"), "minutes");
      return barsOf(venue, await marketIn(query), Number(query.get("minutes")));
    }),
    "GET /app/account": json(async (query) => {
      const always = query.has("market") ? Object.values(infoOfPair(await marketIn(query))) : [];
      return accountOf(venue, labels, addressIn(query), always, now());
    }),
    "GET /app/trades": json((query) => ownTrades(venue, labels, addressIn(query), beforeIn(query))),
    "GET /app/closed": json((query) => closedOrders(venue, labels, addressIn(query), beforeIn(query))),
    async "GET /app/trades.csv"(query) {
      const account = addressIn(query);
      const span = yearIn(query);
      await history.catchUp({ isThorough: true });
      return {
        type: "text/csv; charset=utf-8",
        body: await started(tradesCsv(history, currencies, { account, ...span })),
      };
    },
    "POST /app/quote": json(async (_query, body) => {
      QUOTE_REQUEST(body, "the request");
      const request = body as QuoteRequest;
      const market = await labels.marketOfKey(request.market);
      const sender = request.sender === undefined ? undefined : checked(request.sender);
      const { last } = history.day(infoOfPair(market));
      return quoteOf({ book: bookOf(venue), market, sender, now: now(), last }, request.intent);
    }),
  };
  if (venue.faucet) {
    routes["POST /app/faucet"] = json(async (_query, body) => {
      await venue.faucet!(checked(Object(body).address));
      return {};
    });
  }
  return new Map(Object.entries(routes));
}
