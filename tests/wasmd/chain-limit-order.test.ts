// One market's life on a node and on the embedded chain. The tests run in order, each from where the last left off.
import { base64, coin, dispatch, probeWasm, script, submessage } from "../host/probe";
import { builtWasm, cw20BaseWasm, releasedWasm } from "../support/wasm";
import { FEE, TwinChains } from "./twin-chains";

let twins: TwinChains;
let maker: string, taker: string, keeper: string, book: string, token: string;
let codeId: number;

beforeAll(async () => {
  twins = await TwinChains.start();
  [maker, taker, keeper] = twins.addresses;
  codeId = await twins.upload(maker, builtWasm("limit_order"));
  book = await twins.instantiate(maker, codeId, {});
  token = await newToken(cw20BaseWasm());
});
afterAll(() => twins?.stop());

async function newToken(wasm: Uint8Array) {
  const initial_balances = [maker, taker].map((address) => ({ address, amount: "1000000" }));
  return twins.instantiate(maker, await twins.upload(maker, wasm), {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances,
  });
}

const info = (name: string) =>
  name.startsWith("wasm1") ? { token: { contract_addr: name } } : { native_token: { denom: name } };
const asset = (amount: number, name: string) => ({ info: info(name), amount: String(amount) });
const terms = (offer_asset, ask_asset, more = {}) => ({ submit_order: { offer_asset, ask_asset, ...more } });
const fundsFor = ({ info, amount }) => [coin(amount, info.native_token.denom)];
const eventTypes = ({ events }) => events.map(({ type }) => type);
const lastOrderId = async () => (await twins.query(book, { last_order_id: {} })).last_order_id;

/** Also compares what the contracts hold afterwards. */
async function succeed(sender: string, contract: string, msg: object, funds = []) {
  const result = await twins.execute(sender, contract, msg, funds);
  expect(result.log).toBeUndefined();
  await twins.query(book, { orders: { limit: 30 } });
  for (const address of [maker, taker, keeper, book]) await twins.query(token, { balance: { address } });
  return result;
}

const withCoins = (sender: string, msg: object, paid) => succeed(sender, book, msg, fundsFor(paid));
const hook = (amount: number, msg: object) => ({
  send: { contract: book, amount: String(amount), msg: base64(JSON.stringify(msg)) },
});
const withTokens = (sender: string, amount: number, msg: object, from = token) =>
  succeed(sender, from, hook(amount, msg));
const submit = (sender: string, offer, ask, more = {}) => withCoins(sender, terms(offer, ask, more), offer);
const fill = (order_id: number, paid) =>
  withCoins(taker, { execute_order: { execute_asset: paid, order_id } }, paid);

test("coins are offered, filled in part and whole, and cancelled", async () => {
  await submit(maker, asset(100, "uatom"), asset(1_000, "uusd"));
  await submit(maker, asset(100, "uatom"), asset(300, "uusd"));
  await fill(1, asset(200, "uusd"));
  await fill(1, asset(800, "uusd"));
  await fill(2, asset(3, "uusd"));
  await succeed(maker, book, { cancel_order: { order_id: 2 } });
  expect(await twins.query(book, { orders: {} })).toEqual({ orders: [] });
});

test("a CW20 is sold and bought", async () => {
  await withTokens(maker, 500, { submit_order: { ask_asset: asset(1_000, "uusd") } });
  await fill(3, asset(400, "uusd"));
  await submit(maker, asset(900, "uusd"), asset(300, token));
  await withTokens(taker, 300, { execute_order: { order_id: 4 } });
  await succeed(maker, book, { cancel_order: { order_id: 3 } });
  expect(await twins.query(token, { balance: { address: taker } })).toEqual({ balance: "999900" });
});

test("refusals have the same words and change nothing", async () => {
  await submit(maker, asset(100, "uatom"), asset(1_000, "uusd"));
  const overfill = asset(1_001, "uusd");
  const refusals: [string, object, object[], string][] = [
    [book, { cancel_order: { order_id: 5 } }, [], "unauthorized"],
    [
      book,
      { execute_order: { execute_asset: overfill, order_id: 5 } },
      fundsFor(overfill),
      "insufficient order amount left",
    ],
    [book, terms(asset(5, "uusd"), asset(5, "uatom")), [coin(4)], "balance missmatch"],
    [book, { steal: {} }, [], "invalid message"],
    [token, hook(5, { steal: {} }), [], "invalid message"],
    [token, hook(2_000_000, terms(undefined, asset(5, "uusd"))), [], "Cannot Sub"],
  ];
  for (const [contract, msg, funds, cause] of refusals) {
    expect((await twins.execute(taker, contract, msg, funds as never)).log).toContain(cause);
  }
});

