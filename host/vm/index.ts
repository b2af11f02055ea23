export * from "./bytes";
export { type CallOutcome, ContractCode, type EntryPoint } from "./contract-code";
export { VM_GAS_PER_GAS } from "./costs";
export { backendError, OutOfGas, VmError } from "./errors";
export type { AddressCodec, CallHost, Converted, Entry, EntryIterator } from "./host";
