import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../support/wasm";

const EXAMPLE = join(ROOT, "examples/market-maker.mjs");
const run = promisify(execFile);

test.each([
  ["coin", 0, 1],
  ["token", 2, 2],
  ["coin", 6, 3],
  ["token", 18, 4],
])("with a %s of %d decimals the bot stays within its limit after every block", async (...settings) => {
  const session = join(__dirname, "market-maker-session.mjs");
  const seen = JSON.parse((await run(process.execPath, [session, ...settings.map(String)])).stdout);
  expect(seen.keeperSetbacks).toEqual([]);
  expect(seen.transactions).toBe(seen.requotes);
  expect(seen.requotes).toBeGreaterThan(50);
  expect(seen.fills).toBeGreaterThan(50);
  expect(seen.orders).toBeGreaterThanOrEqual(3);
  for (const count of [seen.skipped, seen.keeperTrades, seen.checksAtLimit]) expect(count).toBeGreaterThan(0);
});

test("the bot runs as typed, and Ctrl-C cancels its orders", async () => {
  const bot = spawn(process.execPath, [EXAMPLE], { env: {} });
  let [stdout, stderr] = ["", ""];
  bot.stdout.on("data", (chunk) => (stdout += chunk)).once("data", () => bot.kill("SIGINT"));
  bot.stderr.on("data", (chunk) => (stderr += chunk));
  expect([await once(bot, "close"), stderr]).toEqual([[0, null], ""]);
  expect(stdout).toMatch(
    /^quoted around 10: 6 moved, 0 skipped\n(.*\n)*cancelled [1-6] orders; 0 remain open\n$/,
  );
});

test("the bot names the settings that a real chain lacks", () =>
  expect(
    run(process.execPath, [EXAMPLE], { env: { RPC_URL: "http://127.0.0.1:1", SIZE: "1" } }),
  ).rejects.toThrow("also set GAS_PRICE, MNEMONIC, BOOK, POOL, LIMIT"));
