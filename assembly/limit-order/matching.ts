// Decides who trades what. It changes orders in memory only, so a simulation and the real call share all of it.
import { Amount, checkedSum, larger, smaller, ZERO } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { Book } from "./book";
import { Order } from "./order";
import { Price } from "./price";
import { Queue } from "./queue";

export class Fill {
  constructor(
    readonly order: Order,
    /** Of the order's offer. */
    readonly sold: Amount,
    /** Of the order's ask. */
    readonly paid: Amount,
  ) {}
}

/** What a taker's budget did. */
export class Purchase {
  bought: Amount = ZERO;
  constructor(public unspent: Amount) {}
}

/** What is left over from crossing two books, in the assets that the first one offers and asks. */
export class Surplus {
  ofOffer: Amount = ZERO;
  ofAsk: Amount = ZERO;
}

/** One bounded run over the books. A step is a trade, or the closing of an order that cannot be filled. */
export class Matching {
  readonly fills: Fill[] = [];
  /** Each order that was filled or found unfillable, once. */
  readonly touched: Order[] = [];
  stepsTaken: i32 = 0;
  /** Whether there was more to do when the steps ran out. */
  stoppedEarly: bool = false;

  constructor(
    private readonly now: Environment,
    private readonly maxSteps: i32,
  ) {}

  /** Spends a budget of the book's ask asset, on orders that meet the taker's `limit` if there is one. */
  buy(book: Book, budget: Amount, limit: Price | null): Purchase {
    const queue = new Queue(book);
    const purchase = new Purchase(budget);
    while (!purchase.unspent.isZero()) {
      const order = this.best(queue, limit);
      if (!order) break;
      const fill = largestFill(order, purchase.unspent);
      // Later orders are no cheaper, so what buys nothing here buys nothing there.
      if (fill.sold.isZero() || !this.step()) break;
      this.record(fill);
      purchase.unspent -= fill.paid;
      purchase.bought = checkedSum(purchase.bought, fill.sold);
    }
    return purchase;
  }

  /** Whether an order at `limit` would trade. Clears unfillable orders on the way to the answer. */
  wouldTrade(book: Book, limit: Price): bool {
    return this.best(new Queue(book), limit) !== null;
  }

  /** Trades the two sides of a pair against each other while their best prices overlap. */
  cross(book: Book): Surplus {
    const surplus = new Surplus();
    const queue = new Queue(book);
    const oppositeQueue = new Queue(book.opposite);
    while (true) {
      const order = this.best(queue, null);
      const opposite = this.best(oppositeQueue, null);
      if (!order || !opposite || !order.price.overlaps(opposite.price) || !this.step()) break;
      // Where prices overlap, at least one of the two can pay all that the other asks.
      const completesFirst = opposite.forSale >= order.askLeft;
      const whole = completesFirst ? completingFill(order, opposite) : completingFill(opposite, order);
      const part = largestFill(completesFirst ? opposite : order, whole.sold);
      const fill = completesFirst ? whole : part;
      const oppositeFill = completesFirst ? part : whole;
      assert(fill.sold >= oppositeFill.paid && oppositeFill.sold >= fill.paid, "a crossing does not balance");
      this.record(fill);
      this.record(oppositeFill);
      surplus.ofOffer = checkedSum(surplus.ofOffer, fill.sold - oppositeFill.paid);
      surplus.ofAsk = checkedSum(surplus.ofAsk, oppositeFill.sold - fill.paid);
    }
    return surplus;
  }

  /** The first fillable order within the limit. Unfillable ones ahead of it are marked for closing. */
  private best(queue: Queue, limit: Price | null): Order | null {
    for (let order = queue.peek(); order; order = queue.peek()) {
      if (limit && !order.price.overlaps(limit)) break;
      if (order.isFillable(this.now)) return order;
      if (!this.touched.includes(order)) {
        if (!this.step()) break;
        this.touched.push(order);
      }
      queue.pass();
    }
    return null;
  }

  private step(): bool {
    if (this.stepsTaken < this.maxSteps) this.stepsTaken++;
    else this.stoppedEarly = true;
    return !this.stoppedEarly;
  }

  private record(fill: Fill): void {
    fill.order.recordFill(fill.sold, fill.paid);
    this.fills.push(fill);
    if (!this.touched.includes(fill.order)) this.touched.push(fill.order);
  }
}

/** As many whole units as the budget buys at the order's price, for the least that buys them. */
function largestFill(order: Order, budget: Amount): Fill {
  const sold = order.price.bought(smaller(budget, order.askLeft));
  return new Fill(order, sold, order.price.cost(sold));
}

/**
 * Pays an order all that it still asks, out of what `payer` sells. At equal prices `payer` may need one unit
 * more than is for sale. Earlier rounding has left that unit in the order, and without it the two would
 * overlap for ever.
 */
function completingFill(order: Order, payer: Order): Fill {
  return new Fill(order, larger(order.forSale, payer.price.cost(order.askLeft)), order.askLeft);
}
