// The document that a wallet signs in amino mode.
import { stringify as goJson } from "../../chain/wasm/wire";
import { type Bytes, toBuffer, toText } from "../../vm/bytes";
import type { Fields } from "../proto/decode";
import { RawJson, Time } from "../proto/json";
import { AMINO_NAMES } from "../proto/schema";

/** Fields that amino writes even when they are empty. */
const ALWAYS = new Set([
  "account_number",
  "sequence",
  "chain_id",
  "memo",
  "gas",
  "amount",
  "funds",
  "inputs",
  "outputs",
  "coins",
]);

const isEmpty = (value: unknown): boolean =>
  !value || ((Array.isArray(value) || Buffer.isBuffer(value)) && value.length === 0);

/** Go turns half of a surrogate pair into U+FFFD. */
const quoted = (text: string): Bytes => goJson(Buffer.from(text).toString());

const sortedObject = (fields: [string, Bytes][]): Bytes =>
  `{${fields
    .sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
    .map(([name, json]) => `${quoted(name)}:${json}`)
    .join()}}`;

/** The SDK reads a contract's message with floats and writes it again, so that is what is signed. */
function rewritten(value: unknown): Bytes {
  if (typeof value === "string") return quoted(value);
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (Array.isArray(value)) return `[${value.map(rewritten).join()}]`;
  return sortedObject(Object.entries(value).map(([name, item]) => [name, rewritten(item)]));
}

function aminoJson(value: unknown, name = ""): Bytes {
  if (value instanceof RawJson) return rewritten(JSON.parse(toText(value.bytes)));
  if (Buffer.isBuffer(value)) return `"${value.toString("base64")}"`;
  if (typeof value === "bigint" || value instanceof Time) return `"${value}"`;
  // wasmd leaves out what a permission says, and takes no signature of any other document.
  if (name.endsWith("instantiate_permission")) return "{}";
  if (typeof value !== "object" || value === null) return rewritten(value);
  if (Array.isArray(value)) return `[${value.map((item) => aminoJson(item)).join()}]`;
  const fields = Object.entries(value).filter(([key, item]) => ALWAYS.has(key) || !isEmpty(item));
  return sortedObject(fields.map(([key, item]) => [key, aminoJson(item, key)]));
}

/** Undefined if a message is nested more deeply than the stack allows. */
export function aminoSignBytes(
  { messages, memo, timeout_height, timeout_timestamp, unordered }: Fields,
  { gas_limit: gas, ...fee }: Fields,
  signer: { chain_id: string; account_number: bigint; sequence: bigint },
): Buffer | undefined {
  const msgs = messages.map(({ "@type": url, ...value }: Fields) => ({ type: AMINO_NAMES.get(url), value }));
  const document = {
    ...signer,
    fee: { ...fee, gas },
    memo,
    msgs,
    timeout_height,
    timeout_timestamp,
    unordered,
  };
  try {
    return toBuffer(aminoJson(document));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
