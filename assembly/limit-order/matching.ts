// Decides who trades what. It changes orders in memory only, so a simulation and the real call share all of it.
import { Environment } from "../cosmwasm/environment";
import { Book } from "./book";
import { Order } from "./order";
import { Queue } from "./queue";
import { Step } from "./step";
import { SelfTrade, Taker } from "./taker";
import { Form } from "./terms";

/** Why a taker ended with something left that it would have traded or rested. */
export enum Stop {
  None,
  MaxFills,
  Rounding,
  Funds,
  Minimum,
}

/** One bounded run over the books. Each trade, and each order closed or passed over without one, uses a turn. */
export class Matching {
  readonly steps: Step[] = [];
  turnsUsed: i32 = 0;
  stop: Stop = Stop.None;

  constructor(
    private readonly now: Environment,
    private readonly maxTurns: i32,
  ) {}

  get fillCount(): i32 {
    let count = 0;
    for (let i = 0; i < this.steps.length; i++) count += i32(this.steps[i].isFill);
    return count;
  }

  /** Trades a taker against a book, best price first, as far as its size and its limit allow. */
  take(book: Book, taker: Taker): void {
    const queue = new Queue(book);
    let stepsWithinLimit = 0;
    while (!taker.left.isZero()) {
      const order = this.best(queue, taker);
      if (taker.isWithinLimit) stepsWithinLimit = this.steps.length;
      if (!order) break;
      const fill = taker.largestFill(order);
      // Later orders are no cheaper, so what buys nothing here buys nothing there.
      if (!fill.isFill && taker.form == Form.Buy) this.stop = Stop.Funds;
      if (!fill.isFill || !this.useTurn()) break;
      if (this.record(fill)) queue.pass();
      taker.record(fill);
    }
    // A large fill inside the limit makes up for small ones rounded past it, so only the end is judged.
    if (!taker.isWithinLimit) this.cutBack(taker, stepsWithinLimit);
  }

  /** Undoes the fill at `index` and all after it. Of that fill, the part that needs no rounding still trades. */
  private cutBack(taker: Taker, index: i32): void {
    const tooMuch = this.steps[index];
    while (this.steps.length > index) {
      const step = this.steps.pop();
      step.undo();
      taker.undo(step);
    }
    const fill = Step.exactFill(tooMuch.order, tooMuch.sold, tooMuch.paid);
    if (fill.isFill) {
      this.record(fill);
      taker.record(fill);
    }
    this.stop = Stop.Rounding;
  }

  /** The first order that the taker can trade with. Those ahead of it are closed. */
  best(queue: Queue, taker: Taker | null): Order | null {
    const limit = taker ? taker.limit : null;
    for (let order = queue.peek(); order; order = queue.peek()) {
      if (limit && !order.price.overlaps(limit)) break;
      const reason = this.reasonToClose(order, taker);
      if (!reason) return order;
      if (!this.useTurn()) break;
      this.steps.push(Step.closing(order, reason));
      queue.pass();
    }
    return null;
  }

  useTurn(): bool {
    if (this.turnsUsed == this.maxTurns) this.stop = Stop.MaxFills;
    else this.turnsUsed++;
    return this.stop != Stop.MaxFills;
  }

  /** Returns whether the fill closes its order. */
  record(fill: Step): bool {
    fill.order.recordFill(fill.sold, fill.paid);
    this.steps.push(fill);
    if (!fill.order.isFillable(this.now)) fill.closingReason = "dust";
    return fill.closingReason !== null;
  }

  private reasonToClose(order: Order, taker: Taker | null): string | null {
    if (order.expiry.hasPassed(this.now)) return "expired";
    if (!order.isFillable(this.now) || (taker && !taker.canUse(order))) return "dust";
    if (!taker || taker.selfTrade != SelfTrade.CancelResting || !order.owner.equals(taker.owner)) return null;
    return taker.largestFill(order).isFill ? "self_trade" : null;
  }
}
