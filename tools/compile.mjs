import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/**
 * Compiles one entry file with a target of asconfig.json. `edit(path, text)` may change a source on its way
 * to the compiler. Returns the module and the project files that went into it.
 */
export async function compile(entry, target, edit = (_path, text) => text, moreFlags = []) {
  const { default: asc } = await import("assemblyscript/asc");
  const sources = [];
  let wasm;
  // The compiler finds a local transform only through an absolute path to its configuration.
  const flags = ["--config", resolve("asconfig.json"), "--target", target, "--outFile", "out.wasm"];
  const { error, stderr } = await asc.main([entry, ...flags, ...moreFlags], {
    readFile(name, directory) {
      const path = relative(".", resolve(directory, name)).replaceAll("\\", "/");
      if (!existsSync(path)) return null;
      if (!path.includes("node_modules")) sources.push(path);
      return edit(path, readFileSync(path, "utf8"));
    },
    writeFile(_name, contents) {
      wasm = contents;
    },
  });
  if (error) throw new Error(`${entry} does not compile: ${error.message}\n${stderr}`);
  return { wasm, sources };
}

const TOOLCHAIN = [
  "asconfig.json",
  "tools/compile.mjs",
  "tools/start-from-allocate.mjs",
  "package-lock.json",
];
const fingerprint = (paths) =>
  paths.map((path) => (existsSync(path) ? sha256(readFileSync(path)) : "")).join();

function writeWhole(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents);
  renameSync(`${path}.${process.pid}`, path);
}

/** Compiles `entry` to `output`, unless neither the output nor anything that went into it has changed. */
export async function compileIfStale(entry, target, output) {
  const stampPath = `build/cache/${output.replaceAll("/", "-")}.json`;
  const stamp = existsSync(stampPath) && JSON.parse(readFileSync(stampPath, "utf8"));
  if (stamp && stamp.fingerprint === fingerprint(stamp.paths)) return;
  console.error(`compiling ${output}`);
  const { wasm, sources } = await compile(entry, target);
  writeWhole(output, wasm);
  const paths = [output, ...TOOLCHAIN, ...sources];
  writeWhole(stampPath, JSON.stringify({ paths, fingerprint: fingerprint(paths) }));
}
