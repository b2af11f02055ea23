// What only the current contract can do.
import { bech32 } from "bech32";
import { LimitOrderClient } from "../../../host";
import { openMarket, PAIRS } from "./market";

let m;
const base = (coins) => ({ ...m.base, amount: m.atoms(coins) });
const quote = (coins) => ({ ...m.quote, amount: m.usd(coins) });
const post = { execution: "post_only" };

describe.each(PAIRS)("%s of %d decimals for %s of %d", (...pair) => {
  beforeEach(async () => (m = await openMarket(pair)));

  test("maxPrice keeps a swap from an ask of 1 at 960 that lands first", async () => {
    await m.maker.placeOrder(m.sell(4, 10));
    const limit = { maxPrice: m.price(10.05) };
    const result = { spent: m.usd(40), received: m.atoms(4), refund: m.usd(960) };
    const taker = m.racing(m.taker, async () => {
      await m.maker.placeOrder(m.sell(1, 960));
      expect(await m.taker.simulateSwap(quote(1000), m.base, limit)).toMatchObject(result);
    });
    expect(await taker.swap({ offer: quote(1000), minReceive: base(4), ...limit })).toMatchObject(result);
    await expect(
      taker.swap({ offer: quote(960), minReceive: base(1), expires: { height: 1 } }),
    ).rejects.toThrow("expiry has passed");
  });

  test("a plain fill of an order that was made dearer is refused, however long ago that was", async () => {
    await m.maker.submitOrder({ offer: base(100), ask: quote(1000) });
    await m.maker.updateOrder({ orderId: 1, offerAmount: 1n, askAmount: m.usd(1000) });
    await expect(m.taker.executeOrder(1, quote(1000))).rejects.toThrow("min_receive required");
    expect(await m.taker.executeOrder(1, quote(1000), { minReceive: 1n })).toMatchObject({
      spent: m.usd(1000),
      received: 1n,
    });
  });

  test("a sale that is updated to 9 trades with a bid at 10", async () => {
    await m.taker.placeOrder(m.buy(10, 10));
    await m.maker.placeOrder(m.sell(4, 11));
    expect(await m.maker.updateOrder({ orderId: 2, quantity: m.atoms(10), price: m.price(9) })).toMatchObject(
      { rests: false, topUp: m.atoms(6), spent: m.atoms(10), received: m.usd(100) },
    );
  });

  test("a purchase in Mirror's form takes a price, is topped up, and buys no more than it asked", async () => {
    await m.taker.placeOrder(m.sell(100, 11));
    await m.maker.submitOrder({ offer: quote(100), ask: base(10) });
    const change = await m.change(m.maker, () =>
      m.maker.updateOrder({ orderId: 2, base: m.base, price: m.price(20) }),
    );
    expect(change).toEqual([m.atoms(10), -m.usd(10)]);
  });

  test("orders are found by client id", async () => {
    await m.maker.placeOrder(m.buy(10, 10, { clientId: "bid" }));
    await m.taker.placeOrder(m.sell(4, 10));
    expect((await m.maker.updateOrder({ clientId: "bid", offer: m.quote, price: m.price(11) })).topUp).toBe(
      m.usd(6),
    );
    expect(await m.maker.order(1)).toMatchObject({
      side: "buy",
      price: m.price(11),
      quantity: m.atoms(10),
      quantityLeft: m.atoms(6),
      clientId: "bid",
    });
    await expect(m.maker.updateOrder({ clientId: "bid", offer: m.base, price: "1" })).rejects.toThrow(
      "order not found",
    );
    expect(await m.maker.cancelOrder({ clientId: "bid" })).toMatchObject({ orderId: 1, refund: m.usd(66) });
  });

  test("trading from a balance leaves the wallet alone until a withdrawal", async () => {
    const useBalance = true;
    const mine = (...assets) => assets.map((asset) => ({ owner: m.maker.sender, asset }));
    const { credited } = await m.maker.deposit([base(4), quote(500), base(6)]);
    expect(credited).toHaveLength(2);
    expect(credited).toEqual(expect.arrayContaining(mine(base(10), quote(500))));
    await m.taker.placeOrder(m.sell(3, 20));
    const change = await m.change(m.maker, async () => {
      expect((await m.maker.executeOrder(1, quote(20), { useBalance })).debited).toEqual(mine(quote(20)));
      await m.maker.swap({ offer: quote(40), minReceive: base(2), useBalance });
      await m.maker.submitOrder({ offer: base(3), ask: quote(90), useBalance });
      await m.maker.placeOrder(m.buy(10, 10, { useBalance }));
      await m.maker.updateOrder({ orderId: 3, price: m.price(11) });
      await m.maker.batch([{ update: { orderId: 3, price: m.price(12) } }, { cancel: 2 }]);
      await m.maker.batch([{ place: m.sell(13, 30) }], { useBalance });
      expect((await m.taker.placeOrder(m.sell(10, 12))).credited).toEqual(mine(base(10)));
    });
    expect(change).toEqual([0n, 0n]);
    const withdrawn = await m.change(m.maker, async () => {
      await m.maker.withdraw(m.quote, { amount: m.usd(300) });
      await m.maker.withdraw(base(1));
      expect((await m.maker.withdraw(m.base)).received).toBe(m.atoms(9));
    });
    expect(withdrawn).toEqual([m.atoms(10), m.usd(300)]);
    expect(await m.maker.balances(m.maker.sender)).toEqual([quote(20)]);
  });

  test("a refund that goes to the balance does not pay for an order from the wallet", async () => {
    await m.maker.deposit(base(10));
    await m.maker.placeOrder(m.sell(10, 10, { useBalance: true }));
    const change = await m.change(m.maker, () => m.maker.batch([{ cancel: 1 }, { place: m.sell(10, 11) }]));
    expect([change, await m.maker.balances(m.maker.sender)]).toEqual([[-m.atoms(10), 0n], [base(10)]]);
  });

  test("a batch is funded although its optional operations fall away, and counts them across its messages", async () => {
    await m.maker.batch([{ place: m.sell(10, 11) }, { place: m.buy(10, 9) }]);
    await m.taker.placeOrder(m.sell(1, 15));
    const maker = m.racing(m.maker, () => m.taker.placeOrder(m.buy(10, 11)));
    const { skipped, orderIds } = await maker.batch([
      { cancel: 1, optional: true },
      { update: { orderId: 99, price: "1" }, optional: true },
      { place: m.sell(10, 12, post) },
      { update: { orderId: 2, price: m.price(10) }, optional: true },
      { place: m.buy(1, 11.5, { ...post, expires: { height: 1 } }), optional: true },
      { update: { clientId: "gone", price: "1" }, optional: true },
      { submit: { offer: base(1), ask: quote(1), ...post }, optional: true },
    ]);
    expect(skipped.map(({ index, reason }) => `${index} ${reason.split(":")[0]}`)).toEqual([
      "0 order not found",
      "1 order not found",
      "4 expiry has passed",
      "5 order not found",
      "6 post_only order would trade",
    ]);
    expect(orderIds).toEqual([4]);
  });

  test("an account with all its funds in an order can replace it", async () => {
    const owner = await m.holding(m.quote, m.usd(100));
    await owner.placeOrder(m.buy(10, 10, { clientId: "bid" }));
    const { orderIds } = await owner.batch([
      { cancel: { clientId: "bid" }, optional: true },
      { place: m.buy(20, 5, { clientId: "bid" }) },
      { update: { clientId: "bid", price: m.price(4) } },
    ]);
    expect([orderIds, await m.wallet(owner)]).toEqual([[2], [0n, m.usd(20)]]);
  });
});

