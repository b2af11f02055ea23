// The pure parts of the contracts, for jest to call through @assemblyscript/loader. Amounts travel as text.
import {
  Amount,
  amountText,
  checkedSum,
  mulDivCeil,
  mulDivFloor,
  parseAmount,
  productIsLess,
} from "../../../assembly/cosmwasm/amount";
import { decodeBase64, encodeBase64 } from "../../../assembly/cosmwasm/base64";
import { ByteReader } from "../../../assembly/cosmwasm/byte-reader";
import { ByteWriter, utf8Bytes } from "../../../assembly/cosmwasm/byte-writer";
import { parseMessage } from "../../../assembly/cosmwasm/json-parser";
import { Json, JsonKind } from "../../../assembly/cosmwasm/json-value";
import { takeRefusal } from "../../../assembly/cosmwasm/refusal";
import { Region } from "../../../assembly/cosmwasm/region";
import { Price } from "../../../assembly/limit-order/price";

export { takeRefusal };

function regionOf(buffer: ArrayBuffer): Region {
  const region = Region.reserve(buffer.byteLength);
  region.length = buffer.byteLength;
  // Code that reads past the end must not be saved by zeros there.
  memory.fill(region.offset, 0x22, region.length + 8);
  memory.copy(region.offset, changetype<usize>(buffer), region.length);
  return region;
}

function bufferOf(region: Region): ArrayBuffer {
  const buffer = new ArrayBuffer(region.length);
  memory.copy(changetype<usize>(buffer), region.offset, region.length);
  return buffer;
}

function amount(text: string): Amount {
  return parseAmount(utf8Bytes(text))!;
}

export function reprint(text: string): string | null {
  const value = parseAmount(utf8Bytes(text));
  return value ? amountText(value) : null;
}

export function sum(a: string, b: string): string {
  return amountText(checkedSum(amount(a), amount(b)));
}

export function difference(a: string, b: string): string {
  return amountText(amount(a) - amount(b));
}

export function floor(a: string, b: string, divisor: string): string {
  return amountText(mulDivFloor(amount(a), amount(b), amount(divisor)));
}

export function ceil(a: string, b: string, divisor: string): string {
  return amountText(mulDivCeil(amount(a), amount(b), amount(divisor)));
}

export function isLess(a: string, b: string, c: string, d: string): bool {
  return productIsLess(amount(a), amount(b), amount(c), amount(d));
}

export function priceKey(offer: string, ask: string): ArrayBuffer {
  return bufferOf(new Price(amount(offer), amount(ask)).key);
}

export function priceText(offer: string, ask: string): string {
  return new Price(amount(offer), amount(ask)).text;
}

export function encodeInteger(text: string): ArrayBuffer {
  return bufferOf(new ByteWriter(0).integer(amount(text).lo).finish());
}

export function decodeInteger(bytes: ArrayBuffer): string {
  return amountText(new Amount(new ByteReader(regionOf(bytes)).integer(), 0));
}

export function storedAmount(text: string): string {
  const reader = new ByteReader(new ByteWriter(0).amount(amount(text)).finish());
  const value = reader.amount();
  return reader.hasMore ? "bytes left over" : amountText(value);
}

export function toBase64(bytes: ArrayBuffer): string {
  return encodeBase64(regionOf(bytes)).toText();
}

export function fromBase64(text: ArrayBuffer): ArrayBuffer | null {
  const bytes = decodeBase64(regionOf(text));
  return bytes ? bufferOf(bytes) : null;
}

export function quoted(text: string): string {
  return new ByteWriter(0).quoted(text).finish().toText();
}

function print(out: ByteWriter, value: Json): void {
  const isObject = value.kind == JsonKind.Object;
  if (value.kind == JsonKind.String) out.quoted(value.text());
  else if (!isObject && value.kind != JsonKind.Array) out.bytes(value.content);
  else {
    out.ascii(isObject ? "{" : "[");
    for (let child = value.firstChild; child; child = child!.nextSibling) {
      if (isObject) out.quoted(child.key.toText()).ascii(":");
      print(out, child);
      if (child.nextSibling) out.ascii(",");
    }
    out.ascii(isObject ? "}" : "]");
  }
}

/** Parses a message and prints the tree that came of it. */
export function reparse(text: ArrayBuffer): string {
  const out = new ByteWriter();
  print(out, parseMessage(regionOf(text)));
  return out.finish().toText();
}
