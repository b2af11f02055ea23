import { crc32 } from "node:zlib";
import type { Bytes, NodeBuffer } from "../../vm/bytes";

const POLYNOMIAL = 0xedb88320;

/** At `256 * n + byte`: the remainder of that byte followed by n zeros. */
const TABLE = new Int32Array(4 * 256).map((_, index) => {
  let remainder = index & 255;
  for (let bits = 8 + 8 * (index >> 8); bits > 0; bits--)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
});

const scratch = Buffer.alloc(2_048) as NodeBuffer;
const words = new DataView(scratch.buffer, scratch.byteOffset, scratch.length);

const withByte = (crc: number, byte: number): number => (crc >>> 8) ^ TABLE[(crc ^ byte) & 255];

/** zlib's `crc32` of the string, and so of its UTF-8. For a short one Node's conversion takes longer than all this. */
export function checksum(bytes: Bytes): number {
  const { length } = bytes;
  if (length > scratch.length) return crc32(bytes);
  scratch.latin1Write(bytes, 0, length);
  let crc = -1;
  for (let position = 0; position < length;) {
    const word = position + 4 <= length ? words.getInt32(position, true) : -1;
    if ((word & 0x80808080) === 0) {
      crc ^= word;
      crc =
        TABLE[768 + (crc & 255)] ^
        TABLE[512 + ((crc >>> 8) & 255)] ^
        TABLE[256 + ((crc >>> 16) & 255)] ^
        TABLE[crc >>> 24];
      position += 4;
    } else {
      const code = scratch[position++];
      crc = code < 128 ? withByte(crc, code) : withByte(withByte(crc, 0xc0 | (code >> 6)), code & 0xbf);
    }
  }
  return ~crc >>> 0;
}
