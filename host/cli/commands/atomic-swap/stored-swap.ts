// Finds a swap and its chains from its record, or from the file that started it.
import { resolve } from "node:path";
import { readUserText } from "../../../board/user-file";
import { addressPrefix } from "../../../client/asset";
import { parseGasPrice } from "../../../client/gas-price";
import { addressOf, payoutScriptOf } from "../../../swap/bitcoin/address";
import { NETWORKS } from "../../../swap/bitcoin/networks";
import { type BitcoinSettings, checkUrl, maxFeeRateOf } from "../../../swap/bitcoin/settings";
import { byPayer, DEFAULT_POLL_MS, parseSwapConfig } from "../../../swap/config";
import { type Purse, WrongChainError } from "../../../swap/leg";
import { readRecord, RECORD_FORMAT, type SwapRecord } from "../../../swap/record";
import { DEFAULT_TIMING, type Timing } from "../../../swap/rules/timing";
import { type Connection, isBitcoinSide, type Side } from "../../../swap/sides";
import { isOnBitcoin, type LegTerms, type Role, ROLES } from "../../../swap/terms";
import type { Context } from "../../command";
import { agreedPurses, identityIn } from "./purses";

const MAX_RECORD_BYTES = 4 * 2 ** 20;

export interface ChainOptions {
  readonly payChain?: string;
  readonly receiveChain?: string;
  readonly cookieFile?: string;
  readonly to?: string;
  readonly maxFeeRate?: string;
}

export interface StoredSwap {
  readonly path: string;
  readonly record: SwapRecord | undefined;
  /** By the party that pays there. A record of version 1 names none. */
  readonly sides: Partial<Record<Role, Side>>;
  readonly board?: Connection;
  readonly timing: Timing;
  readonly pollMs: number;
}

export function findSwap(file: string): StoredSwap {
  const text = readUserText(file, MAX_RECORD_BYTES);
  if (!new RegExp(`"format"\\s*:\\s*"${RECORD_FORMAT}"`).test(text)) {
    const { recordPath: path, order, board, base, quote, timing, pollMs } = parseSwapConfig(text, file);
    const sides = byPayer(order.order_type, base, quote);
    return { path, record: readRecord(path), sides, board: board.connection, timing, pollMs };
  }
  const record = readRecord(file)!;
  const { margin_seconds = DEFAULT_TIMING.marginSeconds, board, ...sides } = record.settings ?? {};
  const timing = { ...DEFAULT_TIMING, marginSeconds: margin_seconds };
  return { path: resolve(file), record, sides, board, timing, pollMs: DEFAULT_POLL_MS };
}

function movedOnBitcoin(
  side: BitcoinSettings,
  node: string | undefined,
  { cookieFile, maxFeeRate }: ChainOptions,
): Side {
  const hostOf = (url: string): string => new URL(url).hostname;
  if (node !== undefined && !cookieFile && hostOf(node) !== hostOf(side.node)) {
    throw new Error(
      `the record's cookie or password is for ${hostOf(side.node)}; give --cookie-file for the node on ${hostOf(node)}`,
    );
  }
  const cookie = cookieFile && {
    cookie_file: resolve(cookieFile),
    user: undefined,
    password_file: undefined,
  };
  const cap =
    maxFeeRate === undefined ? {} : { max_fee_rate: maxFeeRate === "none" ? undefined : maxFeeRate };
  maxFeeRateOf(cap, "--max-fee-rate");
  return { ...side, ...cookie, ...cap, node: node ?? side.node };
}

/** `--to` for the swap's one Bitcoin side, spelled as a payout is reported. */
export function checkedPayTo({ sides }: StoredSwap, to: string): string {
  const network = NETWORKS[Object.values(sides).find(isBitcoinSide)!.bitcoin];
  return addressOf(payoutScriptOf(to, network, "--to"), network);
}

/** A cap in another coin than the price says nothing of it. */
function capFor(gasPrice: string | undefined, { max_gas_price }: Connection): string | undefined {
  if (!gasPrice || !max_gas_price) return max_gas_price;
  return parseGasPrice(gasPrice).denom === parseGasPrice(max_gas_price).denom ? max_gas_price : undefined;
}

/** The side with what the options change. `place` is a node's URL, or an embedded chain's home. */
function moved(
  side: Side | undefined,
  leg: LegTerms,
  place: string | undefined,
  { options }: Context<ChainOptions>,
): Side | undefined {
  if (side && isBitcoinSide(side)) return movedOnBitcoin(side, place, options);
  const gas = { gas_price: options.gasPrice ?? side?.gas_price };
  if (place === undefined)
    return side?.node
      ? { ...side, ...gas, max_gas_price: options.maxGasPrice ?? capFor(gas.gas_price, side) }
      : side;
  const key = { mnemonic_file: side?.mnemonic_file, hd_path: side?.hd_path, key_type: side?.key_type };
  const account = { ...key, ...leg.asset, decimals: 0, prefix: addressPrefix(leg.sender) };
  if (!/^https?:/i.test(place)) return { ...account, home: resolve(place) };
  return { ...account, ...gas, node: place, chain: side?.chain, max_gas_price: options.maxGasPrice };
}

/** Its lock cannot be looked at, which must not keep the other from being refunded or redeemed. */
const unreachable = (cause: string): Purse[] => [
  {
    legOf() {
      throw new WrongChainError(cause);
    },
  } as Pick<Purse, "legOf"> as Purse,
];

/** `withKey` gives the side with the key of the address, if there is one. */
export async function pursesOf(
  { record, sides }: StoredSwap,
  context: Context<ChainOptions>,
  withKey: (side: Side, address: string) => Promise<Side | undefined>,
): Promise<Record<Role, readonly Purse[]>> {
  const { options, terminal } = context;
  const { role, terms } = record!;
  if (options.node) terminal.alert("--node is not used here; give --pay-chain or --receive-chain");
  const bitcoinSides = Object.values(sides).filter(isBitcoinSide).length;
  if (bitcoinSides !== 1 && (options.to ?? options.cookieFile) !== undefined) {
    const cause = bitcoinSides === 0 ? "none" : "two; name a party's file that has the settings for each";
    throw new Error(`--to and --cookie-file are for a swap with a Bitcoin side, and this has ${cause}`);
  }
  if (bitcoinSides === 0 && options.maxFeeRate !== undefined)
    throw new Error(
      "--max-fee-rate is for a swap with a Bitcoin side; on a CosmWasm chain give --max-gas-price",
    );
  const purses: Partial<Record<Role, readonly Purse[]>> = {};
  for (const payer of ROLES) {
    const place = payer === role ? options.payChain : options.receiveChain;
    if (place !== undefined && isOnBitcoin(terms![payer]))
      checkUrl(place, payer === role ? "--pay-chain" : "--receive-chain");
    const side = moved(sides[payer], terms![payer], place, context);
    const identity = identityIn(terms!, role, payer);
    if (!side) {
      purses[payer] = unreachable(`the record names no node of ${identity.chainId}`);
      continue;
    }
    const keyed = await withKey(side, identity.address);
    purses[payer] = await agreedPurses(keyed ?? side, identity, keyed !== undefined, context);
  }
  return purses as Record<Role, readonly Purse[]>;
}
