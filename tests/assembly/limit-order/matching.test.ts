import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();

describe("cases that other books failed", () => {
  test("sell 1 at 0.5: the half is neither paid as 0 nor taken for nothing", async () => {
    await market.submit("maker", "100uusd", "200uatom");
    expect((await market.swap("taker", "1uatom", "uusd")).payouts).toEqual(["taker 1uatom"]);
    await expectRefusal(market.fill("taker", 1, "1uatom"), /^fill buys nothing/);
    await expectRefusal(market.submit("taker", "1uatom", "0uusd"), /^zero amount/);
    expect((await market.swap("taker", "3uatom", "uusd")).payouts).toEqual([
      "maker 2uatom",
      "taker 1uatom",
      "taker 1uusd",
    ]);
  });

  test("sell at 0.5 and fill it with 1", async () => {
    await market.submit("maker", "2uatom", "1uusd");
    expect((await market.swap("taker", "1uusd", "uatom")).payouts).toEqual(["maker 1uusd", "taker 2uatom"]);
    expect(await market.queue("uatom", "uusd")).toEqual([]);
  });

  test("one unit left at the best price is taken, and the next level after it", async () => {
    await market.submit("maker", "100uatom", "150uusd");
    await market.submit("maker", "100uatom", "200uusd");
    await market.swap("taker", "149uusd", "uatom");
    await market.submit("maker", "100uatom", "100uusd");
    await market.fill("taker", 3, "99uusd");
    const { fills } = await market.submit("taker", "21uusd", "10uatom", { execution: "match" });
    expect(fills).toEqual(["3: 1uatom for 1uusd", "2: 10uatom for 20uusd"]);
  });

  test("a swap of 10 at a price of 3 pays 9 and leaves the levels behind alone", async () => {
    for (const ask of ["300uusd", "400uusd", "500uusd"]) await market.submit("maker", "100uatom", ask);
    const swap = await market.swap("taker", "10uusd", "uatom");
    expect(swap.payouts).toEqual(["maker 9uusd", "taker 1uusd", "taker 3uatom"]);
    expect(swap.attributes).toEqual({ action: "swap", spent: "9uusd", received: "3uatom", refund: "1uusd" });
  });

  test("1,000 one-unit orders ahead of a large one are passed in five calls", async () => {
    await market.submitMany("maker", 1000, "1uatom", "1uusd");
    await market.submit("maker", "5000uatom", "5000uusd");
    for (let call = 0; call < 5; call++) {
      const { attributes } = await market.swap("taker", "3000uusd", "uatom", { max_fills: 200 });
      expect(attributes).toMatchObject({
        received: "200uatom",
        refund: "2800uusd",
        max_fills_reached: "true",
      });
    }
    expect((await market.swap("taker", "3000uusd", "uatom")).fills).toEqual(["1001: 3000uatom for 3000uusd"]);
  });

  test("25 orders at one price all fill, oldest first, before a worse one", async () => {
    await market.submit("maker", "10uatom", "21uusd");
    await market.submitMany("maker", 25, "10uatom", "20uusd");
    const { fills } = await market.swap("taker", "521uusd", "uatom");
    expect(fills).toEqual([
      ...Array.from({ length: 25 }, (_, i) => `${i + 2}: 10uatom for 20uusd`),
      "1: 10uatom for 21uusd",
    ]);
  });

  test("the dust of a nearly filled order goes to its owner", async () => {
    await market.submit("maker", "10uatom", "1000uusd");
    await market.fill("taker", 1, "999uusd");
    const swap = await market.swap("keeper", "500uusd", "uatom");
    expect(swap.payouts).toEqual(["keeper 500uusd", "maker 1uatom"]);
    expect(swap.events("wasm-refund")).toEqual([
      { order_id: "1", maker: "maker", refund: "1uatom", reason: "dust" },
    ]);
  });

  test("but a last execute_order gets all that is left, as on Mirror", async () => {
    await market.submit("maker", "10uatom", "1000uusd");
    await market.fill("taker", 1, "999uusd");
    expect((await market.fill("keeper", 1, "1uusd")).payouts).toEqual(["keeper 1uatom", "maker 1uusd"]);
  });

  test("many tiny fills never buy more than one large fill", async () => {
    await market.submit("maker", "700uatom", "300uusd");
    const before = await market.balance("taker", "uatom");
    for (let i = 0; i < 100; i++) await market.swap("taker", "1uusd", "uatom");
    expect((await market.balance("taker", "uatom")) - before).toBe(200n);
    expect((await market.swap("keeper", "100uusd", "uatom")).attributes.received).toBe("233uatom");
  });
});

