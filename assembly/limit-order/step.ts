import { Amount, quotient, smaller, ZERO } from "../cosmwasm/amount";
import { Order } from "./order";

/** What happens to one resting order: a fill, its closing, or both. */
export class Step {
  /** Why the order closes here, in the words of the refund event. Null if it stays open. */
  closingReason: string | null = null;
  /** In `match_orders`, the id of the order on the other side. */
  crossedWith: u64 = 0;
  private readonly filledAskBefore: Amount;

  constructor(
    readonly order: Order,
    /** Of the order's offer. */
    readonly sold: Amount,
    /** Of the order's ask. */
    readonly paid: Amount,
  ) {
    this.filledAskBefore = order.filledAsk;
  }

  static closing(order: Order, reason: string): Step {
    const step = new Step(order, ZERO, ZERO);
    step.closingReason = reason;
    return step;
  }

  /**
   * As many whole units as the budget buys, for the least that buys them. The payer then loses less than one
   * unit of whichever asset has the finer units.
   */
  static evenFill(order: Order, budget: Amount): Step {
    const sold = order.price.bought(smaller(budget, order.evenAskLeft));
    return new Step(order, sold, order.price.cost(sold));
  }

  /** The largest fill within both bounds that needs no rounding at all. It may be none. */
  static exactFill(order: Order, mostSold: Amount, mostPaid: Amount): Step {
    const lot = order.price.lot;
    const lots = smaller(quotient(mostSold, lot.offer), quotient(mostPaid, lot.ask));
    return new Step(order, lots * lot.offer, lots * lot.ask);
  }

  get isFill(): bool {
    return !this.paid.isZero();
  }

  /** Takes a recorded fill back out of its order. */
  undo(): void {
    this.order.filledOffer -= this.sold;
    this.order.filledAsk = this.filledAskBefore;
  }
}
