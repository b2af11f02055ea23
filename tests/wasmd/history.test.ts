import { LimitOrderClient, LimitOrderReader } from "../../host";
import { createToken } from "../../host/cli/test-market";
import { connectNode } from "../../host/network";
import { commandLine } from "../host/cli/command-line";
import { contentsOf, openHistory } from "../host/history/rig";
import { always, forwardTo, nodeError, startGateway } from "../support/gateway";
import { laggingNode, noIndex } from "./faults";
import { startNode } from "./node";

const [ATOM, USD] = [{ denom: "uatom" }, { denom: "uusd" }];
const order = (side, quantity, price, more = {}) => ({
  side,
  base: ATOM,
  quote: USD,
  quantity,
  price,
  ...more,
});

let node, gateway, maker, taker, keeper, lastRound;

/** With a new home. */
const cli = () => commandLine("--node", gateway.url, "--contract", maker.address);

const smallPages = (call, next) =>
  next(call.method === "tx_search" ? { ...call, params: { ...call.params, per_page: "3" } } : call);

async function deployOn({ accounts }) {
  const [{ client, address }] = accounts;
  const book = await LimitOrderClient.deploy(client, address);
  return accounts.map((account) => new LimitOrderClient(account.client, book.address, account.address));
}

beforeAll(async () => {
  node = await startNode();
  gateway = await startGateway(forwardTo(node.url));
  [maker, taker, keeper] = await deployOn(node);
});
beforeEach(() => gateway.use());
afterAll(() => node?.stop());

test("through lagging nodes and small pages, the index and the stream get every fill once", async () => {
  const { client } = await connectNode({ url: gateway.url });
  const history = await openHistory(client, maker.address);
  let calls = 0;
  gateway.use(
    laggingNode(({ method }) => (method === "tx_search" ? [0, 4, 0, 0, 9][calls++ % 5] : 0)),
    smallPages,
  );
  const fills = new LimitOrderReader(client, maker.address).streamFills({ fromHeight: 1, pollMs: 50 });
  const streamed = [];
  const streaming = (async () => {
    for await (const fill of fills) if (streamed.push(fill) === 11) return;
  })();

  const holders = [maker.sender, taker.sender];
  const token = await createToken(node.accounts[0].client, maker.sender, {
    symbol: "GOLD",
    decimals: 6,
    holders,
    units: 1_000n,
  });
  await maker.placeOrder(order("buy", 10n, "3", { base: { token } }));
  await taker.placeOrder(order("sell", 10n, "3", { base: { token } }));
  for (let round = 0; round < 4; round++) {
    lastRound = await maker.placeOrder(order("sell", 10n, "2"));
    await Promise.all([taker, keeper].map((each) => each.placeOrder(order("buy", 5n, "2"))));
    await history.catchUp({ waitMs: 0 });
  }
  await maker.placeOrder(order("sell", 10n, "2"));
  await taker.placeOrder(order("buy", 10n, "4", { execution: "rest" }));
  await keeper.matchOrders(ATOM, USD);
  await streaming;
  expect(await history.catchUp({ waitMs: 120_000 })).toMatchObject({ tradeCount: 10, warnings: [] });

  const direct = await openHistory(node.accounts[0].client, maker.address);
  await direct.catchUp({ waitMs: 120_000 });
  expect(contentsOf(history)).toEqual(contentsOf(direct));
  expect(streamed).toEqual((await maker.trades()).map((trade) => ({ ...trade, cursor: expect.any(String) })));
  const [{ height, timeMs }] = history.trades().items;
  expect(timeMs).toBe(Date.parse((await client.getBlock(height)).header.time));
});

test("the command lists, exports and tells endings, and its second run reads only new blocks", async () => {
  const { text, json } = cli();
  expect((await text(`trades ${taker.sender} --csv`)).split("\r\n")).toHaveLength(8);
  gateway.use();
  expect((await json(`orders ${maker.sender} --closed`)).orders.map(({ ended }) => ended.how)).toEqual(
    Array(6).fill("filled"),
  );
  expect(gateway.calls.filter(({ method }) => method === "tx_search")).toHaveLength(1);
  expect(await text("order 2")).toMatch(
    /^Order 2 was filled in block \d+ at \S+, having sold 10 uatom for 20 uusd/,
  );
});

test("a node that has pruned, or has no index, is named", async () => {
  const { height } = lastRound;
  const isPruned = ({ method, params }) => method === "block" && Number(params.height) < height;
  gateway.use(
    always(isPruned, ({ params }) =>
      nodeError(`height ${params.height} is not available, lowest height is ${height}`),
    ),
  );
  expect((await cli().json(`trades ${maker.sender}`)).warnings).toEqual([
    expect.stringContaining(`whole only from block ${height} `),
  ]);
  gateway.use((call, next) =>
    next(
      call.method === "tx_search"
        ? { ...call, params: { ...call.params, query: `${call.params.query} AND tx.height>=${height}` } }
        : call,
    ),
  );
  expect((await cli().json("trades")).warnings).toEqual([expect.stringContaining("does not reach back")]);
  gateway.use(noIndex);
  await expect(cli().text("trades --csv")).rejects.toThrow("the node has no transaction index");
});

test("a chain that was started again under the same id is not mixed in", async () => {
  const { json } = cli();
  expect((await json(`trades ${maker.sender}`)).trades).toHaveLength(11);
  const second = await startNode({ mnemonics: node.accounts.map(({ mnemonic }) => mnemonic) });
  try {
    const [seller, buyer] = await deployOn(second);
    expect(seller.address).toBe(maker.address);
    await seller.placeOrder(order("sell", 7n, "1"));
    await buyer.placeOrder(order("buy", 7n, "1"));
    gateway.use(forwardTo(second.url));
    expect(await json(`trades ${maker.sender}`)).toMatchObject({
      trades: [{ sold: { amount: "7" } }],
      warnings: [],
    });
  } finally {
    await second.stop();
  }
});

test("the list of everyone's trades finds each one's time and its order's price on a node", async () => {
  await maker.placeOrder(order("sell", 10n, "2.5"));
  await taker.placeOrder(order("buy", 1n, "4"));
  expect(await cli().text("trades uatom/uusd --limit 1")).toMatch(/\dZ .* sold +1 uatom +2\.5 uusd +3 uusd/);
});
