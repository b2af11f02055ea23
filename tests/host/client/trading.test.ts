// What must hold on a book of either code.
import { openMarket, PAIRS } from "./market";

const CODES = [
  ["current", false],
  ["released", true],
];

describe.each(CODES.flatMap(([code, is]) => PAIRS.map((pair) => [code, pair, is])))(
  "%s code, %j",
  (_, pair, isFirstRelease) => {
    let m;
    beforeEach(async () => (m = await openMarket(pair, { isFirstRelease })));
    const fill = (orderId, usd) => m.taker.executeOrder(orderId, { ...m.quote, amount: m.usd(usd) });

    test("with asks at 10, a purchase of 4 at 100 gets 4 for 40, as simulated", async () => {
      await m.maker.placeOrder(m.sell(100, 10));
      const result = {
        spent: m.usd(40),
        received: m.atoms(4),
        resting: 0n,
        unfilled: 0n,
        maxFillsReached: false,
        stopped: undefined,
      };
      expect(await m.taker.isFirstRelease()).toBe(isFirstRelease);
      expect(await m.taker.simulateOrder(m.buy(4, 100))).toEqual({ ...result, locked: 0n, fillCount: 1 });
      const change = await m.change(m.taker, async () =>
        expect(await m.taker.placeOrder(m.buy(4, 100))).toMatchObject({ ...result, orderId: undefined }),
      );
      expect(change).toEqual([m.atoms(4), -m.usd(40)]);
    });

    test("a cheaper ask that lands first does not make it more than 4", async () => {
      await m.maker.placeOrder(m.sell(100, 10));
      const taker = m.racing(m.taker, () => m.maker.placeOrder(m.sell(100, 1)));
      expect(await taker.placeOrder(m.buy(4, 100))).toMatchObject({
        received: m.atoms(4),
        spent: m.usd(isFirstRelease ? 40 : 4),
      });
    });

    test("nor does an ask that lands on an empty book", async () => {
      const taker = m.racing(m.taker, () => m.maker.placeOrder(m.sell(100, 10)));
      expect(await taker.placeOrder(m.buy(4, 100))).toMatchObject({ received: m.atoms(4), spent: m.usd(40) });
    });

    test("if the best ask is cancelled first, the next is taken", async () => {
      for (const price of [10, 11]) await m.maker.placeOrder(m.sell(100, price));
      const taker = m.racing(m.taker, () => m.maker.cancelOrder(1));
      expect(await taker.placeOrder(m.buy(4, 100))).toMatchObject({ received: m.atoms(4), spent: m.usd(44) });
    });

    test("a remainder rests at the typed price, where a sale finds it", async () => {
      await m.maker.placeOrder(m.sell(4, 10.1));
      expect(await m.taker.placeOrder(m.buy(10, 10.25))).toMatchObject({
        orderId: 2,
        spent: m.usd(40.4),
        received: m.atoms(4),
        resting: m.atoms(6),
        unfilled: 0n,
      });
      expect(await m.maker.placeOrder(m.sell(5, 10.25))).toMatchObject({
        orderId: undefined,
        spent: m.atoms(5),
        received: m.usd(51.25),
      });
      expect((await m.taker.order(2)).askLeft).toBe(m.atoms(1));
    });

    test("an account that holds exactly quantity x price can buy", async () => {
      await m.maker.placeOrder(m.sell(100, 10));
      const buyer = await m.holding(m.quote, m.usd(40));
      await buyer.placeOrder(m.buy(4, 10));
      expect(await m.wallet(buyer)).toEqual([m.atoms(4), 0n]);
    });

    test("each execution does what it says", async () => {
      const now = { execution: "immediate_or_cancel" };
      expect(await m.taker.placeOrder(m.buy(5, 10, now))).toMatchObject({
        received: 0n,
        unfilled: m.atoms(5),
      });
      for (const price of [10, 10, 10]) await m.maker.placeOrder(m.sell(1, price));
      for (const call of ["simulateOrder", "placeOrder"]) {
        await expect(m.taker[call](m.buy(5, 10, { execution: "post_only" }))).rejects.toThrow("would trade");
        await expect(m.taker[call](m.buy(5, 10, { execution: "fill_or_kill" }))).rejects.toThrow(
          "not filled",
        );
        await expect(m.taker[call](m.buy(1, 10, { expires: { height: 1 } }))).rejects.toThrow(
          "expiry has passed",
        );
        await expect(m.taker[call](m.buy(0, 10))).rejects.toThrow("zero amount");
      }
      expect(await m.taker.placeOrder(m.buy(5, 10, { maxFills: 1 }))).toMatchObject({
        orderId: undefined,
        unfilled: m.atoms(4),
        maxFillsReached: true,
      });
      expect(await m.taker.placeOrder(m.buy(5, 10, { execution: "rest" }))).toMatchObject({
        orderId: 4,
        fills: [],
        resting: m.atoms(5),
      });
      expect(await m.taker.placeOrder(m.buy(5, 10, now))).toMatchObject({
        received: m.atoms(2),
        resting: 0n,
        unfilled: m.atoms(3),
      });
    });

    test("a new price keeps what is left, and the receipt names the top-up or the refund", async () => {
      await m.maker.placeOrder(m.buy(10, 10));
      await m.taker.placeOrder(m.sell(4, 10));
      for (const [price, topUp, refund] of [
        [12, 12, 0],
        [9, 0, 18],
      ]) {
        const change = await m.change(m.maker, async () =>
          expect(
            await m.maker.updateOrder({ orderId: 1, base: m.base, price: m.price(price) }),
          ).toMatchObject({ orderId: 1, rests: true, topUp: m.usd(topUp), refund: m.usd(refund), spent: 0n }),
        );
        expect(change).toEqual([0n, m.usd(refund) - m.usd(topUp)]);
      }
      expect(await m.maker.order(1)).toMatchObject({ offerLeft: m.usd(54), askLeft: m.atoms(6) });
    });

    test.each([
      ["sell", 90, 11],
      ["buy", 90, 11],
      ["buy", 1, 5],
    ])(
      "a %s of 100, of which %d fill just before a move to %d, trades at most 100",
      async (side, filled, price) => {
        await m.maker.placeOrder(m[side](100, 10));
        const maker = m.racing(m.maker, () =>
          m.taker.placeOrder(m[side === "buy" ? "sell" : "buy"](filled, 10)),
        );
        const update = maker.updateOrder({ orderId: 1, base: m.base, price: m.price(price) });
        await (isFirstRelease ? expect(update).rejects.toThrow("order changed") : update);
        expect((await m.maker.order(1))[side === "buy" ? "askLeft" : "offerLeft"]).toBe(
          m.atoms(100 - filled),
        );
      },
    );

    test("expectedLeft refuses an update that a fill has overtaken", async () => {
      await m.maker.placeOrder(m.sell(100, 10));
      const update = { orderId: 1, base: m.base, quantity: m.atoms(50), expectedLeft: m.atoms(100) };
      await expect(m.racing(m.maker, () => fill(1, 10)).updateOrder(update)).rejects.toThrow("order changed");
      await expect(m.maker.updateOrder(update)).rejects.toThrow("order changed");
      expect((await m.maker.updateOrder({ ...update, expectedLeft: m.atoms(99) })).refund).toBe(m.atoms(49));
    });

    test("an update to smaller totals reports the refund that it got, after a fill that landed first", async () => {
      await m.maker.placeOrder(m.sell(100, 10));
      const maker = m.racing(m.maker, () => fill(1, 100));
      const receipt = await maker.updateOrder({
        orderId: 1,
        offerAmount: m.atoms(50),
        askAmount: m.usd(500),
      });
      expect([receipt.topUp, receipt.refund]).toEqual([0n, m.atoms(40)]);
    });

    test("optional cancels pass over orders that are gone, or go just before", async () => {
      for (const price of [10, 11, 12]) await m.maker.placeOrder(m.sell(1, price));
      await fill(1, 10);
      const cancels = [1, 2, 3, 3].map((cancel) => ({ cancel, optional: true }));
      const { skipped } = await m.racing(m.maker, () => fill(2, 11)).batch(cancels);
      expect(skipped).toEqual(
        [0, 1, 3].map((index) => ({ index, reason: expect.stringMatching(/^order not found/) })),
      );
      expect(await m.maker.orders()).toEqual([]);
      expect((await m.maker.batch(cancels)).skipped).toHaveLength(4);
      await expect(m.maker.batch([{ cancel: 1 }])).rejects.toThrow("order not found");
    });

    test("simulateFill tells what executeOrder does", async () => {
      await m.maker.placeOrder(m.sell(10, 10));
      expect(await m.taker.simulateFill(1)).toEqual({ spent: m.usd(100), received: m.atoms(10) });
      const quote = await m.taker.simulateFill(1, { amount: m.usd(35) + 1n });
      expect(await m.taker.executeOrder(1, { ...m.quote, amount: quote.spent })).toMatchObject(quote);
      await expect(m.taker.simulateFill(1, { amount: m.usd(100) })).rejects.toThrow(
        "insufficient order amount left",
      );
      await expect(m.taker.simulateFill(1, { minReceive: m.atoms(10) })).rejects.toThrow(
        "min_receive not met",
      );
    });
  },
);

