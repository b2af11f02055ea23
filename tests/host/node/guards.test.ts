import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { connect as connectTcp } from "node:net";
import { Chain } from "../../../host/chain";
import { serveChain } from "../../../host/node";
import { LIMITS } from "../../../host/node/limits";
import { connect, served } from "./served";
import { base64, broadcast, post, request, rest, rpc, sign, until, usd } from "./transactions";

const PAGE = "http://localhost:5173";
const MAX_BODY = 2 * 1_048_576 + 65_536;

/** Unlike `fetch`, this lets a test set any header. */
async function plain(url, headers = {}, method = "GET", chunks = []) {
  const call = httpRequest(url, { method, headers, agent: false });
  for (const chunk of chunks) call.write(chunk);
  const [response] = await once(call.on("error", () => {}).end(), "response");
  return response.resume();
}

describe("a web page", () => {
  const FOREIGN = [
    { origin: "https://other.example" },
    { origin: "http://localhost:5174" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site" },
    { referer: "https://other.example/page" },
    { host: "other.example:26657" },
    { host: "localhost.other.example", origin: "http://localhost.other.example" },
  ];

  test.each(FOREIGN)("with %j can do nothing, even by a simple request", async (headers) => {
    const { node, chain, a, payment } = await served({ allowedOrigins: [PAGE], faucet: [usd(1)] });
    const tx = await payment();
    const answers = [
      await plain(`${node.rpc}/broadcast_tx_sync?tx=0x${tx.toString("hex")}`, headers),
      await plain(node.rpc, headers, "POST", [
        JSON.stringify(request("broadcast_tx_sync", { tx: base64(tx) })),
      ]),
      await plain(`${node.rest}/faucet`, headers, "POST", [JSON.stringify({ address: a.address })]),
      await plain(node.rest, headers, "OPTIONS"),
    ];
    expect(
      answers.map((answer) => [answer.statusCode, answer.headers["access-control-allow-origin"]]),
    ).toEqual(Array(4).fill([403, undefined]));
    await expect(connect(node, { headers })).rejects.toThrow("403");
    expect(await chain.getHeight()).toBe(1);
  });

  test("of an allowed origin gets CORS and the websocket, and the address bar works", async () => {
    const { node } = await served({ allowedOrigins: ["HTTP://localhost:5173/", "chrome-extension://abc"] });
    const asked = await plain(
      node.rpc,
      { origin: PAGE, "access-control-request-headers": "content-type" },
      "OPTIONS",
    );
    expect(asked.headers).toMatchObject({
      "access-control-allow-origin": PAGE,
      "access-control-allow-headers": "content-type",
    });
    const missing = await plain(`${node.rest}/nothing`, {
      origin: "chrome-extension://abc",
      "sec-fetch-site": "cross-site",
    });
    expect([missing.statusCode, missing.headers["access-control-allow-origin"]]).toEqual([
      501,
      "chrome-extension://abc",
    ]);
    expect(await (await connect(node, { origin: PAGE })).call("health")).toEqual({});
    expect((await plain(`${node.rpc}/status`, { "sec-fetch-site": "none" })).statusCode).toBe(200);
  });

  test.each(["*", "null", "localhost:5173", "http://*.example", "http://localhost/page"])(
    "cannot be allowed as %s",
    (origin) =>
      expect(serveChain(new Chain(), { port: 0, allowedOrigins: [origin] })).rejects.toThrow(
        "is not an origin",
      ),
  );
});

test("a body may have the stated size and no more, with a length or without", async () => {
  const { node } = await served();
  const padded = (bytes) => JSON.stringify(request("health")).padEnd(bytes);
  expect((await post(node.rpc, padded(MAX_BODY))).status).toBe(200);
  for (const url of [node.rpc, `${node.rest}/faucet`]) {
    const response = await post(url, padded(MAX_BODY + 1));
    expect([response.status, await response.text()]).toEqual([
      413,
      expect.stringContaining(`limit of ${MAX_BODY} bytes (it grows with limitbook node --max-wasm-bytes)`),
    ]);
  }
  expect(
    (await plain(node.rpc, { connection: "keep-alive" }, "POST", [padded(MAX_BODY), " "])).statusCode,
  ).toBe(413);
  const { socket } = await connect(node);
  socket.send(padded(MAX_BODY + 1));
  expect((await once(socket, "close"))[0]).toBe(1009);
});

test("a transaction may have the stated size and gas, and no more", async () => {
  const { node, payment } = await served();
  expect((await broadcast(node, Buffer.alloc(1_048_576))).code).toBe(2);
  expect((await broadcast(node, Buffer.alloc(1_048_577))).data).toBe(
    "Tx too large. Max size is 1048576, but got 1048577 (it grows with limitbook node --max-wasm-bytes)",
  );
  const withGas = async (gas) =>
    (await broadcast(node, await payment({ fee: { gasLimit: BigInt(gas) } }))).code;
  expect([await withGas(LIMITS.txGas + 1), await withGas(LIMITS.txGas)]).toEqual([41, 0]);
});

test("a batch may have 100 calls, and stops once its answers are too large", async () => {
  const { node, chain, a, b } = await served();
  const batch = async (count, ...call) => (await post(node.rpc, Array(count).fill(request(...call)))).json();
  expect(await batch(100, "health")).toHaveLength(100);
  expect((await batch(101, "health")).error.data).toBe("the batch has 101 calls; the limit is 100");
  const large = await chain.signAndBroadcast(a.address, [
    {
      typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract",
      value: { sender: a.address, contract: b.address, msg: Buffer.from(`"${"x".repeat(900_000)}"`) },
    },
  ]);
  const answers = await batch(40, "block", { height: String(large.height) });
  expect(answers.findIndex(({ error }) => error?.data.startsWith("not run"))).toBe(28);
});

test("there are at most 100 websockets, with 5 subscriptions each", async () => {
  const { node } = await served();
  const [first] = await Promise.all(Array.from({ length: 100 }, () => connect(node)));
  await expect(connect(node)).rejects.toThrow("503");
  const answers = [];
  for (let height = 0; height < 6; height++)
    answers.push(await first.call("subscribe", { query: `tx.height=${height}` }));
  expect(answers.map(({ data }) => data)).toEqual([...Array(5), "max_subscriptions_per_client 5 reached"]);
  first.socket.close();
  await until(() => connect(node).catch(() => false));
});

test("a connection past the limit is closed, and the others go on", async () => {
  const { node } = await served();
  const sockets = [];
  for (let count = 0; count <= LIMITS.connections; count++) {
    sockets.push(connectTcp(Number(new URL(node.rpc).port), "127.0.0.1").on("error", () => {}));
    await once(sockets.at(-1), "connect");
  }
  await once(sockets.pop().resume(), "close");
  sockets.at(-1).write("GET /health HTTP/1.1\r\nhost: localhost\r\n\r\n");
  expect(String(await once(sockets.at(-1), "data"))).toContain("200 OK");
  for (const socket of sockets) socket.destroy();
});

test("a subscriber that does not read is dropped, and one that does misses nothing", async () => {
  const { node, chain, a, b } = await served();
  const [slow, quick] = [await connect(node), await connect(node)];
  for (let height = 0; height < 5; height++) await slow.call("subscribe", { query: `tx.height>${height}` });
  await quick.call("subscribe", { query: "tm.event='NewBlockHeader'" });
  slow.socket.pause();
  const value = { sender: a.address, contract: b.address, msg: Buffer.from(`"${"x".repeat(900_000)}"`) };
  for (let count = 0; count < 12; count++)
    await chain.signAndBroadcast(a.address, [{ typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract", value }]);
  await until(() => quick.events("NewBlockHeader").length === 12);
  slow.socket.resume();
  expect((await once(slow.socket, "close"))[0]).toBe(1006);
});

test("the faucet gives its coins 60 times a minute, to addresses that may have them", async () => {
  const { node, chain, a, b } = await served({ faucet: [usd(10), { denom: "uatom", amount: "3" }] });
  const ask = (body) => rest(node, "/faucet", body);
  await chain.setBlocked(b.address);
  const refusals = [
    { address: "x" },
    { address: b.address },
    { address: chain.address("fee_collector") },
    { address: a.address, denom: "ubtc" },
    { address: a.address, amount: "9" },
    "[]",
  ];
  expect(await Promise.all(refusals.map(async (body) => (await ask(body)).status))).toEqual(
    Array(6).fill(400),
  );
  const newcomer = chain.address("newcomer");
  expect((await rest(node, "/faucet/credit", { address: newcomer, denom: "uusd" })).coins).toEqual([usd(10)]);
  const answers = await Promise.all(Array.from({ length: 60 }, () => ask({ address: newcomer })));
  expect(answers.filter(({ status }) => status !== 200)).toMatchObject([
    { status: 429, message: "the faucet makes at most 60 grants a minute" },
  ]);
  expect(await chain.getAllBalances(newcomer)).toEqual([{ denom: "uatom", amount: "177" }, usd(600)]);
});

test("input of any shape gets an error, and is no fault of the node", async () => {
  const { node, payment } = await served();
  const tx = await payment();
  for (let position = 0; position < tx.length; position += 3) {
    const damaged = Buffer.from(tx).fill(tx[position] ^ 0x55, position, position + 1);
    expect((await broadcast(node, damaged)).code).toBeGreaterThan(0);
  }
  for (const call of [
    "null",
    "[1]",
    '{"id":{},"method":"health"}',
    '{"id":1,"method":"block","params":7}',
    request("constructor"),
    request("abci_query", { data: "z" }),
    request("tx_search", { query: 1 }),
  ]) {
    expect([await (await post(node.rpc, call)).json()].flat()[0].error.code).toBeLessThan(0);
  }
  expect(
    (await rpc(node, "abci_query", { path: "/cosmos.auth.v1beta1.Query/Account", data: "ff" })).response.code,
  ).toBe(18);
  for (const body of [
    "[".repeat(100_000),
    { tx: { body: { messages: [{ "@type": "/x" }] } } },
    { tx: { body: { memo: [] } } },
    { tx: { body: { timeout_timestamp: "soon" } } },
    { other: 1 },
  ]) {
    expect((await rest(node, "/cosmos/tx/v1beta1/simulate", body)).status).toBe(400);
  }
  for (const path of [
    "/cosmos/bank/v1beta1/balances/%ff",
    "/cosmwasm/wasm/v1/code/-1",
    "/cosmwasm/wasm/v1/code?pagination.limit=x",
  ]) {
    expect((await rest(node, path)).status).toBe(400);
  }
});

test("a flood of signatures, and a message too deep for amino, get a refusal with a code", async () => {
  const { node, a, b } = await served();
  expect(await broadcast(node, Buffer.from("1a00".repeat(500_000), "hex"))).toMatchObject({
    code: 4,
    log: expect.stringContaining("far too many"),
  });
  const value = {
    sender: a.address,
    contract: b.address,
    msg: Buffer.from("[".repeat(9_000) + "]".repeat(9_000)),
  };
  const messages = [{ typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract", value }];
  expect(await broadcast(node, await sign(node, { messages, signers: [{ ...a, mode: 127 }] }))).toMatchObject(
    { code: 4 },
  );
});
