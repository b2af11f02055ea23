// Which key a wallet makes for a chain. The command loads this file without CosmJS.

export const KEY_TYPES = ["cosmos", "ethereum"] as const;

export type KeyType = (typeof KEY_TYPES)[number];

const INJECTIVE_PREFIX = "inj";

export const pathOfCoinType = (coinType: number): string => `m/44'/${coinType}'/0'/0/0`;

/** Whether a wallet would make an Ethereum key here, given a chain that takes one. */
export const suggestsEthereum = (prefix: string, hdPath: string | undefined): boolean =>
  hdPath === undefined ? prefix === INJECTIVE_PREFIX : /^m\/44'\/0*60'(\/|$)/.test(hdPath);

export const COSMOS_KEY_URL = "/cosmos.crypto.secp256k1.PubKey";
const INJECTIVE_KEY_URL = "/injective.crypto.v1beta1.ethsecp256k1.PubKey";
const COSMOS_EVM_KEY_URL = "/cosmos.evm.crypto.v1.ethsecp256k1.PubKey";

/**
 * The chain's name for an Ethereum key, or undefined if it has none. `known` is its list of key types, if it
 * gives one. A chain that moved to cosmos/evm may still list its earlier name.
 */
export function ethereumKeyUrl(prefix: string, known: readonly string[] | undefined): string | undefined {
  const usual = prefix === INJECTIVE_PREFIX ? INJECTIVE_KEY_URL : COSMOS_EVM_KEY_URL;
  if (!known || known.includes(usual)) return usual;
  return known.find((url) => url.endsWith(".ethsecp256k1.PubKey"));
}
