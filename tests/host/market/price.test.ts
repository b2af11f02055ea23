import fc from "fast-check";
import { formatUnits } from "../../../host/client/decimal";
import { rateOf, readPrice, showLimit, showPrice, swapBound } from "../../../host/market/price";
import { lessSlippage, readSlippage } from "../../../host/market/slippage";
import { coin, DECIMAL_PAIRS } from "./fixtures";

const amount = fc.bigInt({ min: 1n, max: 2n ** 128n - 1n });
const compare = (a, b) => a.paid * b.bought - b.paid * a.bought;

describe.each(DECIMAL_PAIRS)("with %d and %d decimals", (baseDecimals, quoteDecimals) => {
  const pair = { base: coin("BASE", baseDecimals), quote: coin("QUOTE", quoteDecimals) };

  test("a typed price is converted exactly, and shown as it was typed", () => {
    fc.assert(
      fc.property(fc.bigInt({ min: 1n, max: 10n ** 20n - 1n }), fc.nat(20), (digits, scale) => {
        const typed = formatUnits(digits, scale);
        const price = readPrice(typed, pair);
        const exact = {
          paid: digits * 10n ** BigInt(quoteDecimals),
          bought: 10n ** BigInt(scale + baseDecimals),
        };
        expect([compare(rateOf(price), exact), showPrice(price, pair)]).toEqual([0n, typed]);
      }),
    );
  });

  test("a shown limit is never on the wrong side of its order's price", () => {
    fc.assert(
      fc.property(amount, amount, (paid, bought) => {
        const whole = {
          paid: paid * 10n ** BigInt(baseDecimals),
          bought: bought * 10n ** BigInt(quoteDecimals),
        };
        expect(compare(rateOf(showLimit({ paid, bought }, "sell", pair)), whole)).toBeGreaterThanOrEqual(0n);
        expect(compare(rateOf(showLimit({ paid, bought }, "buy", pair)), whole)).toBeLessThanOrEqual(0n);
      }),
    );
  });
});

test("a price that the contract cannot hold is refused, not rounded", () => {
  const pair = { base: coin("ETH", 18), quote: coin("YEN", 0) };
  expect(readPrice(`0.${"0".repeat(19)}1`, pair)).toBe(`0.${"0".repeat(37)}1`);
  expect(() => readPrice(`0.${"0".repeat(20)}1`, pair)).toThrow("too many digits");
});

test("a swap's bound takes the form that is exact, or else is rounded outward", () => {
  expect(swapBound({ paid: 201n, bought: 20n })).toEqual({ maxPrice: "10.05" });
  expect(swapBound({ paid: 1n, bought: 3n })).toEqual({ minPrice: "3" });
  expect(swapBound({ paid: 10n, bought: 3n })).toEqual({ minPrice: "0.3" });
  expect(swapBound({ paid: 7n, bought: 3n })).toEqual({ maxPrice: `2.${"3".repeat(36)}4` });
  expect(swapBound({ paid: 3n, bought: 7n })).toEqual({ minPrice: `2.${"3".repeat(37)}` });
  expect(swapBound({ paid: 1n, bought: 2n ** 128n })).toEqual({ maxPrice: `0.${"0".repeat(37)}1` });
  expect(swapBound({ paid: 2n ** 128n, bought: 1n })).toEqual({});
});

test("the least to receive is the smallest amount whose price is within the slippage", () => {
  fc.assert(
    fc.property(amount, fc.bigInt({ min: 0n, max: 9_999n }), (quoted, basisPoints) => {
      const least = lessSlippage(quoted, readSlippage(`${formatUnits(basisPoints, 2)}%`));
      const isWithin = (received) => quoted * 10_000n <= received * (10_000n + basisPoints);
      expect([isWithin(least), isWithin(least - 1n)]).toEqual([true, false]);
    }),
  );
});
