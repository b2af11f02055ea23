// The order board and its commands on a real node.
import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { Chain } from "../../host/chain";
import { jsonOf, launch, post, rpcHeaders } from "../host/board/command";
import { runConsoleBlocks } from "../host/board/console-blocks";
import { scratch } from "../support/scratch";
import { ROOT } from "../support/wasm";
import { GAS_PRICE, NODE_KIND, startNode } from "./node";

const DEPOSIT = { denom: "ulux", amount: "10000000" };
const FEE = { amount: [{ denom: "stake", amount: "50000" }], gas: "2000000" };

let node, payer, refunder, board, twin, keys;
const home = scratch();
const flags = (directory = home) => ["--node", node.url, "--gas-price", GAS_PRICE, "--home", directory];
const run = (...args) => jsonOf(...args, ...flags(), "--mnemonic-file", keys[0]);
const named = (name) => new Chain().address(name);
const placing = (owner, price, order_type = "sell") => ({
  place: { order_type, quantity: "1.5", price, refund_address: owner },
});

/** `getmarket` for someone who has no key and has read nothing yet. */
async function readAfresh(...options) {
  const directory = scratch();
  await jsonOf("addmarket", "LUX/BTC", board, ...flags(directory));
  return jsonOf("getmarket", "LUX/BTC", ...options, ...flags(directory));
}

async function restartAfter(change) {
  await node.pause();
  await change((await node.wasmd("config", "home")).trim());
  await node.resume();
}

beforeAll(async () => {
  node = await startNode({ denoms: ["ulux"] });
  [payer, refunder] = node.accounts;
  keys = node.accounts.map(({ mnemonic }, index) => {
    writeFileSync(join(home, `${index}.key`), mnemonic);
    return join(home, `${index}.key`);
  });
  board = (await run("deploymarket", "LUX/BTC", DEPOSIT.amount, "ulux")).address;
  twin = (await run("deploymarket", "LUX/BTC", DEPOSIT.amount, "ulux")).address;
  await run("addmarket", "LUX/BTC", board);
});
afterAll(() => node?.stop());

test("an order is placed, listed and taken with --node", async () => {
  const [placed] = await run(
    "placeordertomarket",
    "LUX/BTC",
    "sell",
    "5.0",
    "0.000051000",
    refunder.address,
    'a "<b>" \\',
  );
  expect((await payer.client.getTx(placed.txid)).code).toBe(0);
  expect(await run("getmarket", "LUX/BTC")).toEqual({
    sell: [{ owner: refunder.address, price: 0.000051, quantity: 5, contact: 'a "<b>" \\' }],
    buy: [],
  });
  await expect(run("takeorderfrommarket", "LUX/BTC", refunder.address)).rejects.toThrow(
    "no mnemonic given signs for it",
  );
  await run("takeorderfrommarket", "LUX/BTC", refunder.address, "--refund-mnemonic-file", keys[1]);
  expect((await payer.client.getBalance(refunder.address, "ulux")).amount).toBe("1000000010000000");
  expect(await run("getmarket", "LUX/BTC")).toEqual({ sell: [], buy: [] });
});

test("the server signs calls that come at once, and takes an order with the refund address's key", async () => {
  const server = launch([
    "serve",
    "--port",
    0,
    ...flags(),
    "--mnemonic-file",
    keys[0],
    "--refund-mnemonic-file",
    keys[1],
  ]);
  const [url] = await server.says(/http:[/\d.:]+/);
  const headers = rpcHeaders(readFileSync(join(home, ".cookie")));
  const call = async (method, ...params) =>
    JSON.parse((await post(url, headers, JSON.stringify({ id: 1, method, params }))).text);
  const owners = [refunder.address, named("a"), named("b")];
  const placed = await Promise.all(
    owners.map((owner) => call("placeordertomarket", "LUX/BTC", "buy", 1, 0.25, owner)),
  );
  expect(placed.map(({ error }) => error)).toEqual([null, null, null]);
  expect((await call("takeorderfrommarket", "LUX/BTC", refunder.address)).result[0].sender).toBe(
    refunder.address,
  );
  expect((await call("getmarket", "LUX/BTC")).result.buy).toHaveLength(2);
  server.child.kill();
  expect((await server.ended).code).toBe(0);
});

