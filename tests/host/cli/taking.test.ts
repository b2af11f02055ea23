import { BOTH_CODES, commandLine } from "./command-line";

const START = 10n ** 12n;

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  test("a dear ask that lands before a swap is not bought", async () => {
    const { text, json, landsFirst, wallet } = await open();
    await text("sell 4 ATOM at 10 USD");
    expect(
      await json("swap 1000 USD for ATOM --slippage 0.5", landsFirst("sell 1 ATOM at 960 USD")),
    ).toMatchObject({
      spent: "40000000",
      received: "4000000",
      refund: "960000000",
    });
    expect(await wallet("taker", "uusd")).toBe(START - 40_000_000n);
  });

  test.each([
    ["10.05", 0],
    ["10.051", 1],
  ])("with 0.5%% slippage, a move from 10 to %s ends with code %d", async (price, code) => {
    const { text, run, landsFirst } = await open();
    await text("sell 100 ATOM at 10 USD");
    const result = await run("swap 100.5 USD for ATOM", landsFirst(`update 1 at ${price} USD`));
    expect(result.code).toBe(code);
    expect(result.stdout + result.stderr).toContain(
      code ? "moved by more than --slippage 0.5" : "received 10 ATOM",
    );
  });

  test("a swap warns of a large impact only, and says why it did not spend all", async () => {
    const { each, run, text } = await open();
    await each("buy 1 ATOM at 10 USD", "buy 1 ATOM at 9.9 USD", "buy 1 ATOM at 5 USD");
    expect((await run("swap 2 ATOM for USD --dry-run")).stderr).toBe("");
    expect(await run("swap 4 ATOM for USD --dry-run")).toMatchObject({
      stdout: expect.stringContaining("1 ATOM would not be spent: no more USD is on sale."),
      stderr:
        "warning: large price impact: the average price, 8.3 USD, is 17% below the best, 10 USD. " +
        "--slippage is measured from this quote, not from the best price; to stop at a price, use " +
        '"limitbook sell 4 ATOM at PRICE USD --execution immediate-or-cancel"\n',
    });
    expect(await text("swap 4 ATOM for USD --max-fills 1")).toContain(
      "3 ATOM was not spent: more orders are in its way",
    );
  });

  test("a swap that buys nothing names what stood in the way", async () => {
    const { each, text, json } = await open();
    await each(
      "sell 1 ATOM at 9 USD --expires 1h",
      "sell 1 ATOM at 9 USD --expires 1h",
      "sell 2 ATOM at 10 USD",
      "advance 2h",
    );
    await expect(text("swap 0.000009 USD for ATOM")).rejects.toThrow(
      "is too little: the smallest unit, 0.000001 ATOM, costs 0.00001 USD",
    );
    await expect(text("swap 10 USD for ATOM --max-fills 2")).rejects.toThrow(
      "orders that can no longer fill stand before the best price",
    );
    expect(await text("match ATOM/USD")).toContain(
      "Nothing traded. Closed 2 orders that could no longer fill.",
    );
    expect(await json("swap 30 USD for ATOM --max-fills 2")).toMatchObject({
      received: "2000000",
      maxFillsReached: false,
    });
  });

  test("a fill sends no more than its units cost", async () => {
    const { each, text, wallet } = await open();
    await each("token create ITEM --decimals 0", "sell 5 ITEM at 10 USD");
    expect(await text("fill 1 --pay 29USD")).toContain(
      "Paid 20 USD and received 2 ITEM. 9 USD was not spent",
    );
    expect(await wallet("taker", "uusd")).toBe(START - 20_000_000n);
    await expect(text("fill 1 --pay 9")).rejects.toThrow("fill buys nothing: 9 USD");
    await expect(text("fill 1 --pay 2ITEM")).rejects.toThrow("--pay is an amount of USD, not of ITEM");
  });

  test("a fill is refused if the price rises at all before it lands", async () => {
    const { text, landsFirst, wallet } = await open();
    await text("sell 100 ATOM at 10 USD");
    await expect(text("fill 1", landsFirst("update 1 at 10.01 USD"))).rejects.toThrow("min_receive not met");
    expect(await wallet("taker", "uusd")).toBe(START);
  });

  test("the two fills of a crossing are marked, and no others", async () => {
    const { each, text, json } = await open();
    await each(
      "sell 2 ATOM at 9 USD",
      "fill 1 --pay 9",
      "buy 1 ATOM at 10 USD --execution rest --from taker",
      "match atom/usd",
    );
    const { trades } = await json("trades");
    expect(trades.map(({ orderId, crossedWith }) => [orderId, crossedWith]).sort()).toEqual([
      [1, undefined],
      [1, 2],
      [2, 1],
    ]);
    expect(await text("trades --limit 1")).toMatch(/one trade with order \d\nThere are earlier trades/);
  });
});

test("a fill of an order that was raised is refused with its terms, and passes as advised", async () => {
  const { each, run, text } = commandLine();
  await each("sell 100 ATOM at 10 USD", "update 1 sell 0.000001 ATOM at 1000000000 USD");
  const { code, stderr } = await run("fill 1");
  expect(code).toBe(1);
  expect(stderr).toContain(
    "now to sell 0.000001 ATOM at 1000000000 USD, so you would pay 1000 USD for 0.000001 ATOM",
  );
  expect(await text(`fill 1 ${/--pay .*/.exec(stderr)[0]}`)).toContain(
    "Paid 1000 USD and received 0.000001 ATOM.",
  );
});

test("a swap fills no order beyond its slippage, even where the average would allow it", async () => {
  const { each, json, landsFirst } = commandLine();
  await each("sell 999 ATOM at 10 USD", "sell 1 ATOM at 10 USD");
  expect(await json("swap 10000 USD for ATOM", landsFirst("update 2 at 20 USD"))).toMatchObject({
    spent: "9990000000",
    received: "999000000",
    refund: "10000000",
  });
});

test("a swap takes an expiry and a choice on self-trades", async () => {
  const { each, text, json, landsFirst } = commandLine();
  await each("sell 1 ATOM at 10 USD --from taker", "sell 5 ATOM at 20 USD");
  await expect(text("swap 10 USD for ATOM --expires block:1")).rejects.toThrow("expiry has passed: block:1");
  await expect(text("swap 10 USD for ATOM --expires 1m", landsFirst("advance 2m"))).rejects.toThrow(
    /expiry has passed: \d{4}-/,
  );
  await expect(text("swap 10 USD for ATOM --self-trade refuse")).rejects.toThrow("self-trade refused");
  expect(
    await json("swap 20 USD for ATOM --self-trade cancel_resting --slippage 0 --expires 1h"),
  ).toMatchObject({
    received: "1000000",
    priceImpact: "0",
    closed: [{ orderId: 1, reason: "self_trade" }],
  });
});

test("the end of an order that is worth part of a unit is explained by rounding", async () => {
  const { each, text } = commandLine();
  await each(
    "asset add YEN uyen --decimals 0",
    "token create ETH --decimals 18",
    "fund taker 9 YEN",
    "sell 0.0041 ETH at 250 YEN",
  );
  await expect(text("fill 1")).rejects.toThrow(
    "rounding up to whole units of YEN makes this fill more than 5% dearer",
  );
  expect(await text("swap 5 YEN for ETH")).toContain(
    "4 YEN was not spent: what is left on sale is too little to trade",
  );
  await expect(text("swap 5 YEN for ETH")).rejects.toThrow("order 1 has only 0.0001 ETH left");
});
