import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { formatUnits } from "../../../host/client/decimal";
import { UnreachableError } from "../../../host/client/errors";
import { slotsOf } from "../../../host/web/page/core/bars";
import { spreadOf, stepsFor } from "../../../host/web/page/core/book";
import { curvesOf } from "../../../host/web/page/core/depth-curve";
import { signerOf } from "../../../host/web/page/core/extension";
import { Feed } from "../../../host/web/page/core/feed";
import { shortfallOf } from "../../../host/web/page/core/funds";
import {
  aligner,
  changeBetween,
  fixed,
  fixedUnits,
  grouped,
  placesFor,
} from "../../../host/web/page/core/numbers";
import { readStored, writeStored } from "../../../host/web/page/core/stored";
import { readUnits } from "../../../host/web/page/core/typed";
import { inTradersWords, isRejection } from "../../../host/web/page/core/words";
import { fromWire, toWire } from "../../../host/web/wire";
import { ATOM, coin, USD } from "../market/fixtures";

const thin = (text) => text.replaceAll(" ", "\u202f");
const settle = () => new Promise((resolve) => setImmediate(resolve));

function refusalOf(typed) {
  try {
    return readUnits(typed, ATOM);
  } catch (error) {
    return inTradersWords(error);
  }
}

describe("typed amounts", () => {
  test.each([
    ["1,5", 1_500_000n],
    [",5", 500_000n],
    ["0,001", 1_000n],
    ["1234,567", 1_234_567_000n],
    ["1,0000", 1_000_000n],
    ["1.000", 1_000_000n],
    [" 2. ", 2_000_000n],
    ["2,", 2_000_000n],
    ["1 000,125", 1_000_125_000n],
    ...[
      ["1,000", "1000", "1"],
      ["10,500", "10500", "10,5"],
      ["1,234", "1234", "1.234 (or 1,2340)"],
    ].map(([typed, whole, decimal]) => [
      typed,
      `${typed} can be read in two ways. Write ${decimal} if the comma marks decimals, or ${whole} if it marks thousands.`,
    ]),
    ["1.000,5", "Write it without thousands separators, with one point or comma for decimals."],
    ["1,000.5", "Write it without thousands separators, with one point or comma for decimals."],
    ["1.000.000", "Write it without thousands separators, with one point or comma for decimals."],
    ["1 5", "Write the amount as a number, such as 10 or 1.5."],
    ["1e3", "Write the amount with all its digits, without an exponent."],
    ["-1", "The amount cannot be negative."],
    ["0,0", "The amount must be above zero."],
    ["1,0000001", "ATOM has at most 6 decimals."],
  ])("%j", (typed, expected) => expect(refusalOf(typed)).toBe(expected));

  test("any amount that the page shows reads back whole", () => {
    const wei = coin("ETH", 18);
    fc.assert(
      fc.property(fc.bigInt(1n, 2n ** 128n - 1n), (units) => {
        expect(readUnits(grouped(formatUnits(units, 18)), wei)).toBe(units);
        expect(fromWire(toWire({ units }))).toEqual({ units });
      }),
    );
  });
});

describe("shown numbers", () => {
  test.each([
    ["9007199254740993.004", 2, thin("9 007 199 254 740 993.00")],
    ["999.995", 2, thin("1 000.00")],
    ["0.123456", 6, "0.123456"],
    ["0.004", 2, "<0.01"],
    ["0", 2, "0.00"],
    ["7.5", 0, "8"],
  ])("%s to %d decimals", (text, places, shown) => expect(fixed(text, places)).toBe(shown));

  test("a large amount fits its column", () => {
    const shown = [999_999_999n, 12_345_000_000n, 10n ** 12n, 25n * 10n ** 19n].map((units) =>
      fixedUnits(units, coin("TIX", 0), 0),
    );
    expect(shown).toEqual([thin("999 999 999"), "12.35B", "1.000T", "250.0e18"]);
  });

  test("a column is aligned, and loses no digit", () => {
    const column = ["1200", "0.123456", "7.5"];
    expect(column.map((text) => aligner(column)(text))).toEqual([
      thin("1 200.000000"),
      "0.123456",
      "7.500000",
    ]);
  });

  test("decimals and steps follow the price", () => {
    expect(placesFor({ base: ATOM, quote: USD }, "0.0418")).toEqual({ price: 6, base: 2 });
    expect(placesFor({ base: coin("TIX", 0), quote: USD }, "64000")).toEqual({ price: 2, base: 0 });
    expect(stepsFor("10.25")).toEqual(["0.001", "0.01", "0.1", "1"]);
    expect(stepsFor("64000")).toEqual(["1", "10", "100", "1000"]);
  });

  test("a change and a spread", () => {
    expect([changeBetween("10", "10.125").text, changeBetween("10", "9").text]).toEqual([
      "+1.25%",
      "−10.00%",
    ]);
    const book = (bid, ask) => ({ bids: [{ price: bid }], asks: [{ price: ask }] });
    expect(spreadOf(book("9.75", "10.25"))).toEqual({ size: "0.5", percent: "5.00%", isCrossed: false });
    expect(spreadOf(book("10.25", "9.75")).isCrossed).toBe(true);
    expect(spreadOf({ bids: [], asks: [{ price: "1" }] })).toBeUndefined();
  });
});

test("one far order does not flatten the depth chart", () => {
  const rung = (price, total) => ({ price, total });
  const { bids, asks } = curvesOf({ bids: [rung("9", 1n)], asks: [rung("11", 2n), rung("5000", 900n)] });
  expect([...bids, ...asks].map(({ x, y }) => [Math.round(x), y])).toEqual([
    [31, 55],
    [69, 10],
  ]);
});

