// Each reader of another party's bytes is offered far more than its limit, or a message that never ends.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { scratch } from "../../support/scratch";

const MIB = 2 ** 20;
const OFFERED_BYTES = 2_048 * MIB;
const HEAP_CAP_MIB = 128;
const GROWTH_CAP_BYTES = 256 * MIB;
/** The readers' own time limits are 10 s. */
const TIME_CAP_MS = 120_000;
const PIECE = Buffer.alloc(MIB, "[");
const chunked = (bytes) =>
  Buffer.concat([Buffer.from(`${bytes.length.toString(16)}\r\n`), bytes, Buffer.from("\r\n")]);

jest.setTimeout(TIME_CAP_MS);
let child, ports, rpcHead, startBytes;
const servers = [];

async function inChild(task, argument = undefined) {
  child.send({ task, argument });
  return (await once(child, "message"))[0];
}

beforeAll(async () => {
  const cookieFile = join(scratch(), "cookie");
  child = fork(join(__dirname, "child.mjs"), [cookieFile], {
    execArgv: [`--max-old-space-size=${HEAP_CAP_MIB}`],
  });
  [ports] = await once(child, "message");
  const credential = readFileSync(cookieFile).toString("base64");
  rpcHead = `POST / HTTP/1.1\r\nHost: localhost\r\nAuthorization: Basic ${credential}\r\nContent-Type: application/json\r\n`;
  startBytes = await inChild("peakBytes");
});
afterEach(async () => expect((await inChild("peakBytes")) - startBytes).toBeLessThan(GROWTH_CAP_BYTES));
afterAll(() => {
  child.kill();
  for (const server of servers) server.close();
});

/** Writes until the other side hangs up. Gives how much that took, and what it said. */
async function flood(socket, head, piece, pauseMs = 0) {
  let [sent, said] = [0, ""];
  socket.on("error", () => {}).on("data", (data) => (said += data));
  socket.write(head);
  for (; socket.writable && sent < OFFERED_BYTES; sent += piece.length) {
    await new Promise((resolve) => socket.write(piece, () => setTimeout(resolve, pauseMs)));
  }
  socket.destroy();
  return { sent, said };
}

const drip = (socket, head, piece) => flood(socket, head, piece, 200);
const to = (port) => connect(port, "127.0.0.1");

async function serving(answer) {
  servers.push(createServer((socket) => void answer(socket)).listen(0, "127.0.0.1"));
  await once(servers.at(-1), "listening");
  return `127.0.0.1:${servers.at(-1).address().port}`;
}

test.each([
  [
    "an RPC body of a stated length",
    () => flood(to(ports.rpcPort), `${rpcHead}Content-Length: ${OFFERED_BYTES}\r\n\r\n`, PIECE),
  ],
  [
    "an RPC body in chunks",
    () => flood(to(ports.rpcPort), `${rpcHead}Transfer-Encoding: chunked\r\n\r\n`, chunked(PIECE)),
  ],
  ["an RPC header", () => flood(to(ports.rpcPort), `${rpcHead}X-Long: `, PIECE)],
  ["a taker's message", () => flood(to(ports.makerPort), "", PIECE)],
])("%s is cut off, from 20 connections at once", async (_, send) => {
  // Only what the system's buffers hold can be sent. The refusal itself may be lost to the reset.
  for (const { sent } of await Promise.all(Array.from({ length: 20 }, send)))
    expect(sent).toBeLessThan(OFFERED_BYTES / 16);
});

test("a body or a message that comes a byte at a time is cut off", async () => {
  const [rpc, swap] = await Promise.all([
    drip(to(ports.rpcPort), `${rpcHead}Content-Length: 60000\r\n\r\n`, " "),
    drip(to(ports.makerPort), "", " "),
  ]);
  expect([rpc.sent < 60_000, swap.sent < 8_192]).toEqual([true, true]);
});

test("a maker's message is refused", async () => {
  const contact = await serving((socket) => flood(socket, "", PIECE));
  expect(await inChild("askMaker", contact)).toContain("a message is longer than 8192 bytes");
});

describe("a node's answer", () => {
  const head = (more = "") => `HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n${more}\r\n`;
  const ask = async (answer, settings = {}) =>
    inChild("connectNode", {
      url: `http://${await serving(answer)}`,
      requestTimeoutMs: TIME_CAP_MS,
      ...settings,
    });

  test.each([
    ["in plain", head(), chunked(PIECE)],
    ["compressed a thousandfold", head("Content-Encoding: gzip\r\n"), chunked(gzipSync(PIECE))],
  ])("is refused past its limit %s", async (_, start, piece) => {
    expect(await ask((socket) => flood(socket, start, piece))).toContain(
      "longer than the limit of 67108864 bytes",
    );
  });

  test("is given up if it never ends", async () => {
    const slowly = (socket) => drip(socket, head(), chunked(Buffer.from(" ")));
    expect(await ask(slowly, { requestTimeoutMs: 1_000, retryTimeoutMs: 0 })).toContain("timeout");
  });
});
