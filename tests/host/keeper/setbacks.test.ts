import { withAmount } from "../../../host/client/asset";
import { UnconfirmedError, UnreachableError } from "../../../host/client/errors";
import { Pool } from "../../../host/keeper/pool";
import { createRig, E18, E6, withMethods } from "./rig";

const FUNDS = 10_000n * E6;
let rig;
beforeAll(async () => (rig = await createRig()));

/** A pool at 10 USD, with an order that is 1 USD away from it. */
async function openMarket(side = "sell", other = rig.assets.atom, unit = E6) {
  const scene = await rig.openMarket(
    withAmount(other, 10_000n * unit),
    withAmount(rig.assets.usd, 100_000n * E6),
  );
  await rig.give(rig.assets.usd, FUNDS);
  await scene[side](50n * unit, (side === "sell" ? 450n : 550n) * E6);
  return scene;
}

const kinds = ({ events }) => events.map(({ event }) => event);

/** A chain on which `interfere` stands in for the first send, and gets that send as its argument. */
function firstSend(interfere) {
  const chain = withMethods(rig.chain, {
    executeMultiple(...args) {
      const send = () => rig.chain.executeMultiple(...args);
      return ++counts.sends === 1 ? interfere(send) : send();
    },
  });
  const counts = { sends: 0 };
  return { chain, counts };
}

/** Runs the keeper until it has reported this. */
async function runUntil(scene, changes, isDone) {
  const stop = new AbortController();
  const push = scene.events.push.bind(scene.events);
  scene.events.push = (event) => push(event) && isDone(event) && stop.abort();
  await scene.keeper(changes).run(stop.signal, 1);
}

describe.each([
  ["sell", "atom", E6],
  ["buy", "atom", E6],
  ["sell", "fineToken", E18],
  ["buy", "fineToken", E18],
])("racing for a %s order of %s", (side, name, unit) => {
  const rivals = {
    "the order is cancelled": () => rig.book.cancelOrder(1),
    "the order gets a worse price": () =>
      rig.book.updateOrder(
        side === "sell"
          ? { orderId: 1, offerAmount: 50n * unit, askAmount: 500n * E6 }
          : { orderId: 1, offerAmount: 500n * E6, askAmount: 50n * unit },
      ),
    "the pool moves": (scene) =>
      scene.movePool(
        side === "sell" ? withAmount(rig.assets[name], 600n * unit) : withAmount(rig.assets.usd, 6_000n * E6),
      ),
  };

  test.each(Object.keys(rivals))("it loses only the fee if %s first", async (rival) => {
    const scene = await openMarket(side, rig.assets[name], unit);
    // What it holds of the other asset must not make up for a leg that falls short.
    await rig.give(rig.assets[name], 1_000n * unit);
    const { chain } = firstSend((send) => rivals[rival](scene).then(send));
    const keeper = scene.keeper({ chain });
    expect(await keeper.step()).toBe("retry");

    const [{ event, reason, feeValue }] = scene.events;
    expect(event).toBe("failed");
    expect(reason).toMatch(rival === "the pool moves" ? /^Max spread assertion/ : /^min_receive not met/);
    expect(await rig.balance(rig.assets.usd)).toBe(FUNDS - feeValue);
    expect(await rig.balance(rig.assets[name])).toBe(1_000n * unit);
    expect(await keeper.step()).toBe("idle");
  });
});

test("it still trades if the pool moves but leaves a profit, and logs the real one", async () => {
  const scene = await openMarket();
  const { chain } = firstSend((send) => scene.movePool(withAmount(rig.assets.atom, 200n * E6)).then(send));
  await scene.keeper({ chain }).step();
  expect(scene.events[0].profit / E6).toBe(26n);
  expect(await rig.balance(rig.assets.usd)).toBe(FUNDS + scene.events[0].profit);
});

test("after a sequence mismatch it tries again, within the same block", async () => {
  const scene = await openMarket();
  const log = "account sequence mismatch, expected 8, got 7: incorrect account sequence";
  const { chain } = firstSend(() =>
    Promise.reject(new Error(`Broadcasting transaction failed with code 32 (codespace: sdk). Log: ${log}`)),
  );
  await runUntil(scene, { chain }, ({ event }) => event === "trade");
  expect(scene.events[0]).toEqual({ event: "failed", reason: log, feeValue: 0n });
  expect(kinds(scene)).toEqual(["failed", "trade"]);
});

