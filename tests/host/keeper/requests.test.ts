import { withAmount } from "../../../host/client/asset";
import { parseGasPrice } from "../../../host/client/gas-price";
import { findConvention } from "../../../host/keeper/convention";
import { createRig, E18, E6, MOST_REQUESTS } from "./rig";
import { POOLS } from "./test-pool";

let rig;
beforeAll(async () => (rig = await createRig()));

const openMarket = (kind) =>
  rig.openMarket(
    withAmount(rig.assets.fineCoin, 10_000n * E18),
    withAmount(rig.assets.usd, 100_000n * E6),
    kind,
  );

/** So many orders of each side, of both forms, a thousandth apart and starting at these thousandths of 10 USD. */
async function fillBook(scene, count, bestAsk, bestBid) {
  for (let step = 0n; step < count; step++) {
    for (const [side, perMille] of [
      ["sell", bestAsk + step],
      ["buy", bestBid - step],
    ]) {
      const terms = [20n * E18, perMille * 200_000n, step % 3n ? rig.maker : rig.secondMaker];
      await (step % 2n ? scene.place(side, ...terms) : scene[side](...terms));
    }
  }
}

describe.each([
  ["the real pair", "0.003"],
  ["a pool with Terraswap's rules", POOLS["Terraswap's pair"]],
  ["a concentrated pool", POOLS["Astroport's concentrated pair"]],
])("with %s", (_, kind) => {
  test("an empty book takes 2 requests, and 100 orders with nothing to earn take 6", async () => {
    const scene = await openMarket(kind);
    await rig.give(rig.assets.usd, 50_000n * E6);
    const look = () => rig.requestsOf(async () => expect(await scene.keeper().step()).toBe("idle"));
    expect(await look()).toBe(2);
    await fillBook(scene, 50n, 1_001n, 999n);
    expect(await look()).toBe(6);
  });

  test.each([
    ["cheap asks", 50n, 940n, 930n, "book_to_pool"],
    ["dear bids", 50n, 1_070n, 1_060n, "pool_to_book"],
    ["a crossed book", 50n, 960n, 1_040n, "match"],
    ["two pages a side", 110n, 1_070n, 1_060n, "pool_to_book"],
  ])(
    "a plan for %s stays within its requests, whatever limits it",
    async (_, count, bestAsk, bestBid, route) => {
      const scene = await openMarket(kind);
      await fillBook(scene, count, bestAsk, bestBid);
      await rig.give(rig.assets.fineCoin, E18);
      // First the fee cuts into a small balance, and then there is plenty.
      for (const funds of [700n * E6, 50_000n * E6]) {
        await rig.give(rig.assets.usd, funds);
        for (const gasPrice of ["0.025uusd", "2500000000afine"].map(parseGasPrice)) {
          scene.events.length = 0;
          const keeper = scene.keeper({ gasPrice, maxFills: Number(count) }, true);
          // The first plan finds the pool's convention too.
          await keeper.step();
          expect(await rig.requestsOf(() => keeper.step())).toBeLessThanOrEqual(MOST_REQUESTS);
          expect(scene.events).toMatchObject([{ event: "dry_run", kind: route }]);
        }
      }
    },
  );
});

test.each([
  ["Oraiswap's pair", 6],
  ["Astroport's xyk pair", 6],
  ["Astroport's concentrated pair", 8],
  ["Terraswap's pair", 8],
  ["a pair that lists decimals and does not scale", 16],
])("finding the convention of %s takes %d requests", async (name, count) => {
  const { market } = await openMarket(POOLS[name]);
  await rig.give(rig.assets.usd, 1_000n * E6);
  expect(await rig.requestsOf(() => findConvention(market, withAmount(rig.assets.usd, 1_000n * E6)))).toBe(
    count,
  );
});
