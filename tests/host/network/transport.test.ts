import { once } from "node:events";
import { createServer } from "node:net";
import { reasonOf, unlessRefused } from "../../../host/client/errors";
import { connectNode } from "../../../host/network";
import { always, CUT, nodeError, queryAnswer, times } from "../../support/gateway";
import { freePort } from "../../support/scratch";
import { field, MNEMONIC, mockNode } from "./mock-node";

const SMART = "/cosmwasm.wasm.v1.Query/SmartContractState";
const any = () => true;
const answerAt = (height, json = "1") => queryAnswer(field(1, json), height);
const sdkError = (code, log, height = "0") => ({ result: { response: { code, log, height } } });

let node, gateway, connect;
beforeEach(async () => {
  ({ node, gateway, connect } = await mockNode());
  node.queries[SMART] = field(1, "1");
});

describe.each([
  ["a cut connection", CUT, ""],
  ["an error page", { status: 502, body: "<html>" }, "HTTP status 502"],
  ["a page with status 200", { body: "<html>" }, "not JSON-RPC"],
  ["a 429", { status: 429, body: "" }, "too many requests"],
  ["a rate limit in JSON-RPC", { error: { code: -32005, message: "Rate limit exceeded" } }, "Rate limit"],
  ["a gateway's own JSON-RPC error", { error: { code: -32000, message: "no upstream" } }, "no upstream"],
  ["a result with nothing in it", { result: { response: {} } }, "incomplete"],
  [
    "a node before its first block",
    sdkError(26, "wasmd is not ready; please wait for first block"),
    "not ready",
  ],
  ["a node that has pruned the state", sdkError(38, "failed to load state at height 9"), "failed to load"],
  ["a node's panic", sdkError(111222, "nil pointer: panic"), "panic"],
])("%s", (_, reply, reason) => {
  test("is tried again", async () => {
    const { client } = await connect();
    gateway.use(times(2, any, () => reply));
    expect(await client.queryContractSmart("contract", {})).toBe(1);
    expect(gateway.calls).toHaveLength(3);
  });

  test("is never taken for a refusal, and the URL's path is not repeated", async () => {
    const { client } = await connect({ url: `${gateway.url}/secret-key`, retryTimeoutMs: 0 });
    gateway.use(() => reply);
    const error = await unlessRefused(client.queryContractSmart("contract", {})).catch((thrown) => thrown);
    expect(error.name).toBe("UnreachableError");
    expect(error.message).toMatch(new RegExp(`the node at ${gateway.url}[: ].*${reason}`));
    expect(error.message).not.toContain("secret-key");
  });
});

test("a refusal is not repeated, even if the contract speaks as a lagging node does", async () => {
  const { client } = await connect();
  gateway.use(() => sdkError(9, "failed to load state: height in the future", "10"));
  expect(await unlessRefused(client.queryContractSmart("contract", {}))).toBeUndefined();
  expect(gateway.calls).toHaveLength(1);
});

test("the tries are bounded: six for a broken node, and one if the gateway bars the client", async () => {
  const { client } = await connect({ retryTimeoutMs: 600_000 });
  gateway.use(() => ({ status: 503, body: "" }));
  await expect(client.getHeight()).rejects.toThrow("HTTP status 503");
  expect(gateway.calls).toHaveLength(6);
  gateway.use(() => ({ status: 403, body: "" }));
  await expect(client.getHeight()).rejects.toThrow("HTTP status 403");
  expect(gateway.calls).toHaveLength(1);
});

test.each([
  ["seconds", () => "1"],
  ["a date", () => new Date(Date.now() + 2_000).toUTCString()],
])("no request is made before a Retry-After in %s", async (_, header) => {
  const { client } = await connect();
  const arrivals = [];
  gateway.use(
    (call, next) => (arrivals.push(Date.now()), next(call)),
    times(1, any, () => ({ status: 429, headers: { "retry-after": header() }, body: "" })),
  );
  expect(await client.getHeight()).toBe(10);
  expect(arrivals[1] - arrivals[0]).toBeGreaterThan(990);
});

test("a Retry-After past the bound fails at once, and holds back later requests too", async () => {
  const { client } = await connect();
  gateway.use(() => ({ status: 429, headers: { "retry-after": "3600" }, body: "" }));
  await expect(client.getHeight()).rejects.toThrow("too many requests");
  await expect(client.getHeight()).rejects.toThrow("it asks for a pause of");
  expect(gateway.calls).toHaveLength(1);
});

test("a node that never answers, is not there, or is still syncing is named as such", async () => {
  gateway.use(() => new Promise(() => {}));
  await expect(connect({ requestTimeoutMs: 50, retryTimeoutMs: 0 })).rejects.toThrow("timeout");
  await expect(connect({ url: `http://127.0.0.1:${await freePort()}`, retryTimeoutMs: 0 })).rejects.toThrow(
    "ECONNREFUSED",
  );
  gateway.use(async (call, next) => {
    const { result } = await next(call);
    return { result: { ...result, sync_info: { ...result.sync_info, catching_up: true } } };
  });
  await expect(connect({ retryTimeoutMs: 0 })).rejects.toThrow("still catching up");
});

test.each([
  [
    nodeError("transaction indexing is disabled"),
    /^the node at \S+ keeps no index.*use a node that has one$/,
  ],
  [nodeError("mempool is full"), /^the node at \S+ has no room.*try again later/],
  [
    { status: 429, headers: { "retry-after": "60" }, body: "" },
    /^the node at \S+ limits requests.*60 s.*wait/,
  ],
  [{ status: 415, body: "" }, /not that of gRPC/],
])("a clear answer is named with the next step: %j", async (reply, message) => {
  gateway.use(() => reply);
  await expect(connect({ retryTimeoutMs: 0 })).rejects.toThrow(message);
});