test("orders are updated, matched and swapped against", async () => {
  await withCoins(
    maker,
    { update_order: { order_id: 5, offer_amount: "150", ask_amount: "1500" } },
    asset(50, "uatom"),
  );
  await succeed(maker, book, { update_order: { order_id: 5, offer_amount: "120", ask_amount: "1200" } });
  await submit(maker, asset(100, "uatom"), asset(1_100, "uusd"), { execution: "post_only" });
  await twins.query(book, {
    simulate_swap: { offer_asset: asset(205, "uusd"), ask_asset_info: info("uatom") },
  });
  const swap = {
    offer_asset: asset(205, "uusd"),
    ask_asset_info: info("uatom"),
    min_receive: "20",
    to: keeper,
  };
  await withCoins(taker, { swap }, swap.offer_asset);
  const matched = await submit(taker, asset(2_640, "uusd"), asset(240, "uatom"), { execution: "match" });
  expect(eventTypes(matched).filter((type) => type === "wasm-fill")).toHaveLength(2);
  await withTokens(maker, 100, { submit_order: { ask_asset: asset(200, "uusd") } });
  await submit(taker, asset(100, "uusd"), asset(50, token), { execution: "fill_or_kill" });
  const side = { offer_asset_info: info("uusd"), ask_asset_info: info("uatom") };
  expect((await twins.query(book, { depth: side })).levels).toHaveLength(1);
  expect((await twins.query(book, { book: side })).orders).toHaveLength(1);
});

test("a keeper matches a crossed book", async () => {
  await submit(maker, asset(10, "uatom"), asset(50, "uusd"));
  const pair = { asset_infos: [info("uatom"), info("uusd")] };
  await twins.query(book, { simulate_match: pair });
  expect(eventTypes(await succeed(keeper, book, { match_orders: pair }))).toContain("wasm-fill");
});

test("a batch requotes, and cancel_all clears the book", async () => {
  const ladder = Array.from({ length: 20 }, (_, i) => terms(asset(10, "uatom"), asset(200 + i, "uusd")));
  await withCoins(maker, { batch: { operations: ladder } }, asset(250, "uatom"));
  const last = await lastOrderId();
  const requote = [
    { cancel_order: { order_id: last } },
    { update_order: { order_id: last - 1, offer_amount: "5", ask_amount: "99" } },
    ladder[0],
  ];
  await succeed(maker, book, { batch: { operations: requote } });
  for (const sender of [maker, taker]) await succeed(sender, book, { cancel_all: {} });
  expect(await twins.query(book, { orders: {} })).toEqual({ orders: [] });
});

const priced = (side: string, quantity: number, price: string, more = {}) => ({
  place_order: { side, base: info(token), quote: info("uusd"), quantity: String(quantity), price, ...more },
});

test("orders with a price rest, match and move, and a caller gets their data", async () => {
  await withTokens(maker, 45, priced("sell", 40, "10.1", { client_id: "ask" }));
  const bid = priced("buy", 100, "10.25");
  expect((await twins.query(book, { simulate_order: bid.place_order })).resting).toBe("60");
  const { transactionHash } = await withCoins(taker, bid, asset(1_075, "uusd"));
  const order_id = await lastOrderId();
  const { msgResponses } = (await twins.chain.getTx(transactionHash))!;
  expect(Buffer.from(msgResponses[0].value).toString()).toContain(
    `{"order_id":${order_id},"spent":"404","received":"40"}`,
  );
  await withTokens(maker, 90, priced("sell", 90, "11", { client_id: "ask" }));
  const update = { client_id: "ask", price: "10", expected_left: "90" };
  expect(eventTypes(await succeed(maker, book, { update_order: update }))).toContain("wasm-fill");
  await succeed(maker, book, { update_order: { client_id: "ask", price: "10.6" } });
  const plain = { execute_order: { execute_asset: asset(53, "uusd"), order_id: order_id + 1 } };
  expect((await twins.execute(taker, book, plain, [coin(53)])).log).toContain("min_receive required");
  expect(await twins.query(book, { simulate_fill: { order_id: order_id + 1, min_receive: "30" } })).toEqual({
    spent: "318",
    received: "30",
  });
  await succeed(maker, book, { cancel_all: { asset_infos: [info(token), info("uusd")] } });
});

test("balances are filled, traded from and emptied", async () => {
  await withTokens(maker, 100, { deposit: {} });
  await withCoins(taker, { deposit: {} }, asset(500, "uusd"));
  const operations = [
    { cancel_order: { client_id: "ask", optional: true } },
    priced("sell", 60, "2.5", { client_id: "ask" }),
  ];
  expect(eventTypes(await succeed(maker, book, { batch: { operations, use_balance: true } }))).toContain(
    "wasm-skip",
  );
  const swap = {
    offer_asset: asset(100, "uusd"),
    ask_asset_info: info(token),
    min_receive: "40",
    max_price: "2.5",
    use_balance: true,
  };
  expect(
    eventTypes(await succeed(taker, book, { swap })).filter((type) => /credit|debit/.test(type)),
  ).toHaveLength(3);
  await succeed(maker, book, { cancel_order: { client_id: "ask" } });
  await succeed(taker, book, { withdraw: { asset_info: info(token), amount: "15", to: keeper } });
  for (const owner of [maker, taker]) {
    for (const name of [token, "uusd"]) await succeed(owner, book, { withdraw: { asset_info: info(name) } });
  }
  expect(await twins.query(token, { balance: { address: book } })).toEqual({ balance: "0" });
});

