/** Bytes in memory, laid out as the VM reads and writes them. Also our only type for binary data. */
@unmanaged
export class Region {
  offset: usize;
  capacity: i32;
  length: i32;

  /** An empty region with room for `capacity` bytes. */
  static reserve(capacity: i32): Region {
    const header = heap.alloc(offsetof<Region>() + capacity);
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
}