test("a gRPC port is named as such", async () => {
  const settingsFrame = Buffer.from("000006040000000000000500004000", "hex");
  const server = createServer((socket) =>
    socket.on("error", () => {}).once("data", () => socket.end(settingsFrame)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  await expect(connect({ url, retryTimeoutMs: 0 }).finally(() => server.close())).rejects.toThrow(
    "not that of gRPC",
  );
});

describe("several nodes behind one address", () => {
  test("show a new client nothing older than the block before that of the status", async () => {
    const { client } = await connect();
    const replies = [answerAt(8), answerAt(9, "2")];
    gateway.use(() => replies.shift());
    expect(await client.queryContractSmart("c", {})).toBe(2);
  });

  test("never show an older state after a newer one, not even as a refusal", async () => {
    const { client } = await connect();
    const replies = [
      answerAt(20, "2"),
      answerAt(19),
      sdkError(9, "order not found", "18"),
      answerAt(20, "2"),
    ];
    gateway.use(
      always(
        ({ method }) => method === "abci_query",
        () => replies.shift(),
      ),
    );
    expect([await client.queryContractSmart("c", {}), await client.queryContractSmart("c", {})]).toEqual([
      2, 2,
    ]);
    expect(await client.getHeight()).toBe(20);
  });

  test("answer a reader that is held at one height from that height alone", async () => {
    const reader = (await connect()).client.atOneHeight();
    const replies = [answerAt(20), sdkError(26, "cannot query with height in the future")];
    gateway.use(({ params }) => replies.shift() ?? answerAt(params.height ?? 21));
    await Promise.all([1, 2, 3].map(() => reader.queryContractSmart("c", {})));
    expect(gateway.calls.map(({ params }) => params.height)).toEqual([undefined, "20", "20", "20"]);
  });
});

describe("a search", () => {
  /** So many transactions in each block. */
  function fill(...counts) {
    for (const count of counts) {
      node.height++;
      for (let index = 0; index < count; index++) node.include(btoa(`${node.height}/${index}`));
    }
    return node.txs.map(({ tx }) => atob(tx));
  }
  const texts = (found) => found.map(({ tx }) => Buffer.from(tx).toString());

  test("gives each transaction once, though blocks arrive between its pages and one is larger than a page", async () => {
    const all = fill(60, 230, 1, 99, 100, 70);
    const { client } = await connect();
    gateway.use(async (call, next) => {
      const reply = await next(call);
      fill(5);
      return reply;
    });
    expect(texts(await client.searchTx("a.b='c'"))).toEqual(all);
  });

  test("asks again if a page comes from a node that lacks blocks", async () => {
    const all = fill(60, 60, 60, 60);
    const { client } = await connect();
    const lagging = ({ params, ...call }, next) =>
      next({ ...call, params: { ...params, query: `${params.query} AND tx.height<12` } });
    gateway.use(times(1, ({ params }) => params.query.includes("<"), lagging));
    expect(texts(await client.searchTx("a.b='c'"))).toEqual(all);
  });

  test("on a node with no index throws, and is not taken to have found nothing", async () => {
    const { client } = await connect();
    gateway.use(() => nodeError("transaction indexing is disabled"));
    await expect(unlessRefused(client.getTx("AB"))).rejects.toThrow("transaction indexing is disabled");
    expect(gateway.calls).toHaveLength(1);
  });
});

test.each([
  ['unknown key "gasprice"', { gasprice: "1ufee" }],
  ["gasMultiplier must be a number from 1 to 100, not 0.5", { gasMultiplier: 0.5 }],
  ["confirmTimeoutMs must be a whole number", { confirmTimeoutMs: "60s" }],
  ["the gas price 0.025ufee and its cap 1uatom must be in one denom", { maxGasPrice: "1uatom" }],
  ["the cap is lower", { maxGasPrice: "0.02ufee" }],
  ["a cap on the gas price needs a gas price too", { gasPrice: undefined, maxGasPrice: "1ufee" }],
  ["mnemonic, hdPath and keyType cannot go with it", { signer: { signDirect() {} } }],
  ["signer must be a wallet with signDirect", { mnemonic: undefined, signer: { signAmino() {} } }],
  ["is on mock-1, not on osmosis-1", { chainId: "osmosis-1" }],
  ["must not hold a user or a password", { url: "http://me:secret@127.0.0.1:1" }],
  ['the key\'s path "44/118" is not of the form', { hdPath: "44/118" }],
])("settings are refused with: %s", (cause, settings) => expect(connect(settings)).rejects.toThrow(cause));

test("a mnemonic given in place of the settings is not repeated", () =>
  expect(connectNode(MNEMONIC)).rejects.toThrow(/^connectNode takes an object, as in \{ url \}$/));

test("a contract's words are found inside what a node puts around them", () => {
  const message =
    "Query failed with (6): rpc error: code = Unknown desc = failed to execute message; message index: 0: dispatch: " +
    "submessages: zero amount: offer: execute wasm contract failed [CosmWasm/wasmd@v0.61.14/x/wasm/keeper/keeper.go:448] " +
    "with gas used: '110532': unknown request";
  expect(reasonOf(new Error(message))).toBe("zero amount: offer");
});
