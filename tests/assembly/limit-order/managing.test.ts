// Updates, batches, expiry and minimum sizes.
import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const resize = (order_id, offer_amount, ask_amount, fields) => ({
  update_order: { order_id, offer_amount, ask_amount, ...fields },
});
const inBlocks = async (count) => ({ at_height: (await market.chain.getHeight()) + count });

describe("update_order", () => {
  beforeEach(() => market.submitMany("maker", 3, "100uatom", "200uusd"));

  test("a size cut at the same price keeps its place and returns the difference", async () => {
    await market.fill("taker", 1, "20uusd");
    const { payouts, attributes } = await market.send("maker", resize(1, "50", "100"));
    expect(payouts).toEqual(["maker 40uatom"]);
    expect(attributes).toMatchObject({
      action: "update_order",
      order_id: "1",
      offer_asset: "50uatom",
      ask_asset: "100uusd",
    });
    expect(await market.query({ order: { order_id: 1 } })).toMatchObject({
      filled_offer_amount: "0",
      filled_ask_amount: "0",
    });
    expect(await market.queue("uatom", "uusd")).toEqual([1, 2, 3]);
  });

  test("any other change goes behind older orders and ahead of later ones", async () => {
    await market.send("maker", resize(2, "101", "202"), "1uatom");
    await market.send("maker", { update_order: { order_id: 1, expires: await inBlocks(99) } });
    await market.submit("maker", "100uatom", "200uusd");
    expect(await market.queue("uatom", "uusd")).toEqual([3, 2, 1, 4]);
    await market.send("maker", resize(3, "100", "199"));
    await market.send("maker", resize(3, "100", "200"));
    expect(await market.queue("uatom", "uusd")).toEqual([2, 1, 4, 3]);
  });

  test("a top-up must be exact", async () => {
    await expectRefusal(
      market.send("maker", resize(1, "110", "200"), "9uatom"),
      /: 10uatom needed, 9uatom sent$/,
    );
    await expectRefusal(
      market.send("maker", resize(1, "110", "200"), "11uatom"),
      /: 10uatom needed, 11uatom sent$/,
    );
    await expectRefusal(
      market.send("maker", resize(1, "110", "200"), "10cw20"),
      /^unauthorized: a hook of the token cw20/,
    );
    await expectRefusal(market.send("maker", resize(1, "90", "200"), "1uatom"), /^unexpected funds/);
  });

  test("a token order is topped up by a hook", async () => {
    await market.submit("maker", "5cw20", "5uusd");
    await expectRefusal(
      market.send("maker", resize(4, "8", "8")),
      "token amount mismatch: 3cw20 needed, nothing sent",
    );
    await market.send("maker", resize(4, "8", "8"), "3cw20");
    expect((await market.cancel("maker", 4)).payouts).toEqual(["maker 8cw20"]);
  });

  test("it passes the checks of a new order, and only for the owner", async () => {
    await market.submit("taker", "100uusd", "100uatom");
    await expectRefusal(market.send("taker", resize(1, "1", "1")), /^unauthorized/);
    await expectRefusal(
      market.send("maker", resize(1, "0", "1")),
      "zero amount: offer_amount must be above 0",
    );
    await expectRefusal(market.send("maker", resize(1, "1", "0")), "zero amount: ask_amount must be above 0");
    await expectRefusal(
      market.send("maker", resize(1, "1", "9", { expires: await inBlocks(1) })),
      /^expiry has passed/,
    );
    await expectRefusal(
      market.send("maker", resize(1, "9", "9", { execution: "post_only" })),
      /^post_only order would trade/,
    );
    await expectRefusal(market.send("maker", resize(1, "9")), /is missing the field "ask_amount"$/);
    await expectRefusal(market.send("maker", resize(1)), /update_order changes nothing/);
  });

  test("min_receive guards a taker against an update that lands first", async () => {
    await market.send("maker", resize(1, "1", "200"));
    await expectRefusal(market.fill("taker", 1, "200uusd", { min_receive: "100" }), /^min_receive not met/);
  });
});

