// What the option `otherModules` stores and answers: JSON, and the bigints that it is given.
import { inspect } from "node:util";
import { type Bytes, toText } from "../../vm/bytes";
import { isRecord } from "../rules";
import type { JsonObject } from "../types";
import { stringify } from "../wasm/wire";

type Leaf = string | number | boolean | bigint | null;

/** Refuses whatever JSON would lose or change, such as a Map, bytes or NaN. */
function write(value: unknown, name: string, leaf: (value: Leaf) => Bytes, parents: unknown[] = []): Bytes {
  if (value === null || Number.isFinite(value) || ["string", "boolean", "bigint"].includes(typeof value))
    return leaf(value as Leaf);
  if (parents.includes(value)) throw new TypeError(`${name} contains itself`);
  const inner = (item: unknown, step: string): Bytes => write(item, name + step, leaf, [...parents, value]);
  if (Array.isArray(value))
    return `[${Array.from(value, (item, index) => inner(item, `[${index}]`)).join()}]`;
  // A plain object's prototype has none of its own, in whichever realm it was made.
  if (isRecord(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value)) {
    const fields = Object.entries(value).filter(([, item]) => item !== undefined);
    return `{${fields.map(([key, item]) => `${stringify(key)}:${inner(item, `.${key}`)}`).join()}}`;
  }
  const found = inspect(value, { depth: -1 });
  throw new TypeError(`${name} must be JSON or a bigint, not ${found}; use plain objects, lists and strings`);
}

/** A bigint becomes a JSON number with all its digits. */
export const toAnswer = (value: unknown, name: string): Bytes =>
  write(value, name, (leaf) => (typeof leaf === "bigint" ? String(leaf) : stringify(leaf)));

/** In the store a bigint is a string of this and its digits. A string that begins with this gets one more. */
const MARK = "\0";

export const toStored = (value: unknown, name: string): Bytes =>
  write(value, name, (leaf) =>
    stringify(
      typeof leaf === "bigint" || (typeof leaf === "string" && leaf[0] === MARK) ? MARK + leaf : leaf,
    ),
  );

export const fromStored = (stored: Bytes): JsonObject =>
  JSON.parse(toText(stored), (_, value) => {
    if (typeof value !== "string" || value[0] !== MARK) return value;
    return value[1] === MARK ? value.slice(1) : BigInt(value.slice(1));
  });
