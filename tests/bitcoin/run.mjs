// node tests/bitcoin/run.mjs [JEST ARGUMENTS]: builds btcd and finds litecoind, then runs the tests that need them.
import { existsSync } from "node:fs";
import { goBuild } from "../support/go-build.mjs";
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
goBuild("tests/bitcoin", "github.com/btcsuite/btcd");

runJestInGroup("tests/bitcoin/jest.config.js", { LITECOIND });
