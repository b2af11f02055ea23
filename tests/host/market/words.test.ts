import { hasPassed, readExpiry, showExpiry, withTypedExpiries } from "../../../host/market/expiry";
import { wordsOf } from "../../../host/market/phrase";
import { readTerms, showTerms, splitTerms, totalsOf } from "../../../host/market/terms";
import { ATOM, coin, currenciesOf, USD } from "./fixtures";

const NOW = { height: 10, time: "2030-01-01T00:00:00.000Z" };

test.each([
  ["10ATOM@.5USD", "10 ATOM at .5 USD"],
  ["1e6ATOM", "1e6 ATOM"],
  ["-1,5ATOM", "-1,5 ATOM"],
  ["5ibc/27AB", "5 ibc/27AB"],
  ["wasm1abc2def ibc/27AB", "wasm1abc2def ibc/27AB"],
])("%s has the words %s", (text, words) => {
  expect(wordsOf([text])).toEqual(words.split(" "));
});

test("a pair is split only where both sides are assets, and never by a guess", async () => {
  const currencies = currenciesOf([USD], { denoms: ["aaa/bbb", "aaa", "bbb/ccc", "ccc"] });
  expect(await currencies.readPair(["aaa/bbb/usd"])).toMatchObject({
    base: { symbol: "aaa/bbb" },
    quote: USD,
  });
  expect(await currencies.readAssetOrPair(["aaa/bbb"])).toMatchObject({ symbol: "aaa/bbb" });
  await expect(currencies.readPair(["aaa/bbb/ccc"])).rejects.toThrow("can be split in several ways");
});

test("a word that nobody holds is a denom only where a new one is expected", async () => {
  const currencies = currenciesOf([USD], { denoms: ["Gold"] });
  await expect(currencies.resolve("usdd")).rejects.toThrow("nobody holds the denom usdd");
  await expect(currencies.resolve("USDD", { mayBeNew: true })).rejects.toThrow("unknown asset");
  expect((await currencies.resolve("usdd", { mayBeNew: true })).info).toEqual({ denom: "usdd" });
  expect((await currencies.resolve("Gold")).info).toEqual({ denom: "Gold" });
});

test("a pair is priced in the asset named first, until it is typed the other way round", async () => {
  const pairs = [];
  const currencies = currenciesOf([USD, ATOM], { pairs });
  expect(await currencies.pairOf(USD.info, ATOM.info)).toEqual({ base: ATOM, quote: USD });
  pairs.push({ base: USD.info, quote: ATOM.info });
  expect(await currencies.pairOf(ATOM.info, USD.info)).toEqual({ base: USD, quote: ATOM });
});

test("the contract's words are put as people type them, and quoted text is left alone", () => {
  expect(currenciesOf([USD]).inWholeCoins('asks 40uusd more, 41uusdc or "5uusd" given: 1500000uusd.')).toBe(
    'asks 0.00004 USD more, 41uusdc or "5uusd" given: 1.5 USD.',
  );
  expect(withTypedExpiries("height 9 or time 1500000000")).toBe("block:9 or 1970-01-01T00:00:01.5Z");
});

test("terms must be worth one unit of the quote, and their total is rounded up", async () => {
  const currencies = currenciesOf([coin("YEN", 0), coin("ETH", 18)]);
  const read = (text) => readTerms(currencies, "buy", splitTerms([text]));
  await expect(read("0.003999999999999999 ETH at 250 YEN")).rejects.toThrow(
    "at this price the least is 0.004 ETH",
  );
  expect(totalsOf(await read("0.004 ETH at 250 YEN")).offer.amount).toBe(1n);
  const terms = await read("0.004000000000000001 eth/yen @250");
  expect([showTerms(terms), totalsOf(terms).offer.amount]).toEqual([
    "buy 0.004000000000000001 ETH at 250 YEN",
    2n,
  ]);
  await expect(read(`1000 ETH at 1${"0".repeat(37)} YEN`)).rejects.toThrow("amount overflow");
});

test.each([
  ["NEVER", "never"],
  ["Block:7", "block:7"],
  ["12H", "2030-01-01T12:00:00Z"],
  ["2031-01-31t12:00:10.120+01:00", "2031-01-31T11:00:10.12Z"],
])("the expiry %s is shown as %s, which reads back the same", (typed, shown) => {
  expect(showExpiry(readExpiry(typed, NOW))).toBe(shown);
  expect(readExpiry(shown, NOW)).toEqual(readExpiry(typed, NOW));
});

test.each(["1M", "2031-02-30T00:00Z", "2031-02-03T00:00", "2600-01-01T00:00Z", "900"])(
  "the expiry %s is refused",
  (text) => {
    expect(() => readExpiry(text, NOW)).toThrow("expiry");
  },
);

test("an expiry has passed once the next block would be too late", () => {
  expect(["block:11", "block:12", "0s", "1s"].map((text) => hasPassed(readExpiry(text, NOW), NOW))).toEqual([
    true,
    false,
    true,
    false,
  ]);
});
