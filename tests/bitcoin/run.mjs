// node tests/bitcoin/run.mjs [JEST ARGUMENTS]: builds btcd and finds litecoind, then runs the tests that need them.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { runJestInGroup } from "../support/jest-group.mjs";

function fail(message) {
  console.error(message);
  process.exit(1);
}

// The litecoind on Debian's PATH is a wrapper that writes to the user's home.
const LITECOIND = process.env.LITECOIND ?? "/usr/lib/litecoin/litecoind";
if (!existsSync(LITECOIND))
  fail(`there is no ${LITECOIND}; run \`apt-get install litecoind\`, or set LITECOIND to the program's path`);

console.error("building btcd; the first time takes about a minute");
const build = spawnSync("go", ["build", "-o", `${resolve("build")}/`, "github.com/btcsuite/btcd"], {
  cwd: "tests/bitcoin",
  stdio: "inherit",
});
if (build.status !== 0)
  fail(`these tests need Go 1.25 or later: ${build.error?.message ?? "go build failed"}`);

runJestInGroup("tests/bitcoin/jest.config.js", { LITECOIND });
