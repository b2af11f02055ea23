import { type Bytes, fromText, toArray, toText } from "../../vm/bytes";
import { ContractCode } from "../../vm/contract-code";
import type { Context } from "../tx/context";
import { KEY } from "../store/keys";
import { bytesField, nested, numberField } from "../tx/protobuf";

export interface CodeRecord {
  readonly checksum: string;
  readonly creator: string;
}

export interface ContractRecord {
  readonly address: string;
  readonly codeId: number;
  readonly creator: string;
  /** Empty if there is none. */
  readonly admin: string;
  readonly label: string;
  readonly createdHeight: number;
  readonly storageId: number;
  /** The size of the last entry of wasmd's code history, which a migration pays to read. */
  readonly historyBytes: number;
}

const CODE_KEY_BYTES = 9;
const CONTRACT_KEY_BYTES = 33;

/** Keeps up to `capacity` values, and forgets the oldest first. */
function memoize<T>(capacity: number): (key: string, make: (key: string) => T) => T {
  const cache = new Map<string, T>();
  return (key, make) => {
    let value = cache.get(key);
    if (value === undefined) {
      cache.set(key, (value = make(key)));
      if (cache.size > capacity) cache.delete(cache.keys().next().value!);
    }
    return value;
  };
}

const compiledCode = memoize<ContractCode>(32);
const parsedCode = memoize<CodeRecord>(1_000);
const parsedContracts = memoize<{ record: ContractRecord; size: number }>(1_000);

/** Compiled code is shared by all chains of the process. */
export const compile = (checksum: string, wasm: () => Uint8Array): ContractCode =>
  compiledCode(checksum, () => new ContractCode(wasm()));

export const wasmOf = ({ store }: Context, { checksum }: CodeRecord): Uint8Array =>
  toArray(store.get(KEY.wasm(checksum))!);

export const codeOf = (context: Context, code: CodeRecord): ContractCode =>
  compile(code.checksum, () => wasmOf(context, code));

/** A checksum, the creator, and the permission for everybody to instantiate. */
const codeBytes = ({ creator }: CodeRecord): number => 34 + bytesField(2, creator).length + 4;

export function readCode({ store, gas }: Context, codeId: number): CodeRecord | undefined {
  const stored = store.get(KEY.code(codeId));
  const code = stored === undefined ? undefined : parsedCode(stored, JSON.parse);
  gas.read(CODE_KEY_BYTES, code ? codeBytes(code) : 0);
  return code;
}

export function writeCode({ store, gas }: Context, codeId: number, code: CodeRecord, wasm: Bytes): void {
  gas.write(CODE_KEY_BYTES, codeBytes(code));
  store.set(KEY.code(codeId), JSON.stringify(code));
  store.set(KEY.wasm(code.checksum), wasm);
}

export const ibc2Port = (address: string): string => `wasm2${address.slice(address.lastIndexOf("1"))}`;

const contractBytes = (contract: ContractRecord): number =>
  [
    numberField(1, contract.codeId),
    bytesField(2, contract.creator),
    bytesField(3, contract.admin),
    bytesField(4, fromText(contract.label)),
    nested(5, numberField(1, contract.createdHeight)),
    bytesField(8, ibc2Port(contract.address)),
  ].join("").length;

function parseContract(stored: Bytes): { record: ContractRecord; size: number } {
  const record: ContractRecord = JSON.parse(toText(stored));
  return { record, size: contractBytes(record) };
}

export function readContract(
  { store, gas, addresses }: Context,
  address: string,
): ContractRecord | undefined {
  const stored = store.get(KEY.contract(address));
  const contract = stored === undefined ? undefined : parsedContracts(stored, parseContract);
  gas.read(1 + addresses.toBytes(address).length, contract?.size ?? 0);
  return contract?.record;
}

export function writeContract({ store, gas }: Context, contract: ContractRecord): void {
  gas.write(CONTRACT_KEY_BYTES, contractBytes(contract));
  store.set(KEY.contract(contract.address), fromText(JSON.stringify(contract)));
}

export const historyEntryBytes = (codeId: number, height: number, msg: Bytes): number =>
  (numberField(1, 1) + numberField(2, codeId) + nested(3, numberField(1, height)) + bytesField(4, msg))
    .length;
