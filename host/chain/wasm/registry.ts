import { type Bytes, fromText, toArray, toText } from "../../vm/bytes";
import { ContractCode } from "../../vm/contract-code";
import type { CodeLimits } from "../../vm/validate";
import type { Context } from "../tx/context";
import { memoize } from "../memoize";
import { KEY } from "../store/keys";
import { encodePermission, EVERYBODY, type Permission } from "./permission";
import { bytesField, nested, nestedSize, numberField } from "../tx/protobuf";

export interface CodeRecord {
  readonly checksum: string;
  readonly creator: string;
  /** Absent: everybody. */
  readonly permission?: Permission;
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
  /** Only a contract with the IBC entry points has one. */
  readonly ibcPortId?: string;
}

const CODE_KEY_BYTES = 9;
const CONTRACT_KEY_BYTES = 33;

const compiledCode = memoize<ContractCode>(32);
const parsedCode = memoize<CodeRecord>(1_000);
const parsedContracts = memoize<{ record: ContractRecord; size: number }>(1_000);

/** Compiled code is shared by all chains of the process, so each upload applies its own chain's limits anew. */
export function compileUpload(checksum: string, wasm: Bytes, limits: CodeLimits): void {
  compiledCode(checksum, () => new ContractCode(toArray(wasm), limits)).checkLimits(limits);
}

export const wasmOf = ({ store }: Context, { checksum }: CodeRecord): Uint8Array =>
  toArray(store.get(KEY.wasm(checksum))!);

/** Stored code met the limits at its upload, which may have been wider than today's. */
export const codeOf = (context: Context, code: CodeRecord): ContractCode =>
  compiledCode(code.checksum, () => new ContractCode(wasmOf(context, code), { maxLocals: Infinity }));

const EVERYBODY_BYTES = encodePermission(EVERYBODY).length;

/** A checksum, the creator, and the permission to instantiate. */
export const codeBytes = ({ creator, permission }: CodeRecord): number =>
  34 +
  nestedSize(creator.length) +
  nestedSize(permission ? encodePermission(permission).length : EVERYBODY_BYTES);

export const parseCode = (stored: Bytes): CodeRecord => JSON.parse(toText(stored));

export function readCode({ store, gas }: Context, codeId: number): CodeRecord | undefined {
  const stored = store.get(KEY.code(codeId));
  const code = stored === undefined ? undefined : parsedCode(stored, parseCode);
  gas.read(CODE_KEY_BYTES, code ? codeBytes(code) : 0);
  return code;
}

export function writeCode({ store, gas }: Context, codeId: number, code: CodeRecord): void {
  gas.write(CODE_KEY_BYTES, codeBytes(code));
  store.set(KEY.code(codeId), fromText(JSON.stringify(code)));
}

export const ibc2Port = (address: string): string => `wasm2${address.slice(address.lastIndexOf("1"))}`;

const contractBytes = (contract: ContractRecord): number =>
  [
    numberField(1, contract.codeId),
    bytesField(2, contract.creator),
    bytesField(3, contract.admin),
    bytesField(4, fromText(contract.label)),
    nested(5, numberField(1, contract.createdHeight)),
    bytesField(6, contract.ibcPortId ?? ""),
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

/** Charges nothing, for where wasmd needs only the address. */
export function findContract({ store }: Context, address: string): ContractRecord | undefined {
  const stored = store.get(KEY.contract(address));
  return stored === undefined ? undefined : parsedContracts(stored, parseContract).record;
}

export function writeContract({ store, gas }: Context, contract: ContractRecord): void {
  gas.write(CONTRACT_KEY_BYTES, contractBytes(contract));
  store.set(KEY.contract(contract.address), fromText(JSON.stringify(contract)));
}

export const historyEntryBytes = (codeId: number, height: number, msg: Bytes): number =>
  (numberField(1, 1) + numberField(2, codeId) + nested(3, numberField(1, height)) + bytesField(4, msg))
    .length;
