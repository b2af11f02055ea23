import fc from "fast-check";
import { answerBody } from "../../../../host/board/rpc/methods";
import { UnconfirmedError } from "../../../../host/client/errors";
import { newBoard } from "../../../assembly/order-board/board";
import { damaged, runs } from "../../../support/random";
import { marketsOf } from "../market/markets";

let board, markets, start, owner;
beforeAll(async () => {
  board = await newBoard();
  start = await board.chain.snapshot();
  owner = board.chain.address("owner");
});
beforeEach(async () => {
  await board.chain.restore(start);
  markets = marketsOf(board);
  await markets.add("LUX/BTC", board.address);
});

const send = (body) => answerBody(markets, Buffer.from(body));
const body = (method, params, id = 1) => JSON.stringify({ jsonrpc: "2.0", id, method, params });
const call = async (...args) => JSON.parse(await send(body(...args)));
const placingAt = (price) =>
  body("placeordertomarket", ["LUX/BTC", "sell", "1", "PRICE", owner]).replace('"PRICE"', price);

test("the four methods take parameters by position or by name", async () => {
  expect(await call("addmarket", ["LUX/BTC", board.address, "3"])).toEqual({
    jsonrpc: "2.0",
    result: null,
    id: 1,
  });
  expect(
    (
      await call("addmarket", {
        trade_pair: "LUX/BTC",
        smart_contract_address: board.address,
        deployment_block: 3,
      })
    ).result,
  ).toBeNull();
  const order = {
    trade_pair: "LUX/BTC",
    order_type: "buy",
    amount: 2,
    price: "0.5",
    refund_address: owner,
    contact: "here",
  };
  expect((await call("placeordertomarket", order)).result[0].sender).toBe(board.payer);
  expect((await call("getmarket", ["LUX/BTC"])).result).toEqual({
    sell: [],
    buy: [{ owner, price: 0.5, quantity: 2, contact: "here" }],
  });
  expect((await call("takeorderfrommarket", ["LUX/BTC", owner])).result[0].sender).toBe(owner);
});

test.each([
  ["9007199254740993.000000000000000001", "9007199254740993.000000000000000001"],
  ["5.1e-05", "0.000051"],
  ["1E-18", "0.000000000000000001"],
  ["12.5e+1", "125"],
  ["1.25e19", "12500000000000000000"],
  ["125e-2", "1.25"],
  ["125e-3", "0.125"],
])("the number %s is stored as %s", async (written, stored) => {
  await send(placingAt(written));
  expect((await board.order("owner")).price).toBe(stored);
});

test("an id comes back digit for digit, and a request in bitcoind's form gets that form", async () => {
  const empty = '{"sell":[],"buy":[]}';
  expect(await send('{"id":18446744073709551617,"method":"getmarket","params":["LUX/BTC"]}')).toBe(
    `{"result":${empty},"error":null,"id":18446744073709551617}`,
  );
  expect(JSON.parse(await send('{"jsonrpc":"1.0","id":"x","method":"stop"}'))).toMatchObject({
    result: null,
    error: { code: -32601 },
    id: "x",
  });
});

test("a batch runs in order, and a notification gets no answer", async () => {
  const notification = placingAt("7").replace('"id":1,', "");
  const answers = JSON.parse(await send(`[${notification},5,${body("getmarket", ["LUX/BTC"], 2)}]`));
  expect(answers).toMatchObject([{ error: { code: -32600 } }, { id: 2, result: { sell: [{ price: 7 }] } }]);
  expect(await send(notification)).toBeUndefined();
});

test.each([
  [-32700, "line 1, column 1", () => ""],
  [-32700, "line 1, column 9", () => '{"id":1,}'],
  [-32700, "nested more than 16", () => "[".repeat(65_000)],
  [-32700, '"method" is repeated', () => '{"method":"a","method":"getmarket"}'],
  [-32700, "not valid", () => Buffer.from([0x22, 0xff, 0x22])],
  [-32600, "1 to 100 requests, not 0", () => "[]"],
  [-32600, "1 to 100 requests, not 101", () => JSON.stringify(Array(101).fill(1))],
  [-32600, "an object with a method", () => '{"__proto__":{"method":"getmarket"}}'],
  [-32600, "id must be", () => body("getmarket", [], {})],
  [-32600, "jsonrpc must be", () => '{"jsonrpc":2,"method":"getmarket"}'],
  [-32601, 'unknown method "constructor"', () => body("constructor", [])],
  [-32602, "params.trade_pair is missing", () => body("getmarket")],
  [-32602, "2 parameters are too many", () => body("getmarket", ["LUX/BTC", 1])],
  [-32602, 'unknown field "pair"', () => body("getmarket", { pair: "LUX/BTC" })],
  [-32602, "deployment_block must be a whole number", () => body("addmarket", ["LUX/BTC", owner, 1.5])],
  [-32602, "price must be a decimal above 0, not the number -1", () => placingAt("-1")],
  [-32602, "not the number 1e999999999", () => placingAt("1e999999999")],
  [-32000, "18 after it", () => placingAt("1e-19")],
  [-32000, "order not found", () => body("takeorderfrommarket", ["LUX/BTC", owner])],
])("error %d says %j", async (code, cause, make) => {
  expect(JSON.parse(await send(make())).error).toEqual({ code, message: expect.stringContaining(cause) });
});

test("any body gets a JSON-RPC answer, is a parse error if JSON.parse refuses it, and lists only what it says", async () => {
  const valid = fc.constantFrom(
    placingAt("12.5"),
    placingAt('"3"'),
    body("getmarket", { trade_pair: "LUX/BTC" }),
    `[${placingAt("1e2")}]`,
  );
  const shaped = fc
    .tuple(
      fc.constantFrom("addmarket", "getmarket", "placeordertomarket", "takeorderfrommarket"),
      fc.array(fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom("LUX/BTC", "sell", "1", owner))),
    )
    .map(([method, params]) => body(method, params));
  const bodies = fc.oneof(fc.uint8Array(), fc.json({ maxDepth: 4 }), shaped, {
    weight: 4,
    arbitrary: damaged(valid.map(Buffer.from), Buffer.from('{}[]",:\\/*.e-019 \n\v')),
  });
  const property = fc.asyncProperty(bodies, async (given) => {
    await board.chain.restore(start);
    const text = await send(given);
    const answers = text === undefined ? [] : [JSON.parse(text)].flat();
    let parsed;
    try {
      parsed = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(Buffer.from(given)));
    } catch {
      expect(answers).toMatchObject([{ error: { code: -32700 } }]);
    }
    for (const { result, error } of answers) {
      expect(Boolean(error) || result !== undefined).toBe(true);
      if (error) expect(error.message).not.toMatch(/is not a function|Cannot read|Cannot convert/);
      if (error?.code === -32700 && parsed !== undefined) expect(error.message).toMatch(/repeated|nested/);
    }
    const order = await board.order("owner");
    if (order) expect(Number(order.price)).toBe(Number([parsed].flat()[0].params[3]));
  });
  await fc.assert(property, runs(2_000));
});

test("a transaction that may have landed is told from a failure", async () => {
  markets = { take: () => Promise.reject(new UnconfirmedError("HASH", 77, {})) };
  const { error } = await call("takeorderfrommarket", ["LUX/BTC", owner]);
  expect(error.data).toEqual({ unconfirmed: { txid: "HASH", last_block: 77 } });
});
