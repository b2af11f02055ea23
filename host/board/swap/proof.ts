// Proof that a party controls an address: a signature of data as ADR-36 wraps it, which no chain takes for a transaction.
import {
  decodeSignature,
  makeSignDoc,
  pubkeyToAddress,
  Secp256k1HdWallet,
  serializeSignDoc,
  type StdSignDoc,
} from "@cosmjs/amino";
import { Secp256k1, Secp256k1Signature, sha256, stringToPath } from "@cosmjs/crypto";
import { addressPrefix } from "../../client/asset";
import { object, type Read, text, word } from "../shape";
import { canonical, type Offer, type Role, type Terms } from "./terms";

export const proof = object({
  pub_key: object({ type: word("tendermint/PubKeySecp256k1"), value: text }),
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

function signDoc(signer: string, claim: Claim): StdSignDoc {
  const data = Buffer.from(canonical({ protocol: "limitbook-swap/1", ...claim })).toString("base64");
  return makeSignDoc(
    [{ type: "sign/MsgSignData", value: { signer, data } }],
    { gas: "0", amount: [] },
    "",
    "",
    0,
    0,
  );
}

export const newMnemonic = async (): Promise<string> => (await Secp256k1HdWallet.generate(24)).mnemonic;

export async function proverOf(mnemonic: string, prefix: string, hdPath?: string): Promise<Prover> {
  const hdPaths = hdPath === undefined ? {} : { hdPaths: [stringToPath(hdPath)] };
  const words = mnemonic.trim().toLowerCase().split(/\s+/).join(" ");
  const wallet = await Secp256k1HdWallet.fromMnemonic(words, { prefix, ...hdPaths }).catch(() => {
    // The library's message may quote a word.
    throw new Error("the mnemonic is not a BIP-39 phrase of 12 to 24 English words");
  });
  const [{ address }] = await wallet.getAccounts();
  return {
    address,
    prove: async (claim) => (await wallet.signAmino(address, signDoc(address, claim))).signature as Proof,
  };
}

export function isProofBy(address: string, claim: Claim, given: Proof): boolean {
  try {
    const { pubkey, signature } = decodeSignature(given);
    const digest = sha256(serializeSignDoc(signDoc(address, claim)));
    return (
      pubkeyToAddress(given.pub_key, addressPrefix(address)!) === address &&
      Secp256k1.verifySignature(Secp256k1Signature.fromFixedLength(signature), digest, pubkey)
    );
  } catch {
    return false;
  }
}
