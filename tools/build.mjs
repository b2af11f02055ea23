// node tools/build.mjs [--with-tests] [NAME...]: compiles the contracts, or only the named outputs.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { compileIfStale, sha256 } from "./compile.mjs";

const { values, positionals: names } = parseArgs({
  options: { "with-tests": { type: "boolean" } },
  allowPositionals: true,
});

const wasmName = (source) => `${basename(source, ".ts").replaceAll("-", "_")}.wasm`;

const contracts = readdirSync("assembly")
  .sort()
  .map((folder) => ({
    entry: `assembly/${folder}/contract.ts`,
    target: "contract",
    output: `build/${wasmName(folder)}`,
  }))
  .filter(({ entry }) => existsSync(entry));

const testModules = (folder, target) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".ts"))
    .map((file) => ({ entry: `${folder}/${file}`, target, output: `build/test/${wasmName(file)}` }));

const modules = [...contracts];
if (values["with-tests"]) {
  modules.push(
    ...testModules("tests/contracts", "contract"),
    ...testModules("tests/assembly/exports", "loader"),
  );
}

try {
  const nameOf = ({ output }) => basename(output, ".wasm");
  const unknown = names.find((name) => !modules.some((module) => nameOf(module) === name));
  if (unknown) throw new Error(`no module is named ${unknown}; there are ${modules.map(nameOf).join(", ")}`);
  for (const module of modules) {
    if (names.length === 0 || names.includes(nameOf(module))) {
      await compileIfStale(module.entry, module.target, module.output);
    }
  }
  if (names.length === 0) {
    const lines = contracts.map(({ output }) => `${sha256(readFileSync(output))}  ${basename(output)}\n`);
    writeFileSync("build/checksums.txt", lines.join(""));
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