describe("batch", () => {
  const batch = (...operations) => ({ batch: { operations } });
  const cancel = (order_id) => ({ cancel_order: { order_id } });

  test("a requote of coins and tokens is paid by what its cancels free", async () => {
    await market.submit("maker", "100cw20", "200uusd");
    await market.submit("maker", "150uusd", "100cw20");
    const requote = batch(
      market.order("100cw20", "210uusd"),
      market.order("140uusd", "90cw20"),
      cancel(1),
      cancel(2),
    );
    const { payouts, events } = await market.send("maker", requote);
    expect(payouts).toEqual(["maker 10uusd"]);
    expect(events("wasm-submit_order").map((event) => event.order_id)).toEqual(["3", "4"]);
    expect(events("wasm-cancel_order").map((event) => event.bidder_refund)).toEqual(["100cw20", "150uusd"]);
  });

  test("it is refused when one unit short, returns an excess and refuses a stray coin", async () => {
    const orders = batch(market.order("60uusd", "1uatom"), market.order("40uusd", "1uatom"));
    await expectRefusal(
      market.send("maker", orders, "99uusd"),
      "insufficient funds: the call needs 1uusd more than it sent and freed",
    );
    await expectRefusal(market.send("maker", orders, "100uusd", "1uatom"), /^unexpected funds: 1uatom sent/);
    expect((await market.send("maker", orders, "101uusd")).payouts).toEqual(["maker 1uusd"]);
  });

  test("it is all or nothing, and cannot free one order twice", async () => {
    await market.submitMany("maker", 2, "5uatom", "5uusd");
    const before = await market.storage();
    for (const id of [1, 2])
      await expectRefusal(market.send("maker", batch(cancel(id), cancel(id))), /^order not found/);
    const fresh = market.order("5uatom", "5uusd");
    await expectRefusal(market.send("maker", batch(fresh, cancel(3), cancel(3))), /^order not found/);
    await expectRefusal(market.send("maker", batch(fresh, cancel(3), fresh, cancel(3))), /^order not found/);
    expect(await market.storage()).toEqual(before);
  });

  test("it cannot trade with itself in amounts that it does not hold", async () => {
    const size = 10n ** 30n;
    const buyBack = (amount) => market.order(`${amount}uusd`, "1uatom", { execution: "immediate_or_cancel" });
    const jump = batch(market.order(`${size}uatom`, `${2n * size - 1n}uusd`), buyBack(2n * size - 201n));
    await expectRefusal(market.send("maker", jump, "101uatom"), /^insufficient funds/);
    const wash = batch(market.order("1uatom", `${size}uusd`), buyBack(size));
    await expectRefusal(market.send("maker", wash, "1uatom"), /^insufficient funds/);
  });

  test("its orders share the cap on fills", async () => {
    await market.submitMany("maker", 210, "1uatom", "1uusd");
    const take = market.order("150uusd", "150uatom", { execution: "match", max_fills: 200 });
    const { events, payouts } = await market.send("taker", batch(take, take), "300uusd");
    expect(payouts).toEqual(["maker 200uusd", "taker 100uusd", "taker 200uatom"]);
    expect(events("wasm-submit_order")[1].max_fills_reached).toBe("true");
  });
});

test("cancel_all goes page by page and touches only the sender's orders", async () => {
  await market.submit("taker", "1uatom", "1uusd");
  await market.submitMany("maker", 33, "1uatom", "1uusd");
  const page = (fields) => market.send("maker", { cancel_all: fields });
  expect((await page({ limit: 1, start_after: 33 })).attributes).toMatchObject({
    cancelled: "1",
    more: "false",
  });
  const first = await page({});
  expect([first.attributes, first.payouts]).toEqual([
    { action: "cancel_all", cancelled: "30", more: "true", next: "31" },
    ["maker 30uatom"],
  ]);
  expect((await page({ limit: 2 })).attributes).toMatchObject({ cancelled: "2", more: "false" });
  expect(await market.queue("uatom", "uusd")).toEqual([1]);
});

