import { LimitOrderReader } from "../../../host";
import { asNode } from "../history/rig";
import { openMarket, PAIRS } from "./market";

async function streamed(options = undefined) {
  const market = await openMarket(PAIRS[0], options);
  const { chain, maker, taker, sell, buy } = market;
  const node = asNode(chain);
  const reader = new LimitOrderReader(node, maker.address);
  /** One transaction that fills so many new orders. */
  async function sweep(count) {
    for (let index = 0; index < count; index++) await maker.placeOrder(sell(1, 2));
    return taker.placeOrder(buy(count, 2));
  }
  return { ...market, node, sweep, stream: (given) => reader.streamFills({ pollMs: 0, ...given }) };
}

async function take(fills, count) {
  const taken = [];
  while (taken.length < count) taken.push((await fills.next()).value);
  return taken;
}

const ids = (fills) => fills.map(({ orderId }) => orderId);

test("it begins at the moment of the call, and gives what `trades` gives", async () => {
  const { maker, sweep, stream } = await streamed();
  await sweep(1);
  const fills = stream();
  await sweep(2);
  const [taken] = await Promise.all([take(fills, 3), sweep(1)]);
  expect(taken).toEqual(
    (await maker.trades()).slice(1).map((trade) => ({ ...trade, cursor: expect.any(String) })),
  );
});

test("it resumes after any fill, also inside a transaction", async () => {
  const { sweep, stream } = await streamed();
  for (const count of [3, 1, 2]) await sweep(count);
  const all = await take(stream({ fromHeight: 0 }), 6);
  expect(ids(all)).toEqual([1, 2, 3, 4, 5, 6]);
  await sweep(1);
  for (const [index, { cursor }] of all.entries()) {
    expect(ids(await take(stream({ after: cursor }), 6 - index))).toEqual([2, 3, 4, 5, 6, 7].slice(index));
  }
});

test("an index that lags by turns makes no gap and no double", async () => {
  const { node, sweep, stream } = await streamed();
  const fills = stream();
  for (let round = 0; round < 6; round++) await sweep(2);
  const tip = await node.getHeight();
  node.indexed = ({ height }) => height <= (node.queries.length % 2 ? tip - 20 + node.queries.length : 0);
  expect(ids(await take(fills, 12))).toEqual(Array.from({ length: 12 }, (_, index) => index + 1));
});

test("it throws where the node has pruned fills or has another past, but not where it pruned only old ones", async () => {
  const { chain, node, sweep, stream } = await streamed();
  const before = await chain.snapshot();
  const live = stream();
  const { height } = await sweep(1);
  const [{ cursor }] = await take(live, 1);
  await chain.advanceBlocks(50);
  const next = live.next();
  for (const count = node.queries.length; node.queries.length < count + 2;) await new Promise(setImmediate);
  Object.assign(node, { lowestBlock: height + 10, indexed: (tx) => tx.height >= height + 10 });
  await sweep(1);
  expect((await next).value.orderId).toBe(2);
  for (const options of [{ after: cursor }, { fromHeight: 1 }])
    await expect(stream(options).next()).rejects.toThrow("some could be missed");
  await chain.restore(before);
  Object.assign(node, { lowestBlock: 1, indexed: () => true });
  await expect(stream({ after: cursor }).next()).rejects.toThrow("the chain was reset");
});

test("an abort ends it while it waits, while a request hangs, and between two fills", async () => {
  const { node, sweep, stream } = await streamed();
  await sweep(2);
  for (const [options, hangs, count] of [
    [{ pollMs: 3_600_000 }, false, 0],
    [{ fromHeight: 1 }, false, 1],
    [{ fromHeight: 1 }, true, 0],
  ]) {
    if (hangs) node.searchTx = () => new Promise(() => {});
    const stop = new AbortController();
    const fills = stream({ ...options, signal: stop.signal });
    await take(fills, count);
    const next = count === 0 && fills.next();
    await new Promise(setImmediate);
    stop.abort();
    expect(await (next || fills.next())).toEqual({ done: true, value: undefined });
  }
});

