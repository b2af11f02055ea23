import { atom, commandLine, usd } from "./command-line";

test("two commands lead from nothing to a trade, and the tables show it", async () => {
  const { text } = commandLine();
  expect(await text("sell 10 ATOM at 10.25 USD")).toContain("Order 1 is open: sell 10 ATOM at 10.25 USD.");
  expect(await text("buy 4 atom at 10.25 usd --from taker")).toContain("Paid 41 USD and received 4 ATOM.");
  const trades = (await text("trades ATOM")).replace(/\S+T\S+Z/, "2026-12-21T09:30:12Z");
  expect((await text("orders")) + trades + (await text("balances maker taker"))).toMatchInlineSnapshot(`
   "id   owner   side   amount    price       left     expires
    1   maker   sell   10 ATOM   10.25 USD   6 ATOM   never
   time                   block   order   maker   maker's side   amount   price       total    taker
   2026-12-21T09:30:12Z       5       1   maker   sold           4 ATOM   10.25 USD   41 USD   taker
                   maker     taker
   USD           1000041    999959
   ATOM           999990   1000004
     in orders         6         0
   LUX           1000000   1000000
   "
  `);
  expect(await text("trades LUX")).toBe("No trades.\n");
});

test("amounts are converted by each asset's decimals, and stay exact in JSON", async () => {
  const { json } = commandLine();
  const { info } = await json("token create GOLD --decimals 18");
  expect(await json("sell 999999.000000000000000001 GOLD at 1000000000000 USD")).toMatchObject({
    offer: { ...info, amount: "999999000000000000000001" },
    ask: usd("999999000000000000000001"),
  });
  expect(await json(`buy 1.5 ${info.token} at 2000 uusd`)).toMatchObject({
    offer: usd("3000"),
    ask: { ...info, amount: "1500000000000000000" },
  });
});

test("an order is updated, filled, swapped against and cancelled", async () => {
  const { json, text } = commandLine();
  await text("sell 10 ATOM at 10 USD");
  await text("update 1 sell 20 ATOM at 11 USD --expires block:900");
  expect(await json("fill 1 --pay 22 --min-receive 2")).toMatchObject({
    spent: "22000000",
    received: "2000000",
  });
  expect(await text("swap 33 USD for ATOM --dry-run")).toBe("33 USD would buy 3 ATOM from 1 order.\n");
  expect(await json("swap 33.000001 USD for ATOM --to keeper")).toMatchObject({
    received: "3000000",
    refund: "1",
  });
  expect((await json("balances keeper")).accounts[0].available).toContainEqual(atom("1000003000000"));
  expect((await json("orders maker")).orders).toMatchObject([
    { offerLeft: "15000000", expires: { height: 900 } },
  ]);
  await text("buy 1 ATOM at 9 USD");
  expect((await json("cancel 2 1")).refunds).toEqual([usd("9000000"), atom("15000000")]);
  await text("buy 1 ATOM at 9 USD");
  await text("sell 1 ATOM at 11 USD");
  expect((await json("cancel --all --offering ATOM")).orderIds).toEqual([4]);
  expect((await json("cancel --all --hold-refunds")).orderIds).toEqual([3]);
  expect((await json("balances maker")).accounts[0].claimable).toEqual([usd("9000000")]);
});

test("a crossed book is matched, an expired order refunded, and an undelivered payout claimed", async () => {
  const { json, text, block } = commandLine();
  await text("sell 1 ATOM at 9 USD");
  await text("buy 1 ATOM at 10 USD --execution rest --from taker");
  expect(await text("book ATOM USD")).toContain("crossed");
  await block("maker");
  expect((await json("match ATOM USD")).surplus).toEqual([atom("0"), usd("1000000")]);
  expect(await text("balances maker")).toMatch(/to claim +9\n/);
  expect(await text("claim USD --to taker")).toContain("Paid 9 USD to taker.");

  await text("sell 1 ATOM at 9 USD --expires 12h --from taker");
  await expect(text("refund 3")).rejects.toThrow("order not expired");
  await text("advance 13h");
  await text("refund 3");
  expect(await text("orders")).toBe("No open orders.\n");
});

test("the book shows both sides in the quote asset, with bars for the running totals", async () => {
  const { text } = commandLine();
  await text("token create GOLD --decimals 18");
  for (const terms of [
    "sell 2 GOLD at 10.5",
    "sell 0.25 GOLD at 10.5",
    "sell 5 GOLD at 12",
    "buy 3 GOLD at 9.75",
    "buy 11 GOLD at 3",
  ]) {
    await text(`${terms} USD`);
  }
  expect(await text("book GOLD USD")).toMatchInlineSnapshot(`
   "      price USD   amount GOLD   orders   total   depth
   ask       12             5           1    7.25   ██████████████▌
   ask       10.5           2.25        2    2.25   ████▌
   ───── spread 0.75 (7.41%) ───────────────────────────────────────────────────
   bid        9.75          3           1    3      ██████
   bid        3            11           1   14      ████████████████████████████
   "
  `);
});

test("a new deployment is used from then on, and --contract reaches the old one", async () => {
  const { json, text } = commandLine();
  await text("sell 1 ATOM at 1 USD");
  const first = await json("info");
  expect(first).toMatchObject({ isThisBuild: true, admin: null });
  await text('deploy --admin taker --min-order "5 USD"');
  expect(await text("info")).toMatch(/admin +taker, who can replace the code.*\nminimums +5 USD/);
  await expect(text("sell 1 ATOM at 1 USD")).rejects.toThrow("order too small");
  expect((await json(`orders --contract ${first.address}`)).orders).toHaveLength(1);
  const { info } = await json("token create GOLD");
  await expect(text(`sell 1 GOLD at 9 USD --contract ${info.token}`)).rejects.toThrow(
    "is not a Limitbook order book",
  );
});

test("accounts and symbols are remembered", async () => {
  const { json, text } = commandLine();
  await text("token create GOLD");
  await text("asset add OSMO uosmo --decimals 6");
  await text("fund bidder 2.5 OSMO");
  await text("fund bidder 7 GOLD");
  expect(await text("balances bidder")).toMatch(/GOLD +7\nOSMO +2\.5\n/);
  expect((await json("asset list")).assets.map(({ symbol }) => symbol)).toEqual([
    "USD",
    "ATOM",
    "LUX",
    "GOLD",
    "OSMO",
  ]);
});

test("the keeper's command prices gas in a third coin only as told", async () => {
  const { jsonLines, text } = commandLine();
  await text("pool create 1000 ATOM 10000 LUX");
  await text("sell 10 ATOM at 9 LUX");
  await expect(text("keeper ATOM LUX --once")).rejects.toThrow(
    '--fee-coin-price, like "2.5 per USD": so many LUX for one USD',
  );
  await expect(text("keeper ATOM LUX --once --fee-coin-price 4")).rejects.toThrow('like "2.5 per USD"');
  const [byCoin] = await jsonLines('keeper ATOM LUX --once --dry-run --fee-coin-price "1 per USD"');
  const [trade, end] = await jsonLines('keeper ATOM LUX --once --fee-coin-price "0.000004 per uusd"');
  expect(byCoin.event).toBe("dry_run");
  expect(BigInt(trade.feeValue)).toBe(4n * BigInt(byCoin.feeValue));
  expect(end).toMatchObject({
    event: "stopped",
    tradeCount: 1,
    profit: { denom: "ulux", amount: trade.profit },
  });
});
