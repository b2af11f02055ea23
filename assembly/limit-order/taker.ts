// An incoming order or swap: how much of a resting order it takes, and what rounding may cost it.
import { Address } from "../cosmwasm/address";
import { Amount, checkedSum, isWithinShare, product, smaller, wideIsAtMost, ZERO } from "../cosmwasm/amount";
import { ROUNDING_ONE_IN } from "./limits";
import { Order } from "./order";
import { Price } from "./price";
import { Step } from "./step";
import { Form } from "./terms";

export enum SelfTrade {
  Trade,
  CancelResting,
  Refuse,
}

export class Taker {
  spent: Amount = ZERO;
  received: Amount = ZERO;

  constructor(
    /** A swap counts as totals. */
    readonly form: Form,
    /** What a purchase is to receive, and any other taker to spend. */
    readonly size: Amount,
    /** Its own price, as if it rested. A swap may have none. */
    readonly limit: Price | null,
    /** The most that it may spend. */
    readonly funds: Amount,
    readonly owner: Address,
    readonly selfTrade: SelfTrade,
  ) {}

  get traded(): Amount {
    return this.form == Form.Buy ? this.received : this.spent;
  }

  get left(): Amount {
    return this.size - this.traded;
  }

  get fundsLeft(): Amount {
    return this.funds - this.spent;
  }

  /** False if the order is down to a fraction of a unit that this taker does not round in. */
  canUse(order: Order): bool {
    if (this.form == Form.Buy) return !order.forSale.isZero();
    if (this.form == Form.Sell) return !order.evenAskLeft.isZero();
    return !order.evenForSale.isZero() || isCheapToFinish(order);
  }

  /** It is no fill if the taker cannot pay for one unit. */
  largestFill(order: Order): Step {
    if (this.form == Form.Sell) {
      const paid = smaller(this.left, order.evenAskLeft);
      return new Step(order, order.price.bought(paid), paid);
    }
    if (this.form == Form.Buy) {
      const wanted = smaller(this.left, order.forSale);
      const cost = order.price.cost(wanted);
      if (cost <= this.fundsLeft) return new Step(order, wanted, cost);
    } else if (this.left >= order.askLeft && isCheapToFinish(order)) {
      return new Step(order, order.forSale, order.askLeft);
    }
    return Step.evenFill(order, this.fundsLeft);
  }

  record(fill: Step): void {
    this.spent += fill.paid;
    this.received = checkedSum(this.received, fill.sold);
  }

  undo(fill: Step): void {
    this.spent -= fill.paid;
    this.received -= fill.sold;
  }

  /** Whether its fills so far pass its limit by no more than one unit or 0.01% of its total. */
  get isWithinLimit(): bool {
    const limit = this.limit;
    if (!limit) return true;
    const worst = limit.inverse;
    const overpayment = worst.overpayment(this.spent, this.received);
    // The unit is the quote's. Totals have no quote, so there it is the finer of the two.
    let unit = smaller(worst.offer, worst.ask);
    if (this.form != Form.Totals) unit = this.form == Form.Buy ? worst.offer : worst.ask;
    if (wideIsAtMost(overpayment, unit)) return true;
    const total = product(this.size, this.form == Form.Buy ? worst.ask : worst.offer);
    return isWithinShare(overpayment, total, ROUNDING_ONE_IN);
  }
}

/**
 * Whether a taker that named no quote may pay for all the rest of an order that has one. The maker chose that
 * quote, and could choose one whose unit is worth a fortune, so the rounding must be small by any measure.
 */
function isCheapToFinish(order: Order): bool {
  if (order.terms.form == Form.Totals || order.forSale.isZero()) return false;
  const price = order.price;
  const overpayment = price.overpayment(order.askLeft, order.forSale);
  if (wideIsAtMost(overpayment, smaller(price.offer, price.ask))) return true;
  return isWithinShare(overpayment, product(order.askLeft, price.offer), ROUNDING_ONE_IN);
}
