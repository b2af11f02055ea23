import { revealingPatience } from "../../../host/swap/timing";
import { directly, intercept, newWorld, settle, TRADED, UNTOUCHED } from "./world";

let world, maker, taker, terms;
beforeAll(async () => {
  world = await newWorld();
});
beforeEach(async () => {
  await world.reset();
  [maker, taker] = [world.maker(), world.taker()];
  await taker.start(directly(maker));
  await taker.step();
  terms = taker.terms;
});

const makersLock = async () => (await world.locksOn("lux"))[0]?.state;
const down = () => Promise.reject(new Error("the node is away"));
const withLux = (methods) => (chain) => (chain === world.lux ? intercept(chain, methods) : chain);
const failedRedeem = () =>
  expect(world.taker({}, withLux({ executeMultiple: down })).step()).rejects.toThrow("away");

test("by default the locks end 32 and 62 minutes after the agreement", () => {
  const since = (time) => (BigInt(time) - BigInt(terms.taker.lock_before)) / 1_000_000_000n + 120n;
  expect([terms.maker.lock_before, terms.maker.deadline, terms.taker.deadline].map(since)).toEqual([
    720n,
    1_920n,
    3_720n,
  ]);
});

test.each([
  [600, false, "redeemed"],
  [599, false, "open"],
  [60, true, "redeemed"],
  [59, true, "open"],
])(
  "%d s before the maker's deadline (after a failed try: %s) the taker leaves its lock %s",
  async (left, isRepeat, state) => {
    await settle(maker);
    if (isRepeat) await failedRedeem();
    await world.advanceTo(terms.maker.deadline, left);
    await settle(world.taker());
    expect(await makersLock()).toBe(state);
  },
);

test("the taker keeps its secret when the maker's chain has halted, and shows an old time", async () => {
  await settle(maker);
  await world.btc.advanceTime(1_400);
  await settle(taker);
  expect(await makersLock()).toBe("open");
});

test("the maker does not lock while the taker's chain has halted", async () => {
  await maker.step();
  await world.lux.advanceTime(400);
  await expect(maker.step()).rejects.toThrow("clocks are");
  expect(await makersLock()).toBeUndefined();
});

test("a taker whose secret has leaked and been used redeems to the last moment", async () => {
  await settle(maker);
  await failedRedeem();
  await world.lockOf("taker", terms).redeem(world.record("taker").secret);
  await world.advanceTo(terms.maker.deadline, 2);
  expect(await settle(world.taker(), maker)).toEqual(["traded", "traded"]);
  expect(await world.holdings()).toEqual(TRADED);
});

test.each([false, true])(
  "the taker gets its refund while the maker's chain is away (after a failed redeem: %s)",
  async (isRepeat) => {
    await settle(maker);
    if (isRepeat) await failedRedeem();
    await world.advanceTo(terms.taker.deadline);
    await world.taker({}, withLux({ queryContractSmart: down })).step();
    expect((await world.holdings()).taker).toEqual(UNTOUCHED.taker);
  },
);

test("a maker that is back just before the taker's deadline is paid", async () => {
  await settle(maker);
  await settle(taker);
  await world.advanceTo(terms.taker.deadline, 2);
  expect(await settle(world.maker())).toEqual(["traded"]);
  expect(await world.holdings()).toEqual(TRADED);
});

test("a maker that is back after the taker's deadline is told that it lost", async () => {
  await settle(maker);
  await settle(taker);
  await world.advanceTo(terms.taker.deadline);
  expect(await settle(world.maker())).toEqual(["lost"]);
});

test("the maker does not take a later order of its refund address off the board", async () => {
  await world.lux.execute(world.order.owner, world.board.address, { take: {} });
  await world.board.place("", world.listing);
  expect(await settle(maker, taker)).toEqual(["traded", "traded"]);
  expect(await world.board.side("sell")).toHaveLength(1);
});

test("a running party outlasts failing nodes, and says each cause once", async () => {
  let calls = 0;
  const flaky = (chain) =>
    intercept(chain, {
      executeMultiple: (...args) => (++calls % 4 ? down() : chain.executeMultiple(...args)),
    });
  const { signal } = new AbortController();
  const outcomes = await Promise.all([
    world.maker({}, flaky).run(signal, 1),
    world.taker({}, flaky).run(signal, 1),
  ]);
  expect(outcomes).toEqual(["traded", "traded"]);
  expect(world.logs.filter((line) => line === "taker: trying again: the node is away")).toHaveLength(1);
});

test("a taker whose secret leaked, and that is back after the maker's deadline, is told that it lost", async () => {
  await settle(maker);
  await failedRedeem();
  await world.lockOf("taker", terms).redeem(world.record("taker").secret);
  await world.advanceTo(terms.maker.deadline);
  expect(await settle(world.taker())).toEqual(["lost"]);
});

test("while its own chain is away, the taker repeats a redeem but does not begin one", async () => {
  await settle(maker);
  const cutOff = (chain) => (chain === world.btc ? intercept(chain, { queryContractSmart: down }) : chain);
  await expect(world.taker({}, cutOff).step()).rejects.toThrow("away");
  await failedRedeem();
  expect(await makersLock()).toBe("open");
  await world.taker({}, cutOff).step();
  expect(await makersLock()).toBe("redeemed");
});

test("the maker looks at the taker's lock once more before it locks", async () => {
  await maker.step();
  await world.lockOf("taker", terms).redeem(world.record("taker").secret);
  await settle(maker);
  expect(await makersLock()).toBeUndefined();
});

test("a maker whose account has meanwhile locked under the same hash for another swap lets this one go", async () => {
  await maker.step();
  await world.lockOf("maker", { ...terms, order: { ...terms.order, sequence: 9 } }).lock();
  await settle(maker);
  expect(world.record("maker").stage).toBe("listening");
});

test.each([200, 600, 86_400])(
  "with a margin of %d s, a client stops sending the secret within a tenth of it",
  (marginSeconds) => {
    const { retryTimeoutMs, confirmTimeoutMs } = revealingPatience({ marginSeconds });
    expect(4 * retryTimeoutMs + 2 * confirmTimeoutMs).toBeLessThanOrEqual(marginSeconds * 100);
  },
);
