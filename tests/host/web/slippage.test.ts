// Slippage bounds a market order's average price, whatever happens to the book after its review.
import { deedOf } from "../../../host/web/page/core/deeds";
import { reviewState } from "../../../host/web/page/core/review-state";
import { inTradersWords } from "../../../host/web/page/core/words";
import { always, isBroadcast } from "../../support/gateway";
import { USD } from "../market/fixtures";
import { cli, ending, figuresOf, gateway, market, prepare, quote, ui } from "./trading";

test.each([
  ["buy", 101n, "base", "10.5", "10.95", "10.55698 USD"],
  ["buy", 1061n, "quote", "10.5", "10.95", "10.557 USD"],
  ["sell", 101n, "base", "10.5", "10.05", "10.44332 USD"],
  ["sell", 1060n, "quote", "10.5", "10.05", "10.44334 USD"],
])(
  "%s %s of the %s, when the best order goes just before its block",
  async (side, coins, unit, ...prices) => {
    const [maker, [best, next, worst]] = [side === "buy" ? "sell" : "buy", prices];
    await cli.each(`${maker} 100 ATOM at ${best} USD --client-id best`, `${maker} 200 ATOM at ${next} USD`);
    expect(figuresOf(deedOf(await quote(market(side, coins, unit))))["Worst average price"]).toBe(worst);
    const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), market(side, coins, unit));
    gateway.use(
      always(isBroadcast, async (call, pass) => (await cli.run("cancel --client-id best"), pass(call))),
    );
    const { error, hash } = await ending(prepared);
    expect([inTradersWords(error), hash?.length]).toEqual([
      expect.stringMatching(
        /^Nothing was traded: (no order was left within your slippage|within your slippage the book now gives only)/,
      ),
      64,
    ]);
  },
);

test("a purchase gets its quantity from a book that stays, and close asks take a limit from their average", async () => {
  await cli.each("sell 100 ATOM at 10 USD", "sell 100 ATOM at 10.04 USD", "sell 100 ATOM at 11 USD");
  expect((await quote(market("buy", 200n, "base"))).call.place.price).toBe("10.0701");
  const { words } = await ending(prepare(await ui.newTrader(), market("buy", 201n, "base")));
  expect(words).toBe("Bought 201 ATOM for 2\u202f015 USD.");
});

test("rounding is no price impact", async () => {
  await cli.text("sell 1 ATOM at 10.5 USD");
  const figures = figuresOf(deedOf(await quote({ ...market("buy", 0n, "base"), amount: 1n })));
  expect(figures).toMatchObject({
    "You pay": "0.000011 USD",
    "Price impact": "0.00%",
    "Worst price before rounding": "10.5525 USD",
  });
  expect(figures).not.toHaveProperty("Worst average price");
});

const MARKET_ORDERS = [
  ["buy", 5n, "base"],
  ["buy", 50n, "quote"],
  ["sell", 5n, "base"],
  ["sell", 50n, "quote"],
];

/** Opens a review, runs a command, and gives the review's state and the way to confirm it all the same. */
async function reviewedBefore(command, intent) {
  const trader = await ui.newTrader({ rpc: gateway.url });
  const shown = deedOf(await quote(intent));
  const prepared = await trader.prepare(shown);
  await cli.text(command);
  const state = reviewState(shown, deedOf(await quote(intent)), { hasProblem: false, isAccepted: true });
  return { state, prepared };
}
const mustUpdate = (words) => ({ canSend: false, isStale: true, words: expect.stringContaining(words) });

describe.each(MARKET_ORDERS)("%s %s of the %s", (side, coins, unit) => {
  const [intent, maker] = [market(side, coins, unit), side === "buy" ? "sell" : "buy"];
  const [near, far] = side === "buy" ? ["10.04", "10.06"] : ["9.96", "9.95"];
  beforeEach(() => cli.text(`${maker} 5 ATOM at 10 USD --client-id best`));

  test("cannot be confirmed past its slippage, and is not sent if the review has not noticed yet", async () => {
    const { state, prepared } = await reviewedBefore(`update --client-id best at ${far} USD`, intent);
    expect(state).toEqual(mustUpdate("The price has moved past your slippage."));
    const { stage, error, hash } = await ending(prepared);
    expect([stage, hash, gateway.broadcasts()]).toEqual(["failed", undefined, []]);
    expect(inTradersWords(error)).toMatch(/^Nothing was \w+: no order was left within your slippage\.$/);
  });

  test("can be confirmed within its slippage", async () => {
    const { state, prepared } = await reviewedBefore(`update --client-id best at ${near} USD`, intent);
    expect([state.canSend, (await ending(prepared)).stage]).toEqual([true, "done"]);
  });

  test("trades what is left at its price when someone has taken the rest", async () => {
    const { state, prepared } = await reviewedBefore(`${side} 2 ATOM at 10 USD --from taker`, intent);
    expect(state).toEqual(mustUpdate("Less is on offer"));
    expect(await ending(prepared)).toMatchObject({
      extent: "part",
      words: expect.stringMatching(
        /^\w+ 3 ATOM for 30 USD\. (2 ATOM|20 USD) did not trade: no order was left within/,
      ),
    });
  });
});

test("a sale that is larger than the book still sells when the book shrinks", async () => {
  await cli.text("buy 99 ATOM at 12.8 USD");
  const { state, prepared } = await reviewedBefore(
    "sell 2 ATOM at 12.8 USD --from taker",
    market("sell", 500n, "base"),
  );
  expect([state.canSend, (await ending(prepared)).words]).toEqual([
    true,
    expect.stringMatching(/^Sold 97 ATOM for 1\s241.6 USD. 403 ATOM did not trade/),
  ]);
});

test("a sale that is larger than the book does not blame the slippage when the book grows", async () => {
  await cli.text("buy 5 ATOM at 10 USD");
  const { prepared } = await reviewedBefore("buy 50 ATOM at 10 USD", market("sell", 20n, "base"));
  expect((await ending(prepared)).words).toBe(
    "Sold 5 ATOM for 50 USD. 15 ATOM did not trade: the book had no more when you reviewed the order.",
  );
});

test("a purchase that is larger than the book is headed with all that it can buy", async () => {
  await cli.text("sell 5 ATOM at 10 USD");
  const intent = market("buy", 20n, "base");
  const { title } = deedOf(await quote(intent));
  const { prepared } = await reviewedBefore("sell 50 ATOM at 10 USD", intent);
  expect([title, (await ending(prepared)).words]).toEqual([
    "Buy up to 20 ATOM at market",
    "Bought 20 ATOM for 200 USD.",
  ]);
});

test("a sale that needs a far bid is all or nothing, and does not blame the price when less is on offer", async () => {
  await cli.each("buy 10 ATOM at 10 USD", "buy 10 ATOM at 9.7 USD --client-id far");
  const { state, prepared } = await reviewedBefore("cancel --client-id far", market("sell", 500n, "base"));
  expect(state).toEqual(mustUpdate("Less is on offer"));
  expect(inTradersWords((await ending(prepared)).error, [USD])).toBe(
    "Nothing was traded: within your slippage the book now gives only 100 USD, and you asked for at least 196.019901 USD.",
  );
});

test("a purchase whose ask goes just before its block says why nothing traded", async () => {
  await cli.text("sell 5 ATOM at 10 USD");
  const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), market("buy", 5n, "base"));
  gateway.use(always(isBroadcast, async (call, pass) => (await cli.run("cancel --all"), pass(call))));
  expect(await ending(prepared)).toMatchObject({
    extent: "nothing",
    words: "5 ATOM did not trade: no order was left within your slippage.",
  });
});
