import { gunzipSync } from "node:zlib";
import { type Bytes, fromArray, toBuffer, toHex } from "../../vm/bytes";
import { VmError } from "../../vm/errors";
import { sha256 } from "../bank/addresses";
import { type Context, emit, nextNumber } from "../tx/context";
import { fail } from "../errors";
import { KEY } from "../store/keys";
import type { MessageOf } from "../tx/messages";
import { bytesField, numberField } from "../tx/protobuf";
import { listedAddresses, PERMISSION_NAMES } from "./permission";
import { compileUpload, readCode, writeCode } from "./registry";

const WASM_PARAMS_BYTES = 6;
const GZIP_WINDOW_BYTES = 32_768;

export const isGzip = (bytes: Bytes): boolean => bytes.startsWith("\x1f\x8b\x08");

function gunzip(context: Context, archive: Bytes): Bytes {
  context.gas.consume(Math.floor((archive.length * 15) / 100), "Uncompress gzip bytecode");
  const { maxWasmBytes } = context.settings;
  // Go learns that an archive has ended only on the read after a full window, and wasmd refuses that read.
  const maxOutputLength = maxWasmBytes % GZIP_WINDOW_BYTES === 0 ? maxWasmBytes - 1 : maxWasmBytes;
  try {
    const packed = toBuffer(archive);
    const wasm = gunzipSync(packed, { maxOutputLength });
    // Node joins the members of an archive, and wasmd reads only the first. The last member's size ends the file,
    // but for any padding of zeros.
    let end = packed.length;
    while (packed.readUInt32LE(end - 4) !== wasm.length) {
      if (packed[--end] !== 0) throw new Error("bytes follow its first member");
    }
    return fromArray(wasm);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const tooLarge = `max ${maxWasmBytes} bytes (the option maxWasmBytes sets it): exceeds limit`;
    throw fail.upload(`uncompress wasm archive: ${code === "ERR_BUFFER_TOO_LARGE" ? tooLarge : message}`);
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

export const chargeParamsRead = ({ gas }: Context): void => gas.read(1, WASM_PARAMS_BYTES);

export function storeCode(
  context: Context,
  creator: string,
  { wasm: file, permission }: MessageOf<"upload">,
): { codeId: number; digest: Bytes } {
  // Once for who may instantiate, once for who may upload.
  chargeParamsRead(context);
  chargeParamsRead(context);
  const wasm = isGzip(file) ? gunzip(context, file) : file;
  context.gas.consume(3 * wasm.length, "wasm contract");
  const digest = sha256(wasm);
  const checksum = toHex(digest);
  try {
    compileUpload(checksum, wasm, context.settings);
  } catch (error) {
    throw error instanceof VmError ? fail.upload(`Error calling the VM: ${error.message}`) : error;
  }
  const codeId = nextId(context, "code");
  writeCode(context, codeId, { checksum, creator, permission });
  context.store.set(KEY.wasm(checksum), wasm);
  emit(context, "store_code", { code_checksum: checksum, code_id: String(codeId) });
  return { codeId, digest };
}

export function upload(context: Context, creator: string, message: MessageOf<"upload">): Bytes {
  const { codeId, digest } = storeCode(context, creator, message);
  return numberField(1, codeId) + bytesField(2, digest);
}

export function setPermission(context: Context, sender: string, message: MessageOf<"permission">): Bytes {
  const { codeId } = message;
  const permission = message.permission!;
  const code = readCode(context, codeId);
  if (!code) throw fail.noCode(codeId);
  chargeParamsRead(context);
  if (code.creator !== sender) throw fail.unauthorized("can not modify code access config");
  writeCode(context, codeId, { ...code, permission });
  const listed = listedAddresses(permission).join();
  emit(context, "update_code_access_config", {
    code_permission: PERMISSION_NAMES[permission.permission],
    code_id: String(codeId),
    ...(listed && { authorized_addresses: listed }),
  });
  return "";
}
