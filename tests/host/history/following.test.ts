// How the index copes with nodes that lag, prune, or belong to another chain.
import { readdirSync } from "node:fs";
import { LimitOrderClient } from "../../../host";
import { TxFeed } from "../../../host/client/tx-feed";
import { tradesCsv } from "../../../host/history";
import { scratch } from "../../support/scratch";
import { openMarket } from "../client/market";
import { asNode, contentsOf, indexedMarket, openHistory, textOf } from "./rig";

const naming = { known: () => [], describe: async (info) => ({ info, symbol: "A", decimals: 6 }) };

test("a second reading begins at the last block that was read, also after a restart", async () => {
  const { node, maker, trade } = await indexedMarket();
  const directory = scratch();
  const { height } = await trade(1, 2);
  const first = await openHistory(node, maker.address, { directory });
  await first.catchUp();
  await first.close();
  await trade(1, 3);
  node.queries = [];
  expect((await (await openHistory(node, maker.address, { directory })).catchUp()).tradeCount).toBe(2);
  expect(node.queries).toEqual([
    expect.stringContaining(`tx.height>=${height} AND tx.height<=${height + 2}`),
  ]);
});

test("a fill that is committed but not indexed is reported, and then read", async () => {
  const { chain, node, maker, taker, history, catchUp, sell, buy } = await indexedMarket();
  await maker.placeOrder(sell(5, 2));
  const { height } = await taker.placeOrder(buy(1, 2));
  await chain.advanceBlocks(5_000);
  node.indexed = (tx) => tx.height < height;
  expect(await catchUp()).toMatchObject({
    tradeCount: 0,
    isBehind: true,
    warnings: [expect.stringContaining("lags")],
  });
  await expect(textOf(tradesCsv(history, naming))).rejects.toThrow("the export would be incomplete");
  node.queries = [];
  node.indexed = (tx) => tx.height < height || node.queries.length > 1;
  expect(await history.catchUp({ waitMs: 600_000 })).toMatchObject({
    tradeCount: 1,
    isBehind: false,
    warnings: [],
  });
});

test("behind a gateway whose nodes lag or have pruned, nothing is missed or doubled", async () => {
  const { chain, node, maker, history, catchUp, trade } = await indexedMarket();
  await trade(1, 1).then(catchUp);
  for (let round = 1; round <= 12; round++) {
    const { height } = await trade(1, round);
    const lowest = () => (node.queries.length % 3 === 0 ? height - 1 : 0);
    node.indexed = (tx) => tx.height >= lowest() && tx.height <= height - (node.queries.length % 4);
    await chain.advanceBlocks(round % 2 ? 1 : 1_200);
    await catchUp();
  }
  node.indexed = () => true;
  expect(await catchUp()).toMatchObject({ tradeCount: 13, warnings: [] });
  const direct = await openHistory(chain, maker.address);
  await direct.catchUp();
  expect(contentsOf(history)).toEqual(contentsOf(direct));
});

describe.each([
  ["transactions", (node, height) => (node.indexed = (tx) => tx.height >= height)],
  ["blocks", (node, height) => (node.lowestBlock = height)],
  [
    "both",
    (node, height) => Object.assign(node, { lowestBlock: height, indexed: (tx) => tx.height >= height }),
  ],
])("a node that has pruned %s", (_name, prune) => {
  test.each(["the beginning", "the middle"])(
    "of %s gives a history that says from where on it is whole",
    async (part) => {
      const { node, history, catchUp, trade } = await indexedMarket();
      await trade(1, 1);
      if (part === "the middle") await catchUp();
      const { height } = await trade(1, 2);
      await trade(1, 3);
      prune(node, height + 1);
      const expected = {
        wholeFrom: { height: height + 1 },
        isBehind: false,
        warnings: [expect.stringContaining("pruned")],
      };
      expect(await catchUp()).toMatchObject(expected);
      await trade(1, 4);
      expect(await catchUp()).toMatchObject(expected);
      await expect(textOf(tradesCsv(history, naming))).rejects.toThrow(`whole only from block ${height + 1}`);
      expect(
        (await textOf(tradesCsv(history, naming, { fromHeight: height + 1 }))).split("\r\n"),
      ).toHaveLength(4);
    },
  );

  test("up to now never gives an empty history as whole", async () => {
    const { chain, node, catchUp, trade } = await indexedMarket();
    const { height } = await trade(1, 1);
    await chain.advanceBlocks(5);
    prune(node, height + 1);
    expect(await catchUp()).toMatchObject({ tradeCount: 0, warnings: [expect.stringContaining("pruned")] });
  });
});

test("a node may prune what the history has read already", async () => {
  const { chain, node, catchUp, trade } = await indexedMarket();
  const { height } = await trade(1, 1);
  await catchUp();
  await chain.advanceBlocks(500);
  await catchUp();
  Object.assign(node, { lowestBlock: height + 400, indexed: (tx) => tx.height >= height + 400 });
  await trade(1, 2);
  expect(await catchUp()).toMatchObject({ tradeCount: 2, warnings: [] });
});

