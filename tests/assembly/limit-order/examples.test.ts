// The worked examples of docs/matching.md, under its headings.
import { Market } from "./market";

const market = Market.forEachTest();
const left = async (order_id) => {
  const { quantity_left, price } = await market.query({ order: { order_id } });
  return `${quantity_left} at ${price}`;
};

test("two forms of order", async () => {
  await market.place("maker", "sell 100uatom at 10uusd");
  const priced = await market.place("taker", "buy 4uatom at 100uusd", { funds: ["400uusd"] });
  expect(priced.payouts).toEqual(["maker 40uusd", "taker 360uusd", "taker 4uatom"]);
  const totals = await market.submit("taker", "400uusd", "4uatom", { execution: "match" });
  expect(totals.payouts).toEqual(["maker 400uusd", "taker 40uatom"]);
});

test("priority", async () => {
  await market.place("maker", "sell 400uatom at 10.1uusd");
  expect((await market.place("taker", "buy 1000uatom at 10.25uusd")).fills).toEqual([
    "1: 400uatom for 4040uusd",
  ]);
  expect(await left(2)).toBe("600 at 10.25");
  expect((await market.place("maker", "sell 500uatom at 10.2uusd")).fills).toEqual([
    "2: 5125uusd for 500uatom",
  ]);
  expect(await left(2)).toBe("100 at 10.25");
});

describe("rounding", () => {
  test("favours the resting order", async () => {
    await market.place("maker", "sell 3uatom at 10.25uusd");
    expect((await market.place("taker", "buy 3uatom at 10.25uusd")).attributes.spent).toBe("31uusd");
    expect((await market.place("maker", "buy 3uatom at 10.25uusd")).attributes.offer_asset).toBe("30uusd");
    expect((await market.place("taker", "sell 3uatom at 10.25uusd")).attributes.received).toBe("30uusd");
  });

  test("can pay a seller nothing", async () => {
    expect((await market.place("maker", "buy 1uatom at 0.5uusd")).attributes.offer_asset).toBe("1uusd");
    expect((await market.place("taker", "sell 1uatom at 0.5uusd")).payouts).toEqual([
      "maker 1uatom",
      "maker 1uusd",
    ]);
  });

  test("costs a budget only its whole units", async () => {
    await market.place("maker", "sell 100uatom at 3uusd");
    expect((await market.swap("taker", "10uusd", "uatom")).payouts).toEqual([
      "maker 9uusd",
      "taker 1uusd",
      "taker 3uatom",
    ]);
  });
});

describe("five orders that each sell 1 at 10.5", () => {
  const buy = async (words, fields) => (await market.place("taker", words, fields)).attributes;
  beforeEach(async () => {
    for (let i = 0; i < 5; i++) await market.place("maker", "sell 1uatom at 10.5uusd");
  });

  test("stop a purchase one unit past its limit, and the other three stay", async () => {
    const attributes = await buy("buy 5uatom at 10.5uusd");
    expect(attributes).toMatchObject({
      spent: "22uusd",
      received: "2uatom",
      unfilled: "3uatom",
      stopped: "rounding",
    });
    expect([await market.queue("uatom", "uusd"), await market.queue("uusd", "uatom")]).toEqual([
      [3, 4, 5],
      [],
    ]);
  });

  test("all go to a higher limit", async () => {
    expect(await buy("buy 5uatom at 11uusd")).toMatchObject({ spent: "55uusd", received: "5uatom" });
  });

  test("all go to an order whose 0.01% covers them, and not to one that is a unit smaller", async () => {
    const start = await market.chain.snapshot();
    expect(await buy("buy 2380uatom at 10.5uusd")).toMatchObject({ received: "4uatom", stopped: "rounding" });
    await market.chain.restore(start);
    expect(await buy("buy 2381uatom at 10.5uusd")).toMatchObject({
      received: "5uatom",
      ask_asset: "2376uatom",
    });
  });

  test("cost a purchase of 3,000 two units more than its total", async () => {
    const attributes = await buy("buy 3000uatom at 10.5uusd", { funds: ["31502uusd"] });
    expect(attributes).toMatchObject({ offer_asset: "31447uusd", ask_asset: "2995uatom", refund: "0uusd" });
    expect(attributes).not.toHaveProperty("stopped");
  });

  test("leave it one short without them", async () => {
    const attributes = await buy("buy 3000uatom at 10.5uusd", { funds: ["31500uusd"] });
    expect(attributes).toMatchObject({ ask_asset: "2994uatom", unfilled: "1uatom", stopped: "funds" });
  });

  test("leave a purchase the part of a fill that needs no rounding", async () => {
    await market.place("maker", "sell 1000uatom at 10.5uusd");
    await market.send("maker", { cancel_all: { limit: 3 } });
    expect(await buy("buy 101uatom at 10.5uusd")).toMatchObject({
      spent: "1051uusd",
      received: "100uatom",
      stopped: "rounding",
    });
  });

  test("are made up for by a larger fill inside the limit", async () => {
    await market.place("maker", "sell 100uatom at 10.6uusd");
    expect(await buy("buy 20uatom at 10.7uusd")).toMatchObject({ spent: "214uusd", received: "20uatom" });
  });
});

