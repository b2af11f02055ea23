// Brings a leg's notes up to the node's newest block: what pays the lock, and what spends it or the funding's coins.
import { addressOf } from "./address";
import { COINBASE_MATURITY, type Outpoint, partsOf, type SeenTransaction } from "./answers";
import { isWitnessOf, type Lock, secretIn } from "./lock-script";
import type { Network } from "./networks";
import type { BitcoinNode, Tip } from "./node";
import type { NoteKeeper, Notes, Payment } from "./notes";
import { blocksAfter, endOf, survivingPart, trailTo } from "./trail";

/** Anyone can pay the address, so only this many of others' payments are noted, of the right amount and of wrong ones. */
const MAX_OTHER_PAYMENTS = 16;
const BLOCKS_PER_SAVE = 20;

function withPayment(payments: Payment[], payment: Payment, lock: Lock): Payment[] {
  const isRight = ({ amount }: Payment): boolean => BigInt(amount) === lock.amount;
  const alike = payments.filter((other) => isRight(other) === isRight(payment));
  return payment.from === "sender" || alike.length < MAX_OTHER_PAYMENTS ? [...payments, payment] : payments;
}

function withTransaction(
  notes: Notes,
  seen: SeenTransaction,
  height: number,
  lock: Lock,
  network: Network,
): Notes {
  const { txid, inputs, outputs, maturity } = seen;
  let { payments, spends, secret } = notes;
  const watched = [...payments, ...(notes.funding ?? [])];
  for (const { outpoint, witness } of inputs) {
    const shown = secretIn(witness, lock);
    secret ??= shown;
    if (!watched.some((coin) => coin.outpoint === outpoint)) continue;
    const [only] = outputs.length === 1 ? outputs : [];
    const address = only && addressOf(only.script, network);
    const payout = address ? { address, amount: String(only.amount) } : undefined;
    spends = [...spends, { outpoint, txid, height, kind: shown ? "redeem" : "other", payout }];
  }
  const paid = outputs.filter(({ script }) => script === lock.output);
  const isSenders = paid.length > 0 && inputs.some(({ witness }) => isWitnessOf(witness, lock.sender));
  for (const { outpoint, amount } of paid) {
    const from = isSenders ? "sender" : "other";
    payments = withPayment(payments, { outpoint, amount: String(amount), height, maturity, from }, lock);
  }
  return { ...notes, payments, spends, secret };
}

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
    const hasGap = firstUnread < tip.firstKept;
    if (hasGap) notes = await this.acrossGap(notes, tip);
    for await (const { trail, height, transactions } of blocksAfter(node, notes.trail, tip)) {
      for (const seen of transactions) notes = withTransaction(notes, seen, height, lock, node.network);
      notes = { ...notes, trail };
      if (!hasGap && height % BLOCKS_PER_SAVE === 0) keeper.save(notes);
    }
    if (hasGap) {
      keeper.save({ secret: notes.secret });
      await this.requireNoneSpentUnseen(notes, firstUnread);
    }
    keeper.save(notes);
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
    const gone: Outpoint[] = [];
    for (const { outpoint } of [...payments, ...funding]) {
      const isExplained = spends.some((spend) => spend.outpoint === outpoint);
      if (!isExplained && !(await this.node.unspent(outpoint))) gone.push(outpoint);
    }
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
