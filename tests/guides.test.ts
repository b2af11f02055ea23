// The three guides for newcomers: each runs as typed, and prints what its `text` blocks show.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { scratch } from "./support/scratch";
import { blocksOf, runShell } from "./support/shell-examples";
import { expectShown } from "./support/shown-output";
import { ROOT } from "./support/wasm";

test("the traders' guide prints what it shows", async () => {
  const page = "docs/for-traders.md";
  // `env` stands in for npx: it runs the `limitbook` on the path, and never asks a registry.
  const output = await runShell(blocksOf(page, "sh").join(""), scratch(), { npx: ["env"] });
  expectShown(output, blocksOf(page, "text"));
});

test.each(["docs/for-bot-writers.md", "docs/for-contract-developers.md"])(
  "the program in %s prints what it shows",
  async (page) => {
    const args = ["--input-type=module", "--eval", blocksOf(page, "js")[0]];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT });
    expectShown(stdout, blocksOf(page, "text"));
  },
);
