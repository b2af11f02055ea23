import {
  Amount,
  amountText,
  mulDivCeil,
  mulDivFloor,
  ONE,
  productIsLess,
  shiftedByDigits,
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

  /** How much of the offer a payment of at most `ask` buys. */
  bought(payment: Amount): Amount {
    return mulDivFloor(payment, this.offer, this.ask);
  }

  /** The least payment that buys `quantity`, which is at most `offer`. */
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
    let kept = SHOWN_DIGITS;
    while (digits.charCodeAt(kept - 1) == 0x30) kept--;
    const wholeDigits = digits.length - shift;
    if (wholeDigits <= 0) return "0." + "0".repeat(-wholeDigits) + digits.substring(0, kept);
    if (wholeDigits >= kept) return digits.substring(0, kept) + "0".repeat(wholeDigits - kept);
    return digits.substring(0, wholeDigits) + "." + digits.substring(wholeDigits, kept);
  }
}
