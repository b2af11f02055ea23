import { invalidModule } from "./errors";
import { IMPORTS } from "./imports";
import { MAX_MEMORY_PAGES } from "./memory-layout";
import { exportedFunctions, type WasmModule } from "./wasm-module";

/** What stock wasmd offers. */
const CAPABILITIES = new Set([
  ...["iterator", "staking", "stargate", "ibc2"],
  ...["1_1", "1_2", "1_3", "1_4", "2_0", "2_1", "2_2"].map((version) => `cosmwasm_${version}`),
]);

function checkCount(what: string, count: number, limit: number): void {
  if (count > limit) throw invalidModule(`the contract has ${count} ${what}; the limit is ${limit}`);
}

const largest = (counts: number[]): number => counts.reduce((a, b) => Math.max(a, b), 0);
const total = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);

function checkTableAndMemory({ tables, memories }: WasmModule): void {
  checkCount("tables", tables.length, 1);
  for (const { maximum } of tables) {
    if (maximum === undefined) throw invalidModule("the table must declare a maximum size");
    checkCount("table entries", maximum, 2_500);
  }
  if (memories.length !== 1) throw invalidModule(`the contract has ${memories.length} memories, not one`);
  checkCount("pages of initial memory", memories[0].initial, MAX_MEMORY_PAGES);
  if (memories[0].maximum !== undefined) throw invalidModule("the memory must not declare a maximum size");
}

function checkExports(module: WasmModule): void {
  const names = exportedFunctions(module).map(({ name }) => name);
  const versions = names.filter((name) => name.startsWith("interface_version_"));
  if (versions.join() !== "interface_version_8") {
    const found = JSON.stringify(versions.slice(0, 5));
    throw invalidModule(`the one version marker must be interface_version_8; the contract exports ${found}`);
  }
  for (const name of ["allocate", "deallocate"]) {
    if (!names.includes(name)) throw invalidModule(`the contract does not export the function ${name}`);
  }
  for (const name of names) {
    const capability = name.startsWith("requires_") && name.slice("requires_".length);
    if (capability && !CAPABILITIES.has(capability)) {
      throw invalidModule(`the contract requires the unavailable capability ${JSON.stringify(capability)}`);
    }
  }
}

function checkImports({ imports }: WasmModule): void {
  checkCount("imports", imports.length, 100);
  for (const { name } of imports) {
    if (!IMPORTS.has(name)) throw invalidModule(`the import ${JSON.stringify(name)} is not supported`);
  }
}

function checkFunctions({ types, functions }: WasmModule): void {
  const locals = functions.map(({ localCount }) => localCount);
  checkCount("functions", functions.length, 20_000);
  checkCount("parameters in one function", largest(types.map(({ params }) => params.length)), 100);
  checkCount("results in one function", largest(types.map(({ results }) => results.length)), 1);
  checkCount("parameters in all", total(functions.map(({ signature }) => signature.params.length)), 10_000);
  checkCount("locals in one function", largest(locals), 100);
  checkCount("locals in all", total(locals), 10_000);
}

/** The rules that a chain applies at upload, but for those on operators, which metering applies. */
export function validate(module: WasmModule, wasm: Uint8Array): void {
  checkTableAndMemory(module);
  checkExports(module);
  checkImports(module);
  checkFunctions(module);
  try {
    new WebAssembly.Module(wasm as BufferSource);
  } catch (error) {
    throw invalidModule((error as Error).message.replace("WebAssembly.Module(): ", ""));
  }
}
