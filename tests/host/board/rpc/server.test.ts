import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { startRpcServer } from "../../../../host/board/rpc/server";
import { newBoard } from "../../../assembly/order-board/board";
import { post, rpcHeaders } from "../command";
import { marketsOf } from "../market/markets";
import { scratch } from "../../../support/scratch";
import { intercept } from "../../swap/world";

let board, markets, server, cookiePath, headers, placing;
beforeEach(async () => {
  board = await newBoard();
  markets = marketsOf(board);
  await markets.add("LUX/BTC", board.address);
  cookiePath = join(scratch(), ".cookie");
  server = await startRpcServer(markets, 0, cookiePath);
  headers = rpcHeaders(readFileSync(cookiePath));
  const params = ["LUX/BTC", "sell", "1", "1", board.chain.address("owner")];
  placing = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "placeordertomarket", params });
});
afterEach(() => server.close());

async function expectRefused({ status, text, headers }, expectedStatus) {
  expect([status, JSON.parse(text)]).toEqual([
    expectedStatus,
    { jsonrpc: "2.0", id: null, error: { code: -32600, message: expect.any(String) } },
  ]);
  expect(Object.keys(headers).filter((name) => name.startsWith("access-control"))).toEqual([]);
  expect(await board.side("sell")).toEqual([]);
}

test("it listens on loopback, and spends for a caller with the cookie", async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const given = { ...headers, host: "localhost:9888", "content-type": "application/json; charset=utf-8" };
  expect(JSON.parse((await post(server.url, given, placing)).text).result[0].sender).toBe(board.payer);
  expect(await board.side("sell")).toHaveLength(1);
});

test.each([
  [401, { authorization: undefined }],
  [401, { authorization: rpcHeaders("__cookie__:").authorization }],
  [401, { authorization: rpcHeaders(`__cookie__:${"0".repeat(64)}`).authorization }],
  [403, { origin: "https://example.org" }],
  [403, { origin: "null" }],
  [403, { "sec-fetch-site": "same-origin" }],
  [403, { host: "example.org" }],
  [403, { host: "127.0.0.1.example.org:9888" }],
  [415, { "content-type": "text/plain" }],
  [415, { "content-type": "text/plain; application/json" }],
  [415, { "content-type": "application/x-www-form-urlencoded" }],
  [415, { "content-type": undefined }],
])("it answers %d to the headers %j, and spends nothing", async (status, changes) => {
  await expectRefused(await post(server.url, { ...headers, ...changes }, placing), status);
});

test("it refuses other paths and methods, a browser's preflight among them", async () => {
  await expectRefused(await post(`${server.url}/wallet`, headers, placing), 404);
  await expectRefused(await post(server.url, headers, undefined, "GET"), 405);
  await expectRefused(await post(server.url, { origin: "https://example.org" }, undefined, "OPTIONS"), 403);
});

test.each([{}, { "transfer-encoding": "chunked" }])(
  "a body may have 65,536 bytes and no more (%j)",
  async (framing) => {
    await expectRefused(await post(server.url, { ...headers, ...framing }, placing.padEnd(65_537)), 413);
    expect((await post(server.url, { ...headers, ...framing }, placing.padEnd(65_536))).status).toBe(200);
  },
);

test("a body that is announced as too large is refused before it is sent", async () => {
  const sent = request(server.url, { method: "POST", headers: { ...headers, "content-length": 1e12 } });
  sent.on("error", () => {}).flushHeaders();
  expect((await once(sent, "response"))[0].statusCode).toBe(413);
  sent.destroy();
});

test("the cookie is private and new at each start, survives a failed start, and goes at the end", async () => {
  const cookie = readFileSync(cookiePath, "utf8");
  expect(cookie).toMatch(/^__cookie__:[\da-f]{64}$/);
  expect(statSync(cookiePath).mode & 0o777).toBe(0o600);
  await expect(startRpcServer(markets, Number(new URL(server.url).port), cookiePath)).rejects.toThrow(
    "the port is in use",
  );
  expect(readFileSync(cookiePath, "utf8")).toBe(cookie);
  await server.close();
  expect(existsSync(cookiePath)).toBe(false);
  server = await startRpcServer(markets, 0, cookiePath);
  await expectRefused(await post(server.url, headers, placing), 401);
});

test("a transaction in hand is answered before the server closes", async () => {
  let closed;
  const executeMultiple = (...args) => {
    closed = server.close();
    return new Promise(setImmediate).then(() => board.chain.executeMultiple(...args));
  };
  const slow = marketsOf(board, intercept(board.chain, { executeMultiple }));
  await slow.add("LUX/BTC", board.address);
  await server.close();
  server = await startRpcServer(slow, 0, cookiePath);
  expect((await post(server.url, rpcHeaders(readFileSync(cookiePath)), placing)).text).toContain('"txid"');
  await closed;
});
