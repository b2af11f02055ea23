// A response as the SDK writes it in JSON, for REST and for a contract's stargate query.
import { contractCodeHistoryOperationTypeToJSON } from "cosmjs-types/cosmwasm/wasm/v1/types";
import { type Bytes, fromArray, toArray, toBase64, toHex, toText } from "../../vm/bytes";
import { MESSAGE_TYPES } from "../tx/decode";
import { PERMISSION_NAMES } from "../wasm/permission";
import { isJson, stringify } from "../wasm/wire";
import { GRPC_ROUTES } from "./router";

const IN_HEX = ["dataHash", "checksum", "key"];

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** Drops the white space between tokens, and leaves the digits of numbers alone. */
const compact = (json: Bytes): Bytes => json.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|[ \t\r\n]+/g, "$1");

/** `inlined` names the field whose bytes are a contract's own JSON. */
function write(name: string, value: unknown, inlined: string): Bytes {
  if (value === undefined) return "null";
  if (typeof value === "bigint") return `"${value}"`;
  if (name === "operation") return stringify(contractCodeHistoryOperationTypeToJSON(value as number));
  if (typeof value === "number" && /permission$/i.test(name))
    return stringify(PERMISSION_NAMES[value] ?? "Unspecified");
  if (ArrayBuffer.isView(value)) {
    const bytes = fromArray(value as Uint8Array);
    if (bytes === "") return "null";
    if (name === inlined && isJson(bytes)) return compact(bytes);
    return `"${IN_HEX.includes(name) ? toHex(bytes).toUpperCase() : toBase64(bytes)}"`;
  }
  if (Array.isArray(value)) return `[${value.map((item) => write("", item, inlined)).join()}]`;
  if (typeof value !== "object") return stringify(value);
  const fields = Object.entries(value!).map(
    ([key, item]) => `"${snakeCase(key)}":${write(key, item, inlined)}`,
  );
  return `{${fields.join()}}`;
}

export function responseJson(path: string, response: Bytes): string {
  const decoded = GRPC_ROUTES.get(path)!.response.decode(toArray(response));
  return toText(write("", decoded, path.endsWith("/SmartContractState") ? "data" : "msg"));
}

/** A bank or wasm message as it stands in a transaction's JSON, with its `@type`. */
export function messageJson(typeUrl: string, value: Bytes): string {
  const decoded = MESSAGE_TYPES.get(typeUrl)!.decode(toArray(value));
  return toText(write("", { "@type": typeUrl, ...decoded }, "msg"));
}
