import {
  Amount,
  amountText,
  greatestCommonDivisor,
  isWithinShare,
  mulDivCeil,
  mulDivFloor,
  ONE,
  product,
  productBeyond,
  productIsLess,
  quotient,
  shiftedByDigits,
  Wide,
} from "../cosmwasm/amount";
import { Region } from "../cosmwasm/region";
import { priceKey } from "./price-key";

const SHOWN_DIGITS = 19;
const LARGEST_POWER_OF_TEN = 38;

/** An exact price: `offer` units for `ask` units, both above zero. All rounding favours the one who offers. */
export class Price {
  private knownKey: Region | null = null;

  constructor(
    readonly offer: Amount,
    readonly ask: Amount,
  ) {}

  /** How much of the offer a payment buys. That must fit 128 bits, as it does within one order. */
  bought(payment: Amount): Amount {
    return mulDivFloor(payment, this.offer, this.ask);
  }

  /** The least payment that buys `quantity`. It must fit too. */
  cost(quantity: Amount): Amount {
    return mulDivCeil(quantity, this.ask, this.offer);
  }

  /** Whether `quantity` of the offer is worth at least one unit of the ask. */
  earnsOneUnit(quantity: Amount): bool {
    return !productIsLess(quantity, this.ask, this.offer, ONE);
  }

  /** Whether this price and one from the other side of the pair can both be met. */
  overlaps(opposite: Price): bool {
    return !productIsLess(this.offer, opposite.offer, this.ask, opposite.ask);
  }

  /** The same exchange, as the other party sees it. */
  get inverse(): Price {
    return new Price(this.ask, this.offer);
  }

  /** The smallest exchange at exactly this price. */
  get lot(): Price {
    const divisor = greatestCommonDivisor(this.offer, this.ask);
    return new Price(quotient(this.offer, divisor), quotient(this.ask, divisor));
  }

  isAbove(other: Price): bool {
    return productIsLess(other.ask, this.offer, this.ask, other.offer);
  }

  /** Whether this price is above `other` by more than one `oneIn`th of it. */
  isFarAbove(other: Price, oneIn: u32): bool {
    const rise = productBeyond(this.ask, other.offer, other.ask, this.offer);
    return !isWithinShare(rise, product(other.ask, this.offer), oneIn);
  }

  /**
   * What was paid beyond the price of what was sold, on a scale that keeps it whole: one unit paid counts as
   * `offer`, and one unit sold as `ask`.
   */
  overpayment(paid: Amount, sold: Amount): Wide {
    return productBeyond(paid, this.offer, sold, this.ask);
  }

  /** Sorts cheapest first. */
  get key(): Region {
    if (!this.knownKey) this.knownKey = priceKey(this.ask, this.offer);
    return this.knownKey!;
  }

  /** ask ÷ offer cut to 19 significant digits, as a plain decimal with no trailing zeros. */
  get text(): string {
    // This shift gives the quotient 19 or 20 digits, and keeps both factors and the divisor within 128 bits.
    const shift = SHOWN_DIGITS + amountText(this.offer).length - amountText(this.ask).length;
    const digits = amountText(
      mulDivFloor(
        shiftedByDigits(this.ask, shift - LARGEST_POWER_OF_TEN),
        shiftedByDigits(ONE, min(shift, LARGEST_POWER_OF_TEN)),
        shiftedByDigits(this.offer, -shift),
      ),
    );
    return plainDecimal(digits.substring(0, SHOWN_DIGITS), digits.length - shift);
  }

  /** With all its digits. For a price that was read from a decimal, whose `offer` is a power of ten. */
  get exactText(): string {
    const digits = amountText(this.ask);
    return plainDecimal(digits, digits.length - amountText(this.offer).length + 1);
  }
}

/** The point stands behind `wholeDigits` of the digits, which may be fewer than none or more than all. */
function plainDecimal(digits: string, wholeDigits: i32): string {
  let kept = digits.length;
  while (digits.charCodeAt(kept - 1) == 0x30) kept--;
  if (wholeDigits <= 0) return "0." + "0".repeat(-wholeDigits) + digits.substring(0, kept);
  if (wholeDigits >= kept) return digits.substring(0, kept) + "0".repeat(wholeDigits - kept);
  return digits.substring(0, wholeDigits) + "." + digits.substring(wholeDigits, kept);
}
