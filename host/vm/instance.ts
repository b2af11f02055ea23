import type { Bytes, NodeBuffer } from "./bytes";
import type { Call } from "./call";
import { VmError } from "./errors";
import { IMPORTS } from "./imports";
import { BLOCK_BITS, DIRTY_MAP, GAS_LEFT, MARKED_SPAN, MEMORY_BYTES, PAGE_BYTES } from "./memory-layout";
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

/** How far past the end of a marked block a store may reach. */
const MAX_OVERHANG_BYTES = MARKED_SPAN + 7;

const BLOCK_BYTES = 1 << BLOCK_BITS;
const EMPTY_BLOCK = new Uint8Array(BLOCK_BYTES + MAX_OVERHANG_BYTES);

/** For so few, a loop is faster than a call into Node. */
const MAX_LOOPED_BYTES = 24;

const cannotInstantiate = (cause: string): VmError =>
  new VmError(`Error instantiating a Wasm module: ${cause}`);

/** A running module that `reset` makes indistinguishable from a new one, at a small part of the price. */
export class Instance {
  /** The call that the imports serve. */
  call: Call | undefined;
  private readonly exports: MeteredExports;
  readonly functions = new Map<string, ContractFunction>();
  readonly allocate: ContractFunction | undefined;
  readonly deallocate: ContractFunction | undefined;
  private readonly initialBytes: number;
  /** Each block as it starts, with its overhang, up to the end of the data. */
  private readonly image: Uint8Array[] = [];
  private readonly buffer: NodeBuffer;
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
      this.functions.set(name, { params: signature.params, results: signature.results, run, takesPointers });
    }
    this.allocate = this.functions.get("allocate");
    this.deallocate = this.functions.get("deallocate");
    this.exports = linked as unknown as MeteredExports;
    const { buffer } = this.exports.memory;
    this.buffer = Buffer.from(buffer) as NodeBuffer;
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    for (let start = 0; start < module.dataEnd; start += BLOCK_BYTES) {
      const block = this.bytes.subarray(start, start + EMPTY_BLOCK.length);
      this.image.push(Buffer.compare(block, EMPTY_BLOCK) === 0 ? EMPTY_BLOCK : block.slice());
    }
    this.view.setUint32(MEMORY_BYTES, this.initialBytes, true);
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

  /** Negative once the contract's own code has run out. */
  get gasLeft(): number {
    return this.view.getInt32(GAS_LEFT + 4, true) * 2 ** 32 + this.view.getUint32(GAS_LEFT, true);
  }

  set gasLeft(vmGas: number) {
    this.view.setUint32(GAS_LEFT, vmGas >>> 0, true);
    this.view.setInt32(GAS_LEFT + 4, Math.floor(vmGas / 2 ** 32), true);
  }

  get memoryBytes(): number {
    return this.view.getInt32(MEMORY_BYTES, true);
  }

  /** By how much the present call has grown the memory. */
  get grownBytes(): number {
    return this.memoryBytes - this.initialBytes;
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
    if (bytes.length > MAX_LOOPED_BYTES) this.buffer.latin1Write(bytes, offset, bytes.length);
    else for (let i = 0; i < bytes.length; i++) this.bytes[offset + i] = bytes.charCodeAt(i);
  }

  writeUint32(offset: number, value: number): void {
    this.bytes[DIRTY_MAP + (offset >> BLOCK_BITS)] = 1;
    this.view.setUint32(offset, value, true);
  }

  /** Restores each block that was written to. */
  reset(): void {
    const { bytes, view, image } = this;
    const blocks = this.memoryBytes >> BLOCK_BITS;
    for (let first = 0; first < blocks; first += 8) {
      // Eight marks at a time.
      if (view.getFloat64(DIRTY_MAP + first, true) === 0) continue;
      for (let block = first; block < first + 8; block++) {
        if (bytes[DIRTY_MAP + block] === 0) continue;
        bytes.set(block < image.length ? image[block] : EMPTY_BLOCK, block << BLOCK_BITS);
        bytes[DIRTY_MAP + block] = 0;
      }
    }
    view.setUint32(MEMORY_BYTES, this.initialBytes, true);
    this.exports.resetGlobals();
    this.call = undefined;
  }
}
