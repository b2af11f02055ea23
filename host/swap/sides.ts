// How a party reaches the chain of each asset, as its file says it and its record repeats it.
import { resolve } from "node:path";
import { isObject } from "../board/exact-json";
import {
  bech32Address,
  integer,
  list,
  object,
  optional,
  type Read,
  type Shape,
  text,
  word,
} from "../board/shape";
import type { AssetInfo } from "../client/asset";
import { KEY_TYPES } from "../network/key-type";
import { type BitcoinSettings, bitcoinSide, checkedBitcoinSettings } from "./bitcoin/settings";
import { denom } from "./terms";

export const connectionFields = {
  home: optional(text),
  node: optional(text),
  spare_nodes: optional(list(text)),
  chain: optional(text),
  chain_id: optional(text),
  prefix: optional(text),
  gas_price: optional(text),
  max_gas_price: optional(text),
  key_type: optional(word(...KEY_TYPES)),
  mnemonic_file: optional(text),
  hd_path: optional(text),
};

export const connection: Shape<Connection> = object(connectionFields);

const cosmWasmSide = object({
  ...connectionFields,
  denom: optional(denom),
  token: optional(bech32Address),
  decimals: integer(0, 38),
});

/** An embedded chain's home or a node's URL, and the key to use there. */
export type Connection = { [Name in keyof typeof connectionFields]?: Read<(typeof connectionFields)[Name]> };
export type CosmWasmSide = Connection & { denom?: string; token?: string; decimals: number };
export type Side = CosmWasmSide | BitcoinSettings;

export const side: Shape<Side> = (value, path) =>
  isObject(value) && "bitcoin" in value ? bitcoinSide(value, path) : cosmWasmSide(value, path);

export const isBitcoinSide = (given: Side): given is BitcoinSettings => "bitcoin" in given;

export const assetOf = ({ denom, token }: CosmWasmSide): AssetInfo => (denom ? { denom } : { token: token! });

/** Without the other fields that a board's has when it is taken from a side. */
export const connectionOf = (given: Connection): Connection =>
  Object.fromEntries(Object.entries(given).filter(([name]) => name in connectionFields));

/** With absolute paths. */
export function checkedConnection<Given extends Connection>(
  given: Given,
  name: string,
  directory: string,
): Given {
  const { home, node, chain, chain_id, max_gas_price, mnemonic_file, spare_nodes } = given;
  if ((home === undefined) === (node === undefined)) throw new Error(`${name} needs either home or node`);
  if (node === undefined && (chain ?? chain_id ?? max_gas_price) !== undefined)
    throw new Error(`${name} has chain, chain_id or max_gas_price, so it needs node`);
  if (node === undefined && spare_nodes) throw new Error(`${name} has spare_nodes, so it needs node`);
  const absolute = (path?: string): string | undefined => path && resolve(directory, path);
  return { ...given, home: absolute(home), mnemonic_file: absolute(mnemonic_file) };
}

export function checkedSide(given: Side, name: string, directory: string): Side {
  if (isBitcoinSide(given)) return checkedBitcoinSettings(given, name, directory);
  if ((given.denom === undefined) === (given.token === undefined))
    throw new Error(`${name} needs either denom or token`);
  if (given.node !== undefined && (given.gas_price ?? given.chain) === undefined)
    throw new Error(`${name} has a node, so it needs gas_price or chain`);
  return checkedConnection(given, name, directory);
}
