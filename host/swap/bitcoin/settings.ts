// The `base` or `quote` of a swap's file when it is on Bitcoin. It is stored in the record, so it holds no secret.
import { resolve } from "node:path";
import { parseUnits } from "../../client/decimal";
import {
  decimalText,
  integer,
  list,
  matching,
  object,
  optional,
  type Read,
  text,
  word,
} from "../../board/shape";
import { type BitcoinNetwork, NETWORKS } from "./networks";

export type { BitcoinNetwork };

export const BITCOIN_NETWORKS = Object.keys(NETWORKS) as BitcoinNetwork[];
export const BITCOIN_DECIMALS = 8;
export const MAX_CONFIRMATIONS = 100;

const accessFields = {
  node: text,
  cookie_file: optional(text),
  user: optional(matching((name) => /^[^:]+$/.test(name), "a user's name with no colon")),
  password_file: optional(text),
};
const access = object(accessFields);

export const bitcoinSide = object({
  bitcoin: word(...BITCOIN_NETWORKS),
  ...accessFields,
  /** Each has its own password, so that no node is shown another's. */
  spare_nodes: optional(list(access)),
  confirmations: optional(integer(1, MAX_CONFIRMATIONS)),
  payout_address: optional(text),
  max_fee_rate: optional(decimalText),
  mnemonic_file: optional(text),
  hd_path: optional(text),
  scan_from: optional(integer(0)),
  decimals: optional(integer(BITCOIN_DECIMALS, BITCOIN_DECIMALS)),
});

export type Access = Read<typeof access>;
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

function checkedAccess(given: Access, name: string, directory: string): Access {
  const { node, cookie_file, user, password_file } = given;
  checkUrl(node, `${name}.node`);
  const givenOfTwo = [user, password_file].filter((value) => value !== undefined).length;
  if (givenOfTwo !== (cookie_file === undefined ? 2 : 0))
    throw new Error(`${name} needs either cookie_file, or user with password_file`);
  const absolute = (path?: string): string | undefined => path && resolve(directory, path);
  return { node, cookie_file: absolute(cookie_file), user, password_file: absolute(password_file) };
}

/** Paths are taken from `directory`. */
export function checkedBitcoinSettings(
  settings: BitcoinSettings,
  name: string,
  directory: string,
): BitcoinSettings {
  const { spare_nodes, mnemonic_file } = settings;
  maxFeeRateOf(settings, `${name}.max_fee_rate`);
  return {
    ...settings,
    ...checkedAccess(settings, name, directory),
    spare_nodes: spare_nodes?.map((spare, at) =>
      checkedAccess(spare, `${name}.spare_nodes[${at}]`, directory),
    ),
    mnemonic_file: mnemonic_file && resolve(directory, mnemonic_file),
  };
}
