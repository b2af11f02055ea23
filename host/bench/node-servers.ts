// The two nodes that the benchmark compares, each in a process of its own with its chain on disk.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { Chain } from "../chain";
import { packageDirectory } from "../client/wasm-files";

export const WASMD = join(packageDirectory, "build/wasmd");
export const CHAIN_ID = "bench-1";
const FUNDS = { denom: "uusd", amount: "1000000000000000" };
const START_TIMEOUT_MS = 120_000;

export interface Server {
  readonly url: string;
  /** From the start of the process until it would take a transaction. */
  readonly readyMs: number;
  stop(): Promise<void>;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

async function start([program, ...args]: string[], port: number, readyHeight: number): Promise<Server> {
  const [url, began] = [`http://127.0.0.1:${port}`, performance.now()];
  const child = spawn(program, args, { stdio: "ignore" });
  const exited = once(child, "exit");
  const stop = async (): Promise<void> => void (child.kill(), await exited);
  const height = async (): Promise<number> =>
    Number((await (await fetch(`${url}/abci_info`)).json()).result.response.last_block_height);
  while (!((await height().catch(() => 0)) >= readyHeight)) {
    if (child.exitCode !== null || performance.now() - began > START_TIMEOUT_MS) {
      await stop();
      throw new Error(`this did not start: ${program} ${args.join(" ")}`);
    }
    await sleep(10);
  }
  return { url, readyMs: Math.round(performance.now() - began), stop };
}

/** With its usual settings, or with these flags. */
export async function startLimitbook(home: string, funded: string, flags: string[]): Promise<Server> {
  const chain = await Chain.open(join(home, "chain"), { chainId: CHAIN_ID });
  await chain.mint(funded, [FUNDS]);
  await chain.close();
  const [port] = await freePorts(1);
  const main = join(packageDirectory, "build/host/cli/main.js");
  return start(
    [process.execPath, main, "node", "--home", home, "--port", `${port}`, "--rest-port", "0", ...flags],
    port,
    1,
  );
}

/** Tuned: a short pause between blocks, no second check of the mempool, no log, no peers, no REST. */
export async function startWasmd(home: string, funded: string, timeoutCommit: string): Promise<Server> {
  const wasmd = (line: string): Promise<unknown> =>
    promisify(execFile)(WASMD, [...line.split(" "), "--home", home]);
  await wasmd(`init node --chain-id ${CHAIN_ID}`);
  await wasmd("keys add validator --keyring-backend test");
  await wasmd("genesis add-genesis-account validator 1000000000000stake --keyring-backend test");
  await wasmd(`genesis add-genesis-account ${funded} ${FUNDS.amount}${FUNDS.denom}`);
  await wasmd(
    `genesis gentx validator 250000000stake --chain-id ${CHAIN_ID} --ip 127.0.0.1 --keyring-backend test`,
  );
  await wasmd("genesis collect-gentxs");
  const path = join(home, "config/config.toml");
  const config = readFileSync(path, "utf8")
    .replace(/^timeout_commit = .*/m, `timeout_commit = "${timeoutCommit}"`)
    .replace(/^recheck = .*/m, "recheck = false");
  writeFileSync(path, config);
  const [port, p2pPort, grpcPort] = await freePorts(3);
  const flags = `--log_level disabled --api.enable=false --p2p.pex=false --rpc.pprof_laddr= --minimum-gas-prices 0.025uusd`;
  const addresses = `--rpc.laddr tcp://127.0.0.1:${port} --p2p.laddr tcp://127.0.0.1:${p2pPort} --grpc.address 127.0.0.1:${grpcPort}`;
  return start([WASMD, "start", "--home", home, ...`${flags} ${addresses}`.split(" ")], port, 2);
}
