import { BOTH_CODES, commandLine, onFirstRelease } from "./command-line";

const TIX = "token create TIX --decimals 0";

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  test.each([
    [["buy 100 ATOM at 0.3 TIX"], "sell 6.6 ATOM at 0.3 TIX", "sell for 1 TIX"],
    [["sell 20 ATOM at 0.15 TIX"], "buy 7 ATOM at 0.15 TIX", "ATOM"],
    [["buy 2 ATOM at 0.5 TIX", "buy 10 ATOM at 0.5 TIX"], "sell 3.9 ATOM at 0.5 TIX", "ATOM"],
  ])("against %j, %s never trades far past its limit", async (resting, line, words) => {
    const { each, run, json } = await open();
    await each(TIX, ...resting);
    const { code, stdout, stderr } = await run(`${line} --from taker`);
    // The first release's code is sent only the part that divides evenly.
    if (open === onFirstRelease && code === 0) return expect(stdout).toContain("did not trade");
    expect([code, stderr]).toEqual([1, expect.stringMatching(`too much rounding: .*${words}`)]);
    const [, amount, limit] = /an amount of (\S+) ATOM.* a limit of (\S+) TIX/.exec(stderr);
    const [side, typed, , , price] = line.split(" ");
    expect((await json(`${side} ${amount} ATOM at ${price} TIX --from taker --dry-run`)).warnings).toEqual(
      [],
    );
    expect((await run(`${side} ${typed} ATOM at ${limit} TIX --from taker`)).code).toBe(0);
  });

  test("what rests far from the market gets a warning", async () => {
    const { each, json } = await open();
    const warningsOf = async (line) => (await json(`${line} --dry-run`)).warnings;
    await each("buy 1 ATOM at 9 USD --from taker");
    expect(await warningsOf("sell 10 ATOM at 1 USD")).toEqual([
      "far from the market: 9 ATOM would rest at 1 USD, 88.88% below the price of its last fill, 9 USD, " +
        "and anyone can take it at that price",
    ]);
    expect(await warningsOf("sell 1 ATOM at 1 USD")).toEqual([]);
    expect(await warningsOf("sell 10 ATOM at 8 USD")).toEqual([]);
    expect(await warningsOf("buy 1 ATOM at 90 USD")).toEqual([
      expect.stringContaining("900% above the best bid"),
    ]);
    await each("cancel 1 --from taker", "sell 1 ATOM at 10.5 USD");
    expect(await warningsOf("sell 10 ATOM at 10 uusd")).toEqual([
      expect.stringContaining("below the best ask"),
    ]);
    expect(await warningsOf("update 2 at 1.05")).toEqual([expect.stringContaining("90% below the best ask")]);
  });
});

test("lesser rounding is named as the cause, and a crumb does not stop a large order", async () => {
  const { each, json } = commandLine();
  const warningsOf = async (line) => (await json(`${line} --from taker --dry-run`)).warnings;
  await each(TIX, "buy 100 ATOM at 0.3 TIX");
  expect(await warningsOf("sell 11 ATOM at 0.3 TIX")).toEqual([
    "rounding to whole units of TIX makes 11 ATOM sell for 3 TIX, a price of 0.2727272727 TIX, " +
      "which is 9.09% below the limit of 0.3 TIX",
  ]);
  expect(await warningsOf("sell 10.1 ATOM at 0.3 TIX")).toEqual([]);
  expect(await warningsOf("sell 11 ATOM at 0.2 TIX")).toEqual([expect.stringMatching(/^through rounding/)]);
  await each("sell 97 ATOM at 0.3 TIX --from taker");
  expect(await warningsOf("sell 1000 ATOM at 0.3 TIX")).toEqual([
    expect.stringContaining("3 ATOM sell for 0 TIX"),
  ]);
});

test("an update is held to the same rounding", async () => {
  const { each, text } = commandLine();
  await each(TIX, "buy 100 ATOM at 0.3 TIX --from taker", "sell 6.6 ATOM at 1 TIX");
  await expect(text("update 2 at 0.3")).rejects.toThrow(/too much rounding.*an amount of 3.333334 ATOM/);
  expect(await text("update 2 sell 3.333334 ATOM at 0.3")).toContain("received 1 TIX");
});