test("what an order of totals rests", async () => {
  await market.submit("maker", "10uatom", "20uusd");
  const { attributes } = await market.submit("taker", "50uusd", "20uatom", { execution: "match" });
  expect(attributes).toMatchObject({ offer_asset: "30uusd", ask_asset: "12uatom" });
});

describe("dust", () => {
  test("of totals goes back to the owner", async () => {
    await market.submit("maker", "10uatom", "1000uusd");
    expect((await market.fill("taker", 1, "999uusd")).attributes.executor_receive).toBe("9uatom");
    expect((await market.swap("taker", "500uusd", "uatom")).payouts).toEqual([
      "maker 1uatom",
      "taker 500uusd",
    ]);
  });

  // uusd stands for cents and cw20 for gold.
  test.each([
    ["a swap", () => market.swap("taker", "2cw20", "uusd")],
    [
      "a sale of gold",
      () => market.place("taker", "sell 2cw20 at 500uusd", { execution: "immediate_or_cancel" }),
    ],
  ])("in a coarse quote is not forced on %s", async (_, take) => {
    await market.place("maker", "sell 1001uusd at 0.001cw20");
    expect((await take()).payouts).toEqual(["maker 1cw20", "maker 1uusd", "taker 1000uusd", "taker 1cw20"]);
  });

  test("is not left where the taker shares the quote", async () => {
    await market.place("maker", "sell 1001uusd at 0.001cw20");
    expect((await market.place("taker", "buy 1001uusd at 0.001cw20")).fills).toEqual([
      "1: 1001uusd for 2cw20",
    ]);
  });

  test("is not left where the rounding is within 0.01% of the fill", async () => {
    await market.place("maker", "sell 9989001uusd at 0.001cw20");
    await market.place("maker", "sell 9988001uusd at 0.001cw20");
    expect((await market.swap("taker", "30000cw20", "uusd")).fills).toEqual([
      "1: 9989001uusd for 9990cw20",
      "2: 9988000uusd for 9988cw20",
    ]);
  });
});

describe("crossed books", () => {
  test("pay the surplus to the caller", async () => {
    await market.submit("maker", "10uatom", "20uusd");
    await market.submit("taker", "40uusd", "10uatom");
    const { payouts } = await market.match("keeper", "uatom", "uusd");
    expect(payouts).toEqual(["keeper 20uusd", "maker 20uusd", "taker 10uatom"]);
  });

  test("trade only what needs no rounding at equal prices", async () => {
    await market.place("maker", "sell 7uatom at 10.25uusd");
    await market.place("taker", "buy 7uatom at 10.25uusd", { execution: "rest" });
    expect((await market.match("keeper", "uatom", "uusd")).payouts).toEqual(["maker 41uusd", "taker 4uatom"]);
    expect([await left(1), await left(2)]).toEqual(["3 at 10.25", "3 at 10.25"]);
  });
});