describe.each(CODES)("%s code", (_, isFirstRelease) => {
  let m;
  beforeEach(async () => (m = await openMarket(PAIRS[0], { isFirstRelease })));

  test("quantity x price need not be whole", async () => {
    await m.maker.placeOrder(m.sell("9.756097", 10.5));
    await m.maker.placeOrder(m.buy("9.756097", 9.5));
    expect(await m.maker.orders({ oldestFirst: true })).toMatchObject([
      { offerLeft: 9_756_097n, askLeft: 102_439_019n },
      { offerLeft: 92_682_921n, askLeft: 9_756_097n },
    ]);
  });

  test("a sale whose total is not whole trades with a bid at its very price", async () => {
    await m.maker.placeOrder(m.buy(20, 10.5));
    expect(await m.taker.placeOrder(m.sell("9.756097", 10.5))).toMatchObject({
      spent: 9_756_097n,
      received: 102_439_018n,
      orderId: undefined,
    });
  });

  test("a remainder below the minimum size is reported as unfilled", async () => {
    m = await openMarket(PAIRS[0], {
      isFirstRelease,
      minOrderSizes: [{ denom: "uatom", amount: 2_000_000n }],
    });
    await m.maker.placeOrder(m.sell(4, 10));
    await expect(m.taker.simulateOrder(m.buy(1, 10))).rejects.toThrow("order too small");
    expect(await m.taker.placeOrder(m.buy(5, 10))).toMatchObject({
      orderId: undefined,
      unfilled: m.atoms(1),
      stopped: "minimum",
    });
  });

  test("a refund that became a claim is held, and not reported as paid", async () => {
    for (const price of [10, 11]) await m.maker.placeOrder(m.sell(10, price));
    await m.chain.setBlocked(m.maker.sender);
    const mine = (info, amount) => [{ owner: m.maker.sender, asset: { ...info, amount } }];
    const held = (coins) => ({
      refund: 0n,
      held: mine(m.base, m.atoms(coins)),
      credited: mine(m.base, m.atoms(coins)),
    });
    expect(await m.maker.updateOrder({ orderId: 1, base: m.base, quantity: m.atoms(7) })).toMatchObject(
      held(3),
    );
    expect(await m.maker.cancelOrder(1)).toMatchObject({ orderId: 1, ...held(7) });
    expect((await m.taker.placeOrder(m.buy(1, 11))).held).toEqual(mine(m.quote, m.usd(11)));
    const { receipts } = await m.maker.cancelAll({ holdRefunds: true });
    expect(receipts).toMatchObject([{ held: [], credited: mine(m.base, m.atoms(9)) }]);
    expect(await m.maker.withdraw(m.base, { to: m.taker.sender })).toMatchObject({
      received: m.atoms(19),
      debited: mine(m.base, m.atoms(19)),
    });
  });

  test("an order that moves between two pages is listed once, in its new place", async () => {
    const asks = Array.from({ length: 101 }, (_, index) => ({
      place: m.sell(1, 10 + index, { execution: "post_only" }),
    }));
    for (const part of [asks.slice(0, 100), asks.slice(100)]) await m.maker.batch(part);
    const start = await m.chain.snapshot();
    const query = m.chain.queryContractSmart.bind(m.chain);
    async function moveAfterNextPage() {
      await m.chain.restore(start);
      jest.spyOn(m.chain, "queryContractSmart").mockImplementationOnce(async (...args) => {
        const page = await query(...args);
        await m.maker.updateOrder({ orderId: 1, base: m.base, price: "500" });
        return page;
      });
    }
    await moveAfterNextPage();
    expect((await m.taker.book(m.base, m.quote)).map(({ id }) => id)).toEqual([
      ...asks.slice(1).map((_, index) => index + 2),
      1,
    ]);
    await moveAfterNextPage();
    const levels = await m.taker.depth(m.base, m.quote);
    expect([levels.length, levels[0].price, levels.at(-1).price]).toEqual([101, "11", "500"]);
  });
});
