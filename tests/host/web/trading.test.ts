// From a quote to its block, through the page's server and its signing code.
import { Secp256k1HdWallet } from "@cosmjs/amino";
import { AuthInfo, TxBody } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { MsgExecuteContract } from "cosmjs-types/cosmwasm/wasm/v1/tx";
import { cancelling, deedOf, depositing, withdrawing } from "../../../host/web/page/core/deeds";
import { Declined, inTradersWords } from "../../../host/web/page/core/words";
import { always, CUT, isBroadcast, startGateway, txOf } from "../../support/gateway";
import { commandLine, onFirstRelease } from "../cli/command-line";
import { ATOM_USD, stagesOf, startUi, until } from "./ui";

const cli = commandLine();
let ui, gateway;

beforeAll(async () => {
  ui = await startUi(["--home", cli.home]);
  gateway = await startGateway(async ({ method, params }) => {
    const body = JSON.stringify({ id: 1, method, params });
    return (
      await fetch(`${ui.url}/rpc`, { method: "POST", headers: { "content-type": "application/json" }, body })
    ).json();
  });
});
beforeEach(async () => {
  gateway.use();
  await cli.run("cancel --all");
});

const limit = (side, atoms, price, more = {}) => ({
  ...{ kind: "limit", side, quantity: atoms * 1_000_000n, price },
  ...{ postOnly: false, expiry: "never", useBalance: false, ...more },
});
const market = (side, coins, unit) => ({
  kind: "market",
  side,
  amount: coins * 1_000_000n,
  unit,
  slippage: "0.5",
  useBalance: false,
});
const quote = (intent, sender = undefined, page = ui) =>
  page.ask("quote", { market: ATOM_USD, intent, sender });
const prepare = async (trader, intent, page = ui) =>
  trader.prepare(deedOf(await quote(intent, trader.address, page)));
/** Also checks that a page that was reloaded while it was pending says the same of a success. */
async function ending(prepared, page = ui) {
  const stages = await stagesOf(await prepared);
  if (stages.at(-1).stage === "done") {
    const kept = JSON.parse(JSON.stringify(stages.at(-2).sent));
    if (kept.subject)
      expect(await (await (page.reloaded ??= page.newTrader())).recover(kept)).toEqual(stages.at(-1));
  }
  return stages.at(-1);
}
const ordersOf = async ({ address }, page = ui) => (await page.ask(`account?address=${address}`)).orders;

describe("a preview", () => {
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
    await ui.ask("status");
    expect((await quote(market("buy", 1n, "base"))).dangers).toEqual([
      expect.stringContaining("above the last trade, 10 USD"),
    ]);
  });

  test("sizes a sale by its proceeds, and says when the bids pay less", async () => {
    await cli.each("buy 1 ATOM at 10 USD", "buy 5 ATOM at 9.9 USD");
    expect(await quote(market("sell", 20n, "quote"))).toMatchObject({
      spent: 2_010_102n,
      received: 20_000_009n,
      notes: [],
    });
    expect((await quote(market("sell", 99n, "quote"))).notes).toEqual([
      "the bids within reach pay less than 99 USD",
    ]);
  });

  test("names an own order that it would meet, and refuses in a trader's words", async () => {
    const refusal = (intent) => quote(intent).catch(inTradersWords);
    expect(await refusal(market("buy", 1n, "quote"))).toMatch(/^Nobody offers ATOM in this market now/);
    const { orderId } = await cli.json("sell 2 ATOM at 10 USD");
    const { notes } = await quote(limit("buy", 1n, "10"), (await cli.json("fund maker")).address);
    expect(notes).toEqual([`It would trade with your own order ${orderId}.`]);
    expect(await refusal(limit("buy", 1n, "10", { postOnly: true }))).toMatch(
      /^At this price a post-only order would trade/,
    );
  });
});

describe("slippage bounds the average price", () => {
  const figuresOf = async (intent) =>
    Object.fromEntries(deedOf(await quote(intent)).figures.map(({ label, value }) => [label, value]));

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
      expect((await figuresOf(market(side, coins, unit)))["Worst average price"]).toBe(worst);
      const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), market(side, coins, unit));
      gateway.use(
        always(isBroadcast, async (call, pass) => (await cli.run("cancel --client-id best"), pass(call))),
      );
      const { error, hash } = await ending(prepared);
      expect([inTradersWords(error), hash?.length]).toEqual([
        expect.stringMatching(/^The price moved by more/),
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
    const figures = await figuresOf({ ...market("buy", 0n, "base"), amount: 1n });
    expect(figures).toMatchObject({ "You pay": "0.000011 USD", "Price impact": "0.00%" });
  });
});

