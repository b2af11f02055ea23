import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openSession } from "../../../host/cli/session";
import { scratch } from "../../support/scratch";
import { blocksOf, runShell } from "../../support/shell-examples";
import { BOTH_CODES, commandLine } from "./command-line";
import { rowsOf } from "./csv-rows";

const TIME = /\d{4}-\d\d-\d\dT[\d:.]+Z/g;

const showing = (isShown) => async (options) => {
  const session = await openSession(options);
  const search = session.chain.searchTx.bind(session.chain);
  session.chain.searchTx = async (query) => (await search(query)).filter(isShown);
  return session;
};

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  let cli;
  beforeAll(async () => {
    cli = await open();
    await cli.each(
      "sell 10 ATOM at 10.25 USD",
      "buy 4 ATOM at 11 USD --from taker",
      "buy 6 ATOM at 11 USD --from taker --execution rest",
      "match USD/ATOM",
      "sell 5 LUX at 2 USD",
      "fill 3 --pay 2",
      "cancel 3",
      "sell 1 LUX at 2 USD --expires 1h",
      "advance 2h",
      "refund 4",
      "sell 2 LUX at 3 USD",
    );
  });

  test("a crossing is one row of each table and export, and two marked rows of --json", async () => {
    const { text, json } = cli;
    for (const line of ["trades ATOM", "trades maker ATOM/USD", "trades taker ATOM", "trades ATOM --csv"]) {
      expect([line, (await text(line)).trimEnd().split("\n").length]).toEqual([line, 3]);
    }
    expect(await text("trades ATOM --limit 2")).toMatch(
      / 1 +maker +sold +6 ATOM .* taker +one trade with order 2\n$/,
    );
    for (const line of ["trades ATOM", "trades taker ATOM"]) {
      const { trades } = await json(line);
      expect(trades.map(({ orderId, crossedWith }) => [orderId, crossedWith]).sort()).toEqual([
        [1, undefined],
        [1, 2],
        [2, 1],
      ]);
    }
  });

  test("an account's trades are from its own side, whichever way round", async () => {
    const { text, json } = cli;
    expect(await text("trades taker ATOM/USD")).toMatch(
      /bought +4 ATOM +10.25 USD +41 USD +taker\n.* 2 +bought +6 ATOM .* 66 USD/,
    );
    expect(await text("trades --account taker USD/LUX")).toMatch(/sold +2 USD +0.5 LUX +1 LUX/);
    expect(await json("trades maker --limit 1")).toMatchObject({
      trades: [{ tradeId: 3, orderId: 3 }],
      hasMore: true,
      warnings: [],
    });
    expect(await text("trades maker --since 9999")).toBe("No trades of maker since block 9999.\n");
  });

  test("an account's export adds up to what its funds gained", async () => {
    const { text, wallet } = cli;
    for (const name of ["maker", "taker", "keeper"]) {
      const rows = rowsOf(await text(`trades ${name} --csv`));
      const gained = rows.reduce((sum, row) => sum + Number(row.quote_got) - Number(row.quote_paid), 0);
      expect(BigInt(gained * 1e6)).toBe((await wallet(name, "uusd")) - 10n ** 12n);
    }
    expect(rowsOf(await text("trades taker --csv --limit 1"))).toMatchObject([
      {
        ...{
          time: expect.stringMatching(TIME),
          base: "LUX",
          side: "buy",
          price: "2",
          base_got: "1",
          quote_paid: "2",
        },
        ...{
          base_asset: "coin:ulux",
          quote_asset: "coin:uusd",
          transaction_hash: expect.stringMatching(/^[\dA-F]{64}$/),
        },
      },
    ]);
    expect(rowsOf(await text("trades --csv"))[1]).toMatchObject({
      seller_got: "61.5",
      buyer_paid: "66",
      buyer_got: "6",
    });
  });

  test("closed orders tell how they ended", async () => {
    const { text, json } = cli;
    expect((await text("orders maker --closed")).replace(TIME, "T").replace(/ +/g, " ")).toBe(
      "id owner side amount price filled ended time\n" +
        " 4 maker sell 1 LUX 2 USD 0 LUX expired T\n" +
        " 3 maker sell 5 LUX 2 USD 1 LUX cancelled T\n" +
        " 1 maker sell 10 ATOM 10.25 USD 10 ATOM filled T\n",
    );
    expect(await json("orders ATOM/USD --closed --limit 1")).toMatchObject({
      orders: [{ id: 2, ended: { how: "filled" } }],
      hasMore: true,
    });
  });

  test.each([
    [1, /rder 1 was filled in block \d+ at \S+Z, having sold 10 ATOM for 102.5 USD/],
    [3, /rder 3 was cancelled in block \d+ at \S+Z, having sold 1 LUX of its 5 LUX for 2 USD/],
    [4, /rder 4 expired and was refunded in block \d+ at \S+Z, with none of its 1 LUX filled/],
  ])("asking for order %d says how it ended", async (id, sentence) => {
    expect(await cli.text(`order ${id}`)).toMatch(sentence);
    for (const line of [`cancel ${id}`, `fill ${id}`, `update ${id} at 5`]) {
      expect(await cli.run(line)).toMatchObject({ code: 1, stderr: expect.stringMatching(sentence) });
    }
  });

  test("an open order is shown, and only one that never was is not found", async () => {
    const { text, json } = cli;
    expect(await text("order 5")).toContain("Order 5 is open: sell 2 LUX at 3 USD.");
    expect((await json("order 3")).order).toMatchObject({
      status: "closed",
      sold: "1000000",
      ended: { how: "cancelled", refund: "4000000" },
    });
    for (const line of ["order 6", "cancel 6", "fill 6", "update 6 at 5"])
      await expect(text(line)).rejects.toThrow(
        "order not found: this book has never had an order 6; its newest is order 5",
      );
    expect(
      await text(
        "order 1",
        showing(() => false),
      ),
    ).toContain("Order 1 is closed, and the node cannot show how");
  });
});

