import { Amount } from "./amount";
import { Region } from "./region";

/** Reads what `ByteWriter` wrote. It trusts its input, so it is for our own records only. */
export class ByteReader {
  constructor(
    private source: Region,
    private position: i32 = 0,
  ) {}

  get hasMore(): bool {
    return this.position < this.source.length;
  }

  byte(): u32 {
    return this.source.at(this.position++);
  }

  bytes(count: i32): Region {
    this.position += count;
    return this.source.slice(this.position - count, this.position);
  }

  sized(): Region {
    return this.bytes(this.byte());
  }

  integer(): u64 {
    const first = this.byte();
    let following = clz(~(first << 24));
    let value = u64(first & (0xff >> following));
    for (; following > 0; following--) value = (value << 8) | this.byte();
    return value;
  }

  amount(): Amount {
    let low: u64 = 0;
    let high: u64 = 0;
    for (let shift: u64 = 0; ; shift += 7) {
      const byte = this.byte();
      const bits = u64(byte & 0x7f);
      if (shift < 64) low |= bits << shift;
      if (shift >= 63) high |= shift == 63 ? bits >> 1 : bits << (shift - 64);
      if (byte < 0x80) break;
    }
    return new Amount(low, high);
  }
}
