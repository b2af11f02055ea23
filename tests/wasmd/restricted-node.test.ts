// A real node with its index off, on a chain where only one account may upload code.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { wasmFiles } from "../../host";
import { oraiswapWasm, POOL_CODES } from "../../host/cli/test-market";
import { connectNode } from "../../host/network";
import { commandLine } from "../host/cli/command-line";
import { CUT, forwardTo, isBroadcast, startGateway, times } from "../support/gateway";
import { GAS_PRICE, startNode } from "./node";

const ids = {};
const checksums = {};
let node, gateway, cli;

beforeAll(async () => {
  node = await startNode({ accounts: 2, hasPermissionedUploads: true, config: { indexer: '"null"' } });
  gateway = await startGateway(forwardTo(node.url));
  const home = commandLine().home;
  writeFileSync(join(home, "key.txt"), node.accounts[1].mnemonic);
  cli = commandLine(
    "--node",
    gateway.url,
    "--gas-price",
    GAS_PRICE,
    "--mnemonic-file",
    join(home, "key.txt"),
  );
  // A plain CosmJS client cannot confirm anything here.
  const { client, address } = await connectNode({
    url: node.url,
    mnemonic: node.accounts[0].mnemonic,
    gasPrice: GAS_PRICE,
  });
  const files = { ...wasmFiles, ...Object.fromEntries(POOL_CODES.map((name) => [name, oraiswapWasm(name)])) };
  for (const [name, path] of Object.entries(files)) {
    ({ codeId: ids[name], checksum: checksums[name] } = await client.upload(
      address,
      readFileSync(path),
      "auto",
    ));
  }
});
afterAll(() => node?.stop());

const errorOf = async (line) => JSON.parse((await cli.run(`${line} --json`)).stderr).error;

test.each([
  ["deploy", "limitOrder"],
  ["deploymarket LUX/BTC 10 uusd", "orderBoard"],
  ["atomic-swap deploy", "swapLock"],
  ["token create GOLD", "token"],
])("%s takes --code-id, and only of its own code", async (command, name) => {
  gateway.use();
  expect(await errorOf(command)).toMatch(/may not upload code to this chain; give the --code-id/);
  expect(await errorOf(`${command} --code-id ${ids.oracle}`)).toMatch(
    new RegExp(
      `^code ${ids.oracle} has the checksum ${checksums.oracle}, not that of .*, ${checksums[name]}$`,
    ),
  );
  expect(await errorOf(`${command} --code-id ${ids[name]} --checksum ${checksums.oracle}`)).toContain(
    "has the checksum",
  );
  expect(gateway.broadcasts()).toEqual([]);
  const made = await cli.json(`${command} --code-id ${ids[name]}`);
  expect((await node.accounts[0].client.getContract(made.address ?? made.info.token)).codeId).toBe(ids[name]);
});

test("an order is confirmed from blocks, though the broadcast's answer is lost too", async () => {
  await cli.text(`deploy --code-id ${ids.limitOrder}`);
  gateway.use(times(1, isBroadcast, (call, next) => next(call).then(() => CUT)));
  expect(await cli.text("sell 10 uatom at 2 uusd")).toMatch(/^Order 1 is open/);
  expect((await cli.json("orders")).orders).toHaveLength(1);
  expect(await errorOf("trades")).toContain("transaction indexing is disabled");
});

test("a keeper's profit is confirmed from blocks, on a pool made from code ids", async () => {
  await cli.text(`deploy --code-id ${ids.limitOrder}`);
  const pool = "pool create 1000000000 uatom 10000000000 uusd --code-id";
  expect(await errorOf(`${pool} ${ids.oracle},${ids.pair},${ids.token}`)).toContain("oraiswap-pair.wasm");
  await cli.text(`${pool} ${POOL_CODES.map((name) => ids[name]).join()}`);
  await cli.text("sell 10000000 uatom at 9 uusd");
  const events = await cli.jsonLines('keeper uatom uusd --fee-coin-price "1 per stake" --once');
  expect(events.map(({ event }) => event)).toEqual(["trade", "stopped"]);
  expect(BigInt(events[0].profit)).toBeGreaterThan(8_000_000n);
});
