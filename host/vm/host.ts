import type { Bytes } from "./bytes";

export interface Entry {
  readonly key: Bytes;
  readonly value: Bytes;
}

/** Gives one entry a call, then undefined. */
export type EntryIterator = () => Entry | undefined;

/** A refusal's text goes to the contract. */
export type Converted<T> = { readonly value: T } | { readonly refusal: string };

export interface AddressCodec {
  decode(text: string): Converted<Bytes>;
  encode(bytes: Bytes): Converted<string>;
}

/** What a chain lends to one contract call. Storage and queries charge the chain's own meter. */
export interface CallHost {
  readonly addresses: AddressCodec;
  /** The meter's reading, in the chain's gas. */
  gasUsed(): number;
  get(key: Bytes): Bytes | undefined;
  set(key: Bytes, value: Bytes): void;
  remove(key: Bytes): void;
  scan(start: Bytes | undefined, end: Bytes | undefined, descending: boolean): EntryIterator;
  /** Answers with the JSON of a SystemResult. */
  query(request: Bytes, vmGasLeft: number): Bytes;
  debug(text: Bytes): void;
}
