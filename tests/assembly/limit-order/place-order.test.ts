import fc from "fast-check";
import { MAX_AMOUNT, runs } from "../../support/random";
import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const order = (order_id) => market.query({ order: { order_id } });

/** Whole coins as smallest units, and a price in whole coins as one in smallest units. */
function shifted(decimal, places) {
  const [whole, fraction = ""] = decimal.split(".");
  const scale = Math.max(0, fraction.length - places);
  const digits = String(BigInt(whole + fraction) * 10n ** BigInt(scale - fraction.length + places)).padStart(
    scale + 1,
    "0",
  );
  const rest = digits.slice(digits.length - scale).replace(/0+$/, "");
  return digits.slice(0, digits.length - scale) + (rest && `.${rest}`);
}

describe.each([
  ["uatom", 6, "uusd", 6],
  ["cw20", 18, "uusd", 6],
  ["uatom", 0, "cw20", 2],
  ["cw20", 2, "misbehaving", 18],
  ["uatom", 18, "uusd", 2],
  ["uatom", 6, "uusd", 0],
])("%s of %d decimals for %s of %d", (base, baseDecimals, quote, quoteDecimals) => {
  const goods = (amount) => shifted(amount, baseDecimals) + base;
  const money = (amount) => shifted(amount, quoteDecimals) + quote;
  const price = (typed) => shifted(typed, quoteDecimals - baseDecimals);
  const place = (sender, side, amount, typed) =>
    market.place(sender, `${side} ${goods(amount)} at ${price(typed)} ${quote}`);

  test("a purchase of 4 at 100 from asks at 10 gets 4 for 40", async () => {
    await place("maker", "sell", "100", "10");
    const { attributes } = await place("taker", "buy", "4", "100");
    expect(attributes).toMatchObject({ spent: money("40"), received: goods("4") });
    expect(attributes).not.toHaveProperty("order_id");
  });

  test("a remainder rests at the typed price, and a sale at that price meets it", async () => {
    const before = await market.balance("taker", base);
    await place("maker", "sell", "4", "10.1");
    await place("taker", "buy", "10", "10.25");
    await place("maker", "sell", "5", "10.25");
    expect(`${(await market.balance("taker", base)) - before}${base}`).toBe(goods("9"));
    const [quantity, quantity_left] = ["10", "1"].map((amount) => shifted(amount, baseDecimals));
    expect(await order(2)).toMatchObject({ side: "buy", price: price("10.25"), quantity, quantity_left });
  });

  test("a sale whose total is not whole rests at its price, and is bought to its last unit", async () => {
    const amount = "9.756097560975609756".slice(0, baseDecimals && baseDecimals + 2) || "9";
    expect((await place("maker", "sell", amount, "10.505")).attributes.price).toBe(price("10.505"));
    expect((await place("taker", "buy", amount, "10.505")).attributes.received).toBe(goods(amount));
    expect(await market.query({ orders: {} })).toEqual({ orders: [] });
  });
});

test("in base units it is a textbook price-time exchange", async () => {
  const start = await market.chain.snapshot();
  const anyOrder = fc.record({
    side: fc.constantFrom("buy", "sell"),
    quantity: fc.oneof(fc.bigInt(10n ** 7n, 10n ** 8n), fc.constant(10n ** 7n)),
    cents: fc.integer({ min: 35, max: 40 }),
  });
  const check = async (orders) => {
    await market.chain.restore(start);
    let [book, lastId] = [[], 0];
    for (const { side, quantity, cents } of orders) {
      const sign = side === "buy" ? 1 : -1;
      const crossing = book.filter((other) => other.side !== side && sign * (cents - other.cents) >= 0);
      let left = quantity;
      const trades = [];
      for (const other of crossing.sort((a, b) => sign * (a.cents - b.cents) || a.id - b.id)) {
        const traded = left < other.left ? left : other.left;
        if (traded > 0n) trades.push(`${other.id}: ${traded}uatom`);
        [left, other.left] = [left - traded, other.left - traded];
      }
      book = [...book, { id: left > 0n && ++lastId, side, cents, left }].filter((other) => other.left > 0n);
      const { events } = await market.place("taker", `${side} ${quantity}uatom at 0.${cents}uusd`);
      expect(
        events("wasm-fill").map((fill) => `${fill.order_id}: ${side === "buy" ? fill.sold : fill.paid}`),
      ).toEqual(trades);
    }
    const open = (await market.query({ orders: { order_by: "asc", limit: 30 } })).orders;
    expect(open.map((rest) => [rest.order_id, rest.quantity_left, rest.price])).toEqual(
      book.map(({ id, left, cents }) => [id, String(left), `0.${cents}`.replace(/0$/, "")]),
    );
  };
  await fc.assert(fc.asyncProperty(fc.array(anyOrder, { maxLength: 30, size: "max" }), check), runs(40));
});

