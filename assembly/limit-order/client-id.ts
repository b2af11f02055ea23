// Owners' own names for their orders. A hook's sender is only its token's word, so a name that came by a hook
// is filed under that token, where it cannot get in the way of an owner who does not trade it.
import { Address } from "../cosmwasm/address";
import { AssetInfo } from "../cosmwasm/asset";
import { ByteReader } from "../cosmwasm/byte-reader";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";
import { Cursor, readEntry } from "../cosmwasm/storage";
import { Book } from "./book";
import * as errors from "./errors";
import { clientKey } from "./keys";

export class ClientId {
  constructor(
    readonly name: Region,
    readonly cameByHook: bool,
  ) {}

  static decode(record: ByteReader): ClientId {
    const header = record.byte();
    return new ClientId(record.bytes(header >> 1), (header & 1) != 0);
  }

  encode(record: ByteWriter): void {
    record.byte((this.name.length << 1) | i32(this.cameByHook)).bytes(this.name);
  }

  /** `offer` is what the order offers, which is the token of any hook that placed it. */
  key(owner: Address, offer: AssetInfo): Region {
    return clientKey(owner, this.name, this.cameByHook ? offer : null);
  }
}

/** The id of the order with this name that `token`'s hook placed, or with null that came directly. Else 0. */
export function idNamed(owner: Address, name: Region, token: AssetInfo | null): u64 {
  const value = readEntry(clientKey(owner, name, token));
  return value ? new ByteReader(value).integer() : 0;
}

/** The id of the order that keeps a new one in this book from having the name, or 0. */
export function idHoldingName(owner: Address, name: Region, book: Book): u64 {
  let id = idNamed(owner, name, null);
  if (id == 0 && book.offer.token) id = idNamed(owner, name, book.offer);
  if (id == 0 && book.ask.token) id = idNamed(owner, name, book.ask);
  return id;
}

/** The id of the order with this name that any hook placed, or 0. Refuses the call if there are several. */
export function idNamedByAnyHook(owner: Address, name: Region): u64 {
  const cursor = Cursor.over(clientKey(owner, name, null));
  const id = cursor.next() ? new ByteReader(cursor.value).integer() : 0;
  if (id != 0 && cursor.next()) errors.ambiguousClientId(name);
  return id;
}
