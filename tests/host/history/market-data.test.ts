import { marketData } from "../../../host/history";
import { csvField } from "../../../host/history/csv";
import { tickerWords } from "../../../host/history/names";
import { Currencies } from "../../../host/market/currencies";
import { PAIRS } from "../client/market";
import { indexedMarket } from "./rig";

async function served(kinds = PAIRS[0]) {
  const market = await indexedMarket(kinds);
  const { chain, node, history, base, quote } = market;
  const named = [
    { symbol: "USD", info: quote, decimals: kinds[3] },
    { symbol: "ATOM", info: base, decimals: kinds[1] },
  ];
  const currencies = new Currencies(chain, { currencies: () => named, pairs: () => [] });
  const answer = marketData({ history, chain: node, currencies });
  const ask = (text) => answer(`/api/${text.split("?")[0]}`, new URLSearchParams(text.split("?")[1]));
  return { ...market, ask, get: async (text) => JSON.parse(JSON.stringify((await ask(text)).body)) };
}

test.each(PAIRS)("with a %s of %d decimals for a %s of %d, all is in whole coins", async (...kinds) => {
  const { chain, maker, taker, base, quote, get, trade, sell, buy } = await served(kinds);
  await trade(1, 50);
  await chain.advanceTime(86_400);
  await trade(4, 10.25);
  for (const order of [buy(3, 9.5), buy(1, 9), sell(2, 11)]) await maker.placeOrder(order);
  const { height } = await taker.placeOrder(sell(1, 9));
  const timestamp = Date.parse((await chain.getBlock(height)).header.time);
  const [ticker_id, pool_id] = ["ATOM_USD", maker.address];
  expect(await get("pairs")).toEqual([{ ticker_id, base: "ATOM", target: "USD", pool_id }]);
  expect(await get("tickers")).toEqual([
    {
      ...{
        ticker_id,
        pool_id,
        base_currency: base.denom ?? base.token,
        target_currency: quote.denom ?? quote.token,
      },
      ...{
        last_price: "9.5",
        base_volume: "5",
        target_volume: "50.5",
        bid: "9.5",
        ask: "11",
        high: "10.25",
        low: "9.5",
      },
    },
  ]);
  expect(await get("orderbook?ticker_id=atom_usd")).toEqual(await get("orderbook?ticker_id=ATOM_USD"));
  expect(await get("orderbook?ticker_id=ATOM_USD")).toEqual({
    ticker_id,
    timestamp,
    bids: [
      ["9.5", "2"],
      ["9", "1"],
    ],
    asks: [["11", "2"]],
  });
  for (const depth of [1, 2])
    expect(await get(`orderbook?ticker_id=ATOM_USD&depth=${depth}`)).toMatchObject({
      bids: [["9.5", "2"]],
      asks: [["11", "2"]],
    });
  expect(await get("historical_trades?ticker_id=ATOM_USD&limit=2")).toEqual({
    buy: [
      expect.objectContaining({
        trade_id: 2,
        price: "10.25",
        base_volume: "4",
        target_volume: "41",
        type: "buy",
      }),
    ],
    sell: [
      {
        trade_id: 3,
        price: "9.5",
        base_volume: "1",
        target_volume: "9.5",
        trade_timestamp: timestamp,
        type: "sell",
      },
    ],
  });
});

test("trades are chosen by type and time, either way round, and a tiny price has no exponent", async () => {
  const { chain, get, trade } = await served();
  const { height } = await trade(1, 100_000_000_000);
  await trade(1, 3);
  const timeMs = Date.parse((await chain.getBlock(height)).header.time);
  const pricesOf = async (query) => {
    const { buy, sell } = await get(`historical_trades?ticker_id=USD_ATOM&${query}`);
    return [buy, sell].map((list) => list.map(({ price }) => price));
  };
  expect(await pricesOf("limit=0")).toEqual([[], ["0.333333333333333333", "0.00000000001"]]);
  expect(await pricesOf("type=buy")).toEqual([[], []]);
  for (const time of [timeMs, timeMs / 1_000]) {
    expect(await pricesOf(`type=sell&start_time=${time}&end_time=${time}`)).toEqual([[], ["0.00000000001"]]);
  }
});

