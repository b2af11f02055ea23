import fc from "fast-check";
import { formatAmount, formatPrice, parseAmount, parsePrice } from "../../../host";
import { runs } from "../../support/random";
import { openMarket, PAIRS } from "./market";

const WHOLE_COINS = ["coin", 0, "coin", 0];

test("whole coins turn into units and back, and are never rounded", () => {
  const decimals = { baseDecimals: 18, quoteDecimals: 6 };
  expect([parseAmount("1.5", 6), formatAmount(1_500_000n, 6)]).toEqual([1_500_000n, "1.5"]);
  expect([parsePrice("2500", decimals), formatPrice("0.0000000025", decimals)]).toEqual([
    "0.0000000025",
    "2500",
  ]);
  expect(() => parseAmount("1.005", 2)).toThrow("not a whole number of units");
  expect(() => parseAmount(1.5, 6)).toThrow("must be a string");
  expect(() => parseAmount("1")).toThrow("decimals must be");
  expect(() => formatAmount(15, 6)).toThrow("must be a bigint");
  expect(() => parsePrice("1", { base: 6, quote: 6 })).toThrow('unknown key "base"');
  expect(() => parsePrice(`0.${"0".repeat(30)}1`, decimals)).toThrow("more than 38 digits");
});

test.each(PAIRS)(
  "bids and asks of a %s of %d decimals in a %s of %d have the typed prices",
  async (...pair) => {
    const m = await openMarket(pair);
    for (const order of [m.buy(1, 3), m.buy(2, 3), m.buy(4, 2.5), m.sell(5, 7), m.sell(6, 10.25)]) {
      await m.maker.placeOrder(order);
    }
    const level = (price, coins, orderCount = 1) => ({
      price: m.price(price),
      quantity: m.atoms(coins),
      orderCount,
    });
    const { bids, asks } = await m.taker.bidsAndAsks(m.base, m.quote);
    expect([bids, asks]).toEqual([
      [level(3, 3, 2), level(2.5, 4)],
      [level(7, 5), level(10.25, 6)],
    ]);
    const sale = await m.taker.placeOrder({ side: "sell", base: m.base, quote: m.quote, ...bids[0] });
    expect([sale.received, sale.resting]).toEqual([m.usd(9), 0n]);
  },
);

test("a level of more orders than a page is whole", async () => {
  const m = await openMarket(WHOLE_COINS);
  const asks = Array(60).fill({ place: m.sell(1, 10) });
  for (const list of [asks, asks, [{ place: m.sell(1, 11) }]]) await m.maker.batch(list);
  expect(await m.taker.bidsAndAsks(m.base, m.quote, { limit: 1 })).toEqual({
    bids: [],
    asks: [{ price: "10", quantity: 120n, orderCount: 120 }],
  });
});

test.each([false, true])(
  "any level's price reaches it, where isFirstRelease is %s",
  async (isFirstRelease) => {
    const m = await openMarket(WHOLE_COINS, { isFirstRelease });
    const empty = await m.chain.snapshot();
    const amount = fc.oneof(
      fc.bigInt(1n, 50n),
      fc.bigInt(10n ** 20n, 10n ** 20n + 9n),
      fc.bigInt(1n, 10n ** 25n),
    );
    const property = fc.asyncProperty(amount, amount, fc.boolean(), async (offered, asked, isAsk) => {
      await m.chain.restore(empty);
      const [offer, ask] = [
        { ...m.base, amount: offered },
        { ...m.quote, amount: asked },
      ];
      await m.maker.submitOrder({ offer, ask });
      const [base, quote] = isAsk ? [m.base, m.quote] : [m.quote, m.base];
      const [{ price, quantity }] = (await m.taker.bidsAndAsks(base, quote))[isAsk ? "asks" : "bids"];
      const order = { side: isAsk ? "buy" : "sell", base, quote, price, quantity: quantity * 2n };
      expect(await m.taker.simulateOrder(order)).toMatchObject({ spent: asked, received: offered });
    });
    await fc.assert(property, runs(100));
  },
);

test("minPrice stops a sale at exactly that price", async () => {
  const m = await openMarket(WHOLE_COINS);
  for (const price of [3, 2.99]) await m.maker.placeOrder(m.buy(100, price));
  const [offer, result] = [
    { ...m.base, amount: 200n },
    { spent: 100n, received: 300n, refund: 100n },
  ];
  expect(await m.taker.simulateSwap(offer, m.quote, { minPrice: "3" })).toMatchObject(result);
  const swap = { offer, minReceive: { ...m.quote, amount: 1n }, minPrice: "3" };
  await expect(m.taker.swap({ ...swap, maxPrice: "1" })).rejects.toThrow("either max_price or min_price");
  expect(await m.taker.swap(swap)).toMatchObject(result);
});

test("an order that is worth less than one unit is refused, however it is sent", async () => {
  const m = await openMarket(WHOLE_COINS);
  await m.maker.placeOrder(m.buy(100_000, 0.001));
  for (const place of [m.sell(999, 0.001), m.buy(999, 0.001)]) {
    for (const call of [
      () => m.taker.placeOrder(place),
      () => m.taker.simulateOrder(place),
      () => m.taker.batch([{ place }]),
    ]) {
      await expect(call()).rejects.toThrow(/^order too small: .* the least is 1000$/);
    }
  }
  expect((await m.taker.placeOrder(m.sell(1_000, 0.001))).received).toBe(1n);
});

test.each(["coin", "token"])("a purchase sends headroom of a %s only if it would trade", async (kind) => {
  const m = await openMarket(["coin", 0, kind, 0]);
  const send = jest.spyOn(m.chain, "executeMultiple");
  async function sentWith(order) {
    await m.taker.placeOrder(order);
    const [{ funds, msg }] = send.mock.lastCall[1];
    return (msg.send ?? funds[0]).amount;
  }
  expect(await sentWith(m.buy(10, 10))).toBe("100");
  expect(await sentWith(m.buy(3, 10.25))).toBe("31");
  for (const quantity of [3, 1]) await m.maker.placeOrder(m.sell(quantity, 11.25));
  expect(await sentWith(m.buy(4, 11.25))).toBe("46");
  expect(await m.maker.book(m.base, m.quote)).toEqual([]);
});

test("a token's address is taken neither for a recipient nor for a denom", async () => {
  const m = await openMarket(["token", 0, "coin", 0]);
  const [to, funds] = [m.base.token, { ...m.quote, amount: 10n }];
  await m.maker.placeOrder(m.sell(10, 10));
  await m.taker.deposit(funds);
  for (const call of [
    () => m.taker.withdraw(m.quote, { to }),
    () => m.taker.claim(m.quote, { to }),
    () => m.taker.swap({ offer: funds, minReceive: { ...m.base, amount: 1n }, to }),
  ]) {
    await expect(call()).rejects.toThrow("is a token's contract");
  }
  await expect(m.taker.placeOrder({ ...m.buy(1, 10), base: { denom: to } })).rejects.toThrow(
    `order.base.denom is an address; for a token write { token: "${to}" }`,
  );
});
