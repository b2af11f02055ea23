// All that the protocol knows of a chain. `cosmwasm/` and `bitcoin/` each implement it.
import type { AssetInfo } from "../client/asset";
import type { Role, Terms } from "./terms";

/** In nanoseconds. */
export interface Clock {
  /** What the chain holds against a deadline: on Bitcoin the median time past. */
  readonly time: bigint;
  /** The date of the newest block that the node has. */
  readonly newestBlock: bigint;
}

export type LockState =
  /** In no block. */
  | "absent"
  /** In no block, but this party has signed it, and nothing keeps it from landing at any time. */
  | "pending"
  /** In no block, and it never can be. */
  | "missed"
  /** Its place is taken for good by a lock that is not the agreed one. */
  | "wrong"
  /** In a block, and spent in none. */
  | "open"
  | "redeemed"
  | "refunded";

/** A lock and its chain's time, from one reading, so that neither is older than the other. */
export interface LockView extends Clock {
  readonly state: LockState;
  /** False while the block that made it open, redeemed or refunded is not deep enough. */
  readonly isFinal: boolean;
  /** The next block could hold a refund. */
  readonly isPastDeadline: boolean;
  /** How what was found differs from the terms, as in `amount is 5, not 6`. */
  readonly fault?: string;
  /** For people, as in `1 of 3 confirmations`. */
  readonly detail?: string;
  /** Where a block explorer shows it, on Bitcoin. */
  readonly address?: string;
  /** This party's last transaction for it, while that is in no block. */
  readonly sent?: { readonly purpose: string; readonly transaction: string; readonly fee: string };
  /** What a spend in a block paid out, where its fee comes out of the lock. */
  readonly payout?: { readonly transaction: string; readonly address: string; readonly amount: string };
  /** This party's transaction that took a funding's coins back, once the lock is missed for good. */
  readonly cancellation?: { readonly transaction: string; readonly address: string; readonly fee: string };
}

/**
 * One lock of one swap. The three methods that send are called again and again until `inspect` shows their effect, so
 * each is safe to repeat, also after a crash. Each resolves once the network may have the transaction, to a line of news if
 * there is any, and throws only if that call has certainly passed nothing on. `hurry` runs from 0 to 1 as time runs out.
 */
export interface Leg {
  /** Tells the state and the time. It sends nothing, and needs no key. */
  inspect(): Promise<LockView>;
  /** From a redeem in a block or in the mempool, as of the last `inspect` or later. */
  findSecret(): Promise<string | undefined>;
  lock(hurry: number): Promise<string | undefined>;
  redeem(secret: string, hurry: number): Promise<string | undefined>;
  /** Takes back a lock that is past its deadline, or makes a pending one impossible. */
  refund(hurry: number): Promise<string | undefined>;
}

/** How the news begins of a transaction that the network had, and that then failed. */
export const FAILED_NEWS = "trying again: ";

/** The chain that was named is not the swap's, so waiting will not help. */
export class WrongChainError extends Error {}

/** A leg's own part of the record. `write` returns once it is on disk. */
export interface Notebook {
  read(): unknown;
  write(notes: unknown): void;
}

export interface Naming {
  readonly symbol: string;
  readonly decimals: number;
}

/** A party's account on the chain of one of the two assets. Each `require` throws the cause. */
export interface Purse {
  readonly chainId: string;
  readonly address: string;
  readonly asset: AssetInfo;
  readonly decimals: number;
  readonly isBitcoin: boolean;
  /** Also checks that a lock can be trusted here: in that contract, or on Bitcoin by that node. */
  clock(lockContract: string | undefined): Promise<Clock>;
  /** What the asset is known as, the likeliest first. */
  namings(): Promise<readonly Naming[]>;
  /** That this party can lock the amount and take it back. On Bitcoin it gives coins that show it, as `TXID:INDEX`. */
  requireCanPay(amount: bigint): Promise<string[] | undefined>;
  /** That this party can redeem a lock of the amount, also when fees are high. */
  requireCanReceive(amount: bigint): Promise<void>;
  /** Why a redeem or a refund of the amount would have little room if fees rose now, and what to do about it. */
  feeTrouble(amount: bigint): Promise<string | undefined>;
  /** That the other party holds the amount. `coins` are those that its `requireCanPay` gave. */
  requireFundsOf(address: string, amount: bigint, coins: readonly string[] | undefined): Promise<void>;
  /** That a lock here can name the other party's address. */
  requireAddress(address: string): void;
  /** What a leg's notebook must hold from before the agreement, such as the height from which to search. */
  firstNotes(): Promise<unknown>;
  /** The lock that `payer` makes. It asks no node until one of its methods is called. `payTo` is for Bitcoin. */
  legOf(terms: Terms, payer: Role, notebook: Notebook, payTo?: string): Leg;
}
