import { type Bytes, type NodeBuffer, toBase64, toHex } from "../../vm/bytes";
import { checksum } from "./checksum";

/** As clients see it, and as contracts do. */
export interface TxHash {
  readonly hex: string;
  readonly base64: string;
}

export const spellHash = (digest: Bytes): TxHash => ({
  hex: toHex(digest).toUpperCase(),
  base64: toBase64(digest),
});

const digest = Buffer.alloc(32) as NodeBuffer;
const digestView = new DataView(digest.buffer, digest.byteOffset, digest.length);
/** Node writes only lower case, and `toUpperCase` costs more than the loop that fills this. */
const hex = Buffer.alloc(64) as NodeBuffer;
const HEX_DIGITS = Buffer.from("0123456789ABCDEF");

/**
 * In memory a hash need only name its transaction, and SHA-256 would take a twentieth of its time.
 * This one ends in the block's height, so that finding it needs no index.
 */
export function quickHash(bytes: Bytes, sender: Bytes, height: number): TxHash {
  digestView.setUint32(0, checksum(bytes));
  for (let i = 0; i < 20; i++) digest[4 + i] = sender.charCodeAt(i);
  digestView.setUint32(24, Math.floor(height / 2 ** 32));
  digestView.setUint32(28, height >>> 0);
  for (let i = 0; i < 32; i++) {
    hex[2 * i] = HEX_DIGITS[digest[i] >> 4];
    hex[2 * i + 1] = HEX_DIGITS[digest[i] & 15];
  }
  return { hex: hex.latin1Slice(0, 64), base64: digest.base64Slice() };
}

export const heightInHash = (hash: string): number => Number.parseInt(hash.slice(-16), 16);

export const transactionInEnv = (index: number, { base64 }: TxHash): string =>
  `{"index":${index},"hash":"${base64}"}`;
