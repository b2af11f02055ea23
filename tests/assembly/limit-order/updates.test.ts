// Updates that stay right when something else lands first. The older forms are in managing.test.ts.
import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const order = (order_id) => market.query({ order: { order_id } });

describe("a sale of 100, of which 90 fill just before its owner reprices", () => {
  test.each([
    ["a quantity", () => market.place("maker", "sell 100uatom at 10uusd"), () => ({})],
    ["totals", () => market.submit("maker", "100uatom", "1000uusd"), () => ({ base: market.info("uatom") })],
  ])("sells 100 in all, as %s", async (_, sell, naming) => {
    await sell();
    await market.fill("taker", 1, "900uusd");
    expect((await market.update("maker", { order_id: 1, price: "11", ...naming() })).payouts).toEqual([]);
    expect(await order(1)).toMatchObject({ side: "sell", price: "11", quantity: "100", quantity_left: "10" });
    expect((await market.swap("taker", "5000uusd", "uatom")).fills).toEqual(["1: 10uatom for 110uusd"]);
  });

  test("is not topped up by an update that expects 100", async () => {
    await market.place("maker", "sell 100uatom at 10uusd");
    await market.fill("taker", 1, "900uusd");
    const update = (expected_left) =>
      market.update("maker", { order_id: 1, price: "11", quantity: "100", expected_left }, "90uatom");
    await expectRefusal(update("100"), "order changed: order 1 has 10uatom left, 100uatom expected");
    await expectRefusal(update("9"), /^order changed/);
    expect((await update("10")).attributes).toMatchObject({ top_up: "90uatom", quantity: "190" });
  });
});

describe("with a bid of 10 at 10", () => {
  beforeEach(async () => {
    await market.place("taker", "buy 10uatom at 10uusd");
    await market.place("maker", "sell 10uatom at 12uusd");
  });

  test("a sale moved to 9 trades at 10, and is gone", async () => {
    const update = await market.update("maker", { order_id: 2, price: "9" });
    expect(update.payouts).toEqual(["maker 100uusd", "taker 10uatom"]);
    expect(update.attributes).toEqual({
      action: "update_order",
      order_id: "2",
      closed: "true",
      spent: "10uatom",
      received: "100uusd",
    });
    expect(await update.data()).toEqual({ order_id: null, spent: "10", received: "100" });
    expect(await market.query({ orders: {} })).toEqual({ orders: [] });
  });

  test("totals match when asked to, and what is left keeps the id", async () => {
    const update = { order_id: 2, offer_amount: "15", ask_amount: "135", execution: "match" };
    const { attributes, payouts } = await market.update("maker", update, "7uatom");
    expect(attributes).toMatchObject({
      order_id: "2",
      offer_asset: "5uatom",
      ask_asset: "45uusd",
      top_up: "5uatom",
    });
    expect(payouts).toEqual(["maker 100uusd", "maker 2uatom", "taker 10uatom"]);
  });

  test("a post_only update is refused and leaves the order as it was", async () => {
    await expectRefusal(
      market.update("maker", { order_id: 2, price: "10", execution: "post_only" }),
      /^post_only/,
    );
    expect((await order(2)).price).toBe("12");
  });

  test("a purchase that moves takes or returns the difference, and never buys more", async () => {
    expect((await market.update("taker", { order_id: 1, price: "9.5" })).payouts).toEqual(["taker 5uusd"]);
    await expectRefusal(
      market.update("taker", { order_id: 1, price: "11" }, "14uusd"),
      /^insufficient funds: the call needs 1uusd/,
    );
    await market.place("maker", "sell 50uatom at 11uusd");
    const { payouts } = await market.update("taker", { order_id: 1, price: "100" }, "905uusd");
    expect(payouts).toEqual(["maker 110uusd", "taker 10uatom", "taker 890uusd"]);
  });
});

test("a place is kept by a cut, and lost by one more unit that needs no more funds", async () => {
  for (let i = 0; i < 2; i++) await market.place("maker", "buy 100uatom at 0.1uusd");
  expect((await market.update("maker", { order_id: 1, quantity: "90" })).attributes.place_kept).toBe("true");
  expect((await market.update("maker", { order_id: 1, price: "0.10" })).attributes.place_kept).toBe("true");
  expect((await market.update("maker", { order_id: 1, quantity: "91" })).attributes).not.toHaveProperty(
    "place_kept",
  );
  expect(await market.queue("uusd", "uatom")).toEqual([2, 1]);
});

