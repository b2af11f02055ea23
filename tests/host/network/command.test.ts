// What the command says of its transactions on a node.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { action, setSurroundings } from "../../../host/cli/command";
import { shortfall } from "../../../host/cli/funds";
import { runProgram } from "../../../host/cli/program";
import { printReceipt } from "../../../host/cli/receipt";
import { openSession } from "../../../host/cli/session";
import { always, CUT, isBroadcast, nodeError, times } from "../../support/gateway";
import { ROOT } from "../../support/wasm";
import { field, hashOf, isPath, MNEMONIC, mockNode } from "./mock-node";

const noIndex = always(
  ({ method }) => method === "tx_search",
  () => nodeError("transaction indexing is disabled"),
);
const FEE = [{ denom: "ufee", amount: "3500" }];

let node, gateway, home, options, written;
const stream = { write: (text) => (written += text) };
const streams = { stdout: stream, stderr: stream };
beforeEach(async () => {
  ({ node, gateway } = await mockNode());
  home = mkdtempSync(join(tmpdir(), "limitbook-"));
  const mnemonicFile = join(home, "key");
  writeFileSync(mnemonicFile, MNEMONIC);
  options = { node: gateway.url, home, mnemonicFile, gasPrice: "0.025ufee", patience: { retryTimeoutMs: 0 } };
  written = "";
});
afterEach(() => {
  jest.restoreAllMocks();
  rmSync(home, { recursive: true });
});

/** A command that sends one transaction and prints its receipt. */
function send(changes = {}) {
  const command = new Command().option("--json");
  setSurroundings(command, streams);
  const handler = async (context) => {
    const session = await context.open({ ...options, ...changes });
    const result = await session.chain.execute(session.sender(), "contract", {}, "auto");
    await printReceipt(context, session, result, { json: {}, lines: [] });
  };
  return command.action(action(handler)).parseAsync(changes.json ? ["--json"] : [], { from: "user" });
}

async function run(line) {
  written = "";
  const args = [...line.split(" ").slice(1), "--node", gateway.url, "--home", home, "--json"];
  return { code: await runProgram(args, streams), ...JSON.parse(written) };
}

test("a receipt shows the fee, and a price over 10 times the chain's is warned of before sending", async () => {
  node.queries["/cosmos.base.node.v1beta1.Service/Config"] = field(1, "0.0025ufee");
  await send();
  expect(written).toMatch(/^ {2}block \d+, gas 0, fee 3500ufee, transaction \w+\n$/);
  const warning = "the gas price 25ufee is 10000 times the 0.0025ufee that the chain asks";
  written = "";
  await send({ gasPrice: "25ufee", json: true });
  expect(JSON.parse(written)).toMatchObject({
    fee: [{ denom: "ufee", amount: "3500000" }],
    warnings: [warning],
  });
  let before;
  written = "";
  gateway.use(times(1, isBroadcast, (call, next) => ((before = written), next(call))));
  await send({ gasPrice: "25ufee" });
  expect(before).toBe(`warning: ${warning}\n`);
});

test("a failure in a block comes with its block, hash and fee, and what to raise", async () => {
  const result = { code: 11, log: "out of gas", events: [{}] };
  gateway.use(times(1, isBroadcast, ({ params }) => (node.height++, node.include(params.tx, result), CUT)));
  const { message, details } = await send().catch((error) => error);
  const failed = { transactionHash: hashOf(node.txs[0].tx), height: Number(node.txs[0].height), fee: FEE };
  expect(details).toEqual({ failed });
  expect(message).toMatch(
    /^out of gas; transaction \w{64} failed in block \d+, and paid a fee of 3500ufee.*--gas-multiplier/,
  );
  expect(await run(`limitbook tx ${failed.transactionHash}`)).toMatchObject({
    code: 1,
    status: "failed",
    failed,
  });
});

test("Ctrl-C during a broadcast prints a line that finds the transaction without an index", async () => {
  const kill = jest.spyOn(process, "kill").mockReturnValue(true);
  const on = jest.spyOn(process, "on");
  const interrupt = () => on.mock.calls.findLast(([name]) => name === "SIGINT")[1]("SIGINT");
  gateway.use(
    noIndex,
    times(1, isBroadcast, (call, next) => (interrupt(), next(call))),
  );
  await send();
  expect(kill.mock.calls).toEqual([[process.pid, "SIGINT"]]);
  const [, line] = /may still land.*: (limitbook tx .*)/.exec(written);
  const transactionHash = hashOf(node.txs[0].tx);
  expect(await run(line)).toMatchObject({ code: 0, status: "succeeded", transactionHash, fee: FEE });
  expect(await run(`limitbook tx ${transactionHash}`)).toMatchObject({ code: 1, status: "unconfirmed" });
});

test("a lost transaction is unconfirmed until its last block, and then expired", async () => {
  gateway.use(always(isBroadcast, () => CUT));
  const { details } = await send({ patience: { confirmTimeoutMs: 0 } }).catch((error) => error);
  node.height = details.unconfirmed.lastHeight - 1;
  expect(await run(details.lookUp)).toMatchObject({ code: 1, status: "unconfirmed" });
  node.height++;
  expect(await run(details.lookUp)).toMatchObject({ code: 1, status: "expired" });
});

test("the next command reads nothing from before the last transaction, unless the chain was reset", async () => {
  await send();
  const read = async () => (await openSession(options)).chain.getAccount("someone");
  [node.height, node.blockTime] = [3, new Date(Date.now() - 60_000).toISOString()];
  await expect(read()).rejects.toThrow("is behind");
  node.blockTime = new Date(Date.now() + 1_000).toISOString();
  await expect(read()).resolves.toBeDefined();
});

test("a shortfall of an account that the chain has never seen says so", async () => {
  const session = await openSession(options);
  jest.spyOn(session.chain, "getBalance").mockResolvedValue({ denom: "ufee", amount: "0" });
  const missing = () => shortfall(session, session.sender(), { denom: "ufee", amount: 1n });
  expect(await missing()).not.toContain("never seen");
  const response = { code: 22, log: "rpc error: code = NotFound", height: "99" };
  gateway.use(always(isPath("Query/Account"), () => ({ result: { response } })));
  expect(await missing()).toMatch(/never seen this account.*--hd-path/);
});

test("the interrupted process prints the hash, and still ends by the signal", async () => {
  const flags = ["--node", gateway.url, "--home", home, "--mnemonic-file", options.mnemonicFile];
  const args = [join(ROOT, "build/host/cli/main.js"), "deploy", "--gas-price", "1ufee", ...flags];
  const child = spawn(process.execPath, args, { env: {} });
  child.stderr.on("data", stream.write);
  gateway.use(always(isBroadcast, () => (child.kill("SIGINT"), new Promise(() => {}))));
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect(written).toContain(`limitbook tx ${hashOf(gateway.broadcasts()[0].params.tx)} --since`);
});