describe("priority", () => {
  test("prices that differ in the 38th digit are told apart, and equal ones go by age", async () => {
    const size = 10n ** 37n;
    await market.submit("maker", `${size}uatom`, `${size + 1n}uusd`);
    await market.submit("maker", "7uatom", "7uusd");
    await market.submit("maker", `${size}uatom`, `${size}uusd`);
    expect(await market.queue("uatom", "uusd")).toEqual([2, 3, 1]);
  });

  test("an older order that is barely worse does not hide a level from a taker at its price", async () => {
    await market.submit("keeper", `${10n ** 19n}uatom`, `${10n ** 19n + 1n}uusd`);
    await market.submit("maker", "1000uatom", "1000uusd");
    const { fills } = await market.submit("taker", "500uusd", "500uatom", { execution: "match" });
    expect(fills).toEqual(["2: 500uatom for 500uusd"]);
  });

  test("it holds over the whole range of amounts", async () => {
    const most = 2n ** 128n - 1n;
    for (const [offer, ask] of [
      [1n, most],
      [most, most - 2n ** 70n],
      [most, 1n],
      [7n, 7n],
      [2n, most],
    ]) {
      await market.submit("maker", `${offer}uatom`, `${ask}uusd`);
    }
    expect(await market.queue("uatom", "uusd")).toEqual([3, 2, 4, 5, 1]);
  });

  test("age holds where ids grow a byte longer", async () => {
    await market.submitMany("maker", 140, "1uatom", "1uusd");
    await market.swap("taker", "120uusd", "uatom", { max_fills: 120 });
    expect(await market.queue("uatom", "uusd")).toEqual(Array.from({ length: 20 }, (_, i) => 121 + i));
  });

  test("seventy pairs keep their books apart", async () => {
    for (let i = 1; i <= 70; i++) await market.submit("maker", "1uusd", `1coin${i}`);
    for (const i of [1, 64, 65, 70]) expect(await market.queue("uusd", `coin${i}`)).toEqual([i]);
  });
});

describe("against 10 at 2 and 10 at 3", () => {
  beforeEach(async () => {
    await market.submit("maker", "10uatom", "20uusd");
    await market.submit("maker", "10uatom", "30uusd");
  });

  test("match trades at the resting price and rests the remainder at its own", async () => {
    const { attributes, payouts } = await market.submit("taker", "50uusd", "20uatom", { execution: "match" });
    expect(payouts).toEqual(["maker 20uusd", "taker 10uatom"]);
    expect(attributes).toMatchObject({
      order_id: "3",
      offer_asset: "30uusd",
      ask_asset: "12uatom",
      refund: "0uusd",
    });
  });

  test("match returns the remainder when max_fills would leave it across the book", async () => {
    const { attributes } = await market.submit("taker", "60uusd", "20uatom", {
      execution: "match",
      max_fills: 1,
    });
    expect(attributes).toEqual({
      action: "submit_order",
      spent: "20uusd",
      received: "10uatom",
      refund: "40uusd",
      max_fills_reached: "true",
    });
    expect(await market.queue("uusd", "uatom")).toEqual([]);
  });

  test("match rests when max_fills is used up but nothing more crosses", async () => {
    await market.submit("taker", "50uusd", "20uatom", { execution: "match", max_fills: 1 });
    expect(await market.queue("uusd", "uatom")).toEqual([3]);
  });

  test("post_only rests one unit short of the best price and is refused at it", async () => {
    await expectRefusal(
      market.submit("taker", "200uusd", "100uatom", { execution: "post_only" }),
      /^post_only order would trade/,
    );
    expect(
      (await market.submit("taker", "199uusd", "100uatom", { execution: "post_only" })).attributes.order_id,
    ).toBe("3");
  });

  test("immediate_or_cancel returns what does not cross, and takes no id", async () => {
    const { payouts } = await market.submit("taker", "50uusd", "20uatom", {
      execution: "immediate_or_cancel",
    });
    expect(payouts).toEqual(["maker 20uusd", "taker 10uatom", "taker 30uusd"]);
    expect(await market.query({ last_order_id: {} })).toEqual({ last_order_id: 2 });
  });

  test("fill_or_kill spends its whole offer or nothing", async () => {
    const execution = "fill_or_kill";
    const killed = "fill_or_kill order not filled: the book gives";
    await expectRefusal(
      market.submit("taker", "54uusd", "18uatom", { execution }),
      `${killed} 20uatom for 50uusd`,
    );
    await expectRefusal(
      market.submit("taker", "50uusd", "10uatom", { execution, max_fills: 1 }),
      `${killed} 10uatom for 20uusd within max_fills`,
    );
    expect((await market.submit("taker", "51uusd", "17uatom", { execution })).attributes).toMatchObject({
      received: "20uatom",
      refund: "1uusd",
    });
  });

  test("a swap pays `to`, refunds its sender and keeps to min_receive", async () => {
    const to = market.address("keeper");
    await expectRefusal(
      market.swap("taker", "52uusd", "uatom", { min_receive: "21" }),
      "min_receive not met: 20uatom would be received, 21uatom required",
    );
    await expectRefusal(
      market.swap("taker", "52uusd", "uatom", { to: market.address("book") }),
      "invalid recipient: book is this contract",
    );
    const { payouts } = await market.swap("taker", "52uusd", "uatom", { min_receive: "20", to });
    expect(payouts).toEqual(["keeper 20uatom", "maker 50uusd", "taker 2uusd"]);
  });

  test("a self-trade is a trade, netted", async () => {
    const { fills, payouts } = await market.swap("maker", "20uusd", "uatom");
    expect([fills, payouts]).toEqual([["1: 10uatom for 20uusd"], ["maker 10uatom", "maker 20uusd"]]);
  });

  test("match_orders gives each order its limit and the caller the surplus", async () => {
    await expectRefusal(market.match("keeper", "uatom", "uusd"), /^nothing to match/);
    await market.submit("taker", "60uusd", "15uatom");
    const asset_infos = [market.info("uatom"), market.info("uusd")];
    expect(await market.query({ simulate_match: { asset_infos } })).toEqual({
      surplus: [market.asset("1uatom"), market.asset("22uusd")],
      fills: 4,
      steps: 2,
      max_fills_reached: false,
    });
    const { attributes, payouts } = await market.match("keeper", "uatom", "uusd");
    expect(attributes).toEqual({ action: "match_orders", surplus: "1uatom,22uusd" });
    expect(payouts).toEqual(["keeper 1uatom", "keeper 22uusd", "maker 38uusd", "taker 15uatom"]);
  });
});