test("on the first release's code, an order does not rest far off its price", async () => {
  const { each, run, text } = await onFirstRelease();
  await each(TIX, "sell 4 LUX at 1 TIX");
  await expect(text("buy 3.9 ATOM at 0.5 TIX")).rejects.toThrow(
    /would rest at 0.2564102564 TIX, 48.71% off.*an amount of 2 ATOM.*a limit of 0.2565 TIX/,
  );
  await expect(text("update 1 at 0.3")).rejects.toThrow("would rest at 0.5 TIX");
  expect(await run("buy 4.4 ATOM at 0.5 TIX")).toMatchObject({
    stdout: expect.stringContaining("open: buy 4.4 ATOM at 0.4545454545 TIX."),
    stderr: expect.stringContaining("9.09% off the limit"),
  });
});

test("a dry run names the sender's own orders that it would fill or cancel", async () => {
  const { each, text, json } = commandLine();
  await each(
    "sell 1 ATOM at 10 USD",
    "sell 1 ATOM at 10.1 USD --from taker",
    "sell 1 ATOM at 10.2 USD",
    "sell 1 ATOM at 11 USD",
    "buy 1 ATOM at 9 USD",
  );
  const cancelling = "--from maker --self-trade cancel-resting";
  for (const [line, words] of [
    ["buy 3 ATOM at 10.2 USD", "trade with the sender's own orders 1, 3."],
    ["swap 10 USD for ATOM --from maker", "trade with the sender's own order 1."],
    ["fill 1 --from maker", "trade with the sender's own order 1."],
    ["update 5 at 10", "trade with the sender's own order 1."],
    [`buy 1 ATOM at 10.2 USD ${cancelling}`, "cancel the sender's own order 1."],
    [`swap 50 USD for ATOM ${cancelling}`, "cancel the sender's own order 1."],
    [`update 5 at 10 ${cancelling}`, "cancel the sender's own order 1."],
  ])
    expect(await text(`${line} --dry-run`)).toContain(`It would ${words}`);
  const line = `buy 2 ATOM at 10.2 USD ${cancelling}`;
  expect((await json(`${line} --dry-run`)).ownOrders).toEqual({ filled: [], cancelled: [1, 3] });
  expect((await json(line)).closed.map(({ orderId }) => orderId)).toEqual([1, 3]);
});

test("a dry run of a sale reads as a sale", async () => {
  const { text } = commandLine();
  await text("buy 5 ATOM at 10 USD --from taker");
  expect(await text("sell 5 ATOM at 10 USD --dry-run")).toBe("5 ATOM would sell for 50 USD to 1 order.\n");
  expect(await text("swap 5 ATOM for USD --from maker --dry-run")).toBe(
    "5 ATOM would buy 50 USD from 1 order.\n",
  );
});

test("--from narrows no list, as scripts expect, and a person is told so", async () => {
  const { each, json, run } = commandLine();
  await each("sell 1 ATOM at 10 USD", "sell 1 ATOM at 11 USD --from taker");
  expect((await json("orders --from taker")).orders.map(({ id }) => id)).toEqual([2, 1]);
  expect((await json("balances --from taker")).accounts).toHaveLength(3);
  for (const list of ["orders", "balances"]) {
    expect((await run(`${list} --from taker`)).stderr).toContain(
      `for one account, run "limitbook ${list} taker"`,
    );
    expect((await run(`${list} maker --from taker`)).stderr).toBe("");
  }
  expect((await run("trades --from taker")).stderr).toContain("this lists every account");
  expect((await run("trades")).stderr).toBe("");
});

test("refusals name the account, and say what to do", async () => {
  const { each, run, text } = commandLine();
  await each("sell 1 ATOM at 10 USD --client-id a --expires 1h", "sell 1 ATOM at 11 USD --from taker");
  for (const [line, words] of [
    ["cancel 2", "order 2 does not belong to maker\n"],
    ["update 2 at 12", "order 2 does not belong to maker\n"],
    ["update --client-id b at 12", "maker has no open order"],
    ["cancel --all ATOM", "give --all --offering ATOM"],
    ["sell 1 ATOM at 10 USD --expires 2036-12-21", "as in 2036-12-21T00:00Z"],
    ["sell 1 ATOM at 10 USD --expires 2036-12-21T12:00", "as in 2036-12-21T12:00Z"],
    ["sell 1 ATOM at 10 USD --client-id a", 'Change that order with "limitbook update 1"'],
  ])
    expect((await run(line)).stderr).toContain(words);
  await text("advance 2h");
  await expect(text("sell 1 ATOM at 10 USD --client-id a")).rejects.toThrow(
    /expired at .*"limitbook cancel 1"/,
  );
  expect((await run("cancel 1 2")).stdout).toContain("does not belong to maker.");
});
