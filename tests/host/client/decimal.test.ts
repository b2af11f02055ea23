import fc from "fast-check";
import { formatRatio, formatUnits, parseDecimal, parseUnits } from "../../../host/client/decimal";
import { feeFor, parseGasPrice } from "../../../host/client/gas-price";
import { anyAmount, damaged, MAX_AMOUNT, runs } from "../../support/random";

const decimals = fc.integer({ min: 0, max: 38 });

test.each([
  ["1.5", 6, 1_500_000n],
  [".5", 1, 5n],
  ["007", 0, 7n],
  ["1.500000000", 1, 15n],
  ["0.000000000000000001", 18, 1n],
  ["9007199254740993.000000000000000001", 18, 9007199254740993000000000000000001n],
  [`${MAX_AMOUNT}`, 0, MAX_AMOUNT],
])("%s with %d decimals is exact", (text, places, units) => {
  expect(parseUnits(text, places, "X")).toBe(units);
});

test.each([
  ["1,500", 'amount "1,500" is ambiguous: write 1500 or 1.500'],
  ["1,5", "has a comma: write 1.5"],
  ["1,500.25", "has separators"],
  ["1 000", "has separators"],
  ["1_000", "has separators"],
  ["-1", "is negative"],
  ["1e6", "has an exponent"],
  ["0x10", "is not a number"],
  ["", "is not a number"],
  ["1.", "is not a number"],
  ["1\n", "is not a number"],
  ["１", "is not a number"],
  ["1.0000001", "X has 6 decimals, so the nearest amounts are 1 and 1.000001"],
  [
    "340282366920938463463374607431768.211456",
    "too large: the most is 340282366920938463463374607431768.211455",
  ],
  ["1".repeat(101), "has 101 characters, and the most is 100"],
])("%j is refused", (text, message) => {
  expect(() => parseUnits(text, 6, "X")).toThrow(message);
});

test("any amount survives printing and reading, and one digit more is refused", () => {
  fc.assert(
    fc.property(anyAmount, decimals, (units, places) => {
      expect(parseUnits(formatUnits(units, places), places, "X")).toBe(units);
      expect(() => parseUnits(formatUnits(units * 10n + 1n, places + 1), places, "X")).toThrow(
        "not a whole number of units",
      );
    }),
    runs(1_000),
  );
});

test("damaged text is refused by name or read as its digits say", () => {
  const valid = fc
    .tuple(anyAmount, decimals)
    .map(([units, places]) => Buffer.from(formatUnits(units, places)));
  fc.assert(
    fc.property(damaged(valid, Buffer.from("0.,-+e_ '\n9")), (bytes) => {
      const text = bytes.toString();
      const [whole, fraction, ...more] = text.split(".");
      const isPlain =
        [...text].every((c) => "0123456789.".includes(c)) && !more.length && (fraction ?? whole) !== "";
      if (!isPlain) return (expect(() => parseDecimal(text)).toThrow(/^amount "/), undefined);
      const { digits, scale } = parseDecimal(text);
      expect(digits * 10n ** BigInt((fraction ?? "").length - scale)).toBe(BigInt(whole + (fraction ?? "")));
    }),
    runs(3_000),
  );
});

test("a ratio is rounded to significant digits, and keeps its whole part", () => {
  expect(formatRatio(2n, 3n, 4)).toBe("0.6667");
  expect(formatRatio(1n, 3n * 10n ** 20n, 2)).toBe("0.0000000000000000000033");
  expect(formatRatio(1_234_567n, 10n, 2)).toBe("123457");
  expect(formatRatio(0n, 7n, 2)).toBe("0");
  expect(formatUnits(-1_500n, 3)).toBe("-1.5");
});

test("a fee is rounded up, and a gas price needs a plain number and a denom", () => {
  expect(feeFor(41n, parseGasPrice("0.025ibc/27A"))).toEqual({
    gas: "41",
    amount: [{ denom: "ibc/27A", amount: "2" }],
  });
  expect(feeFor(41n, parseGasPrice("0stake")).amount).toEqual([]);
  for (const text of ["0.025", "uatom", "1e3uatom", "0,025uatom", "0.025 uatom"])
    expect(() => parseGasPrice(text)).toThrow("gas price");
});