describe("in smallest units", () => {
  beforeEach(async () => (m = await openMarket(["coin", 0, "coin", 0])));

  test.each([
    [3, 10.5, {}, "33"],
    [3, 10.5, post, "31"],
    [30_000, 1, {}, "30003"],
    [3_000_000, 1, {}, "3000050"],
    [3_000_000, 1, { maxFills: 7 }, "3000007"],
  ])("a purchase of %d at %d with %j sends %s", async (quantity, price, options, amount) => {
    if (!options.execution) await m.maker.placeOrder(m.sell(1, price));
    const { trace } = await m.taker.placeOrder(m.buy(quantity, price, options));
    expect(trace[0].funds).toEqual([{ denom: "uusd", amount }]);
  });

  test("the headroom pays for rounding, and leaves room for a known fee", async () => {
    for (const quantity of [1, 1]) await m.maker.placeOrder(m.sell(quantity, 10.5));
    expect(await m.taker.placeOrder(m.buy(2, 10.5))).toMatchObject({ received: 2n, spent: 22n });
    const fee = { gas: "1000000", amount: [{ denom: "uusd", amount: "7" }] };
    const buyer = new LimitOrderClient(m.chain, m.maker.address, (await m.holding(m.quote, 47n)).sender, {
      fee,
    });
    expect((await buyer.placeOrder(m.buy(4, 10))).resting).toBe(4n);
  });

  test("an owner with an empty wallet can move a bid whose total is not whole", async () => {
    const owner = await m.holding(m.quote, 31n);
    await owner.placeOrder(m.buy(3, 10.5));
    expect((await owner.updateOrder({ orderId: 1, price: "10.4" })).topUp).toBe(0n);
  });

  test("selfTrade reaches the contract", async () => {
    await m.maker.placeOrder(m.sell(1, 10));
    const [refuse, sender] = [{ selfTrade: "refuse" }, m.maker.sender];
    await expect(m.maker.simulateOrder({ ...m.buy(1, 10, refuse), sender })).rejects.toThrow(
      "self-trade refused",
    );
    await expect(m.maker.simulateSwap(quote(10), m.base, { ...refuse, sender })).rejects.toThrow(
      "self-trade refused",
    );
    await expect(m.maker.swap({ offer: quote(10), minReceive: base(1), ...refuse })).rejects.toThrow(
      "self-trade refused",
    );
    expect(await m.maker.placeOrder(m.buy(1, 10, { selfTrade: "cancel_resting" }))).toMatchObject({
      orderId: 2,
      fills: [],
    });
  });

  test("the two fills of a crossing name each other, and minSurplus guards it", async () => {
    await m.maker.batch(
      [m.sell(1, 10), m.buy(1, 12)].map((order) => ({ place: { ...order, execution: "rest" } })),
    );
    await expect(m.taker.matchOrders(m.base, m.quote, { minSurplus: [quote(3)] })).rejects.toThrow(
      "min_surplus not met",
    );
    const { fills } = await m.taker.matchOrders(m.base, m.quote, { minSurplus: [quote(2)] });
    expect(fills.map(({ orderId, crossedWith, taker }) => [orderId, crossedWith, taker]).sort()).toEqual([
      [1, 2, m.taker.sender],
      [2, 1, m.taker.sender],
    ]);
  });

  test("a cancelAll that fails part of the way says how far it got", async () => {
    for (const count of [100, 1]) await m.maker.batch(Array(count).fill({ place: m.sell(1, 10) }));
    const send = m.chain.executeMultiple.bind(m.chain);
    jest
      .spyOn(m.chain, "executeMultiple")
      .mockImplementationOnce(send)
      .mockRejectedValue(new Error("no answer"));
    await expect(m.maker.cancelAll()).rejects.toThrow("no answer; 100 orders were cancelled before that");
  });

  test("cancelAll keeps to a pair", async () => {
    await m.maker.batch(
      [m.sell(1, 10), m.sell(1, 10, { quote: { denom: "ueur" } }), m.buy(1, 9)].map((place) => ({ place })),
    );
    expect((await m.maker.cancelAll({ pair: [m.quote, m.base] })).orderIds).toEqual([1, 3]);
  });

  test.each(["wasm", "cosmos"])("a coin whose denom is a %s address is read as a coin", async (prefix) => {
    const denom = bech32.encode(prefix, bech32.toWords(Buffer.alloc(20, 7)));
    await m.chain.mint(m.maker.sender, [{ denom, amount: "5" }]);
    await m.maker.submitOrder({ offer: { denom, amount: 5n }, ask: quote(50) });
    const { received, fills } = await m.taker.swap({ offer: quote(50), minReceive: { denom, amount: 5n } });
    expect([received, fills[0].sold]).toEqual([5n, { denom, amount: 5n }]);
  });
});
