// To protobuf, from what decode.ts gives or from a client's JSON, whose names may be in camel case.
import { isRecord } from "../../chain/rules";
import { type Bytes, fromArray, fromText, toBuffer } from "../../vm/bytes";
import { type Fields, isVarint, Malformed } from "./decode";
import { RawJson, Time } from "./json";
import { ENUMS, type Field, TYPES } from "./schema";

export const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

const shown = (value: unknown): string =>
  typeof value === "string" ? JSON.stringify(value.slice(0, 80)) : typeof value;

function varint(value: bigint): Bytes {
  let bytes = "";
  for (; value > 127n; value >>= 7n) bytes += String.fromCharCode(Number(value & 127n) | 128);
  return bytes + String.fromCharCode(Number(value));
}

/** Takes both alphabets, with or without padding. */
export function fromBase64(text: unknown, name: string): Buffer {
  if (typeof text === "string" && /^[\w+/-]*={0,2}$/.test(text) && text.replace(/=+$/, "").length % 4 !== 1) {
    return Buffer.from(text, "base64");
  }
  throw new Malformed(`${name} must be base64, not ${shown(text)}`);
}

function toInteger({ name, type }: Field, value: unknown): bigint {
  if (type === "bool" && typeof value === "boolean") return BigInt(value);
  for (const [number, word] of ENUMS.get(type) ?? []) if (word === value) return BigInt(number);
  const isDigits = type !== "bool" && typeof value !== "object" && /^\d{1,20}$/.test(String(value));
  if (isDigits && BigInt(String(value)) < 2n ** 64n) return BigInt(String(value));
  throw new Malformed(`${name} must be of the type ${type}, not ${shown(value)}`);
}

function encodeTime(name: string, value: unknown): Bytes {
  const [, start, fraction = "", zone] =
    /^([^.]{19})(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/.exec(String(value)) ?? [];
  const timeMs = Date.parse(start + zone);
  if (Number.isNaN(timeMs)) throw new Malformed(`${name} must be a time in RFC 3339, not ${shown(value)}`);
  return encodeFields("RawTime", {
    seconds: BigInt.asUintN(64, BigInt(timeMs / 1000)),
    nanos: fraction.padEnd(9, "0"),
  });
}

function toBytes({ name, type }: Field, value: unknown): Bytes {
  if (type === "bytes") return fromArray(Buffer.isBuffer(value) ? value : fromBase64(value, name));
  if (type === "json" && value instanceof RawJson) return value.bytes;
  if (type === "string" && typeof value === "string") return fromText(value);
  // Only the node's own answers have these two: whole seconds, and a number with 18 decimals.
  if (type === "Duration") return encodeFields("RawTime", { seconds: String(value).replace(/s$/, "") });
  if (type === "decimal") return String(BigInt(String(value).replace(".", "")));
  if (type === "Time" && (typeof value === "string" || value instanceof Time)) return encodeTime(name, value);
  if (!isRecord(value) || (type !== "Any" && !TYPES.has(type))) {
    throw new Malformed(`${name} must be of the type ${type}, not ${shown(value)}`);
  }
  if (type !== "Any") return encodeFields(type, value);
  const { "@type": url, ...fields } = value;
  const isKnown = typeof url === "string" && url.startsWith("/") && TYPES.has(url);
  if (!isKnown && !Buffer.isBuffer(fields.value))
    throw new Malformed(`unable to resolve type URL ${shown(url)}`);
  return encodeFields("RawAny", { type_url: url, value: isKnown ? encode(url, fields) : fields.value });
}

function encodeField(field: Field, value: unknown): Bytes {
  const tag = BigInt(field.number) << 3n;
  if (isVarint(field.type) || field.type === "int64") {
    const integer =
      field.type === "int64" ? BigInt.asUintN(64, BigInt(String(value))) : toInteger(field, value);
    return integer === 0n ? "" : varint(tag) + varint(integer);
  }
  const bytes = toBytes(field, value);
  const isLeftOut = bytes === "" && !field.isList && /^[a-z]/.test(field.type);
  return isLeftOut ? "" : varint(tag | 2n) + varint(BigInt(bytes.length)) + bytes;
}

export function encodeFields(type: string, fields: Fields): Bytes {
  const unread = new Set(Object.keys(fields));
  let bytes = "";
  for (const field of TYPES.get(type)!) {
    const name = unread.has(field.name) ? field.name : camelCase(field.name);
    if (!unread.delete(name) || (fields[name] ?? null) === null) continue;
    if (field.isList && !Array.isArray(fields[name])) throw new Malformed(`${name} must be a list`);
    for (const item of field.isList ? fields[name] : [fields[name]]) bytes += encodeField(field, item);
  }
  for (const name of unread) throw new Malformed(`unknown field ${shown(name)} in ${type}`);
  return bytes;
}

export const encode = (type: string, fields: Fields): Buffer => toBuffer(encodeFields(type, fields));
