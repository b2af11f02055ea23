import { MAX_AMOUNT } from "../../support/random";
import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const use_balance = true;
const deposit = (sender, ...funds) => market.send(sender, { deposit: {} }, ...funds);
const withdraw = (sender, asset, fields, name = "withdraw") =>
  market.send(sender, { [name]: { asset_info: market.info(asset), ...fields } });
const changes = ({ log }) =>
  log
    .filter(([type]) => /credit|debit/.test(type))
    .map(([type, { owner, asset }]) => `${owner} ${type === "wasm-credit" ? "+" : "-"}${asset}`)
    .sort();

test("coins and tokens go in, and come out in part, whole or to another address", async () => {
  expect(changes(await deposit("maker", "10uatom", "20uusd"))).toEqual(["maker +10uatom", "maker +20uusd"]);
  await deposit("maker", "30cw20");
  await expectRefusal(
    withdraw("maker", "cw20", { amount: "31" }),
    "insufficient funds: the call needs 1cw20 more than the sender's balance holds",
  );
  await expectRefusal(withdraw("maker", "cw20", { amount: "0" }), "zero amount: amount must be above 0");
  await expectRefusal(withdraw("taker", "cw20"), /^nothing to claim/);
  const part = await withdraw("maker", "cw20", { amount: "12" });
  expect([part.payouts, changes(part)]).toEqual([["maker 12cw20"], ["maker -12cw20"]]);
  expect((await withdraw("maker", "uusd", { amount: "5" }, "claim")).payouts).toEqual(["maker 5uusd"]);
  expect((await withdraw("maker", "uatom", { to: market.address("taker") })).payouts).toEqual([
    "taker 10uatom",
  ]);
  expect(await market.held("maker")).toEqual(["15uusd", "18cw20"]);
});

test("a deposit of nothing, and a withdrawal that brings funds or pays the contract, are refused", async () => {
  await expectRefusal(deposit("maker"), "nothing to deposit: no funds were sent");
  await deposit("maker", "5uusd");
  await expectRefusal(
    market.send("maker", { withdraw: { asset_info: market.info("uusd") } }, "1uusd"),
    /^unexpected funds/,
  );
  await expectRefusal(withdraw("maker", "uusd", { to: market.address("book") }), /^invalid recipient/);
});

test("a held payout is told in events, and can be traded with", async () => {
  await market.place("maker", "sell 5uatom at 10uusd");
  await market.place("maker", "sell 5uatom at 11uusd");
  await market.chain.setBlocked(market.address("maker"));
  expect(changes(await market.fill("taker", 1, "50uusd"))).toEqual(["maker +50uusd"]);
  expect(changes(await market.send("maker", { cancel_all: { hold_refunds: true } }))).toEqual([
    "maker +5uatom",
  ]);
  await market.place("maker", "buy 5cw20 at 10uusd", { use_balance });
  expect(await market.held("maker")).toEqual(["5uatom"]);
});