test("an order expires at the same height, and is refunded", async () => {
  const at_height = (await twins.node.accounts[0].client.getHeight()) + 60;
  const operations = [1, 2].map(() =>
    terms(asset(10, "uatom"), asset(100, "uusd"), { expires: { at_height } }),
  );
  await withCoins(maker, { batch: { operations } }, asset(20, "uatom"));
  const last = await lastOrderId();
  await twins.waitForHeight(at_height);
  const late = { execute_order: { execute_asset: asset(100, "uusd"), order_id: last } };
  expect((await twins.execute(taker, book, late, [coin(100)])).log).toContain("order expired");
  await succeed(keeper, book, { refund_expired: { order_ids: [last] } });
  const passing = await submit(taker, asset(100, "uusd"), asset(10, "uatom"), {
    execution: "immediate_or_cancel",
  });
  expect(eventTypes(passing)).toContain("wasm-refund");
});

test("a maker whom the bank blocks gets a claim, and the taker is served", async () => {
  // A module account cannot sign, so a contract that acts as a token places the order in its name.
  const blocked = twins.chain.address("mint");
  const issuer = await twins.instantiate(maker, await twins.upload(maker, probeWasm()), "");
  const order = base64(JSON.stringify({ submit_order: { ask_asset: asset(100, "uusd") } }));
  const msg = base64(JSON.stringify({ receive: { sender: blocked, amount: "10", msg: order } }));
  await succeed(
    maker,
    issuer,
    script(dispatch(submessage({ wasm: { execute: { contract_addr: book, msg } } }))) as never,
  );
  const swap = { offer_asset: asset(100, "uusd"), ask_asset_info: info(issuer), min_receive: "10" };
  expect(eventTypes(await withCoins(taker, { swap }, swap.offer_asset))).toContain("reply");
  expect((await twins.query(book, { claims: { address: blocked } })).claims).toEqual([asset(100, "uusd")]);
});

test("a maker whom a token refuses or burns gas on claims later", async () => {
  const moody = await newToken(builtWasm("test/misbehaving_token"));
  await submit(maker, asset(200, "uusd"), asset(20, moody));
  for (const treatment of ["refuse", "burn_gas"]) {
    await succeed(keeper, moody, { treat: { recipient: maker, treatment } });
    await withTokens(taker, 10, { swap: { ask_asset_info: info("uusd"), min_receive: "100" } }, moody);
  }
  expect((await twins.query(book, { claims: { address: maker } })).claims).toEqual([asset(20, moody)]);
  await succeed(maker, book, { claim: { asset_info: info(moody), to: keeper } });
  expect(await twins.query(moody, { balance: { address: keeper } })).toEqual({ balance: "20" });
});

test("a migration keeps the open orders", async () => {
  await submit(maker, asset(100, "uatom"), asset(1_000, "uusd"));
  const newCode = await twins.upload(maker, builtWasm("limit_order"));
  expect((await twins.send(maker, (client) => client.migrate(maker, book, newCode, {}, FEE))).code).toBe(0);
  expect((await twins.read((client) => client.getContract(book))).codeId).toBe(newCode);
  await twins.read(async (client) =>
    Buffer.from((await client.queryContractRaw(book, Buffer.from("contract_info")))!),
  );
  await fill(await lastOrderId(), asset(1_000, "uusd"));
});

test("a book of the released code migrates with its queue", async () => {
  const old = await twins.instantiate(maker, await twins.upload(maker, releasedWasm("limit_order")), {});
  const operations = [1, 2].map(() => terms(asset(10, "uatom"), asset(100, "uusd")));
  const behind = { update_order: { order_id: 1, expires: { at_height: 1_000_000 } } };
  await succeed(maker, old, { batch: { operations: [...operations, behind] } }, [coin(20, "uatom")]);
  expect((await twins.send(maker, (client) => client.migrate(maker, old, codeId, {}, FEE))).code).toBe(0);
  await succeed(taker, old, priced("buy", 15, "10", { base: info("uatom") }), [coin(150)]);
  expect((await twins.query(old, { orders: {} })).orders).toMatchObject([
    { order_id: 1, filled_offer_amount: "5" },
  ]);
});

test("a search finds the same transactions", async () => {
  const search = (query: string) =>
    twins.read(async (client) => (await client.searchTx(query)).map(({ height }) => height));
  const fills = await search(`wasm-fill._contract_address='${book}'`);
  expect(
    await search(`wasm-fill.maker='${maker}' AND tx.height>${fills[1]} AND tx.height<=${fills[3]}`),
  ).toHaveLength(2);
  expect(await search(`wasm-fill.order_id>=5 AND wasm-fill.sold CONTAINS 'uatom'`)).not.toEqual([]);
  expect(await search(`wasm-fill.maker='${maker}' AND wasm.action='swap'`)).toEqual([]);
});
