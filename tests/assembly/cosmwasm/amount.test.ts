import fc from "fast-check";
import { anyAmount, MAX_AMOUNT, positiveAmount, runs } from "../../support/random";
import { amountOf, refusal, textOf, truthOf } from "../library";

describe("against BigInt", () => {
  test("an amount is printed as it was read", () => {
    fc.assert(
      fc.property(anyAmount, (value) => expect(textOf("reprint", value)).toBe(String(value))),
      runs(3000),
    );
  });

  test("text is an amount only if it is digits below 2^128", () => {
    const text = fc.oneof(
      fc.stringMatching(/^[0-9]{0,42}$/),
      fc.stringMatching(/^[0-9]{0,25}[-+ ./:ex٣][0-9]{0,5}$/),
      fc.bigInt(-20n, 20n).map((offset) => String(MAX_AMOUNT + offset)),
    );
    const check = (digits) => {
      const isAmount = /^[0-9]+$/.test(digits) && BigInt(digits) <= MAX_AMOUNT;
      expect(textOf("reprint", digits)).toBe(isAmount ? String(BigInt(digits)) : null);
    };
    fc.assert(fc.property(text, check), runs(3000));
  });

  test("a sum is exact or refused, and a difference is exact", () => {
    const check = (a, b) => {
      const sum = amountOf("sum", a, b);
      if (a + b > MAX_AMOUNT) expect(refusal()).toBe(`amount overflow: ${a} plus ${b} exceeds 128 bits`);
      else expect([sum, refusal()]).toEqual([a + b, null]);
      if (a >= b) expect(amountOf("difference", a, b)).toBe(a - b);
    };
    fc.assert(fc.property(anyAmount, anyAmount, check), runs(3000));
  });

  test("a product is divided exactly, rounded down or up", () => {
    const check = (x, b, y) => {
      const [a, divisor] = x < y ? [x, y] : [y, x];
      expect(amountOf("floor", a, b, divisor)).toBe((a * b) / divisor);
      expect(amountOf("ceil", a, b, divisor)).toBe((a * b + divisor - 1n) / divisor);
    };
    fc.assert(fc.property(positiveAmount, anyAmount, positiveAmount, check), runs(5000));
  });

  test("products are compared in all 256 bits", () => {
    const check = (a, b, c, d) => {
      expect(truthOf("isLess", a, b, c, d)).toBe(a * b < c * d);
      expect(truthOf("isLess", a, b, b, a)).toBe(false);
      if (a > 0n) expect(truthOf("isLess", a - 1n, b, b, a)).toBe(b > 0n);
    };
    fc.assert(fc.property(anyAmount, anyAmount, anyAmount, anyAmount, check), runs(3000));
  });
});

test.each([
  [1n, 2n ** 63n, 0n],
  [2n ** 127n + 1n, 2n, 2n ** 126n],
  [MAX_AMOUNT, MAX_AMOUNT, 1n],
])("%s ÷ %s is %s, where as-bignum errs or hangs", (dividend, divisor, quotient) => {
  expect(amountOf("floor", dividend, 1n, divisor)).toBe(quotient);
});

test("a quotient that does not fit, or a zero divisor, stops the call", () => {
  expect(() => amountOf("floor", MAX_AMOUNT, 2n, 1n)).toThrow("quotient exceeds 128 bits");
  expect(() => amountOf("floor", 1n, 1n, 0n)).toThrow("quotient exceeds 128 bits");
});
