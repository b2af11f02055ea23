// The hash time lock. Each party builds it from the terms, so a lock on other terms has another address.
import { fromHex, toHex } from "@cosmjs/encoding";
import { OutScript, Script } from "@scure/btc-signer";
import { hash160, sha256 } from "@scure/btc-signer/utils.js";
import { SECOND } from "../rules/timing";
import { canonical, hashOfSecret, type LegTerms, referenceOf, type Role, type Terms } from "../terms";
import { keyHashOf, partyScriptOf } from "./address";
import type { Network } from "./networks";

const SECRET_BYTES = 32;
/** A lower lock time is a height. */
const FIRST_TIME = 500_000_000n;
const LAST_TIME = 2n ** 32n - 1n;

export interface Lock {
  readonly script: Uint8Array;
  /** The P2WSH script that pays to it. */
  readonly output: string;
  readonly amount: bigint;
  /** In seconds. */
  readonly deadline: number;
  readonly hash: string;
  readonly sender: string;
  readonly recipient: string;
}

function lockTimeOf({ deadline }: LegTerms): number {
  const seconds = BigInt(deadline) / SECOND;
  if (seconds * SECOND !== BigInt(deadline) || seconds < FIRST_TIME || seconds > LAST_TIME) {
    const range = `a whole second from ${FIRST_TIME} to ${LAST_TIME}`;
    throw new Error(`a deadline on Bitcoin must be ${range}, not ${deadline} nanoseconds`);
  }
  return Number(seconds);
}

export function lockOf(terms: Terms, payer: Role, network: Network): Lock {
  const { chain_id, asset, amount, sender, recipient, lock_contract } = terms[payer];
  const { chainId, denom } = network;
  if (chain_id !== chainId || canonical(asset) !== canonical({ denom }) || lock_contract !== undefined)
    throw new Error(`the ${payer}'s payment is not one of ${denom} on ${chainId}`);
  for (const address of [sender, recipient]) partyScriptOf(address, network);
  const deadline = lockTimeOf(terms[payer]);
  // prettier-ignore
  const script = Script.encode([
    fromHex(referenceOf(terms)), "DROP",
    "IF",
      "SIZE", SECRET_BYTES, "EQUALVERIFY", "SHA256", fromHex(terms.hash), "EQUALVERIFY",
      "DUP", "HASH160", keyHashOf(recipient),
    "ELSE",
      deadline, "CHECKLOCKTIMEVERIFY", "DROP",
      "DUP", "HASH160", keyHashOf(sender),
    "ENDIF",
    "EQUALVERIFY", "CHECKSIG",
  ]);
  const output = toHex(OutScript.encode({ type: "wsh", hash: sha256(script) }));
  return { script, output, amount: BigInt(amount), deadline, hash: terms.hash, sender, recipient };
}

/** What follows the signature and the key in a witness. */
export const redeemItems = ({ script }: Lock, secret: string): Uint8Array[] => [
  fromHex(secret),
  Uint8Array.of(1),
  script,
];
export const refundItems = ({ script }: Lock): Uint8Array[] => [new Uint8Array(), script];

/**
 * The secret in a redeem's witness. The number of items tells the branch, since a witness may leave nothing over. A
 * search of all items would not: in a block, a refund may choose its branch with 32 zeros, and they may be the secret.
 */
export function secretIn(witness: readonly string[], lock: Lock): string | undefined {
  const [, , secret] = witness;
  const isRedeem = witness.length === 5 && secret.length === 2 * SECRET_BYTES;
  return isRedeem && hashOfSecret(secret) === lock.hash ? secret : undefined;
}

/** Whether a witness is that of a coin on this P2WPKH address. */
export const isWitnessOf = (witness: readonly string[], address: string): boolean =>
  witness.length === 2 && toHex(hash160(fromHex(witness[1]))) === toHex(keyHashOf(address));
