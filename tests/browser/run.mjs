// node tests/browser/run.mjs [JEST ARGUMENTS]: finds Chromium, builds wasmd if it is missing, then drives the page.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { runJestInGroup } from "../support/jest-group.mjs";

function fail(message) {
  console.error(message);
  process.exit(1);
}

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const CHROMIUM = process.env.CHROMIUM ?? onPath.find(existsSync);
if (!CHROMIUM || !existsSync(CHROMIUM))
  fail("there is no Chromium; run `apt-get install chromium`, or set CHROMIUM to the program's path");

if (!existsSync("build/wasmd")) {
  console.error("building wasmd; the first time takes some minutes");
  // One of wasmd's dependencies links to the Go runtime's private functions.
  const flags = ["-ldflags=-checklinkname=0", "-o", `${resolve("build")}/`];
  const build = spawnSync("go", ["build", ...flags, "github.com/CosmWasm/wasmd/cmd/wasmd"], {
    cwd: "tests/wasmd",
    stdio: "inherit",
  });
  if (build.status !== 0)
    fail(`these tests need Go 1.24 or later and a C compiler: ${build.error?.message ?? "go build failed"}`);
}

runJestInGroup("tests/browser/jest.config.js", { CHROMIUM });