describe("with 100cw20 and 1000uusd in each balance", () => {
  beforeEach(async () => {
    for (const account of ["maker", "taker"])
      for (const funds of ["100cw20", "1000uusd"]) await deposit(account, funds);
  });

  test("an order's whole life sends nothing", async () => {
    const steps = [
      () => market.place("maker", "sell 50cw20 at 10uusd", { use_balance }),
      () => market.place("taker", "buy 4cw20 at 100uusd", { use_balance }),
      () =>
        market.send("taker", {
          swap: {
            offer_asset: market.asset("25uusd"),
            ask_asset_info: market.info("cw20"),
            min_receive: "2",
            use_balance,
          },
        }),
      () =>
        market.send("taker", {
          execute_order: { execute_asset: market.asset("10uusd"), order_id: 1, use_balance },
        }),
      () => market.update("maker", { order_id: 1, quantity: "60" }),
      () => market.cancel("maker", 1),
    ];
    const seen = [];
    for (const step of steps) {
      const outcome = await step();
      seen.push([...outcome.payouts, ...changes(outcome)].join(", "));
    }
    expect(seen).toEqual([
      "maker -50cw20",
      "maker +40uusd, taker +4cw20, taker -40uusd",
      "maker +20uusd, taker +2cw20, taker -20uusd",
      "maker +10uusd, taker +1cw20, taker -10uusd",
      "maker -17cw20",
      "maker +60cw20",
    ]);
    expect(await market.held("maker")).toEqual(["1070uusd", "93cw20"]);
  });

  test("being paid at once stays the default, for each order on its own", async () => {
    await market.place("maker", "sell 5cw20 at 10uusd");
    await market.place("maker", "sell 5cw20 at 10uusd", { use_balance });
    const swap = await market.swap("taker", "100uusd", "cw20");
    expect([swap.payouts, changes(swap)]).toEqual([["maker 50uusd", "taker 10cw20"], ["maker +50uusd"]]);
    await expectRefusal(
      market.place("maker", "buy 1cw20 at 1uusd", { funds: [] }),
      /more than it sent and freed$/,
    );
  });

  test("all of it can be used, and not one unit more", async () => {
    const refusal = /^insufficient funds: the call needs 1\w+ more than the sender's balance holds$/;
    await expectRefusal(market.place("maker", "sell 101cw20 at 20uusd", { use_balance }), refusal);
    await market.place("maker", "sell 100cw20 at 20uusd", { use_balance });
    const ownFill = { execute_order: { execute_asset: market.asset("1020uusd"), order_id: 1, use_balance } };
    await expectRefusal(market.send("maker", ownFill), /needs 20uusd more/);
    expect(await market.held("maker")).toEqual(["1000uusd"]);
  });

  test("funds sent along are deposited first, but a stray coin is refused", async () => {
    await market.place("maker", "sell 101cw20 at 20uusd", { use_balance, funds: ["5cw20"] });
    expect(await market.held("maker")).toEqual(["1000uusd", "4cw20"]);
    await expectRefusal(
      market.place("maker", "buy 1cw20 at 1uusd", { use_balance, funds: ["5uatom"] }),
      /^unexpected funds/,
    );
  });

  test("a swap with `to` pays at once, and keeps its change", async () => {
    await market.place("maker", "sell 5cw20 at 10uusd", { use_balance });
    const swap = await market.swap("taker", "25uusd", "cw20", { use_balance, to: market.address("keeper") });
    expect([swap.payouts, changes(swap)]).toEqual([["keeper 2cw20"], ["maker +20uusd", "taker +5uusd"]]);
  });

  test("an update moves an order onto the balance and off it, in its place", async () => {
    for (let i = 0; i < 2; i++) await market.place("maker", "sell 5cw20 at 10uusd");
    expect((await market.update("maker", { order_id: 1, use_balance })).attributes.place_kept).toBe("true");
    expect(changes(await market.fill("taker", 1, "10uusd"))).toEqual(["maker +10uusd"]);
    await market.update("maker", { order_id: 1, use_balance: false });
    expect((await market.cancel("maker", 1)).payouts).toEqual(["maker 4cw20"]);
  });

  test("one batch requotes a token and a coin, and its cancels pay for it", async () => {
    await market.place("maker", "sell 50cw20 at 12uusd");
    const operations = [
      market.priced("sell 150cw20 at 11uusd"),
      market.priced("buy 100cw20 at 9uusd"),
      { cancel_order: { order_id: 1 } },
    ];
    const outcome = await market.send("maker", { batch: { operations, use_balance } });
    expect([outcome.payouts, changes(outcome)]).toEqual([[], ["maker -100cw20", "maker -900uusd"]]);
    const contrary = [market.priced("buy 1cw20 at 9uusd", { use_balance: false })];
    await expectRefusal(
      market.send("maker", { batch: { operations: contrary, use_balance } }),
      /contradicts the batch's$/,
    );
  });

  test("an expired order is refunded to the balance", async () => {
    const expires = { at_height: (await market.chain.getHeight()) + 2 };
    await market.place("maker", "sell 5cw20 at 10uusd", { use_balance, expires });
    expect(changes(await market.send("keeper", { refund_expired: { order_ids: [1] } }))).toEqual([
      "maker +5cw20",
    ]);
  });

  describe.each([
    ["a false token", (message) => market.forge("maker", 1, message), "stranger"],
    ["a real token", (message) => market.send("maker", message, "1misbehaving"), "misbehaving"],
  ])("the hook of %s", (_, hook, token) => {
    const buy = () => market.priced(`buy 1${token} at 1000uusd`, { use_balance });

    test.each([
      ["an order", buy],
      [
        "a batch",
        () => ({
          batch: { operations: [{ place_order: { ...buy().place_order, optional: true } }], use_balance },
        }),
      ],
      ["totals", () => ({ batch: { operations: [market.order("100cw20", `1${token}`, { use_balance })] } })],
      ["an update", () => ({ update_order: { order_id: 1, price: "1000", use_balance } })],
    ])("cannot spend another asset of the balance by %s", async (_, message) => {
      await market.place("maker", `buy 1${token} at 1uusd`, { use_balance });
      await expectRefusal(hook(message()), /^unauthorized: a hook of the token /);
    });

    test("cannot withdraw", async () => {
      const withdrawal = { withdraw: { asset_info: market.info("uusd"), to: market.address("stranger") } };
      await expectRefusal(hook(withdrawal), /unknown variant "withdraw"; expected a hook/);
    });
  });
});

test("a balance past 128 bits is traded with and paid to the last unit", async () => {
  for (const amount of [MAX_AMOUNT, MAX_AMOUNT, 8n]) await deposit("maker", `${amount}uatom`);
  await market.place("maker", "sell 10uatom at 1uusd", { use_balance });
  for (const amount of [MAX_AMOUNT, MAX_AMOUNT - 2n])
    expect((await withdraw("maker", "uatom")).payouts).toEqual([`maker ${amount}uatom`]);
  expect(await market.balance("book", "uatom")).toBe(10n);
});

test("a token that calls back during a withdrawal finds it already booked", async () => {
  await deposit("maker", "10misbehaving");
  const sell = market.priced("sell 11misbehaving at 1uusd", { use_balance });
  await market.treat(
    "maker",
    JSON.stringify({
      receive: { sender: market.address("maker"), amount: "1", msg: btoa(JSON.stringify(sell)) },
    }),
  );
  await expect(withdraw("maker", "misbehaving")).rejects.toThrow(/needs 10misbehaving more/);
});
