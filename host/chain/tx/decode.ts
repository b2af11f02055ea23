import { BinaryReader, WireType } from "cosmjs-types/binary";
import * as bank from "cosmjs-types/cosmos/bank/v1beta1/tx";
import * as wasm from "cosmjs-types/cosmwasm/wasm/v1/tx";
import { type Bytes, fromArray, toArray } from "../../vm/bytes";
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

/** cosmjs-types skips unknown fields and misreads mistyped ones. Either kind is missing once it has written the message anew. */
export function decodeStrictly<T>(type: Codec<T>, bytes: Uint8Array): T {
  try {
    const tags = tagsIn(bytes);
    const value = type.decode(bytes);
    const known = new Set(tagsIn(type.encode(value).finish()));
    const unknown = tags.find((tag) => !known.has(tag));
    if (unknown !== undefined) throw new Error(`unknown field ${unknown >>> 3}`);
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
