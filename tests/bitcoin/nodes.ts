// Real nodes in regtest, on loopback, with no peers, wallet or index.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Rpc } from "../../host/swap/bitcoin/rpc";
import { freePort, scratch } from "../support/scratch";
import { ROOT } from "../support/wasm";

/** run.mjs finds it. */
export const LITECOIND = process.env.LITECOIND;
export const BTCD = join(ROOT, "build/btcd");
export const NODES = ["btcd", "litecoind"];

const KINDS = {
  btcd(directory, port) {
    const [password_file, config] = [join(directory, "password"), join(directory, "btcd.conf")];
    writeFileSync(password_file, "open sesame\n");
    writeFileSync(config, "");
    const paths = [`--datadir=${directory}`, `--logdir=${directory}`, `--configfile=${config}`];
    const flags = ["--regtest", "--nolisten", "--nodnsseed", "--notls", "--rejectnonstd"];
    return {
      command: [BTCD, ...paths, ...flags, `--rpclisten=127.0.0.1:${port}`, "-u", "swap", "-P", "open sesame"],
      settings: { bitcoin: "regtest", user: "swap", password_file },
    };
  },
  litecoind(directory, port) {
    const alone = ["-regtest", "-connect=0", "-listen=0", "-dnsseed=0", "-disablewallet"];
    const policy = ["-acceptnonstdtxn=0", "-mempoolreplacement=1", "-vbparams=mweb:0:0"];
    const rpc = ["-rpcbind=127.0.0.1", "-rpcallowip=127.0.0.1", `-rpcport=${port}`];
    return {
      command: [LITECOIND, `-datadir=${directory}`, ...alone, ...policy, ...rpc],
      settings: { bitcoin: "litecoin-regtest", cookie_file: join(directory, "regtest/.cookie") },
    };
  },
};

const running = new Set();
afterAll(() => Promise.all([...running].map((node) => node.stop())));

/** `changed` gives the command's arguments from the usual ones. */
export async function startNode(kind, changed = (args) => args) {
  const port = await freePort();
  const directory = scratch();
  const { command, settings } = KINDS[kind](directory, port);
  let child, ended;
  const node = {
    settings: { ...settings, node: `http://127.0.0.1:${port}` },
    async start() {
      // btcd makes a folder in its home, whatever its flags say.
      child = spawn(command[0], changed(command.slice(1)), { env: { HOME: directory } });
      running.add(node);
      let output = "";
      for (const stream of [child.stdout, child.stderr])
        stream.on("data", (text) => (output = (output + text).slice(-2_000)));
      ended = once(child, "close");
      const isUp = () => new Rpc(node.settings).call("getblockhash", [0]).catch(() => false);
      while (!(await isUp())) {
        if (await Promise.race([ended, sleep(50)])) throw new Error(`${kind} did not start:\n${output}`);
      }
    },
    async stop(signal = "SIGKILL") {
      child.kill(signal);
      await ended;
      running.delete(node);
    },
  };
  await node.start();
  return node;
}
