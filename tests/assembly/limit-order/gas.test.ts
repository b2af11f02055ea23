// Gas is exact, so any change to these figures is a change to the contract.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gasChart } from "../../../host/bench/chart";
import { boardAndLockGas } from "../../../host/bench/gas-board";
import { compareGas } from "../../../host/bench/gas-compared";
import { gasAtSizes, ownGas } from "../../../host/bench/gas-own";
import { wholeGas } from "../../../host/bench/gas-whole";
import { ROOT } from "../../support/wasm";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The rows, each a name and a figure, that no table of the page begins with. */
function missingFrom(page, rows) {
  const tables = read(page).replace(/ *\| */g, "|");
  return rows.filter(([name, figure]) => !tables.includes(`|${name}|${figure.toLocaleString("en-US")}|`));
}

const totals = (entries) => Object.fromEntries(entries.map(([name, gas]) => [name, gas.total]));

describe("beside Mirror and Oraiswap", () => {
  let comparison, whole;
  beforeAll(async () => {
    comparison = await compareGas();
    whole = await wholeGas(comparison);
  });

  test("each call costs what it did", () => {
    expect(totals(comparison.calls.map(({ name, limitbook }) => [name, limitbook]))).toMatchInlineSnapshot(`
     {
       "cancel": 4793,
       "part fill": 7184,
       "query 30 orders of a bidder": 36366,
       "query one order": 1799,
       "requote 20 orders": 192020,
       "submit + part fill + cancel": 24879,
       "submit, coin": 12902,
       "submit, token": 12904,
       "swap through 10 makers": 47862,
       "whole fill": 5251,
     }
    `);
  });

  test.each([
    ["submit, coin", "mirror", 0.6],
    ["submit, token", "mirror", 0.6],
    ["part fill", "mirror", 0.36],
    ["whole fill", "mirror", 1],
    ["cancel", "mirror", 1],
    ["submit + part fill + cancel", "mirror", 0.53],
    ["query 30 orders of a bidder", "mirror", 0.7],
    ["swap through 10 makers", "oraiswap", 0.35],
  ])("%s stays under %s's gas times %d", (name, rival, ratio) => {
    const call = comparison.calls.find((candidate) => candidate.name === name);
    expect(call.limitbook.total).toBeLessThan(call[rival].total * ratio);
  });

  test("each whole transaction costs what it did", () => {
    expect(Object.fromEntries(whole.wholeRows.map(({ name, limitbook }) => [name, limitbook.whole])))
      .toMatchInlineSnapshot(`
     {
       "cancel": 142464,
       "cancel, on balances": 126248,
       "part fill": 259277,
       "part fill, on balances": 141520,
       "requote 20 orders": 325243,
       "submit + part fill + cancel": 553590,
       "submit + part fill + cancel, on balances": 405633,
       "submit, coin": 151849,
       "submit, coin, on balances": 137865,
       "submit, token": 211415,
       "submit, token, on balances": 138958,
       "swap through 10 makers": 480090,
       "swap through 10 makers, all on balances": 221674,
       "swap through 10 makers, makers on balances": 310223,
       "whole fill": 242418,
       "whole fill, on balances": 137927,
     }
    `);
  });

  test.each([
    ["swap through 10 makers", 0.78],
    ["swap through 10 makers, makers on balances", 0.52],
    ["swap through 10 makers, all on balances", 0.37],
    ["submit + part fill + cancel, on balances", 0.58],
    ["requote 20 orders", 0.14],
  ])("%s stays under Oraiswap's whole gas times %d", (name, ratio) => {
    const row = whole.wholeRows.find((candidate) => candidate.name === name);
    expect(row.limitbook.whole).toBeLessThan(row.oraiswap.whole * ratio);
  });

  test("the docs and the chart show these figures", () => {
    const rows = comparison.calls.map(({ name, limitbook }) => [name, limitbook.total]);
    rows.push(["file size in bytes", comparison.fileBytes.limitbook]);
    rows.push(...whole.wholeRows.map(({ name, limitbook }) => [name, limitbook.whole]));
    rows.push(...whole.funding.map(({ name, deposit }) => [name, deposit]));
    expect(missingFrom("docs/gas.md", rows)).toEqual([]);
    expect(read("docs/gas.svg")).toBe(gasChart(whole.wholeRows));
  });

  test("the file stays under 0.3 of Mirror's size", () => {
    expect(comparison.fileBytes.limitbook).toBeLessThan(comparison.fileBytes.mirror * 0.3);
  });
});

test("each other call costs what it did", async () => {
  expect(totals(Object.entries(await ownGas()))).toMatchInlineSnapshot(`
   {
     "batch of 20 cancels and 20 orders": 304370,
     "cancel_all, 20 orders": 79820,
     "claim": 2345,
     "fill_or_kill, one fill": 6057,
     "immediate_or_cancel, one fill": 6054,
     "instantiate": 8545,
     "match, one fill and a remainder": 18222,
     "match_orders, one trade": 10134,
     "migrate": 9559,
     "place_order with a client id": 17138,
     "place_order, one fill": 6294,
     "place_order, one fill and a remainder": 18684,
     "place_order, resting": 12988,
     "post_only": 13352,
     "query book, 10 orders": 11662,
     "query claims, none": 161,
     "query config": 129,
     "query depth, 10 levels": 8710,
     "query last_order_id": 545,
     "query simulate_fill": 1165,
     "query simulate_match, no overlap": 1501,
     "query simulate_order, one fill": 1448,
     "query simulate_swap, one fill": 1351,
     "refund_expired, one order": 4816,
     "submit with an expiry": 12858,
     "submit, after the newest order closed": 13533,
     "submit, the first of its pair": 21398,
     "swap, one fill": 6020,
     "update_order, a new price": 10566,
     "update_order, a size cut": 5907,
     "update_order, the price alone": 10282,
     "whole fill, not of the newest order": 6065,
     "whole fill, the maker cannot be paid": 10003,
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
