// Every storage key. A written byte costs 30 gas, so keys and values are binary and of variable length.
//
//   key                                      value
//   ORDER    id                              the order (order.ts)
//   QUEUE    book  price  after_id  [turn]   the length of price, [id if there is a turn]
//   PAIR     pair                            both assets, [their minimum sizes]
//   PAIR_ID  asset  asset                    pair, [their minimum sizes]
//   CLAIM    address  asset                  what is held for the address (claims.ts)
//   MINIMUM  asset                           the least that an order may offer or ask of it
//   OWNED    address  id                     0
//   "contract_info", "format_version"        (cosmwasm/version.ts)
import { Address } from "../cosmwasm/address";
import { AssetInfo } from "../cosmwasm/asset";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";

/** Raise it, and convert old state in `migrate`, whenever a key or a value changes its form. */
export const FORMAT_VERSION: u64 = 1;

const ORDER = 1;
const QUEUE = 2;
const PAIR = 3;
const PAIR_ID = 4;
const CLAIM = 5;
const MINIMUM = 6;
/** Takes 0x81 to 0xc0: the address's length is added, which saves a byte of its own. */
const OWNED = 0x80;

function tagged(tag: u32): ByteWriter {
  return new ByteWriter().byte(tag);
}

export function ordersPrefix(): Region {
  return tagged(ORDER).finish();
}

export function orderKey(id: u64): Region {
  return tagged(ORDER).integer(id).finish();
}

export function queuePrefix(bookId: u64): Region {
  return tagged(QUEUE).integer(bookId).finish();
}

/** Sorts by price, then by arrival. A new order has turn 0, which is left out. */
export function queueKey(bookId: u64, price: Region, afterId: u64, turn: u64): Region {
  const key = tagged(QUEUE).integer(bookId).bytes(price).integer(afterId);
  return (turn == 0 ? key : key.integer(turn)).finish();
}

export function pairsPrefix(): Region {
  return tagged(PAIR).finish();
}

export function pairKey(pairId: u64): Region {
  return tagged(PAIR).integer(pairId).finish();
}

export function pairIdKey(first: AssetInfo, second: AssetInfo): Region {
  return second.encode(first.encode(tagged(PAIR_ID))).finish();
}

export function claimsPrefix(address: Address): Region {
  return tagged(CLAIM).sized(address.bytes).finish();
}

export function claimKey(address: Address, asset: AssetInfo): Region {
  return asset.encode(tagged(CLAIM).sized(address.bytes)).finish();
}

export function minimumsPrefix(): Region {
  return tagged(MINIMUM).finish();
}

export function minimumKey(asset: AssetInfo): Region {
  return asset.encode(tagged(MINIMUM)).finish();
}

function owned(owner: Address): ByteWriter {
  return tagged(OWNED + owner.bytes.length).bytes(owner.bytes);
}

export function ownedPrefix(owner: Address): Region {
  return owned(owner).finish();
}

export function ownedKey(owner: Address, id: u64): Region {
  return owned(owner).integer(id).finish();
}
