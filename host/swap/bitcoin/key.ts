import { SigHash } from "@scure/btc-signer";
import { hash160, pubECDSA, signECDSA } from "@scure/btc-signer/utils.js";
import { privateKeyOf } from "../../network/keys";
import { addressOf, keyHashScript } from "./address";
import { type BitcoinNetwork, NETWORKS } from "./networks";
import { keyPathOf } from "./settings";

export interface BitcoinKey {
  readonly address: string;
  readonly publicKey: Uint8Array;
  /** A signature as a witness holds it, with SIGHASH_ALL. One digest always gives the same. */
  sign(digest: Uint8Array): Uint8Array;
}

export async function bitcoinKeyOf(
  mnemonic: string,
  network: BitcoinNetwork,
  hdPath?: string,
): Promise<BitcoinKey> {
  const privateKey = await privateKeyOf(mnemonic, keyPathOf({ bitcoin: network, hd_path: hdPath }));
  const publicKey = pubECDSA(privateKey, true);
  return {
    address: addressOf(keyHashScript(hash160(publicKey)), NETWORKS[network]),
    publicKey,
    sign: (digest) => Uint8Array.of(...signECDSA(digest, privateKey), SigHash.ALL),
  };
}

export const bitcoinAddressOf = async (
  mnemonic: string,
  network: BitcoinNetwork,
  hdPath?: string,
): Promise<string> => (await bitcoinKeyOf(mnemonic, network, hdPath)).address;
