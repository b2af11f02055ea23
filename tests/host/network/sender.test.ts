import { reasonOf } from "../../../host/client/errors";
import { always, CUT, isBroadcast, nodeError, refusal, times, txOf } from "../../support/gateway";
import { hashOf, isPath, mockNode } from "./mock-node";

const FULL = nodeError("mempool is full: number of txs 5000 (max: 5000), total txs bytes 1 (max: 2)");
const noIndex = always(
  ({ method }) => method === "tx_search",
  () => nodeError("transaction indexing is disabled"),
);
const tooLow = (required) =>
  refusal(13, `insufficient fees; got: 1ufee required: ${required}ufee: insufficient fee`);

let node, gateway, connect;
beforeEach(async () => ({ node, gateway, connect } = await mockNode()));

const landedHashes = () => node.txs.map(({ tx }) => hashOf(tx));
const thrownBy = (promise) =>
  promise.then(
    () => Promise.reject(new Error("it succeeded")),
    (error) => error,
  );

describe.each([
  ["with an index", []],
  ["without an index", [noIndex]],
])("%s, one transaction lands and is reported", (_, faults) => {
  test.each([
    ["its answer is lost", (call, next) => next(call).then(() => CUT)],
    ["it is lost on the way", () => CUT],
    [
      "a gateway passes it on and answers 504",
      (call, next) => next(call).then(() => ({ status: 504, body: "" })),
    ],
    ...[400, 403, 404, 429].map((status) => [
      `a gateway passes it on and answers ${status}`,
      (call, next) => next(call).then(() => ({ status, body: "" })),
    ]),
    ["a gateway passes it on twice", (call, next) => next(call).then(() => next(call))],
    [
      "a gateway passes it on again after its block",
      (call, next) => (node.height++, node.include(call.params.tx), next(call)),
    ],
    ["the mempool is full", () => FULL],
    ["the application's mempool is full", () => refusal(20, "")],
    ["the gateway says 429", () => ({ status: 429, body: "" })],
    [
      "a lagging node expects an earlier sequence",
      () => refusal(32, "account sequence mismatch, expected 0, got 1"),
    ],
    ["the node accepts it and then drops it", () => ({ result: { code: 0 } })],
  ])("if %s", async (_, fault) => {
    const { send } = await connect();
    gateway.use(...faults, times(1, isBroadcast, fault));
    const { transactionHash } = await send();
    expect([landedHashes(), gateway.distinctTxs()]).toEqual([[transactionHash], 1]);
  });

  test("if it is dropped when the price rises, and signed again with the same sequence", async () => {
    const { send } = await connect();
    const replies = [{ result: { code: 0 } }, tooLow(14_000)];
    gateway.use(
      ...faults,
      times(2, isBroadcast, () => replies.shift()),
    );
    const { transactionHash } = await send();
    expect(landedHashes()).toEqual([transactionHash]);
    const sent = gateway.broadcasts().map(txOf);
    expect(sent.map(({ units }) => units)).toEqual([3_500n, 3_500n, 14_000n]);
    expect(new Set(sent.map(({ sequence, timeoutHeight }) => `${sequence} ${timeoutHeight}`)).size).toBe(1);
  });

  test("if its first signing lands after all, from another node", async () => {
    const { send } = await connect();
    const replies = [
      () => CUT,
      () => tooLow(14_000),
      () => (node.mempool.push(gateway.broadcasts()[0].params.tx), { result: { code: 0 } }),
    ];
    gateway.use(
      ...faults,
      times(3, isBroadcast, () => replies.shift()()),
    );
    const { transactionHash } = await send();
    expect([transactionHash]).toEqual(landedHashes());
    expect(transactionHash).toBe(hashOf(gateway.broadcasts()[0].params.tx));
  });

  test("if one node refuses its fee while another, behind the same gateway, takes it", async () => {
    const { send } = await connect();
    gateway.use(
      ...faults,
      times(1, isBroadcast, (call, next) => next(call).then(() => tooLow(14_000))),
    );
    const { transactionHash } = await send();
    expect([transactionHash]).toEqual(landedHashes());
    expect(transactionHash).toBe(hashOf(gateway.broadcasts()[0].params.tx));
  });

  test("if a block first holds it as a failure that took no fee", async () => {
    const { send } = await connect();
    const failBeforeFee = ({ params }) => {
      node.height++;
      node.include(params.tx, { code: 13, log: "insufficient fee", events: [] });
      return { result: { code: 0 } };
    };
    gateway.use(...faults, times(1, isBroadcast, failBeforeFee));
    expect((await send()).height).toBe(Number(node.txs[1].height));
    expect(node.sequence).toBe(1n);
  });

  test("if another program's transaction takes its sequence first", async () => {
    const { send } = await connect();
    gateway.use(
      ...faults,
      times(1, isBroadcast, (call, next) => (node.mempool.push(btoa("other")), next(call))),
    );
    const { transactionHash } = await send();
    expect(landedHashes()).toEqual([hashOf(btoa("other")), transactionHash]);
  });
});

