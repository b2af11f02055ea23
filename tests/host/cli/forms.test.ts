import { LimitOrderClient } from "../../../host";
import { knownBook } from "../../../host/cli/order-book";
import { atom, BOTH_CODES, commandLine, usd } from "./command-line";

const shared = commandLine();

test.each([
  "sell 1.5ATOM at 10.5USD",
  "sell 1.5 atom @ 10.5 usd",
  "sell 1.5 ATOM @10.5 USD",
  "sell 1.5ATOM@10.5USD",
  "SELL 1.5 Atom AT 10.5 Usd",
  "--from maker Sell 1.5 ATOM/USD at 10.5",
  'sell "1.5 ATOM" at "10.5 USD"',
  "sell 1500000uatom at 10.5uusd",
])("%s is one and the same order", async (line) => {
  expect(await shared.json(`${line} --dry-run`)).toMatchObject({
    offer: atom("1500000"),
    ask: usd("15750000"),
  });
});

test.each([
  ["sell 1e3ATOM at 10 USD", 1, "has an exponent"],
  ["sell 1,500ATOM at 10 USD", 1, "is ambiguous"],
  ["sell 1 ATOM at 10 USD now", 2, 'too many arguments, from "now" on'],
  ["sell 1 ATOM at 10 USD --execution fast", 2, "Allowed choices are match, rest, post-only"],
  ["trades atmo", 1, 'unknown asset "atmo"'],
  ["trades makr", 1, 'unknown asset "makr"'],
  ["trades ATOM/usdd", 1, 'unknown asset "usdd"'],
  ["trades ATOM ATOM", 1, "same asset on both sides"],
  ["trades ATOM USD LUX", 2, "too many arguments"],
  ["book atmo usd", 1, 'unknown asset "atmo"'],
  ["book ATOM", 2, "missing required argument 'quote'"],
  ["orders makr", 1, '"makr" is not an address or an account'],
  ["swap 1 USD for atmo", 1, 'unknown asset "atmo"'],
  ["swap 1 USD to ATOM", 2, "Allowed choices are for"],
  ["match atmo/usd", 1, 'unknown asset "atmo"'],
  ["claim usdd", 1, 'unknown asset "usdd"'],
  ["withdraw USD", 1, "nothing to claim: maker has no USD"],
  ["withdraw 5", 2, "missing required argument 'asset'"],
  ["withdraw 0 USD", 1, "zero amount"],
  ["deposit 5 USD 6", 2, "missing required argument 'asset'"],
  ["deposit 0 USD", 1, "nothing to deposit"],
  ["deposit 600000 USD 600000 USD", 1, "this needs 1200000 USD"],
  ["cancel ATOM/USD", 2, "or a pair with --all"],
  ["update", 2, "missing required argument 'id'"],
  ["update 1 sell 11", 1, "give new terms"],
  ["update 1 --expires 1h --max-fills 3", 1, "go with new terms"],
])("%s is refused", async (line, code, message) => {
  expect(await shared.run(line)).toEqual({ code, stdout: "", stderr: expect.stringContaining(message) });
});

test("an empty list of trades names the span that was searched", async () => {
  expect(await shared.text("trades --since block:9000")).toMatch(
    /^No trades since block 9000; the chain is at block \d+\./,
  );
});

test("pools, the keeper, funding and a board take the short forms too", async () => {
  const { each, text, jsonLines } = commandLine();
  await each(
    "fund bidder 5atom",
    "POOL Create 1000ATOM 10000lux",
    "sell 10ATOM @9LUX",
    "deploymarket LUX/BTC 10LUX",
  );
  expect(await text("pool show lux/atom")).toContain("10000 LUX and 1000 ATOM, at 0.1 ATOM each");
  expect(await text("pool swap 1lux FOR atom")).toContain("Paid 1 LUX");
  const [trade] = await jsonLines(
    'keeper atom/lux --once --min-profit 1LUX --max-spend "45 LUX" --fee-coin-price "4LUX PER usd"',
  );
  expect(trade).toMatchObject({ event: "trade", spent: "45000000" });
});

test("a new denom is minted with a warning, and its slashes do not split a pair", async () => {
  const { run, text, json } = commandLine();
  const { address } = await json("fund outsider");
  expect((await run(`fund ${address} 50 ibc/27AB`)).stderr).toContain(
    "ibc/27AB is no symbol and nobody holds it",
  );
  await text(`sell 50 ibc/27AB/USD at 2 --from ${address}`);
  expect((await json("book ibc/27AB/USD")).asks).toMatchObject([{ price: "2", amount: "50" }]);
  expect(await text("trades ibc/27AB")).toBe("No trades.\n");
});

test("a printed expiry means the same when it is typed", async () => {
  const { text, json } = commandLine();
  await text("sell 1 ATOM at 10 USD --expires 2131-01-31T12:00:00.000000001+01:00");
  const [printed] = /2131\S+/.exec(await text("orders"));
  await text(`sell 1 ATOM at 10 USD --expires ${printed}`);
  const [second, first] = (await json("orders")).orders;
  expect([printed, second.expires]).toEqual(["2131-01-31T11:00:00.000000001Z", first.expires]);
});

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  async function withOrders(use) {
    const cli = await open();
    await cli.text("info");
    await cli.withSession((session) =>
      use(new LimitOrderClient(session.chain, knownBook(session), session.sender())),
    );
    return cli;
  }

  test("a price that has no end is printed so that typing it reaches the order", async () => {
    const { json } = await withOrders(async (book) => {
      await book.submitOrder({ offer: atom(3_000_000n), ask: usd(10_000_000n) });
      await book.submitOrder({ offer: usd(5_000_000n), ask: atom(3_000_000n) });
    });
    const { asks, bids } = await json("book ATOM/USD");
    expect([asks[0].price, bids[0].price]).toEqual(["3.333333334", "1.666666666"]);
    expect((await json(`buy 3 ATOM at ${asks[0].price} USD --from taker`)).received).toBe("3000000");
    expect((await json(`sell 3 ATOM at ${bids[0].price} USD --from taker`)).received).toBe("5000000");
  });

  test("an order that can no longer trade is not listed as open", async () => {
    const { each, text, json } = await withOrders(async (book) => {
      const { orderId } = await book.submitOrder({ offer: atom(2n), ask: usd(20n) });
      await book.executeOrder(orderId, usd(15n));
    });
    await each("sell 1 ATOM at 10 USD --expires 1h", "sell 1 ATOM at 10 LUX", "advance 2h");
    expect((await json("orders")).orders.map(({ status }) => status)).toEqual(["open", "expired", "dust"]);
    expect(await text("orders ATOM/USD")).toMatch(/expired\n.*too small to trade\n.*"limitbook cancel"/);
    expect(await text("book ATOM/USD")).toContain("Some that can no longer fill still hold funds");
  });
});
