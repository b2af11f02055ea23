// An edit to a returned object is applied or refused by name, and what came along is no instruction.
import { openMarket } from "./market";

const atom = (amount) => ({ denom: "uatom", amount });
const usd = (amount) => ({ denom: "uusd", amount });
const pair = { base: { denom: "uatom" }, quote: { denom: "uusd" } };
const WHOLE_COINS = ["coin", 0, "coin", 0];

let m;
async function expectRefused(call, text) {
  const height = await m.chain.getHeight();
  await expect(call()).rejects.toThrow(text);
  expect(await m.chain.getHeight()).toBe(height);
}

describe("of a sale of 100 with 40 filled", () => {
  const expires = { height: 500 };
  let order;
  beforeEach(async () => {
    m = await openMarket(WHOLE_COINS);
    await m.maker.placeOrder(m.sell(100, 10, { clientId: "a", expires }));
    await m.taker.placeOrder(m.buy(40, 10));
    order = await m.maker.order(1);
  });
  const updates = [(update) => m.maker.updateOrder(update), (update) => m.maker.batch([{ update }])];
  const cancels = [(cancel) => m.maker.cancelOrder(cancel), (cancel) => m.maker.batch([{ cancel }])];
  const submits = [(submit) => m.taker.submitOrder(submit), (submit) => m.taker.batch([{ submit }])];
  const places = [
    (place) => m.taker.placeOrder(place),
    (place) => m.taker.simulateOrder(place),
    (place) => m.taker.batch([{ place }]),
  ];

  test.each([
    [{ price: "11" }, { price: "11", quantityLeft: 60n, expires }],
    [{ expires: "never" }, { price: "10", quantityLeft: 60n, expires: "never" }],
    [{ quantity: 70n }, { price: "10", quantity: 110n, quantityLeft: 70n }],
    [{ useBalance: true }, { useBalance: true, quantityLeft: 60n }],
    [
      { offerAmount: 5n, askAmount: 60n },
      { offerLeft: 5n, askLeft: 60n },
    ],
  ])("an edit is applied, and nothing else (%#)", async (edit, result) => {
    await m.maker.updateOrder({ ...order, ...edit });
    expect(await m.maker.order(1)).toMatchObject(result);
  });

  test("an edit in place counts too", async () => {
    order.expires.height = 600;
    await m.maker.updateOrder(order);
    expect((await m.maker.order(1)).expires).toEqual({ height: 600 });
  });

  test.each([
    ["side", { side: "buy" }],
    ["quantityLeft", { quantityLeft: 5n }],
    ["offerLeft", { offerLeft: 5n }],
    ["offer", { offer: atom(5n) }],
    ["ask", { ask: usd(5n) }],
    ["offer", { offer: atom(5n), ask: usd(5n) }],
    ["clientId", { clientId: "b" }],
    ["owner", { owner: "other" }],
  ])("an edit to %s is refused by an update and a cancel (%#)", async (key, edit) => {
    for (const call of [...updates, ...cancels])
      await expectRefused(() => call({ ...order, ...edit }), `\`${key}\``);
  });

  test.each([
    ["price", { price: "12" }, { expires: "never" }],
    ["expires", { expires: { height: 100 } }, { price: "11" }],
    ["quantity", { quantity: 5n }, { price: "11" }],
  ])("a stale %s is not restored, but does not hinder a cancel", async (key, since, edit) => {
    await m.maker.updateOrder({ orderId: 1, ...since });
    for (const call of updates) await expectRefused(() => call({ ...order, ...edit }), `\`${key}\``);
    expect((await m.maker.cancelOrder(order)).orderId).toBe(1);
  });

  test("a refill to the same figure must be written out", async () => {
    const refill = { price: "12", quantity: 100n, expectedLeft: 60n };
    await expectRefused(
      () => m.maker.updateOrder({ ...order, ...refill }),
      /`quantity`.*write { orderId: 1 }/,
    );
    expect((await m.maker.updateOrder({ orderId: 1, ...refill })).topUp).toBe(40n);
  });

  test("a deep copy names its order, but an edit to it cannot be told from its age", async () => {
    const copy = { ...order, offer: { ...order.offer }, ask: { ...order.ask } };
    await expectRefused(() => m.maker.updateOrder({ ...copy, price: "11" }), "`price`");
    await expectRefused(() => m.taker.submitOrder({ ...copy, price: "11" }), "`price`");
    expect((await m.maker.cancelOrder(copy)).refund).toBe(60n);
  });

  test("submitOrder takes the totals and the expiry, and neither a price nor a stranger's name", async () => {
    for (const call of submits) await expectRefused(() => call({ ...order, price: "20" }), "`price`");
    await expectRefused(() => m.maker.submitOrder(order), "`clientId`");
    const { orderId } = await m.taker.submitOrder({ ...order, ask: usd(2_000n) });
    const submitted = await m.taker.order(orderId);
    expect(submitted).toMatchObject({ offer: atom(100n), ask: usd(2_000n), expires });
    expect(submitted.clientId).toBeUndefined();
  });

  test("placeOrder takes no size, name, expiry or upturned price that only came along", async () => {
    let place = { ...order, ...pair };
    for (const [key, value] of Object.entries({ quantity: 60n, expires: undefined, clientId: "mine" })) {
      for (const call of places) await expectRefused(() => call(place), `\`${key}\``);
      place = { ...place, [key]: value };
    }
    const turned = { ...place, side: "buy", base: pair.quote, quote: pair.base };
    await expectRefused(() => m.taker.placeOrder(turned), "`price`");
    expect((await m.taker.placeOrder(place)).resting).toBe(60n);
  });

  test("a swap and a fill do not take a stranger's balance mode or expiry", async () => {
    await m.maker.updateOrder({ orderId: 1, useBalance: true });
    await m.maker.placeOrder(m.buy(500, 9));
    order = await m.taker.order(1);
    expect((await m.taker.executeOrder(1, usd(10n), { ...order, minReceive: 1n })).debited).toEqual([]);
    await m.chain.advanceBlocks(500);
    expect((await m.taker.swap({ ...order, minReceive: usd(1n) })).received).toBe(900n);
  });

  test("an order is no filter for cancelAll", () =>
    expectRefused(() => m.maker.cancelAll(order), "no filter"));

  test("a level of depth gives its totals only to an order of its side, and its price to none", async () => {
    await m.maker.placeOrder(m.buy(100, 2));
    const [[bid], [ask]] = [await m.maker.depth(m.quote, m.base), await m.maker.depth(m.base, m.quote)];
    for (const call of places) await expectRefused(() => call({ ...m.sell(200, 9), ...bid }), "bidsAndAsks");
    for (const level of [bid, { ...ask, price: "11" }]) {
      for (const call of updates)
        await expectRefused(() => call({ orderId: 1, ...level }), "not on the side");
    }
    await m.maker.updateOrder({ orderId: 1, ...ask, askAmount: ask.askAmount - 1n });
    expect(await m.maker.order(1)).toMatchObject({ offerLeft: 60n, askLeft: 599n });
  });

  test("a claim never pays more than an amount that was written", async () => {
    await m.maker.deposit([atom(500n), usd(500n)]);
    const [balance] = await m.maker.balances(m.maker.sender);
    await expectRefused(() => m.maker.claim({ ...balance, amount: 5n }), "use `withdraw`");
    await expectRefused(() => m.maker.withdraw(usd(5n), { amount: 7n }), "give only one");
    expect((await m.maker.claim(order.offer)).received).toBe(500n);
    expect((await m.maker.claim(usd(500n))).received).toBe(500n);
  });
});

