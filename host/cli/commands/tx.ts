import type { Command } from "commander";
import { PhraseError } from "../../market/phrase";
import { action, addCommand, type Context, wholeNumber } from "../command";
import { DetailedError, failedInBlock, showFee } from "../outcome";
import type { NodeSession } from "../session";
import { grouped } from "../table";

interface TxOptions {
  since?: number;
  until?: number;
}

function showMissing(isExpired: boolean, { since, until }: TxOptions, searchedTo?: number): string {
  if (since === undefined) {
    return "the node's index does not show the transaction, but it may lag or be off; give --since BLOCK to search the blocks";
  }
  if (isExpired)
    return `the transaction is in no block from ${since} to ${until}: it changed nothing, and can no longer land`;
  return `the transaction is in no block from ${since} so far; the chain is at block ${searchedTo}, and it may still land${until ? ` up to block ${until}` : ""}`;
}

async function showTx({ options, terminal, open }: Context<TxOptions>, hashes: string[]): Promise<void> {
  const { since, until, node } = options;
  if (!hashes.every((hash) => /^[\da-f]{64}$/i.test(hash))) {
    throw new PhraseError("a transaction's hash is 64 hexadecimal digits");
  }
  if (until !== undefined && (since === undefined || since > until)) {
    throw new PhraseError("--until needs a --since that is no later");
  }
  // The embedded chain would say "not found" of a transaction that has landed elsewhere.
  if (!node) throw new Error("tx needs --node, the URL of a node of the transaction's chain");
  const { chain } = (await open()) as NodeSession;
  const finding = await chain.lookUp({ hashes, firstHeight: since, lastHeight: until });
  const { status } = finding;
  if (!("tx" in finding)) {
    if (status === "unconfirmed" && (await chain["isWaiting"](hashes)))
      throw new DetailedError("the transaction waits for a block in the node's mempool", { status });
    throw new DetailedError(showMissing(status === "expired", options, finding.searchedTo), { status });
  }
  const { tx, fee } = finding;
  if (status === "failed") {
    const { message, details } = failedInBlock(tx, fee);
    throw new DetailedError(message, { status, ...details });
  }
  const { hash, height, gasUsed } = tx;
  terminal.print({ status, transactionHash: hash, height, gasUsed, fee }, [
    `Transaction ${hash} succeeded in block ${height}.`,
    { text: `  gas ${grouped(gasUsed)}, fee ${showFee(fee)}`, tone: "dim" },
  ]);
}

export function registerTxCommand(program: Command): void {
  addCommand(program, "tx", "find out whether a transaction landed on a node", [
    "tx HASH --node http://127.0.0.1:26657",
    "tx HASH --since 5001 --until 5100 --node http://127.0.0.1:26657",
  ])
    .argument("<hash...>", "its hash, or each of them if it was signed again at a higher fee")
    .option("--since <block>", "search the blocks from this one, which needs no index", wholeNumber(1))
    .option("--until <block>", "the last block that can hold it", wholeNumber(1))
    .action(action(showTx));
}
