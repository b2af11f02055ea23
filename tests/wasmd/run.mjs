// node tests/wasmd/run.mjs [JEST ARGUMENTS]: builds wasmd and the VM driver, then runs the tests that need them.
import { spawn, spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const packages = ["github.com/CosmWasm/wasmd/cmd/wasmd", "./vmdriver"];
console.error("building wasmd and the VM driver; the first time takes some minutes");
// One of wasmd's dependencies links to the Go runtime's private functions.
const build = spawnSync(
  "go",
  ["build", "-ldflags=-checklinkname=0", "-o", `${resolve("build")}/`, ...packages],
  {
    cwd: "tests/wasmd",
    stdio: "inherit",
  },
);
if (build.status !== 0) {
  console.error(
    `these tests need Go 1.24 or later and a C compiler: ${build.error?.message ?? "go build failed"}`,
  );
  process.exit(1);
}

// Jest leads a process group of its own, so that no node outlives the run, however that ends.
const jestPath = createRequire(import.meta.url).resolve("jest/bin/jest");
const jest = spawn(
  process.execPath,
  [jestPath, "-c", "tests/wasmd/jest.config.js", ...process.argv.slice(2)],
  {
    stdio: ["ignore", "inherit", "inherit"],
    detached: true,
  },
);

function stopGroup() {
  try {
    process.kill(-jest.pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stopGroup);
jest.on("exit", (code) => {
  stopGroup();
  process.exitCode = code ?? 1;
});