test("a bad request gets a 400 that names its cause", async () => {
  const { ask, trade } = await served();
  await trade(1, 1);
  for (const [request, cause] of [
    ["orderbook", "ticker_id is missing"],
    ["orderbook?ticker_id=ATOM_EUR", 'unknown ticker_id "ATOM_EUR"'],
    ["orderbook?ticker_id=ATOM_USD&depth=1001", "depth must be a whole number from 0 to 1000"],
    ["orderbook?ticker_id=ATOM_USD&depth=1&depth=2", "depth is given more than once"],
    ["historical_trades?ticker_id=ATOM_USD&limit=-1", "limit must be"],
    ["historical_trades?ticker_id=ATOM_USD&type=both", "type must be buy or sell"],
    ["historical_trades?ticker_id=ATOM_USD&start_time=1e9", "start_time must be"],
    ["historical_trades?ticker_id=ATOM_USD&start_time=9&end_time=8", "start_time is after end_time"],
    ["tickers?depth=1", 'unknown parameter "depth"'],
  ]) {
    expect(await ask(request)).toMatchObject({
      status: 400,
      body: { error: expect.stringContaining(cause) },
    });
  }
  expect(await ask("constructor")).toBeUndefined();
});

test("a pair without trades has nulls, and a partial history is refused or marked", async () => {
  const { chain, node, maker, ask, get, trade, sell } = await served();
  const { height } = await maker.placeOrder(sell(1, 9));
  expect(await get("tickers")).toMatchObject([{ last_price: null, bid: null, ask: "9", base_volume: "0" }]);
  await trade(1, 1);
  await trade(1, 2);
  node.indexed = (tx) => tx.height > height + 2;
  for (const request of ["tickers", "historical_trades?ticker_id=ATOM_USD&start_time=0"]) {
    expect(await ask(request)).toMatchObject({
      status: 503,
      body: { error: expect.stringContaining("whole only from") },
    });
  }
  await chain.advanceTime(90_000);
  expect(await ask("tickers")).toMatchObject({
    status: 200,
    headers: { "limitbook-warning": expect.stringContaining("pruned") },
  });
});

test("a stranger's denom that is spelt like a symbol gets another ticker id", async () => {
  const { maker, quote, get, trade } = await served();
  await trade(1, 1);
  await maker.submitOrder({ offer: { ...quote, amount: 5n }, ask: { denom: "ATOM", amount: 5n } });
  expect((await get("pairs")).map(({ ticker_id }) => ticker_id)).toEqual(["ATOM_USD", "coin:ATOM_USD"]);
  expect((await get("orderbook?ticker_id=coin:ATOM_USD")).bids).toEqual([["0.000001", "5"]]);
});

test("no two assets share a word, and no word has an underscore", () => {
  const currencies = [
    ["USDC", { denom: "ibc/1" }],
    ["usdc", { token: "wasm1a" }],
    ["A_B", { denom: "a_b" }],
    ["wasm1b", { token: "wasm1b" }],
    ["OSMO", { denom: "uosmo" }],
  ].map(([symbol, info]) => ({ symbol, info, decimals: 6 }));
  expect(currencies.map(tickerWords(currencies))).toEqual([
    "coin:ibc/1",
    "token:wasm1a",
    "coin:a~5f~b",
    "token:wasm1b",
    "OSMO",
  ]);
});

test.each([
  ["ATOM", "ATOM"],
  ["=1+1", `"'=1+1"`],
  ["+A", `"'+A"`],
  ["-A", `"'-A"`],
  [" @SUM(A1)", `"' @SUM(A1)"`],
  ["＝1", `"'＝1"`],
  ["a;=1", `"a;'=1"`],
  ['a,"b"', '"a,""b"""'],
  ["\t=1\r\n", "\\u0009=1\\u000d\\u000a"],
])("in CSV, %j is written as %s", (text, field) => expect(csvField(text)).toBe(field));
