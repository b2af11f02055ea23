// The page, as an installed package serves it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** `project` has the package installed, and none of the tools that built its page. */
export async function checkPage(project, env) {
  const command = join(project, "node_modules/.bin/limitbook");
  const stdio = ["ignore", "pipe", "inherit"];
  const child = spawn(command, ["ui", "--demo", "--port", "0", "--json"], { cwd: project, env, stdio });
  const ended = once(child, "close");
  try {
    const [firstLine] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
    assert.equal(typeof firstLine, "string", "limitbook ui ended before it gave an address");
    const read = async (path) => {
      const response = await fetch(`${JSON.parse(firstLine).url}/${path}`);
      assert.equal(response.status, 200, path);
      return response.text();
    };
    // Each file that the page or another of its files names, the signing code included.
    const names = new Set(["", "icon.svg", "licences.txt"]);
    for (const name of names) {
      for (const [, file] of (await read(name)).matchAll(/"(?:\.\/)?([\w-]+-[A-Z\d]{8}\.\w+)"/g))
        names.add(file);
    }
    assert.match([...names].join(" "), /main-.*trader-/);
    const tickers = JSON.parse(await read("api/tickers"));
    assert.deepEqual(tickers.map(({ ticker_id }) => ticker_id).sort(), ["ATOM_USD", "LUX_USD"]);
  } finally {
    child.kill("SIGTERM");
  }
  assert.equal((await ended)[0], 0);
}
