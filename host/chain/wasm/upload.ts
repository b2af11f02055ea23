import { gunzipSync } from "node:zlib";
import { type Bytes, fromArray, toArray, toBuffer, toHex } from "../../vm/bytes";
import { VmError } from "../../vm/errors";
import { sha256 } from "../bank/addresses";
import { type Context, emit, nextNumber } from "../tx/context";
import { fail } from "../errors";
import { MAX_WASM_BYTES } from "../tx/messages";
import { bytesField, numberField } from "../tx/protobuf";
import { compile, writeCode } from "./registry";

const WASM_PARAMS_BYTES = 6;

export const isGzip = (bytes: Bytes): boolean => bytes.startsWith("\x1f\x8b\x08");

function gunzip(context: Context, archive: Bytes): Bytes {
  context.gas.consume(Math.floor((archive.length * 15) / 100), "Uncompress gzip bytecode");
  try {
    return fromArray(gunzipSync(toBuffer(archive), { maxOutputLength: MAX_WASM_BYTES }));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "ERR_BUFFER_TOO_LARGE" ? `max ${MAX_WASM_BYTES} bytes: exceeds limit` : message;
    throw fail.upload(`uncompress wasm archive: ${cause}`);
  }
}

/** wasmd keeps its counters of codes and of instances as 8 bytes under a name. */
export function nextId(context: Context, counter: "code" | "instance"): number {
  const id = nextNumber(context.store, counter);
  const keyBytes = 1 + (counter === "code" ? "lastCodeId" : "lastContractId").length;
  context.gas.read(keyBytes, id > 1 ? 8 : 0);
  context.gas.write(keyBytes, 8);
  return id;
}

export function upload(context: Context, creator: string, file: Bytes): Bytes {
  // Once for who may instantiate, once for who may upload.
  context.gas.read(1, WASM_PARAMS_BYTES);
  context.gas.read(1, WASM_PARAMS_BYTES);
  const wasm = isGzip(file) ? gunzip(context, file) : file;
  context.gas.consume(3 * wasm.length, "wasm contract");
  const digest = sha256(wasm);
  const checksum = toHex(digest);
  try {
    compile(checksum, () => toArray(wasm));
  } catch (error) {
    throw error instanceof VmError ? fail.upload(`Error calling the VM: ${error.message}`) : error;
  }
  const codeId = nextId(context, "code");
  writeCode(context, codeId, { checksum, creator }, wasm);
  emit(context, "store_code", { code_checksum: checksum, code_id: String(codeId) });
  return numberField(1, codeId) + bytesField(2, digest);
}