test("the logs give the state's book across pages, failed transactions, look-alikes and sorted attributes", async () => {
  const { client, address } = payer;
  const instruction = (contractAddress, msg) => ({ contractAddress, msg, funds: [DEPOSIT] });
  // More transactions than the 100 that a node's largest page holds.
  for (let i = 0; i < 105; i++) {
    const own = instruction(
      board,
      placing(named(`maker ${i}`), `${(i * 37) % 50}.5`, i % 3 ? "sell" : "buy"),
    );
    await client.executeMultiple(address, [instruction(twin, placing(named(`twin ${i}`), "0.01")), own], FEE);
  }
  const halfDone = [
    instruction(board, placing(named("failed"), "0.01")),
    instruction(board, placing(named("maker 0"), "1")),
  ];
  await expect(client.executeMultiple(address, halfDone, FEE)).rejects.toThrow(/at height \d+.*order exists/);

  // The chain sorts the attributes of an event that a submessage emits.
  const proxyWasm = readFileSync(
    join(ROOT, "node_modules/@oraichain/common-contracts-build/data/cw1-whitelist.wasm"),
  );
  const { codeId } = await client.upload(address, proxyWasm, "auto");
  const proxy = await client.instantiate(
    address,
    codeId,
    { admins: [address], mutable: false },
    "proxy",
    FEE,
    { funds: [DEPOSIT] },
  );
  const msg = Buffer.from(JSON.stringify(placing(named("proxied"), "0.02"))).toString("base64");
  const msgs = [{ wasm: { execute: { contract_addr: board, msg, funds: [DEPOSIT] } } }];
  await client.execute(address, proxy.contractAddress, { execute: { msgs } }, FEE);

  const book = await readAfresh("--from-state");
  expect([book.sell.length, book.buy.length, book.sell[0].owner]).toEqual([71, 37, named("proxied")]);
  expect(await readAfresh()).toEqual(book);
  expect(await run("getmarket", "LUX/BTC")).toEqual(book);
  expect((await client.getBalance(board, "ulux")).amount).toBe("1080000000");
});

// Our own node cannot lose its index.
if (NODE_KIND === "wasmd") {
  test("a node that lacks the early blocks' logs gets a message; who has read them before goes on", async () => {
    await restartAfter((nodeHome) => rmSync(join(nodeHome, "data/tx_index.db"), { recursive: true }));
    await run("placeordertomarket", "LUX/BTC", "sell", "1", "1", named("late"));
    await expect(readAfresh()).rejects.toThrow(
      /the logs lack the board's events 1 to 112, .* the node has pruned/,
    );
    expect(await run("getmarket", "LUX/BTC")).toEqual(await readAfresh("--from-state"));
  });

  test("a node with no index gets a message", async () => {
    await restartAfter((nodeHome) => {
      const config = join(nodeHome, "config/config.toml");
      writeFileSync(config, readFileSync(config, "utf8").replace('indexer = "kv"', 'indexer = "null"'));
    });
    await expect(readAfresh()).rejects.toThrow("the node keeps no index of transactions");
    expect((await readAfresh("--from-state")).sell).toHaveLength(72);
  });
}

// It stands here because `npm test` needs only Node; there the same lines are replayed without curl.
test("the docs' curl lines work with curl itself", async () => {
  const curl = async (args) => (await promisify(execFile)("curl", ["--noproxy", "*", ...args])).stdout;
  expect(await runConsoleBlocks("docs/board.md", curl)).toBeGreaterThan(8);
});
