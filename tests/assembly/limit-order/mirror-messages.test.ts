import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const MISMATCH = "Native token balance missmatch between the argument and the transferred";

describe.each([
  ["uatom", "uusd"],
  ["uatom", "cw20"],
  ["cw20", "uusd"],
  ["cw20", "misbehaving"],
])("an order of %s for %s", (offer, ask) => {
  test("is locked, filled in part and filled whole, with Mirror's attributes", async () => {
    expect((await market.submit("maker", `100${offer}`, `300${ask}`)).attributes).toEqual({
      action: "submit_order",
      order_id: "1",
      bidder_addr: "maker",
      offer_asset: `100${offer}`,
      ask_asset: `300${ask}`,
    });
    expect(await market.balance("book", offer)).toBe(100n);

    const part = await market.fill("taker", 1, `3${ask}`);
    expect(part.payouts).toEqual([`maker 3${ask}`, `taker 1${offer}`]);
    expect(part.attributes).toEqual({
      action: "execute_order",
      order_id: "1",
      executor_receive: `1${offer}`,
      bidder_receive: `3${ask}`,
    });
    expect(part.events("wasm-fill")).toEqual([
      { order_id: "1", maker: "maker", taker: "taker", sold: `1${offer}`, paid: `3${ask}` },
    ]);
    expect(await market.query({ order: { order_id: 1 } })).toStrictEqual({
      order_id: 1,
      bidder_addr: market.address("maker"),
      offer_asset: market.asset(`100${offer}`),
      ask_asset: market.asset(`300${ask}`),
      filled_offer_amount: "1",
      filled_ask_amount: "3",
    });

    expect((await market.fill("taker", 1, `297${ask}`)).payouts).toEqual([
      `maker 297${ask}`,
      `taker 99${offer}`,
    ]);
    await expectRefusal(
      market.query({ order: { order_id: 1 } }),
      "order not found: no open order has the id 1",
    );
    expect([await market.balance("book", offer), await market.balance("book", ask)]).toEqual([0n, 0n]);
  });

  test("is cancelled by its owner alone, once", async () => {
    await market.submit("maker", `100${offer}`, `300${ask}`);
    await market.fill("taker", 1, `31${ask}`);
    await expectRefusal(market.cancel("taker", 1), "unauthorized: order 1 does not belong to taker");
    const cancel = await market.cancel("maker", 1);
    expect(cancel.payouts).toEqual([`maker 90${offer}`]);
    expect(cancel.attributes).toEqual({ action: "cancel_order", order_id: "1", bidder_refund: `90${offer}` });
    await expectRefusal(market.cancel("maker", 1), /^order not found/);
  });
});

test("an order in Mirror's form rests even across the book", async () => {
  await market.submit("maker", "10uatom", "10uusd");
  expect((await market.submit("taker", "100uusd", "10uatom")).payouts).toEqual([]);
  expect([await market.queue("uatom", "uusd"), await market.queue("uusd", "uatom")]).toEqual([[1], [2]]);
});

test("a fill is refused one unit past each bound", async () => {
  await market.submit("maker", "4uatom", "40uusd");
  await expectRefusal(
    market.fill("taker", 1, "41uusd"),
    "insufficient order amount left: order 1 asks 40uusd more, 41uusd given",
  );
  await expectRefusal(
    market.fill("taker", 1, "9uusd"),
    "fill buys nothing: 9uusd given, one unit of order 1 costs 10uusd",
  );
  await expectRefusal(
    market.fill("taker", 1, "19uusd", { min_receive: "2" }),
    "min_receive not met: 1uatom would be received, 2uatom required",
  );
  expect((await market.fill("taker", 1, "20uusd", { min_receive: "2" })).fills).toEqual([
    "1: 2uatom for 20uusd",
  ]);
});

test("a coin and a token of the same name are different assets", async () => {
  const denom = market.address("cw20");
  await market.chain.mint(market.address("taker"), [{ denom, amount: "10" }]);
  await market.submit("maker", "4uatom", "5cw20");
  await expectRefusal(
    market.fill("taker", 1, `5${denom}`),
    "invalid asset given: order 1 asks for the token cw20, not the coin cw20",
  );
  await market.submit("taker", `5${denom}`, "5cw20");
  expect((await market.query({ order: { order_id: 2 } })).offer_asset.info).toEqual({
    native_token: { denom },
  });
  const coinsForToken = { batch: { operations: [market.order("5cw20", "1uusd")] } };
  await expectRefusal(market.send("taker", coinsForToken, `5${denom}`), /^unexpected funds/);
});

