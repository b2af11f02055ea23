// LuxGate's scenario with real bitcoin, on a regtest node that this starts on loopback, with no peers. Its steps are in
// luxgate/steps.mjs. The argument is the path of btcd, which `go install github.com/btcsuite/btcd@v0.26.2` builds.
//
//   node examples/luxgate-bitcoin.mjs ~/go/bin/btcd
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RawTx } from "@scure/btc-signer";
import { directory, freePort, limitbook, playScenario } from "./luxgate/steps.mjs";

const program = process.argv[2] ?? "btcd";
const node = `127.0.0.1:${await freePort()}`;
const password = randomBytes(16).toString("hex");
const addresses = {};
let btcd, ended, mining;
let isMining = true;

async function call(method, ...params) {
  const response = await fetch(`http://${node}`, {
    method: "POST",
    headers: { authorization: `Basic ${btoa(`luxgate:${password}`)}` },
    body: JSON.stringify({ jsonrpc: "1.0", id: 1, method, params }),
  });
  const { result, error } = await response.json();
  if (error) throw new Error(`btcd refuses ${method}: ${error.message}`);
  return result;
}

async function startNode(minersAddress) {
  const [data, config] = [join(directory, "btcd"), join(directory, "btcd.conf")];
  writeFileSync(config, "");
  writeFileSync(join(directory, "password"), password);
  const alone = ["--regtest", "--nolisten", "--nodnsseed", "--rejectnonstd", `--miningaddr=${minersAddress}`];
  const rpc = ["--notls", `--rpclisten=${node}`, "--rpcuser=luxgate", `--rpcpass=${password}`];
  const paths = [`--datadir=${data}`, `--logdir=${data}`, `--configfile=${config}`];
  btcd = spawn(program, [...alone, ...rpc, ...paths], {
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, HOME: directory },
  });
  ended = once(btcd, "close").then(
    ([code]) => `it ended with the code ${code}`,
    ({ message }) => message,
  );
  while ((await call("getblockcount").catch(() => undefined)) === undefined) {
    const failure = await Promise.race([ended, sleep(100)]);
    if (failure) throw new Error(`cannot start btcd (${failure}); give its path as the argument`);
  }
}

/** A block whenever a transaction waits. */
async function mine() {
  while (isMining) {
    if ((await call("getrawmempool")).length > 0) await call("generate", 1);
    await sleep(100);
  }
}

/** What the swap's transactions have left on an address, as the node's blocks tell it. */
async function paidTo(address) {
  let sats = 0n;
  for (let height = await call("getblockcount"); height > 100; height--) {
    const { rawtx } = await call("getblock", await call("getblockhash", height), 2);
    for (const { hex, vout } of rawtx.slice(1)) {
      // The amounts in the node's JSON would pass through a float.
      const { outputs } = RawTx.decode(Buffer.from(hex, "hex"));
      for (const { n, scriptPubKey } of vout) if (scriptPubKey.address === address) sats += outputs[n].amount;
    }
  }
  return sats;
}

await playScenario({
  setting: "A chain with a board and a lock contract, a Bitcoin node, and a key for each party",
  async prepare() {
    for (const role of ["maker", "taker"])
      addresses[role] = limitbook(`atomic-swap key ${role}.key --bitcoin regtest`).address;
    await startNode(addresses.taker);
    console.log("The taker mines 100 blocks, after which it can spend the 50 BTC of the first");
    await call("generate", 100);
    mining = mine();
    return {
      side: { bitcoin: "regtest", node: `http://${node}`, user: "luxgate", password_file: "password" },
    };
  },
  holdings: async (role) => `${await paidTo(addresses[role])} sat${role === "taker" ? " in change" : ""}`,
  async close() {
    isMining = false;
    await mining;
    btcd?.kill();
    await ended;
  },
});