test("fifty remainders that each cost 2 for 1 cannot carry totals past their limit", async () => {
  await market.submitMany("maker", 50, "100uatom", "101uusd");
  for (let id = 1; id <= 50; id++) await market.fill("keeper", id, "99uusd");
  const { attributes } = await market.submit("taker", "101uusd", "100uatom", { execution: "match" });
  expect(attributes).toEqual({
    action: "submit_order",
    spent: "2uusd",
    received: "1uatom",
    refund: "99uusd",
    stopped: "rounding",
  });
  expect(await market.queue("uatom", "uusd")).toHaveLength(49);
});

describe("funds", () => {
  test("one unit too few is refused, and the change of more comes back", async () => {
    const buy = (funds) => market.place("taker", "buy 4uatom at 10.25uusd", { funds: [funds] });
    await expectRefusal(
      buy("40uusd"),
      "insufficient funds: the call needs 1uusd more than it sent and freed",
    );
    expect((await buy("41uusd")).payouts).toEqual([]);
    expect((await buy("50uusd")).attributes.refund).toBe("9uusd");
    expect((await market.place("maker", "sell 4cw20 at 1uusd", { funds: ["6cw20"] })).payouts).toEqual([
      "maker 2cw20",
    ]);
  });

  test("too few do not buy a smaller quantity", async () => {
    await market.place("maker", "sell 3uatom at 10.25uusd");
    await expectRefusal(
      market.place("taker", "buy 3uatom at 10.25uusd", { funds: ["30uusd"] }),
      /^insufficient funds/,
    );
  });

  test("rounding that exact funds cannot pay ends the purchase early", async () => {
    for (let i = 0; i < 2; i++) await market.place("maker", "sell 100001uatom at 0.5uusd");
    const { attributes } = await market.place("taker", "buy 200002uatom at 0.5uusd", {
      funds: ["100001uusd"],
    });
    expect(attributes).toMatchObject({ spent: "100001uusd", unfilled: "1uatom", stopped: "funds" });
    expect(attributes).not.toHaveProperty("order_id");
  });

  test("an immediate purchase that runs out of them says so too", async () => {
    for (let i = 0; i < 2; i++) await market.place("maker", "sell 100001uatom at 0.5uusd");
    const fields = { funds: ["100001uusd"], execution: "immediate_or_cancel" };
    expect((await market.place("taker", "buy 200002uatom at 0.5uusd", fields)).attributes.stopped).toBe(
      "funds",
    );
  });

  test("in another asset are refused", async () => {
    const sell = (asset, ...funds) => market.place("maker", `sell 4${asset} at 1uusd`, { funds });
    await expectRefusal(sell("uatom", "4uatom", "1uusd"), /^unexpected funds: 1uusd sent/);
    await expectRefusal(sell("uatom", "4cw20"), /^unauthorized: a hook of the token cw20/);
    await expectRefusal(sell("cw20"), /^must provide native token/);
  });
});

