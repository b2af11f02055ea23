// Addresses and the output scripts that they stand for. Scripts are in hex, as nodes give them.
import { fromHex, toHex } from "@cosmjs/encoding";
import { Address, OutScript } from "@scure/btc-signer";
import { bech32 } from "bech32";
import { quoted } from "../../board/exact-json";
import type { Network } from "./networks";

const codersOf = (network: Network): ReturnType<typeof Address>[] =>
  network.scriptHashes.map((scriptHash) => Address({ ...network, scriptHash, wif: 0 }));

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Undefined for what is no standard address of the network, and for an anchor, which anyone can spend. */
export function scriptOf(address: string, network: Network): string | undefined {
  const output = codersOf(network)
    .map((coder) => attempt(() => coder.decode(address)))
    .find((decoded) => decoded !== undefined);
  return output && output.type !== "p2a" ? attempt(() => toHex(OutScript.encode(output))) : undefined;
}

/** `name` is the setting or the option that gave the address. */
export function payoutScriptOf(address: string, network: Network, name: string): string {
  const script = scriptOf(address, network);
  if (script !== undefined) return script;
  throw new Error(`${name} ${quoted(address)} is not a standard address on ${network.chainId}`);
}

/** A script that has no address is given as it is. */
export const addressOf = (script: string, network: Network): string =>
  attempt(() => codersOf(network)[0].encode(OutScript.decode(fromHex(script)))) ?? script;

export const keyHashScript = (keyHash: Uint8Array): string =>
  toHex(OutScript.encode({ type: "wpkh", hash: keyHash }));

/** The 20 bytes of a P2WPKH address, of whatever network. */
export function keyHashOf(address: string): Uint8Array {
  const [version, ...words] = bech32.decodeUnsafe(address)?.words ?? [];
  const program = version === 0 ? bech32.fromWordsUnsafe(words) : undefined;
  if (program?.length !== 20) throw new Error(`${quoted(address)} is not a P2WPKH address`);
  return Uint8Array.from(program);
}

/** The script of a party's own address. */
export function partyScriptOf(address: string, network: Network): string {
  const script = keyHashScript(keyHashOf(address));
  if (addressOf(script, network) !== address)
    throw new Error(`${quoted(address)} is not an address on ${network.chainId} in lower case`);
  return script;
}
