import { execFile } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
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

test("the commands of docs/deployment.md run as typed", async () => {
  const directory = scratch();
  symlinkSync(BUILD, join(directory, "build"));
  const { mnemonic } = node.accounts[0];
  writeFileSync(join(directory, "mnemonic.txt"), `${mnemonic}\n`);
  const script = blocksOf("docs/deployment.md", "sh").join("").replace("http://127.0.0.1:26657", node.url);

  const output = await runShell(script, directory, { wasmd: [join(BUILD, "wasmd")] });
  expect(output).toMatch(/ask +9\.5 +10 /);
  expect(output).toMatch(/the same as this package's\nadmin +none/);
  expect(output).not.toContain("NOT the same");
  expect(output).toContain("the same code");
  expect(output).toContain("Made 1 trade");
  expect(output).not.toContain(mnemonic);
});
