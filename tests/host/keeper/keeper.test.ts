import { withAmount } from "../../../host/client/asset";
import { parseGasPrice } from "../../../host/client/gas-price";
import { createRig, E18, E6, withMethods } from "./rig";

let rig;
beforeAll(async () => (rig = await createRig()));

/** A pool at 10 USD, and a keeper with `funds` USD. */
async function openMarket(funds = 10_000n * E6, other = rig.assets.atom, unit = E6) {
  const scene = await rig.openMarket(
    withAmount(other, 10_000n * unit),
    withAmount(rig.assets.usd, 100_000n * E6),
  );
  await rig.give(rig.assets.usd, funds);
  return scene;
}

const usdBalance = () => rig.balance(rig.assets.usd);

describe.each([
  ["a coin", "atom", E6],
  ["a token", "token", E6],
  ["a token of 18 decimals", "fineToken", E18],
])("with %s", (_, name, unit) => {
  test.each([
    ["sell", 9n, "submit_order", "book_to_pool"],
    ["buy", 11n, "submit_order", "pool_to_book"],
    ["sell", 9n, "place_order", "book_to_pool"],
    ["buy", 11n, "place_order", "pool_to_book"],
  ])(
    "it fills a %s at %d by %s in one transaction, and earns what it logs",
    async (side, price, form, kind) => {
      const scene = await openMarket(10_000n * E6, rig.assets[name], unit);
      const terms = [50n * unit, 50n * price * E6];
      await (form === "place_order" ? scene.place(side, ...terms) : scene[side](...terms));
      const height = await rig.chain.getHeight();
      const keeper = scene.keeper();

      expect(await keeper.step()).toBe("traded");
      expect(await keeper.step()).toBe("idle");
      expect(scene.events).toEqual([
        expect.objectContaining({ event: "trade", kind, fillCount: 1, height: height + 1 }),
      ]);
      const [{ profit, feeValue }] = scene.events;
      expect(profit / E6).toBe(side === "sell" ? 46n : 45n);
      expect(feeValue).toBeGreaterThan(0n);
      expect(await usdBalance()).toBe(10_000n * E6 + profit);
      expect(await rig.book.orders()).toEqual([]);
    },
  );
});

test("it fills a large order only until the pool's price meets it", async () => {
  const scene = await openMarket();
  await scene.sell(5_000n * E6, 45_000n * E6);
  await scene.keeper().step();
  // sqrt(10,000 × 100,000 × 0.997 ÷ 9) − 10,000 = 525.1
  expect(Number((5_000n * E6 - (await rig.book.order(1)).offerLeft) / E6)).toBeCloseTo(525, -1);
});

test("it leaves an order that gains less than the gas of filling it", async () => {
  const scene = await openMarket();
  await scene.sell(10n * E6, 90n * E6);
  await scene.sell(1_000n, 9_500n, rig.secondMaker);
  await scene.keeper({ gasPrice: parseGasPrice("1uusd") }).step();
  expect((await rig.book.orders()).map(({ id }) => id)).toEqual([2]);
});

test("it finds a part fill behind which stands an absurd price", async () => {
  const scene = await openMarket(10n ** 30n);
  await scene.sell(9_000n * E6, 81_000n * E6);
  await scene.sell(2n, 10n ** 29n);
  await scene.keeper().step();
  expect(scene.events[0].profit / E6).toBe(248n);
});

test.each([
  ["sell", 9n],
  ["buy", 11n],
])(
  "against a %s order it spends no more than its balance less the fee, or than its limit",
  async (side, price) => {
    const scene = await openMarket(100n * E6);
    await scene[side](500n * E6, 500n * price * E6);
    await scene.keeper().step();
    await scene.keeper({ maxSpend: 7n * E6 }).step();
    const [{ spent, feeValue }, limited] = scene.events;
    expect(100n * E6 - spent - feeValue).toBeGreaterThanOrEqual(0n);
    expect(100n * E6 - spent - feeValue).toBeLessThan(100n);
    expect(7n * E6 - limited.spent).toBeGreaterThanOrEqual(0n);
    expect(7n * E6 - limited.spent).toBeLessThan(100n);
  },
);

test("a dry run logs a trade once and sends nothing, and a minimum profit holds to the unit", async () => {
  const scene = await openMarket();
  await scene.sell(50n * E6, 450n * E6);
  const height = await rig.chain.getHeight();
  const dryKeeper = scene.keeper({}, true);
  await dryKeeper.step();
  await dryKeeper.step();
  expect(scene.events.map(({ event }) => event)).toEqual(["dry_run"]);
  const [{ profit }] = scene.events;

  expect(await scene.keeper({ minProfit: profit + 1n }).step()).toBe("idle");
  expect(await rig.chain.getHeight()).toBe(height);
  expect(await scene.keeper({ minProfit: profit }).step()).toBe("traded");
  expect(await usdBalance()).toBe(10_000n * E6 + profit);
});

