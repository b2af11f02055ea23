import fc from "fast-check";
import { withAmount } from "../../../host/client/asset";
import { parseUnits } from "../../../host/client/decimal";
import { guardMargin, spreadGuard } from "../../../host/keeper/spread-guard";
import { positiveAmount, runs } from "../../support/random";
import { createRig, E18, E6 } from "./rig";

/** The two ways in which pools turn a belief price into the return that they expect. */
const EXPECTATIONS = [
  (offer, belief) => (offer * E18) / belief,
  (offer, belief) => (offer * ((E18 * E18) / belief)) / E18,
];

function passes(expectation, guard, offer, returned) {
  const expected = expectation(offer, parseUnits(guard.belief_price, 18, "price"));
  return (
    returned >= expected ||
    ((expected - returned) * E18) / expected <= parseUnits(guard.max_spread, 18, "spread")
  );
}

test("a guard refuses one unit too few and passes a quote with its margin, whichever way a pool rounds", () => {
  fc.assert(
    fc.property(positiveAmount, positiveAmount, (offer, least) => {
      fc.pre(offer < least * 10n ** 17n && least < offer * 10n ** 17n && least > 1_000n);
      const guard = spreadGuard(offer, least);
      for (const expectation of EXPECTATIONS) {
        expect(passes(expectation, guard, offer, least - 1n)).toBe(false);
        expect(passes(expectation, guard, offer, least + guardMargin(least) + 1n)).toBe(true);
      }
      expect(Number(guard.max_spread)).toBeLessThanOrEqual(0.5);
    }),
    runs(2_000),
  );
});

test("max_spread stays within Astroport's cap even for a return of one unit", () => {
  expect(spreadGuard(1_000n, 1n)).toEqual({ belief_price: "1000", max_spread: "0.5" });
});

test("a price beyond 18 decimals has no guard", () => {
  expect(spreadGuard(1n, 10n ** 19n)).toBeUndefined();
});

describe("on the real pair", () => {
  let rig;
  beforeAll(async () => (rig = await createRig()));

  test.each([
    ["6 for 6 decimals", "usd", E6, "token", E6],
    ["6 for 18 decimals", "usd", E6, "fineToken", E18],
    ["18 for 6 decimals", "fineToken", E18, "usd", E6],
    ["18 for 18 decimals", "fineCoin", E18, "fineToken", E18],
  ])(
    "a swap of %s gets its quote, and is refused at one unit more",
    async (_, paid, paidUnit, bought, boughtUnit) => {
      const [paidInfo, boughtInfo] = [rig.assets[paid], rig.assets[bought]];
      const { pool } = await rig.openMarket(
        withAmount(paidInfo, 7_001n * paidUnit),
        withAmount(boughtInfo, 90_173n * boughtUnit),
      );
      const quote = await pool.quote(withAmount(paidInfo, 13n * paidUnit + 7n));
      const send = (least) => rig.chain.executeMultiple(rig.taker, [pool.swap(quote, least)]);
      await expect(send(quote.returned + 1n)).rejects.toThrow("Max spread assertion");
      const { events } = await send(quote.returned - guardMargin(quote.returned));
      expect(pool.returnedIn(events)).toBe(quote.returned);
    },
  );
});
