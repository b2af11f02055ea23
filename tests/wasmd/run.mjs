// node tests/wasmd/run.mjs [JEST ARGUMENTS]: builds wasmd and the VM driver, installs the clients that we did not
// write, then runs the tests that need them.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWasmd } from "../support/go-build.mjs";
import { runJestInGroup } from "../support/jest-group.mjs";

console.error("building wasmd and the VM driver; the first time takes some minutes");
buildWasmd("./vmdriver");

/** Runs the commands, unless the file that lists what they install is as it was the last time. */
function installOnce(list, directory, needs, ...commands) {
  const [wanted, stamp] = [readFileSync(list, "utf8"), join(directory, ".installed")];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.error(`installing what ${list} lists`);
  for (const [program, ...args] of commands) {
    const { status, error } = spawnSync(program, args, { stdio: "inherit" });
    if (status === 0) continue;
    console.error(`these tests need ${needs}: ${error?.message ?? `${program} failed`}`);
    process.exit(1);
  }
  writeFileSync(stamp, wanted);
}

const CLIENTS = "tests/wasmd/clients";
installOnce(`${CLIENTS}/package-lock.json`, `${CLIENTS}/node_modules`, "Keplr's libraries from npm", [
  ...["npm", "ci", "--prefix", CLIENTS],
  ...["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"],
]);
installOnce(
  `${CLIENTS}/requirements.txt`,
  "build/cosmpy",
  "Python 3.10 or later with venv, and cosmpy from PyPI",
  ["python3", "-m", "venv", "--clear", "build/cosmpy"],
  [
    "build/cosmpy/bin/pip",
    "install",
    "--quiet",
    "--disable-pip-version-check",
    "-r",
    `${CLIENTS}/requirements.txt`,
  ],
);

runJestInGroup("tests/wasmd/jest.config.js");
