import { SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import { DirectSecp256k1HdWallet } from "@cosmjs/proto-signing";
import { GasPrice } from "@cosmjs/stargate";
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { Chain } from "../../host/chain";
import { freePorts } from "../support/scratch";

const WASMD = resolve(__dirname, "../../build/wasmd");
const LIMITBOOK = resolve(__dirname, "../../build/host/cli/main.js");
const START_TIMEOUT_MS = 120_000;

export const GAS_PRICE = "0.025stake";
/** What each account holds of each denom at first. */
export const FUNDS = "1000000000000000";

/** jest.config.js runs the tests of `--node` once for each. */
export const NODE_KIND: "wasmd" | "limitbook" = globalThis.NODE_KIND ?? "wasmd";

/** For tests that wait for blocks to pass. wasmd always has this timer, and our node then has it too. */
export const QUICK_BLOCKS = { timeout_commit: '"150ms"' };

export interface NodeOptions {
  kind?: typeof NODE_KIND;
  /** wasmd serves REST only if asked to. */
  hasRest?: boolean;
  chainId?: string;
  /** How many funded accounts to make, each with a mnemonic of its own. */
  accounts?: number;
  /** Besides `stake`, which pays for gas. */
  denoms?: string[];
  /** Accounts to fund instead of new ones: for the same people on a second chain. */
  mnemonics?: string[];
  /** Only the first account may upload code. */
  hasPermissionedUploads?: boolean;
  /** Lines of config.toml to replace, as in `{ indexer: '"null"' }`. */
  config?: Record<string, string>;
}

export interface NodeAccount {
  address: string;
  mnemonic: string;
  client: SigningCosmWasmClient;
}

export interface WasmdNode {
  url: string;
  rest: string;
  home: string;
  chainId: string;
  accounts: NodeAccount[];
  /** Runs the wasmd command with this node's home directory, and gives its standard output. */
  wasmd(...args: string[]): Promise<string>;
  /** Ends the process but keeps its state; `resume` starts it again at the same address, with any more flags. */
  pause(): Promise<void>;
  resume(...flags: string[]): Promise<void>;
  stop(): Promise<void>;
}

async function writeGenesis(wasmd: WasmdNode["wasmd"], chainId: string, funded: string[], denoms: string[]) {
  const keyring = ["--keyring-backend", "test"];
  await wasmd("init", "node", "--chain-id", chainId);
  await wasmd("keys", "add", "validator", ...keyring);
  await wasmd("genesis", "add-genesis-account", "validator", "1000000000000stake", ...keyring);
  const coins = ["stake", ...denoms].map((denom) => FUNDS + denom).join();
  for (const address of funded) await wasmd("genesis", "add-genesis-account", address, coins);
  await wasmd(
    "genesis",
    "gentx",
    "validator",
    "250000000stake",
    "--chain-id",
    chainId,
    "--ip",
    "127.0.0.1",
    ...keyring,
  );
  await wasmd("genesis", "collect-gentxs");
}

/** Writes the genesis, and gives the command line that starts the node with any more of wasmd's flags. */
async function prepareWasmd({ home, wasmd, chainId, addresses, denoms, ports }, options: NodeOptions) {
  await writeGenesis(wasmd, chainId, addresses, denoms);
  const edit = (file: string, change: (text: string) => string) =>
    writeFileSync(join(home, file), change(readFileSync(join(home, file), "utf8")));
  for (const [name, value] of Object.entries({ ...QUICK_BLOCKS, ...options.config })) {
    edit("config/config.toml", (text) =>
      text.replace(new RegExp(`^${name} = .*`, "m"), `${name} = ${value}`),
    );
  }
  if (options.hasPermissionedUploads) {
    edit("config/genesis.json", (text) => {
      const genesis = JSON.parse(text);
      const access = { permission: "AnyOfAddresses", addresses: [addresses[0]] };
      genesis.app_state.wasm.params.code_upload_access = access;
      return JSON.stringify(genesis);
    });
  }

  const [rpcPort, restPort, p2pPort, grpcPort] = ports;
  const flags = [
    ...["--home", home, "--log_level", "error", "--p2p.pex=false"],
    ...[`--api.enable=${options.hasRest ?? false}`, "--api.address", `tcp://127.0.0.1:${restPort}`],
    ...["--rpc.laddr", `tcp://127.0.0.1:${rpcPort}`, "--p2p.laddr", `tcp://127.0.0.1:${p2pPort}`],
    // Without gRPC, the node does not simulate transactions over its RPC either.
    ...["--grpc.address", `127.0.0.1:${grpcPort}`, "--rpc.pprof_laddr="],
  ];
  return (more: string[]) => [WASMD, "start", ...flags, ...more];
}

/** The same for `limitbook node`. It has a timer only if the test asks for a time between blocks. */
async function prepareLimitbook({ home, chainId, addresses, denoms, ports }, options: NodeOptions) {
  const { timeout_commit: blockTime, ...others } = options.config ?? {};
  if (options.hasPermissionedUploads || Object.keys(others).length > 0)
    throw new Error("only wasmd has these settings");
  const chain = await Chain.open(join(home, "chain"), { chainId });
  const coins = ["stake", ...denoms].map((denom) => ({ denom, amount: FUNDS }));
  for (const address of addresses) await chain.mint(address, coins);
  await chain.close();
  const flags = [
    "--home",
    home,
    "--port",
    `${ports[0]}`,
    "--rest-port",
    `${ports[1]}`,
    "--gas-price",
    "0stake",
  ];
  if (blockTime) flags.push("--block-time", JSON.parse(blockTime));
  const translated = (flag: string) => flag.replace("--minimum-gas-prices", "--gas-price");
  return (more: string[]) => [process.execPath, LIMITBOOK, "node", ...flags, ...more.map(translated)];
}

/** NaN while the node does not answer. */
async function heightAt(url: string): Promise<number> {
  const status = await fetch(`${url}/status`).then(
    (response) => response.json(),
    () => undefined,
  );
  return Number(status?.result?.sync_info.latest_block_height);
}

/** Starts a new one-node chain on loopback. Call `stop` in `afterAll`. */
export async function startNode(options: NodeOptions = {}): Promise<WasmdNode> {
  const { kind = NODE_KIND, chainId = "testing", accounts: count = 3, denoms = ["uatom", "uusd"] } = options;
  const walletOptions = { prefix: "wasm" };
  const wallets = await Promise.all(
    options.mnemonics?.map((mnemonic) => DirectSecp256k1HdWallet.fromMnemonic(mnemonic, walletOptions)) ??
      Array.from({ length: count }, () => DirectSecp256k1HdWallet.generate(12, walletOptions)),
  );
  const addresses = await Promise.all(wallets.map(async (wallet) => (await wallet.getAccounts())[0].address));

  const home = mkdtempSync(join(tmpdir(), "limitbook-wasmd-"));
  const wasmd = async (...args: string[]) =>
    (await promisify(execFile)(WASMD, [...args, "--home", home])).stdout;
  const ports = await freePorts(4);
  const [url, rest] = ports.map((port) => `http://127.0.0.1:${port}`);
  const setting = { home, wasmd, chainId, addresses, denoms, ports };
  const commandOf = await (kind === "wasmd" ? prepareWasmd : prepareLimitbook)(setting, options);
  let child: ChildProcess;
  const isRunning = () => child.exitCode === null && child.signalCode === null;

  async function pause() {
    if (!isRunning()) return;
    child.kill("SIGTERM");
    await once(child, "exit");
  }

  async function stop() {
    await pause();
    rmSync(home, { recursive: true, force: true });
  }

  async function resume(...moreFlags: string[]) {
    const log = openSync(join(home, "log"), "w");
    const [program, ...args] = commandOf(moreFlags);
    child = spawn(program, args, { stdio: ["ignore", log, log] });
    closeSync(log);
    // wasmd refuses every signature until it has made a block since its start.
    let firstHeight = NaN;
    for (const deadline = Date.now() + START_TIMEOUT_MS; ; await sleep(50)) {
      const height = await heightAt(url);
      if (
        kind === "wasmd"
          ? height > firstHeight + 1
          : readFileSync(join(home, "log"), "utf8").includes("Ctrl-C")
      )
        return;
      firstHeight ||= height;
      if (isRunning() && Date.now() < deadline) continue;
      const output = readFileSync(join(home, "log"), "utf8");
      await stop();
      throw new Error(`${kind} did not start:\n${output.slice(-3_000)}`);
    }
  }

  await resume();
  const clientOptions = { gasPrice: GasPrice.fromString(GAS_PRICE), broadcastPollIntervalMs: 50 };
  const accounts = await Promise.all(
    wallets.map(async (wallet, index) => ({
      address: addresses[index],
      mnemonic: wallet.mnemonic,
      client: await SigningCosmWasmClient.connectWithSigner(url, wallet, clientOptions),
    })),
  );
  return { url, rest, home, chainId, accounts, wasmd, pause, resume, stop };
}
