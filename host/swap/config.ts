// The file in which a party describes its swap.
import { dirname, resolve } from "node:path";
import type { AssetInfo } from "../client/asset";
import { parseDecimal } from "../client/decimal";
import { EARLIER_CHECKSUMS } from "../client/wasm-files";
import { KEY_TYPES } from "../network/key-type";
import { orderType } from "../board/board-contract";
import { parseExact } from "../board/exact-json";
import { LOOPBACK } from "../board/listen";
import {
  bech32Address,
  decimalText,
  integer,
  list,
  matching,
  object,
  optional,
  type Read,
  text,
  word,
} from "../board/shape";
import { shippedChecksum } from "./lock-contract";
import type { PartySetup } from "./party";
import { bytes32, denom } from "./terms";
import { DEFAULT_TIMING } from "./timing";
import { parseContact } from "./wire";

const DEFAULT_LISTEN = `${LOOPBACK}:9889`;
const DEFAULT_POLL_MS = 1_000;
const MAX_SECONDS = 30 * 86_400;

const connectionFields = {
  home: optional(text),
  node: optional(text),
  chain: optional(text),
  chain_id: optional(text),
  prefix: optional(text),
  gas_price: optional(text),
  max_gas_price: optional(text),
  key_type: optional(word(...KEY_TYPES)),
  mnemonic_file: optional(text),
  hd_path: optional(text),
};

const side = object({
  ...connectionFields,
  denom: optional(denom),
  token: optional(bech32Address),
  decimals: integer(0, 38),
});
const seconds = optional(integer(1, MAX_SECONDS));
const tradePair = matching((value) => /^[^/]+\/[^/]+$/.test(value), "a pair such as LUX/BTC");

const file = object({
  order: object({
    trade_pair: tradePair,
    owner: bech32Address,
    order_type: orderType,
    quantity: decimalText,
    price: decimalText,
  }),
  board: object({ address: bech32Address, ...connectionFields }),
  base: side,
  quote: side,
  lock_contract: bech32Address,
  listen: optional(text),
  record: optional(text),
  hold_seconds: seconds,
  margin_seconds: seconds,
  max_lock_seconds: seconds,
  poll_ms: optional(integer(1, 60_000)),
  trusted_checksums: optional(list(bytes32)),
});

/** An embedded chain's home or a node's URL, and the key to use there. Paths are absolute. */
export type Connection = { [Name in keyof typeof connectionFields]: Read<(typeof connectionFields)[Name]> };

export interface Side {
  readonly connection: Connection;
  readonly asset: AssetInfo;
  readonly decimals: number;
}

export interface SwapConfig extends Pick<
  PartySetup,
  "order" | "lockContract" | "trustedChecksums" | "timing"
> {
  readonly board: { readonly connection: Connection; readonly address: string };
  readonly base: Side;
  readonly quote: Side;
  readonly listen: { readonly host: string; readonly port: number };
  readonly recordPath: string;
  readonly pollMs: number;
}

function connectionOf(given: Connection, name: string, directory: string): Connection {
  const { home, node, chain, chain_id, prefix, gas_price, max_gas_price, key_type, mnemonic_file, hd_path } =
    given;
  if ((home === undefined) === (node === undefined)) throw new Error(`${name} needs either home or node`);
  if (node === undefined && (chain ?? chain_id ?? max_gas_price) !== undefined)
    throw new Error(`${name} has chain, chain_id or max_gas_price, so it needs node`);
  const absolute = (path?: string): string | undefined => path && resolve(directory, path);
  const paths = { home: absolute(home), mnemonic_file: absolute(mnemonic_file) };
  return { ...paths, node, chain, chain_id, prefix, gas_price, max_gas_price, key_type, hd_path };
}

function sideOf(given: Read<typeof side>, name: string, directory: string): Side {
  const { denom, token, decimals } = given;
  if ((denom === undefined) === (token === undefined)) throw new Error(`${name} needs either denom or token`);
  if (given.node !== undefined && (given.gas_price ?? given.chain) === undefined)
    throw new Error(`${name} has a node, so it needs gas_price or chain`);
  return {
    connection: connectionOf(given, name, directory),
    asset: denom ? { denom } : { token: token! },
    decimals,
  };
}

function configOf(json: Read<typeof file>, path: string): SwapConfig {
  const directory = dirname(path);
  const { order, board, base, quote } = json;
  parseDecimal(order.quantity, "order.quantity");
  parseDecimal(order.price, "order.price");
  // A board that names no chain is on the base asset's.
  const boardsOwn = Object.fromEntries(Object.entries(board).filter(([, value]) => value !== undefined));
  const boardConnection = board.home || board.node ? board : { ...base, ...boardsOwn };
  return {
    order,
    base: sideOf(base, "base", directory),
    quote: sideOf(quote, "quote", directory),
    board: { address: board.address, connection: connectionOf(boardConnection, "board", directory) },
    lockContract: json.lock_contract,
    // A lock contract has no admin, so it runs the code of its release for good.
    trustedChecksums: [
      shippedChecksum(),
      ...EARLIER_CHECKSUMS["swap_lock.wasm"]!,
      ...(json.trusted_checksums ?? []),
    ],
    timing: {
      holdSeconds: json.hold_seconds ?? DEFAULT_TIMING.holdSeconds,
      marginSeconds: json.margin_seconds ?? DEFAULT_TIMING.marginSeconds,
      maxLockSeconds: json.max_lock_seconds ?? DEFAULT_TIMING.maxLockSeconds,
    },
    listen: parseContact(json.listen ?? DEFAULT_LISTEN, "listen"),
    recordPath: json.record
      ? resolve(directory, json.record)
      : `${resolve(path).replace(/\.json$/i, "")}.record.json`,
    pollMs: json.poll_ms ?? DEFAULT_POLL_MS,
  };
}

/** Paths in the file are taken from its own directory. */
export function parseSwapConfig(content: string, path: string): SwapConfig {
  try {
    return configOf(file(parseExact(content), ""), path);
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}
