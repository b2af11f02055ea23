import { atom, BOTH_CODES, commandLine, onFirstRelease, usd } from "./command-line";

const START = 10n ** 12n;

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  test("a buy far above the asks gets its quantity and no more", async () => {
    const { text, json, wallet } = await open();
    await text("sell 100 ATOM at 10 USD");
    expect(await json("buy 4 ATOM at 100 USD --from taker")).toMatchObject({
      orderId: null,
      offer: usd("400000000"),
      ask: atom("4000000"),
      spent: "40000000",
      received: "4000000",
      refund: "360000000",
      maxFillsReached: false,
    });
    expect([await wallet("taker", "uusd"), await wallet("taker", "uatom")]).toEqual([
      START - 40_000_000n,
      START + 4_000_000n,
    ]);
  });

  test("the rest of a buy waits at the typed price, where a sale finds it", async () => {
    const { text, json, wallet } = await open();
    await text("sell 4 ATOM at 10.1 USD");
    expect(await text("buy 10 ATOM at 10.25 USD --from taker")).toContain(
      "Paid 40.4 USD and received 4 ATOM. Order 2 is open for the rest: buy 6 ATOM at 10.25 USD.",
    );
    expect(await json("sell 5 ATOM at 10.25 USD")).toMatchObject({ orderId: null, received: "51250000" });
    expect(await wallet("taker", "uatom")).toBe(START + 9_000_000n);
  });

  test("a dry run sends nothing, and tells what the order then does", async () => {
    const { each, run, json } = await open();
    await each("sell 1 ATOM at 10 USD", "sell 1 ATOM at 12 USD");
    const { height } = await json("info");
    expect(await run("buy 3 ATOM at 12 USD --from taker --dry-run")).toEqual({
      code: 0,
      stdout:
        "22 USD would buy 2 ATOM from 2 orders. An order to buy 1 ATOM at 12 USD would rest, and lock 12 USD.\n",
      stderr: "warning: large price impact: the average price, 11 USD, is 10% above the best, 10 USD\n",
    });
    expect((await json("buy 1000000 ATOM at 12 USD --dry-run")).warnings.at(-1)).toContain(
      "insufficient funds",
    );
    expect((await json("info")).height).toBe(height);
    expect(await json("buy 3 ATOM at 12 USD --from taker")).toMatchObject({
      spent: "22000000",
      resting: "1000000",
      refund: "2000000",
      priceImpact: "10",
    });
  });

  test("a receipt says why a part neither traded nor rests", async () => {
    const { each, text } = await open();
    await each("sell 1 ATOM at 10 USD", "sell 1 ATOM at 10 USD");
    expect(await text("buy 3 ATOM at 10 USD --max-fills 1")).toContain(
      "2 ATOM did not trade and does not rest: more orders are in its way than --max-fills lets it reach.",
    );
    expect(await text("buy 3 ATOM at 9 USD --execution IMMEDIATE_OR_CANCEL")).toContain(
      "Nothing traded. 3 ATOM did not trade and does not rest: no order is left within its price.",
    );
  });

  test("a pair is listed the way round that it was typed", async () => {
    const { each, text } = await open();
    await each("sell 50 USD at 0.1 ATOM", "fill 1 --pay 1");
    expect(await text("orders")).toMatch(/sell +50 USD +0\.1 ATOM +40 USD/);
    expect(await text("trades")).toMatch(/sold +10 USD +0\.1 ATOM +1 ATOM/);
    expect(await text("orders maker ATOM/USD")).toMatch(/buy +5 ATOM +10 USD +4 ATOM/);
    expect(await text("trades ATOM USD")).toMatch(/bought +1 ATOM +10 USD +10 USD/);
  });
});

test("an amount whose worth is no whole number of units rests at its price", async () => {
  const { text, json } = commandLine();
  expect(await text("sell 9.756097 ATOM at 10.5 USD")).toContain(
    "Order 1 is open: sell 9.756097 ATOM at 10.5 USD.",
  );
  expect(await text("orders")).toMatch(/9\.756097 ATOM +10\.5 USD/);
  expect((await json("book ATOM/USD")).asks).toMatchObject([{ price: "10.5", amount: "9756097" }]);
});