test("sends that are made at once, by one client or by two with one key, each land once", async () => {
  const [first, second] = [await connect(), await connect()];
  const results = await Promise.all([first, first, second, second].map(({ send }) => send()));
  expect(results.map(({ transactionHash }) => transactionHash).sort()).toEqual(landedHashes().sort());
  expect(new Set(landedHashes()).size).toBe(4);
});

test("two clients with one key that sign the same thing make different transactions", async () => {
  gateway.use(always(isBroadcast, () => refusal(5, "insufficient funds")));
  for (let count = 0; count < 2; count++) {
    node.height = 10;
    await thrownBy((await connect()).send());
  }
  const [first, second] = gateway.broadcasts().map((call) => txOf(call).raw);
  expect([first.bodyBytes, first.authInfoBytes]).toEqual([second.bodyBytes, second.authInfoBytes]);
  expect(gateway.distinctTxs()).toBe(2);
});

describe("a failure is certain", () => {
  test("at once, if the node refuses it", async () => {
    const { send } = await connect();
    gateway.use(always(isBroadcast, () => refusal(5, "insufficient funds")));
    expect(await send().catch(reasonOf)).toBe("insufficient funds");
    expect(gateway.calls.at(-1).method).toBe("broadcast_tx_sync");
  });

  test("if the mempool stays full", async () => {
    const { send } = await connect({ retryTimeoutMs: 300 });
    gateway.use(always(isBroadcast, () => FULL));
    await expect(send()).rejects.toThrow(/mempool is full.*; the transaction was not sent$/);
    expect(gateway.distinctTxs()).toBe(1);
  });

  test("when its last block has passed, and no sooner, if a node may have it", async () => {
    const { send } = await connect({ validForBlocks: 4 });
    gateway.use(
      times(1, isBroadcast, () => CUT),
      always(isBroadcast, () => refusal(5, "insufficient funds")),
    );
    await expect(send()).rejects.toThrow(/expired at block \d+, and changed nothing: insufficient funds/);
    expect(BigInt(node.height)).toBe(txOf(gateway.broadcasts()[0]).timeoutHeight);
  });

  test("if it fails in its block", async () => {
    const { send } = await connect();
    const fail = ({ params }) => (
      node.height++,
      node.include(params.tx, { code: 5, log: "no", events: [{}] }),
      CUT
    );
    gateway.use(noIndex, times(1, isBroadcast, fail));
    await expect(send()).rejects.toThrow(
      /^Error when broadcasting tx \w+ at height \d+. Code: 5; Raw log: no$/,
    );
  });
});

test("bytes that the node keeps refusing are sent ever more rarely", async () => {
  const { send } = await connect();
  gateway.use(
    times(1, isBroadcast, () => CUT),
    always(isBroadcast, () => refusal(5, "insufficient funds")),
  );
  await expect(send()).rejects.toThrow("expired");
  // After 0, 1, 3, 7, 15, 31, 47, 63, 79 and 95 of its 100 blocks.
  expect(gateway.broadcasts()).toHaveLength(10);
});

test.each([
  { status: 403, body: "" },
  { status: 429, body: "" },
  { error: { message: "Rate limit exceeded" } },
  { error: { message: "Method not found" } },
])("a gateway's %j leaves a transaction unconfirmed", async (reply) => {
  const { send } = await connect({ confirmTimeoutMs: 0, retryTimeoutMs: 0 });
  gateway.use(always(isBroadcast, () => reply));
  await expect(send()).rejects.toMatchObject({ name: "UnconfirmedError" });
});

describe("it is unconfirmed, and can be settled later,", () => {
  test.each([
    ["the account", isPath("Query/Account")],
    ["its block", ({ method }) => method === "block"],
    ["its block's results", ({ method }) => method === "block_results"],
  ])("if it landed and %s cannot be read", async (_, matches) => {
    const { send } = await connect({ confirmTimeoutMs: 0, validForBlocks: 1 });
    const isBarred = (call) => gateway.broadcasts().length > 0 && matches(call);
    gateway.use(
      noIndex,
      always(isBarred, () => ({ status: 403, body: "" })),
    );
    const error = await thrownBy(send());
    expect(error).toMatchObject({
      name: "UnconfirmedError",
      message: expect.stringContaining("HTTP status 403"),
    });
    await expect(error.settle(0)).rejects.toMatchObject({ name: "UnconfirmedError" });
    gateway.use(noIndex);
    expect(await error.settle()).toMatchObject({ hash: error.transactionHash, code: 0 });
    expect(landedHashes()).toEqual([error.transactionHash]);
  });

  test("if it waits in the mempool, and until then the account sends nothing else", async () => {
    const { send } = await connect({ confirmTimeoutMs: 0 });
    node.isMining = false;
    const error = await thrownBy(send());
    await expect(send()).rejects.toThrow(
      `nothing was sent, because the account's earlier transaction ${error.transactionHash}`,
    );
    expect(gateway.distinctTxs()).toBe(1);
    [node.mempool, node.height] = [[], error.lastHeight];
    expect(await error.settle()).toBeNull();
  });
});

test("CosmJS's ways to send without following are refused", async () => {
  const { client } = await connect();
  for (const method of ["sign", "broadcastTx", "broadcastTxSync", "signAndBroadcastSync"]) {
    await expect(client[method]()).rejects.toThrow("use signAndBroadcast");
  }
});
