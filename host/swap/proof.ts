// Proof that a party controls an address: a signature of data as ADR-36 wraps it, which no chain takes for a transaction.
import { makeSignDoc, pubkeyType, serializeSignDoc } from "@cosmjs/amino";
import { fromBase64, toBech32 } from "@cosmjs/encoding";
import { isSignedBy, type Key } from "../network/keys";
import { object, type Read, text, word } from "../board/shape";
import { keyHashOf } from "./bitcoin";
import { canonical, type Offer, type Role, type Terms } from "./terms";

export const proof = object({
  pub_key: object({ type: word(pubkeyType.secp256k1, pubkeyType.ethsecp256k1), value: text }),
  signature: text,
});

export type Proof = Read<typeof proof>;

/** The other party's fresh challenge keeps a proof from being used twice, or for other terms. */
export interface Claim {
  readonly role: Role;
  readonly challenge: string;
  readonly content: Offer | Terms;
}

export interface Prover {
  readonly address: string;
  prove(claim: Claim): Promise<Proof>;
}

/** A Bitcoin key signs as the Cosmos account of this prefix that has the same key hash. */
export const BITCOIN_SIGNER_PREFIX = "bitcoin";
export const signerOfBitcoin = (address: string): string =>
  toBech32(BITCOIN_SIGNER_PREFIX, keyHashOf(address));

function signedBytes(signer: string, claim: Claim): Uint8Array {
  const data = Buffer.from(canonical({ protocol: "limitbook-swap/1", ...claim })).toString("base64");
  const message = { type: "sign/MsgSignData", value: { signer, data } };
  return serializeSignDoc(makeSignDoc([message], { gas: "0", amount: [] }, "", "", 0, 0));
}

export const proverOf = ({ address, signBytes }: Key): Prover => ({
  address,
  prove: async (claim) => signBytes(signedBytes(address, claim)) as Proof,
});

export function isProofBy(address: string, claim: Claim, { pub_key, signature }: Proof): boolean {
  try {
    return isSignedBy(address, signedBytes(address, claim), {
      keyType: pub_key.type === pubkeyType.secp256k1 ? "cosmos" : "ethereum",
      pubkey: fromBase64(pub_key.value),
      signature: fromBase64(signature),
    });
  } catch {
    return false;
  }
}
