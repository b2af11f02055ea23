import { once } from "node:events";
import { connect } from "node:net";
import { LIMITS } from "../../../host/node/limits";
import { served } from "./served";
import { base64, hashOf, rest, rpc, until, usd } from "./transactions";

const HOUR = { blockTimeMs: 3_600_000 };

afterEach(() => jest.restoreAllMocks());

/** All that the port writes before it closes the connection. */
async function untilClosed(url, sent) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  let received = "";
  socket.on("data", (chunk) => (received += chunk)).write(sent);
  await once(socket, "close");
  return received;
}

/** The other time-outs are put out of reach, so that only this one can end the test. */
function shorten(name) {
  for (const other of ["requestMs", "idleMs", "commitWaitMs"])
    jest.replaceProperty(LIMITS, other, other === name ? 50 : 3_600_000);
}

test("the time-outs are those of the docs", () => {
  expect(LIMITS).toMatchObject({ requestMs: 30_000, idleMs: 65_000, commitWaitMs: 10_000 });
});

test("a request whose head or body stops arriving gets 408", async () => {
  shorten("requestMs");
  const { node } = await served();
  const head = "POST /faucet HTTP/1.1\r\nhost: localhost\r\ncontent-length: 9\r\n";
  const answers = await Promise.all(
    [node.rpc, node.rest].flatMap((url) => [head, `${head}\r\n{`].map((sent) => untilClosed(url, sent))),
  );
  expect(answers).toEqual(Array(4).fill(expect.stringMatching(/^HTTP\/1.1 408 /)));
});

test("a connection that is silent is closed", async () => {
  shorten("idleMs");
  const { node } = await served();
  expect(await Promise.all([node.rpc, node.rest].map((url) => untilClosed(url, "")))).toEqual(["", ""]);
});

test("broadcast_tx_commit gives up, and its transaction still lands", async () => {
  shorten("commitWaitMs");
  const { node, chain, payment } = await served(HOUR);
  const tx = await payment();
  expect((await rpc(node, "broadcast_tx_commit", { tx: base64(tx) })).data).toBe(
    "timed out waiting for tx to be included in a block",
  );
  await node.close();
  expect((await chain.getTx(hashOf(tx))).code).toBe(0);
});

test("the faucet's block does not end that wait", async () => {
  shorten("none");
  const { node, a, payment } = await served({ ...HOUR, faucet: [usd(1)] });
  const answer = rpc(node, "broadcast_tx_commit", { tx: base64(await payment()) });
  await until(async () => (await rpc(node, "num_unconfirmed_txs")).total === "1");
  await rest(node, "/faucet", { address: a.address });
  await node.close();
  expect(await answer).toMatchObject({ height: "3", tx_result: { code: 0 } });
});
