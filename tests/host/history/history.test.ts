import { LimitOrderClient } from "../../../host";
import { shareOf, viewLife } from "../../../host/history";
import { PAIRS } from "../client/market";
import { indexedMarket, ratio } from "./rig";

const [MINUTE, HOUR] = [60_000, 3_600_000];
const prices = ({ open, high, low, close }) => [open, high, low, close].map(ratio);
const ids = ({ items }) => items.map(({ id }) => id);

describe.each([
  ["today's code", false],
  ["release 0.1.0", true],
])("on %s", (_name, isFirstRelease) => {
  test("a crossing is one trade at the older order's price, and its three parties add up", async () => {
    const { chain, maker, taker, base, quote, pair, history, catchUp, sell, buy } = await indexedMarket(
      PAIRS[0],
      { isFirstRelease },
    );
    const keeper = maker.withSender(chain.address("keeper"));
    await maker.placeOrder(sell(10, 2));
    await taker.placeOrder(buy(10, 4, { execution: "rest" }));
    await keeper.matchOrders(quote, base);
    expect((await catchUp()).tradeCount).toBe(1);
    const [trade] = history.trades({ pair }).items;
    expect(trade).toMatchObject({
      side: "buy",
      maker: maker.sender,
      taker: taker.sender,
      makerOrderId: 1,
      takerOrderId: 2,
    });
    expect([ratio(trade.price), trade.quantity, trade.total]).toEqual([2, 10_000_000n, 20_000_000n]);
    expect(history.day(pair).day).toMatchObject({ tradeCount: 1, baseVolume: 10_000_000n });
    expect(
      [maker, taker, keeper].map(({ sender }) =>
        shareOf(history.trades({ account: sender, pair }).items[0], sender),
      ),
    ).toMatchObject([
      { roles: ["maker"], side: "sell", basePaid: 10_000_000n, quoteGot: 20_000_000n },
      { roles: ["taker"], side: "buy", baseGot: 10_000_000n, quotePaid: 40_000_000n },
      { roles: ["matcher"], side: undefined, baseGot: 0n, quotePaid: 0n, quoteGot: 20_000_000n },
    ]);
  });

  test("the taker is known under a token's hook, and a self-trade is listed once", async () => {
    const { maker, taker, pair, history, catchUp, sell, buy } = await indexedMarket(PAIRS[3], {
      isFirstRelease,
    });
    await maker.placeOrder(sell(5, 2));
    await taker.placeOrder(buy(1, 2));
    await maker.placeOrder(buy(2, 2));
    expect(await catchUp()).toMatchObject({ unnamedTakers: 0 });
    expect(ids(history.trades({ account: taker.sender }))).toEqual([1]);
    const own = history.trades({ account: maker.sender.toUpperCase(), pair });
    expect(ids(own)).toEqual([2, 1]);
    expect(shareOf(own.items[0], maker.sender)).toMatchObject({
      roles: ["maker", "taker"],
      side: undefined,
      basePaid: 200n,
      baseGot: 200n,
    });
  });

  test("an order keeps its progress across updates, and tells how it ended", async () => {
    const { chain, maker, taker, base, quote, history, catchUp, sell, buy, price } = await indexedMarket(
      PAIRS[0],
      { isFirstRelease },
    );
    await maker.placeOrder(sell(10, 2));
    await taker.placeOrder(buy(4, 2));
    await maker.updateOrder({ orderId: 1, price: price(3), base });
    await taker.placeOrder(buy(1, 3));
    const { height, transactionHash } = await maker.cancelOrder(1);
    await maker.placeOrder(sell(1, 9, { expires: { height: height + 3 } }));
    await chain.advanceBlocks(5);
    await taker.refundExpired([2]);
    await maker.placeOrder(sell(1, 9));
    await catchUp();
    expect(history.order(1).ended).toMatchObject({
      how: "cancelled",
      refund: 5_000_000n,
      height,
      transactionHash,
    });
    const [atom, usd] = [base, quote].map((info) => ({ info, symbol: "", decimals: 6 }));
    expect(viewLife(history.order(1), { base: atom, quote: usd })).toEqual({
      side: "sell",
      price: "3",
      quantity: 10_000_000n,
      filled: 5_000_000n,
      total: 11_000_000n,
    });
    expect(viewLife(history.order(1), { base: usd, quote: atom })).toMatchObject({
      side: "buy",
      filled: 11_000_000n,
    });
    expect(history.orders({ account: maker.sender }).items.map(({ ended }) => ended?.how)).toEqual([
      undefined,
      "expired",
      "cancelled",
    ]);
    expect(
      ids(history.orders({ state: "closed", pair: { base: quote, quote: base }, limit: 1, before: 2 })),
    ).toEqual([1]);
    expect(history.pairs()).toMatchObject([{ base, quote, tradeCount: 2, openOrderCount: 1 }]);
  });
});

test("an update that trades ends its order as filled, or as stopped", async () => {
  const { maker, taker, history, catchUp, sell, buy, price } = await indexedMarket();
  for (const at of [5, 6, 7]) await maker.placeOrder(sell(1, at));
  for (const quantity of [1, 2]) await taker.placeOrder(buy(quantity, 1));
  await taker.updateOrder({ orderId: 4, price: price(5) });
  await taker.updateOrder({ orderId: 5, price: price(7), maxFills: 1 });
  expect((await catchUp()).warnings).toEqual([]);
  expect([4, 5].map((id) => [history.order(id).ended.how, history.order(id).sold])).toEqual([
    ["filled", 5_000_000n],
    ["stopped", 6_000_000n],
  ]);
  for (const order of [4, 5].map((id) => history.order(id)))
    expect([order.side, order.price, order.ended.byUpdate]).toEqual(["buy", undefined, true]);
  expect(history.trades().items.map(({ takerOrderId }) => takerOrderId)).toEqual([5, 4]);
});

