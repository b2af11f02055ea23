import type { Bytes } from "../../vm/bytes";

// Transactions and wasmd's records cost gas by their size in protobuf. They hold only these kinds of field.

/** A field's tag and a varint. The short ones are made in one piece, as each `+` has its price. */
function header(tag: number, value: number): Bytes {
  if (value < 128) return String.fromCharCode(tag, value);
  if (value < 128 * 128) return String.fromCharCode(tag, (value & 127) | 128, value >> 7);
  let bytes = String.fromCharCode(tag);
  for (; value > 127; value = Math.floor(value / 128)) bytes += String.fromCharCode((value % 128) | 128);
  return bytes + String.fromCharCode(value);
}

/** A nested message, which is written even when empty. */
export const nested = (field: number, bytes: Bytes): Bytes => header((field << 3) | 2, bytes.length) + bytes;

export const bytesField = (field: number, bytes: Bytes): Bytes => (bytes === "" ? "" : nested(field, bytes));

export const numberField = (field: number, value: number): Bytes =>
  value === 0 ? "" : header(field << 3, value);

function varintSize(value: number): number {
  let size = 1;
  for (; value > 127; value = Math.floor(value / 128)) size++;
  return size;
}

export const nestedSize = (length: number): number => 1 + varintSize(length) + length;

export const numberSize = (value: number): number => (value === 0 ? 0 : 1 + varintSize(value));

export const any = (typeUrl: string, value: Bytes): Bytes => bytesField(1, typeUrl) + bytesField(2, value);
