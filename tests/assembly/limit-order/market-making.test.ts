// Optional operations, client ids, self-trades, and cancelling one pair.
import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const batch = (...operations) => ({ batch: { operations } });
const cancel = (fields) => ({ cancel_order: fields });
const openIds = async () =>
  (await market.query({ orders: { order_by: "asc" } })).orders.map(({ order_id }) => order_id);
const optional = true;

describe("an optional operation", () => {
  beforeEach(async () => {
    for (const price of [10, 11]) await market.place("maker", `sell 5uatom at ${price}uusd`);
    await market.place("taker", "buy 6uatom at 10uusd");
  });

  test("on a filled order is reported, and the next one runs", async () => {
    await expectRefusal(
      market.send("maker", batch(cancel({ order_id: 1 }), cancel({ order_id: 2 }))),
      /^order not found/,
    );
    const outcome = await market.send(
      "maker",
      batch(cancel({ order_id: 1, optional }), cancel({ order_id: 2, optional })),
    );
    expect(outcome.events("wasm-skip")).toEqual([
      { index: "0", reason: "order not found: no open order has the id 1" },
    ]);
    expect(await outcome.data()).toEqual({ results: [null, { order_id: 2, spent: "0", received: "0" }] });
    expect([outcome.payouts, await openIds()]).toEqual([["maker 5uatom"], [3]]);
  });

  test("that is skipped changes nothing, and its funds come back", async () => {
    const before = await market.storage();
    const operations = [
      market.priced("sell 5uatom at 10uusd", { execution: "post_only", optional }),
      market.priced("sell 5uatom at 10uusd", { execution: "fill_or_kill", optional }),
      market.priced("sell 5uatom at 10other", { expires: { at_height: 1 }, optional }),
      market.priced("buy 5uatom at 11uusd", { self_trade: "refuse", optional }),
      { update_order: { order_id: 2, price: "9", execution: "post_only", optional } },
      { update_order: { order_id: 2, quantity: "9", expected_left: "4", optional } },
    ];
    const { events, payouts } = await market.send("maker", batch(...operations), "15uatom", "55uusd");
    expect(events("wasm-skip").map(({ reason }) => reason.split(":")[0])).toEqual([
      ...["post_only order would trade", "fill_or_kill order not filled", "expiry has passed"],
      ...["self-trade refused", "post_only order would trade", "order changed"],
    ]);
    expect([payouts, await market.storage()]).toEqual([["maker 15uatom", "maker 55uusd"], before]);
  });

  test("still fails the batch for a mistake", async () => {
    const gone = cancel({ order_id: 1, optional });
    await expectRefusal(
      market.send("maker", batch(gone, cancel({ order_id: 3, optional }))),
      /^unauthorized/,
    );
    await expectRefusal(
      market.send("maker", batch(gone, market.priced("sell 5uatom at 20uusd", { optional }))),
      /^insufficient funds/,
    );
    await expectRefusal(
      market.send("maker", batch(market.priced("sell 0uatom at 20uusd", { optional }))),
      /^zero amount/,
    );
    await expectRefusal(market.send("maker", gone), /has the unknown field "optional"$/);
  });

  test("uses up the batch's steps even when it is skipped", async () => {
    await market.submitMany("taker", 150, "1cw20", "1uusd");
    const buy = (quantity, fields) =>
      market.priced(`buy ${quantity}cw20 at 1uusd`, { max_fills: 200, ...fields });
    const operations = [buy(151, { execution: "fill_or_kill", optional }), buy(150)];
    expect((await market.send("maker", batch(...operations), "301uusd")).fills).toHaveLength(50);
  });
});

