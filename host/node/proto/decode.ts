// From protobuf to objects that have the names and the form of the SDK's JSON.
import { fromArray } from "../../vm/bytes";
import { RawJson, Time } from "./json";
import { ENUMS, type Field, TYPES } from "./schema";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- schema.ts says what each field holds
export type Fields = Record<string, any>;

/** Bytes, or JSON, that are not of the type that they should be. */
export class Malformed extends Error {}

export interface WireField {
  readonly number: number;
  /** Undefined for a number of fixed width, which none of our types has. */
  readonly value: Buffer | bigint | undefined;
}

const MAX_DEPTH = 16;
/** The seconds from 1970 to the first and the last year that protobuf allows. */
const TIME_RANGE = [-62_135_596_800n, 253_402_300_799n];

export function* wireFields(bytes: Buffer): Generator<WireField> {
  let position = 0;
  const take = (count: number): Buffer => {
    if (count > bytes.length - position) throw new Malformed("unexpected EOF");
    return bytes.subarray(position, (position += count));
  };
  const varint = (): bigint => {
    for (let value = 0n, shift = 0n; shift < 70n; shift += 7n) {
      if (position === bytes.length) throw new Malformed("unexpected EOF");
      const byte = bytes[position++];
      value |= BigInt(byte & 127) << shift;
      if (byte < 128) return BigInt.asUintN(64, value);
    }
    throw new Malformed("variable length integer overflow");
  };
  while (position < bytes.length) {
    const tag = varint();
    const [number, wireType] = [Number(tag >> 3n), Number(tag & 7n)];
    if (number === 0 || number >= 2 ** 29) throw new Malformed("invalid field number");
    if (wireType === 0) yield { number, value: varint() };
    else if (wireType === 2) yield { number, value: take(Number(varint())) };
    else if (wireType === 1 || wireType === 5) yield { number, value: void take(wireType === 1 ? 8 : 4) };
    else throw new Malformed(`illegal wire type ${wireType}`);
  }
}

export const isVarint = (type: string): boolean =>
  type === "uint64" || type === "uint32" || type === "bool" || ENUMS.has(type);

export class Decoder {
  /** Whether it has skipped a field. */
  hasSkipped = false;
  private depth = 0;

  /** An unknown field is refused unless `maySkip` allows its number. */
  constructor(private readonly maySkip: (number: number) => boolean = () => false) {}

  decode(type: string, bytes: Buffer): Fields {
    if (++this.depth > MAX_DEPTH) throw new Malformed("recursion limit reached");
    const fields = TYPES.get(type)!;
    const found = new Map<Field, (Buffer | bigint)[]>(fields.map((field) => [field, []]));
    for (const { number, value } of wireFields(bytes)) {
      const field = fields.find((known) => known.number === number);
      if (!field && !this.maySkip(number)) throw new Malformed(`unknown field ${number} in ${type}`);
      if (!field) this.hasSkipped = true;
      else if (value !== undefined && isVarint(field.type) === (typeof value === "bigint"))
        found.get(field)!.push(value);
      else throw new Malformed(`mismatched wire type of ${field.name} in ${type}`);
    }
    const result: Fields = {};
    for (const [{ name, type: inner, isList }, values] of found) {
      // JSON shows only the chosen one of a `oneof`.
      if (type === "ModeInfo" && values.length === 0) continue;
      result[name] = isList ? values.map((value) => this.read(inner, [value])) : this.read(inner, values);
    }
    this.depth--;
    return result;
  }

  /** Of a field that occurs twice, a scalar has its last value, and messages merge. */
  private read(type: string, values: (Buffer | bigint)[]): unknown {
    if (isVarint(type)) {
      const value = (values.at(-1) ?? 0n) as bigint;
      if (type === "uint64") return value;
      const small = Number(BigInt.asUintN(32, value));
      return type === "bool" ? value !== 0n : (ENUMS.get(type)?.get(small) ?? small);
    }
    const last = (values.at(-1) ?? Buffer.alloc(0)) as Buffer;
    if (type === "bytes") return last;
    if (type === "string") return last.toString();
    if (type === "json") return new RawJson(fromArray(last));
    if (values.length === 0) return null;
    const merged = values.length === 1 ? last : Buffer.concat(values as Buffer[]);
    if (type === "Any") return this.readAny(merged);
    if (type !== "Time") return this.decode(type, merged);
    const { seconds, nanos } = this.decode("RawTime", merged);
    const signed = BigInt.asIntN(64, seconds);
    if (signed < TIME_RANGE[0] || signed > TIME_RANGE[1] || nanos >= 1e9)
      throw new Malformed("timestamp out of range");
    return new Time(signed * 1_000_000_000n + BigInt(nanos));
  }

  /** One of a type that we do not know keeps its bytes. */
  readAny(bytes: Buffer): Fields {
    const { type_url: url, value } = this.decode("RawAny", bytes);
    return { "@type": url, ...(url.startsWith("/") && TYPES.has(url) ? this.decode(url, value) : { value }) };
  }
}

/** Skips unknown fields, as a query's handler does. */
export const decode = (type: string, bytes: Buffer): Fields => new Decoder(() => true).decode(type, bytes);

export const decodeAny = (bytes: Buffer): Fields => new Decoder(() => true).readAny(bytes);
