import { type Bytes, fromText, toText, uint32 } from "./bytes";
import type { Call } from "./call";
import { COST } from "./costs";
import * as crypto from "./crypto";
import { backendError, communicationError, VmError } from "./errors";
import type { Converted, Entry } from "./host";
import { TYPE } from "./operators";

const MAX_KEY_BYTES = 65_536;
const MAX_VALUE_BYTES = 131_072;
const MAX_QUERY_BYTES = 65_536;
const MAX_TEXT_BYTES = 2 * 2 ** 20;
const MAX_ITERATORS = 32_768;
const UPPER_CASE = /[A-Z]/;

export interface Import {
  readonly paramCount: number;
  readonly result: number | undefined;
  readonly run: (call: Call, a: number, b: number, c: number) => number | bigint | void;
}

function checkWritable(call: Call): void {
  if (call.readonly) throw new VmError("Must not call a writing storage function in this context.");
}

function dbRead(call: Call, keyPointer: number): number {
  const key = call.read(keyPointer, MAX_KEY_BYTES);
  const gasBefore = call.host.gasUsed();
  const value = call.host.get(key);
  call.settle(gasBefore);
  return value === undefined ? 0 : call.give(value);
}

function dbWrite(call: Call, keyPointer: number, valuePointer: number): void {
  checkWritable(call);
  const key = call.read(keyPointer, MAX_KEY_BYTES, "Key");
  const value = call.read(valuePointer, MAX_VALUE_BYTES, "Value");
  const gasBefore = call.host.gasUsed();
  call.host.set(key, value);
  call.settle(gasBefore);
}

function dbRemove(call: Call, keyPointer: number): void {
  checkWritable(call);
  const key = call.read(keyPointer, MAX_KEY_BYTES);
  const gasBefore = call.host.gasUsed();
  call.host.remove(key);
  call.settle(gasBefore);
}

function dbScan(call: Call, startPointer: number, endPointer: number, order: number): number {
  const start = startPointer ? call.read(startPointer, MAX_KEY_BYTES) : undefined;
  const end = endPointer ? call.read(endPointer, MAX_KEY_BYTES) : undefined;
  if (order !== 1 && order !== 2) {
    throw communicationError(`Got an invalid value for iteration order: ${order | 0}`);
  }
  const gasBefore = call.host.gasUsed();
  const iterator = call.host.scan(start, end, order === 2);
  call.settle(gasBefore);
  if (call.iterators.length === MAX_ITERATORS) {
    throw backendError(`User error during call into backend: reached iterator limit (${MAX_ITERATORS})`);
  }
  return call.iterators.push(iterator) - 1;
}

function advance(call: Call, id: number): Entry | undefined {
  const iterator = call.iterators[id];
  if (!iterator) throw backendError(`Iterator with ID ${id} does not exist`);
  const gasBefore = call.host.gasUsed();
  const entry = iterator();
  call.settle(gasBefore);
  return entry;
}

function dbNext(call: Call, id: number): number {
  const { key, value } = advance(call, id) ?? { key: "", value: "" };
  return call.give(key + uint32(key.length) + value + uint32(value.length));
}

const dbNextPart =
  (part: keyof Entry) =>
  (call: Call, id: number): number => {
    const entry = advance(call, id);
    return entry ? call.give(entry[part]) : 0;
  };

function decodeAddress(call: Call, bytes: Bytes): Converted<Bytes> {
  if (bytes === "") return { refusal: "Input is empty" };
  call.charge(COST.decodeText(bytes.length));
  const text = toText(bytes);
  if (text !== bytes && fromText(text) !== bytes) return { refusal: "Input is not valid UTF-8" };
  call.charge(COST.canonicalize);
  return call.host.addresses.decode(text);
}

function answer(call: Call, converted: Converted<Bytes>, outPointer: number): number {
  if ("refusal" in converted) return call.give(fromText(converted.refusal));
  call.write(outPointer, converted.value);
  return 0;
}

function addrValidate(call: Call, textPointer: number): number {
  const text = call.read(textPointer, 256);
  const decoded = decodeAddress(call, text);
  if ("refusal" in decoded) return call.give(fromText(decoded.refusal));
  call.charge(COST.humanize);
  return UPPER_CASE.test(text) ? call.give("address not normalized") : 0;
}

function addrCanonicalize(call: Call, textPointer: number, outPointer: number): number {
  return answer(call, decodeAddress(call, call.read(textPointer, 256)), outPointer);
}

function addrHumanize(call: Call, bytesPointer: number, outPointer: number): number {
  const bytes = call.read(bytesPointer, 64);
  call.charge(COST.humanize);
  return answer(call, call.host.addresses.encode(bytes), outPointer);
}

function queryChain(call: Call, requestPointer: number): number {
  const request = call.read(requestPointer, MAX_QUERY_BYTES);
  const gasBefore = call.host.gasUsed();
  const response = call.host.query(request, call.gasLeft);
  call.settle(gasBefore);
  return call.give(response);
}

function debug(call: Call, textPointer: number): void {
  call.host.debug(call.read(textPointer, MAX_TEXT_BYTES));
}

function abort(call: Call, textPointer: number): void {
  const text = call.read(textPointer, MAX_TEXT_BYTES);
  call.charge(COST.decodeText(text.length));
  throw new VmError(`Aborted: ${toText(text)}`);
}

const { i32, i64 } = TYPE;

function define(name: string, paramCount: number, result?: number, run?: Import["run"]): [string, Import] {
  const unsupported = (): never => {
    throw new VmError(`this host does not support the import ${name}`);
  };
  return [`env.${name}`, { paramCount, result, run: run ?? unsupported }];
}

/** Every import that a chain links. Those without a function here fail by name when they are called. */
export const IMPORTS: ReadonlyMap<string, Import> = new Map([
  define("db_read", 1, i32, dbRead),
  define("db_write", 2, undefined, dbWrite),
  define("db_remove", 1, undefined, dbRemove),
  define("db_scan", 3, i32, dbScan),
  define("db_next", 1, i32, dbNext),
  define("db_next_key", 1, i32, dbNextPart("key")),
  define("db_next_value", 1, i32, dbNextPart("value")),
  define("addr_validate", 1, i32, addrValidate),
  define("addr_canonicalize", 2, i32, addrCanonicalize),
  define("addr_humanize", 2, i32, addrHumanize),
  define("query_chain", 1, i32, queryChain),
  define("debug", 1, undefined, debug),
  define("abort", 1, undefined, abort),
  define("secp256k1_verify", 3, i32, crypto.secp256k1Verify),
  define("secp256k1_recover_pubkey", 3, i64, crypto.secp256k1Recover),
  define("secp256r1_verify", 3, i32, crypto.secp256r1Verify),
  define("secp256r1_recover_pubkey", 3, i64, crypto.secp256r1Recover),
  define("ed25519_verify", 3, i32, crypto.ed25519Verify),
  define("ed25519_batch_verify", 3, i32, crypto.ed25519BatchVerify),
  define("bls12_381_aggregate_g1", 2, i32),
  define("bls12_381_aggregate_g2", 2, i32),
  define("bls12_381_pairing_equality", 4, i32),
  define("bls12_381_hash_to_g1", 4, i32),
  define("bls12_381_hash_to_g2", 4, i32),
]);
