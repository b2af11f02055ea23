// Every storage key. A written byte costs 30 gas, so keys and values are binary and of variable length.
//
//   key                                      value
//   ORDER    id                              the order (order.ts)
//   QUEUE    book  price  after_id  [turn]   the length of price, [id if there is a turn]
//   PAIR     pair                            both assets, [their minimum sizes]
//   PAIR_ID  asset  asset                    pair, [their minimum sizes]
//   BALANCE  address  asset                  what is held for the address (balance.ts)
//   MINIMUM  asset                           the least that an order may offer or ask of it
//   CLIENT   address  client_id  [token]     id; with the token if its hook placed the order (client-id.ts)
//   OWNED    address  id                     0
//   "contract_info", "format_version"        (cosmwasm/version.ts)
import { Address } from "../cosmwasm/address";
import { AssetInfo } from "../cosmwasm/asset";
import { ByteWriter, tagged } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";

/**
 * Raise it whenever a key or a value gets a new form. Format 2 only adds to format 1 (CLIENT keys, and order
 * records with flags), so `migrate` converts nothing.
 */
export const FORMAT_VERSION: u64 = 2;

const ORDER = 1;
const QUEUE = 2;
const PAIR = 3;
const PAIR_ID = 4;
const BALANCE = 5;
const MINIMUM = 6;
const CLIENT = 7;
/** Takes 0x81 to 0xc0: the address's length is added, which saves a byte of its own. */
const OWNED = 0x80;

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

export function balancesPrefix(address: Address): Region {
  return tagged(BALANCE).sized(address.bytes).finish();
}

export function balanceKey(address: Address, asset: AssetInfo): Region {
  return asset.encode(tagged(BALANCE).sized(address.bytes)).finish();
}

export function minimumsPrefix(): Region {
  return tagged(MINIMUM).finish();
}

export function minimumKey(asset: AssetInfo): Region {
  return asset.encode(tagged(MINIMUM)).finish();
}

/** The key without a token is the prefix of those with one. */
export function clientKey(owner: Address, clientId: Region, token: AssetInfo | null): Region {
  const key = tagged(CLIENT).sized(owner.bytes).sized(clientId);
  return (token ? token.encode(key) : key).finish();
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
