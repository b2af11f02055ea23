import {
  Amount,
  amountText,
  integerText,
  mulDivCeil,
  mulDivFloor,
  productIsLess,
  shiftedByDigits,
} from "../cosmwasm/amount";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";

const SIGNIFICANT_DIGITS = 19;
const LARGEST_POWER_OF_TEN = 38;
const EXPONENT_BIAS = 128;
const ONE = new Amount(1, 0);
const TEN = new Amount(10, 0);
const TOO_MANY_DIGITS = new Amount(10_000_000_000_000_000_000, 0);

export const PRICE_KEY_BYTES = 9;

/** An exact price: `offer` units for `ask` units, both above zero. All rounding favours the one who offers. */
export class Price {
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

  /** ask ÷ offer cut to 19 significant digits, as an exponent and a mantissa that sort cheapest first. */
  key(): Region {
    // This shift gives the quotient 19 or 20 digits, and keeps both factors and the divisor within 128 bits.
    let shift = SIGNIFICANT_DIGITS + amountText(this.offer).length - amountText(this.ask).length;
    let mantissa = mulDivFloor(
      shiftedByDigits(this.ask, shift - LARGEST_POWER_OF_TEN),
      shiftedByDigits(ONE, min(shift, LARGEST_POWER_OF_TEN)),
      shiftedByDigits(this.offer, -shift),
    );
    if (mantissa >= TOO_MANY_DIGITS) {
      mantissa = mulDivFloor(mantissa, ONE, TEN);
      shift--;
    }
    const key = new ByteWriter().byte(EXPONENT_BIAS - shift);
    store<u64>(key.extend(8), bswap(mantissa.lo));
    return key.finish();
  }
}

/** The price in a key as a plain decimal, with no exponent and no trailing zeros. */
export function priceText(key: Region): string {
  let mantissa = bswap(load<u64>(key.offset + 1));
  let decimals = EXPONENT_BIAS - i32(key.at(0));
  for (; decimals > 0 && mantissa % 10 == 0; decimals--) mantissa /= 10;
  let digits = integerText(mantissa);
  for (; decimals < 0; decimals++) digits += "0";
  if (decimals == 0) return digits;
  while (digits.length <= decimals) digits = "0" + digits;
  const point = digits.length - decimals;
  return digits.substring(0, point) + "." + digits.substring(point);
}