test("on release 0.1.0 it marks a crossing and names the taker", async () => {
  const { maker, taker, base, quote, sell, buy, stream } = await streamed({ isFirstRelease: true });
  await maker.placeOrder(sell(1, 2));
  await maker.placeOrder(buy(1, 3, { execution: "rest" }));
  await taker.matchOrders(base, quote);
  expect(await take(stream({ fromHeight: 1 }), 2)).toMatchObject([
    { orderId: 1, crossedWith: 2, taker: taker.sender },
    { orderId: 2, crossedWith: 1, taker: taker.sender },
  ]);
});

test("bad options are refused at the call", async () => {
  const { stream } = await streamed();
  expect(() => stream({ after: "12" })).toThrow("is not the `cursor` of a fill");
  expect(() => stream({ after: "12", fromHeight: 1 })).toThrow("either `after` or `fromHeight`");
  expect(() => stream({ since: 1 })).toThrow("since");
});

test("an address that is no order book is an error, and not a quiet market", async () => {
  const { chain, maker } = await streamed();
  expect(await maker.trades()).toEqual([]);
  for (const [address, cause] of [
    [maker.sender, "no such contract"],
    [maker.address.slice(0, -1), "bech32"],
  ]) {
    const reader = new LimitOrderReader(chain, address);
    await expect(reader.streamFills().next()).rejects.toThrow(cause);
    await expect(reader.trades()).rejects.toThrow(cause);
  }
});

test("a replacer of JSON.stringify gets every bigint that the client returns", async () => {
  const { maker, base, quote, sell, sweep, stream } = await streamed();
  const results = [
    await sweep(1),
    await maker.placeOrder(sell(1, 2)),
    await maker.deposit({ ...base, amount: 1n }),
  ];
  results.push(await maker.orders(), await maker.bidsAndAsks(base, quote), await maker.depth(base, quote));
  results.push(
    await maker.trades(),
    await take(stream({ fromHeight: 1 }), 1),
    await maker.balances(maker.sender),
  );
  results.push(
    await maker.simulateOrder(sell(1, 2)),
    await maker.simulateFill(2),
    await maker.cancelOrder(2),
  );
  const text = JSON.stringify(results, (_key, item) => (typeof item === "bigint" ? `${item}n` : item));
  const read = JSON.parse(text, (_key, item) =>
    typeof item === "string" && /^\d+n$/.test(item) ? BigInt(item.slice(0, -1)) : item,
  );
  expect(read).toEqual(results);
});

test("it waits for a first block that is still to come, but not for a chain that has gone back", async () => {
  const { chain, node, sweep, stream } = await streamed();
  const before = await chain.snapshot();
  let looks = 0;
  node.getHeight = () => (looks++, chain.getHeight());
  const next = stream({ fromHeight: (await chain.getHeight()) + 2 }).next();
  while (looks < 40) await new Promise(setImmediate);
  await sweep(1);
  expect((await next).value.orderId).toBe(1);
  const fromNow = stream();
  await chain.restore(before);
  await expect(fromNow.next()).rejects.toThrow("the chain was reset");
});

describe("with a cursor past the chain's end", () => {
  async function goneBack() {
    const market = await streamed();
    const before = await market.chain.snapshot();
    await market.chain.advanceBlocks(20);
    await market.sweep(2);
    const [{ cursor }] = await take(market.stream({ fromHeight: 1 }), 1);
    return { ...market, before, options: { after: cursor, pollMs: 3_600_000 } };
  }

  test("the embedded chain is said to be reset at the first look", async () => {
    const { chain, maker, before, options } = await goneBack();
    await chain.restore(before);
    await expect(maker.streamFills(options).next()).rejects.toThrow(/^the chain was reset/);
  });

  test.each([0, 50])(
    "so is a node whose blocks are younger than the cursor, also %d blocks on",
    async (blocks) => {
      const { chain, stream, before, options } = await goneBack();
      await chain.restore(before);
      await chain.advanceTime(86_400);
      if (blocks) await chain.advanceBlocks(blocks);
      await expect(stream(options).next()).rejects.toThrow(/^the chain was reset/);
    },
  );

  test("a node that only lags is waited for", async () => {
    const { chain, node, stream, options } = await goneBack();
    let lag = 10;
    node.getHeight = async () => (await chain.getHeight()) - Math.max(0, lag--);
    expect(ids(await take(stream({ ...options, pollMs: 0 }), 1))).toEqual([2]);
  });
});
