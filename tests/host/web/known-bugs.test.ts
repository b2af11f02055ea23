// Eight faults that other exchanges' pages have shipped. The browser's tests cover the views' part in them.
import { rungsOf } from "../../../host/market/depth";
import { groupOf, rowsOf, stepsFor } from "../../../host/web/page/core/book";
import { deedOf } from "../../../host/web/page/core/deeds";
import { Feed } from "../../../host/web/page/core/feed";
import { shortfallOf, spendable } from "../../../host/web/page/core/funds";
import { BLANK_TICKET, onAnotherMarket, readTicket } from "../../../host/web/page/core/ticket";
import { withPrice, withShare } from "../../../host/web/page/core/ticket";
import { inTradersWords } from "../../../host/web/page/core/words";
import { commandLine } from "../cli/command-line";
import { ATOM, coin, USD } from "../market/fixtures";
import { ATOM_USD, stagesOf, startUi } from "./ui";

const PAIR = { base: ATOM, quote: USD };
const cli = commandLine();
let ui;

beforeAll(async () => (ui = await startUi(["--home", cli.home])));
beforeEach(() => cli.run("cancel --all"));

const ticketOf = (fields) => ({ ...BLANK_TICKET, ...fields });
const holdingsOf = async ({ address }) => (await ui.ask(`account?address=${address}`)).holdings;
const deedFor = async (ticket, sender = undefined) =>
  deedOf(await ui.ask("quote", { market: ATOM_USD, intent: readTicket(ticket, PAIR).intent, sender }));
const figuresOf = ({ figures }) => Object.fromEntries(figures.map(({ label, value }) => [label, value]));

describe("1: 100% leaves room for slippage and the fee", () => {
  test.each([
    ["market", "base"],
    ["market", "quote"],
    ["limit", "base"],
    ["limit", "quote"],
  ])("a %s purchase that is counted in the %s, while the price rises", async (type, unit) => {
    await cli.text("sell 5000 ATOM at 10.03 USD --client-id ask");
    const trader = await ui.newTrader();
    const holdings = await holdingsOf(trader);
    const funds = spendable(holdings, USD.info, false, trader.feeReserve);
    const deed = await deedFor(withShare(ticketOf({ type, unit, price: "10.07" }), PAIR, 100, funds));
    const prepared = await trader.prepare(deed);
    expect(shortfallOf(holdings, deed.cost, { currency: USD, units: prepared.fee.amount })).toBeUndefined();

    await cli.text("update --client-id ask at 10.07 USD");
    expect((await stagesOf(prepared)).at(-1)).toMatchObject({ stage: "done" });
    const left = (await holdingsOf(trader)).find(({ asset }) => asset.symbol === "USD").wallet;
    expect(left).toBeGreaterThan(trader.feeReserve.amount - prepared.fee.amount - 10n);
    expect(left).toBeLessThan(trader.feeReserve.amount);
  });

  test("a typed quantity that is affordable only without slippage is refused before signing", async () => {
    await cli.text("sell 5000 ATOM at 10 USD");
    const deed = await deedFor(ticketOf({ type: "market", amount: "999" }));
    expect(shortfallOf(await holdingsOf(await ui.newTrader()), deed.cost)).toBe(
      "Not enough USD. Your wallet has 10\u202f000 USD, and this needs 10\u202f039.95 USD.",
    );
  });
});

test.each([
  { type: "market", amount: "4" },
  { type: "market", unit: "quote", amount: "40.2" },
  { type: "limit", price: "10.3", amount: "4" },
])("2: the preview has the average of the fills, and not the worst price (%j)", async (fields) => {
  await cli.each("sell 3 ATOM at 10 USD", "sell 3 ATOM at 10.2 USD");
  expect(figuresOf(await deedFor(ticketOf(fields)))).toMatchObject({
    "You pay": "40.2 USD",
    "You get": "4 ATOM",
    "Average price": "10.05 USD",
    "Price impact": "0.50%",
  });
});

test("3: a decimal comma works in every field", () => {
  expect(readTicket(ticketOf({ price: "10,25", amount: "1,5" }), PAIR).intent).toMatchObject({
    price: "10.25",
    quantity: 1_500_000n,
  });
  expect(
    readTicket(ticketOf({ type: "market", amount: "0,125", slippage: "0,5 %" }), PAIR).intent,
  ).toMatchObject({
    amount: 125_000n,
    slippage: "0.5",
  });
});