describe.each([false, true])("of an order of totals, where isFirstRelease is %s", (isFirstRelease) => {
  let stale;
  beforeEach(async () => {
    m = await openMarket(WHOLE_COINS, { isFirstRelease });
    await m.maker.submitOrder({ offer: atom(100n), ask: usd(1_000n) });
    stale = await m.maker.order(1);
    await m.taker.executeOrder(1, usd(900n));
  });

  test("a quantity that was decided on before a fill is refused", async () => {
    const edit = { base: m.base, price: "11", quantity: 100n };
    await expect(m.maker.updateOrder({ ...stale, ...edit })).rejects.toThrow("order changed");
    expect((await m.maker.updateOrder({ ...(await m.maker.order(1)), ...edit })).topUp).toBe(90n);
  });

  test("what released programs spread still works, deep copies too", async () => {
    const copy = { ...stale, offer: { ...stale.offer }, ask: { ...stale.ask } };
    await m.maker.updateOrder({ ...copy, orderId: 1, expires: { height: 400 } });
    await m.maker.updateOrder({
      ...stale,
      orderId: 1,
      offerAmount: 7n,
      askAmount: 77n,
      expires: { height: 500 },
    });
    expect(await m.maker.order(1)).toMatchObject({ offerLeft: 7n, askLeft: 77n, expires: { height: 500 } });
    for (const order of [stale, copy, { ...stale, offer: atom(1n), ask: usd(20n) }]) {
      const { orderId } = await m.maker.submitOrder(order);
      expect(await m.maker.order(orderId)).toMatchObject({ offer: order.offer, ask: order.ask });
    }
  });
});
