// The stages of a transaction, and what its block says of it.
import type { IndexedTx, TxEvent, TxResult } from "../../../client/chain-client";
import type { News } from "../core/news";
import type { Trace } from "../core/stored";

/** `unknown` is no ending: the transaction is followed until it has one. */
export type Progress =
  | { readonly stage: "signing" }
  | { readonly stage: "pending" | "unknown"; readonly sent: Trace }
  /** A `fee` is what the chain reports, as in `4080uusd`. The wallet may have changed the preview's. */
  | ({ readonly stage: "done"; readonly hash: string; readonly fee?: string } & News)
  /** With a `hash` it failed in a block, and paid its fee. Otherwise it changed nothing. */
  | { readonly stage: "failed"; readonly error: unknown; readonly hash?: string; readonly fee?: string };

export type Tell = (result: TxResult) => News | Promise<News>;

const feeIn = (events: readonly TxEvent[]): string | undefined =>
  events.flatMap(({ type, attributes }) => (type === "tx" ? attributes : [])).find(({ key }) => key === "fee")
    ?.value;

export async function endingOf(
  tx: Pick<IndexedTx, "hash" | "code" | "rawLog" | "height" | "gasUsed" | "events">,
  tell?: Tell,
): Promise<Progress> {
  const { hash, code, rawLog, height, gasUsed, events } = tx;
  const fee = feeIn(events);
  if (code !== 0) return { stage: "failed", error: rawLog, hash, fee };
  // It has succeeded, whatever goes wrong in reading its events.
  const news = await Promise.resolve({ transactionHash: hash, height, gasUsed, events })
    .then((result) => tell?.(result))
    .catch(() => undefined);
  const words = `It is in block ${height}. Your trades and open orders show what it did.`;
  return { stage: "done", words, ...news, hash, fee };
}
