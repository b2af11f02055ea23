// The SDK's paging, at the price of its iterators.
import { type Bytes, fromArray, toArray } from "../../vm/bytes";
import type { Entry } from "../../vm/host";
import { fail } from "../errors";
import { keyAfter, prefixEnd, type Seekable } from "../store/store";
import { Tree } from "../store/tree";
import type { Context } from "../tx/context";

const DEFAULT_LIMIT = 100;

export interface PageRequest {
  readonly key: Uint8Array;
  readonly offset?: bigint;
  readonly limit: bigint;
  readonly countTotal?: boolean;
  readonly reverse: boolean;
}

export interface Page {
  /** Their keys are without the prefix. */
  readonly entries: Entry[];
  readonly pagination: { nextKey: Uint8Array; total: bigint };
}

export interface Table {
  readonly source: Seekable;
  readonly prefix: Bytes;
  /** The size of the prefix in wasmd's store. */
  readonly prefixBytes: number;
  /** The size of a value there, if it is not the size here. */
  readonly valueBytes?: (value: Bytes) => number;
}

/** A table for what the store does not keep in wasmd's order. */
export function tableOf(rows: [Bytes, Bytes][], prefixBytes: number, valueBytes: Table["valueBytes"]): Table {
  const source = new Tree<Bytes>();
  for (const [key, value] of rows) source.set(`/${key}`, value);
  return { source, prefix: "/", prefixBytes, valueBytes };
}

export function paginate({ gas }: Context, table: Table, request: PageRequest | undefined): Page {
  const { source, prefix, prefixBytes, valueBytes = (value) => value.length } = table;
  const key = request ? fromArray(request.key) : "";
  const offset = Number(request?.offset ?? 0);
  const reverse = request?.reverse ?? false;
  const end = offset + Number(request?.limit || DEFAULT_LIMIT);
  const countsAll = key === "" && (!request?.limit || request.countTotal);
  if (offset > 0 && key !== "") {
    throw fail.status(
      "InvalidArgument",
      "paginate: invalid request, either offset or key is expected, got both",
    );
  }
  const charge = (entry: Entry | undefined): void =>
    entry
      ? gas.step(prefixBytes + entry.key.length - prefix.length, valueBytes(entry.value))
      : gas.step(0, 0);

  let from = reverse ? prefix : prefix + key;
  let to = reverse && key !== "" ? keyAfter(prefix + key) : prefixEnd(prefix);
  let entry = source.seek(from, to, reverse);
  charge(entry);
  const entries: Entry[] = [];
  let nextKey = "";
  let count = 0;
  for (; entry; count++, entry = source.seek(from, to, reverse)) {
    const ownKey = entry.key.slice(prefix.length);
    if (count === end) nextKey = ownKey;
    if (count === end && !countsAll) break;
    if (count >= offset && count < end) entries.push({ key: ownKey, value: entry.value });
    charge(entry);
    if (reverse) to = entry.key;
    else from = keyAfter(entry.key);
  }
  return { entries, pagination: { nextKey: toArray(nextKey), total: BigInt(countsAll ? count : 0) } };
}
