import { Amount } from "./amount";
import { Region } from "./region";

/** Builds keys, records and JSON. `ByteReader` reads the binary forms back. */
export class ByteWriter {
  private region: Region;

  constructor(capacity: i32 = 64) {
    this.region = Region.reserve(capacity);
  }

  get isEmpty(): bool {
    return this.region.length == 0;
  }

  finish(): Region {
    return this.region;
  }

  /** Appends `count` bytes for the caller to fill in, and returns their address. */
  extend(count: i32): usize {
    const length = this.region.length;
    if (length + count > this.region.capacity) {
      const old = this.region;
      this.region = Region.reserve(2 * length + count);
      this.bytes(old);
    }
    this.region.length = length + count;
    return this.region.offset + length;
  }

  byte(value: u32): ByteWriter {
    store<u8>(this.extend(1), value);
    return this;
  }

  bytes(source: Region): ByteWriter {
    const count = source.length;
    const to = this.extend(count);
    const from = source.offset;
    for (let i = 0; i < count; i += 8) store<u64>(to + i, load<u64>(from + i));
    return this;
  }

  /** At most 255 bytes, behind their count. */
  sized(source: Region): ByteWriter {
    assert(source.length <= 0xff);
    return this.byte(source.length).bytes(source);
  }

  /** For text known to be ASCII. Narrows four UTF-16 units at a time. */
  ascii(text: string): ByteWriter {
    const count = text.length;
    const to = this.extend(count);
    for (let i = 0; i < count; i += 4) {
      const units = load<u64>(changetype<usize>(text) + 2 * i);
      const pairs = (units | (units >> 8)) & 0x0000ffff0000ffff;
      store<u32>(to + i, u32(pairs | (pairs >> 16)));
    }
    return this;
  }

  /** Any text as a JSON string. The output is ASCII: everything else is escaped. */
  quoted(text: string): ByteWriter {
    this.byte(0x22);
    let plainFrom = 0;
    for (let i = 0, count = text.length; i < count; i++) {
      const unit = u32(load<u16>(changetype<usize>(text) + 2 * i));
      if (i32(unit - 0x20 > 0x5e) | i32(unit == 0x22) | i32(unit == 0x5c)) {
        this.ascii(text.substring(plainFrom, i)).escaped(unit);
        plainFrom = i + 1;
      }
    }
    return this.ascii(plainFrom == 0 ? text : text.substring(plainFrom)).byte(0x22);
  }

  private escaped(unit: u32): void {
    this.ascii("\\u");
    for (let shift = 12; shift >= 0; shift -= 4) {
      this.byte("0123456789abcdef".charCodeAt((unit >> shift) & 15));
    }
  }

  /**
   * One to nine bytes that sort as the numbers do: the first byte starts with a 1 bit for each byte that
   * follows, and the value is big-endian.
   */
  integer(value: u64): ByteWriter {
    const following = min((63 - i32(clz(value | 1))) / 7, 8);
    this.byte((0xff00 >> following) | (following == 8 ? 0 : u32(value >> (8 * following))));
    for (let shift = 8 * following - 8; shift >= 0; shift -= 8) this.byte(u32(value >> shift));
    return this;
  }

  /** Seven bits a byte, lowest first (LEB128). Amounts do not sort. */
  amount(value: Amount): ByteWriter {
    let low = value.lo;
    let high = value.hi;
    while (high | (low >> 7)) {
      this.byte(u32(low) | 0x80);
      low = (low >> 7) | (high << 57);
      high >>= 7;
    }
    return this.byte(u32(low));
  }
}

/** The start of a storage key. */
export function tagged(tag: u32): ByteWriter {
  return new ByteWriter().byte(tag);
}

export function asciiBytes(text: string): Region {
  return new ByteWriter(text.length).ascii(text).finish();
}

export function utf8Bytes(text: string): Region {
  const region = Region.reserve(3 * text.length);
  region.length = i32(String.UTF8.encodeUnsafe(changetype<usize>(text), text.length, region.offset));
  return region;
}
