import { ByteWriter } from "./byte-writer";
import { Region } from "./region";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = 0x3d;
const NOT_A_SYMBOL: u32 = 64;

function symbol(bits: u32): u32 {
  return load<u16>(changetype<usize>(ALPHABET) + 2 * (bits & 63));
}

export function encodeBase64(source: Region): Region {
  const groups = (source.length + 2) / 3;
  const out = new ByteWriter(4 * groups);
  const start = out.extend(4 * groups);
  for (let i = 0; i < groups; i++) {
    // The last group may reach past the source; those bytes count as zero.
    const missing = max(3 * i + 3 - source.length, 0);
    const bits = ((bswap(load<u32>(source.offset + 3 * i)) >> 8) >> (8 * missing)) << (8 * missing);
    const symbols = symbol(bits >> 18) | (symbol(bits >> 12) << 8) | (symbol(bits >> 6) << 16);
    store<u32>(start + 4 * i, symbols | (symbol(bits) << 24));
  }
  for (let i = 3 * groups - source.length; i > 0; i--) store<u8>(start + 4 * groups - i, PADDING);
  return out.finish();
}

function symbolValue(character: u32): u32 {
  // `select` costs a fourteenth of a branch.
  let value = select<u32>(62, NOT_A_SYMBOL, character == 0x2b);
  value = select<u32>(63, value, character == 0x2f);
  value = select<u32>(character + 4, value, character - 0x30 < 10);
  value = select<u32>(character - 0x41, value, character - 0x41 < 26);
  return select<u32>(character - 0x47, value, character - 0x61 < 26);
}

/** Standard base64, with whole padding or none. Null for anything else, stray bits at the end included. */
export function decodeBase64(text: Region): Region | null {
  let length = text.length;
  if (length % 4 == 0) {
    for (let pads = 0; pads < 2 && length > 0 && text.at(length - 1) == PADDING; pads++) length--;
  }
  if (length % 4 == 1) return null;
  const out = Region.reserve(length);
  let seen: u32 = 0;
  for (let i = 0; i < length; i += 4) {
    let bits: u32 = 0;
    for (let j = 0; j < 4; j++) {
      const value = select<u32>(symbolValue(text.at(i + j)), 0, i + j < length);
      seen |= value;
      bits = (bits << 6) | value;
    }
    store<u32>(out.offset + (i / 4) * 3, bswap(bits << 8));
  }
  out.length = (length * 3) / 4;
  const hasStrayBits = length % 4 != 0 && out.at(out.length) != 0;
  return seen >= NOT_A_SYMBOL || hasStrayBits ? null : out;
}
