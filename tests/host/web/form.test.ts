// The order form, its review and the tables, without a browser.
import { aligner, withGroupedAmounts } from "../../../host/web/page/core/numbers";
import { reviewState } from "../../../host/web/page/core/review-state";
import {
  BLANK_TICKET,
  withChanges,
  withFunds,
  withoutAmount,
  withShare,
} from "../../../host/web/page/core/ticket";
import { ATOM, USD } from "../market/fixtures";

const PAIR = { base: ATOM, quote: USD };
const quarter = (fields) => withShare({ ...BLANK_TICKET, ...fields }, PAIR, 25, 100_000_000n);

describe("a share", () => {
  const share = quarter({ type: "market" });

  test("gives back the trader's unit with another side or kind, and after the order", () => {
    expect(share).toMatchObject({ amount: "25", unit: "quote" });
    for (const next of [
      withChanges(share, { side: "sell" }),
      withChanges(share, { type: "limit" }),
      withoutAmount(share),
      withoutAmount(withShare(share, PAIR, 50, 8n)),
    ])
      expect(next).toMatchObject({ amount: "", unit: "base" });
  });

  test("keeps its unit while its number is edited", () => {
    expect(withChanges(share, { amount: "24" })).toMatchObject({ amount: "24", unit: "quote" });
  });

  test("goes with its side, though a typed amount stays", () => {
    const sale = quarter({ side: "sell" });
    const bought = [sale, withChanges(sale, { amount: "3" })].map((each) =>
      withChanges(each, { side: "buy" }),
    );
    expect(bought.map(({ amount }) => amount)).toEqual(["", "3"]);
  });
});

test("an empty deposit is no longer paid from", () => {
  const ticket = { ...BLANK_TICKET, useBalance: true };
  const after = (deposited) => withFunds(ticket, PAIR, [{ asset: USD, deposited }]).useBalance;
  expect([after(1n), after(0n)]).toEqual([true, false]);
});

test("a column pads no number past its asset's decimals, or past six", () => {
  const align = aligner(["1.000000000000000001", "5"]);
  expect([
    align("1.000000000000000001", 18),
    align("5", 18),
    align("5", 2),
    align("5", 0),
    align("5"),
  ]).toEqual(["1.000000000000000001", "5.000000", "5.00", "5", "5.000000"]);
});

test("a warning groups its amounts, and no other number", () => {
  expect(withGroupedAmounts("order 12345 at 10600.12345 USD is 9900% above 0.12345 USD", [USD])).toBe(
    "order 12345 at 10\u202f600.12345 USD is 9\u202f900% above 0.12345 USD",
  );
});

test.each([
  [[], [], false, true, /^What you sign/],
  [[], ["far"], false, false, /new warning. To confirm, update/],
  [["far"], ["far"], false, false, /^Tick the box/],
  [[], undefined, true, false, /close this and change it/],
])("a review that cannot be confirmed says what to do (%#)", (shown, now, hasProblem, canSend, words) => {
  const deed = (dangers) => dangers && { title: "Buy", figures: [], dangers };
  expect(reviewState(deed(shown), deed(now), { hasProblem, isAccepted: false })).toMatchObject({
    canSend,
    words: expect.stringMatching(words),
  });
});
