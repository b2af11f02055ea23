import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "./wasm";

export const blocksOf = (page, language) =>
  [
    ...readFileSync(join(ROOT, page), "utf8").matchAll(
      new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"),
    ),
  ].map(([, block]) => block);

/** Runs a script in `directory` and gives its output. `limitbook` and the `commands` (words by name) are on its path. */
export async function runShell(script, directory, commands = {}) {
  const bin = join(directory, "bin");
  mkdirSync(bin);
  const limitbook = [process.execPath, join(ROOT, "build/host/cli/main.js")];
  for (const [name, words] of Object.entries({ limitbook, ...commands })) {
    writeFileSync(join(bin, name), `#!/bin/sh\nexec ${words.map((word) => `'${word}'`).join(" ")} "$@"\n`, {
      mode: 0o755,
    });
  }
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: directory };
  return (
    await promisify(execFile)("bash", ["--norc", "-euo", "pipefail", "-c", script], { cwd: directory, env })
  ).stdout;
}
