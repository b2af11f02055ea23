// The five steps of LuxGate's scenario, wherever its BTC lives: a maker sells 2 LUX for 1 BTC through the order board and
// an atomic swap. The two parties are two processes, and LUX lives on an embedded chain.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { Chain } from "limitbook";

const manifest = createRequire(import.meta.url).resolve("limitbook/package.json");
const command = join(dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin.limitbook);
export const directory = mkdtempSync(join(tmpdir(), "luxgate-"));
// Settings for a real node must not reach these commands.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("LIMITBOOK_")),
);
const children = [];

export function limitbook(line) {
  console.log(`$ limitbook ${line}`);
  const args = [command, ...line.split(" "), "--json"];
  const output = execFileSync(process.execPath, args, { cwd: directory, env, encoding: "utf8" }).trim();
  if (output !== "null") console.log(output);
  return JSON.parse(output);
}

/** Starts a party as a process of its own, and passes on what it says. */
function startParty(role, settings) {
  writeFileSync(join(directory, `${role}.json`), JSON.stringify(settings, null, 2));
  console.log(`$ limitbook atomic-swap ${role} ${role}.json &`);
  const child = spawn(process.execPath, [command, "atomic-swap", role, `${role}.json`], {
    cwd: directory,
    env,
  });
  children.push(child);
  const listening = new Promise((resolve) => {
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        console.log(`  ${role}: ${line}`);
        if (line.startsWith("listening")) resolve();
      });
    }
  });
  const ended = once(child, "close").then(([code]) => {
    if (code !== 0) throw new Error(`the ${role} failed`);
  });
  return { listening, ended };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function steps(lux, btc) {
  console.log(`0. ${btc.setting}`);
  const board = limitbook("deploymarket LUX/BTC 10 LUX --home lux");
  const luxLock = limitbook("atomic-swap deploy --home lux").address;
  const maker = limitbook("atomic-swap key maker.key").address;
  const taker = limitbook("atomic-swap key taker.key").address;
  await lux.mint(maker, [{ denom: "ulux", amount: "2000000" }]);
  const { side, lockContract } = await btc.prepare(taker);
  limitbook(`addmarket LUX/BTC ${board.address} ${board.deployment_block} --home lux`);

  const settings = (key, order, lock_contract) => ({
    order: { trade_pair: "LUX/BTC", order_type: "sell", ...order },
    board: { address: board.address },
    base: { home: "lux", denom: "ulux", decimals: 6, mnemonic_file: key },
    quote: { ...side, mnemonic_file: key },
    lock_contract,
    poll_ms: 100,
  });

  console.log(
    "\n1. The maker lists 2 LUX at 0.5 BTC each. Another of its accounts pays the deposit of 10 LUX",
  );
  const contact = `tcp://127.0.0.1:${await freePort()}`;
  limitbook(`placeordertomarket LUX/BTC sell 2.0 0.5 ${maker} ${contact} --home lux`);
  const order = { owner: maker, quantity: "2", price: "0.5" };
  const making = startParty("maker", { ...settings("maker.key", order, luxLock), listen: contact });
  await Promise.race([making.listening, making.ended]);

  console.log("\n2. The taker reads the book from the board's logs");
  const [{ owner }] = limitbook("getmarket LUX/BTC --home lux").sell;

  console.log("\n3. The taker reaches the maker and they swap, and\n4. the maker takes the deposit back");
  const taking = startParty("taker", settings("taker.key", { ...order, owner }, lockContract));
  await Promise.all([making.ended, taking.ended]);

  console.log("\n5. Whoever reads the logs now finds the order finished");
  limitbook("getmarket LUX/BTC --home lux");
  for (const [role, address] of Object.entries({ maker, taker })) {
    const { amount } = await lux.getBalance(address, "ulux");
    console.log(`The ${role} holds ${amount} ulux and ${await btc.holdings(role, address)}`);
  }
}

/**
 * `btc` says where the BTC lives. Its `prepare` funds the taker, and gives that `side` of a party's file and the
 * `lockContract` there. Its `holdings` tells in words what a party has, and its `close` stops what it has started.
 */
export async function playScenario(btc) {
  const lux = await Chain.open(join(directory, "lux/chain"), { chainId: "lux-1" });
  try {
    await steps(lux, btc);
  } finally {
    for (const child of children) child.kill();
    await Promise.all([lux.close(), btc.close()]);
    rmSync(directory, { recursive: true, force: true });
  }
}
