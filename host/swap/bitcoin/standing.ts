// From the notes and the tip to a lock's state. It asks nothing.
import { SECOND } from "../rules/timing";
import type { Clock, LockView } from "../leg";
import { keyHashOf, keyHashScript } from "./address";
import { partsOf, sumOf } from "./answers";
import type { Lock } from "./lock-script";
import type { Tip } from "./node";
import { coinOf, type Notes, type Payment, type Spend } from "./notes";
import { idOf } from "./transaction";

export const clockOf = ({ medianTime, time }: Tip): Clock => ({
  time: BigInt(medianTime) * SECOND,
  newestBlock: BigInt(time) * SECOND,
});

export class Standing {
  constructor(
    readonly notes: Notes,
    readonly tip: Tip,
    private readonly lock: Lock,
    private readonly depth: number,
    private readonly isSender: boolean,
  ) {}

  /** A block may hold a transaction only if its lock time is below the median time of the block before. */
  get isPastDeadline(): boolean {
    return this.tip.medianTime > this.lock.deadline;
  }

  /** The payments that count as the lock, oldest first. For its sender, only those that it made itself. */
  get locks(): Payment[] {
    return this.notes.payments.filter(
      ({ amount, from }) => BigInt(amount) === this.lock.amount && (from === "sender" || !this.isSender),
    );
  }

  /** Of all payments to the address. */
  get unspent(): Payment[] {
    return this.notes.payments.filter((payment) => !this.spendOf(payment));
  }

  /** The first that can be spent now, if there is one. */
  get openLock(): Payment | undefined {
    const open = this.locks.filter((payment) => !this.spendOf(payment));
    return open.find((payment) => this.isMature(payment)) ?? open[0];
  }

  /** The first transaction in a block that spends one of the funding's coins. */
  get fundingSpend(): Spend | undefined {
    const { funding = [], spends } = this.notes;
    return spends.find(({ outpoint }) => funding.some((coin) => coin.outpoint === outpoint));
  }

  isMature({ height, maturity }: Payment): boolean {
    return this.confirmationsAt(height) >= maturity;
  }

  get view(): LockView {
    return {
      ...clockOf(this.tip),
      isPastDeadline: this.isPastDeadline,
      ...this.state(),
      sent: this.waiting(),
    };
  }

  /** This party's last transaction, until it or another version of it is in a block. */
  private waiting(): LockView["sent"] {
    const { sent } = this.notes;
    if (!sent) return undefined;
    const spendsFunding = sent.purpose === "funding" || sent.purpose === "cancellation";
    const isWaiting = spendsFunding ? !this.fundingSpend : this.openLock !== undefined;
    return isWaiting ? { purpose: sent.purpose, transaction: sent.txid, fee: sent.fee } : undefined;
  }

  private state(): Omit<LockView, keyof Clock | "isPastDeadline"> {
    const { notes, locks, openLock, fundingSpend, lock } = this;
    const hasLanded = locks.some(({ outpoint }) => partsOf(outpoint).txid === fundingSpend?.txid);
    const conflict = fundingSpend && !hasLanded ? this.depthAt(fundingSpend.height) : undefined;
    if (notes.funding && !hasLanded && !conflict?.isFinal) {
      const detail = conflict && `its coins are spent otherwise, with ${conflict.detail}`;
      return { state: "pending", isFinal: true, detail };
    }
    const spends = locks.flatMap((payment) => this.spendOf(payment) ?? []);
    const redeem = spends.find(({ kind }) => kind === "redeem");
    // One redeem pays the recipient. The sender follows every lock that it has made, to its end.
    if (openLock && (this.isSender || !redeem))
      return { state: "open", ...this.depthAt(openLock.height, openLock.maturity) };
    const last = redeem ?? spends.toSorted((a, b) => a.height - b.height).at(-1);
    if (last) {
      const payout = last.payout && { transaction: last.txid, ...last.payout };
      return { state: redeem ? "redeemed" : "refunded", ...this.depthAt(last.height), payout };
    }
    if (conflict) {
      const detail = `its coins went to ${fundingSpend!.txid}`;
      return { state: "missed", isFinal: true, detail, cancellation: this.cancellationBy(fundingSpend!) };
    }
    const wrong = notes.payments.find(({ amount }) => BigInt(amount) !== lock.amount);
    return {
      state: "absent",
      isFinal: true,
      fault: wrong && `amount is ${wrong.amount}, not ${lock.amount}`,
    };
  }

  /** Undefined if something else, such as the user's wallet, spent the funding's coins. */
  private cancellationBy({ txid, payout }: Spend): LockView["cancellation"] {
    const coins = this.notes.funding!.filter((coin) => this.spendOf(coin)?.txid === txid).map(coinOf);
    if (payout?.address !== this.lock.sender) return undefined;
    const fee = sumOf(coins) - BigInt(payout.amount);
    const rest = keyHashScript(keyHashOf(payout.address));
    if (idOf({ purpose: "cancellation", coins, rest }, fee) !== txid) return undefined;
    return { transaction: txid, address: payout.address, fee: String(fee) };
  }

  private spendOf({ outpoint }: Pick<Payment, "outpoint">): Spend | undefined {
    return this.notes.spends.find((spend) => spend.outpoint === outpoint);
  }

  private confirmationsAt(height: number): number {
    return this.tip.height - height + 1;
  }

  private depthAt(height: number, maturity = 0): { isFinal: boolean; detail: string } {
    const [has, needs] = [this.confirmationsAt(height), Math.max(this.depth, maturity)];
    // It stops changing once it is deep, so that it is no news at each block.
    return { isFinal: has >= needs, detail: `${Math.min(has, needs)} of ${needs} confirmations` };
  }
}
