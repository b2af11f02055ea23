import { invalidModule } from "./errors";
import { checkValueType, OP, skipImmediates, TYPE } from "./operators";
import { WasmReader } from "./wasm-binary";

export const SECTION = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
} as const;

export const EXPORT_KIND = { function: 0, memory: 2 } as const;

export interface Signature {
  readonly params: readonly number[];
  readonly results: readonly number[];
}

export interface Limits {
  readonly initial: number;
  readonly maximum?: number;
}

export interface Global {
  readonly mutable: boolean;
  /** One constant operator, without the closing `end`. */
  readonly initial: Uint8Array;
}

export interface FunctionBody {
  readonly signature: Signature;
  readonly localGroups: readonly { count: number; type: number }[];
  readonly localCount: number;
  readonly code: Uint8Array;
}

/** What validation and metering need to know about a module. */
export interface WasmModule {
  readonly sections: Map<number, Uint8Array>;
  readonly types: Signature[];
  readonly imports: { name: string; signature: Signature }[];
  readonly functions: FunctionBody[];
  readonly tables: Limits[];
  readonly memories: Limits[];
  readonly globals: Global[];
  readonly exports: { name: string; kind: number; index: number }[];
  /** Memory from this address on starts as zeros. */
  readonly dataEnd: number;
  readonly migrateVersion?: bigint;
}

export const WASM_HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

function readLimits(reader: WasmReader): Limits {
  const flags = reader.byte();
  if (flags > 1) throw invalidModule("shared and 64-bit memories and tables are not supported");
  return { initial: reader.unsigned(), maximum: flags ? reader.unsigned() : undefined };
}

function readConstant(reader: WasmReader): Uint8Array {
  const start = reader.position;
  const op = reader.byte();
  if (op === OP.refNull) checkValueType(reader.byte());
  else if (op === OP.refFunc) reader.skipInteger();
  else if (op >= OP.i32Const && op <= OP.f64Const) skipImmediates(reader, op);
  else throw invalidModule("an initial value is not a constant");
  if (reader.byte() !== OP.end) throw invalidModule("an initial value is more than one constant");
  return reader.bytes.subarray(start, reader.position - 1);
}

function readSignature(reader: WasmReader): Signature {
  if (reader.byte() !== 0x60) throw invalidModule("only function types are supported");
  const readTypes = (): number[] => reader.vector(() => checkValueType(reader.byte()));
  return { params: readTypes(), results: readTypes() };
}

function readBody(reader: WasmReader, signature: Signature | undefined): FunctionBody {
  if (!signature) throw invalidModule("there are more function bodies than functions");
  const localGroups = reader.vector(() => ({
    count: reader.unsigned(),
    type: checkValueType(reader.byte()),
  }));
  const localCount = localGroups.reduce((sum, group) => sum + group.count, 0);
  return { signature, localGroups, localCount, code: reader.rest() };
}

/** Returns the address at which the segment ends. */
function readDataSegment(reader: WasmReader): number {
  const mode = reader.unsigned();
  if (mode === 1) throw invalidModule("passive data segments need bulk memory, which is not supported");
  if (mode === 2) reader.skipInteger();
  const constant = readConstant(reader);
  if (constant[0] !== OP.i32Const) throw invalidModule("a data segment's address is not an i32");
  return new WasmReader(constant.subarray(1)).address() + reader.sized().length;
}

function checkElementSegment(reader: WasmReader): void {
  const mode = reader.unsigned();
  if (mode & 1) throw invalidModule("passive and declared elements need bulk memory, which is not supported");
  if (mode & 2) reader.skipInteger();
  readConstant(reader);
  if (mode & 2) reader.byte();
  reader.vector(() => (mode & 4 ? readConstant(reader) : reader.skipInteger()));
}

function readMigrateVersion(reader: WasmReader): bigint {
  const text = Buffer.from(reader.rest()).toString();
  const digits = /^\+?0*(\d{1,20})$/.exec(text)?.[1];
  if (digits && BigInt(digits) < 2n ** 64n) return BigInt(digits);
  throw invalidModule(`cw_migrate_version is ${JSON.stringify(text.slice(0, 40))}, not a 64-bit number`);
}

/** Reads a module's structure. Whether its code is well typed is left to the engine. */
export function readModule(wasm: Uint8Array): WasmModule {
  if (WASM_HEADER.some((byte, index) => wasm[index] !== byte)) {
    throw invalidModule("the file does not begin as a Wasm module does");
  }
  const file = new WasmReader(wasm.subarray(WASM_HEADER.length));
  const sections = new Map<number, Uint8Array>();
  let migrateVersion: bigint | undefined;
  while (!file.done) {
    const id = file.byte();
    const section = new WasmReader(file.sized());
    if (id > SECTION.dataCount) throw invalidModule(`section ${id} is not supported`);
    if (id !== SECTION.custom) sections.set(id, section.bytes);
    else {
      const name = section.name();
      if (name === "cw_migrate_version") migrateVersion = readMigrateVersion(section);
      // The real VM's compiler fails on this, though it skips anything else that is wrong with names.
      if (name === "name" && section.rest().subarray(0, 3).join() === "0,1,0")
        throw invalidModule("the module's name is empty");
    }
  }

  const items = <T>(id: number, readItem: (reader: WasmReader) => T): T[] => {
    const reader = new WasmReader(sections.get(id) ?? Uint8Array.of(0));
    return reader.vector(() => readItem(reader));
  };
  const types = items(SECTION.type, readSignature);
  const readTypeIndex = (reader: WasmReader): Signature => {
    const index = reader.unsigned();
    if (index >= types.length) throw invalidModule(`a function uses the unknown type ${index}`);
    return types[index];
  };
  const signatures = items(SECTION.function, readTypeIndex).values();
  items(SECTION.element, checkElementSegment);
  return {
    sections,
    types,
    migrateVersion,
    dataEnd: items(SECTION.data, readDataSegment).reduce((a, b) => Math.max(a, b), 0),
    imports: items(SECTION.import, (reader) => {
      const name = `${reader.name()}.${reader.name()}`;
      if (reader.byte() !== 0) throw invalidModule(`the import ${JSON.stringify(name)} is not a function`);
      return { name, signature: readTypeIndex(reader) };
    }),
    functions: items(SECTION.code, (reader) =>
      readBody(new WasmReader(reader.sized()), signatures.next().value),
    ),
    tables: items(SECTION.table, (reader) => {
      if (reader.byte() !== TYPE.funcref) throw invalidModule("only tables of functions are supported");
      return readLimits(reader);
    }),
    memories: items(SECTION.memory, readLimits),
    globals: items(SECTION.global, (reader) => {
      checkValueType(reader.byte());
      return { mutable: reader.byte() === 1, initial: readConstant(reader) };
    }),
    exports: items(SECTION.export, (reader) => ({
      name: reader.name(),
      kind: reader.byte(),
      index: reader.unsigned(),
    })),
  };
}

export const exportedFunctions = (module: WasmModule): WasmModule["exports"] =>
  module.exports.filter(({ kind }) => kind === EXPORT_KIND.function);

export const signatureOf = (module: WasmModule, index: number): Signature =>
  (module.imports[index] ?? module.functions[index - module.imports.length]).signature;