test.each([
  [[], `${MISMATCH}: 100uusd needed, nothing sent`],
  [["99uusd"], `${MISMATCH}: 100uusd needed, 99uusd sent`],
  [["101uusd"], `${MISMATCH}: 100uusd needed, 101uusd sent`],
  [["100uatom"], `${MISMATCH}: 100uusd needed, 100uatom sent`],
  [["9uatom", "100uusd"], `${MISMATCH}: 100uusd needed, 9uatom,100uusd sent`],
])("the funds %j are refused for 100uusd", async (funds, cause) => {
  await market.submit("maker", "5uatom", "100uusd");
  const offer_asset = market.asset("100uusd");
  for (const message of [
    market.order("100uusd", "5uatom"),
    { execute_order: { execute_asset: offer_asset, order_id: 1 } },
    { swap: { offer_asset, ask_asset_info: market.info("uatom"), min_receive: "0" } },
  ]) {
    await expectRefusal(market.send("taker", message, ...funds), cause);
  }
});

test("a second coin is refused though the first is right", async () => {
  const sending = market.send("maker", market.order("100uatom", "5uusd"), "100uatom", "9uusd");
  await expectRefusal(sending, `${MISMATCH}: 100uatom needed, 100uatom,9uusd sent`);
});

test("terms that no order may have are refused", async () => {
  await expectRefusal(
    market.send("maker", market.order("0uusd", "5uatom")),
    "zero amount: offer_asset must be above 0",
  );
  await expectRefusal(market.submit("maker", "5uusd", "0uatom"), "zero amount: ask_asset must be above 0");
  await expectRefusal(market.submit("maker", "5cw20", "6cw20"), "same asset on both sides: the token cw20");
  await expectRefusal(market.send("maker", market.order("5cw20", "5uusd")), /^must provide native token: /);
});

test("coins are refused by every message that takes none", async () => {
  await market.submit("maker", "5uatom", "5uusd");
  for (const message of [{ cancel_order: { order_id: 1 } }, { cancel_all: {} }]) {
    await expectRefusal(
      market.send("maker", message, "1uusd"),
      "unexpected funds: this call takes none, 1uusd sent",
    );
  }
});

test("tokens sent with no valid hook stay with their sender", async () => {
  const before = await market.balance("maker", "cw20");
  await expectRefusal(market.send("maker", { stake: {} }, "5cw20"), /unknown variant "stake"/);
  expect(await market.balance("maker", "cw20")).toBe(before);
});

describe("ids", () => {
  const ids = async (fields) =>
    (await market.query({ orders: fields })).orders.map((order) => order.order_id);
  const lastId = async () => (await market.query({ last_order_id: {} })).last_order_id;

  test("are never given twice, though the newest order closes", async () => {
    expect(await lastId()).toBe(0);
    await market.submit("maker", "1uatom", "1uusd");
    await market.submit("maker", "1uatom", "1uusd");
    await market.cancel("maker", 2);
    expect([await lastId(), await ids({}), await ids({ order_by: "asc" })]).toEqual([2, [1], [1]]);
    await expectRefusal(market.fill("taker", 2, "1uusd"), /^order not found/);
    await market.cancel("maker", 1);
    expect([await lastId(), await ids({})]).toEqual([2, []]);
    expect((await market.submit("taker", "1uatom", "1uusd")).attributes.order_id).toBe("3");
    await expectRefusal(market.cancel("maker", 2), /^order not found/);
  });

  test("page newest first, ten by default and thirty at most", async () => {
    await market.submitMany("maker", 130, "1uatom", "1uusd");
    await market.submit("taker", "1uatom", "1uusd");
    const bidder_addr = market.address("maker");
    expect(await ids({})).toEqual([131, 130, 129, 128, 127, 126, 125, 124, 123, 122]);
    expect(await ids({ limit: 31 })).toHaveLength(30);
    expect(await ids({ bidder_addr, limit: 2 })).toEqual([130, 129]);
    expect(await ids({ bidder_addr, start_after: 129, limit: 2, order_by: "DESC" })).toEqual([128, 127]);
    expect(await ids({ start_after: 126, limit: 3, order_by: "ASC" })).toEqual([127, 128, 129]);
    const farthest = Buffer.from('{"orders":{"start_after":18446744073709551615,"order_by":"asc"}}');
    expect(await market.query(farthest)).toEqual({ orders: [] });
  });
});

test("closed orders leave nothing in storage but their pair and the newest record", async () => {
  await market.submit("maker", "1uatom", "1uusd");
  await market.cancel("maker", 1);
  const entries = (await market.storage()).length;
  await market.submitMany("maker", 5, "10uatom", "10uusd");
  await market.send("maker", { update_order: { order_id: 2, offer_amount: "10", ask_amount: "11" } });
  await market.cancel("maker", 6);
  await market.fill("taker", 3, "10uusd");
  await market.swap("taker", "31uusd", "uatom");
  await market.send(
    "maker",
    {
      batch: {
        operations: [
          market.order("1uatom", "1uusd"),
          { cancel_order: { order_id: 7 } },
          market.order("1uatom", "1uusd"),
        ],
      },
    },
    "1uatom",
  );
  await market.cancel("maker", 8);
  expect(await market.storage()).toHaveLength(entries);
});
