import { withAmount } from "../../../host/client/asset";
import { findConvention } from "../../../host/keeper/convention";
import { guardMargin } from "../../../host/keeper/spread-guard";
import { createRig, E18, E6, withMethods } from "./rig";
import { POOLS, setRules } from "./test-pool";

let rig;
beforeAll(async () => (rig = await createRig()));

const unitOf = (name) => (name.startsWith("fine") ? E18 : E6);

/** A pool at 10, and a keeper with 10,000 of its asset. Gas is paid in a third coin, which is worth as much. */
async function openMarket(kind, otherName = "fineToken", assetName = "usd") {
  const [other, asset] = [otherName, assetName].map((name) => rig.assets[name]);
  const [otherUnit, assetUnit] = [otherName, assetName].map(unitOf);
  const scene = await rig.openMarket(
    withAmount(other, 10_000n * otherUnit),
    withAmount(asset, 100_000n * assetUnit),
    kind,
  );
  await rig.give(asset, 10_000n * assetUnit);
  await rig.give({ denom: "ugas" }, E6);
  Object.assign(scene.market, {
    gasPrice: { ...scene.market.gasPrice, denom: "ugas" },
    feeCoinPrice: { assetUnits: assetUnit, perFeeUnits: E6 },
  });
  /** An order for 50 that is 3% from the pool's price. */
  const gap = (side) => scene[side](50n * otherUnit, (side === "sell" ? 485n : 515n) * assetUnit);
  return { ...scene, other, asset, otherUnit, assetUnit, gap };
}

describe.each([
  ["Oraiswap's real pair", "0.003"],
  ...Object.entries(POOLS).map(([name, rules]) => [`the rules of ${name}`, rules]),
])("under %s", (_, kind) => {
  describe.each([
    ["atom", "usd"],
    ["fineToken", "usd"],
    ["token", "fineCoin"],
    ["fineCoin", "fineToken"],
  ])("with %s against %s", (...names) => {
    test.each([
      ["sell", "book_to_pool"],
      ["buy", "pool_to_book"],
    ])("a %s order 3%% away is taken whole", async (side, route) => {
      const scene = await openMarket(kind, ...names);
      await scene.gap(side);
      expect(await scene.keeper().step()).toBe("traded");
      expect(scene.events).toEqual([expect.objectContaining({ event: "trade", kind: route })]);
      const [{ profit, feeValue }] = scene.events;
      expect(profit).toBeGreaterThan(10n * scene.assetUnit);
      expect(await rig.balance(scene.asset)).toBe(10_000n * scene.assetUnit + profit + feeValue);
      expect(await rig.book.orders()).toEqual([]);
    });

    test("the guard passes the quote and refuses one unit less than it demands, both ways", async () => {
      const { market, pool, asset, other, assetUnit, otherUnit } = await openMarket(kind, ...names);
      const convention = await findConvention(market, withAmount(asset, 1_000n * assetUnit));
      for (const offer of [
        withAmount(asset, 13n * assetUnit + 7n),
        withAmount(other, 311n * otherUnit + 1n),
      ]) {
        const quote = await pool.quote(offer);
        const send = (least) => rig.chain.executeMultiple(rig.taker, [pool.swap(quote, least, convention)]);
        await expect(send(quote.returned + 1n)).rejects.toThrow("Max spread assertion");
        const { events } = await send(quote.returned - guardMargin(quote.returned));
        expect(pool.returnedIn(events)).toBe(quote.returned);
      }
    });
  });

  test.each(["sell", "buy"])(
    "a race for a %s order that the pool spoils costs only the fee",
    async (side) => {
      const scene = await openMarket(kind);
      await rig.give(scene.other, 1_000n * E18);
      await scene.gap(side);
      const convention = await findConvention(scene.market, withAmount(scene.asset, 1_000n * E6));
      const push =
        side === "sell" ? withAmount(scene.other, 400n * E18) : withAmount(scene.asset, 4_000n * E6);
      const quote = await scene.pool.quote(push);
      async function executeMultiple(...args) {
        await rig.chain.executeMultiple(rig.taker, [scene.pool.swap(quote, quote.returned / 2n, convention)]);
        return rig.chain.executeMultiple(...args);
      }
      await scene.keeper({ chain: withMethods(rig.chain, { executeMultiple }) }).step();
      expect(scene.events).toMatchObject([
        { event: "failed", reason: expect.stringMatching(/^Max spread assertion/) },
      ]);
      expect(await Promise.all([scene.asset, scene.other].map(rig.balance))).toEqual([
        10_000n * E6,
        1_000n * E18,
      ]);
    },
  );
});

test("the convention is found once, for trades in both directions", async () => {
  const scene = await openMarket(POOLS["Terraswap's pair"]);
  const loneSwaps = [];
  function simulate(sender, messages, memo) {
    if (messages.length === 1) loneSwaps.push(scene.events.length);
    return rig.chain.simulate(sender, messages, memo);
  }
  const keeper = scene.keeper({ chain: withMethods(rig.chain, { simulate }) });
  for (const side of ["sell", "buy", "sell"]) {
    await scene.gap(side);
    expect(await keeper.step()).toBe("traded");
  }
  expect(loneSwaps).toEqual([0, 0, 0]);
});

test.each([
  ["laxer", "Terraswap's pair", "a pair that scales and checks before commission"],
  ["stricter", "Oraiswap's pair", "a pair that lists decimals and does not scale"],
])(
  "a pool whose check becomes %s is skipped once, and then traded by its new one",
  async (_, before, after) => {
    const scene = await openMarket(POOLS[before]);
    const keeper = scene.keeper();
    await scene.gap("sell");
    await keeper.step();
    await setRules(rig.chain, rig.maker, scene.pool.address, POOLS[after]);
    await scene.gap("buy");
    expect([await keeper.step(), await keeper.step()]).toEqual(["skipped", "traded"]);
  },
);

test.each([
  ["ignores the guard", ["ignores_guard"], "it would accept a return below the one that they demand"],
  [
    "counts its commission twice",
    ["takes_commission_twice"],
    "it refuses a swap at its own quote (Max spread assertion)",
  ],
  [
    "scales by decimals that it does not list",
    ["scales"],
    "it refuses a swap at its own quote (Max spread assertion)",
  ],
])("a pool that %s is refused with the cause", async (_, rules, cause) => {
  const scene = await openMarket(rules);
  await scene.gap("sell");
  const height = await rig.chain.getHeight();
  expect(await scene.keeper().step()).toBe("skipped");
  const reason = `the pool reads belief_price and max_spread in no known way: ${cause}`;
  expect(scene.events).toEqual([{ event: "skipped", reason }]);
  expect(await rig.chain.getHeight()).toBe(height);
});
