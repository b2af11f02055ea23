// From a confirmed review to its ending.
import { MsgExecuteContract } from "cosmjs-types/cosmwasm/wasm/v1/tx";
import { cancelling, deedOf, depositing } from "../../../host/web/page/core/deeds";
import { always, CUT, isBroadcast, txOf } from "../../support/gateway";
import { onFirstRelease } from "../cli/command-line";
import { cli, ending, gateway, limit, market, ordersOf, prepare, quote, ui } from "./trading";
import { stagesOf, startUi, until } from "./ui";

test("after a reload, a lost transaction has failed as soon as a later one has landed", async () => {
  const trader = await ui.newTrader();
  const [, { sent }] = await stagesOf(await trader.prepare(depositing((await ui.ask("setup")).feeCoin, 1n)));
  const lost = { ...sent, hashes: ["AB".repeat(32)], lastHeight: 10 ** 9 };
  expect(await trader.recover(lost)).toMatchObject({
    stage: "failed",
    error: expect.stringContaining("changed nothing"),
  });
});

test("an entry without a subject, as a browser may still hold, claims no trade", async () => {
  const trader = await ui.newTrader();
  const [, { sent }] = await stagesOf(await trader.prepare(depositing((await ui.ask("setup")).feeCoin, 1n)));
  const { hashes, firstHeight, lastHeight } = sent;
  expect((await trader.recover({ hashes, firstHeight, lastHeight })).words).toMatch(
    /^It is in block \d+\. Your trades/,
  );
});

test("signs the messages and the fee of the preview, once, whatever the book has become", async () => {
  await cli.text("sell 5 ATOM at 10 USD --client-id ask");
  const trader = await ui.newTrader({ rpc: gateway.url });
  const prepared = await prepare(trader, market("buy", 20n, "quote"));
  await cli.text("update --client-id ask at 8 USD");
  const [stages] = await Promise.all([stagesOf(prepared), stagesOf(prepared)]);
  await stagesOf(prepared);
  expect(stages).toMatchObject([
    { stage: "signing" },
    { stage: "pending" },
    { words: "Bought 2.5 ATOM for 20 USD." },
  ]);
  const [{ units, messages }, ...others] = gateway.broadcasts().map(txOf);
  const { msg, funds } = MsgExecuteContract.decode(messages[0].value);
  expect([units, others, funds]).toEqual([prepared.fee.amount, [], [{ denom: "uusd", amount: "20000000" }]]);
  expect(JSON.parse(Buffer.from(msg).toString()).swap).toMatchObject({
    min_receive: "1",
    max_price: "10.05",
  });
});

test("a failure in a block comes with its hash, since it paid a fee", async () => {
  await cli.text("sell 5 ATOM at 10 USD");
  const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), market("buy", 20n, "quote"));
  gateway.use(always(isBroadcast, async (call, next) => (await cli.run("cancel --all"), next(call))));
  expect(await ending(prepared)).toMatchObject({
    stage: "failed",
    hash: expect.stringMatching(/^[\dA-F]{64}$/),
    fee: `${prepared.fee.amount}uusd`,
  });
});

test("an outcome that is not known is neither done nor failed, until it is", async () => {
  const patience = { confirmTimeoutMs: 200, retryTimeoutMs: 0 };
  const trader = await ui.newTrader({ rpc: gateway.url, patience });
  const prepared = await prepare(trader, limit("buy", 1n, "1"));
  let isCut = false;
  gateway.use(async (call, next) => {
    if (isCut) return CUT;
    const answer = await next(call);
    isCut = isBroadcast(call);
    return isCut ? CUT : answer;
  });
  const stages = await stagesOf(prepared);
  expect(stages.map(({ stage }) => stage)).toEqual(["signing", "pending", "unknown"]);
  expect(stages[1].sent).toEqual(stages[2].sent);
  gateway.use();
  expect(await until(() => stages[3])).toMatchObject({
    stage: "done",
    words: expect.stringContaining("is open"),
  });
  expect(await (await ui.newTrader()).recover(stages[2].sent)).toMatchObject({
    stage: "done",
    hash: stages[3].hash,
  });
  expect(await ordersOf(trader)).toHaveLength(1);
  await ending(trader.prepare(cancelling([(await ordersOf(trader))[0].order.id])));
});

test("a cancel reports the fee that left the wallet", async () => {
  const trader = await ui.newTrader();
  await ending(prepare(trader, limit("sell", 1n, "99")));
  const dollars = async () =>
    (await ui.ask(`account?address=${trader.address}`)).holdings.find(({ asset }) => asset.symbol === "USD")
      .wallet;
  const [before, [{ order }]] = [await dollars(), await ordersOf(trader)];
  const { fee } = await ending(trader.prepare(cancelling([order.id])));
  expect(fee).toBe(`${before - (await dollars())}uusd`);
});

test("a transaction on the practice chain can land for 12 blocks", async () => {
  const prepared = await prepare(await ui.newTrader(), limit("buy", 1n, "1"));
  const heightOf = () => cli.withSession(({ chain }) => chain.getHeight());
  const before = await heightOf();
  const [, { sent }] = await stagesOf(prepared);
  expect(sent.lastHeight).toBeGreaterThanOrEqual(before + 12);
  expect(sent.lastHeight).toBeLessThan((await heightOf()) + 12);
});

test("a token of 18 decimals is sold to the last unit, and 100 orders are cancelled at once", async () => {
  const { info } = await cli.json("token create GOLD --decimals 18");
  await cli.text("buy 2 GOLD at 2500 USD");
  await ui.ask("status");
  const trader = await ui.newTrader();
  const intent = limit("sell", 0n, "0.0000000025", { quantity: 3n * 10n ** 18n + 1n });
  const sale = await ui.ask("quote", {
    market: `token:${info.token},coin:uusd`,
    intent,
    sender: trader.address,
  });
  expect((await ending(trader.prepare(deedOf(sale)))).words).toMatch(
    /^Sold 2 GOLD for 5\s000 USD. Order \d+ is open, to sell 1.000000000000000001 GOLD.$/,
  );
  const place = (await quote(limit("buy", 1n, "1"))).call.place;
  await ending(trader.prepare({ run: (book) => book.batch(Array(100).fill({ place })) }));
  const deed = cancelling((await ordersOf(trader)).map(({ order }) => order.id).reverse());
  expect(deed.notes).toContain("One transaction cancels 100. Then comes the rest, 1 order.");
  expect((await ending(trader.prepare(deed))).words).toBe("Cancelled 100 orders.");
  expect(await ordersOf(trader)).toHaveLength(1);
});

test("a book of the first release trades too", async () => {
  const old = await onFirstRelease();
  await old.text("sell 5 ATOM at 10 USD");
  const page = await startUi(["--home", old.home]);
  const trader = await page.newTrader();
  const say = async (intent) => (await ending(prepare(trader, intent, page), page)).words;
  expect(await say(market("buy", 10n, "quote"))).toBe("Bought 1 ATOM for 10 USD.");
  expect(await say(market("buy", 1n, "base"))).toBe("Bought 1 ATOM for 10 USD.");
  expect(await say(limit("buy", 4n, "10"))).toBe("Bought 3 ATOM for 30 USD. Order 2 is open, to buy 1 ATOM.");
  expect(await say({ kind: "reprice", orderId: 2, price: "9", postOnly: false })).toBe(
    "Order 2 has its new price.",
  );
  expect((await ending(trader.prepare(cancelling([1, 2])), page)).words).toBe(
    "Cancelled 1 order. 1 order had closed already.",
  );
});
