import { atom, BOTH_CODES, commandLine, onFirstRelease, usd } from "./command-line";

const START = 10n ** 12n;

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  async function nineTenthsSold() {
    const cli = await open();
    await cli.each("sell 100 ATOM at 10 USD", "fill 1 --pay 900");
    return cli;
  }

  test.each([
    ["at 11 USD", 10, 0, 0],
    ["@11usd", 10, 0, 0],
    ["at 11", 10, 0, 0],
    ["sell 4 ATOM at 11", 4, 0, 6],
    ["sell 100 ATOM at 11 USD", 10, 0, 0],
    ["SELL 50ATOM @ 11 USD", 10, 0, 0],
    ["sell 4 ATOM at 11 USD", 4, 0, 6],
    ["sell 120 ATOM/USD at 11", 30, 20, 0],
    ["sell 100 ATOM at 11 USD --left 10", 100, 90, 0],
  ])("of 100 with 90 filled, update 1 %s leaves %d", async (terms, ...coins) => {
    const { json, wallet } = await nineTenthsSold();
    const [left, topUp, refund] = coins.map((amount) => `${amount * 1e6}`);
    expect(await json(`update 1 ${terms}`)).toMatchObject({
      orderId: 1,
      offer: atom(left),
      ask: usd(`${11n * BigInt(left)}`),
      filled: "90000000",
      left,
      topUp,
      refund,
    });
    expect(await wallet("maker", "uatom")).toBe(START - 90_000_000n - BigInt(left));
  });

  test("the receipt gives the other reading of an amount, which then works as printed", async () => {
    const { text } = await nineTenthsSold();
    const receipt = await text("update 1 sell 100 ATOM at 11 USD");
    expect(receipt).toContain(
      "sell 10 ATOM at 11 USD.\n90 ATOM of its 100 ATOM had filled before, and 10 ATOM is left now.",
    );
    expect(await text(`update 1 sell 100 ATOM at 11 USD ${/--left \d+/.exec(receipt)[0]}`)).toContain(
      "sell 100 ATOM at 11 USD. It took a top-up of 90 ATOM.",
    );
  });

  test("a repeated update sells no more", async () => {
    const { text } = await nineTenthsSold();
    await text("update 1 sell 120 ATOM at 11 USD");
    expect(await text("update 1 sell 120 ATOM at 11 USD")).toContain(
      "of its 120 ATOM had filled before, and 30 ATOM is left",
    );
  });

  test("a wrong --left changes nothing", async () => {
    const { text } = await nineTenthsSold();
    for (const change of ["sell 100 ATOM at 11 USD", "at 11 USD", "--expires 1h"]) {
      await expect(text(`update 1 ${change} --left 100`)).rejects.toThrow(
        "order 1 has 10 ATOM left, not 100 ATOM",
      );
    }
    expect(await text("update 1 --expires block:900 --left 10ATOM")).toContain("expires block:900");
  });

  test.each(["sell 100 ATOM at 11 USD", "at 11 USD", "sell 80 ATOM at 11 USD"])(
    "90 that fill just before update 1 %s are not sold again",
    async (terms) => {
      const { text, run, landsFirst, json, wallet } = await open();
      await text("sell 100 ATOM at 10 USD");
      await run(`update 1 ${terms}`, landsFirst("fill 1 --pay 900"));
      expect((await json("orders")).orders).toMatchObject([{ offerLeft: "10000000" }]);
      expect(await wallet("maker", "uatom")).toBe(START - 100_000_000n);
    },
  );

  test("a buy's new price is topped up or refunded", async () => {
    const { text } = await open();
    await text("buy 10 ATOM at 10 USD");
    expect(await text("update 1 at 10.5 USD")).toContain(
      "buy 10 ATOM at 10.5 USD. It took a top-up of 5 USD.",
    );
    expect(await text("update 1 at 9 USD")).toContain("buy 10 ATOM at 9 USD. 15 USD came back.");
    await expect(text("update 1 at 200000 USD")).rejects.toThrow("insufficient funds: maker has 999910 USD");
    await expect(text("update 1 at 9 ATOM")).rejects.toThrow("its price is not in ATOM");
    await expect(text("update 1 at 9 USD --from taker")).rejects.toThrow("unauthorized");
  });

  test("terms may be typed the other way round", async () => {
    const { json } = await nineTenthsSold();
    expect(await json("update 1 buy 1000 USD at 0.1 ATOM")).toMatchObject({ offer: atom("10000000") });
    await expect(json("update 1 buy 200 USD at 0.08 ATOM --left 10")).rejects.toThrow("has 100 USD left");
    expect(await json("update 1 buy 200 USD at 0.08 ATOM --left 100")).toMatchObject({
      ask: usd("200000000"),
      offer: atom("16000000"),
    });
  });

  test("the receipt says how an amount was read, and the price stays if none is typed", async () => {
    const { text } = await nineTenthsSold();
    expect(await text("update 1 sell 60 ATOM")).toContain(
      "counts toward the order's 100 ATOM, which leaves less than the 60 ATOM that you typed.",
    );
    expect(await text("update 1 sell 3 ATOM")).toMatch(/sell 3 ATOM at 10 USD\.[^]*comes to 93 ATOM in all/);
  });

  test("a dry run sends nothing, and tells what the update then does", async () => {
    const { text, json } = await nineTenthsSold();
    const { height } = await json("info");
    const line = "update 1 sell 120 ATOM at 11 USD";
    expect(await text(`${line} --dry-run`)).toMatch(
      /would be updated: sell 30 ATOM at 11 USD.*top-up of 20 ATOM/,
    );
    expect(await text("update 1 --expires block:900 --dry-run")).toBe(
      "Order 1 would be updated: expires block:900.\n",
    );
    await expect(text("update 1 --expires block:1 --dry-run")).rejects.toThrow("expiry has passed");
    const { offer, ask, topUp, refund, filled } = await json(`${line} --dry-run`);
    expect((await json("info")).height).toBe(height);
    expect(await json(line)).toMatchObject({ offer, ask, topUp, refund, filled });
  });

  test("an expired order needs a new expiry", async () => {
    const { each, text } = await open();
    await each("sell 1 ATOM at 10 USD --expires block:50", "advance 50");
    await expect(text("update 1 at 11 USD")).rejects.toThrow("ran out at block:50; give --expires");
    expect(await text("update 1 at 11 USD --expires never")).toContain(
      "sell 1 ATOM at 11 USD, expires never.",
    );
  });
});