test("a fill that the node's index has lost shows when its order closes", async () => {
  const { node, maker, taker, catchUp, sell, buy } = await indexedMarket();
  await maker.placeOrder(sell(5, 2));
  const lost = await taker.placeOrder(buy(1, 2));
  const { height } = await taker.placeOrder(buy(4, 2));
  node.indexed = (tx) => tx.height !== lost.height;
  expect((await catchUp()).wholeFrom).toMatchObject({ height });
});

test("a node without an index is named, and one that goes away loses nothing", async () => {
  const { node, catchUp, trade } = await indexedMarket();
  await trade(1, 1);
  const { searchTx, getBlock } = node;
  node.searchTx = () => Promise.reject(new Error("transaction indexing is disabled"));
  await expect(catchUp()).rejects.toThrow("the node has no transaction index");
  Object.assign(node, {
    searchTx,
    getBlock: (height) => (height ? Promise.reject(new Error("gone")) : getBlock()),
  });
  await expect(catchUp()).rejects.toThrow("gone");
  node.getBlock = getBlock;
  expect(await catchUp()).toMatchObject({ tradeCount: 1, warnings: [] });
});

test.each([
  ["shorter", 1],
  ["as long", 2],
  ["longer", 3],
])("a chain that was reset and is %s gets its own file, and the old one stays", async (_name, count) => {
  const directory = scratch();
  const markets = [await openMarket(), await openMarket()];
  await markets[1].chain.advanceTime(3_600);
  await markets[0].chain.advanceTime(1);
  for (const [index, { maker, taker, sell, buy }] of markets.entries()) {
    await maker.placeOrder(sell(9, 1 + index));
    for (let time = 0; time < [2, count][index]; time++) await taker.placeOrder(buy(1, 2));
  }
  const node = asNode(markets[0].chain);
  const history = await openHistory(node, markets[0].maker.address, { directory });
  for (const index of [0, 1, 0, 1]) {
    Object.assign(node, asNode(markets[index].chain));
    expect((await history.catchUp()).warnings).toEqual([]);
    expect(history.trades().items.map(({ total }) => total)).toEqual(
      Array([2, count][index]).fill(BigInt(1 + index) * 1_000_000n),
    );
  }
  expect(readdirSync(directory).filter((name) => name.endsWith(".mdb"))).toHaveLength(2);
});

test("a snapshot that is restored takes its trades back", async () => {
  const { chain, maker, trade } = await indexedMarket();
  const history = await openHistory(chain, maker.address);
  const before = await chain.snapshot();
  await trade(1, 1).then(() => history.catchUp());
  await chain.restore(before);
  await trade(1, 7).then(() => history.catchUp());
  expect(history.trades().items.map(({ total }) => total)).toEqual([7_000_000n]);
});

test("two books share a directory and nothing else", async () => {
  const { chain, maker, trade } = await indexedMarket();
  const [directory, other] = [scratch(), await LimitOrderClient.deploy(chain, maker.sender)];
  await trade(1, 1);
  const countOf = async ({ address }) =>
    (await (await openHistory(chain, address, { directory })).catchUp()).tradeCount;
  expect([await countOf(maker), await countOf(other)]).toEqual([1, 0]);
});

test("a burst after a long silence is read in pieces of bounded size", async () => {
  const events = Array(1_000).fill({ type: "wasm", attributes: [] });
  const burst = Array.from({ length: 600 }, (_, index) => ({
    height: 900_000 + index,
    hash: `${index}`,
    txIndex: 0,
    code: 0,
    events,
  }));
  async function searchTx(query) {
    const [bottom, top] = query.match(/\d+/g).map(Number);
    return burst.filter(({ height }) => height >= bottom && height <= top);
  }
  const pieces = [];
  for await (const { txs } of new TxFeed({ searchTx }, "a='b'").read(
    { fromHeight: 1, seenAt: 0 },
    5_000_000,
  )) {
    pieces.push(txs.map(({ height }) => height));
  }
  expect(pieces.flat()).toEqual(burst.map(({ height }) => height));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(100);
});

test("a node that shows nothing at all is not believed about a book too large to compare", async () => {
  const { node, maker, taker, catchUp, sell, buy } = await indexedMarket();
  await maker.batch(Array.from({ length: 40 }, (_, index) => ({ place: sell(2, 1 + index) })));
  await catchUp();
  await taker.placeOrder(buy(1, 1));
  node.indexed = () => false;
  expect(await catchUp()).toMatchObject({ tradeCount: 0, isBehind: true });
});

test("a thorough look notices a late fill of an order that is too old for the usual one", async () => {
  const { node, maker, taker, history, catchUp, sell, buy } = await indexedMarket();
  await maker.placeOrder(sell(2, 1));
  for (let batch = 0; batch < 3; batch++) await maker.batch(Array(100).fill({ place: sell(1, 2) }));
  const { height } = await taker.placeOrder(buy(1, 1));
  node.indexed = (tx) => tx.height < height;
  // The second call shares the reading of the first.
  const [, status] = await Promise.all([catchUp(), history.catchUp({ isThorough: true })]);
  expect(status).toMatchObject({ tradeCount: 0, isBehind: true });
  node.indexed = () => true;
  expect(await history.catchUp({ isThorough: true })).toMatchObject({ tradeCount: 1, isBehind: false });
});
