// npm run test:mutants [-- WORD]: breaks a contract on purpose, one way at a time, and expects its tests to fail.
// WORD keeps the breaks whose contract or name contains it; it may be a regular expression.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { compile } from "../../tools/compile.mjs";

const word = new RegExp(process.argv[2] ?? "");
const scratch = mkdtempSync(join(tmpdir(), "limitbook-mutants-"));

/** Half the time of a full optimisation. The unbroken contract is built so too, and must pass. */
const QUICK_BUILD = ["--optimizeLevel", "1", "--shrinkLevel", "0"];

async function build(folder, change) {
  let places = 0;
  const edit = (path, text) => {
    if (path !== `assembly/${change?.file}`) return text;
    places = text.split(change.from).length - 1;
    return text.replace(change.from, () => change.to);
  };
  const { wasm } = await compile(`assembly/${folder}/contract.ts`, "contract", edit, QUICK_BUILD);
  if (change && places !== 1)
    throw new Error(`"${change.name}": its text stands ${places} times in ${change.file}, not once`);
  const path = join(scratch, `${folder.replaceAll("-", "_")}.wasm`);
  writeFileSync(path, wasm);
  return path;
}

// Pinned gas changes with any edit, so it would notice every break and prove nothing. Jest would start with the
// slowest files, so those wait until the others have passed.
const SLOW = "(model|rounding|released|schema|input|price)\\.test";
const STAGES = [
  (folder) => [`${folder}/`, `gas\\.test|${SLOW}`],
  (folder) => [`${folder}/${SLOW}`, "gas\\.test"],
];

function stagePasses([files, ignored], wasmPath) {
  const args = [`tests/assembly/${files}`, "--bail", "--runInBand", "--testPathIgnorePatterns", ignored];
  const env = { ...process.env, MUTANT_WASM: wasmPath };
  const { status, stderr } = spawnSync("node_modules/.bin/jest", args, {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0 && !/^Tests: .*\d+ failed/m.test(stderr)) throw new Error(`jest did not run:\n${stderr}`);
  return status === 0;
}

const testsPass = (folder, wasmPath) => STAGES.every((stage) => stagePasses(stage(folder), wasmPath));

let noticed = 0;
let unnoticed = 0;
try {
  for (const list of readdirSync(new URL("lists", import.meta.url))) {
    const folder = basename(list, ".mjs");
    const { default: all } = await import(`./lists/${list}`);
    const breaks = all.filter(({ name }) => word.test(`${folder} ${name}`));
    if (breaks.length > 0 && !testsPass(folder, await build(folder)))
      throw new Error(`the tests of ${folder} fail with no break`);
    for (const change of breaks) {
      const survived = testsPass(folder, await build(folder, change));
      console.log(`${survived ? "UNNOTICED" : "noticed  "} ${folder}: ${change.name}`);
      if (survived) unnoticed++;
      else noticed++;
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(`${noticed} passed, ${unnoticed} failed`);
process.exitCode = noticed > 0 && unnoticed === 0 ? 0 : 1;
