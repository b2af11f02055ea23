// The `base` or `quote` of a swap's file when it is on Bitcoin. It is stored in the record, so it holds no secret.
import { resolve } from "node:path";
import { parseUnits } from "../../client/decimal";
import { decimalText, integer, matching, object, optional, type Read, text, word } from "../../board/shape";
import { type BitcoinNetwork, NETWORKS } from "./networks";

export type { BitcoinNetwork };

export const BITCOIN_NETWORKS = Object.keys(NETWORKS) as BitcoinNetwork[];
export const BITCOIN_DECIMALS = 8;
export const MAX_CONFIRMATIONS = 100;

export const bitcoinSide = object({
  bitcoin: word(...BITCOIN_NETWORKS),
  node: text,
  cookie_file: optional(text),
  user: optional(matching((name) => /^[^:]+$/.test(name), "a user's name with no colon")),
  password_file: optional(text),
  confirmations: optional(integer(1, MAX_CONFIRMATIONS)),
  payout_address: optional(text),
  max_fee_rate: optional(decimalText),
  mnemonic_file: optional(text),
  hd_path: optional(text),
  scan_from: optional(integer(0)),
  decimals: optional(integer(BITCOIN_DECIMALS, BITCOIN_DECIMALS)),
});

export type BitcoinSettings = Read<typeof bitcoinSide>;

export const isRegtest = (network: BitcoinNetwork): boolean => network.endsWith("regtest");

export const networkOfChainId = (chainId: string): BitcoinNetwork | undefined =>
  BITCOIN_NETWORKS.find((network) => NETWORKS[network].chainId === chainId);

export const confirmationsOf = ({ bitcoin, confirmations }: BitcoinSettings): number =>
  confirmations ?? NETWORKS[bitcoin].confirmations;

/** How long the confirmations take on average. Regtest has no pace. */
export const depthSecondsOf = (settings: BitcoinSettings): number =>
  isRegtest(settings.bitcoin) ? 0 : confirmationsOf(settings) * NETWORKS[settings.bitcoin].blockSeconds;

/** By default the first address of BIP 84's first account. */
export const keyPathOf = ({ bitcoin, hd_path }: { bitcoin: BitcoinNetwork; hd_path?: string }): string =>
  hd_path ?? `m/84'/${NETWORKS[bitcoin].coinType}'/0'/0/0`;

/** For 1,000 vB, as nodes count; the user gives it for one. */
export function maxFeeRateOf(
  { max_fee_rate }: { max_fee_rate?: string },
  name = "max_fee_rate",
): bigint | undefined {
  if (max_fee_rate === undefined) return undefined;
  if (!/^[1-9]\d{0,5}(\.\d{1,3})?$/.test(max_fee_rate))
    throw new Error(`${name} must be from 1 to 999999 a vB with at most 3 decimals, not ${max_fee_rate}`);
  return parseUnits(max_fee_rate, 3, name);
}

/** No error repeats the URL, which may hold a password. */
export function checkUrl(node: string, name: string): void {
  const url = URL.canParse(node) ? new URL(node) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:")
    throw new Error(`${name} must be a URL such as http://127.0.0.1:8332`);
  if (url.username || url.password || url.search || url.hash) {
    throw new Error(
      `${name} must hold no user, password or query; give cookie_file, or user with password_file`,
    );
  }
}

/** Paths are taken from `directory`. */
export function checkedBitcoinSettings(
  settings: BitcoinSettings,
  name: string,
  directory: string,
): BitcoinSettings {
  const { cookie_file, user, password_file, mnemonic_file } = settings;
  checkUrl(settings.node, `${name}.node`);
  const givenOfTwo = [user, password_file].filter((value) => value !== undefined).length;
  if (givenOfTwo !== (cookie_file === undefined ? 2 : 0))
    throw new Error(`${name} needs either cookie_file, or user with password_file`);
  maxFeeRateOf(settings, `${name}.max_fee_rate`);
  const absolute = (path?: string): string | undefined => path && resolve(directory, path);
  return {
    ...settings,
    cookie_file: absolute(cookie_file),
    password_file: absolute(password_file),
    mnemonic_file: absolute(mnemonic_file),
  };
}
