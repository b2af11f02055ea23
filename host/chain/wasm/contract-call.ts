import { type Bytes, toBuffer } from "../../vm/bytes";
import type { EntryPoint } from "../../vm/contract-code";
import { VM_GAS_PER_GAS } from "../../vm/costs";
import { OutOfGas } from "../../vm/errors";
import type { AddressCodec, CallHost, EntryIterator } from "../../vm/host";
import type { Context } from "../tx/context";
import { ContractStorage } from "./contract-storage";
import { fail } from "../errors";
import { answerQuery } from "./querier";
import { codeOf, type CodeRecord, type ContractRecord, readCode, readContract } from "./registry";
import type { Frame } from "../trace";
import * as wire from "./wire";

const SETUP_GAS = 60_000;
export const DISCOUNTED_SETUP_GAS = 2_000;
/** Debug text is nearly free, so a trace keeps only this much of each call's. */
const MAX_DEBUG_LINES = 100;
const MAX_DEBUG_BYTES = 10_000;

/** What an entry point takes after `env`. */
export type EntryArguments = readonly [Bytes] | readonly [Bytes, Bytes];

export interface Callee {
  readonly contract: ContractRecord;
  readonly code: CodeRecord;
}

export function findCallee(context: Context, address: string): Callee {
  const contract = readContract(context, address);
  if (!contract) throw fail.noContract(address);
  return { contract, code: readCode(context, contract.codeId)! };
}

export function chargeSetup({ gas, loadedCode }: Context, code: CodeRecord, entry: EntryPoint): void {
  // wasmd looks whether the code is pinned. Here none is.
  gas.has();
  const isLoaded = loadedCode?.includes(code.checksum);
  if (!isLoaded) loadedCode?.push(code.checksum);
  gas.consume(isLoaded ? DISCOUNTED_SETUP_GAS : SETUP_GAS, `Loading CosmWasm module: ${entry}`);
}

class ChainHost implements CallHost {
  readonly addresses: AddressCodec;
  private debugBytesLeft = MAX_DEBUG_BYTES;

  constructor(
    private readonly context: Context,
    private readonly storage: ContractStorage,
    private readonly frame: Frame,
  ) {
    this.addresses = context.addresses;
  }

  gasUsed(): number {
    return this.context.gas.used;
  }

  get(key: Bytes): Bytes | undefined {
    return this.storage.get(key);
  }

  set(key: Bytes, value: Bytes): void {
    this.storage.set(key, value);
  }

  remove(key: Bytes): void {
    this.storage.remove(key);
  }

  scan(start: Bytes | undefined, end: Bytes | undefined, descending: boolean): EntryIterator {
    return this.storage.scan(start, end, descending);
  }

  query(request: Bytes, vmGasLeft: number): Bytes {
    return answerQuery(this.context, this.frame.target, request, Math.floor(vmGasLeft / VM_GAS_PER_GAS));
  }

  debug(text: Bytes): void {
    if (this.debugBytesLeft <= 0) return;
    // Through a buffer, because a slice would keep the whole text alive.
    this.frame.debug.push(toBuffer(text.slice(0, this.debugBytesLeft)).toString());
    this.debugBytesLeft -= Math.max(text.length, MAX_DEBUG_BYTES / MAX_DEBUG_LINES);
  }
}

const env = ({ height, timeMs, chainId, transaction }: Context, address: string): Bytes =>
  `{"block":{"height":${height},"time":"${timeMs}000000","chain_id":"${chainId}"},` +
  `"transaction":${transaction},"contract":{"address":"${address}"}}`;

/**
 * Runs one entry point and charges for it. `readOk` turns the `ok` part of its result into the return value,
 * unless `readQuickly` has made that of the whole result.
 */
export function callContract<T>(
  context: Context,
  frame: Frame,
  { contract, code }: Callee,
  entry: EntryPoint,
  args: EntryArguments,
  readOk: (ok: unknown) => T,
  readQuickly?: (result: Bytes) => T | undefined,
): T {
  const { gas } = context;
  const storage = new ContractStorage(context, contract.storageId);
  const host = new ChainHost(context, storage, frame);
  const envJson = env(context, contract.address);
  // A spread or a splice takes several times as long.
  const allArgs = args.length === 1 ? [envJson, args[0]] : [envJson, args[0], args[1]];
  const outcome = codeOf(context, code).call(entry, allArgs, host, gas.left * VM_GAS_PER_GAS);

  const vmGas = Math.floor(outcome.vmGas / VM_GAS_PER_GAS);
  const instructions = Math.min(vmGas, Math.round(outcome.instructionVmGas / VM_GAS_PER_GAS));
  frame.contractGas = { total: 0, storage: storage.gasUsed, instructions, other: vmGas - instructions };
  frame.reads = storage.reads;
  frame.writes = storage.writes;
  frame.removes = storage.removes;
  gas.consume(vmGas, "wasm contract");
  if (gas.left === 0) throw new OutOfGas("Wasm engine function execution");
  if (outcome.result === undefined) throw fail.vm(outcome.error);

  const quick = readQuickly?.(outcome.result);
  if (quick !== undefined) return quick;
  try {
    const result = wire.parse(outcome.result);
    const ok = readOk(result.ok);
    const error = wire.string(result.error, "error");
    if (error === "") return ok;
    throw Object.assign(fail[entry === "reply" || entry === "sudo" ? "execute" : entry](error), {
      isContractsOwn: true,
    });
  } catch (error) {
    throw error instanceof wire.MalformedJson ? fail.vm(error.message) : error;
  }
}