test("an order that fills just before an update or a fill lands is said to have filled", async () => {
  const { each, text, landsFirst } = commandLine();
  await each("sell 1 ATOM at 10 USD --client-id a", "sell 1 ATOM at 11 USD");
  await expect(text("update 1 at 12", landsFirst("fill 1"))).rejects.toThrow("order 1 was filled");
  await expect(text("fill 2", landsFirst("cancel 2"))).rejects.toThrow("order 2 was cancelled");
  for (const line of ["cancel --client-id a", "update --client-id a at 3"]) {
    await expect(text(line)).rejects.toThrow("no open order has the client id a: order 1 was filled");
  }
});

test("a symbol that looks like a formula can only be written into names.jsonl, and stays text", async () => {
  const { each, text, withSession } = commandLine();
  await each("sell 1 ATOM at 10 USD", "fill 1");
  for (const line of [
    "asset add =1+1 ufoo --decimals 6",
    "token create =1+1",
    "asset add FOO =1+1 --decimals 6",
  ])
    await expect(text(line)).rejects.toThrow("=1+1");
  await withSession(({ names }) =>
    names.add("asset", { symbol: '=HYPERLINK("x",1)', info: { denom: "ufoo" }, decimals: 6 }),
  );
  await each("fund maker 5000000 ufoo", "sell 1000000 ufoo at 0.00001 USD", "fill 2");
  expect(await text("trades --csv")).toContain(`,2,"'=HYPERLINK(""x"",1)",USD,buy,10,`);
});

test("an order that an update closed is not shown at the limit that it had before", async () => {
  const { each, text, json } = commandLine();
  await each("buy 5 ATOM at 10 USD --from taker", "sell 1 ATOM at 20 USD", "update 2 sell 4 ATOM at 9 USD");
  expect(await text("order 2")).toMatch(/having sold 4 ATOM for 40 USD\.\n.*, and an update closed it; /);
  expect(await text("orders maker --closed")).toMatch(/ sell +4 ATOM +not recorded +4 ATOM +filled /);
  for (const order of [(await json("order 2")).order, ...(await json("orders --closed")).orders]) {
    expect(order).toMatchObject({ side: "sell", sold: "4000000", ended: { how: "filled", byUpdate: true } });
    expect(order).not.toHaveProperty("price");
  }
});

test("a partial history is marked in lists and refused as an export, until --reindex finds more", async () => {
  const { each, run, text, json, home } = commandLine();
  await text("sell 1 ATOM at 10 USD");
  const { height } = await json("fill 1");
  await each("sell 1 ATOM at 11 USD", "fill 2");
  await text("trades");
  expect(readdirSync(home)).not.toContain("history");
  const pruned = showing((tx) => tx.height > height);
  for (const line of ["trades maker", "orders --closed"]) {
    expect((await run(line, pruned)).stderr).toContain(
      `warning: the history is whole only from block ${height + 1}`,
    );
  }
  expect(await run("trades --csv", pruned)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining(`Give --since ${height + 1}`),
  });
  expect(rowsOf(await text(`trades --csv --since ${height + 1}`, pruned))).toHaveLength(1);
  expect(rowsOf(await text("trades --csv --reindex"))).toHaveLength(2);
  expect((await json("trades maker")).warnings).toEqual([]);
  expect(readdirSync(join(home, "history")).filter((name) => name.endsWith(".mdb"))).toHaveLength(2);
  expect(await run("trades --csv --json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("either --csv or --json"),
  });
});

test("the examples of docs/history.md run as typed, and print what the page shows", async () => {
  const output = await runShell(blocksOf("docs/history.md", "sh").join(""), scratch());
  const timeless = (text) => text.replace(TIME, "TIME");
  for (const block of blocksOf("docs/history.md", "text"))
    expect(timeless(output)).toContain(timeless(block));
}, 120_000);