describe("against 10 at 2 and 10 at 3", () => {
  const buy = (words, fields) => market.place("taker", `buy ${words}uusd`, fields);
  beforeEach(async () => {
    await market.place("maker", "sell 10uatom at 2uusd");
    await market.submit("maker", "10uatom", "30uusd");
  });

  test("fill_or_kill takes its whole quantity from both forms, or nothing", async () => {
    const execution = "fill_or_kill";
    await expectRefusal(
      buy("21uatom at 3", { execution }),
      "fill_or_kill order not filled: the book gives 20uatom for 50uusd",
    );
    expect((await buy("20uatom at 3", { execution })).fills).toEqual([
      "1: 10uatom for 20uusd",
      "2: 10uatom for 30uusd",
    ]);
  });

  test("immediate_or_cancel says what was not filled", async () => {
    const { attributes } = await buy("15uatom at 2.99", { execution: "immediate_or_cancel" });
    expect(attributes).toMatchObject({ received: "10uatom", unfilled: "5uatom" });
    expect(await market.query({ last_order_id: {} })).toEqual({ last_order_id: 2 });
  });

  test("post_only rests just below the best price and is refused at it", async () => {
    await expectRefusal(buy("1uatom at 2", { execution: "post_only" }), /^post_only order would trade/);
    expect((await buy(`1uatom at 1.${"9".repeat(37)}`, { execution: "post_only" })).attributes.order_id).toBe(
      "3",
    );
  });

  test("max_fills returns the rest, which would cross", async () => {
    const { attributes } = await buy("20uatom at 3", { max_fills: 1 });
    expect(attributes).toMatchObject({ unfilled: "10uatom", max_fills_reached: "true" });
    expect(await market.queue("uusd", "uatom")).toEqual([]);
  });

  test("a simulation tells all that the call then does, and stores nothing", async () => {
    const { place_order } = market.priced("buy 15uatom at 2.5uusd");
    expect(await market.query({ simulate_order: place_order })).toEqual({
      ...{ spent: "20", received: "10", resting: "5", locked: "12", unfilled: "0" },
      ...{ fills: 1, max_fills_reached: false, stopped: null },
    });
    const placed = await buy("15uatom at 2.5");
    expect([placed.attributes.offer_asset, await placed.data()]).toEqual([
      "12uusd",
      { order_id: 3, spent: "20", received: "10" },
    ]);
  });

  test("a swap keeps to max_price and to its expiry", async () => {
    const swap = (fields) => market.swap("taker", "1000uusd", "uatom", fields);
    const at_height = (await market.chain.getHeight()) + 1;
    await expectRefusal(
      swap({ expires: { at_height } }),
      `expiry has passed: height ${at_height} is not in the future`,
    );
    expect((await swap({ max_price: "2.99" })).attributes).toMatchObject({
      spent: "20uusd",
      refund: "980uusd",
    });
    expect((await swap({ max_price: "3", expires: { at_height: at_height + 3 } })).attributes.spent).toBe(
      "30uusd",
    );
  });
});

test("a swap that sells keeps to min_price, exactly", async () => {
  for (const price of ["3", "2.999999"]) await market.place("maker", `buy 1000000uatom at ${price}uusd`);
  const swap = (fields) => market.swap("taker", "2000000uatom", "uusd", fields);
  await expectRefusal(swap({ min_price: "3", max_price: "3" }), /takes either max_price or min_price$/);
  expect((await swap({ min_price: "3" })).fills).toEqual(["1: 3000000uusd for 1000000uatom"]);
});

describe("a fill by id", () => {
  test("of a sale pays only what the units cost", async () => {
    await market.place("maker", "sell 3uatom at 10.25uusd");
    expect(await market.query({ simulate_fill: { order_id: 1, amount: "25" } })).toEqual({
      spent: "21",
      received: "2",
    });
    expect((await market.fill("taker", 1, "25uusd")).payouts).toEqual([
      "maker 21uusd",
      "taker 2uatom",
      "taker 4uusd",
    ]);
    expect(await order(1)).toMatchObject({ ask_asset: market.asset("32uusd"), filled_ask_amount: "21" });
    expect(await market.query({ simulate_fill: { order_id: 1 } })).toEqual({ spent: "11", received: "1" });
    expect((await market.fill("taker", 1, "11uusd")).events("wasm-fill")[0].closed).toBe("true");
  });

  test("of a purchase leaves its dust to its owner", async () => {
    await market.place("maker", "buy 4uatom at 10.25uusd");
    await market.fill("taker", 1, "3uatom");
    expect((await market.fill("taker", 1, "1uatom")).payouts).toEqual([
      "maker 1uatom",
      "maker 1uusd",
      "taker 10uusd",
    ]);
  });
});

