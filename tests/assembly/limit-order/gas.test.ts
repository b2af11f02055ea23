// Gas is exact, so any change to these figures is a change to the contract.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gasChart } from "../../../host/bench/chart";
import { boardAndLockGas } from "../../../host/bench/gas-board";
import { compareGas } from "../../../host/bench/gas-compared";
import { gasAtSizes, ownGas } from "../../../host/bench/gas-own";
import { ROOT } from "../../support/wasm";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The rows, each a name and a figure, that no table of the page begins with. */
function missingFrom(page, rows) {
  const tables = read(page).replace(/ *\| */g, "|");
  return rows.filter(([name, figure]) => !tables.includes(`|${name}|${figure.toLocaleString("en-US")}|`));
}

const totals = (entries) => Object.fromEntries(entries.map(([name, gas]) => [name, gas.total]));

describe("beside Mirror and Oraiswap", () => {
  let comparison;
  beforeAll(async () => (comparison = await compareGas()));

  test("each call costs what it did", () => {
    expect(totals(comparison.calls.map(({ name, limitbook }) => [name, limitbook]))).toMatchInlineSnapshot(`
     {
       "cancel": 4789,
       "part fill": 6933,
       "query 30 orders of a bidder": 36315,
       "query one order": 1792,
       "requote 20 orders": 189081,
       "submit + part fill + cancel": 24527,
       "submit, coin": 12805,
       "submit, token": 12808,
       "swap through 10 makers": 45854,
       "whole fill": 4945,
     }
    `);
  });

  test.each([
    ["submit, coin", "mirror", 0.8],
    ["submit, token", "mirror", 0.8],
    ["part fill", "mirror", 0.42],
    ["whole fill", "mirror", 1],
    ["cancel", "mirror", 1],
    ["submit + part fill + cancel", "mirror", 0.65],
    ["query 30 orders of a bidder", "mirror", 0.7],
    ["swap through 10 makers", "oraiswap", 0.35],
  ])("%s stays under %s's gas times %d", (name, rival, ratio) => {
    const call = comparison.calls.find((candidate) => candidate.name === name);
    expect(call.limitbook.total).toBeLessThan(call[rival].total * ratio);
  });

  test("the docs and the chart show these figures", () => {
    const rows = comparison.calls.map(({ name, limitbook }) => [name, limitbook.total]);
    rows.push(["file size in bytes", comparison.fileBytes.limitbook]);
    expect(missingFrom("docs/gas.md", rows)).toEqual([]);
    expect(read("docs/gas.svg")).toBe(gasChart(comparison.calls));
  });

  test("the file stays under 0.4 of Mirror's size", () => {
    expect(comparison.fileBytes.limitbook).toBeLessThan(comparison.fileBytes.mirror * 0.4);
  });
});

test("each other call costs what it did", async () => {
  expect(totals(Object.entries(await ownGas()))).toMatchInlineSnapshot(`
   {
     "batch of 20 cancels and 20 orders": 300746,
     "cancel_all, 20 orders": 79791,
     "claim": 2081,
     "fill_or_kill, one fill": 5748,
     "immediate_or_cancel, one fill": 5749,
     "match, one fill and a remainder": 17911,
     "match_orders, one trade": 9630,
     "post_only": 13260,
     "query book, 10 orders": 11642,
     "query claims, none": 161,
     "query config": 129,
     "query depth, 10 levels": 8690,
     "query last_order_id": 544,
     "query simulate_match, no overlap": 1493,
     "query simulate_swap, one fill": 1340,
     "refund_expired, one order": 4818,
     "submit with an expiry": 12796,
     "submit, after the newest order closed": 13441,
     "submit, the first of its pair": 21306,
     "swap, one fill": 5718,
     "update_order, a new price": 10314,
     "update_order, a size cut": 5675,
     "whole fill, not of the newest order": 5761,
     "whole fill, the maker cannot be paid": 9459,
   }
  `);
});

test("the docs show what the other calls cost", async () => {
  const gas = { ...(await ownGas()), ...(await boardAndLockGas()) };
  expect(missingFrom("docs/gas.md", Object.entries(totals(Object.entries(gas))))).toEqual([]);
});

test("submit, cancel and the best price cost within 5% at 100 and at 100,000 resting orders", async () => {
  const [small, large] = await gasAtSizes([100, 100_000]);
  for (const call of ["submit", "cancel", "bestPrice"]) {
    expect(Math.abs(large[call] / small[call] - 1)).toBeLessThan(0.05);
  }
});
