import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { ROOT } from "../../support/wasm";
import { runConsoleBlocks } from "./console-blocks";

test.each(["docs/board.md", "docs/swap.md"])("the commands in %s print what it shows", async (page) => {
  expect(await runConsoleBlocks(page)).toBeGreaterThan(8);
});

test("the example plays LuxGate's five steps with two processes and two chains", async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ["examples/luxgate-scenario.mjs"], {
    cwd: ROOT,
  });
  expect(stdout).toMatch(/^2\. .*\n.*\n\{"sell":\[\{"owner":"wasm1\w+","price":0\.5,"quantity":2,/m);
  expect(stdout).toContain("maker: Traded 2000000ulux on lux-1 for 100000000sat on btc-1");
  expect(stdout).toContain("taker: Traded 100000000sat on btc-1 for 2000000ulux on lux-1");
  expect(stdout.trimEnd().split("\n").slice(-3)).toEqual([
    '{"sell":[],"buy":[]}',
    "The maker holds 10000000 ulux and 100000000 sat",
    "The taker holds 2000000 ulux and 0 sat",
  ]);
});
