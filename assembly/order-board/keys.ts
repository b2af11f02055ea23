// Every storage key.
//
//   key                              value
//   MARKET                           the pair, the deposit, and when the board was deployed (market.ts)
//   LOG                              the sequence number and the height of the last event
//   BOOK   side  price  sequence     owner, quantity, contact (order.ts)
//   OWNER  address                   the BOOK key of the address's order
//   "contract_info", "format_version"  (cosmwasm/version.ts)
import { Address } from "../cosmwasm/address";
import { tagged } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";

/** Raise it, and convert old state in `migrate`, whenever a key or a value changes its form. */
export const FORMAT_VERSION: u64 = 1;

const MARKET = 1;
const LOG = 2;
const BOOK = 3;
const OWNER = 4;

export function marketKey(): Region {
  return tagged(MARKET).finish();
}

export function logKey(): Region {
  return tagged(LOG).finish();
}

export function sidePrefix(isBuy: bool): Region {
  return tagged(BOOK).byte(u32(isBuy)).finish();
}

export function ownerKey(owner: Address): Region {
  return tagged(OWNER).bytes(owner.bytes).finish();
}