test("4: a click on a tiny price puts its digits in the form, and no exponent", () => {
  const pair = { base: coin("PEPE", 18), quote: USD };
  const level = { price: "0.00000000000000000012", quantity: 10n ** 27n, orderCount: 1 };
  const rungs = rungsOf([level], "sell", pair);
  const [row] = rowsOf(rungs, "sell", stepsFor(rungs[0].price)[0], pair);
  const ticket = withPrice(ticketOf({ amount: "1000000" }), row.price);
  expect(ticket.price).toBe("0.00000012");
  expect(readTicket(ticket, pair).intent.price).toBe(level.price);
});

describe("5: an own order is marked on the level that holds it", () => {
  // As floats, 0.3 / 0.1 and 4.35 / 0.01 fall just short of a whole number, and 1.1 / 0.1 and 0.07 / 0.01 just past.
  test.each([
    ["0.3", "buy", "0.1", "0.3"],
    ["4.35", "buy", "0.01", "4.35"],
    ["1.1", "sell", "0.1", "1.1"],
    ["0.07", "sell", "0.01", "0.07"],
    ["10.259", "buy", "0.01", "10.25"],
    ["10.251", "sell", "0.01", "10.26"],
    ["0.004", "buy", "0.01", "0.004"],
  ])("%s to %s, by steps of %s, is at %s", (price, side, step, group) =>
    expect(groupOf(price, side, step)).toBe(group),
  );

  test("also one that was placed the other way round", async () => {
    await cli.each(
      "buy 2 ATOM at 4.35 USD",
      "buy 1 ATOM at 4.349 USD",
      "buy 8 USD at 0.125 ATOM",
      "buy 1 LUX at 4.35 USD",
    );
    await cli.text("buy 5 ATOM at 4.355 USD --from taker");
    const { bids, asks } = await ui.ask(`market?market=${ATOM_USD}`);
    const { orders } = await ui.ask(`account?address=${(await cli.json("fund maker")).address}`);
    await cli.text("cancel --all --from taker");
    const own = orders.map(({ order }) => order);
    expect(rowsOf(bids, "buy", "0.01", PAIR, own)).toEqual([
      { price: "4.35", amount: 7_000_000n, total: 7_000_000n, ownAmount: 2_000_000n },
      { price: "4.34", amount: 1_000_000n, total: 8_000_000n, ownAmount: 1_000_000n },
    ]);
    expect(rowsOf(asks, "sell", "0.01", PAIR, own)).toMatchObject([{ price: "8", ownAmount: 1_000_000n }]);
  });
});

describe("6: a price below the least tick", () => {
  test.each([
    ["0", "price", "The price must be above zero."],
    [`0.${"0".repeat(40)}1`, "price", "This price has more digits than an order can hold."],
    ["0.0000001", "amount", "Too small: at this price the least is 10 ATOM."],
  ])("%s is refused in words", (price, field, words) => {
    const { intent, errors } = readTicket(ticketOf({ price, amount: "1" }), PAIR);
    expect([intent, inTradersWords(errors[field])]).toEqual([undefined, words]);
  });

  test("is reviewed as it was typed, and not at the market's price", async () => {
    await cli.text("sell 3 ATOM at 10 USD");
    const deed = await deedFor(ticketOf({ price: "0.0000001", amount: "100" }));
    expect(deed.title).toBe("Buy 100 ATOM at 0.0000001 USD");
    expect(figuresOf(deed)).toMatchObject({
      "Limit price": "0.0000001 USD",
      "The order locks": "0.00001 USD",
    });
  });
});

test("7: no size and no price of one market is carried to the next", () => {
  const ticket = withShare(ticketOf({ side: "sell", price: "10" }), PAIR, 50, 8_000_000n);
  expect(ticket.amount).toBe("4");
  expect(onAnotherMarket(ticket)).toEqual(ticketOf({ side: "sell" }));
});

test("8: the book after a lost connection has no level from before it", async () => {
  let [shown, isCut] = [undefined, false];
  const load = (market) => (isCut ? Promise.reject(new Error("cut")) : ui.ask(`market?market=${market}`));
  await cli.each("sell 3 ATOM at 11 USD", "sell 3 ATOM at 12 USD");
  let feed;
  await new Promise((resolve) => {
    feed = new Feed(load, (answer) => (shown = answer).value && resolve(undefined));
    feed.ask(ATOM_USD);
  });
  const prices = () => shown.value.asks.map(({ price }) => price);
  isCut = true;
  await cli.each("cancel --all", "sell 3 ATOM at 13 USD");
  await feed.refresh();
  expect([prices(), shown.error.message]).toEqual([["11", "12"], "cut"]);
  isCut = false;
  await feed.refresh();
  expect([prices(), shown.error]).toEqual([["13"], undefined]);
});
