// The fate of a transaction that another process sent.
import { fromBase64 } from "@cosmjs/encoding";
import type { Coin, IndexedTx } from "../client/chain-client";
import type { SentTx } from "../client/errors";
import { Fault } from "./http";
import { readAccount } from "./queries";
import { feePaidBy, findInBlock, findInIndex, hashOf, usedSequence } from "./transactions";
import type { Rpc, Transport } from "./transport";

export type Wanted = Pick<SentTx, "hashes"> &
  Partial<SentTx> & {
    /** With it, a transaction has also expired once another has used its sequence. */
    readonly signer?: { readonly address: string; readonly sequence: bigint };
  };

/** `expired`: it changed nothing and never will. `unconfirmed`: nothing is certain. */
export type Finding =
  | { readonly status: "succeeded" | "failed"; readonly tx: IndexedTx; readonly fee: readonly Coin[] }
  | { readonly status: "expired" | "unconfirmed"; readonly searchedTo?: number };

const landed = (tx: IndexedTx): Finding => ({
  status: tx.code === 0 ? "succeeded" : "failed",
  tx,
  fee: feePaidBy(tx),
});

/** An index may lag or be off, so only the blocks show that a transaction is in none. */
export async function lookUp(
  rpc: Rpc,
  { hashes, firstHeight, lastHeight = Infinity, signer }: Wanted,
): Promise<Finding> {
  for (const hash of hashes) {
    const found = await findInIndex(rpc, hash).catch(() => undefined);
    if (found?.hash === hash && usedSequence(found)) return landed(found);
  }
  if (firstHeight === undefined) return { status: "unconfirmed" };
  const account = signer && (await readAccount(rpc, signer.address));
  if (account && account.sequence > signer.sequence) lastHeight = Math.min(lastHeight, account.height);
  const searchedTo = Math.min(Number((await rpc.read("status")).sync_info.latest_block_height), lastHeight);
  for (let height = firstHeight; height <= searchedTo; height++) {
    const found = (await findInBlock(rpc, height, hashes)).find(usedSequence);
    if (found) return landed(found);
  }
  return { status: searchedTo === lastHeight ? "expired" : "unconfirmed", searchedTo };
}

/** A node shows only the first hundred of its mempool, and many show none, so false proves nothing. */
export async function isWaiting(transport: Transport, hashes: readonly string[]): Promise<boolean> {
  const answer = await transport.tryOnce("unconfirmed_txs", { limit: "100" });
  if (answer instanceof Fault) return false;
  const waiting = (answer.txs ?? []).map((tx) => hashOf(fromBase64(tx)));
  return hashes.some((hash) => waiting.includes(hash.toUpperCase()));
}
