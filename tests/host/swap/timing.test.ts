import { UnconfirmedError } from "../../../host/client/errors";
import { Journal } from "../../../host/swap/journal";
import { refundText } from "../../../host/swap/rules/step";
import { Settlement } from "../../../host/swap/settlement";
import { BITCOIN_TIMING, revealingPatience, schedule } from "../../../host/swap/rules/timing";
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
  expect(settle(world.taker({}, withLux({ executeMultiple: down })))).rejects.toThrow("away");

test("by default the locks end 32 and 62 minutes after the agreement", () => {
  const since = (time) => (BigInt(time) - BigInt(terms.taker.lock_before)) / 1_000_000_000n + 120n;
  expect([terms.maker.lock_before, terms.maker.deadline, terms.taker.deadline].map(since)).toEqual([
    720n,
    1_920n,
    3_720n,
  ]);
});

test.each([
  ["a contract", "a contract", [3, 9, 18]],
  [undefined, "a contract", [6, 12, 21]],
  ["a contract", undefined, [3, 12, 24]],
  [undefined, undefined, [6, 15, 30]],
])(
  "with the taker's lock in %s and the maker's in %s, they end %j hours after the hold",
  (takers, makers, hours) => {
    const kinds = { taker: { lock_contract: takers }, maker: { lock_contract: makers } };
    const { maker, taker } = schedule(kinds, 0n, BITCOIN_TIMING);
    const since = (time) => Number(BigInt(time) - BigInt(taker.lock_before)) / 3_600e9;
    expect([maker.lock_before, maker.deadline, taker.deadline].map(since)).toEqual(hours);
  },
);

const EARLIER_TRIES = {
  "no try": async () => {},
  "a try that reached no node": failedRedeem,
  "a stop between storing and sending": () => taker.step(),
  "a redeem that a node took and dropped": async () => {
    const dropped = () => Promise.reject(new UnconfirmedError("AB", 9, {}));
    await settle(world.taker({}, withLux({ executeMultiple: dropped })));
  },
};

test.each([
  [900, "no try", "redeemed"],
  [899, "no try", "open"],
  [600, "a try that reached no node", "redeemed"],
  [599, "a try that reached no node", "open"],
  [600, "a stop between storing and sending", "redeemed"],
  [599, "a stop between storing and sending", "open"],
  [2, "a redeem that a node took and dropped", "redeemed"],
])(
  "%d s before the maker's deadline, after %s, the taker leaves that lock %s",
  async (left, earlier, state) => {
    await settle(maker);
    await EARLIER_TRIES[earlier]();
    await world.advanceTo(terms.maker.deadline, left);
    await settle(world.taker());
    expect(await makersLock()).toBe(state);
  },
);

test("a taker that stopped before it sent, and is back with 70 s left where a transaction takes 90, is refunded", async () => {
  await settle(maker);
  await taker.step();
  expect(world.record("taker").stage).toBe("redeeming");
  await world.advanceTo(terms.maker.deadline, 70);
  const slow = jest.fn((...args) => world.advance(90).then(() => world.lux.executeMultiple(...args)));
  await settle(world.taker({}, withLux({ executeMultiple: slow })));
  expect(slow).not.toHaveBeenCalled();
  await world.advanceTo(terms.taker.deadline);
  expect(await settle(maker, world.taker())).toEqual(["waiting", "refunded"]);
  expect(await world.holdings()).toEqual(UNTOUCHED);
});

test("the taker keeps its secret when both nodes show an old time, as after a laptop's sleep", async () => {
  await settle(maker);
  world.wallClock = BigInt(terms.maker.deadline);
  await settle(taker);
  expect(await makersLock()).toBe("open");
});

