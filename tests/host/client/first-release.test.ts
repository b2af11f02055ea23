import fc from "fast-check";
import { runs } from "../../support/random";
import { openMarket, PAIRS } from "./market";

let m;
beforeEach(async () => {
  m = await openMarket(PAIRS[0], { isFirstRelease: true });
  await m.maker.placeOrder(m.sell(10, 10));
});

const usd = (amount) => ({ denom: "uusd", amount });
const atom = (amount) => ({ denom: "uatom", amount });
const swap = { offer: usd(10n), minReceive: atom(1n) };

test.each([
  ["clientId", (book) => book.placeOrder(m.sell(1, 10, { clientId: "a" }))],
  ["selfTrade", (book) => book.simulateOrder(m.sell(1, 10, { selfTrade: "refuse" }))],
  ["useBalance", (book) => book.submitOrder({ offer: atom(1n), ask: usd(1n), useBalance: true })],
  ["useBalance", (book) => book.executeOrder(1, usd(10n), { useBalance: true })],
  ["useBalance", (book) => book.updateOrder({ orderId: 1, useBalance: true })],
  ["useBalance", (book) => book.batch([{ cancel: 1 }], { useBalance: true })],
  ["maxPrice", (book) => book.swap({ ...swap, maxPrice: "10" })],
  ["maxPrice", (book) => book.simulateSwap(usd(10n), m.base, { maxPrice: "10" })],
  ["minPrice", (book) => book.swap({ ...swap, minPrice: "0.1" })],
  ["minPrice", (book) => book.simulateSwap(usd(10n), m.base, { minPrice: "0.1" })],
  ["expires", (book) => book.swap({ ...swap, expires: { height: 1_000 } })],
  ["clientId", (book) => book.cancelOrder({ clientId: "a" })],
  ["clientId", (book) => book.updateOrder({ clientId: "a", price: "1" })],
  ["clientId", (book) => book.batch([{ cancel: { clientId: "a" }, optional: true }])],
  ["pair", (book) => book.cancelAll({ pair: [m.base, m.quote] })],
  ["minSurplus", (book) => book.matchOrders(m.base, m.quote, { minSurplus: [usd(1n)] })],
  ["deposit", (book) => book.deposit(usd(1n))],
  ["withdrawal of an amount", (book) => book.withdraw(m.quote, { amount: 1n })],
  ["`place` that can match", (book) => book.batch([{ place: m.buy(1, 10) }])],
  ["price for an update in a batch", (book) => book.batch([{ update: { orderId: 1, price: "1" } }])],
  [
    "optional operation",
    (book) => book.batch([{ update: { orderId: 1, expires: "never" }, optional: true }]),
  ],
])("%s is refused by name before anything is sent (%#)", async (feature, call) => {
  const height = await m.chain.getHeight();
  await expect(call(m.maker)).rejects.toThrow(`this book runs release 0.1.0, which has no ${feature}`);
  expect(await m.chain.getHeight()).toBe(height);
});

test("options that ask for what that code does anyway pass", async () => {
  const defaults = { selfTrade: "trade", useBalance: false, expires: "never" };
  expect((await m.taker.swap({ ...swap, ...defaults })).fills).toStrictEqual([
    { orderId: 1, maker: m.maker.sender, sold: atom(1n), paid: usd(10n) },
  ]);
  expect((await m.taker.simulateSwap(usd(10n), m.base, { sender: m.taker.sender })).received).toBe(1n);
  expect((await m.maker.updateOrder({ orderId: 1, ...defaults })).rests).toBe(true);
});

test("an update that would trade is refused, and does not rest across the book", async () => {
  await m.taker.placeOrder(m.buy(10, 9));
  await expect(m.maker.updateOrder({ orderId: 1, price: "8" })).rejects.toThrow("base required");
  await expect(m.maker.updateOrder({ orderId: 1, base: m.base, price: "8" })).rejects.toThrow(
    "release 0.1.0, which has no update that trades",
  );
});

test("a client follows a migration, also one that lands just before its order", async () => {
  expect(await m.racing(m.taker, m.migrate).placeOrder(m.buy(14, 100))).toMatchObject({
    received: m.atoms(10),
    resting: m.atoms(4),
  });
  const { orderId } = await m.maker.placeOrder(m.sell(1, 200, { clientId: "new" }));
  expect(await m.maker.order(orderId)).toMatchObject({ price: "200", clientId: "new" });
});

test("a failure that may have landed is not sent again", async () => {
  const send = jest.spyOn(m.chain, "executeMultiple").mockRejectedValue(new Error("not confirmed in time"));
  await expect(m.taker.placeOrder(m.buy(1, 10))).rejects.toThrow("not confirmed");
  expect(send).toHaveBeenCalledTimes(1);
});

test("orders at one price trade though a total was rounded, within the quantity and one unit", async () => {
  const order = (side, quantity, price = "0.0000000025") => ({ ...m[side](0, 1), quantity, price });
  m = await openMarket(PAIRS[1], { isFirstRelease: true });
  await m.maker.placeOrder(order("sell", 1234567890123456789n));
  expect((await m.taker.simulateOrder(order("buy", 10n ** 18n, "0.000000002499999"))).spent).toBe(0n);
  expect(await m.taker.placeOrder(order("buy", 10n ** 18n))).toMatchObject({
    spent: 2_500_000_000n,
    received: (2_500_000_000n * 1234567890123456789n) / 3_086_419_726n,
    orderId: undefined,
    stopped: "rounding",
  });
  await m.maker.cancelOrder(1);
  await m.maker.placeOrder(order("buy", 1234567890123456789n));
  expect(await m.taker.placeOrder(order("sell", 10n ** 18n))).toMatchObject({
    spent: 10n ** 18n,
    received: 2_499_999_999n,
  });
});

test("on any small book an order keeps to its quantity and its price, and does as simulated", async () => {
  await m.maker.cancelOrder(1);
  const empty = await m.chain.snapshot();
  const units = fc.bigInt(1n, 40n);
  const property = fc.asyncProperty(
    fc.constantFrom("buy", "sell"),
    fc.array(fc.tuple(units, units, fc.bigInt(0n, 10n)), { maxLength: 4 }),
    fc.bigInt(10n, 90n),
    fc.bigInt(1n, 40n),
    async (side, makers, quantity, tenths) => {
      await m.chain.restore(empty);
      const [offered, asked] = side === "buy" ? [atom, usd] : [usd, atom];
      for (const [offer, ask, paid] of makers) {
        const { orderId } = await m.maker.submitOrder({ offer: offered(offer), ask: asked(ask) });
        if (paid < ask && paid * offer >= ask) await m.maker.executeOrder(orderId, asked(paid));
      }
      const order = { ...m[side](0, 1), quantity, price: `${tenths / 10n}.${tenths % 10n}` };
      const { spent, received, resting, unfilled, locked, stopped } = await m.taker.simulateOrder(order);
      const change = await m.change(m.taker, async () =>
        expect(await m.taker.placeOrder(order)).toMatchObject({
          spent,
          received,
          resting,
          unfilled,
          stopped,
        }),
      );
      expect(side === "buy" ? change : change.toReversed()).toEqual([received, -spent - locked]);
      const [traded, worth] = side === "buy" ? [received, spent] : [spent, received];
      expect([traded + resting + unfilled, traded <= quantity]).toEqual([quantity, true]);
      expect((side === "buy" ? 1n : -1n) * (worth * 10n - traded * tenths)).toBeLessThanOrEqual(10n);
    },
  );
  await fc.assert(property, runs(300));
});