describe("sending", () => {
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

  test("the wallet is not asked twice when another transaction lands during its prompt", async () => {
    let [prompts, other] = [0, undefined];
    const { feeCoin } = await ui.ask("setup");
    async function wrap(signer) {
      other = await ui.newTrader({ wrap: () => signer });
      async function signDirect(...args) {
        if (++prompts === 1) await stagesOf(await other.prepare(depositing(feeCoin, 1n)));
        return signer.signDirect(...args);
      }
      return { ...signer, signDirect };
    }
    const { error } = await ending(prepare(await ui.newTrader({ wrap }), limit("buy", 1n, "1")));
    expect([error.message, prompts, await ordersOf(other)]).toEqual([
      expect.stringContaining("came first"),
      1,
      [],
    ]);
  });

  test("a node's refusal in a wallet's words is not taken for the user's", async () => {
    const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), limit("buy", 1n, "1"));
    const result = { code: 4, codespace: "sdk", log: "transaction rejected" };
    gateway.use(always(isBroadcast, ({ id }) => ({ jsonrpc: "2.0", id, result })));
    const { error } = await ending(prepared);
    expect([error.message, error instanceof Declined]).toEqual([expect.stringContaining(result.log), false]);
  });

  test("what a wallet has signed with another sequence is not sent", async () => {
    const wrap = (signer) => ({
      ...signer,
      signDirect(address, document) {
        const info = AuthInfo.decode(document.authInfoBytes);
        info.signerInfos[0].sequence++;
        return signer.signDirect(address, { ...document, authInfoBytes: AuthInfo.encode(info).finish() });
      },
    });
    const { error } = await ending(
      prepare(await ui.newTrader({ wrap, rpc: gateway.url }), limit("buy", 1n, "1")),
    );
    expect([error.message, gateway.broadcasts()]).toEqual([
      expect.stringContaining("other than what you reviewed"),
      [],
    ]);
  });

  test("a declined order can be confirmed again, and one that was sent says so", async () => {
    let prompts = 0;
    const wrap = (signer) => ({
      ...signer,
      signDirect: (...args) =>
        ++prompts === 1 ? Promise.reject(new Error("Request rejected")) : signer.signDirect(...args),
    });
    await cli.text("sell 1 ATOM at 10 USD");
    const prepared = await prepare(await ui.newTrader({ wrap }), limit("buy", 1n, "10"));
    expect([await ending(prepared), await ending(prepared), await ending(prepared), prompts]).toMatchObject([
      { stage: "failed", error: expect.any(Declined) },
      { stage: "done", words: "Bought 1 ATOM for 10 USD." },
      { stage: "failed", error: expect.stringContaining("sent already") },
      2,
    ]);
  });

  test.each([
    ["update --client-id ask at 11 USD", "nothing", "5 ATOM did not trade. The network fee was paid."],
    ["buy 4.9 ATOM at 10 USD --from taker", "part", "Bought 0.1 ATOM for 1 USD. 4.9 ATOM did not trade."],
  ])("a market order after `%s` has traded %s", async (command, extent, words) => {
    await cli.text("sell 5 ATOM at 10 USD --client-id ask");
    const prepared = await prepare(await ui.newTrader(), market("buy", 5n, "base"));
    await cli.text(command);
    expect(await ending(prepared)).toMatchObject({ stage: "done", extent, words });
  });

  test("after a reload, a lost transaction has failed as soon as a later one has landed", async () => {
    const trader = await ui.newTrader();
    const [, { sent }] = await stagesOf(
      await trader.prepare(depositing((await ui.ask("setup")).feeCoin, 1n)),
    );
    const lost = { ...sent, hashes: ["AB".repeat(32)], lastHeight: 10 ** 9 };
    expect(await trader.recover(lost)).toMatchObject({
      stage: "failed",
      error: expect.stringContaining("changed nothing"),
    });
  });

  test("an entry without a subject, as a browser may still hold, claims no trade", async () => {
    const trader = await ui.newTrader();
    const [, { sent }] = await stagesOf(
      await trader.prepare(depositing((await ui.ask("setup")).feeCoin, 1n)),
    );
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
    expect([units, others, funds]).toEqual([
      prepared.fee.amount,
      [],
      [{ denom: "uusd", amount: "20000000" }],
    ]);
    expect(JSON.parse(Buffer.from(msg).toString()).swap).toMatchObject({
      min_receive: "1990050",
      max_price: "10.05",
    });
  });

  test("sends nothing, and pays no fee, once the price has moved past the slippage", async () => {
    await cli.text("sell 5 ATOM at 10 USD --client-id ask");
    const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), market("buy", 20n, "quote"));
    await cli.text("update --client-id ask at 10.06 USD");
    const { stage, error, hash } = await ending(prepared);
    expect([stage, hash, gateway.broadcasts()]).toEqual(["failed", undefined, []]);
    expect(inTradersWords(error)).toMatch(/^The price moved by more than your slippage/);
  });

  test("a failure in a block comes with its hash, since it paid a fee", async () => {
    await cli.text("sell 5 ATOM at 10 USD");
    const prepared = await prepare(await ui.newTrader({ rpc: gateway.url }), market("buy", 20n, "quote"));
    gateway.use(always(isBroadcast, async (call, next) => (await cli.run("cancel --all"), next(call))));
    expect(await ending(prepared)).toMatchObject({
      stage: "failed",
      hash: expect.stringMatching(/^[\dA-F]{64}$/),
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

  test("what a wallet has changed in the messages is not sent", async () => {
    const wrap = (signer) => ({
      ...signer,
      signDirect(address, document) {
        const body = TxBody.decode(document.bodyBytes);
        const bodyBytes = TxBody.encode({ ...body, messages: [...body.messages, ...body.messages] }).finish();
        return signer.signDirect(address, { ...document, bodyBytes });
      },
    });
    const { error } = await ending(
      prepare(await ui.newTrader({ wrap, rpc: gateway.url }), limit("buy", 1n, "1")),
    );
    expect([error.message, gateway.broadcasts()]).toEqual([
      expect.stringContaining("other than what you reviewed"),
      [],
    ]);
  });

  test("a wallet that signs only amino can deposit, trade from that, reprice, cancel and withdraw", async () => {
    const trader = await ui.newTrader({ wrap: () => Secp256k1HdWallet.generate(12, { prefix: "wasm" }) });
    const { feeCoin } = await ui.ask("setup");
    const say = async (prepared) => (await ending(prepared)).words;
    expect(await say(trader.prepare(depositing(feeCoin, 50_000_000n)))).toBe("Deposited 50 USD.");
    const before = Date.now();
    await say(prepare(trader, limit("buy", 2n, "9", { useBalance: true, expiry: "1h" })));
    await say(prepare(trader, limit("buy", 1n, "8", { useBalance: true })));
    const [second, first] = (await ordersOf(trader)).map(({ order }) => order);
    const expiresMs = Number(first.expires.timeNanos / 1_000_000n) - 3_600_000;
    expect([expiresMs >= before, expiresMs <= Date.now() + 100]).toEqual([true, true]);
    await cli.text("sell 1 ATOM at 9.5 USD");
    expect(
      await say(prepare(trader, { kind: "reprice", orderId: first.id, price: "9.5", postOnly: false })),
    ).toBe(`Bought 1 ATOM for 9.5 USD. Order ${first.id} has its new price.`);
    expect(cancelling([first.id, second.id], await ordersOf(trader)).figures).toEqual([
      { label: "ATOM/USD", value: "2 orders" },
      { label: "USD back to your deposit", value: "17.5 USD" },
    ]);
    const cancelAll = await trader.prepare(cancelling([first.id, second.id]));
    await cli.text("sell 1 ATOM at 9.5 USD");
    expect(await say(cancelAll)).toBe("Cancelled 1 order. 1 order had closed already.");
    expect(await say(trader.prepare(withdrawing(feeCoin, 31_000_000n, 31_000_000n)))).toBe(
      "Withdrew 31 USD.",
    );
  });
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