test("quiet intervals keep their place on the time axis, up to a limit", () => {
  const starts = (...all) =>
    slotsOf(
      all.map((startMs) => ({ startMs })),
      10,
    ).map(({ startMs }) => startMs);
  expect(starts(0, 30, 40)).toEqual([0, 10, 20, 30, 40]);
  expect(starts(0, 1e9)).toHaveLength(32);
});

describe("a feed", () => {
  function feedOf() {
    const [requests, shown] = [[], []];
    const load = (question) => new Promise((resolve) => requests.push({ question, resolve }));
    return { requests, shown, feed: new Feed(load, ({ value }) => shown.push(value)) };
  }

  test("withdraws an answer with its question, and drops one that comes late", async () => {
    const { feed, requests, shown } = feedOf();
    feed.ask("ATOM");
    feed.ask("LUX");
    requests[1].resolve("of LUX");
    await settle();
    feed.ask("ATOM");
    requests[0].resolve("of ATOM, long ago");
    await settle();
    expect(shown).toEqual([undefined, undefined, "of LUX", undefined]);
  });

  test("asks once more for all the changes that came while it waited", async () => {
    const { feed, requests } = feedOf();
    feed.ask("ATOM");
    await Promise.all([feed.refresh(), feed.refresh()]);
    expect(requests).toHaveLength(1);
    for (const index of [0, 1]) await settle(requests[index].resolve(index));
    expect(requests).toHaveLength(2);
  });
});

test("the fee counts against the wallet, even for an order that pays from a deposit", () => {
  const holdings = [{ asset: USD, wallet: 100n, deposited: 500n }];
  const usd = (units, useBalance = false) => ({ currency: USD, units, useBalance });
  expect(shortfallOf(holdings, usd(90n), usd(10n))).toBeUndefined();
  expect(shortfallOf(holdings, usd(91n), usd(10n))).toContain("with the fee this needs 0.000101 USD");
  expect(shortfallOf(holdings, usd(500n, true), usd(100n))).toBeUndefined();
  expect(shortfallOf(holdings, usd(501n, true))).toContain("Your deposit holds 0.0005 USD");
  expect(shortfallOf(holdings, usd(1n, true), usd(101n))).toContain("the network fee is 0.000101 USD");
});

test.each([
  [
    "failed to execute message; message index: 0: min_receive not met: 1uatom would be received, 2uatom required: execute wasm contract failed",
    "Nothing was traded: within your slippage the book now gives only 0.000001 ATOM, and you asked for at least 0.000002 ATOM.",
  ],
  [
    "insufficient funds: the call needs 1500000uusd more than it sent and freed",
    "Not enough funds: this needs 1.5 USD more.",
  ],
  [
    "order too small: 40uusd is below the minimum of 1000000uusd",
    "Order too small: 0.00004 USD is below the minimum of 1 USD.",
  ],
  [
    new UnreachableError("no answer from the node"),
    "The chain cannot be reached just now. Try again when it is back.",
  ],
])("in a trader's words: %s", (error, words) => expect(inTradersWords(error, [USD, ATOM])).toBe(words));

describe("an extension", () => {
  const setup = {
    chainId: "test-1",
    prefix: "wasm",
    coinType: 118,
    feeCoin: USD,
    fees: { gasPrice: "0.025uusd" },
  };
  const walletThat = (...refusals) => ({
    enable: jest.fn(async () =>
      refusals.length > 0 ? Promise.reject(new Error(refusals.shift())) : undefined,
    ),
    experimentalSuggestChain: jest.fn(),
    getOfflineSignerAuto: async () => "signer",
  });

  test("is told of a chain only if it does not know it, and not after a refusal", async () => {
    const wallets = [
      walletThat(),
      walletThat("There is no chain info for test-1"),
      walletThat("Request rejected"),
    ];
    const results = await Promise.all(
      wallets.map((wallet) => signerOf(wallet, setup, "http://page").catch(isRejection)),
    );
    expect(results).toEqual(["signer", "signer", true]);
    expect(wallets.map(({ experimentalSuggestChain }) => experimentalSuggestChain.mock.calls)).toMatchObject([
      [],
      [
        [
          {
            chainId: "test-1",
            rpc: "http://page/rpc",
            feeCurrencies: [{ coinMinimalDenom: "uusd", coinDecimals: 6 }],
          },
        ],
      ],
      [],
    ]);
  });
});

describe("what the browser keeps", () => {
  const fixture = JSON.parse(readFileSync(join(__dirname, "../../fixtures/page-storage-1.json"), "utf8"));
  const shelfOf = (items) => ({
    getItem: (key) => items[key] ?? null,
    setItem: (key, text) => (items[key] = text),
  });

  test("format 1 opens whole, and is what is written", () => {
    const written = {};
    for (const name of ["theme", "market", "wallet", "practice-mnemonic", "unsettled"])
      writeStored(shelfOf(written), name, readStored(shelfOf(fixture), name));
    expect(written).toEqual(fixture);
  });

  test.each(['{"version":2,"value":"x"}', "{", "null"])(
    "a key kept as %s is not taken for missing",
    (text) => {
      const shelf = shelfOf({ "limitbook.practice-mnemonic": text });
      expect(() => readStored(shelf, "practice-mnemonic")).toThrow("damaged, or is from a later release");
    },
  );
});
