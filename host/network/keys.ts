// From a mnemonic to a key, for transactions and for the swap's proofs.
import {
  encodeEthSecp256k1Signature,
  encodeSecp256k1Signature,
  rawEthSecp256k1PubkeyToRawAddress,
  rawSecp256k1PubkeyToRawAddress,
  type StdSignature,
} from "@cosmjs/amino";
import { Bip39, EnglishMnemonic, type HdPath, keccak256, Random, sha256 } from "@cosmjs/crypto";
import { Slip10, Slip10Curve, stringToPath } from "@cosmjs/crypto";
import { toBech32 } from "@cosmjs/encoding";
import { makeSignBytes, type OfflineDirectSigner } from "@cosmjs/proto-signing";
import { secp256k1 } from "@noble/curves/secp256k1";
import { type KeyType, pathOfCoinType } from "./key-type";

/** Both are keys on one curve. They differ in the hash behind a signature and an address. */
const SCHEMES = {
  cosmos: {
    algo: "secp256k1",
    digest: sha256,
    rawAddress: rawSecp256k1PubkeyToRawAddress,
    encode: encodeSecp256k1Signature,
  },
  ethereum: {
    algo: "eth_secp256k1",
    digest: keccak256,
    rawAddress: rawEthSecp256k1PubkeyToRawAddress,
    encode: encodeEthSecp256k1Signature,
  },
} as const;

export interface KeySettings {
  readonly prefix: string;
  readonly hdPath?: string;
  readonly keyType: KeyType;
}

export interface Key extends OfflineDirectSigner {
  readonly address: string;
  signBytes(message: Uint8Array): StdSignature;
}

export const newMnemonic = (): string => Bip39.encode(Random.getBytes(32)).toString();

function parseMnemonic(text: string): EnglishMnemonic {
  const words = text.toLowerCase().match(/\S+/g) ?? [];
  try {
    return new EnglishMnemonic(words.join(" "));
  } catch {
    // The library's message may quote a word.
    throw new Error(
      [12, 15, 18, 21, 24].includes(words.length)
        ? "the mnemonic has a wrong or misplaced word: it is not a BIP-39 phrase in English"
        : `a mnemonic is 12, 15, 18, 21 or 24 words and nothing else, not ${words.length}`,
    );
  }
}

function parsePath(text: string): HdPath {
  try {
    return stringToPath(text);
  } catch {
    throw new Error(`the key's path ${JSON.stringify(text)} is not of the form ${pathOfCoinType(118)}`);
  }
}

export async function privateKeyOf(mnemonic: string, hdPath: string): Promise<Uint8Array> {
  const path = parsePath(hdPath);
  const seed = await Bip39.mnemonicToSeed(parseMnemonic(mnemonic));
  return Slip10.derivePath(Slip10Curve.Secp256k1, seed, path).privkey;
}

export async function keyOf(mnemonic: string, { prefix, hdPath, keyType }: KeySettings): Promise<Key> {
  const { algo, digest, rawAddress, encode } = SCHEMES[keyType];
  const privkey = await privateKeyOf(mnemonic, hdPath ?? pathOfCoinType(keyType === "ethereum" ? 60 : 118));
  const pubkey = secp256k1.getPublicKey(privkey, true);
  const address = toBech32(prefix, rawAddress(pubkey));
  const sign = (message: Uint8Array, extraEntropy: boolean): StdSignature =>
    encode(pubkey, secp256k1.sign(digest(message), privkey, { lowS: true, extraEntropy }).toBytes("compact"));
  return {
    address,
    signBytes: (message) => sign(message, false),
    getAccounts: async () => [{ address, algo, pubkey }],
    // Without entropy, two processes that send the same order would make one transaction, and each claim it.
    signDirect: async (_, document) => ({ signed: document, signature: sign(makeSignBytes(document), true) }),
  };
}

/** Whether `address` made the signature. */
export function isSignedBy(
  address: string,
  message: Uint8Array,
  { keyType, pubkey, signature }: { keyType: KeyType; pubkey: Uint8Array; signature: Uint8Array },
): boolean {
  const { digest, rawAddress } = SCHEMES[keyType];
  return (
    toBech32(address.slice(0, address.lastIndexOf("1")), rawAddress(pubkey)) === address &&
    secp256k1.verify(signature, digest(message), pubkey, { lowS: false, format: "compact" })
  );
}
