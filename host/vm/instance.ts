import type { Bytes } from "./bytes";
import type { Call } from "./call";
import { VmError } from "./errors";
import { IMPORTS } from "./imports";
import { contractExport, type MeteredExports } from "./meter";
import { TYPE } from "./operators";
import {
  EXPORT_KIND,
  exportedFunctions,
  SECTION,
  type Signature,
  signatureOf,
  type WasmModule,
} from "./wasm-module";

export interface ContractFunction extends Signature {
  readonly run: (...args: number[]) => number;
  readonly takesPointers: boolean;
}

/** Node's own methods behind `toString` and `write`, which skip their handling of arguments. */
interface Latin1Buffer extends Buffer {
  latin1Slice(start: number, end: number): string;
  latin1Write(text: string, start: number, length: number): number;
}

const NOTHING_DIRTY = 2 ** 29;

const cannotInstantiate = (cause: string): VmError =>
  new VmError(`Error instantiating a Wasm module: ${cause}`);

/** A running module that `reset` makes indistinguishable from a new one, at a small part of the price. */
export class Instance {
  /** The call that the imports serve. */
  call: Call | undefined;
  readonly exports: MeteredExports;
  readonly functions = new Map<string, ContractFunction>();
  private readonly image: Uint8Array;
  private buffer!: Latin1Buffer;
  private view!: DataView;
  private hostDirtyFrom = NOTHING_DIRTY;

  constructor(module: WasmModule, metered: WebAssembly.Module) {
    if (module.sections.has(SECTION.start))
      throw cannotInstantiate("its start function would run with no gas");
    const env = Object.fromEntries(module.imports.map(({ name, signature }) => this.link(name, signature)));
    let linked: WebAssembly.Exports;
    try {
      linked = new WebAssembly.Instance(metered, { env }).exports;
    } catch (error) {
      if ((error as Error).name !== "RuntimeError") throw error;
      throw cannotInstantiate((error as Error).message);
    }
    if (!module.exports.some(({ name, kind }) => name === "memory" && kind === EXPORT_KIND.memory)) {
      throw cannotInstantiate('it does not export its memory as "memory"');
    }
    for (const { name, index } of exportedFunctions(module)) {
      const signature = signatureOf(module, index);
      const run = linked[contractExport(name)] as ContractFunction["run"];
      const takesPointers = signature.params.every((type) => type === TYPE.i32);
      this.functions.set(name, { ...signature, run, takesPointers });
    }
    this.exports = linked as unknown as MeteredExports;
    this.renewViews();
    this.image = new Uint8Array(this.buffer);
  }

  private link(name: string, { params, results }: Signature): [string, WebAssembly.ImportValue] {
    const { run, paramCount, result } = IMPORTS.get(name)!;
    const takesPointers = params.length === paramCount && params.every((type) => type === TYPE.i32);
    if (!takesPointers || results[0] !== result)
      throw cannotInstantiate(`${name} is imported with the wrong type`);
    return [
      name.slice("env.".length),
      (a: number, b: number, c: number) => this.call!.serve(run, a >>> 0, b >>> 0, c >>> 0),
    ];
  }

  /** By how much the present call has grown the memory. */
  get grownBytes(): number {
    return this.usableBytes() - this.image.length;
  }

  /** What the contract may use. The host asks this before it touches memory that the contract may have grown. */
  usableBytes(): number {
    if (this.buffer.length === 0) this.renewViews();
    return this.exports.memoryBytes();
  }

  read(offset: number, length: number): Bytes {
    return this.buffer.latin1Slice(offset, offset + length);
  }

  readUint32(offset: number): number {
    return this.view.getUint32(offset, true);
  }

  write(offset: number, bytes: Bytes): void {
    this.hostDirtyFrom = Math.min(this.hostDirtyFrom, offset);
    this.buffer.latin1Write(bytes, offset, bytes.length);
  }

  writeUint32(offset: number, value: number): void {
    this.hostDirtyFrom = Math.min(this.hostDirtyFrom, offset);
    this.view.setUint32(offset, value, true);
  }

  reset(): void {
    const usedBytes = this.usableBytes();
    const dirtyFrom = Math.min(this.hostDirtyFrom, this.exports.dirtyFrom());
    this.buffer.set(this.image.subarray(dirtyFrom), dirtyFrom);
    this.buffer.fill(0, this.image.length, usedBytes);
    this.exports.resetGlobals();
    this.hostDirtyFrom = NOTHING_DIRTY;
    this.call = undefined;
  }

  /** Growing the memory empties every older view of it. */
  private renewViews(): void {
    const { buffer } = this.exports.memory;
    this.buffer = Buffer.from(buffer) as Latin1Buffer;
    this.view = new DataView(buffer);
  }
}
