import { Chain, LimitOrderClient, LimitOrderReader } from "../../../host";
import { createToken } from "../../../host/cli/test-market";
import { MAX_AMOUNT } from "../../support/random";
import { withMethods } from "../keeper/rig";
import { tradeEveryWay } from "./journey";

const atom = (amount) => ({ denom: "uatom", amount });
const usd = (amount) => ({ denom: "uusd", amount });
let chain, maker, taker;

beforeEach(async () => {
  chain = new Chain();
  for (const name of ["maker", "taker"]) {
    await chain.mint(
      chain.address(name),
      ["uatom", "uusd"].map((denom) => ({ denom, amount: `${MAX_AMOUNT}` })),
    );
  }
  maker = await LimitOrderClient.deploy(chain, chain.address("maker"));
  taker = maker.withSender(chain.address("taker"));
});

async function placeMany(count, orderAt) {
  const operations = Array.from({ length: count }, (_, index) => ({ submit: orderAt(BigInt(index)) }));
  for (let start = 0; start < count; start += 100) await maker.batch(operations.slice(start, start + 100));
}

test("the client trades in every way on the embedded chain", () =>
  tradeEveryWay({ client: chain, address: maker.sender }, { client: chain, address: taker.sender }));

test("lists are whole across pages, and cancelAll goes on until nothing is left", async () => {
  await placeMany(210, (index) => ({ offer: atom(10n), ask: usd(500n - index) }));
  await taker.submitOrder({ offer: usd(1n), ask: atom(1n) });
  const ids = (orders) => orders.map(({ id }) => id);
  const newestFirst = Array.from({ length: 210 }, (_, index) => 210 - index);

  expect(ids(await taker.orders({ owner: maker.sender }))).toEqual(newestFirst);
  expect(ids(await taker.orders({ limit: 31, oldestFirst: true }))).toEqual(newestFirst.slice(-31).reverse());
  expect(ids(await taker.book(atom(0n), usd(0n)))).toEqual(newestFirst);
  expect(ids(await taker.book(atom(0n), usd(0n), { limit: 101 }))).toEqual(newestFirst.slice(0, 101));
  expect(await taker.depth(atom(0n), usd(0n))).toHaveLength(210);
  expect(await taker.lastOrderId()).toBe(211);

  const { orderIds, receipts } = await maker.cancelAll();
  expect([orderIds, receipts.length]).toEqual([newestFirst.toReversed(), 3]);
  expect(ids(await taker.orders())).toEqual([211]);
});

test("a level that the contract splits over pages is summed, also when it is the last one asked for", async () => {
  await placeMany(3, () => ({ offer: atom(1n), ask: usd(MAX_AMOUNT) }));
  expect(await taker.depth(atom(0n), usd(0n), { limit: 1 })).toMatchObject([
    { offerAmount: 3n, askAmount: 3n * MAX_AMOUNT, orderCount: 3 },
  ]);
});

test("the book is read on past a page of nothing but expired orders", async () => {
  const expires = { height: 100 };
  await placeMany(1_001, (index) => ({
    offer: atom(1n),
    ask: usd(1n),
    expires: index < 1_000n ? expires : "never",
  }));
  await chain.advanceBlocks(100);
  expect(await taker.book(atom(0n), usd(0n), { limit: 1 })).toMatchObject([{ id: 1_001 }]);
  await taker.refundExpired([1, 2]);
  await expect(taker.order(1)).rejects.toThrow("order not found");
});

test("a batch sends only what it lacks", async () => {
  await maker.submitOrder({ offer: atom(100n), ask: usd(900n) });
  const { trace } = await maker.batch([
    { update: { orderId: 1, offerAmount: 150n, askAmount: 900n } },
    { cancel: 1 },
    { submit: { offer: usd(7n), ask: atom(70n) } },
    { submit: { offer: atom(130n), ask: usd(900n) } },
  ]);
  expect(trace[0].funds).toEqual([
    { denom: "uatom", amount: "30" },
    { denom: "uusd", amount: "7" },
  ]);
});

test("a batch sends enough for an order that trades before a cancel has paid for it", async () => {
  await maker.submitOrder({ offer: usd(50n), ask: atom(50n) });
  await taker.submitOrder({ offer: atom(3n), ask: usd(30n) });
  const buy = { offer: usd(30n), ask: atom(3n), execution: "match" };
  const { trace, fills } = await maker.batch([{ submit: buy }, { cancel: 1 }]);
  expect([trace[0].funds, fills.length]).toEqual([[{ denom: "uusd", amount: "30" }], 1]);
});