test("candles and trades are right either way round, however the blocks were read", async () => {
  const { chain, pair, turned, history, catchUp, trade } = await indexedMarket();
  for (const price of [4, 8, 2, 5]) await trade(1, price).then(catchUp);
  await chain.advanceTime(600);
  await trade(3, 10);
  await catchUp();
  const minutes = history.candles(pair, { intervalMs: MINUTE });
  expect(minutes.map(prices)).toEqual([
    [4, 8, 2, 5],
    [10, 10, 10, 10],
  ]);
  expect(minutes.map(({ startMs }) => startMs - Date.UTC(2030, 0, 1))).toEqual([0, 10 * MINUTE]);
  for (const intervalMs of [20 * MINUTE, 30 * MINUTE, 4 * HOUR, 48 * HOUR]) {
    const [whole, ...others] = history.candles(turned, { intervalMs });
    expect([prices(whole), others]).toEqual([[0.25, 0.5, 0.1, 0.1], []]);
    expect(whole).toMatchObject({ baseVolume: 49_000_000n, quoteVolume: 7_000_000n, tradeCount: 5 });
  }
  expect(history.candles(pair, { intervalMs: 5 * MINUTE, limit: 1 }).map(prices)).toEqual([[10, 10, 10, 10]]);
  expect(history.candles(pair, { intervalMs: MINUTE, toMs: minutes[1].startMs - 1 })).toHaveLength(1);
  expect(history.candles(pair, { intervalMs: MINUTE, fromMs: minutes[1].startMs + 1 })).toHaveLength(1);
  const [latest] = history.trades({ pair: turned }).items;
  expect([latest.side, ratio(latest.price), latest.quantity]).toEqual(["sell", 0.1, 30_000_000n]);
  expect(["buy", "sell"].map((side) => history.trades({ pair: turned, side }).items.length)).toEqual([0, 5]);
  expect(() => history.candles(pair, { intervalMs: 1_000 })).toThrow("whole number of minutes");
  expect(() => history.trades({ limit: 0 })).toThrow("limit must be a whole number");
});

test("pages, times and heights cut the list exactly, and a day is 24 hours to the millisecond", async () => {
  const { chain, pair, history, catchUp, trade } = await indexedMarket();
  for (const [price, seconds] of [
    [9, 1],
    [2, 100],
    [3, 7_200],
    [4, 1],
  ]) {
    await trade(1, price);
    await chain.advanceTime(seconds);
  }
  await catchUp();
  const first = history.trades({ pair, limit: 3 });
  expect([ids(first), history.trades({ pair, before: first.next })]).toMatchObject([
    [4, 3, 2],
    { items: [{ id: 1 }] },
  ]);
  expect(history.trades({ limit: 4 }).next).toBeUndefined();
  const [, { timeMs: toMs }, { timeMs, height }] = first.items;
  expect(ids(history.trades({ fromMs: timeMs, toMs }))).toEqual([3, 2]);
  expect(ids(history.trades({ fromMs: timeMs + 1, toMs: toMs - 1 }))).toEqual([]);
  expect([height, height + 1].map((fromHeight) => ids(history.trades({ fromHeight })))).toEqual([
    [4, 3, 2],
    [4, 3],
  ]);
  expect([-1, 0].map((ms) => prices(history.day(pair, timeMs + 24 * HOUR + ms).day))).toEqual([
    [2, 4, 2, 4],
    [3, 4, 3, 4],
  ]);
  const { last, day } = history.day(pair, timeMs + 48 * HOUR);
  expect([ratio(last), day]).toEqual([4, undefined]);
});

test("volumes pass 128 bits, and a fill that is all rounding keeps its order's price", async () => {
  const { chain, maker, taker, base, quote, pair, history, catchUp } = await indexedMarket();
  const huge = 2n ** 127n + 1n;
  for (const { sender } of [maker, taker])
    await chain.mint(
      sender,
      ["uatom", "uusd"].map((denom) => ({ denom, amount: `${4n * huge}` })),
    );
  const place = (client, side, quantity, price) => client.placeOrder({ side, base, quote, quantity, price });
  for (let time = 0; time < 3; time++) {
    await place(maker, "sell", huge, "1");
    await place(taker, "buy", huge, "1");
  }
  await place(maker, "buy", 100n, "0.5");
  await taker.executeOrder(4, { ...base, amount: 3n });
  await catchUp();
  const { day } = history.day(pair);
  expect([day.baseVolume, day.quoteVolume, prices(day)]).toEqual([
    3n * huge + 3n,
    3n * huge + 1n,
    [1, 1, 0.5, 0.5],
  ]);
});

test("another book in the same transaction, and a failed transaction, leave no trace", async () => {
  const { chain, maker, taker, base, quote, history, catchUp, sell } = await indexedMarket();
  const other = await LimitOrderClient.deploy(chain, maker.sender);
  for (const book of [maker, other]) await book.placeOrder(sell(5, 1));
  const fill = ({ address }, amount) => ({
    contractAddress: address,
    msg: { execute_order: { order_id: 1, execute_asset: { info: { native_token: quote }, amount } } },
    funds: [{ ...quote, amount }],
  });
  await chain.executeMultiple(taker.sender, [fill(maker, "1"), fill(other, "20"), fill(maker, "300")]);
  await expect(
    chain.executeMultiple(taker.sender, [fill(maker, "7"), fill(other, "9000000")], {
      amount: [],
      gas: "900000",
    }),
  ).rejects.toThrow("insufficient");
  expect((await catchUp()).warnings).toEqual([]);
  expect(history.trades({ pair: { base, quote } }).items.map(({ quantity }) => quantity)).toEqual([300n, 1n]);
});
