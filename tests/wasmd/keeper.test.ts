import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { LimitOrderClient, LimitOrderReader } from "../../host";
import { createPool, createToken } from "../../host/cli/test-market";
import { balanceOf } from "../../host/client/asset";
import { parseGasPrice } from "../../host/client/gas-price";
import { connectNode } from "../../host/network/node-client";
import { Keeper } from "../../host/keeper/keeper";
import { Pool } from "../../host/keeper/pool";
import { GAS_PRICE, startNode } from "./node";

const E6 = 10n ** 6n;
const E18 = 10n ** 18n;
const usd = (coins) => ({ denom: "uusd", amount: coins * E6 });

let node, proxy, maker, market, gold;
/** Stands in for the keeper's next broadcast, and gets a function that passes it on. */
let onBroadcast;
let broadcastCount;

/** Between the keeper and the node, to lose or delay what a test chooses. */
async function startProxy() {
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const forward = async () => (await fetch(node.url, { method: "POST", body })).text();
    let handle = forward;
    if (JSON.parse(body).method === "broadcast_tx_sync") {
      broadcastCount++;
      const interfere = onBroadcast;
      onBroadcast = undefined;
      if (interfere) handle = () => interfere(forward);
    }
    const answer = await handle().catch(() => undefined);
    if (answer === undefined) response.destroy();
    else response.end(answer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

async function keeperClient(settings = {}) {
  const url = `http://127.0.0.1:${proxy.address().port}`;
  return (await connectNode({ url, mnemonic: node.accounts[1].mnemonic, prefix: "wasm", ...settings }))
    .client;
}

beforeAll(async () => {
  node = await startNode();
  proxy = await startProxy();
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

afterAll(async () => {
  proxy?.closeAllConnections();
  proxy?.close();
  await node?.stop();
});

async function wealth() {
  const held = (denom) => balanceOf(node.accounts[0].client, market.account, { denom });
  return (await held("uusd")) + (await held("stake"));
}

/** Runs a keeper through `story`, which can wait for its events. What it logs must add up to what it earned. */
async function withKeeper(story, changes = {}) {
  const [events, stop, before] = [[], new AbortController(), await wealth()];
  broadcastCount = 0;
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
  onBroadcast = (forward) => maker.cancelOrder(orderId).then(forward);
  const [lost] = await withKeeper((until) => until("failed"));
  expect(lost.reason).toMatch(/^min_receive not met/);
  expect(lost.feeValue).toBeGreaterThan(0n);
});

test("it outlives a sequence mismatch", async () => {
  await sellCheaply();
  const { client, address } = node.accounts[1];
  const free = { gas: "200000", amount: [] };
  onBroadcast = (forward) =>
    client.sendTokens(address, address, [{ denom: "uatom", amount: "1" }], free).then(forward);
  const events = await withKeeper((until) => until("trade"));
  expect(kinds(events)).toEqual(["failed", "trade"]);
  expect(events[0]).toMatchObject({
    reason: expect.stringContaining("account sequence mismatch"),
    feeValue: 0n,
  });
});

test("a broadcast whose answer is lost is found, and not sent again", async () => {
  await sellCheaply();
  onBroadcast = (forward) => forward().then(() => undefined);
  expect(kinds(await withKeeper((until) => until("trade")))).toEqual(["trade"]);
  expect(broadcastCount).toBe(1);
});

test("a transaction that arrives after the time-out is the only one sent", async () => {
  await sellCheaply();
  let deliver;
  onBroadcast = async (forward) => void (deliver = forward);
  const chain = await keeperClient({ confirmTimeoutMs: 1, validForBlocks: 100_000 });
  const events = await withKeeper(
    async (until) => {
      await until("unconfirmed");
      for (const height = await chain.getHeight(); (await chain.getHeight()) < height + 5;) await sleep(20);
      await deliver();
      await until("trade");
    },
    { chain },
  );
  expect([kinds(events), broadcastCount]).toEqual([["unconfirmed", "trade"], 1]);
});

test("a lost transaction expires before the trade is sent again, and the node then refuses it", async () => {
  await sellCheaply();
  let deliver;
  onBroadcast = async (forward) => void (deliver = forward);
  const chain = await keeperClient({ confirmTimeoutMs: 1, validForBlocks: 40 });
  const events = await withKeeper(
    async (until) => {
      await until("trade");
      expect(await deliver()).toContain("timeout height");
    },
    { chain },
  );
  expect(kinds(events).slice(0, 2)).toEqual(["unconfirmed", "failed"]);
  expect(events.at(-1).height).toBeGreaterThan(events[0].lastHeight);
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
