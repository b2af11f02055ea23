import { BinaryReader, WireType } from "cosmjs-types/binary";
import * as bank from "cosmjs-types/cosmos/bank/v1beta1/tx";
import * as wasm from "cosmjs-types/cosmwasm/wasm/v1/tx";
import { type Bytes, fromArray, toArray } from "../../vm/bytes";
import { MAX_AMOUNT } from "../bank/coins";
import { fail } from "../errors";
import type { JsonObject } from "../types";
import { fromEncodeObject, type Signed } from "./encode-objects";

/** A type of cosmjs-types. */
export interface Codec<T = JsonObject> {
  readonly typeUrl: string;
  encode(message: T): { finish(): Uint8Array };
  decode(bytes: Uint8Array): T;
  fromPartial(message: JsonObject): T;
}

/** Every transaction message of the bank and of wasm, by its type URL. */
export const MESSAGE_TYPES: ReadonlyMap<string, Codec> = new Map(
  ([...Object.values(bank), ...Object.values(wasm)] as Codec[])
    .filter(({ typeUrl = "" }) => /\.Msg\w+(?<!Response)$/.test(typeUrl))
    .map((type) => [type.typeUrl, type]),
);

/** The number and wire type of each field that is not empty. */
function tagsIn(bytes: Uint8Array): number[] {
  const reader = new BinaryReader(bytes);
  const tags: number[] = [];
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    const wireType = tag & 7;
    if (wireType !== WireType.Varint && wireType !== WireType.Bytes) throw new Error(`wire type ${wireType}`);
    if (bytes[reader.pos] !== 0) tags.push(tag);
    reader.skipType(wireType);
  }
  return tags;
}

/** As Go writes integers. An empty amount is read too, and refused later. */
const GO_INTEGER = /^(?:[+-]?(0x(?:_?[\da-f])+|0b(?:_?[01])+|0o?(?:_?[0-7])+|0|[1-9](?:_?\d)*))?$/i;
const MAX_AMOUNT_CHARACTERS = 600;

/** The SDK reads each coin's amount while it decodes, so one that is no integer of 256 bits fails here. */
function checkAmounts(value: unknown): void {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  const { amount } = value as { amount?: unknown };
  if (typeof amount !== "string") return Object.values(value).forEach(checkAmounts);
  const match = amount.length <= MAX_AMOUNT_CHARACTERS && GO_INTEGER.exec(amount);
  if (match && BigInt((match[1] ?? "0").replaceAll("_", "").replace(/^0(?=\d)/, "0o")) <= MAX_AMOUNT) return;
  throw new Error(`the amount ${JSON.stringify(amount.slice(0, 100))} is not an integer of at most 256 bits`);
}

/** cosmjs-types skips unknown fields and misreads mistyped ones. Either kind is missing once it has written the message anew. */
export function decodeStrictly<T>(type: Codec<T>, bytes: Uint8Array): T {
  try {
    const tags = tagsIn(bytes);
    const value = type.decode(bytes);
    const known = new Set(tagsIn(type.encode(value).finish()));
    const unknown = tags.find((tag) => !known.has(tag));
    if (unknown !== undefined) throw new Error(`unknown field ${unknown >>> 3}`);
    checkAmounts(value);
    return value;
  } catch (error) {
    throw fail.txDecode(`${type.typeUrl}: ${(error as Error).message}`);
  }
}

/** Gives undefined for a message that is neither the bank's nor wasm's. */
export function decodeMessage(typeUrl: string, value: Bytes): Signed | undefined {
  const type = MESSAGE_TYPES.get(typeUrl);
  return type && fromEncodeObject({ typeUrl, value: decodeStrictly(type, toArray(value)) });
}

export const encodeWith = <T>(type: Codec<T>, value: T): Bytes => fromArray(type.encode(value).finish());
