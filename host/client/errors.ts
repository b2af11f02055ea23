// Errors are told apart by name, because a test runner may load a class twice.
import type { IndexedTx } from "./chain-client";

/** The node did not answer. Unlike a refusal, this says nothing about the request. */
export class UnreachableError extends Error {
  override readonly name = "UnreachableError";
}

/** What it takes to find a transaction, with or without an index. */
export interface SentTx {
  /** Of each signing, newest first. At most one can land. */
  readonly hashes: readonly string[];
  /** The first and the last block that can hold it. */
  readonly firstHeight: number;
  readonly lastHeight: number;
}

interface Following {
  readonly firstHeight?: number;
  /** Of the same transaction as it was signed before, at lower fees. At most one of them all can land. */
  readonly earlierHashes?: readonly string[];
  readonly trouble?: string;
  settle(timeoutMs?: number): Promise<IndexedTx | null>;
}

/** The transaction may have reached the node, and may be in a block or yet be put in one. */
export class UnconfirmedError extends Error {
  override readonly name = "UnconfirmedError";
  readonly sent: SentTx;
  readonly #following: Following;

  constructor(
    readonly transactionHash: string,
    /** No later block can hold it. */
    readonly lastHeight: number,
    following: Following,
  ) {
    const { earlierHashes = [], firstHeight = 1, trouble } = following;
    super(
      `transaction ${[transactionHash, ...earlierHashes].join(" or ")} was sent but not confirmed in time` +
        `${trouble ? ` (${trouble})` : ""}; it can still land up to block ${lastHeight}, so look it up ` +
        "before sending again",
    );
    this.sent = { hashes: [transactionHash, ...earlierHashes], firstHeight, lastHeight };
    this.#following = following;
  }

  /**
   * Follows the transaction further. It gives the transaction in its block, where it failed unless `code` is 0,
   * or null if it is in none for good. While neither is certain, it throws an UnconfirmedError again.
   */
  settle(timeoutMs?: number): Promise<IndexedTx | null> {
    return this.#following.settle(timeoutMs);
  }
}

const nameOf = (error: unknown): unknown => (error as Error | null)?.name;

export const isUnreachable = (error: unknown): boolean => nameOf(error) === "UnreachableError";

export const isUnconfirmed = (error: unknown): error is UnconfirmedError =>
  nameOf(error) === "UnconfirmedError";

/** The error and those behind it, since a caller may have put it in other words. */
export function causesOf(error: unknown): unknown[] {
  const { cause } = Object(error) as Error;
  return [error, ...(cause === undefined ? [] : causesOf(cause))];
}

/** The result, or undefined if the chain refuses. */
export async function unlessRefused<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isUnreachable(error)) throw error;
    return undefined;
  }
}

/** What CosmJS, the SDK and wasmd put around a contract's own words. */
const WRAPPING = [
  /^Query failed with \(\d+\): /,
  /^Error when broadcasting tx \w+ at height \d+\. Code: \d+; Raw log: /,
  /^Broadcasting transaction failed with code \d+ \(codespace: \w*\)\. Log: /,
  /rpc error: code = \w+ desc = /g,
  /^failed to execute message; message index: \d+: /,
  /(dispatch: )?submessages: /g,
  / \[[\w./@!-]+\.go:\d+\]/g,
  /: (unknown|invalid) request$/,
  / with gas used: '\d+'$/,
  /(: (execute|query|instantiate|migrate) wasm contract failed)+$/,
];

/** An error's cause in few words. */
export function reasonOf(error: unknown): string {
  const message = String((error as Error | null)?.message ?? error);
  return WRAPPING.reduce((text, wrapping) => text.replace(wrapping, ""), message);
}
