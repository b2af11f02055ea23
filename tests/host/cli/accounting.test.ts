// What an account's table and export must show for its books to come out right.
import { BOTH_CODES, commandLine } from "./command-line";
import { rowsOf } from "./csv-rows";

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  test("each party of a crossing has its own price, amount and total", async () => {
    const { each, text } = await open();
    await each(
      "buy 3 ATOM at 12 USD --from taker",
      "sell 2 ATOM at 11.5 USD --execution rest",
      "match ATOM/USD",
    );
    for (const [name, row, price, amount, total] of [
      ["maker", /sold +2 ATOM +11.5 USD +23 USD/, "11.5", "2", "23"],
      ["taker", /bought +2 ATOM +12 USD +24 USD/, "12", "2", "24"],
      ["keeper", /matched +0 ATOM +1 USD/, "", "0", "1"],
    ]) {
      expect(await text(`trades ${name}`)).toMatch(row);
      expect(rowsOf(await text(`trades ${name} --csv`))).toMatchObject([{ price, amount, total }]);
    }
  });

  test("an export stays as it is when someone types the pair the other way round", async () => {
    const { each, text } = await open();
    await each("buy 2 ATOM at 10 USD", "fill 1");
    const exports = async () => [await text("trades maker --csv"), await text("trades --csv")];
    const before = await exports();
    expect(rowsOf(before[0])).toMatchObject([{ base: "ATOM", side: "buy" }]);
    await text("sell 1 USD at 5 ATOM --from keeper");
    expect(await exports()).toEqual(before);
  });

  test("a swap that paid someone else names them, for a coin and a token", async () => {
    const { each, text, withSession } = await open();
    await each("token create GOLD", "sell 9 GOLD at 10 USD", "sell 9 ATOM at 10 USD");
    for (const to of ["--to keeper", "--to maker", "--to taker", ""])
      await each(`swap 10 USD for GOLD --from taker ${to}`, `swap 10 USD for ATOM --from taker ${to}`);
    const [keeper, maker] = await withSession((session) =>
      ["keeper", "maker"].map((name) => session.address(name)),
    );
    const marksOf = async (words) =>
      rowsOf(await text(`trades ${words} --csv`)).map((row) => row.recipient + row.other_contracts);
    for (const words of ["taker", ""])
      expect(await marksOf(words)).toEqual([keeper, keeper, maker, maker, "", "", "", ""]);
    expect(await marksOf("maker")).toEqual(Array(8).fill(""));
    expect(await text("trades taker")).toContain("paid out to keeper");
  });
});

test("a maker who is refunded as much as a swap buys is not taken for its recipient", async () => {
  const { each, text, json } = commandLine();
  for (const to of ["", "--to keeper"])
    await each(
      "sell 1 ATOM at 1 USD --expires 1h",
      "sell 1 ATOM at 2 USD",
      "advance 2h",
      `swap 2 USD for ATOM --from taker ${to}`,
    );
  expect((await json("orders --closed")).orders.filter(({ ended }) => ended.how === "expired")).toHaveLength(
    2,
  );
  const { address } = await json("fund keeper");
  expect(rowsOf(await text("trades taker --csv")).map((row) => row.recipient)).toEqual(["", address]);
});

test("a keeper's export says that the pool's leg is missing, and the maker's does not", async () => {
  const { each, run, json } = commandLine();
  const { address } = await json("pool create 1000 ATOM 10000 USD");
  await each("sell 20 ATOM at 10.5 USD", "pool swap 1000 USD for ATOM", "keeper ATOM/USD --once");
  const [keeper, maker] = [await run("trades keeper --csv"), await run("trades maker --csv")];
  expect(rowsOf(keeper.stdout)).toMatchObject([{ base_got: "20", other_contracts: address }]);
  expect(keeper.stderr).toContain("this order book's trades only");
  expect([rowsOf(maker.stdout), maker.stderr]).toMatchObject([[{ other_contracts: "" }], ""]);
});

describe("the words and limits of a list", () => {
  const { each, run, text, json } = commandLine();
  beforeAll(() =>
    each(
      "sell 1 ATOM at 10 USD",
      "fill 1",
      "sell 1 LUX at 1 USD",
      "fill 2",
      "sell 1 LUX at 2 USD",
      "sell 1 ATOM at 9 USD",
    ),
  );

  test("an export that --limit cuts says so", async () => {
    expect((await run("trades --csv --limit 1")).stderr).toContain("only the newest 1 trade;");
    expect((await run("trades --csv --limit 2")).stderr).toBe("");
  });

  test("orders takes one asset, as trades does", async () => {
    const { address } = await json("fund maker");
    const ids = async (line) => (await json(line)).orders.map(({ id }) => id);
    for (const owner of ["maker", address, ""])
      expect([await ids(`orders ${owner} LUX`), await ids(`orders ${owner} ATOM --closed`)]).toEqual([
        [3],
        [1],
      ]);
  });

  test.each(["trades nobody", "trades nobody ATOM", "orders nobody"])(
    "%s may have meant an account, and the answer is short",
    async (line) => {
      const { stderr } = await run(line);
      expect(stderr).toContain("an address or an account (maker, taker, keeper)");
      expect(stderr).toContain("a known symbol or denom (USD, ATOM, LUX)");
      expect(stderr.length).toBeLessThan(150);
    },
  );

  test("a word that is both an asset and an account gets a warning", async () => {
    await text("token create maker");
    for (const form of ["", "--csv", "--json"])
      expect((await run(`trades maker ${form}`)).stderr).toContain("--account maker");
    expect((await run("trades --account maker --csv")).stderr).toBe("");
  });
});

test("a recipient is named also if the maker's payout is held", async () => {
  const { each, text, json, block } = commandLine();
  const { address } = await json("fund bob");
  await each("sell 1 ATOM at 2 USD");
  await block("maker");
  await each("swap 2 USD for ATOM --from taker --to bob");
  expect(rowsOf(await text("trades taker --csv"))).toMatchObject([{ recipient: address }]);
});
