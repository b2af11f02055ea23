// What a preview shows and warns of.
import { MsgExecuteContract } from "cosmjs-types/cosmwasm/wasm/v1/tx";
import { deedOf } from "../../../host/web/page/core/deeds";
import { inTradersWords } from "../../../host/web/page/core/words";
import { txOf } from "../../support/gateway";
import { cli, ending, figuresOf, gateway, limit, market, quote, ui } from "./trading";
import { until } from "./ui";

test.each([
  [limit("buy", 1n, "10.5"), []],
  [
    limit("buy", 1n, "10.51"),
    ["This accepts a price of 10.51 USD, which is 5.1% above the best ask, 10 USD."],
  ],
  [limit("sell", 1n, "0.9"), ["This accepts a price of 0.9 USD, which is 90% below the best bid, 9 USD."]],
  [market("buy", 10n, "quote"), []],
  [
    market("buy", 40n, "quote"),
    [expect.stringMatching(/^Large price impact: .* the best, 10 USD\.$/), expect.any(String)],
  ],
])("asks for a deliberate yes only far from the market (%#)", async (intent, dangers) => {
  await cli.each("sell 2 ATOM at 10 USD", "sell 2 ATOM at 12 USD", "buy 2 ATOM at 9 USD");
  expect(deedOf(await quote(intent)).dangers).toEqual(dangers);
});

test("knows that a lone ask far above the last trade is no market", async () => {
  await cli.each("sell 1 ATOM at 10 USD", "buy 1 ATOM at 10 USD --from taker", "sell 1 ATOM at 100 USD");
  await until(async () => (await ui.ask("status")).tradeCount === 1);
  expect((await quote(market("buy", 1n, "base"))).dangers).toEqual([
    expect.stringContaining("above the last trade, 10 USD"),
  ]);
});

test("sizes a sale by its proceeds", async () => {
  await cli.each("buy 1 ATOM at 10 USD", "buy 5 ATOM at 9.9 USD");
  expect(await quote(market("sell", 20n, "quote"))).toMatchObject({
    spent: 2_010_102n,
    received: 20_000_009n,
    notes: [],
  });
});

test("names an own order that it would meet, and refuses in a trader's words", async () => {
  const refusal = (intent) => quote(intent).catch(inTradersWords);
  expect(await refusal(market("buy", 1n, "quote"))).toMatch(/^Nobody is selling ATOM in this market now/);
  expect(await refusal(market("sell", 1n, "base"))).toMatch(/^Nobody is buying ATOM in this market now/);
  const { orderId } = await cli.json("sell 2 ATOM at 10 USD");
  const { notes } = await quote(limit("buy", 1n, "10"), (await cli.json("fund maker")).address);
  expect(notes).toEqual([`It would trade with your own order ${orderId}.`]);
  expect(await refusal(limit("buy", 1n, "10", { postOnly: true }))).toMatch(
    /^At this price a post-only order would trade/,
  );
});

test.each([
  [
    "sell",
    500n,
    "base",
    "Sell 14 ATOM of 500 ATOM",
    "Buyers take only 14 ATOM of your 500 ATOM. The rest stays with you.",
    "486 ATOM",
  ],
  [
    "sell",
    500n,
    "quote",
    "Sell 14 ATOM",
    "Buyers offer only 140 USD of the 500 USD that you want.",
    "360 USD",
  ],
  [
    "buy",
    500n,
    "base",
    "Buy up to 500 ATOM",
    "Sellers offer only 14 ATOM of the 500 ATOM that you want.",
    "486 ATOM",
  ],
  [
    "buy",
    500n,
    "quote",
    "Buy 14 ATOM",
    "Sellers take only 140 USD of your 500 USD. The rest stays with you.",
    "360 USD",
  ],
])(
  "%s %s of the %s, which is more than the book has, warns and ends as a part",
  async (side, coins, unit, ...words) => {
    await cli.text(`${side === "buy" ? "sell" : "buy"} 14 ATOM at 10 USD`);
    const [trader, deed] = [await ui.newTrader(), deedOf(await quote(market(side, coins, unit)))];
    expect([deed.title, deed.warning, deed.notes]).toEqual([`${words[0]} at market`, words[1], []]);
    expect(await ending(trader.prepare(deed))).toMatchObject({
      extent: "part",
      words: expect.stringContaining(`${words[2]} did not trade: `),
    });
  },
);

test("change that is too little to trade is no warning", async () => {
  await cli.text("sell 14 ATOM at 10.5 USD");
  expect(deedOf(await quote(market("buy", 20n, "quote")))).toMatchObject({
    warning: undefined,
    notes: ["0.000009 USD cannot trade in whole units, and stays with you."],
  });
});

test.each([
  [{ ...market("buy", 5n, "base"), slippage: "4" }, "It sends 52.00005 USD, to allow for slippage."],
  [{ ...market("buy", 5n, "base"), slippage: "0" }, "It sends 50.00005 USD, to allow for rounding."],
  [market("buy", 20n, "base"), "It sends 201.00005 USD, in case more comes on sale."],
  [limit("buy", 5n, "10.4"), "It sends 52.00005 USD, enough for all of it at your limit price."],
])("it says why more is sent than is paid (%#)", async (intent, words) => {
  await cli.text("sell 14 ATOM at 10 USD");
  const deed = deedOf(await quote(intent));
  expect(deed.carrying(deed.quote.most).notes).toEqual([`${words} What it does not use comes back.`]);
});

test("a price has the same digits in the figures and in the warnings", async () => {
  await cli.each("buy 5 ATOM at 11 USD", "buy 9 ATOM at 9 USD");
  const deed = deedOf(await quote(market("sell", 14n, "base")));
  const { "Average price": average, "Worst average price": worst } = figuresOf(deed);
  expect([average, worst]).toEqual(["9.714285714 USD", "9.665956 USD"]);
  expect(deed.dangers).toEqual([expect.stringContaining(average), expect.stringContaining(worst)]);
});

test("the most that it shows is what is signed, with the room for rounding", async () => {
  await cli.each(...Array(3).fill("sell 1.000001 ATOM at 10.3333 USD"));
  const trader = await ui.newTrader({ rpc: gateway.url });
  const deed = deedOf(await quote({ ...market("buy", 0n, "base"), amount: 3_000_003n, slippage: "0" }));
  const prepared = await trader.prepare(deed);
  const shown = deed.carrying(prepared.carried);
  for (const { figures } of [deed, shown])
    expect(figures).toContainEqual({ label: "You pay at most", value: "30.999981 USD" });
  expect(shown.notes).toEqual([expect.stringContaining("What it does not use comes back")]);
  expect((await ending(prepared)).words).toBe("Bought 3.000003 ATOM for 30.999933 USD.");
  const { funds } = MsgExecuteContract.decode(txOf(gateway.broadcasts()[0]).messages[0].value);
  expect(funds).toEqual([{ denom: "uusd", amount: "30999981" }]);
});
