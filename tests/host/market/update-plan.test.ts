import { planUpdate } from "../../../host/market/update-plan";
import { ATOM, USD } from "./fixtures";

const totals = (whole, left) => ({
  id: 1,
  offer: { ...ATOM.info, amount: whole },
  ask: { ...USD.info, amount: 10n * whole },
  offerLeft: left,
  askLeft: 10n * left,
});

// An earlier update has restarted its totals.
const priced = (whole, left) => ({
  ...totals(left, left),
  side: "sell",
  price: "10",
  quantity: whole,
  quantityLeft: left,
});

const SIZES = [1n, 2n, 3n, 4n, 5n, 6n];
const cases = SIZES.flatMap((whole) =>
  SIZES.filter((left) => left <= whole).flatMap((left) => SIZES.map((typed) => ({ whole, left, typed }))),
);
const wanted = (quantity) => ({ base: ATOM, quote: USD, price: "11", quantity });

describe.each([
  ["Mirror's form", totals],
  ["an order with a price", priced],
])("for %s", (_name, orderOf) => {
  test("an update leaves the most that exceeds neither reading of the amount", () => {
    for (const { whole, left, typed } of cases) {
      const { terms, filled, changes } = planUpdate(orderOf(whole, left), wanted(typed));
      const isSafe = (quantity) => quantity <= typed && filled + quantity <= (typed > whole ? typed : whole);
      expect([filled, isSafe(terms.quantity), isSafe(terms.quantity + 1n)]).toEqual([
        whole - left,
        true,
        false,
      ]);
      const size = terms.quantity === left ? {} : { quantity: terms.quantity, expectedLeft: left };
      expect(changes).toEqual({ base: ATOM.info, price: "11", ...size });
    }
  });

  test("with what is left stated, the amount counts in full and is guarded", () => {
    for (const { whole, left, typed } of cases) {
      const { terms, changes } = planUpdate(orderOf(whole, left), wanted(typed), left);
      expect([terms.quantity, changes.expectedLeft]).toEqual([typed, left]);
      expect(() => planUpdate(orderOf(whole, left), wanted(typed), left + 1n)).toThrow("order changed");
    }
  });
});