describe("a client id", () => {
  const sell = (sender, asset, client_id) => market.place(sender, `sell 5${asset} at 10uusd`, { client_id });

  test.each(["uatom", "cw20"])(
    "names an order of %s for updates and cancels until it closes",
    async (asset) => {
      expect((await sell("maker", asset, "ask/1")).attributes.client_id).toBe("ask/1");
      await sell("taker", asset, "ask/1");
      await expectRefusal(sell("maker", asset, "ask/1"), 'client_id in use: order 1 has "ask/1"');
      await expectRefusal(
        market.place("maker", `buy 1${asset} at 1uusd`, { client_id: "ask/1" }),
        /^client_id in use/,
      );
      expect((await market.update("maker", { client_id: "ask/1", price: "9" })).attributes).toMatchObject({
        order_id: "1",
        client_id: "ask/1",
      });
      expect((await market.send("maker", cancel({ client_id: "ask/1" }))).payouts).toEqual([
        `maker 5${asset}`,
      ]);
      await expectRefusal(
        market.send("maker", cancel({ client_id: "ask/1" })),
        'order not found: no open order has the client_id "ask/1"',
      );
      await market.swap("keeper", "50uusd", asset);
      for (const owner of ["maker", "taker"]) await sell(owner, asset, "ask/1");
      expect(await openIds()).toEqual([3, 4]);
    },
  );

  test("is not taken for a longer one", async () => {
    await sell("maker", "cw20", "ab");
    await expectRefusal(market.send("maker", cancel({ client_id: "a" })), /^order not found/);
  });

  test.each(["", "x".repeat(65), "a b", 'a"', "é", 7])("cannot be %j", (client_id) =>
    expectRefusal(sell("maker", "uatom", client_id), /^invalid message: place_order.client_id must be /),
  );

  test("does not go with an order id", async () => {
    for (const more of [{ client_id: "a" }, { offer_asset_info: market.info("uatom") }])
      await expectRefusal(
        market.send("maker", cancel({ order_id: 1, ...more })),
        /takes either order_id, or client_id/,
      );
  });

  test("cannot be taken from its owner by a false token", async () => {
    const plant = (client_id) =>
      market.forge("maker", 5, market.priced("sell 5stranger at 1uusd", { client_id }));
    for (const name of ["a", "b"]) await plant(name);
    await sell("maker", "uatom", "a");
    await sell("maker", "cw20", "b");
    await expectRefusal(
      market.forge("maker", 5, batch(cancel({ client_id: "b" }), cancel({ client_id: "b" }))),
      /^order not found/,
    );
    expect((await market.send("maker", cancel({ client_id: "a" }))).payouts).toEqual(["maker 5uatom"]);
    await expectRefusal(market.send("maker", cancel({ client_id: "b" })), /^ambiguous client_id/);
    const pinned = cancel({ client_id: "b", offer_asset_info: market.info("cw20") });
    expect((await market.send("maker", pinned)).payouts).toEqual(["maker 5cw20"]);
    await expectRefusal(market.send("maker", pinned), /^order not found/);
  });
});

describe.each([
  ["place_order", (fields) => market.place("maker", "buy 5uatom at 11uusd", fields)],
  ["submit_order", (fields) => market.submit("maker", "55uusd", "5uatom", { execution: "match", ...fields })],
  ["swap", (fields) => market.swap("maker", "55uusd", "uatom", fields)],
  ["update_order", (fields) => market.update("maker", { order_id: 3, price: "11", ...fields }, "50uusd")],
])("a %s that meets its owner's order", (_, buy) => {
  beforeEach(async () => {
    await market.place("maker", "sell 5uatom at 10uusd");
    await market.place("taker", "sell 5uatom at 11uusd");
    await market.place("maker", "buy 5uatom at 1uusd");
  });

  test("trades with it by default", async () => {
    expect((await buy({})).fills).toEqual(["1: 5uatom for 50uusd"]);
  });

  test("can cancel it and go on", async () => {
    const { fills, events } = await buy({ self_trade: "cancel_resting" });
    expect(fills).toEqual(["2: 5uatom for 55uusd"]);
    expect(events("wasm-refund")).toEqual([
      { order_id: "1", maker: "maker", refund: "5uatom", reason: "self_trade" },
    ]);
  });

  test("can be refused, but only if it gets that far", async () => {
    await expectRefusal(
      buy({ self_trade: "refuse" }),
      "self-trade refused: it would fill the sender's own order 1",
    );
    await market.place("taker", "sell 11uatom at 5uusd");
    expect((await buy({ self_trade: "refuse" })).fills).toHaveLength(1);
  });
});

