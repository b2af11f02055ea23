import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { ROOT } from "../support/wasm";
import { BTCD } from "./nodes";

const play = (program) =>
  promisify(execFile)(process.execPath, ["examples/luxgate-bitcoin.mjs", program], { cwd: ROOT });

test("the example plays LuxGate's five steps with regtest bitcoin", async () => {
  const { stdout } = await play(BTCD);
  expect(stdout).toContain("maker: Traded 2000000ulux on lux-1 for 100000000sat on bitcoin-regtest");
  expect(stdout).toContain("taker: Traded 100000000sat on bitcoin-regtest for 2000000ulux on lux-1");
  const feeOf = (what) => BigInt(new RegExp(`sent the ${what} \\w+ with a fee of (\\d+)`).exec(stdout)[1]);
  expect(stdout.trimEnd().split("\n").slice(-3)).toEqual([
    '{"sell":[],"buy":[]}',
    `The maker holds 10000000 ulux and ${100_000_000n - feeOf("redeem")} sat`,
    `The taker holds 2000000 ulux and ${4_900_000_000n - feeOf("funding")} sat in change`,
  ]);
});

test("without btcd it says what it needs", async () => {
  await expect(play("./no-such-program")).rejects.toThrow("give its path as the argument");
});
