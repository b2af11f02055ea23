import fc from "fast-check";
import { MAX_AMOUNT, positiveAmount, runs } from "../../support/random";
import { bytesOf, textOf } from "../library";
import { priceLevel, priceText } from "./model/price";

const keyOf = (offer, ask) => bytesOf("priceKey", offer, ask);

test("a key holds the first 19 significant digits of ask ÷ offer", () => {
  const check = (offer, ask) =>
    expect(textOf("priceKeyText", keyOf(offer, ask))).toBe(priceText({ offer, ask }));
  fc.assert(fc.property(positiveAmount, positiveAmount, check), runs(5000));
});

test("keys sort as their prices do", () => {
  const check = (offer, ask, otherOffer, otherAsk) => {
    const gap = priceLevel({ offer, ask }) - priceLevel({ offer: otherOffer, ask: otherAsk });
    expect(Buffer.compare(keyOf(offer, ask), keyOf(otherOffer, otherAsk))).toBe(Math.sign(Number(gap)));
  };
  fc.assert(fc.property(positiveAmount, positiveAmount, positiveAmount, positiveAmount, check), runs(5000));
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
  expect(textOf("priceKeyText", keyOf(offer, ask))).toBe(text);
});
