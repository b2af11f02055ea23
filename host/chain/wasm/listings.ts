// Lists of codes and contracts. They read every record, and so need no index that older chains on disk would lack.
import { type Bytes, fromText, toText, uint64 } from "../../vm/bytes";
import { KEY } from "../store/keys";
import { entries } from "../store/store";
import type { Context } from "../tx/context";
import { type CodeRecord, type ContractRecord, parseCode } from "./registry";

/** The numbers of wasmd's `ContractCodeHistoryOperationType`. */
export const OPERATION = { Init: 1, Migrate: 2, Genesis: 3 } as const;

export interface HistoryEntry {
  readonly operation: keyof typeof OPERATION;
  readonly codeId: number;
  readonly height: number;
  readonly msg: Bytes;
}

const storedHistory = ({ store }: Context, address: string): HistoryEntry[] =>
  Array.from(entries(store, KEY.codeHistory(address)), ({ value }) => JSON.parse(toText(value)));

/** A contract from before histories were kept begins as one imported at genesis does, with its message unknown. */
export function codeHistory(context: Context, contract: ContractRecord): HistoryEntry[] {
  const stored = storedHistory(context, contract.address);
  if (stored.length > 0) return stored;
  return [{ operation: "Genesis", codeId: contract.codeId, height: contract.createdHeight, msg: "null" }];
}

/** `contract` is as it was before the entry. */
export function addToHistory(context: Context, contract: ContractRecord, entry: HistoryEntry): void {
  const history = entry.operation === "Init" ? [entry] : [...codeHistory(context, contract), entry];
  for (const position of new Set([1, history.length])) {
    const stored = fromText(JSON.stringify(history[position - 1]));
    context.store.set(KEY.codeHistory(contract.address, position), stored);
  }
}

export const allCodes = ({ store }: Context): (CodeRecord & { id: number })[] =>
  Array.from({ length: Number(store.get(KEY.counter("code")) ?? 0) }, (_, index) => ({
    id: index + 1,
    ...parseCode(store.get(KEY.code(index + 1))!),
  }));

/** Addresses under the keys of wasmd's index, in their order: by height, then by the address's bytes. */
function indexed(
  context: Context,
  heightOf: (contract: ContractRecord) => number | undefined,
): [key: Bytes, address: string][] {
  const index: [Bytes, string][] = [];
  for (const { value } of entries(context.store, KEY.contract(""))) {
    const contract: ContractRecord = JSON.parse(toText(value));
    const { address } = contract;
    const height = heightOf(contract);
    if (height) index.push([uint64(height) + uint64(0) + context.addresses.toBytes(address), address]);
  }
  return index.sort(([a], [b]) => (a < b ? -1 : 1));
}

export const contractsOfCode = (context: Context, codeId: number): [Bytes, string][] =>
  indexed(context, (contract) =>
    contract.codeId === codeId ? codeHistory(context, contract).at(-1)!.height : undefined,
  );

export const contractsOfCreator = (context: Context, creator: string): [Bytes, string][] =>
  indexed(context, (contract) => (contract.creator === creator ? contract.createdHeight : undefined));