test("a remainder below a minimum size comes back, and says why", async () => {
  await market.instantiate({ min_order_sizes: [market.asset("100uusd")] });
  await expectRefusal(
    market.place("maker", "buy 33uatom at 3uusd"),
    "order too small: 99uusd is below the minimum of 100uusd",
  );
  await market.place("maker", "sell 50uatom at 3uusd");
  const { attributes } = await market.place("taker", "buy 83uatom at 3uusd");
  expect(attributes).toMatchObject({ received: "50uatom", unfilled: "33uatom", stopped: "minimum" });
});

describe("limits", () => {
  const withPrice = (price, quantity = "1") => {
    const { place_order } = market.priced("sell 1uatom at 1uusd");
    return market.send("maker", { place_order: { ...place_order, price, quantity } }, `${quantity}uatom`);
  };

  test.each([
    ["010.2500", "10.25"],
    ["100", "100"],
    ["100.0", "100"],
    [`0.${"0".repeat(37)}1000`, `0.${"0".repeat(37)}1`],
    ["9".repeat(38), "9".repeat(38)],
    [`1.${"1".repeat(37)}`, `1.${"1".repeat(37)}`],
  ])("the price %s is kept as %s", async (typed, kept) => {
    expect((await withPrice(typed)).attributes.price).toBe(kept);
  });

  test.each([
    "",
    "0",
    "0.00",
    ".5",
    "5.",
    "1.2.3",
    "1.2.0",
    "-1",
    "1e3",
    "1,5",
    " 1",
    10,
    `0.${"0".repeat(38)}1`,
    `1${"0".repeat(38)}`,
  ])("the price %j is refused", (price) =>
    expectRefusal(withPrice(price), /^invalid message: place_order.price must be a (decimal above 0|string)/),
  );

  test("a total of 2^128 - 1 trades, and one that rounds up past it is refused", async () => {
    await expectRefusal(
      withPrice("5.000000000000000000000000000000000001", String(MAX_AMOUNT / 5n)),
      /^amount overflow: /,
    );
    await withPrice("5", String(MAX_AMOUNT / 5n));
    const { attributes } = await market.place("taker", `buy ${MAX_AMOUNT / 5n}uatom at 5uusd`, {
      funds: [`${MAX_AMOUNT}uusd`],
    });
    expect(attributes.spent).toBe(`${MAX_AMOUNT}uusd`);
  });

  test("a sale that rounding pays more than 128 bits in all still sells out, and shows what it asks", async () => {
    const [quantity, price] = [MAX_AMOUNT / 2n, "2"];
    await withPrice(price, String(quantity));
    const sell = (amount) =>
      market.place("taker", `sell ${amount}uusd at 0.0001uatom`, { execution: "immediate_or_cancel" });
    for (const amount of [3n, 3n, 3n, 3n, MAX_AMOUNT - 11n]) await sell(amount);
    expect(await order(1)).toMatchObject({
      ask_asset: market.asset(`${MAX_AMOUNT}uusd`),
      quantity_left: "1",
    });
    await sell(2n);
    expect(await market.balance("book", "uatom")).toBe(0n);
  });

  test("a quantity of zero, one asset on both sides and an unknown side are refused", async () => {
    await expectRefusal(
      market.send("maker", market.priced("sell 0uatom at 1uusd")),
      "zero amount: quantity must be above 0",
    );
    await expectRefusal(
      market.place("maker", "sell 1uatom at 1uatom"),
      "same asset on both sides: the coin uatom",
    );
    await expectRefusal(market.place("maker", "bid 1uatom at 1uusd"), /place_order.side must be buy or sell/);
  });
});