test("on the first release's code that amount rests too, with a warning of the rounding", async () => {
  const { json } = await onFirstRelease();
  expect(await json("sell 9.756097 ATOM at 10.5 USD")).toMatchObject({
    orderId: 1,
    ask: usd("102439019"),
    warnings: [expect.stringContaining("rounded in its owner's favour")],
  });
});

const DECIMALS = [0, 2, 6, 18];

test.each(DECIMALS.flatMap((base) => DECIMALS.map((quote) => [base, quote])))(
  "with %d and %d decimals, quantities are exact and a typed price is kept",
  async (baseDecimals, quoteDecimals) => {
    const { each, text, json } = commandLine();
    await each(
      `token create BASE --decimals ${baseDecimals}`,
      `asset add QUOTE uquote --decimals ${quoteDecimals}`,
      "fund taker 100000 QUOTE",
      "sell 4 BASE at 101 QUOTE",
    );
    const [coin, money] = [10n ** BigInt(baseDecimals), 10n ** BigInt(quoteDecimals)];
    expect(await json("buy 10 BASE at 102.123456789012 QUOTE --from taker")).toMatchObject({
      spent: `${404n * money}`,
      received: `${4n * coin}`,
      resting: `${6n * coin}`,
    });
    expect(await text("orders")).toMatch(/buy +10 BASE +102\.123456789012 QUOTE +6 BASE/);
    const [{ price }] = (await json("book BASE/QUOTE")).bids;
    expect(price).toBe("102.123456789012");
    expect(await json(`sell 5 BASE at ${price} QUOTE`)).toMatchObject({
      spent: `${5n * coin}`,
      received: `${(5n * 102_123_456_789_012n * money) / 10n ** 12n}`,
    });
    expect(await json("update 2 buy 10 BASE at 103 QUOTE --from taker")).toMatchObject({
      filled: `${9n * coin}`,
      left: `${coin}`,
    });
    expect(await json("swap 3 BASE for QUOTE --from maker")).toMatchObject({
      spent: `${coin}`,
      received: `${103n * money}`,
      refund: `${2n * coin}`,
    });
  },
);

test("a remainder below the book's minimum is named", async () => {
  const { each, text } = commandLine();
  await each("deploy --min-order 5USD", "sell 1 ATOM at 10 USD");
  expect(await text("buy 1.1 ATOM at 10 USD")).toContain(
    "0.1 ATOM did not trade and does not rest: it is below the smallest order",
  );
  await expect(text("buy 0.1 ATOM at 10 USD")).rejects.toThrow(
    "order too small: 1 USD is below the minimum of 5 USD",
  );
});

test("a self-trade can be refused, or cancel the resting order", async () => {
  const { text } = commandLine();
  await text("sell 1 ATOM at 10 USD");
  await expect(text("buy 1 ATOM at 10 USD --self-trade refuse")).rejects.toThrow("self-trade refused");
  expect(await text("buy 1 ATOM at 10 USD --self-trade cancel-resting")).toContain(
    "order 1 would have traded with its owner and is closed: maker got 1 ATOM back",
  );
});

test("an order that expires with the next block is not called open", async () => {
  const { text, json } = commandLine();
  const { height } = await json("info");
  expect(await text(`sell 1 ATOM at 10 USD --expires block:${height + 2}`)).toContain(
    "cannot fill: it expires at",
  );
  expect((await json("orders")).orders).toMatchObject([{ status: "expired" }]);
});

test.each([
  ["sell 1 ATOM at 11 USD --client-id a", "--client-id"],
  ["sell 1 ATOM at 11 USD --self-trade refuse", "--self-trade"],
  ["sell 1 ATOM at 11 USD --use-balance", "--use-balance"],
  ["swap 10 USD for ATOM --use-balance", "--use-balance"],
  ["swap 10 USD for ATOM --expires 1h --dry-run", "--expires on a swap"],
  ["fill 1 --use-balance", "--use-balance"],
  ["deposit 1 USD", "deposit"],
])("the first release's code refuses %s, and the way out is named", async (line, feature) => {
  const { text } = await onFirstRelease();
  await text("sell 1 ATOM at 10 USD");
  await expect(text(line)).rejects.toThrow(`release 0.1.0, which has no ${feature}; run "limitbook deploy"`);
});
