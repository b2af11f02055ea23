import { type Bytes, fromText, toText } from "../../vm/bytes";
import type { Coin } from "../types";

// JSON as wasmd's Go code reads and writes it: a missing or null field is empty, a mistyped one an error.

export type Fields = Readonly<Record<string, unknown>>;

export class MalformedJson extends Error {}

function mistyped(name: string, type: string, value: unknown): never {
  const found =
    typeof value !== "object"
      ? JSON.stringify(value).slice(0, 60)
      : Array.isArray(value)
        ? "a list"
        : "an object";
  throw new MalformedJson(`json: ${name} must be ${type}, not ${found}`);
}

/** Marks an integer that a `number` would round. Only `parse` puts it there. */
const BIG = "\0big integer";

function parseKeepingDigits(text: string): unknown {
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d{16,}$/.test(token) ? JSON.stringify({ [BIG]: token }) : token,
  );
  return JSON.parse(marked);
}

export function parse(json: Bytes): Fields {
  const text = toText(json);
  let value: unknown;
  try {
    value = JSON.parse(text);
    if (/[:\s,[-]\d{16}/.test(text)) value = parseKeepingDigits(text);
  } catch (error) {
    throw new MalformedJson(`json: ${(error as Error).message}`);
  }
  return object(value, "the document") ?? {};
}

/** What `parse` gave, for code that knows nothing of its marks: an integer that a `number` would round is a `bigint`. */
export const withBigints = (fields: Fields): Fields =>
  JSON.parse(JSON.stringify(fields), (_, value) => {
    const digits = value?.[BIG];
    if (typeof digits !== "string" || !/^-?\d+$/.test(digits)) return value;
    return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
  });

export function isJson(json: Bytes): boolean {
  try {
    JSON.parse(json);
    return true;
  } catch {
    return false;
  }
}

const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

export function object(value: unknown, name: string): Fields | undefined {
  if (isAbsent(value)) return undefined;
  return typeof value === "object" && !Array.isArray(value)
    ? (value as Fields)
    : mistyped(name, "an object", value);
}

export function string(value: unknown, name: string): string {
  return typeof value === "string" ? value : isAbsent(value) ? "" : mistyped(name, "a string", value);
}

export function list<T>(value: unknown, name: string, read: (item: Fields) => T): T[] {
  if (isAbsent(value)) return [];
  if (!Array.isArray(value)) mistyped(name, "a list", value);
  return value.map((item) => read(object(item, name) ?? {}));
}

export function uint64(value: unknown, name: string): bigint | undefined {
  if (isAbsent(value)) return undefined;
  if (Number.isSafeInteger(value) && (value as number) >= 0) return BigInt(value as number);
  const digits = (value as Fields)[BIG];
  if (typeof digits === "string" && /^\d{1,20}$/.test(digits) && BigInt(digits) < 2n ** 64n)
    return BigInt(digits);
  return mistyped(name, "a 64-bit number", digits ?? value);
}

export function base64(value: unknown, name: string): Bytes | undefined {
  if (isAbsent(value)) return undefined;
  const text = string(value, name).replace(/[\r\n]/g, "");
  if (text.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(text)) mistyped(name, "padded base64", value);
  return Buffer.from(text, "base64").toString("latin1");
}

export const coins = (value: unknown, name: string): Coin[] =>
  list(value, name, (coin) => ({
    denom: string(coin.denom, "denom"),
    amount: string(coin.amount, "amount"),
  }));

/** Go escapes five characters more than JavaScript does, and the contract pays for every byte. */
export const stringify = (value: unknown): Bytes =>
  fromText(
    JSON.stringify(value).replace(
      /[<>&\u2028\u2029]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    ),
  );

const SPACE = /^\p{White_Space}$/u;

function isSpace(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return (code <= 32 || code > 127) && SPACE.test(text[index]);
}

/** Go's idea of white space differs from that of `String.trim` in U+0085 and U+FEFF. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text, start)) start++;
  while (end > start && isSpace(text, end - 1)) end--;
  return text.slice(start, end);
}
