import { Region } from "../cosmwasm/region";

const NOT_A_DIGIT: u32 = 16;

function digitValue(character: u32): u32 {
  const letter = (character | 0x20) - 0x61;
  const value = select<u32>(letter + 10, NOT_A_DIGIT, letter < 6);
  return select<u32>(character - 0x30, value, character - 0x30 < 10);
}

/** Null unless the text is exactly `byteCount` pairs of hex digits, in either case. */
export function decodeHex(text: Region, byteCount: i32): Region | null {
  if (text.length != 2 * byteCount) return null;
  const out = Region.reserve(byteCount);
  let seen: u32 = 0;
  for (; out.length < byteCount; out.length++) {
    const high = digitValue(text.at(2 * out.length));
    const low = digitValue(text.at(2 * out.length + 1));
    seen |= high | low;
    store<u8>(out.offset + out.length, (high << 4) | low);
  }
  return seen >= NOT_A_DIGIT ? null : out;
}

/** In lower case. */
export function hexText(bytes: Region): string {
  const text = Region.reserve(2 * bytes.length);
  for (; text.length < text.capacity; text.length++) {
    const digit = (bytes.at(text.length >> 1) >> select<u32>(0, 4, text.length & 1)) & 15;
    store<u8>(text.offset + text.length, digit + select<u32>(0x30, 0x57, digit < 10));
  }
  return text.toText();
}
