import { setTimeout as sleep } from "node:timers/promises";
import { LimitOrderClient, LimitOrderReader } from "../../host";
import { createPool, createToken } from "../../host/cli/test-market";
import { balanceOf } from "../../host/client/asset";
import { parseGasPrice } from "../../host/client/gas-price";
import { Keeper } from "../../host/keeper/keeper";
import { Pool } from "../../host/keeper/pool";
import { connectNode } from "../../host/network";
import { always, CUT, forwardTo, isBroadcast, startGateway, times, txOf } from "../support/gateway";
import { feeMarket, noIndex, rateLimit } from "./faults";
import { GAS_PRICE, QUICK_BLOCKS, startNode } from "./node";

const E6 = 10n ** 6n;
const E18 = 10n ** 18n;
const usd = (coins) => ({ denom: "uusd", amount: coins * E6 });

let node, gateway, maker, market, gold;

async function keeperClient(settings = {}) {
  const { mnemonic } = node.accounts[1];
  return (await connectNode({ url: gateway.url, mnemonic, gasPrice: GAS_PRICE, ...settings })).client;
}

/** Between the keeper's next broadcast and the node, `event` happens. */
const beforeBroadcast = (event) => times(1, isBroadcast, (call, next) => event().then(() => next(call)));

beforeAll(async () => {
  node = await startNode({ config: QUICK_BLOCKS });
  gateway = await startGateway(forwardTo(node.url));
  const { client, address } = node.accounts[0];
  const token = await createToken(client, address, {
    symbol: "GOLD",
    decimals: 18,
    holders: [address],
    units: E6 * E18,
  });
  gold = (coins) => ({ token, amount: coins * E18 });
  maker = await LimitOrderClient.deploy(client, address);
  const chain = await keeperClient();
  market = {
    chain,
    account: node.accounts[1].address,
    book: new LimitOrderReader(chain, maker.address),
    pool: new Pool(chain, await createPool(client, address, [gold(100_000n), usd(1_000_000n)])),
    asset: { denom: "uusd" },
    other: { token },
    gasPrice: parseGasPrice(GAS_PRICE),
    feeCoinPrice: { assetUnits: 1n, perFeeUnits: 1n },
    minProfit: 0n,
    maxFills: 50,
  };
});

afterAll(() => node?.stop());
beforeEach(() => gateway.use());

async function wealth() {
  const held = (denom) => balanceOf(node.accounts[0].client, market.account, { denom });
  return (await held("uusd")) + (await held("stake"));
}

/** Runs a keeper through `story`, which can wait for its events. What it logs must add up to what it earned. */
async function withKeeper(story, changes = {}) {
  const [events, stop, before] = [[], new AbortController(), await wealth()];
  const running = new Keeper({ ...market, ...changes }, (event) => events.push(event)).run(stop.signal, 20);
  async function until(name, count = 1) {
    const deadline = Date.now() + 120_000;
    while (events.filter(({ event }) => event === name).length < count) {
      if (Date.now() > deadline) throw new Error(`no ${name} among: ${events.map(Object.values).join("; ")}`);
      await sleep(20);
    }
  }
  try {
    await story(until);
  } finally {
    stop.abort();
    await running;
  }
  const logged = events.reduce((sum, { profit, feeValue = 0n }) => sum + (profit ?? -feeValue), 0n);
  expect((await wealth()) - before).toBe(logged);
  // A block that arrives in the middle of planning can make a keeper skip once.
  return events.filter(({ event }) => event !== "skipped");
}

const sellCheaply = () => maker.submitOrder({ offer: gold(10n), ask: usd(90n) });
const kinds = (events) => events.map(({ event }) => event);

test("it trades in both directions across 6 and 18 decimals, and matches a crossed book", async () => {
  const events = await withKeeper(async (until) => {
    await sellCheaply();
    await until("trade");
    await maker.submitOrder({ offer: usd(110n), ask: gold(10n) });
    await until("trade", 2);
    const crossing = [
      { offer: gold(100n), ask: usd(999n) },
      { offer: usd(1_001n), ask: gold(100n) },
    ];
    await maker.batch([{ submit: crossing[0] }]);
    await maker.batch([{ submit: crossing[1] }]);
    await until("trade", 3);
  });
  expect(events.map(({ kind }) => kind)).toEqual(["book_to_pool", "pool_to_book", "match"]);
  expect(events.map(({ profit }) => profit / E6)).toEqual([9n, 9n, 1n]);
});