test("an update of the expiry says that the terms stayed", async () => {
  await market.submit("maker", "100uatom", "200uusd");
  await market.fill("taker", 1, "20uusd");
  const { attributes } = await market.update("maker", { order_id: 1, expires: { at_height: 999 } });
  expect(attributes).toMatchObject({ terms_kept: "true", expires: "height 999", offer_asset: "90uatom" });
  expect((await order(1)).filled_offer_amount).toBe("10");
});

test("a price is never guessed to be one way round", async () => {
  await market.submit("maker", "100uusd", "10uatom");
  const update = (fields) => market.update("maker", { order_id: 1, ...fields });
  await expectRefusal(update({ price: "9" }), /^base required: order 1 /);
  await expectRefusal(update({ quantity: "9", base: market.info("uatom") }), /^base required/);
  await expectRefusal(
    update({ price: "9", base: market.info("cw20") }),
    "invalid asset given: the token cw20 is not the base of order 1",
  );
  await expectRefusal(
    update({ price: "9", offer_amount: "1", ask_amount: "1" }),
    /takes either totals, or price and quantity$/,
  );
  await expectRefusal(update({ price: "9", execution: "fill_or_kill" }), /must be rest, post_only or match/);
  await expectRefusal(
    update({ expires: { never: {} }, execution: "match" }),
    /can match only with new terms$/,
  );
  expect((await update({ price: "9", base: market.info("uatom") })).attributes).toMatchObject({
    side: "buy",
    refund: "10uusd",
  });
  await expectRefusal(
    update({ price: "9", base: market.info("uusd") }),
    /the coin uusd is not the base of order 1$/,
  );
});

describe("a fill with no min_receive", () => {
  const reprice = (ask_amount, offer_amount = "100") =>
    market.update("maker", { order_id: 1, offer_amount, ask_amount });
  const fill = (fields) => market.fill("taker", 1, "210uusd", fields);
  beforeEach(() => market.submit("maker", "100uatom", "1000uusd"));

  test("is refused after an update to one unit, and so is its simulation", async () => {
    await reprice("1000", "1");
    const refusal =
      "min_receive required: order 1 asks 1000 a unit, more than 5% above its lowest price of 10";
    await expectRefusal(market.fill("taker", 1, "1000uusd"), refusal);
    await expectRefusal(market.query({ simulate_fill: { order_id: 1 } }), refusal);
  });

  test("passes at 5% above the lowest price and not a unit more, in however many steps", async () => {
    for (const ask of ["1020", "1040", "1051"]) await reprice(ask);
    await expectRefusal(fill(), /^min_receive required/);
    await reprice("1050");
    expect((await fill()).attributes.executor_receive).toBe("20uatom");
  });

  test("is measured from the lowest price ever, not the first", async () => {
    for (const ask of ["500", "1000"]) await reprice(ask);
    await expectRefusal(fill(), /lowest price of 5$/);
  });

  test("is refused after a change of form, of expiry or of purse too", async () => {
    await market.update("maker", { order_id: 1, price: "11", base: market.info("uatom") });
    await market.update("maker", { order_id: 1, expires: { at_height: 999 }, use_balance: true });
    await expectRefusal(fill(), /^min_receive required/);
  });

  test("is refused where the end of a sale is worth a fraction of its last unit", async () => {
    await market.place("maker", "sell 1001uusd at 0.001cw20");
    await market.fill("taker", 2, "1cw20");
    await expectRefusal(market.fill("taker", 2, "1cw20"), /^min_receive required: order 2 asks 1 a unit/);
  });

  test("gets back what it sent for a unit that a small rise took away", async () => {
    await reprice("1001");
    expect((await market.fill("taker", 1, "20uusd")).payouts).toEqual([
      "maker 11uusd",
      "taker 1uatom",
      "taker 9uusd",
    ]);
    expect((await market.fill("taker", 1, "21uusd")).payouts).toEqual(["maker 21uusd", "taker 2uatom"]);
  });

  test("gets it back from a purchase too, whose last unit it was", async () => {
    await market.submit("maker", "2uatom", "2000uusd");
    await market.update("maker", { order_id: 2, base: market.info("uusd"), price: "0.000999" });
    expect((await market.fill("taker", 2, "2000uusd")).attributes.bidder_receive).toBe("1002uusd");
  });

  test("does not hold up a fill with one, or a swap", async () => {
    await reprice("2100");
    expect((await fill({ min_receive: "0" })).attributes.executor_receive).toBe("10uatom");
    expect((await market.swap("taker", "21uusd", "uatom")).fills).toEqual(["1: 1uatom for 21uusd"]);
  });
});