test("fill_or_kill is refused when rounding would leave it short of its ask", async () => {
  await market.submit("maker", "6uatom", "9uusd");
  await market.submit("maker", "6uatom", "9uusd");
  await market.fill("keeper", 1, "7uusd");
  const killed = "fill_or_kill order not filled: the book gives 1uatom for 2uusd";
  await expectRefusal(market.submit("taker", "3uusd", "2uatom", { execution: "fill_or_kill" }), killed);
});

test("match_orders clears equal prices even when rounding has left an odd remainder", async () => {
  await market.submit("maker", "4uatom", "6uusd");
  await market.fill("keeper", 1, "4uusd");
  await market.submit("taker", "30uusd", "20uatom");
  expect((await market.match("keeper", "uatom", "uusd")).fills).toEqual([
    "1: 2uatom for 2uusd",
    "2: 3uusd for 2uatom",
  ]);
  expect(await market.queue("uatom", "uusd")).toEqual([]);
});

test("a swap on a pair that no order has named comes back whole and stores nothing", async () => {
  const before = await market.storage();
  expect((await market.swap("taker", "5cw20", "uatom")).payouts).toEqual(["taker 5cw20"]);
  expect(await market.storage()).toEqual(before);
});

test("proceeds past 128 bits are refused, and fewer fills go through", async () => {
  for (let i = 0; i < 2; i++) await market.submit("maker", `${2n ** 127n}uatom`, "1uusd");
  await expectRefusal(market.swap("taker", "2uusd", "uatom"), /^amount overflow/);
  expect((await market.swap("taker", "2uusd", "uatom", { max_fills: 1 })).fills).toHaveLength(1);
});

test("the most fills that a call can make fit in memory with the longest price keys", async () => {
  let [larger, smaller] = [1n, 1n];
  while (larger + smaller < 2n ** 120n) [larger, smaller] = [larger + smaller, larger];
  await market.submitMany("maker", 200, `${larger}uatom`, `${smaller}uusd`);
  await market.submitMany("taker", 200, `${smaller}uusd`, `${larger}uatom`);
  expect((await market.match("keeper", "uatom", "uusd", { max_fills: 200 })).fills).toHaveLength(400);
});
