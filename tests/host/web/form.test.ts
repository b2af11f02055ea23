// The order form, its review and the tables, without a browser.
import { aligner, withGroupedAmounts } from "../../../host/web/page/core/numbers";
import { reviewState } from "../../../host/web/page/core/review-state";
import {
  BLANK_TICKET,
  readTicket,
  withChanges,
  withFunds,
  withoutAmount,
  withShare,
} from "../../../host/web/page/core/ticket";
import { readingHint } from "../../../host/web/page/core/typed";
import { feeWords } from "../../../host/web/page/core/words";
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

test.each([
  ["10,402", "10.39", "10.402"],
  ["1,250", "10.39", "1.25"],
  ["64,000", "64100", undefined],
  ["1,000", "10", undefined],
  ["10,402", "300", undefined],
  ["10,402", undefined, undefined],
])("the price %s, where the market is at %s, is %s", (price, usualPrice, read) => {
  const { intent, errors } = readTicket({ ...BLANK_TICKET, price, amount: "1" }, { ...PAIR, usualPrice });
  expect([intent?.price, /two ways/.test(errors.price)]).toEqual([read, read === undefined]);
});

test("an amount that looks like thousands says how it is read", () => {
  expect(["1.000", "20.500", "0.500", "1.125", "1.5"].map(readingHint)).toEqual([
    "This is read as 1. For thousands, write 1000.",
    "This is read as 20.5. For thousands, write 20500.",
    ...Array(3).fill(undefined),
  ]);
});

test.each([
  [{ hash: "AB", fee: "4080uusd" }, "Network fee 0.00408 USD"],
  [{ hash: "AB", fee: "7stake" }, "Network fee 7stake"],
  [{ hash: "AB", fee: "" }, "Network fee 0 USD"],
  [{ hash: "AB" }, "The network fee was paid"],
  [{}, undefined],
])("the notice of %j says %s", (ending, words) => expect(feeWords(ending, USD)).toBe(words));
