// Starts the built command's page, as a user would.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { newMnemonic, practiceSigner, Trader } from "../../../host/web/page/signing/trader";
import { fromWire, toWire } from "../../../host/web/wire";
import { MAIN } from "../cli/command-line";

export const ATOM_USD = "coin:uatom,coin:uusd";

const running = new Set();
afterAll(() => Promise.all([...running].map((stop) => stop())));

export async function startUi(args, options = {}) {
  const child = spawn(process.execPath, [MAIN, "ui", "--json", "--port", "0", ...args], options);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const ended = once(child, "close");
  async function stop() {
    running.delete(stop);
    child.kill("SIGTERM");
    return (await ended)[0];
  }
  running.add(stop);
  const [firstLine] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  if (typeof firstLine !== "string") throw new Error(`limitbook ui ended: ${stderr}`);
  const { url } = JSON.parse(firstLine);

  async function ask(path, body = undefined) {
    const post = body && {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: toWire(body),
    };
    const answer = fromWire(await (await fetch(`${url}/app/${path}`, post)).text());
    if (answer.error) throw new Error(answer.error);
    return answer;
  }

  /** A funded account that signs as the page does. `wrap` may change its wallet, and `rpc` stand in for the relay. */
  async function newTrader({ wrap = (signer) => signer, rpc = `${url}/rpc`, patience = {} } = {}) {
    const signer = await wrap(await practiceSigner(newMnemonic(), "wasm"));
    const trader = await Trader.connect(rpc, await ask("setup"), signer, { pollMs: 10, ...patience });
    await ask("faucet", { address: trader.address });
    return trader;
  }

  return { url, firstLine, stop, ask, newTrader };
}

/** Sends what was prepared, and gives each stage that it reported up to then. */
export async function stagesOf(prepared) {
  const stages = [];
  await prepared.send((progress) => stages.push(progress));
  return stages;
}

/** Waits for a condition with no limit of its own, so that a slow machine only takes longer. */
export async function until(condition) {
  for (;;) {
    const result = await condition();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}
