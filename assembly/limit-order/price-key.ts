// A price as bytes that sort exactly as the prices do: its continued fraction, bit by bit.
//
// Any rounded key lets an order that is worse in a late digit stand ahead of better ones, and hide them from a
// taker at their price. This one is also short where prices are plain: 12 takes 2 bytes, and none takes over 52.
import { Amount, quotient } from "../cosmwasm/amount";
import { ByteWriter } from "../cosmwasm/byte-writer";
import { Region } from "../cosmwasm/region";

class BitWriter {
  /** While set, bits are inverted, so that a larger number sorts first. */
  descending: bool = false;
  private readonly bytes: ByteWriter = new ByteWriter();
  /** The bits of the next byte, behind a leading 1. */
  private pending: u32 = 1;

  bit(isSet: bool): void {
    this.pending = (this.pending << 1) | u32(isSet != this.descending);
    if (this.pending < 0x100) return;
    this.bytes.byte(this.pending);
    this.pending = 1;
  }

  /** A 1 for each bit behind the leading one, a 0, then those bits. Larger terms sort later. */
  term(value: Amount): void {
    const count = i32(value.hi != 0 ? 127 - clz(value.hi) : 63 - clz(value.lo));
    for (let i = count; i >= 0; i--) this.bit(i > 0);
    for (let i = count - 1; i >= 0; i--) this.bit((((i < 64 ? value.lo : value.hi) >> (i & 63)) & 1) != 0);
  }

  finish(): Region {
    if (this.pending > 1) this.bytes.byte(this.pending << (clz(this.pending) - 23));
    return this.bytes.finish();
  }
}

/** Equal only for equal ratios. No key is the start of another, so more bytes may follow it. */
export function priceKey(ask: Amount, offer: Amount): Region {
  const out = new BitWriter();
  // Euclid's steps: each writes the whole part of a ratio of at least 1, then goes on with the inverse of the
  // rest. Taking the inverse reverses the order.
  const isBelowOne = ask < offer;
  out.bit(!isBelowOne);
  out.descending = isBelowOne;
  let dividend = isBelowOne ? offer : ask;
  let divisor = isBelowOne ? ask : offer;
  while (!divisor.isZero()) {
    const whole = quotient(dividend, divisor);
    const rest = dividend - whole * divisor;
    out.term(whole);
    out.bit(!rest.isZero());
    out.descending = !out.descending;
    dividend = divisor;
    divisor = rest;
  }
  return out.finish();
}