test("it matches a crossed book with no capital but the fee", async () => {
  const scene = await openMarket(E6);
  await scene.sell(100n * E6, 990n * E6);
  await scene.buy(100n * E6, 1_010n * E6, rig.secondMaker);
  await scene.keeper().step();
  const [{ kind, fillCount, profit, feeValue }] = scene.events;
  expect({ kind, fillCount, profit }).toEqual({ kind: "match", fillCount: 2, profit: 20n * E6 - feeValue });
  expect(await usdBalance()).toBe(E6 + profit);
  expect(await rig.book.orders()).toEqual([]);
});

test("it leaves a crossing whose surplus is less than its gas", async () => {
  const scene = await openMarket();
  await scene.sell(E6, 10n * E6);
  await scene.buy(E6, 10n * E6 + 100n);
  expect(await scene.keeper().step()).toBe("idle");
  expect(scene.events).toEqual([]);
});

test("for a dear asset it offers the pool the least that buys it", async () => {
  const { usd, atom } = rig.assets;
  const scene = await rig.openMarket(withAmount(atom, 150_220n * E6), withAmount(usd, 79_616_600n * E6));
  await rig.give(usd, 1_000n * E6);
  await scene.buy(20_430n, 11n * E6);
  await scene.keeper({}, true).step();
  const returnFor = async (offer) => (await scene.pool.quote(withAmount(usd, offer))).returned;
  const [{ spent }] = scene.events;
  expect([await returnFor(spent), await returnFor(spent - 2n)]).toEqual([20_430n, 20_429n]);
});

describe("gas in another coin", () => {
  test("is refused without a price", async () => {
    const scene = await openMarket();
    expect(() => scene.keeper({ gasPrice: parseGasPrice("0.025ugas") })).toThrow(
      "gas is paid in ugas, which is not of this pair, so profit cannot be counted; give its worth with --fee-coin-price",
    );
  });

  test("is counted at the given price, and stops a trade that it outweighs", async () => {
    const scene = await openMarket();
    await rig.give({ denom: "ugas" }, E6);
    await scene.sell(50n * E6, 450n * E6);
    const priced = (assetUnits) =>
      scene.keeper({ gasPrice: parseGasPrice("1ugas"), feeCoinPrice: { assetUnits, perFeeUnits: 1n } });
    expect(await priced(1_000n).step()).toBe("idle");
    expect(await priced(3n).step()).toBe("traded");
    expect(scene.events[0].feeValue).toBe(3n * (E6 - (await rig.balance({ denom: "ugas" }))));
  });

  test("is counted at the pool's price if the coin is the pair's other one", async () => {
    const scene = await openMarket();
    await rig.give(rig.assets.atom, E6);
    await scene.sell(50n * E6, 450n * E6);
    await scene.keeper({ gasPrice: parseGasPrice("0.025uatom") }).step();
    const paid = E6 - (await rig.balance(rig.assets.atom));
    expect(Number(scene.events[0].feeValue) / Number(paid)).toBeCloseTo(10.03, 2);
  });
});

describe("a pool that differs", () => {
  test("by taxing what it pays out is never traded with", async () => {
    const scene = await openMarket();
    const { oracle_addr } = (await rig.chain.queryContractSmart(scene.pool.address, { pair: {} })).info;
    await rig.chain.execute(rig.maker, oracle_addr, { update_tax_rate: { rate: "0.2" } });
    await rig.chain.execute(rig.maker, oracle_addr, { update_tax_cap: { denom: "uusd", cap: `${E18}` } });
    await scene.sell(50n * E6, 450n * E6);
    await scene.keeper().step();
    expect(scene.events).toEqual([
      { event: "skipped", reason: expect.stringContaining("pay less than it quotes") },
    ]);
    expect(await usdBalance()).toBe(10_000n * E6);
  });

  test("by a tax does not keep the keeper from a smaller gain in a crossed book", async () => {
    const scene = await openMarket();
    const { oracle_addr } = (await rig.chain.queryContractSmart(scene.pool.address, { pair: {} })).info;
    await rig.chain.execute(rig.maker, oracle_addr, { update_tax_rate: { rate: "0.2" } });
    await rig.chain.execute(rig.maker, oracle_addr, { update_tax_cap: { denom: "uusd", cap: `${E18}` } });
    await scene.sell(50n * E6, 450n * E6);
    await scene.buy(50n * E6, 451n * E6);
    await scene.keeper().step();
    expect(scene.events.map(({ event, kind }) => kind ?? event)).toEqual(["skipped", "match"]);
  });

  test("by ignoring belief_price is never traded with", async () => {
    const scene = await openMarket();
    await scene.sell(50n * E6, 450n * E6);
    const unguarded = ({ typeUrl, value }) => ({
      typeUrl,
      value: {
        ...value,
        msg: value.msg && Buffer.from(`${value.msg}`.replace(/,"belief_price".*?"max_spread":".*?"/, "")),
      },
    });
    const simulate = (sender, messages, memo) => rig.chain.simulate(sender, messages.map(unguarded), memo);
    await scene.keeper({ chain: withMethods(rig.chain, { simulate }) }).step();
    expect(scene.events).toEqual([
      { event: "skipped", reason: expect.stringContaining("would accept a return below") },
    ]);
  });
});
