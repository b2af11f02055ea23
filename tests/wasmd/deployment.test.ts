import { execFile } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { always, forwardTo, isBroadcast, nodeError, refusal, startGateway, times } from "../support/gateway";
import { scratch } from "../support/scratch";
import { blocksOf, runShell } from "../support/shell-examples";
import { startNode } from "./node";

const BUILD = resolve(__dirname, "../../build");
let node;
beforeAll(async () => (node = await startNode({ accounts: 1 })));
afterAll(() => node?.stop());

test("the program in docs/network.md runs as typed", async () => {
  const [source] = blocksOf("docs/network.md", "javascript");
  const args = ["--input-type=module", "--eval", source.replace("http://127.0.0.1:26657", node.url)];
  const env = { ...process.env, LIMITBOOK_MNEMONIC: node.accounts[0].mnemonic };
  // Inside the package, "limitbook" resolves to the package itself.
  expect((await promisify(execFile)(process.execPath, args, { cwd: BUILD, env })).stdout).toBe(
    "order 1 is open\n",
  );
});

function runAsDeployer(script) {
  const directory = scratch();
  symlinkSync(BUILD, join(directory, "build"));
  writeFileSync(join(directory, "mnemonic.txt"), `${node.accounts[0].mnemonic}\n`);
  return runShell(script, directory, { wasmd: [join(BUILD, "wasmd")] });
}

test("the commands of docs/deployment.md run as typed", async () => {
  const script = blocksOf("docs/deployment.md", "sh").join("").replace("http://127.0.0.1:26657", node.url);

  const output = await runAsDeployer(script);
  expect(output).toMatch(/ask +9\.5 +10 /);
  expect(output).toMatch(/the same as this package's\nadmin +none/);
  expect(output).not.toContain("NOT the same");
  expect(output).toContain("the same code");
  expect(output).toContain("Made 1 trade");
  expect(output).not.toContain(node.accounts[0].mnemonic);
});

describe("`send` of docs/deployment.md", () => {
  const definitions = blocksOf("docs/deployment.md", "sh").find((block) => block.includes("send() {"));
  const isLookup = ({ method }) => method === "tx";
  const notIndexed = () => nodeError("tx not found");

  async function store(fault, { before = "", after = "" } = {}) {
    const gateway = await startGateway(forwardTo(node.url));
    gateway.use(fault);
    const script = [
      `LIMITBOOK_NODE=${gateway.url}`,
      `{ ${definitions} } > /dev/null`,
      before,
      `send store build/swap_lock.wasm ${after}`,
    ];
    return runAsDeployer(script.join("\n")).catch(({ stdout, stderr }) => ({ stdout, stderr }));
  }
  const failure = (words) => ({ stdout: "", stderr: expect.stringMatching(words) });

  test("takes more flags, and finds a transaction that is indexed late with no event to tell of it", async () => {
    const output = await store(times(2, isLookup, notIndexed), { after: "--gas 5000000" });
    expect(JSON.parse(output)).toMatchObject({ code: 0, gas_wanted: "5000000" });
  });

  test("says why the node refused a transaction", async () => {
    const refused = always(isBroadcast, () => refusal(13, "insufficient fee"));
    expect(await store(refused, { after: "| attribute code_id" })).toEqual(failure(/insufficient fee\n$/));
  });

  test("says why a transaction failed in its block", async () => {
    const failed = always(isLookup, async (call, next) => {
      const reply = await next(call);
      if (reply.result) Object.assign(reply.result.tx_result, { code: 11, log: "out of gas" });
      return reply;
    });
    expect(await store(failed)).toEqual(failure(/out of gas\n$/));
  });

  test("does not call a transaction failed when it has no word of it", async () => {
    const hurried = 'sleep() { :; }; wasmd() { [ "$1" = tx ] && command wasmd "$@"; }';
    const output = await store((call, next) => next(call), { before: hurried });
    expect(output).toEqual(failure(/There is no word of [0-9A-F]{64}\. It may still land/));
  });
});
