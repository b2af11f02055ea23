// The global of this name is a getter, and slower.
import { Buffer } from "node:buffer";

/**
 * Bytes held as a string, one character a byte. Such strings are immutable, small, compare in the order of
 * storage keys and cross into Wasm memory with no buffer of their own, so the host uses them throughout.
 */
export type Bytes = string;

/** Node's own methods behind `toString` and `write`, which skip their handling of arguments. */
export interface NodeBuffer extends Buffer {
  latin1Slice(start: number, end: number): string;
  latin1Write(text: string, start: number, length: number): number;
  base64Slice(): string;
}

export const fromArray = (array: Uint8Array): Bytes =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("latin1");

export const toBuffer = (bytes: Bytes): Buffer => Buffer.from(bytes, "latin1");

export const toArray = (bytes: Bytes): Uint8Array<ArrayBuffer> => new Uint8Array(toBuffer(bytes));

export const utf8Length = (text: string): number => (text === "" ? 0 : Buffer.byteLength(text));

const isAscii = (text: string): boolean => utf8Length(text) === text.length;

export const fromText = (text: string): Bytes =>
  isAscii(text) ? text : Buffer.from(text).toString("latin1");

/** Decodes UTF-8; an invalid sequence becomes U+FFFD. */
export const toText = (bytes: Bytes): string => (isAscii(bytes) ? bytes : toBuffer(bytes).toString());

const scratch = Buffer.alloc(1_024);

/** Short inputs, the usual ones, need no buffer of their own. */
function encode(bytes: Bytes, encoding: "base64" | "hex"): string {
  if (bytes.length > scratch.length) return toBuffer(bytes).toString(encoding);
  return scratch.toString(encoding, 0, scratch.write(bytes, "latin1"));
}

export const toBase64 = (bytes: Bytes): string => encode(bytes, "base64");

export const toHex = (bytes: Bytes): string => encode(bytes, "hex");

export const uint32 = (value: number): Bytes =>
  String.fromCharCode(value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255);

export const uint64 = (value: number): Bytes => uint32(Math.floor(value / 2 ** 32)) + uint32(value % 2 ** 32);

/** Reads a big-endian number of at most 53 bits. */
export function toNumber(bytes: Bytes): number {
  let value = 0;
  for (let i = 0; i < bytes.length; i++) value = value * 256 + bytes.charCodeAt(i);
  return value;
}
