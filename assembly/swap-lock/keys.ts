// Every storage key. Nothing is ever removed: an id is used once, and a secret stays readable.
//
//   key             value
//   LOCK     id     the lock's terms (lock.ts)
//   OUTCOME  id     the secret if it was redeemed, one byte if it was refunded
//   MIGRATED        "1", once `migrate` has run
//   "contract_info", "format_version"  (cosmwasm/version.ts)
import { tagged } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";

/** Raise it, and convert old state in `migrate`, whenever a key or a value changes its form. */
export const FORMAT_VERSION: u64 = 1;

const LOCK = 1;
const OUTCOME = 2;
const MIGRATED = 3;

export function locksPrefix(): Region {
  return tagged(LOCK).finish();
}

export function lockKey(id: Region): Region {
  return tagged(LOCK).bytes(id).finish();
}

export function outcomeKey(id: Region): Region {
  return tagged(OUTCOME).bytes(id).finish();
}

export function migratedKey(): Region {
  return tagged(MIGRATED).finish();
}
