import { invalidModule } from "./errors";
import { IMPORTS } from "./imports";
import { MAX_MEMORY_PAGES } from "./memory-layout";
import { exportedFunctions, type WasmModule } from "./wasm-module";

/** The rules of an upload in which chains differ. They have the names of `Chain`'s options. */
export interface CodeLimits {
  /** In one function. All functions together may have a hundred times as many. */
  readonly maxLocals: number;
  /** Absent: every capability is on offer. */
  readonly capabilities?: ReadonlySet<string>;
}

export const WASMD_LIMITS: Required<CodeLimits> = {
  maxLocals: 100,
  capabilities: new Set([
    ...["iterator", "staking", "stargate", "ibc2"],
    ...["1_1", "1_2", "1_3", "1_4", "2_0", "2_1", "2_2"].map((version) => `cosmwasm_${version}`),
  ]),
};

function checkCount(what: string, count: number, limit: number, hint = ""): void {
  if (count > limit) throw invalidModule(`the contract has ${count} ${what}; the limit is ${limit}${hint}`);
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
}

function checkImports({ imports }: WasmModule): void {
  checkCount("imports", imports.length, 100);
  for (const { name } of imports) {
    if (!IMPORTS.has(name)) throw invalidModule(`the import ${JSON.stringify(name)} is not supported`);
  }
}

function checkFunctions({ types, functions }: WasmModule): void {
  checkCount("functions", functions.length, 20_000);
  checkCount("parameters in one function", largest(types.map(({ params }) => params.length)), 100);
  checkCount("results in one function", largest(types.map(({ results }) => results.length)), 1);
  checkCount("parameters in all", total(functions.map(({ signature }) => signature.params.length)), 10_000);
}

export function checkLimits(module: WasmModule, { maxLocals, capabilities }: CodeLimits): void {
  const missing = exportedFunctions(module)
    .flatMap(({ name }) => /^requires_(.+)$/s.exec(name)?.[1] ?? [])
    .filter((capability) => capabilities?.has(capability) === false);
  if (missing.length > 0) {
    const names = missing.slice(0, 10).map((capability) => JSON.stringify(capability));
    throw invalidModule(
      `the contract requires the unavailable capability ${names.join(" and ")} (the option capabilities lists those on offer)`,
    );
  }
  const locals = module.functions.map(({ localCount }) => localCount);
  checkCount("locals in one function", largest(locals), maxLocals, " (the option maxLocals sets it)");
  checkCount("locals in all", total(locals), 100 * maxLocals, " (100 times the option maxLocals)");
}

/** Refuses what the engine cannot compile as a chain refuses bad code. */
export function compileModule(wasm: Uint8Array): WebAssembly.Module {
  try {
    return new WebAssembly.Module(wasm as BufferSource);
  } catch (error) {
    throw invalidModule((error as Error).message.replace("WebAssembly.Module(): ", ""));
  }
}

/** The rules that a chain applies at upload, but for those on operators, which metering applies. */
export function validate(module: WasmModule, wasm: Uint8Array, limits: CodeLimits): void {
  checkTableAndMemory(module);
  checkExports(module);
  checkImports(module);
  checkFunctions(module);
  checkLimits(module, limits);
  compileModule(wasm);
}