test.each(["getHeight", "getBalance", "queryContractSmart", "simulate", "executeMultiple"])(
  "it outlives a node that goes away during %s, and says so once",
  async (method) => {
    const scene = await openMarket();
    let failedPolls;
    const flaky =
      (name) =>
      (...args) => {
        if (name === method) failedPolls ??= 0;
        if (!(failedPolls < 4)) return rig.chain[name](...args);
        if (name === "getHeight") failedPolls++;
        return Promise.reject(new UnreachableError("no answer"));
      };
    const chain = withMethods(rig.chain, { getHeight: flaky("getHeight"), [method]: flaky(method) });
    const pool = new Pool(chain, scene.pool.address);
    await runUntil(scene, { chain, pool }, ({ event }) => event === "trade");
    expect(kinds(scene)).toEqual(["offline", "online", "trade"]);
  },
);

describe("after a time-out", () => {
  /** The keeper's limit covers only a part of the order, so a second trade would be possible at any time. */
  async function timeOut() {
    const scene = await openMarket();
    const lastHeight = (await rig.chain.getHeight()) + 10;
    let land, landed;
    const { chain, counts } = firstSend((send) => {
      land = async () => (landed = await send().catch((error) => error));
      return Promise.reject(unconfirmed);
    });
    const unconfirmed = new UnconfirmedError("HASH", lastHeight, {
      async settle() {
        if (landed) return rig.chain.getTx(landed.transactionHash);
        return (await rig.chain.getHeight()) < lastHeight ? Promise.reject(unconfirmed) : null;
      },
    });
    const keeper = scene.keeper({ chain, maxSpend: 100n * E6 });
    await keeper.step();
    for (let block = 0; block < 5; block++) {
      await rig.chain.advanceBlocks(1);
      expect(await keeper.step()).toBe("idle");
    }
    expect([counts.sends, keeper.unconfirmedHash]).toEqual([1, "HASH"]);
    return { scene, keeper, counts, land };
  }

  test("it sends nothing until the transaction lands, and counts it once", async () => {
    const { scene, keeper, counts, land } = await timeOut();
    await land();
    expect(await keeper.step()).toBe("traded");
    expect([kinds(scene), counts.sends]).toEqual([["unconfirmed", "trade"], 1]);
    expect(await rig.balance(rig.assets.usd)).toBe(FUNDS + scene.events[1].profit);
  });

  test("it reports a transaction that lands and fails", async () => {
    const { scene, keeper, land } = await timeOut();
    await rig.book.cancelOrder(1);
    await land();
    await keeper.step();
    expect(scene.events[1]).toMatchObject({
      event: "failed",
      reason: expect.stringMatching(/^min_receive not met/),
    });
    expect(await rig.balance(rig.assets.usd)).toBe(FUNDS - scene.events[1].feeValue);
  });

  test("it trades again only when no block can hold the lost transaction", async () => {
    const { scene, keeper, counts } = await timeOut();
    await rig.chain.advanceBlocks(4);
    expect(await keeper.step()).toBe("idle");
    await rig.chain.advanceBlocks(1);
    await keeper.step();
    await keeper.step();
    expect([kinds(scene), counts.sends]).toEqual([["unconfirmed", "failed", "trade"], 2]);
  });
});

describe("a stop", () => {
  test("during a send waits for its end, and sends no more", async () => {
    const scene = await openMarket();
    const stop = new AbortController();
    const { chain } = firstSend((send) => (stop.abort(), send()));
    await scene.keeper({ chain, maxSpend: 100n * E6 }).run(stop.signal, 1);
    expect(kinds(scene)).toEqual(["trade"]);
  });

  test("during planning sends nothing", async () => {
    const scene = await openMarket();
    const stop = new AbortController();
    const simulate = (...args) => (stop.abort(), rig.chain.simulate(...args));
    await scene.keeper({ chain: withMethods(rig.chain, { simulate }) }).run(stop.signal, 3_600_000);
    expect(await rig.balance(rig.assets.usd)).toBe(FUNDS);
  });
});
