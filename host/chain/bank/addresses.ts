import { bech32 } from "bech32";
import { hash } from "node:crypto";
import { type Bytes, fromArray, fromText, toBuffer, uint64 } from "../../vm/bytes";
import type { AddressCodec, Converted } from "../../vm/host";
import { fail } from "../errors";

const MAX_TEXT_LENGTH = 1_023;
const MAX_CACHED = 20_000;
const ALPHABET = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";

export const sha256 = (bytes: Bytes): Bytes => hash("sha256", toBuffer(bytes), "binary");

/** Why `text` is not bech32, in wasmd's words: contracts see them, and pay for their length. */
function bech32Fault(text: Bytes): string {
  if (text.length < 8 || text.length > MAX_TEXT_LENGTH) return `invalid bech32 string length ${text.length}`;
  const strange = text.search(/[^!-~]/);
  const before = strange < 0 ? text : text.slice(0, strange);
  if (/[a-z]/.test(before) && /[A-Z]/.test(before)) return "string not all lowercase or all uppercase";
  if (strange >= 0) return `invalid character in string: '${text[strange]}'`;
  const lower = text.toLowerCase();
  const separator = lower.lastIndexOf("1");
  if (separator < 1 || separator + 7 > lower.length) return `invalid separator index ${separator}`;
  const words = [...lower.slice(separator + 1)].map((character) => ALPHABET.indexOf(character));
  const outsider = words.indexOf(-1);
  if (outsider >= 0)
    return `invalid character not part of charset: ${lower.charCodeAt(separator + 1 + outsider)}`;
  const expected = bech32.encode(lower.slice(0, separator), words.slice(0, -6), MAX_TEXT_LENGTH).slice(-6);
  if (expected === lower.slice(-6)) return "invalid incomplete group";
  return `invalid checksum (expected ${expected} got ${lower.slice(-6)})`;
}

function remember<T>(cache: Map<string, T>, key: string, value: T): T {
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, value);
  return value;
}

const hasAddressLength = (bytes: ArrayLike<unknown>): boolean => bytes.length === 20 || bytes.length === 32;
const withLength = (bytes: Bytes): Bytes => uint64(bytes.length) + bytes;

interface Decoded {
  readonly value: Bytes;
  readonly normalized: string;
}

/** The addresses of one chain. */
export class Addresses implements AddressCodec {
  private readonly decoded = new Map<string, Decoded>();
  private readonly encoded = new Map<Bytes, Converted<string>>();
  private readonly modules = new Map<string, string>();

  constructor(readonly prefix: string) {}

  decode(text: string): Decoded | { readonly refusal: string } {
    const known = this.decoded.get(text);
    if (known) return known;
    if (text.trim() === "") return { refusal: "empty address string is not allowed" };
    const parts = /^[!-~]+$/.test(text) ? bech32.decodeUnsafe(text, MAX_TEXT_LENGTH) : undefined;
    const bytes = parts && bech32.fromWordsUnsafe(parts.words);
    if (!parts || !bytes) return { refusal: `decoding bech32 failed: ${bech32Fault(fromText(text))}` };
    if (parts.prefix !== this.prefix) {
      return { refusal: `invalid Bech32 prefix; expected ${this.prefix}, got ${parts.prefix}` };
    }
    if (!hasAddressLength(bytes)) return { refusal: "invalid address" };
    return remember(this.decoded, text, {
      value: fromArray(Uint8Array.from(bytes)),
      normalized: text.toLowerCase(),
    });
  }

  encode(bytes: Bytes): Converted<string> {
    if (!hasAddressLength(bytes)) return { refusal: "invalid address" };
    return this.encoded.get(bytes) ?? remember(this.encoded, bytes, { value: this.toText(bytes) });
  }

  toBytes(text: string): Bytes {
    return this.read(text).value;
  }

  private read(text: string): Decoded {
    if (typeof text !== "string") throw fail.invalidAddress(`${String(text)} is not a string`);
    const decoded = this.decode(text);
    if ("value" in decoded) return decoded;
    throw decoded.refusal === "invalid address" ? fail.invalidAddress() : fail.unregistered(decoded.refusal);
  }

  /** Checks an address, and gives the spelling under which it is stored. */
  normalize(text: string): string {
    return this.read(text).normalized;
  }

  ofName(name: string): string {
    return this.toText(sha256(fromText(name)).slice(0, 20));
  }

  ofModule(name: string): string {
    return this.modules.get(name) ?? remember(this.modules, name, this.ofName(name));
  }

  ofInstance(codeId: number, instanceId: number): string {
    return this.ofContract(uint64(codeId) + uint64(instanceId));
  }

  ofSalt(checksum: Bytes, creator: string, salt: Bytes, msg: Bytes = ""): string {
    return this.ofContract([checksum, this.toBytes(creator), salt, msg].map(withLength).join(""));
  }

  private ofContract(key: Bytes): string {
    return this.toText(sha256(`${sha256("module")}wasm\0${key}`));
  }

  private toText(bytes: Bytes): string {
    const text = bech32.encode(this.prefix, bech32.toWords(toBuffer(bytes)), MAX_TEXT_LENGTH);
    // That was joined letter by letter. A string of one piece is faster in every later use.
    return toBuffer(text).toString("latin1");
  }
}