const CROSSING = ["buy 10 ATOM at 10 USD --from taker", "sell 10 ATOM at 11 USD"];

test("an update that crosses trades at the bid's price", async () => {
  const { each, text, wallet } = commandLine();
  await each(...CROSSING);
  await expect(text("update 2 at 9 USD --post-only")).rejects.toThrow("post_only order would trade");
  expect(await text("update 2 sell 10 ATOM at 9 USD")).toContain(
    "Paid 10 ATOM and received 100 USD. The order is closed.",
  );
  expect(await wallet("maker", "uusd")).toBe(START + 100_000_000n);
});

test("on the first release's code an update that crosses is refused", async () => {
  const { each, text } = await onFirstRelease();
  await each(...CROSSING);
  await expect(text("update 2 sell 10 ATOM at 9 USD")).rejects.toThrow(
    "cancel the order and place a new one",
  );
  await expect(text("update 2 at 9 --dry-run")).rejects.toThrow("cancel the order and place a new one");
  expect(await text("book ATOM/USD")).toContain("spread 1 ");
});

test("the receipt of a new price counts a fill that landed first", async () => {
  const { text, landsFirst } = commandLine();
  await text("sell 100 ATOM at 10 USD");
  expect(await text("update 1 sell 100 ATOM at 11 USD", landsFirst("fill 1 --pay 900"))).toMatch(
    /sell 10 ATOM at 11 USD\.\n90 ATOM of its 100 ATOM had filled before, and 10 ATOM is left now\.\n.*--left 10\./,
  );
});

test("turned terms that do not convert exactly are given back the right way round", async () => {
  const { each, run, text } = commandLine();
  await each("sell 10 ATOM at 10 USD", "fill 1 --pay 60");
  const [, advised] = /cannot turn its pair round.*"(.*)"/.exec(
    (await run("update 1 buy 100 USD at 0.09 ATOM")).stderr,
  );
  expect(advised).toBe("update 1 sell 9 ATOM at 11.11111112 USD");
  const [left] = /--left ".*"/.exec(await text("update 1 buy 100 USD at 0.1 ATOM"));
  expect(await text(`update 1 buy 100 USD at 0.1 ATOM ${left}`)).toContain("sell 10 ATOM at 10 USD. It took");
});

test("an order is updated by its client id", async () => {
  const { text } = commandLine();
  await text("sell 1 ATOM at 10 USD --client-id ask-1");
  await text("update --client-id ask-1 at 12 USD");
  expect(await text("orders")).toMatch(/12 USD +1 ATOM +never +ask-1\n/);
  await expect(text("update --client-id ask-2 at 12 USD")).rejects.toThrow("order not found");
});