test("a batch that brings in a token and moves other orders is one transaction of several messages", async () => {
  const token = await createToken(chain, maker.sender, {
    symbol: "GOLD",
    decimals: 6,
    holders: [maker.sender],
    units: 9n,
  });
  const sell = (amount) => ({ submit: { offer: { token, amount }, ask: usd(100n) } });
  const buy = (amount) => ({ submit: { offer: usd(amount), ask: { token, amount: 1n } } });
  const targets = ({ trace }) => trace.map(({ target }) => target);
  expect(targets(await maker.batch([sell(2n), sell(3n), buy(1n), buy(2n)]))).toEqual([token, maker.address]);
  expect(targets(await maker.batch([sell(2n), { cancel: 3 }, { cancel: 1 }]))).toEqual([maker.address]);
  const requote = await maker.batch([{ cancel: 2 }, { cancel: 4 }, buy(3n), sell(7n)]);
  expect([requote.orderIds, targets(requote)]).toEqual([
    [6, 7],
    [maker.address, token],
  ]);

  await expect(maker.batch([{ cancel: 6 }, sell(1n)])).rejects.toThrow("Cannot Sub");
  expect((await maker.orders()).map(({ id }) => id)).toEqual([7, 6, 5]);
  await expect(maker.batch([sell(1n)], { funds: [{ token, amount: 1n }, usd(1n)] })).rejects.toThrow(
    "coins or one token",
  );
});

test("cancelAll pages past other assets' orders, and can hold its refunds", async () => {
  await placeMany(150, () => ({ offer: atom(1n), ask: usd(9n) }));
  await maker.submitOrder({ offer: usd(5n), ask: atom(1n) });
  expect((await maker.cancelAll({ offer: { denom: "uusd" } })).orderIds).toEqual([151]);
  expect((await maker.cancelAll({ holdRefunds: true })).orderIds).toHaveLength(150);
  expect(await maker.claims(maker.sender)).toEqual([atom(150n)]);
});

test("a payout that cannot be delivered is listed and claimed", async () => {
  await maker.submitOrder({ offer: atom(10n), ask: usd(90n) });
  await chain.setBlocked(maker.sender);
  await taker.executeOrder(1, usd(90n));
  expect(await maker.claims(maker.sender)).toEqual([usd(90n)]);
  expect((await maker.claim({ denom: "uusd" }, { to: chain.address("heir") })).received).toBe(90n);
  expect(await maker.claims(maker.sender)).toEqual([]);
});

test("trades leave out another contract's fills and failed transactions", async () => {
  const other = await LimitOrderClient.deploy(chain, maker.sender, { codeId: 1, minOrderSizes: [usd(5n)] });
  expect(await other.minOrderSizes()).toEqual([usd(5n)]);
  const fill = ({ address }, amount) => ({
    contractAddress: address,
    msg: {
      execute_order: { order_id: 1, execute_asset: { info: { native_token: { denom: "uusd" } }, amount } },
    },
    funds: [{ denom: "uusd", amount }],
  });
  for (const book of [maker, other]) await book.submitOrder({ offer: atom(10n), ask: usd(10n) });
  await chain.executeMultiple(taker.sender, [fill(other, "1"), fill(maker, "2")]);
  // Some chains keep the events of a failed transaction.
  const searchTx = async (query) => (await chain.searchTx(query)).flatMap((tx) => [{ ...tx, code: 5 }, tx]);
  const trades = await new LimitOrderReader(withMethods(chain, { searchTx }), maker.address).trades();
  expect(trades.map(({ paid }) => paid)).toEqual([usd(2n)]);
});

test.each([
  [{ denom: "uatom", amount: 1.5 }, "invalid amount 1.5: expected a bigint"],
  [atom(-1n), "invalid amount -1"],
  [atom(MAX_AMOUNT + 1n), "invalid amount"],
  [{ amount: 1n }, "give either `denom` or `token`"],
  [atom(0n), "zero amount"],
])("a bad offer is refused by name (%#)", (offer, message) =>
  expect(maker.submitOrder({ offer, ask: usd(1n) })).rejects.toThrow(message),
);