test("change that buys nothing cancels no order of its owner", async () => {
  await market.place("taker", "sell 5uatom at 10uusd");
  await market.place("maker", "sell 5uatom at 11uusd");
  await market.swap("maker", "60uusd", "uatom", { self_trade: "cancel_resting" });
  expect(await openIds()).toEqual([2]);
});

test("cancel_all keeps to both sides of one pair, or to one of them", async () => {
  for (const words of [
    "sell 1uatom at 9uusd",
    "buy 1uatom at 2uusd",
    "sell 1uatom at 9cw20",
    "buy 1cw20 at 2uusd",
    "sell 1uatom at 9uusd",
  ])
    await market.place("maker", words);
  const asset_infos = [market.info("uusd"), market.info("uatom")];
  await market.send("maker", { cancel_all: { asset_infos, offer_asset_info: market.info("uusd") } });
  expect(await openIds()).toEqual([1, 3, 4, 5]);
  await market.place("maker", "buy 1uatom at 2uusd");
  await market.send("maker", { cancel_all: { asset_infos } });
  expect(await openIds()).toEqual([3, 4]);
});

describe("match_orders", () => {
  beforeEach(async () => {
    await market.place("maker", "sell 10uatom at 2uusd");
    await market.submit("taker", "40uusd", "10uatom");
  });

  test("keeps to min_surplus", async () => {
    const match = (least) => market.match("keeper", "uatom", "uusd", { min_surplus: [market.asset(least)] });
    await expectRefusal(match("21uusd"), "min_surplus not met: 20uusd would be left over, 21uusd required");
    await expectRefusal(match("1cw20"), /^min_surplus not met/);
    expect((await match("20uusd")).attributes.surplus).toBe("0uatom,20uusd");
  });

  test("marks its two fills as one trade", async () => {
    expect((await market.match("keeper", "uatom", "uusd")).events("wasm-fill")).toMatchObject([
      { order_id: "1", crossed_with: "2", maker: "maker", taker: "keeper" },
      { order_id: "2", crossed_with: "1", maker: "taker", taker: "keeper" },
    ]);
  });
});

describe("match_orders behind a wall of small purchases", () => {
  const wall = async (words) => {
    await market.submit("maker", "1000000uatom", "1100000uusd");
    await market.submit("taker", "1500000uusd", "1000000uatom");
    const operations = Array(60).fill(market.priced(words, { execution: "rest" }));
    await market.send("keeper", batch(...operations), "60uusd");
  };
  const match = (fields) => market.match("keeper", "uatom", "uusd", fields);

  test("passes over those that a taker could fill, and says when there are too many", async () => {
    await wall("buy 1uatom at 1.9uusd");
    await expectRefusal(match(), "max_fills reached: the first 50 orders cannot cross without rounding");
    expect((await match({ max_fills: 61 })).attributes.surplus).toBe("0uatom,400000uusd");
    expect(await market.queue("uusd", "uatom")).toHaveLength(60);
  });

  test("closes those that are worth less than one unit", async () => {
    await wall("buy 1uatom at 0.9uusd");
    expect((await match()).events("wasm-refund")).toEqual([]);
    await market.submit("maker", "10uatom", "4uusd");
    expect((await match()).events("wasm-refund")).toHaveLength(50);
  });
});

test("events tell a token from a coin that is named like it", async () => {
  const lookalike = { info: { native_token: { denom: market.address("cw20") } }, amount: "5" };
  const { attributes } = await market.submit("maker", "5uusd", "5uatom", { ask_asset: lookalike });
  expect(attributes.ask_asset).toBe("5cw20 (coin)");
  const ibc = `ibc/${"A".repeat(64)}`;
  expect((await market.submit("maker", "5uusd", `5${ibc}`)).attributes.ask_asset).toBe(`5${ibc}`);
});
