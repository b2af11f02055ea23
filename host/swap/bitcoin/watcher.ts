// Brings a leg's notes up to the node's newest block: what pays the lock, and what spends it or the funding's coins.
import { COINBASE_MATURITY, type Outpoint, partsOf } from "./answers";
import type { Lock } from "./lock-script";
import type { BitcoinNode, Tip } from "./node";
import type { NoteKeeper, Notes } from "./notes";
import { withPayment, withTransaction } from "./sightings";
import { blocksAfter, endOf, survivingPart, trailTo } from "./trail";

/** After this many the notes are stored, and the rest may be skipped. */
const BLOCKS_AT_A_TIME = 20;

export class Watcher {
  constructor(
    private readonly node: BitcoinNode,
    private readonly lock: Lock,
    private readonly keeper: NoteKeeper,
  ) {}

  /** Afterwards the notes tell the chain exactly as it is at the tip that is returned. */
  async catchUp(): Promise<Tip> {
    for (;;) {
      const tip = await this.node.tip();
      await this.readUpTo(tip);
      if (endOf(this.keeper.current.trail).hash === tip.hash) return tip;
    }
  }

  private async readUpTo(tip: Tip): Promise<void> {
    const { node, lock, keeper } = this;
    let notes = keeper.current;
    const trail = await survivingPart(node, notes.trail, tip);
    const survives = ({ height }: { height: number }): boolean => height <= endOf(trail).height;
    notes = {
      ...notes,
      trail,
      payments: notes.payments.filter(survives),
      spends: notes.spends.filter(survives),
    };
    const firstUnread = endOf(trail).height + 1;
    const skipped = tip.height - firstUnread >= BLOCKS_AT_A_TIME && (await this.skipped(notes, tip));
    if (skipped) return keeper.save(skipped);
    const hasGap = firstUnread < tip.firstKept;
    if (hasGap) notes = await this.acrossGap(notes, tip);
    for await (const { trail, height, transactions } of blocksAfter(node, notes.trail, tip)) {
      for (const seen of transactions) notes = withTransaction(notes, seen, height, lock, node.network);
      notes = { ...notes, trail };
      if (!hasGap && height + 1 - firstUnread === BLOCKS_AT_A_TIME) break;
    }
    if (hasGap) {
      keeper.save({ secret: notes.secret });
      await this.requireNoneSpentUnseen(notes, firstUnread);
    }
    keeper.save(notes);
  }

  /**
   * The notes at the tip, if the blocks before it cannot matter: the lock is spent or its deadline has been read, so no
   * new payment counts, and nothing that is watched has moved since. A party may come back after months.
   */
  private async skipped(notes: Notes, tip: Tip): Promise<Notes | undefined> {
    const { node, lock } = this;
    const locks = notes.payments.filter(({ amount }) => BigInt(amount) === lock.amount);
    const isSpent = (outpoint: Outpoint): boolean =>
      notes.spends.some((spend) => spend.outpoint === outpoint);
    const hasEnded =
      locks.some(({ from }) => from === "sender") && locks.every(({ outpoint }) => isSpent(outpoint));
    if (!hasEnded && (await node.dateOf(endOf(notes.trail).hash)) <= lock.deadline) return undefined;
    const trail = await trailTo(node, tip.height);
    return (await this.spentUnseen(notes)).length === 0 ? { ...notes, trail } : undefined;
  }

  /** Blocks that the node has pruned cannot be read, but what they left unspent can. */
  private async acrossGap(notes: Notes, tip: Tip): Promise<Notes> {
    const { node, lock } = this;
    const unspent = await node.scan(lock.output);
    if (!unspent) throw this.prunedError(endOf(notes.trail).height + 1);
    let { payments, spends } = notes;
    for (const { outpoint, amount, height } of unspent) {
      if (height <= endOf(notes.trail).height || height >= tip.firstKept) continue;
      const { txid } = partsOf(outpoint);
      // The node no longer knows who paid. If a funding's coins are gone and a lock is there, it is taken for that one.
      const coins = amount === lock.amount ? await this.spentUnseen({ ...notes, spends, payments: [] }) : [];
      spends = [
        ...spends,
        ...coins.map((coin) => ({ outpoint: coin, txid, height, kind: "other" as const, payout: undefined })),
      ];
      const from = notes.funding && amount === lock.amount ? "sender" : "other";
      const payment = {
        outpoint,
        amount: String(amount),
        height,
        maturity: COINBASE_MATURITY,
        from,
      } as const;
      payments = withPayment(payments, payment, lock);
    }
    return { ...notes, payments, spends, trail: await trailTo(node, tip.firstKept - 1) };
  }

  private async spentUnseen({ payments, funding = [], spends }: Notes): Promise<Outpoint[]> {
    const isExplained = (coin: { outpoint: Outpoint }): boolean =>
      spends.some(({ outpoint }) => outpoint === coin.outpoint);
    // The spend of any one coin decides a funding.
    const watched = [
      ...payments.filter((payment) => !isExplained(payment)),
      ...(funding.some(isExplained) ? [] : funding),
    ];
    const gone: Outpoint[] = [];
    for (const { outpoint } of watched) if (!(await this.node.unspent(outpoint))) gone.push(outpoint);
    return gone;
  }

  /** Nothing is stored if it throws, so a node that has the blocks can still read them. */
  private async requireNoneSpentUnseen(notes: Notes, firstUnread: number): Promise<void> {
    if ((await this.spentUnseen(notes)).length > 0) throw this.prunedError(firstUnread);
  }

  private prunedError(height: number): Error {
    return new Error(
      `${this.node.name} has pruned blocks that tell what became of the lock; ` +
        `use a node that has all blocks from ${height} on`,
    );
  }
}
