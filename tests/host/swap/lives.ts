import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratch } from "../../support/scratch";

const MAX_LIVES = 200;

/** Starts a party, with the variables that `start` is given, until it ends well. It gives the lines that it died at. */
export async function killedAtEachNews(start) {
  const path = join(scratch(), "said");
  writeFileSync(path, "");
  const variables = {
    NODE_OPTIONS: `--import=${pathToFileURL(join(__dirname, "die-at-news.mjs"))}`,
    LINES_SAID: path,
  };
  for (let lives = 1; lives < MAX_LIVES; lives++)
    if ((await start(variables).ended).code === 0) return readFileSync(path, "utf8").trim().split("\n");
  throw new Error(`it never ended: ${readFileSync(path, "utf8")}`);
}
