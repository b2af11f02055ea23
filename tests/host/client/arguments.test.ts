import { readFileSync } from "node:fs";
import { Chain, formatTrace, LimitOrderClient, LimitOrderReader, wasmFiles } from "../../../host";
import { openMarket } from "./market";

const atom = (amount) => ({ denom: "uatom", amount });
const usd = (amount) => ({ denom: "uusd", amount });
const [ATOM, USD] = [{ denom: "uatom" }, { denom: "uusd" }];
const coins = [{ denom: "uusd", amount: "1" }];
const fee = { gas: "2000000", amount: coins };
const expires = { height: 9_999 };
const priced = { side: "buy", base: ATOM, quote: USD, quantity: 1n, price: "1", expires };
const totals = { offer: atom(1n), ask: usd(1n), expires };
const update = { clientId: "a", offer: USD, base: ATOM, expires };
const encoded = [{ typeUrl: "/cosmos.bank.v1beta1.MsgSend", value: { toAddress: "to", amount: coins } }];
const instantiate = { funds: coins };

let m;
beforeEach(async () => {
  m = await openMarket(["coin", 0, "coin", 0]);
  await m.maker.placeOrder(m.sell(100, 10, { clientId: "ask" }));
});

/** Arguments for every method. A contract's message is free in form, so it is text here. */
const CLIENT_CALLS = {
  withSender: ["sender"],
  placeOrder: [priced],
  submitOrder: [totals],
  executeOrder: [1, usd(1n), {}],
  swap: [{ offer: usd(1n), minReceive: atom(1n), expires }],
  updateOrder: [update],
  cancelOrder: [{ clientId: "a", offer: USD }],
  cancelAll: [{ offer: ATOM, pair: [ATOM, USD] }],
  batch: [
    [{ place: priced }, { submit: totals }, { update }, { cancel: { orderId: 1 } }],
    { funds: [usd(1n)] },
  ],
  matchOrders: [ATOM, USD, { minSurplus: [usd(1n)] }],
  refundExpired: [[1]],
  deposit: [[usd(1n)]],
  withdraw: [USD, {}],
  claim: [USD, {}],
  isFirstRelease: [],
  order: [1],
  orders: [{}],
  lastOrderId: [],
  book: [ATOM, USD, {}],
  depth: [ATOM, USD, {}],
  bidsAndAsks: [ATOM, USD, {}],
  simulateOrder: [priced],
  simulateFill: [1, {}],
  simulateSwap: [usd(1n), ATOM, {}],
  simulateMatch: [ATOM, USD, {}],
  balances: ["owner"],
  claims: ["owner"],
  minOrderSizes: [],
  trades: [{}],
  streamFills: [{}],
};
const CHAIN_CALLS = {
  instantiate: ["sender", 1, "msg", "label", fee, instantiate],
  instantiate2: ["sender", 1, "salt", "msg", "label", fee, instantiate],
  execute: ["sender", "contract", "msg", fee, "", coins],
  executeMultiple: ["sender", [{ contractAddress: "contract", msg: "msg", funds: coins }], fee, ""],
  migrate: ["sender", "contract", 1, "msg", fee, ""],
  updateAdmin: ["sender", "contract", "admin", fee, ""],
  clearAdmin: ["sender", "contract", fee, ""],
  sendTokens: ["sender", "recipient", coins, fee, ""],
  signAndBroadcast: ["sender", encoded, fee, "", 0n],
  simulate: ["sender", encoded, ""],
  address: ["name"],
  getBalance: ["address", "uusd"],
  getContract: ["address"],
  mint: ["address", coins],
  loadStorage: ["address", [{ key: "00", value: "00" }]],
  searchTx: [[{ key: "tx.height", value: 1 }]],
};

/** A copy for each object in the value, with a stray key in that one. */
function* withStrayKey(value) {
  if (Object(value) !== value) return;
  if (!Array.isArray(value)) yield { ...value, stray: 1 };
  for (const [key, inner] of Object.entries(value)) {
    for (const changed of withStrayKey(inner)) {
      yield Array.isArray(value) ? value.with(Number(key), changed) : { ...value, [key]: changed };
    }
  }
}