describe("expiry", () => {
  const inSeconds = async (count) => {
    const now = Date.parse((await market.chain.getBlock()).header.time);
    return { at_time: String(BigInt(now + count * 1000) * 1_000_000n) };
  };

  test.each([inBlocks, inSeconds])(
    "an order fills in the last block before its expiry, and then never (%#)",
    async (later) => {
      const expires = await later(4);
      await market.submit("maker", "10uatom", "10uusd", { expires });
      expect((await market.query({ order: { order_id: 1 } })).expires).toEqual(expires);
      await expectRefusal(
        market.send("keeper", { refund_expired: { order_ids: [1] } }),
        /^order not expired/,
      );
      await market.fill("taker", 1, "1uusd");
      await expectRefusal(market.fill("taker", 1, "1uusd"), /^order expired: order 1 ran out at /);
      expect(await market.queue("uatom", "uusd")).toEqual([]);
      expect((await market.send("keeper", { refund_expired: { order_ids: [1] } })).payouts).toEqual([
        "maker 9uatom",
      ]);
    },
  );

  test("an order that never expires has Mirror's fields alone, and nobody else can close it", async () => {
    await market.submit("maker", "10uatom", "10uusd", { expires: { never: {} } });
    expect(await market.query({ order: { order_id: 1 } })).not.toHaveProperty("expires");
    await expectRefusal(
      market.send("keeper", { refund_expired: { order_ids: [1] } }),
      "order not expired: the expiry of order 1 is never",
    );
  });

  test("a wall of expired orders is cleared in bounded steps, by takers or by anyone", async () => {
    await market.submitMany("maker", 100, "1uatom", "1uusd", { expires: await inBlocks(2) });
    await market.submit("maker", "5uatom", "10uusd");
    await expectRefusal(
      market.submit("taker", "1uusd", "1uatom", { execution: "post_only" }),
      /^max_fills reached: more than 50 /,
    );
    const swap = await market.swap("taker", "10uusd", "uatom");
    expect([swap.payouts, swap.attributes.max_fills_reached]).toEqual([
      ["maker 50uatom", "taker 10uusd"],
      "true",
    ]);
    expect(swap.events("wasm-refund")[0]).toEqual({
      order_id: "1",
      maker: "maker",
      refund: "1uatom",
      reason: "expired",
    });
    expect((await market.match("keeper", "uusd", "uatom")).payouts).toEqual(["maker 50uatom"]);
    expect((await market.swap("taker", "10uusd", "uatom")).fills).toEqual(["101: 5uatom for 10uusd"]);
  });
});

describe("minimum sizes", () => {
  const min_order_sizes = () => [market.asset("100uusd"), market.asset("5cw20")];
  beforeEach(() => market.instantiate({ min_order_sizes: min_order_sizes() }));

  test("hold for both sides of an order and of an update", async () => {
    expect(await market.query({ config: {} })).toEqual({ min_order_sizes: min_order_sizes() });
    await market.submit("maker", "100uusd", "5cw20");
    await expectRefusal(
      market.submit("maker", "99uusd", "5cw20"),
      "order too small: 99uusd is below the minimum of 100uusd",
    );
    await expectRefusal(
      market.submit("maker", "5cw20", "99uusd"),
      "order too small: 99uusd is below the minimum of 100uusd",
    );
    await expectRefusal(
      market.send("maker", resize(1, "100", "4")),
      "order too small: 4cw20 is below the minimum of 5cw20",
    );
  });

  test("return a remainder whose ask is below them", async () => {
    await market.submit("maker", "200uusd", "200uatom");
    const { attributes } = await market.submit("taker", "299uatom", "299uusd", { execution: "match" });
    expect(attributes.refund).toBe("99uatom");
  });

  test("do not hold for takers, and return a remainder whose offer is below them", async () => {
    await market.submit("maker", "200uatom", "200uusd");
    expect((await market.swap("taker", "1uusd", "uatom")).fills).toHaveLength(1);
    expect(
      (await market.submit("taker", "298uusd", "298uatom", { execution: "match" })).attributes.refund,
    ).toBe("99uusd");
  });

  test("close an order that a fill leaves below them", async () => {
    await market.submitMany("maker", 2, "200uatom", "200uusd");
    expect((await market.fill("taker", 1, "100uusd")).events("wasm-refund")).toEqual([]);
    expect((await market.fill("taker", 1, "1uusd")).payouts).toEqual([
      "maker 1uusd",
      "maker 99uatom",
      "taker 1uatom",
    ]);
    const [refund] = (await market.swap("maker", "101uusd", "uatom")).events("wasm-refund");
    expect(refund).toEqual({ order_id: "2", maker: "maker", refund: "99uatom", reason: "dust" });
  });

  test("name each asset once", async () => {
    const repeated = market.instantiate({ min_order_sizes: [market.asset("1uusd"), market.asset("2uusd")] });
    await expectRefusal(market.inOwnWords(repeated), "repeated minimum: the coin uusd is listed twice");
  });
});
