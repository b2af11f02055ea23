// The file in which a party describes its swap.
import { dirname, resolve } from "node:path";
import { type BoardOrder, orderType } from "../board/board-contract";
import { parseExact } from "../board/exact-json";
import { LOOPBACK } from "../board/listen";
import { bech32Address, decimalText, integer, list, matching, object, optional } from "../board/shape";
import { type Read, text } from "../board/shape";
import { parseDecimal } from "../client/decimal";
import { depthSecondsOf, isRegtest } from "./bitcoin/settings";
import { releasedChecksums } from "./cosmwasm/trust";
import { BITCOIN_DRIFT_SECONDS, BITCOIN_TIMING, DEFAULT_TIMING, type Timing } from "./rules/timing";
import { checkedConnection, checkedSide, type Connection, connectionFields } from "./sides";
import { type CosmWasmSide, isBitcoinSide, type Side, side } from "./sides";
import { bytes32, type Role } from "./terms";
import { parseContact } from "./wire";

export const DEFAULT_POLL_MS = 1_000;
const DEFAULT_LISTEN = `${LOOPBACK}:9889`;
const MAX_SECONDS = 30 * 86_400;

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
  lock_contract: optional(bech32Address),
  listen: optional(text),
  record: optional(text),
  hold_seconds: seconds,
  margin_seconds: seconds,
  max_lock_seconds: seconds,
  poll_ms: optional(integer(1, 60_000)),
  trusted_checksums: optional(list(bytes32)),
});

type File = Read<typeof file>;

export interface SwapConfig {
  readonly order: File["order"];
  readonly board: { readonly connection: Connection; readonly address: string };
  readonly base: Side;
  readonly quote: Side;
  readonly lockContract: string | undefined;
  readonly trustedChecksums: readonly string[];
  readonly timing: Timing;
  readonly listen: { readonly host: string; readonly port: number };
  readonly recordPath: string;
  readonly pollMs: number;
}

/** Each of the two things of an order, by the party that pays in it. */
export const byPayer = <T>(orderType: BoardOrder["order_type"], base: T, quote: T): Record<Role, T> =>
  orderType === "sell" ? { maker: base, taker: quote } : { maker: quote, taker: base };

/** A board that names no chain is on the base asset's, or if that is Bitcoin on the quote's. */
function boardConnectionOf({ board, base, quote }: File): Connection {
  if (board.spare_nodes) throw new Error("board cannot have spare_nodes: no funds depend on its node");
  const usual = [base, quote].find((each): each is CosmWasmSide => !isBitcoinSide(each));
  if (board.home || board.node || !usual) return board;
  return {
    ...usual,
    ...Object.fromEntries(Object.entries(board).filter(([, value]) => value !== undefined)),
  };
}

function timingOf(json: File): Timing {
  const onBitcoin = [json.base, json.quote].filter(isBitcoinSide);
  const usual = onBitcoin.length > 0 ? BITCOIN_TIMING : DEFAULT_TIMING;
  const marginSeconds = json.margin_seconds ?? usual.marginSeconds;
  for (const each of onBitcoin.filter(({ bitcoin }) => !isRegtest(bitcoin))) {
    // Blocks often take twice their usual time.
    const least = Math.max(BITCOIN_DRIFT_SECONDS, 2 * depthSecondsOf(each));
    if (marginSeconds >= least) continue;
    const cause = least > BITCOIN_DRIFT_SECONDS ? "so many confirmations" : "blocks";
    throw new Error(
      `margin_seconds must be at least ${least} on ${each.bitcoin}, where ${cause} can take that long, not ${marginSeconds}`,
    );
  }
  return {
    holdSeconds: json.hold_seconds ?? usual.holdSeconds,
    marginSeconds,
    maxLockSeconds: json.max_lock_seconds ?? usual.maxLockSeconds,
  };
}

function configOf(json: File, path: string): SwapConfig {
  const directory = dirname(path);
  const { order, board } = json;
  parseDecimal(order.quantity, "order.quantity");
  parseDecimal(order.price, "order.price");
  return {
    order,
    base: checkedSide(json.base, "base", directory),
    quote: checkedSide(json.quote, "quote", directory),
    board: {
      address: board.address,
      connection: checkedConnection(boardConnectionOf(json), "board", directory),
    },
    lockContract: json.lock_contract,
    trustedChecksums: [...releasedChecksums(), ...(json.trusted_checksums ?? [])],
    timing: timingOf(json),
    listen: parseContact(json.listen ?? DEFAULT_LISTEN, "listen"),
    recordPath: json.record
      ? resolve(directory, json.record)
      : `${resolve(path).replace(/\.json$/i, "")}.record.json`,
    pollMs: json.poll_ms ?? DEFAULT_POLL_MS,
  };
}

function checkLockContract({ order, base, quote, lockContract }: SwapConfig, role: Role): void {
  const paysBitcoin = isBitcoinSide(byPayer(order.order_type, base, quote)[role]);
  const hint = `if the ${role} is to pay on the other chain, check order_type, base and quote`;
  if (paysBitcoin && lockContract)
    throw new Error(`the ${role} pays on Bitcoin, so it takes no lock_contract; ${hint}`);
  if (!paysBitcoin && !lockContract)
    throw new Error(
      `lock_contract is missing; it must be the lock's address on the chain where the ${role} pays; ${hint}`,
    );
}

/** Paths in the file are taken from its own directory. Without a role, what depends on that is not checked. */
export function parseSwapConfig(content: string, path: string, role?: Role): SwapConfig {
  try {
    const config = configOf(file(parseExact(content), ""), path);
    if (role) checkLockContract(config, role);
    return config;
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}
