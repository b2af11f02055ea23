import type { Bytes } from "./bytes";
import { ArityMismatch, Call } from "./call";
import { COST } from "./costs";
import { VmError } from "./errors";
import type { CallHost } from "./host";
import { Instance } from "./instance";
import { meter } from "./meter";
import { checkLimits, type CodeLimits, compileModule, validate, WASMD_LIMITS } from "./validate";
import { exportedFunctions, readModule, type WasmModule } from "./wasm-module";

export type EntryPoint = "instantiate" | "execute" | "query" | "migrate" | "reply" | "sudo";

const IBC_ENTRY_POINTS = [
  ...["open", "connect", "close"].map((step) => `ibc_channel_${step}`),
  ...["receive", "ack", "timeout"].map((step) => `ibc_packet_${step}`),
];

export interface CallOutcome {
  /** The contract's JSON, unless the VM ended the call. */
  readonly result?: Bytes;
  readonly error?: string;
  /** VM gas still to be charged to the chain's meter: everything but storage and queries. */
  readonly vmGas: number;
  /** The part of `vmGas` that went on Wasm instructions. */
  readonly instructionVmGas: number;
}

/** An instance that has grown by more is let go, so that one greedy call does not hold memory for good. */
const MAX_KEPT_GROWTH_BYTES = 8 * 2 ** 20;

function runEntry(call: Call, entry: EntryPoint, args: readonly Bytes[]): Bytes {
  try {
    return call.run(entry, args);
  } catch (error) {
    // Before CosmWasm 2.2, migrate had no third argument.
    if (entry === "migrate" && error instanceof ArityMismatch) return call.run(entry, args.slice(0, 2));
    throw error;
  }
}

/** A contract's code, checked and metered. The constructor throws a `VmError` for what a chain refuses. */
export class ContractCode {
  readonly migrateVersion: bigint | undefined;
  readonly hasIbcEntryPoints: boolean;
  private readonly module: WasmModule;
  private readonly metered: WebAssembly.Module;
  /** A call takes its instance out of here, so a query back into the same code gets another. */
  private readonly idle: Instance[] = [];

  constructor(wasm: Uint8Array, limits: CodeLimits = WASMD_LIMITS) {
    this.module = readModule(wasm);
    validate(this.module, wasm, limits);
    this.metered = compileModule(meter(this.module));
    this.migrateVersion = this.module.migrateVersion;
    const exported = exportedFunctions(this.module).map(({ name }) => name);
    this.hasIbcEntryPoints = IBC_ENTRY_POINTS.every((name) => exported.includes(name));
  }

  /** Throws a `VmError` if a chain with these limits would refuse the code. */
  checkLimits(limits: CodeLimits): void {
    checkLimits(this.module, limits);
  }

  call(entry: EntryPoint, args: readonly Bytes[], host: CallHost, vmGasLimit: number): CallOutcome {
    let instance: Instance;
    try {
      instance = this.idle.pop() ?? new Instance(this.module, this.metered);
    } catch (error) {
      if (!(error instanceof VmError)) throw error;
      return { error: `Error calling the VM: ${error.message}`, vmGas: 0, instructionVmGas: 0 };
    }
    const call = (instance.call = new Call(instance, host, entry === "query"));
    instance.gasLeft = vmGasLimit;
    let result: Bytes | undefined;
    let error: string | undefined;
    try {
      result = runEntry(call, entry, args);
    } catch (thrown) {
      if (!(thrown instanceof VmError)) throw thrown;
      error = `Error calling the VM: ${thrown.message}`;
    }
    let vmGas = Math.max(0, vmGasLimit - call.externalGas - call.gasLeft);
    const instructionVmGas = Math.max(0, vmGas - call.hostGas);
    if (instance.grownBytes <= MAX_KEPT_GROWTH_BYTES) {
      instance.reset();
      this.idle.push(instance);
    }
    if (result !== undefined) {
      const withResult = vmGas + result.length * COST.resultByte;
      if (withResult <= vmGasLimit) vmGas = withResult;
      else {
        error = `insufficient gas left to deserialize contract execution result (${result.length} bytes)`;
        result = undefined;
      }
    }
    return { result, error, vmGas, instructionVmGas };
  }
}
