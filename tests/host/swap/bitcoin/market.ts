// An order of 2 LUX for 1 BTC, with LUX on an embedded chain and BTC on a node, and its parties as processes.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Chain } from "../../../../host/chain";
import { balanceOf } from "../../../../host/client/asset";
import { jsonOf, launch } from "../../board/command";
import { Miner } from "./miner";
import { freePort, scratch } from "../../../support/scratch";
import { cw20BaseWasm } from "../../../support/wasm";

export const [LUX, BTC] = [2_000_000n, 100_000_000n];
/** What the party that pays bitcoin has at first. */
export const FUNDS = 150_000_000n;
export const ROLES = ["maker", "taker"];
export const otherThan = (role) => (role === "maker" ? "taker" : "maker");

const DEPOSIT = 10_000_000n;
const BLOCK_MS = 200;
/** btcd has no mock time, and takes no block dated over 2 hours ahead. litecoind runs on the default times. */
const TIMES = { btcd: { margin_seconds: 600 }, litecoind: {}, mock: { margin_seconds: 600 } };

async function giveLux(chain, address, isToken) {
  if (!isToken) {
    await chain.mint(address, [{ denom: "ulux", amount: String(LUX) }]);
    return { denom: "ulux" };
  }
  const issuer = chain.address("issuer");
  const { codeId } = await chain.upload(issuer, cw20BaseWasm());
  const token = {
    name: "Lux token",
    symbol: "LUX",
    decimals: 6,
    initial_balances: [{ address, amount: String(LUX) }],
  };
  return { token: (await chain.instantiate(issuer, codeId, token, "LUX")).contractAddress };
}

/** `payer` is the party that pays bitcoin. `asset` is "coins" or "a token". */
export async function openMarket(kind, node, payer, asset) {
  const miner = await Miner.on(node.settings);
  const directory = scratch();
  const pathOf = (name) => join(directory, name);
  const run = (...args) => jsonOf(...args, "--home", pathOf("lux"));
  const board = (await run("deploymarket", "LUX/BTC", "10", "LUX")).address;
  const lock_contract = (await run("atomic-swap", "deploy")).address;
  const addresses = {};
  for (const role of ROLES) {
    const key = async (...flags) =>
      (await run("atomic-swap", "key", pathOf(`${role}.key`), ...flags)).address;
    addresses[role] = { lux: await key(), btc: await key("--bitcoin", node.settings.bitcoin) };
  }
  const listen = `127.0.0.1:${await freePort()}`;
  const [owner, order_type] = [addresses.maker.lux, payer === "taker" ? "sell" : "buy"];
  await run("addmarket", "LUX/BTC", board);
  await run("placeordertomarket", "LUX/BTC", order_type, "2", "0.5", owner, listen);
  const chain = await Chain.open(pathOf("lux/chain"));
  const lux = await giveLux(chain, addresses[otherThan(payer)].lux, asset === "a token");
  const coin = await miner.pay(addresses[payer].btc, FUNDS);
  await miner.mineEmpty();

  const running = new Set();
  function commandWith(variables, ...args) {
    const process = launch(["atomic-swap", ...args], directory, variables);
    running.add(process);
    return process;
  }
  const command = (...args) => commandWith({}, ...args);
  const market = {
    ...{ miner, addresses, coin, pathOf, command, run },
    recordOf: (role) => JSON.parse(readFileSync(pathOf(`${role}.record.json`), "utf8")),
    statusOf: (role) => jsonOf("atomic-swap", "status", pathOf(`${role}.record.json`)),

    /** `bitcoin` is added to the settings of the Bitcoin side, `base` to the other's, and `variables` to the environment. */
    start(role, { bitcoin = {}, base = {}, variables = {} } = {}) {
      const settings = {
        order: { trade_pair: "LUX/BTC", owner, order_type, quantity: "2", price: "0.5" },
        board: { address: board },
        base: { home: "lux", ...lux, decimals: 6, ...base },
        quote: { ...node.settings, confirmations: 2, ...bitcoin },
        lock_contract: role === payer ? undefined : lock_contract,
        ...{ listen, poll_ms: 100, ...TIMES[kind] },
      };
      writeFileSync(pathOf(`${role}.json`), JSON.stringify(settings));
      return commandWith(variables, role, `${role}.json`, "--mnemonic-file", `${role}.key`);
    },

    /** Mines until `promise` is settled, and gives its value. */
    async mining(promise, mine = () => miner.mine()) {
      const settled = promise.then(
        () => true,
        () => true,
      );
      while (!(await Promise.race([settled, sleep(BLOCK_MS)]))) await mine();
      return promise;
    },

    /** Moves both chains to just after a time of the terms. */
    async pass(nanos) {
      const time = Number(BigInt(nanos) / 10n ** 9n) + 1;
      if (kind === "litecoind") await miner.call("setmocktime", time);
      await miner.reach(time);
      const now = Math.floor(Date.parse((await chain.getBlock()).header.time) / 1000);
      await chain.advanceTime(Math.max(time - now, 1));
    },

    /** Without the deposit, once that has come back. */
    async holdingsOf(role) {
      const held = await balanceOf(chain, addresses[role].lux, lux);
      return {
        lux: held >= DEPOSIT ? held - DEPOSIT : held,
        btc: await miner.balanceOf(addresses[role].btc),
      };
    },

    async close() {
      await Promise.all([...running].map(kill));
      await Promise.all([chain.close(), node.stop()]);
    },
  };
  return market;
}

export function kill({ child, ended }) {
  child.kill("SIGKILL");
  return ended;
}
