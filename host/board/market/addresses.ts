import { bech32 } from "bech32";
import { addressPrefix, MAX_ADDRESS_LENGTH } from "../../client/asset";
import { quoted } from "../exact-json";

/** An address's bytes in hex. For a key's account they are the RIPEMD-160 of the SHA-256 of that key. */
export const hash160 = (address: string): string =>
  Buffer.from(bech32.fromWords(bech32.decode(address, MAX_ADDRESS_LENGTH).words)).toString("hex");

/** From bech32, or from the address's 20 or 32 bytes in hex. */
export function contractAddress(text: string, prefix: string): string {
  const hex = /^(?:0x)?([\da-f]{40}|[\da-f]{64})$/i.exec(text)?.[1];
  if (hex) return bech32.encode(prefix, bech32.toWords(Buffer.from(hex, "hex")), MAX_ADDRESS_LENGTH);
  if (addressPrefix(text)) return text.toLowerCase();
  throw new Error(`${quoted(text)} is neither a bech32 address nor 40 or 64 hex digits`);
}
