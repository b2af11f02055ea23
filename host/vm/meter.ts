import { InstructionReader } from "./instructions";
import { MAX_MEMORY_PAGES, PAGE_BYTES, REAL_PAGES } from "./memory-layout";
import { AT_MEMORY_BYTES, MEMORY_PAGES, meterFunction } from "./meter-function";
import { OP, TYPE } from "./operators";
import { type Chunk, join, signed, sized, unsigned, vector, WasmReader } from "./wasm-binary";
import { EXPORT_KIND, exportedFunctions, SECTION, WASM_HEADER, type WasmModule } from "./wasm-module";

/** The exports of a metered module. Those of the contract go by `contractExport(name)`. */
export interface MeteredExports {
  readonly memory: WebAssembly.Memory;
  /** Gives every global its first value. */
  resetGlobals(): void;
}

export const contractExport = (name: string): string => `contract.${name}`;

interface Helper {
  readonly name: string;
  readonly params: number[];
  readonly results: number[];
  readonly code: Chunk;
}

/** Only moves the contract's limit. */
const GROW_CODE = [
  ...[OP.localGet, 0, OP.i32Const, ...signed(MAX_MEMORY_PAGES), ...MEMORY_PAGES, OP.i32Sub, OP.i32GtU],
  ...[OP.if, TYPE.none, OP.i32Const, ...signed(-1), OP.return, OP.end],
  ...[...MEMORY_PAGES, OP.i32Const, 0, ...MEMORY_PAGES, OP.localGet, 0, OP.i32Add],
  ...[OP.i32Const, 16, OP.i32Shl, OP.i32Store, ...AT_MEMORY_BYTES],
];

function helpers(module: WasmModule): Helper[] {
  const resets = module.globals.flatMap(({ mutable, initial }, index) =>
    mutable ? [initial, [OP.globalSet, ...unsigned(index)]] : [],
  );
  return [
    { name: "grow", params: [TYPE.i32], results: [TYPE.i32], code: GROW_CODE },
    { name: "resetGlobals", params: [], results: [], code: join(resets) },
  ];
}

const exportEntry = (name: string, kind: number, index: number): Uint8Array =>
  join([sized(Buffer.from(name)), [kind], unsigned(index)]);

const SECTION_ORDER = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 10, 11];

/**
 * Adds the real VM's gas checks to a valid module, and the bookkeeping that lets one instance serve many
 * calls. Everything new goes after what is there, so no index changes.
 */
export function meter(module: WasmModule): Uint8Array<ArrayBuffer> {
  const firstHelper = module.imports.length + module.functions.length;
  const functions = helpers(module);
  const initialBytes = module.memories[0].initial * PAGE_BYTES;
  const surroundings = { instructions: new InstructionReader(module), initialBytes, grow: firstHelper };

  const sections = new Map(module.sections);
  const append = (id: number, items: Chunk[]): void => {
    const old = new WasmReader(sections.get(id) ?? Uint8Array.of(0));
    sections.set(id, join([unsigned(old.unsigned() + items.length), old.rest(), ...items]));
  };
  const types = functions.map(({ params, results }) => join([[0x60], sized(params), sized(results)]));
  const typeIndexes = functions.map((_, index) => unsigned(module.types.length + index));
  append(SECTION.type, types);
  append(SECTION.function, typeIndexes);
  sections.set(SECTION.memory, vector([[0, ...unsigned(REAL_PAGES)]]));

  const { function: functionKind, memory: memoryKind } = EXPORT_KIND;
  const entries = [
    exportEntry("memory", memoryKind, 0),
    ...functions.map(({ name }, index) => exportEntry(name, functionKind, firstHelper + index)),
    ...exportedFunctions(module).map(({ name, index }) =>
      exportEntry(contractExport(name), functionKind, index),
    ),
  ];
  const bodies = [
    ...module.functions.map((body) => meterFunction(body, surroundings)),
    ...functions.map(({ code }) => join([[0], code, [OP.end]])),
  ];
  sections.set(SECTION.export, vector(entries));
  sections.set(SECTION.code, vector(bodies.map(sized)));

  const present = SECTION_ORDER.filter((id) => sections.has(id));
  return join([WASM_HEADER, ...present.flatMap((id) => [[id], sized(sections.get(id)!)])]);
}
