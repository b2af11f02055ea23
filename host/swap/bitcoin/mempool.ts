import type { Outpoint, SeenTransaction } from "./answers";
import type { BitcoinNode } from "./node";

/** Tells what spends an output in a node's mempool, also on a node that has no call for that. */
export class Mempool {
  /** What each transaction spends, so that a search reads only those that are new. */
  private readonly inputsOf = new Map<string, Outpoint[]>();

  constructor(private readonly node: BitcoinNode) {}

  async isSpent(outpoint: Outpoint): Promise<boolean> {
    const txid = await this.node.spenderId(outpoint);
    return txid === undefined ? !(await this.node.unspent(outpoint, true)) : txid !== null;
  }

  /** `likely` is the id of a transaction to try before all others. */
  async spenderOf(outpoint: Outpoint, likely?: string): Promise<SeenTransaction | undefined> {
    const txid = await this.node.spenderId(outpoint);
    if (txid !== undefined) return txid === null ? undefined : this.node.waitingTransaction(txid);
    if (await this.node.unspent(outpoint, true)) return undefined;
    return (likely && (await this.readIfSpends(likely, outpoint))) || this.search(outpoint);
  }

  private async search(outpoint: Outpoint): Promise<SeenTransaction | undefined> {
    const waiting = new Set(await this.node.mempoolIds());
    for (const txid of this.inputsOf.keys()) if (!waiting.has(txid)) this.inputsOf.delete(txid);
    for (const txid of waiting) {
      const found = await this.readIfSpends(txid, outpoint);
      if (found) return found;
    }
    return undefined;
  }

  private async readIfSpends(txid: string, outpoint: Outpoint): Promise<SeenTransaction | undefined> {
    if (this.inputsOf.get(txid)?.includes(outpoint) === false) return undefined;
    const transaction = await this.node.waitingTransaction(txid);
    if (!transaction) return undefined;
    const inputs = transaction.inputs.map((input) => input.outpoint);
    this.inputsOf.set(txid, inputs);
    return inputs.includes(outpoint) ? transaction : undefined;
  }
}
