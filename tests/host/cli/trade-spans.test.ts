// The ways of listing trades agree on which trades there were, and on their prices.
import { readTimeMs } from "../../../host/history";
import { LimitOrderClient } from "../../../host/client/limit-order-client";
import { atom, BOTH_CODES, commandLine, usd } from "./command-line";
import { rowsOf } from "./csv-rows";

/** One column of a table. */
function cellsOf(table, heading) {
  const [head, ...rows] = table.trimEnd().split("\n");
  const at = head.indexOf(heading);
  return rows.map((row) => row.slice(at).trim().split(" ")[0]);
}
const pricesOf = (table) => [...table.matchAll(/ATOM +([\d.]+) +USD/g)].map(([, price]) => price);

test.each(BOTH_CODES)(
  "on %s, every table has the resting order's price and the time",
  async (_name, open) => {
    const { each, text } = await open();
    await each("sell 10 ATOM at 10.5 USD", "swap 20 USD for ATOM", "swap 0.000011 USD for ATOM");
    await each(
      "cancel 1",
      "sell 10 ATOM at 12 USD",
      "fill 2 --pay 12",
      "update 2 at 12.5",
      "swap 20.000013 USD for ATOM",
      "update 2 at 14",
    );
    const [plain, own] = [await text("trades"), await text("trades maker")];
    expect([pricesOf(plain), pricesOf(own)]).toEqual(Array(2).fill(["10.5", "10.5", "12", "12.5"]));
    expect(cellsOf(plain, "time")).toEqual(cellsOf(own, "time"));
    expect(pricesOf(await text("trades --limit 1"))).toEqual(["12.5"]);
  },
);

test("an order that is moved, filled and moved again in one batch has the price of that moment", async () => {
  const { text, withSession } = commandLine();
  await text("sell 1 ATOM at 11 USD");
  await withSession(({ chain, names }) => {
    const book = new LimitOrderClient(chain, names.list("contract")[0].address, chain.address("maker"));
    const terms = { base: { denom: atom().denom }, quote: { denom: usd().denom } };
    return book.batch([
      { update: { orderId: 1, price: "10.5" } },
      { place: { ...terms, side: "buy", quantity: 1n, price: "12" } },
      { update: { orderId: 1, price: "13" } },
    ]);
  });
  expect(pricesOf(await text("trades ATOM/USD"))).toEqual(["10.5"]);
});

test.each([
  ["2026-12-31", "start", "2026-12-31T00:00:00.000Z"],
  ["2026-12-31", "end", "2026-12-31T23:59:59.999Z"],
  ["2026-01-01T00:00+01:00", "start", "2025-12-31T23:00:00.000Z"],
  ["2026-12-21T09:30+01:00", "end", "2026-12-21T08:30:59.999Z"],
  ["2026-12-21T09:30:12Z", "end", "2026-12-21T09:30:12.999Z"],
  ["2026-12-21T09:30:12.250Z", "end", "2026-12-21T09:30:12.250Z"],
])("%s as the %s of a span is %s", (text, edge, time) =>
  expect(readTimeMs(text, edge)).toBe(Date.parse(time)),
);

describe("--since and --until", () => {
  const { each, run, text, json } = commandLine();
  let rows;
  beforeAll(async () => {
    await each(
      "sell 9 ATOM at 10 USD",
      "fill 1 --pay 10",
      "advance 2d",
      "fill 1 --pay 20",
      "advance 2d",
      "fill 1 --pay 30",
    );
    rows = rowsOf(await text("trades --csv"));
  });

  test.each([
    ["day", ({ time }) => time.slice(0, 10)],
    ["time", ({ time }) => time],
    ["block", ({ block }) => block],
  ])("take a %s, and include it, in each list and the export", async (_kind, bound) => {
    const middle = bound(rows[1]);
    for (const [span, totals] of [
      [`--since ${middle}`, ["20", "30"]],
      [`--until ${middle}`, ["10", "20"]],
      [`--since ${middle} --until ${middle}`, ["20"]],
    ]) {
      expect([
        cellsOf(await text(`trades ${span}`), "total"),
        cellsOf(await text(`trades maker ${span}`), "total"),
        rowsOf(await text(`trades maker --csv ${span}`)).map(({ total }) => total),
        (await json(`trades ${span}`)).trades.map(({ paid }) => paid.amount.slice(0, 2)),
      ]).toEqual(Array(4).fill(totals));
    }
  });

  test("say what was asked for if there is nothing, and when a block looks like a year", async () => {
    expect(await text("trades --until 2020-12-31")).toBe("No trades until 2020-12-31.\n");
    for (const line of ["trades", "trades maker", "trades --csv"]) {
      expect((await run(`${line} --since 2026`)).stderr).toContain("give --since 2026-01-01");
      expect((await run(`${line} --until 2026`)).stderr).toContain("give --until 2026-12-31");
    }
  });

  test.each([
    ["--since 2026-02-30", "a day such as"],
    ["--until 2026-02-01T10:00", "a time with its zone"],
    ["--since 2027-01-01 --until 2026-12-31", "is after --until"],
    ["--since 9 --until 8", "is after --until"],
  ])("%s is refused", async (span, words) =>
    expect(await run(`trades ${span}`)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) }),
  );
});