describe("a maker whose node stalls after it has locked", () => {
  let stalledLux;
  beforeEach(async () => {
    await settle(maker);
    const [{ id }] = await world.locksOn("lux");
    const last = await world.lux.queryContractSmart(terms.maker.lock_contract, { lock: { id } });
    stalledLux = withLux({ queryContractSmart: async () => last });
    await settle(taker);
  });
  const alerts = () => world.logs.filter((line) => line.startsWith("maker: ALERT"));

  test("says so with its deadline after half a margin, and again after each half", async () => {
    maker = world.maker({}, stalledLux);
    for (const [seconds, count] of [
      [290, 0],
      [20, 1],
      [290, 1],
      [10, 2],
    ]) {
      await world.advance(seconds);
      await settle(maker);
      expect(alerts()).toHaveLength(count);
    }
    expect(alerts()[0]).toMatch(
      /the node of lux-1 has stalled: its newest block is from 2030-01-01T00:00:\d\dZ\. .* by 2030-01-01T00:32:\d\dZ: after that the swap can be lost/,
    );
  });

  test("turns to a spare node, and is paid", async () => {
    const [main, spare] = [stalledLux, undefined].map((wrap) => world.setup("maker", wrap).purses);
    maker = world.maker({ purses: { ...spare, maker: [...main.maker, ...spare.maker] } });
    await world.advance(310);
    expect(await settle(maker)).toEqual(["traded"]);
    expect(await world.holdings()).toEqual(TRADED);
  });
});

test("a redeem that keeps being refused is worth an alert, with the time at which it is too late", async () => {
  await settle(maker);
  await settle(taker);
  maker = world.maker({}, (chain) => intercept(chain, { executeMultiple: down }));
  await expect(settle(maker)).rejects.toThrow("away");
  expect(world.logs.join()).not.toContain("ALERT");
  await world.advance(60);
  await expect(maker.step()).rejects.toThrow("away");
  expect(world.logs.at(-1)).toMatch(
    /ALERT the redeem on btc-1 keeps failing: the node is away\. From 2030-01-01T01:02:\d\dZ on, the swap can be lost/,
  );
});

test("a maker is told once when the taker's lock is no longer there", async () => {
  await settle(maker);
  const undone = async () => ({ lock: null, time: String(BigInt(terms.taker.lock_before) - 1n) });
  await settle(
    world.maker({}, (chain) =>
      chain === world.btc ? intercept(chain, { queryContractSmart: undone }) : chain,
    ),
  );
  expect(world.logs.filter((line) => line.includes("ALERT the taker's lock was deep in btc-1"))).toHaveLength(
    1,
  );
});

test("a look with a time limit shows the one chain that answers", async () => {
  const frozen = withLux({ queryContractSmart: () => new Promise(() => {}) });
  const journal = new Journal(world.record("taker"), {}, {});
  const patience = new AbortController();
  const looking = new Settlement(journal, world.setup("taker", frozen)).look(patience.signal);
  setImmediate(() => patience.abort());
  const { situation, failures } = await looking;
  expect([situation.locks.taker.state, failures.maker.message]).toEqual([
    "open",
    "its node does not answer in time",
  ]);
});

test("past a deadline on Bitcoin, the wait for the median time is explained", () => {
  const leg = { chain_id: "bitcoin-mainnet", deadline: "7200000000000" };
  expect(refundText(leg, { time: 3_600_000_000_000n }, 7_200_000_000_000n)).toBe(
    "the refund is due once the median time of bitcoin-mainnet has passed 1970-01-01T02:00:00Z; " +
      "it is 1970-01-01T01:00:00Z, and runs about six blocks behind the clock",
  );
});

test("a node that keeps failing is worth an alert, and one failure is not", async () => {
  await settle(maker);
  maker = world.maker({}, withLux({ queryContractSmart: down }));
  await expect(maker.step()).rejects.toThrow("away");
  expect(world.logs.join()).not.toContain("ALERT");
  await world.advance(60);
  await expect(maker.step()).rejects.toThrow("away");
  expect(world.logs.at(-1)).toContain("ALERT the node of lux-1 keeps failing: the node is away");
});

test("the taker keeps its secret when the maker's chain has halted, and shows an old time", async () => {
  await settle(maker);
  await world.btc.advanceTime(1_400);
  await settle(taker);
  expect(await makersLock()).toBe("open");
});

test("the maker does not lock while the taker's chain has halted", async () => {
  await maker.step();
  await world.lux.advanceTime(400);
  await settle(maker);
  expect(world.logs.at(-1)).toBe("maker: not locking, because the node of btc-1 has stalled");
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
