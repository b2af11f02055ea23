import { Amount, larger, MAX_AMOUNT, mulDivCeil, ONE, productIsLess } from "../cosmwasm/amount";
import * as errors from "./errors";
import { Price } from "./price";

export enum Form {
  /** Mirror's: this offer for that ask. Their ratio is the price. */
  Totals,
  /** A quantity of the offer, at a price. */
  Sell,
  /** A quantity of the ask, at a price. */
  Buy,
}

/** What an order is to trade, before any fill. */
export class Terms {
  private constructor(
    readonly form: Form,
    readonly price: Price,
    /** What the order locks when it rests. */
    readonly offer: Amount,
    readonly ask: Amount,
  ) {}

  /** `size` is the offer, or a purchase's quantity. */
  static of(form: Form, size: Amount, price: Price): Terms {
    // A resting purchase pays each fill rounded down, so it needs no more than its total rounded down.
    if (form == Form.Buy) return new Terms(form, price, larger(price.bought(size), ONE), size);
    const ask = price.cost(size);
    return form == Form.Sell ? new Terms(form, price, size, ask) : Terms.ofTotals(size, ask);
  }

  static ofTotals(offer: Amount, ask: Amount): Terms {
    return new Terms(Form.Totals, new Price(offer, ask), offer, ask);
  }

  /** From a trader's words: `unitPrice` asks quote for base. Refuses the call if they make no order. */
  static ofQuantity(form: Form, quantity: Amount, unitPrice: Price): Terms {
    if (quantity.isZero()) errors.zeroAmount("quantity");
    else if (productIsLess(MAX_AMOUNT, unitPrice.offer, quantity, unitPrice.ask))
      errors.totalTooLarge(quantity, unitPrice);
    else return Terms.of(form, quantity, form == Form.Buy ? unitPrice.inverse : unitPrice);
    return Terms.ofTotals(ONE, ONE);
  }

  get size(): Amount {
    return this.form == Form.Buy ? this.ask : this.offer;
  }

  // The rest is for terms with a quantity.

  get side(): string {
    return this.form == Form.Buy ? "buy" : "sell";
  }

  get unitPrice(): Price {
    return this.form == Form.Buy ? this.price.inverse : this.price;
  }

  /** Quantity × price, rounded up. */
  get total(): Amount {
    return mulDivCeil(this.size, this.unitPrice.ask, this.unitPrice.offer);
  }
}
