import { isUtf8 } from "node:buffer";
import { invalidModule } from "./errors";

/** Reads the Wasm binary format, and never past the end of its bytes. */
export class WasmReader {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.position >= this.bytes.length;
  }

  byte(): number {
    if (this.done) throw invalidModule("the module ends in the middle of an item");
    return this.bytes[this.position++];
  }

  unsigned(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value += (byte & 127) * 2 ** shift;
      if (byte < 128) return value;
    }
    throw invalidModule("an integer has more than 32 bits");
  }

  /** Reads a signed 32-bit integer as the address that it stands for. */
  address(): number {
    const start = this.position;
    const value = this.unsigned();
    const bits = 7 * (this.position - start);
    return (value >= 2 ** (bits - 1) ? value - 2 ** bits : value) >>> 0;
  }

  skipInteger(): void {
    while (this.byte() > 127);
  }

  take(length: number): Uint8Array {
    if (length > this.bytes.length - this.position) {
      throw invalidModule(`an item of ${length} bytes runs past the end of the module`);
    }
    return this.bytes.subarray(this.position, (this.position += length));
  }

  /** Bytes that follow their length. */
  sized(): Uint8Array {
    return this.take(this.unsigned());
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.position);
  }

  name(): string {
    const bytes = this.sized();
    if (!isUtf8(bytes)) throw invalidModule("a name is not UTF-8");
    return Buffer.from(bytes).toString();
  }

  vector<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let count = this.unsigned(); count > 0; count--) items.push(readItem());
    return items;
  }
}

export function unsigned(value: number): number[] {
  const bytes: number[] = [];
  for (; value > 127; value >>>= 7) bytes.push((value & 127) | 128);
  bytes.push(value);
  return bytes;
}

/** Encodes the low 32 bits of `value` as a signed integer. */
export function signed(value: number): number[] {
  const bytes: number[] = [];
  for (value |= 0; value > 63 || value < -64; value >>= 7) bytes.push((value & 127) | 128);
  bytes.push(value & 127);
  return bytes;
}

export type Chunk = Uint8Array | readonly number[];

export const join = (chunks: readonly Chunk[]): Uint8Array<ArrayBuffer> => {
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let position = 0;
  for (const chunk of chunks) {
    joined.set(chunk, position);
    position += chunk.length;
  }
  return joined;
};

export const sized = (chunk: Chunk): Uint8Array => join([unsigned(chunk.length), chunk]);

export const vector = (items: readonly Chunk[]): Uint8Array => join([unsigned(items.length), ...items]);
