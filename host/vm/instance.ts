import type { Bytes } from "./bytes";
import type { Call } from "./call";
import { VmError } from "./errors";
import { IMPORTS } from "./imports";
import { BLOCK_BITS, DIRTY_MAP, PAGE_BYTES } from "./memory-layout";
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

/** A store marks only the block of its first byte. */
const MAX_OVERHANG_BYTES = 7;

const cannotInstantiate = (cause: string): VmError =>
  new VmError(`Error instantiating a Wasm module: ${cause}`);

/** A running module that `reset` makes indistinguishable from a new one, at a small part of the price. */
export class Instance {
  /** The call that the imports serve. */
  call: Call | undefined;
  readonly exports: MeteredExports;
  readonly functions = new Map<string, ContractFunction>();
  private readonly initialBytes: number;
  /** The memory as it starts, up to the end of its data. */
  private readonly image: Uint8Array;
  private readonly buffer: Latin1Buffer;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(module: WasmModule, metered: WebAssembly.Module) {
    if (module.sections.has(SECTION.start))
      throw cannotInstantiate("its start function would run with no gas");
    this.initialBytes = module.memories[0].initial * PAGE_BYTES;
    if (module.dataEnd > this.initialBytes) throw cannotInstantiate("its data does not fit in its memory");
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
    const { buffer } = this.exports.memory;
    this.buffer = Buffer.from(buffer) as Latin1Buffer;
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.image = this.bytes.slice(0, module.dataEnd);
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
    return this.exports.memoryBytes() - this.initialBytes;
  }

  read(offset: number, length: number): Bytes {
    return this.buffer.latin1Slice(offset, offset + length);
  }

  readUint32(offset: number): number {
    return this.view.getUint32(offset, true);
  }

  write(offset: number, bytes: Bytes): void {
    const lastBlock = (offset + bytes.length - 1) >> BLOCK_BITS;
    for (let block = offset >> BLOCK_BITS; block <= lastBlock; block++) this.bytes[DIRTY_MAP + block] = 1;
    this.buffer.latin1Write(bytes, offset, bytes.length);
  }

  writeUint32(offset: number, value: number): void {
    this.bytes[DIRTY_MAP + (offset >> BLOCK_BITS)] = 1;
    this.view.setUint32(offset, value, true);
  }

  /** Restores each run of blocks that was written to. */
  reset(): void {
    const { bytes, view } = this;
    const usedBytes = this.exports.memoryBytes();
    const blocks = usedBytes >> BLOCK_BITS;
    for (let block = 0; block < blocks; block++) {
      // Eight marks at a time.
      if (view.getFloat64(DIRTY_MAP + block) === 0) block += 7;
      else if (bytes[DIRTY_MAP + block] === 1) {
        const start = block << BLOCK_BITS;
        while (bytes[DIRTY_MAP + block] === 1) bytes[DIRTY_MAP + block++] = 0;
        this.restore(start, Math.min(usedBytes, (block << BLOCK_BITS) + MAX_OVERHANG_BYTES));
      }
    }
    this.exports.resetGlobals();
    this.call = undefined;
  }

  private restore(start: number, end: number): void {
    const { bytes, image } = this;
    if (start < image.length) bytes.set(image.subarray(start, end), start);
    if (end > image.length) bytes.fill(0, Math.max(start, image.length), end);
  }
}
