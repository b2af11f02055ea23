import type { Bytes } from "./bytes";
import { COST, VM_GAS_PER_GAS } from "./costs";
import { communicationError, gasDepleted, OutOfGas, VmError } from "./errors";
import type { CallHost, EntryIterator } from "./host";
import type { Import } from "./imports";
import type { ContractFunction, Instance } from "./instance";
import { TYPE } from "./operators";

const MAX_RESULT_BYTES = 64 * 2 ** 20;
const REGION_BYTES = 12;

/** The engine's words for a trap, and those of the real VM. */
const TRAPS: [RegExp, string][] = [
  [/memory access out of bounds/, "out of bounds memory access"],
  [/(divide|remainder) by zero/, "integer divide by zero"],
  [/divide result unrepresentable/, "integer overflow"],
  [/float unrepresentable/, "invalid conversion to integer"],
  [/table index is out of bounds/, "undefined element: out of bounds table access"],
  [/signature mismatch/, "indirect call type mismatch"],
  [/call stack size/, "call stack exhausted"],
];

/** Undefined for a fault of the host, which must not pass for the contract's. */
function trapText(error: unknown): string | undefined {
  if (error instanceof VmError) return error.message;
  const { name, message } = error as Error;
  if (name !== "RuntimeError" && !message.includes("Maximum call stack size")) return undefined;
  return TRAPS.find(([pattern]) => pattern.test(message))?.[1] ?? message;
}

export class ArityMismatch extends VmError {}

/** One call of an entry point: its gas, and the bytes that pass between the host and the contract. */
export class Call {
  readonly iterators: EntryIterator[] = [];
  /** VM gas that the chain's meter has already been charged. */
  externalGas = 0;
  /** VM gas for the host's own work. */
  hostGas = 0;
  private depth = 0;

  constructor(
    private readonly instance: Instance,
    readonly host: CallHost,
    readonly readonly: boolean,
  ) {}

  get gasLeft(): number {
    return Math.max(0, this.instance.gasLeft);
  }

  run(entry: string, args: readonly Bytes[]): Bytes {
    const pointers = new Array<number>(args.length);
    for (let i = 0; i < args.length; i++) pointers[i] = this.give(args[i]);
    const pointer = this.invoke(entry, this.instance.functions.get(entry), pointers, 1);
    const result = this.read(pointer, MAX_RESULT_BYTES);
    this.invoke("deallocate", this.instance.deallocate, [pointer], 0);
    return result;
  }

  serve(run: Import["run"], a: number, b: number, c: number): number | bigint | void {
    this.charge(COST.importCall);
    try {
      return run(this, a, b, c);
    } catch (error) {
      throw error instanceof OutOfGas ? gasDepleted() : error;
    }
  }

  charge(vmGas: number): void {
    this.hostGas += vmGas;
    this.spend(vmGas);
  }

  /** Takes from the budget what the chain's meter has been charged since it read `gasBefore`. */
  settle(gasBefore: number): void {
    const vmGas = (this.host.gasUsed() - gasBefore) * VM_GAS_PER_GAS;
    this.externalGas += vmGas;
    this.spend(vmGas);
  }

  /** `storedAs` names a key or value on its way to storage, for which the VM words the refusal otherwise. */
  read(pointer: number, maxLength: number, storedAs?: string): Bytes {
    const offset = this.checkRegion(pointer);
    const length = this.instance.readUint32(pointer + 8);
    this.charge(COST.readRegion(length));
    if (length > maxLength) {
      if (!storedAs) throw communicationError(`Region length too big. Got ${length}, limit ${maxLength}`);
      throw new VmError(
        `Generic error: ${storedAs} too big. Tried to write ${length} bytes to storage, limit is ${maxLength}.`,
      );
    }
    this.checkAccess(offset, length);
    return this.instance.read(offset, length);
  }

  write(pointer: number, bytes: Bytes): void {
    const offset = this.checkRegion(pointer);
    const capacity = this.instance.readUint32(pointer + 4);
    this.charge(COST.writeRegion(bytes.length));
    if (bytes.length > capacity) {
      throw communicationError(`Region too small. Got ${capacity}, required ${bytes.length}`);
    }
    this.checkAccess(offset, bytes.length);
    this.instance.write(offset, bytes);
    // The bytes may have covered the region's own fields, which the VM then writes anew.
    this.instance.writeUint32(pointer, offset);
    this.instance.writeUint32(pointer + 4, capacity);
    this.instance.writeUint32(pointer + 8, bytes.length);
  }

  /** Puts bytes into a new region of the contract's. */
  give(bytes: Bytes): number {
    const pointer = this.invoke("allocate", this.instance.allocate, [bytes.length], 1);
    if (pointer === 0) throw communicationError("Got a zero Wasm address");
    this.write(pointer, bytes);
    return pointer;
  }

  private spend(vmGas: number): void {
    const before = this.instance.gasLeft;
    if (before >= 0) this.instance.gasLeft = Math.max(0, before - vmGas);
    if (before < vmGas) throw gasDepleted();
  }

  /** Returns the offset of the region's bytes. */
  private checkRegion(pointer: number): number {
    if (pointer + REGION_BYTES > this.instance.memoryBytes) {
      throw communicationError(
        `The Wasm memory address ${pointer} provided by the contract could not be dereferenced: ` +
          "Could not dereference this pointer to a Region",
      );
    }
    const offset = this.instance.readUint32(pointer);
    const capacity = this.instance.readUint32(pointer + 4);
    const length = this.instance.readUint32(pointer + 8);
    let fault: string;
    if (offset === 0) fault = "Got a zero Wasm address in the offset";
    else if (length > capacity)
      fault = `Region length exceeds capacity. Length ${length}, capacity ${capacity}`;
    else if (offset + capacity < 2 ** 32) return offset;
    else fault = `Region exceeds address space. Offset ${offset}, capacity ${capacity}`;
    throw communicationError(`Got an invalid region: ${fault}`);
  }

  private checkAccess(offset: number, length: number): void {
    const size = this.instance.memoryBytes;
    if (offset + length > size) {
      throw communicationError(
        `Tried to access memory of region at ${offset} with ${length} bytes in Wasm memory of size ${size} bytes`,
      );
    }
  }

  private invoke(
    name: string,
    target: ContractFunction | undefined,
    args: number[],
    resultCount: number,
  ): number {
    if (!target)
      throw new VmError(`Error resolving Wasm function: Could not get export: Missing export ${name}`);
    if (target.params.length !== args.length) {
      throw new ArityMismatch(
        `The called function args arity does not match. The contract's method arity: ${target.params.length}`,
      );
    }
    if (++this.depth > 2) throw new VmError("Maximum call depth exceeded.");
    let result: number;
    try {
      if (!target.takesPointers) throw new VmError(`the parameters of ${name} are not all i32`);
      result = args.length === 1 ? target.run(args[0]) : target.run(args[0], args[1], args[2]);
    } catch (error) {
      const text = trapText(error);
      if (text === undefined) throw error;
      if (this.instance.gasLeft < 0) throw gasDepleted();
      throw new VmError(`Error executing Wasm: Wasmer runtime error: RuntimeError: ${text}`);
    }
    this.depth--;
    if (this.instance.gasLeft < 0) throw gasDepleted();
    if (target.results.length !== resultCount) {
      throw new VmError(
        `Unexpected number of result values when calling '${name}'. ` +
          `Expected: ${resultCount}, actual: ${target.results.length}.`,
      );
    }
    if (resultCount > 0 && target.results[0] !== TYPE.i32)
      throw new VmError(`the result of ${name} is not an i32`);
    return result >>> 0;
  }
}
