/** Spare bytes behind every region, so that a copy may move whole words without checking for the end. */
const SLACK = 8;

/** Bytes in memory, laid out as the VM reads and writes them. Also our only type for binary data. */
@unmanaged
export class Region {
  offset: usize;
  capacity: i32;
  length: i32;

  /** An empty region with room for `capacity` bytes. */
  static reserve(capacity: i32): Region {
    const header = heap.alloc(offsetof<Region>() + capacity + SLACK);
    const region = changetype<Region>(header);
    region.offset = header + offsetof<Region>();
    region.capacity = capacity;
    region.length = 0;
    return region;
  }

  at(index: i32): u32 {
    return load<u8>(this.offset + index);
  }

  /** Shares its bytes with this region. */
  slice(start: i32, end: i32): Region {
    const view = Region.reserve(0);
    view.offset = this.offset + start;
    view.capacity = view.length = end - start;
    return view;
  }

  /** Negative, zero or positive, in the byte order of storage keys. */
  compare(other: Region): i32 {
    const order = memory.compare(this.offset, other.offset, min(this.length, other.length));
    return order != 0 ? order : this.length - other.length;
  }

  equals(other: Region): bool {
    return this.length == other.length && memory.compare(this.offset, other.offset, this.length) == 0;
  }

  /** Whether these bytes are the given ASCII text. */
  spells(ascii: string): bool {
    if (this.length != ascii.length) return false;
    for (let i = 0; i < this.length; i++) {
      if (this.at(i) != load<u16>(changetype<usize>(ascii) + 2 * i)) return false;
    }
    return true;
  }

  /** The bytes must be valid UTF-8. */
  toText(): string {
    return String.UTF8.decodeUnsafe(this.offset, this.length);
  }
}