async function expectStrayKeysRefused(call, args) {
  const height = await m.chain.getHeight();
  const attempt = async (list) => call(...list);
  for (const list of withStrayKey(args))
    await expect(attempt(list)).rejects.toThrow(/has the unknown key "stray"; it takes \w+/);
  await expect(attempt([...args, { stray: 1 }])).rejects.toThrow(
    "and not also an object with the keys {stray}",
  );
  expect(await m.chain.getHeight()).toBe(height);
}

test("the table has every public method of the client", () => {
  const methods = [LimitOrderClient, LimitOrderReader].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype),
  );
  const internal = [
    "constructor",
    "refuseTokenAs",
    "ownOrders",
    "firstRelease",
    "fund",
    "send",
    "requireCurrentCode",
    "query",
    "pages",
  ];
  expect(methods.filter((name) => !internal.includes(name)).sort()).toEqual(Object.keys(CLIENT_CALLS).sort());
});

test.each(Object.entries(CLIENT_CALLS))("%s refuses a stray key at any depth", (name, args) =>
  expectStrayKeysRefused((...list) => m.maker[name](...list), args),
);

test.each(Object.entries(CHAIN_CALLS))("the chain's %s refuses a stray key at any depth", (name, args) =>
  expectStrayKeysRefused((...list) => m.chain[name](...list), args),
);

test("so do the constructors", async () => {
  await expectStrayKeysRefused((...list) => new Chain(...list), [{}]);
  await expectStrayKeysRefused((...list) => Chain.open("never-made", ...list), [{}]);
  await expectStrayKeysRefused((...list) => new LimitOrderReader(m.chain, ...list), ["book"]);
  await expectStrayKeysRefused((...list) => new LimitOrderClient(m.chain, ...list), ["book", "me", { fee }]);
  await expectStrayKeysRefused(
    (...list) => LimitOrderClient.deploy(m.chain, ...list),
    ["me", { fee, minOrderSizes: [usd(1n)] }],
  );
});

test.each([
  ["cancelAll", [{ offering: ATOM }], 'unknown key "offering"; it takes offer, pair, holdRefunds'],
  ["cancelAll", [{ offering: undefined }], 'unknown key "offering"'],
  ["cancelAll", [ATOM], 'unknown key "denom"'],
  ["cancelAll", [42], "options must be an object that takes offer, pair, holdRefunds, not 42"],
  ["cancelAll", [[1, 2]], "not a value of type Array"],
  ["cancelAll", [null], "not null"],
  ["cancelAll", [Promise.resolve({})], "not a value of type Promise"],
  ["cancelAll", [{ offer: null }], "options.offer must be an object"],
  ["cancelAll", [{ pair: undefined }], "options.pair must be two assets, not undefined"],
  ["cancelAll", [{ holdRefunds: "no" }], 'must be true or false, not "no"'],
  ["cancelOrder", [1, 2], "cancelOrder takes (order), and not also 2"],
  ["cancelOrder", [undefined], "order must be a whole number, not undefined"],
  ["cancelOrder", [{ orderId: 1, clientId: "ask" }], "give either `orderId` or `clientId`"],
  ["updateOrder", [{ orderId: 1, offer: atom(5n) }], "`offer` goes only with `clientId`"],
  ["executeOrder", [1, usd(10n), 1n], "options must be an object"],
  [
    "executeOrder",
    [1, usd(10n), { minReceive: atom(1n) }],
    "minReceive must be a bigint, not an object with the keys {denom, amount}",
  ],
  ["placeOrder", [{ ...priced, price: 1.5 }], "order.price must be a decimal in a string"],
  ["placeOrder", [{ ...priced, price: "1e3" }], "has an exponent"],
  ["placeOrder", [{ ...priced, price: "0.0" }], "is not above zero"],
  ["placeOrder", [{ ...priced, quantity: 1 }], "order.quantity: invalid amount 1"],
  ["placeOrder", [{ ...priced, quantity: 2n ** 127n, price: "2" }], "amount overflow"],
  ["placeOrder", [{ ...priced, expires: new Date() }], 'must be "never", { height } or { timeNanos }'],
  [
    "placeOrder",
    [{ ...priced, expires: { height: 1, timeNanos: 1n } }],
    "give either `height` or `timeNanos`",
  ],
  ["submitOrder", [{ ...totals, price: "1" }], 'unknown key "price"'],
  ["batch", [[{ cancel: 1, submit: totals }]], "operations[0]: give either"],
  ["batch", [[{ place: { ...priced, useBalance: false } }], { useBalance: true }], "`useBalance: false`"],
  ["deposit", [[usd(1n), atom(0n)]], "the amount of uatom is 0"],
  ["withdraw", [coins[0]], "invalid amount 1"],
  ["orders", [{ limit: "5" }], "limit must be a whole number"],
  ["trades", [{ fromHeight: "1 OR 2" }], "fromHeight must be a whole number"],
])("%s names a bad argument and sends nothing (%#)", async (name, args, message) => {
  const height = await m.chain.getHeight();
  await expect(m.maker[name](...args)).rejects.toThrow(message);
  expect(await m.chain.getHeight()).toBe(height);
});

