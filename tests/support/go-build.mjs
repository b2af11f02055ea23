import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

/** Builds programs of the Go module in `directory` into build/, or ends the process. */
export function goBuild(directory, ...args) {
  const { status, error } = spawnSync("go", ["build", "-o", `${resolve("build")}/`, ...args], {
    cwd: directory,
    stdio: "inherit",
  });
  if (status === 0) return;
  console.error(`these tests need Go 1.25 or later and a C compiler: ${error?.message ?? "go build failed"}`);
  process.exit(1);
}

/** One of wasmd's dependencies links to the Go runtime's private functions. */
export const buildWasmd = (...morePackages) =>
  goBuild("tests/wasmd", "-ldflags=-checklinkname=0", "github.com/CosmWasm/wasmd/cmd/wasmd", ...morePackages);
