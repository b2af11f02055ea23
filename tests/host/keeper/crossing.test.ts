import { readFileSync } from "node:fs";
import { join } from "node:path";
import { withAmount } from "../../../host/client/asset";
import { onFirstRelease } from "../cli/command-line";
import { createRig, E6, withMethods } from "./rig";

const FUNDS = E6;
let current, released;
beforeAll(async () => {
  current = await createRig();
  released = await createRig(readFileSync(join(__dirname, "../../fixtures/release-0.1.0/limit_order.wasm")));
});

/** A pool at 10 USD, and a keeper that can pay for little but gas. */
async function openMarket(rig) {
  const { atom, usd } = rig.assets;
  const scene = await rig.openMarket(withAmount(atom, 10_000n * E6), withAmount(usd, 100_000n * E6));
  await rig.give(usd, FUNDS);
  const sent = [];
  /** One step, in which `rival` acts between the plan and its block. */
  async function race(rival, changes = {}) {
    async function executeMultiple(sender, instructions, fee) {
      sent.push(instructions[0].msg.match_orders);
      await rival();
      return rig.chain.executeMultiple(sender, instructions, fee);
    }
    await scene.keeper({ ...changes, chain: withMethods(rig.chain, { executeMultiple }) }).step();
    return scene.events.at(-1);
  }
  return { ...scene, race, sent };
}

describe.each([
  ["submit_order", (scene, side, ...terms) => scene[side](...terms)],
  ["place_order", (scene, side, ...terms) => scene.place(side, ...terms)],
])("with orders from %s", (_, rest) => {
  test.each([
    ["its own asset", 100n, 200n, "sell"],
    ["the other asset", 200n, 100n, "buy"],
  ])(
    "a surplus in %s that a rival takes most of first fails the transaction",
    async (_, sold, bought, side) => {
      const scene = await openMarket(current);
      const sell = await rest(scene, "sell", sold * E6, sold * 9_900_000n);
      const buy = await rest(scene, "buy", bought * E6, bought * 10_100_000n, current.secondMaker);
      const { atom, usd } = current.assets;
      const [orderId, payment] =
        side === "sell"
          ? [sell.orderId, withAmount(usd, 989_901_000n)]
          : [buy.orderId, withAmount(atom, 99_990_000n)];
      const { event, reason, feeValue } = await scene.race(() =>
        current.book.withSender(current.taker).executeOrder(orderId, payment),
      );
      expect([event, reason]).toEqual(["failed", expect.stringMatching(/^min_surplus not met/)]);
      expect(await current.balance(usd)).toBe(FUNDS - feeValue);
    },
  );

  test("a surplus in both assets is demanded in both when neither is enough", async () => {
    const scene = await openMarket(current);
    await rest(scene, "sell", 100n * E6, 990n * E6);
    await rest(scene, "buy", 200n * E6, 2_020n * E6);
    await rest(scene, "sell", 200n * E6, 1_990n * E6);
    const trade = await scene.race(async () => {}, { minProfit: 30n * E6 });
    expect(trade).toMatchObject({ event: "trade", kind: "match", fillCount: 4 });
    const [ofUsd, ofAtom] = scene.sent[0].min_surplus.map(({ amount }) => BigInt(amount));
    const atomWorth = (await scene.pool.quote(withAmount(current.assets.atom, ofAtom))).returned;
    expect(ofUsd + atomWorth).toBeGreaterThanOrEqual(30n * E6 + trade.feeValue);
    expect(ofUsd + atomWorth).toBeLessThan(30n * E6 + trade.feeValue + 1_000n);
  });
});

test.each([
  [0n, "trade"],
  [1n, "failed"],
])("a surplus that falls %d short of the fee and the least profit ends as: %s", async (short, outcome) => {
  const scene = await openMarket(current);
  const { orderId } = await scene.sell(100n * E6, 990n * E6);
  await scene.buy(100n * E6, 1_010n * E6, current.secondMaker);
  const result = await scene.race(
    () => {
      const askAmount = 1_010n * E6 - BigInt(scene.sent[0].min_surplus[0].amount) + short;
      return current.book.updateOrder({ orderId, offerAmount: 100n * E6, askAmount });
    },
    { minProfit: 5n * E6 },
  );
  expect(result.event).toBe(outcome);
  expect(result).not.toHaveProperty("unguarded");
  expect(await current.balance(current.assets.usd)).toBe(FUNDS + (short ? -result.feeValue : 5n * E6));
});

test("it stops before crossings that do not pay for their gas, behind expired orders too", async () => {
  const scene = await openMarket(current);
  const { atom, usd } = current.assets;
  for (let count = 0; count < 3; count++) {
    const expires = { height: (await current.chain.getHeight()) + 3 };
    await current.book.submitOrder({ offer: withAmount(atom, E6), ask: withAmount(usd, 9n * E6), expires });
  }
  await scene.sell(100n * E6, 990n * E6);
  await scene.buy(100n * E6, 1_010n * E6);
  for (let count = 0; count < 5; count++) {
    await scene.sell(E6, 10n * E6);
    await scene.buy(E6, 10n * E6 + 10n);
  }
  expect(await scene.race(async () => {})).toMatchObject({ kind: "match", fillCount: 2, received: 20n * E6 });
});

test("on a book of release 0.1.0 it matches without min_surplus, and says so", async () => {
  const scene = await openMarket(released);
  await scene.sell(100n * E6, 990n * E6);
  await scene.buy(100n * E6, 1_010n * E6, released.secondMaker);
  const trade = await scene.race(async () => {});
  expect(trade).toMatchObject({ event: "trade", kind: "match", unguarded: true });
  expect(scene.sent[0].min_surplus).toBeUndefined();
  expect(await released.balance(released.assets.usd)).toBe(FUNDS + trade.profit);
});

test.each([
  ["sell", 485n, "book_to_pool"],
  ["buy", 515n, "pool_to_book"],
])(
  "on a book of release 0.1.0 a %s order is traded with the pool, under guard",
  async (side, price, kind) => {
    const scene = await openMarket(released);
    await released.give(released.assets.usd, 1_000n * E6);
    await scene[side](50n * E6, price * E6);
    await scene.keeper().step();
    expect(scene.events).toMatchObject([{ event: "trade", kind }]);
    expect(scene.events[0]).not.toHaveProperty("unguarded");
  },
);

test("the command's log calls a match on a book of release 0.1.0 unguarded", async () => {
  const { each, text, jsonLines } = await onFirstRelease();
  await each(
    "pool create 10000 ATOM 100000 USD",
    "sell 100 ATOM at 9.9 USD --execution rest",
    "buy 100 ATOM at 10.1 USD --execution rest",
  );
  expect(await text("keeper ATOM USD --once --dry-run")).toContain(
    "(unguarded: a book of release 0.1.0 takes no min_surplus)",
  );
  expect(await jsonLines("keeper ATOM USD --once")).toMatchObject([
    { event: "trade", kind: "match", unguarded: true },
    { event: "stopped" },
  ]);
});