test("formatTrace refuses options in place of names", () =>
  expect(() => formatTrace([], { names: {} })).toThrow(
    "names must be an object of addresses and their names",
  ));

test("what released programs passed for no filter still means none", async () => {
  expect(await m.maker.orders({ owner: null, limit: Infinity })).toHaveLength(1);
  expect(await Promise.all([1].map(m.maker.order.bind(m.maker)))).toMatchObject([{ id: 1 }]);
  expect((await m.maker.cancelAll({ offer: undefined })).orderIds).toEqual([1]);
});

test("objects that we returned pass, also after a spread", async () => {
  const order = await m.maker.order(1);
  const [level] = await m.maker.depth(order.offer, { ...order.ask });
  const quote = await m.taker.simulateSwap(usd(50n), await m.chain.getBalance(m.taker.sender, "uatom"));
  const swapped = await m.taker.swap({ ...quote, offer: usd(quote.spent), minReceive: atom(quote.received) });
  expect(await m.taker.trades({ ...swapped, fromHeight: swapped.height })).toHaveLength(1);
  const receipt = await m.taker.submitOrder(order);
  await m.taker.updateOrder({ ...receipt, ...level });
  const plain = await m.taker.order(2);
  await m.taker.updateOrder({ ...plain, orderId: plain.id, offerAmount: 7n, askAmount: 70n });
  expect((await m.taker.cancelOrder(plain)).refund).toBe(7n);
  await expect(m.maker.cancelAll(receipt)).rejects.toThrow("unknown key");
  await expect(m.maker.submitOrder({ ...plain, price: "11" })).rejects.toThrow('unknown key "price"');
  expect((await m.maker.cancelOrder(swapped.fills[0])).refund).toBe(95n);
});

test("an order that is spread into an update does not sell again what it has sold", async () => {
  await m.taker.placeOrder(m.buy(90, 10));
  const order = await m.maker.order(1);
  await m.maker.updateOrder({ ...order, price: "11" });
  expect(await m.maker.order(1)).toMatchObject({ price: "11", quantityLeft: 10n });
  await m.taker.placeOrder(m.buy(1, 11));
  await expect(m.maker.updateOrder({ ...order, price: "12", quantity: 20n })).rejects.toThrow(
    "order changed",
  );
  expect((await m.maker.updateOrder({ ...(await m.maker.order(1)), quantity: 20n })).topUp).toBe(11n);
});

test("the chain takes what CosmJS takes", async () => {
  const { sender } = m.maker;
  const granted = { ...fee, granter: sender, payer: sender };
  const permission = { permission: 3, addresses: [] };
  const { codeId } = await m.chain.upload(sender, readFileSync(wasmFiles.limitOrder), 1.4, "", permission);
  const options = { memo: "memo", admin: sender, funds: [] };
  const { contractAddress } = await m.chain.instantiate(sender, codeId, {}, "book", granted, options);
  expect((await m.chain.getContract(contractAddress)).admin).toBe(sender);
});