test("a lost race costs the fee and no more", async () => {
  const { orderId } = await sellCheaply();
  gateway.use(beforeBroadcast(() => maker.cancelOrder(orderId)));
  const [lost] = await withKeeper((until) => until("failed"));
  expect(lost.reason).toMatch(/^min_receive not met/);
  expect(lost.feeValue).toBeGreaterThan(0n);
});

test("it trades though another program uses its account's sequence first", async () => {
  await sellCheaply();
  const { client, address } = node.accounts[1];
  const free = { gas: "200000", amount: [] };
  gateway.use(
    beforeBroadcast(() => client.sendTokens(address, address, [{ denom: "uatom", amount: "1" }], free)),
  );
  expect(kinds(await withKeeper((until) => until("trade")))).toEqual(["trade"]);
});

test("a broadcast whose answer is lost is found, with no index too", async () => {
  await sellCheaply();
  gateway.use(
    noIndex,
    times(1, isBroadcast, (call, next) => next(call).then(() => CUT)),
  );
  expect(kinds(await withKeeper((until) => until("trade")))).toEqual(["trade"]);
  expect(gateway.distinctTxs()).toBe(1);
});

test("a transaction that arrives after the time-out is the only one sent, and its profit is counted", async () => {
  await sellCheaply();
  let isHeld = true;
  gateway.use(
    noIndex,
    always(
      (call) => isBroadcast(call) && isHeld,
      () => CUT,
    ),
  );
  const chain = await keeperClient({ confirmTimeoutMs: 1, validForBlocks: 100_000 });
  const events = await withKeeper(
    async (until) => {
      await until("unconfirmed");
      for (const height = await chain.getHeight(); (await chain.getHeight()) < height + 5;) await sleep(20);
      isHeld = false;
      await until("trade");
    },
    { chain },
  );
  expect([kinds(events), gateway.distinctTxs()]).toEqual([["unconfirmed", "trade"], 1]);
});

test("a lost transaction expires before the trade is sent again, and the node then refuses it", async () => {
  await sellCheaply();
  gateway.use(
    always(
      (call) => isBroadcast(call) && call.params.tx === gateway.broadcasts()[0].params.tx,
      () => CUT,
    ),
  );
  const chain = await keeperClient({ confirmTimeoutMs: 1, validForBlocks: 40 });
  const events = await withKeeper((until) => until("trade"), { chain });
  expect((await forwardTo(node.url)(gateway.broadcasts()[0])).result.log).toContain("timeout height");
  expect(kinds(events).slice(0, 2)).toEqual(["unconfirmed", "failed"]);
  expect(events.at(-1).height).toBeGreaterThan(events[0].lastHeight);
});

test("when the gas price rises fourfold under a plan, it plans again and counts the higher fee", async () => {
  await sellCheaply();
  const prices = { thousandths: 10 };
  gateway.use(
    beforeBroadcast(async () => (prices.thousandths = 100)),
    feeMarket(prices),
  );
  const events = await withKeeper((until) => until("trade"), { chain: await keeperClient() });
  expect(kinds(events)).toEqual(["failed", "trade"]);
  const { gas, units } = txOf(gateway.broadcasts().at(-1));
  expect([events[0].feeValue, events[1].feeValue, (units * 1000n) / gas]).toEqual([0n, units, 125n]);
});

test("behind a limit of 15 requests a second it trades, and a plan takes at most 25 with its sending", async () => {
  gateway.use(rateLimit(15));
  const events = await withKeeper(
    async (until) => {
      // The first plan finds the pool's convention too.
      await sellCheaply();
      await until("trade");
      await maker.batch(
        [91n, 93n, 95n, 97n].map((ask) => ({ submit: { offer: gold(100n), ask: usd(10n * ask) } })),
      );
      await until("trade", 2);
    },
    { chain: await keeperClient() },
  );
  expect(events.map(({ event, fillCount }) => [event, fillCount])).toEqual([
    ["trade", 1],
    ["trade", 4],
  ]);
  const passed = gateway.calls.filter(({ status }) => status !== 429);
  expect(passed.length).toBeLessThan(gateway.calls.length);
  const sentAt = passed.findIndex(
    (call) => isBroadcast(call) && call.params.tx === gateway.broadcasts().at(-1).params.tx,
  );
  const requests = sentAt - passed.slice(0, sentAt).findLastIndex(({ method }) => method === "status") + 1;
  console.log(`from seeing the block to the broadcast: ${requests} requests`);
  expect(requests).toBeLessThanOrEqual(25);
});

test("it outlives a node that stops and comes back", async () => {
  const events = await withKeeper(async (until) => {
    await node.pause();
    await until("offline");
    await node.resume();
    await sellCheaply();
    await until("trade");
  });
  expect(kinds(events).slice(-2)).toEqual(["online", "trade"]);
});
