// Gas is exact, so any change to these figures is a change to the contract. Copy new ones to docs/gas.md.
import { compareGas } from "../../../host/bench/gas-compared";
import { gasAtSizes, ownGas } from "../../../host/bench/gas-own";

const totals = (entries) => Object.fromEntries(entries.map(([name, gas]) => [name, gas.total]));

describe("beside Mirror and Oraiswap", () => {
  let comparison;
  beforeAll(async () => (comparison = await compareGas()));

  test("each call costs what it did", () => {
    expect(totals(comparison.calls.map(({ name, limitbook }) => [name, limitbook]))).toMatchInlineSnapshot(`
     {
       "cancel": 4796,
       "part fill": 6933,
       "query 30 orders of a bidder": 36315,
       "query one order": 1793,
       "requote 20 orders": 191037,
       "submit + part fill + cancel": 24750,
       "submit, coin": 13021,
       "submit, token": 13023,
       "swap through 10 makers": 46080,
       "whole fill": 4946,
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

  test("the file stays under 0.4 of Mirror's size", () => {
    expect(comparison.fileBytes.limitbook).toBeLessThan(comparison.fileBytes.mirror * 0.4);
  });
});

test("each other call costs what it did", async () => {
  expect(totals(Object.entries(await ownGas()))).toMatchInlineSnapshot(`
   {
     "batch of 20 cancels and 20 orders": 305117,
     "cancel_all, 20 orders": 79854,
     "claim": 2080,
     "fill_or_kill, one fill": 5796,
     "immediate_or_cancel, one fill": 5796,
     "match, one fill and a remainder": 18195,
     "match_orders, one trade": 9744,
     "post_only": 13516,
     "query book, 10 orders": 11910,
     "query claims, none": 161,
     "query config": 129,
     "query depth, 10 levels": 8878,
     "query last_order_id": 544,
     "query simulate_match, no overlap": 1535,
     "query simulate_swap, one fill": 1382,
     "refund_expired, one order": 4825,
     "submit with an expiry": 13011,
     "submit, after the newest order closed": 13657,
     "submit, the first of its pair": 21552,
     "swap, one fill": 5766,
     "update_order, a new price": 10521,
     "update_order, a size cut": 5686,
     "whole fill, not of the newest order": 5762,
     "whole fill, the maker cannot be paid": 9467,
   }
  `);
});

test("submit, cancel and the best price cost within 5% at 100 and at 100,000 resting orders", async () => {
  const [small, large] = await gasAtSizes([100, 100_000]);
  for (const call of ["submit", "cancel", "bestPrice"]) {
    expect(Math.abs(large[call] / small[call] - 1)).toBeLessThan(0.05);
  }
});
