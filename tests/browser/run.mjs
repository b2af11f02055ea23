// node tests/browser/run.mjs [JEST ARGUMENTS]: finds Chromium, builds wasmd if it is missing, then drives the page.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { buildWasmd } from "../support/go-build.mjs";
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
  buildWasmd();
}

runJestInGroup("tests/browser/jest.config.js", { CHROMIUM });
