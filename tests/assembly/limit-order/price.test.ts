import fc from "fast-check";
import { MAX_AMOUNT, positiveAmount, runs } from "../../support/random";
import { bytesOf, textOf } from "../library";
import { comparePrices } from "./model/price";

const anyPrice = fc.record({ offer: positiveAmount, ask: positiveAmount });
const keyOf = ({ offer, ask }) => bytesOf("priceKey", offer, ask);

function expectSameOrder(one, other) {
  const [first, second] = [keyOf(one), keyOf(other)];
  const shared = Math.min(first.length, second.length);
  expect(Buffer.compare(first.subarray(0, shared), second.subarray(0, shared))).toBe(
    comparePrices(one, other),
  );
}

test("keys sort exactly as their prices do, and none is the start of another", () => {
  fc.assert(fc.property(anyPrice, anyPrice, expectSameOrder), runs(5000));
});

test("that holds for prices that are equal or one unit apart", () => {
  const step = fc.bigInt(-1n, 1n);
  const check = (price, factor, offerStep, askStep) => {
    const near = { offer: price.offer * factor + offerStep, ask: price.ask * factor + askStep };
    fc.pre(Object.values(near).every((amount) => amount > 0n && amount <= MAX_AMOUNT));
    expectSameOrder(price, near);
  };
  fc.assert(fc.property(anyPrice, fc.oneof(fc.constant(1n), positiveAmount), step, step, check), runs(5000));
});

test("no key takes more than 52 bytes", () => {
  // The longest keys belong to continued fractions that repeat one small term.
  const lengths = [1n, 2n, 3n, 4n, 8n].map((term) => {
    let [ask, offer] = [term, 1n];
    while (term * ask + offer <= MAX_AMOUNT) [ask, offer] = [term * ask + offer, ask];
    return keyOf({ offer, ask }).length;
  });
  expect(Math.max(...lengths)).toBeLessThanOrEqual(52);
  expect(keyOf({ offer: 1n, ask: 12n }).toString("hex")).toBe("f400");
});

test("a price is shown by its first 19 significant digits", () => {
  const check = ({ offer, ask }) => {
    const exact = String((ask * 10n ** 60n) / offer);
    const digits = exact.slice(0, 19).padEnd(exact.length, "0").padStart(61, "0");
    const text = `${digits.slice(0, -60)}.${digits.slice(-60)}`.replace(/0*$/, "").replace(/\.$/, "");
    expect(textOf("priceText", offer, ask)).toBe(text);
  };
  fc.assert(fc.property(anyPrice, check), runs(5000));
});

test.each([
  [4n, 41n, "10.25"],
  [3n, 1n, "0.3333333333333333333"],
  [1n, 1000n, "1000"],
  [1n, 10n ** 19n - 1n, "9999999999999999999"],
  [1n, 10n ** 19n + 9n, "10000000000000000000"],
  [1n, MAX_AMOUNT, "340282366920938463400000000000000000000"],
  [MAX_AMOUNT, 1n, "0.000000000000000000000000000000000000002938735877055718769"],
])("%s for %s has the price %s", (offer, ask, text) => {
  expect(textOf("priceText", offer, ask)).toBe(text);
});
