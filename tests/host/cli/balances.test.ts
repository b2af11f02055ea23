import { atom, BOTH_CODES, commandLine, usd } from "./command-line";

const START = 10n ** 12n;

test("funds are deposited, traded from the balance and withdrawn, with no transfer between", async () => {
  const { each, text, json, wallet } = commandLine();
  const { info } = await json("token create GOLD --decimals 18");
  expect(await text("deposit 10GOLD 5 USD")).toContain("Deposited 10 GOLD and 5 USD for maker.");
  await each("deposit 100 USD --from taker", "sell 8 GOLD at 10 USD --use-balance");
  expect(await text("buy 1 GOLD at 11 USD --use-balance --from taker")).toContain(
    "Paid 10 USD from the balance, and received 1 GOLD into it.\n  order 1: maker gave 1 GOLD and got 10 USD in its balance",
  );
  await each("swap 20 USD for GOLD --use-balance", "fill 1 --pay 10 --use-balance");
  expect(await text("update 1 sell 5 GOLD at 10 USD --left 4")).toContain(
    "a top-up of 1 GOLD from the balance",
  );
  expect(await text("cancel 1")).toContain("Order 1 is cancelled, and its 5 GOLD went to the balance.");
  expect([await wallet("maker", "uusd"), await wallet("taker", "uusd")]).toEqual([
    START - 5_000_000n,
    START - 100_000_000n,
  ]);
  expect(await text("balances maker taker")).toMatch(/USD.*\n +deposited or to claim +45 +60\n/);

  expect((await json("withdraw 44.5 USD")).withdrawn).toEqual(usd("44500000"));
  await expect(text("withdraw 1 USD")).rejects.toThrow(
    "maker has 0.5 USD in its balance in the order book, and this needs 1 USD",
  );
  expect((await json("withdraw all gold")).withdrawn).toEqual({ ...info, amount: "6000000000000000000" });
  expect((await json("claim USD")).claimed).toEqual(usd("500000"));
  expect((await json("balances maker")).accounts[0].claimable).toEqual([]);
});

test("an update moves an order onto the balance and off it", async () => {
  const { each, text, json, wallet } = commandLine();
  await each("sell 2 ATOM at 10 USD", "update 1 --use-balance", "fill 1 --pay 10");
  expect(await text("orders")).toContain("on the balance");
  await each("update 1 --no-use-balance", "fill 1");
  expect((await json("balances maker")).accounts[0].claimable).toEqual([usd("10000000")]);
  expect(await wallet("maker", "uusd")).toBe(START + 10_000_000n);
});

describe.each(BOTH_CODES)("after a book of %s", (_name, open) => {
  test("a second deployment names the first while it holds an account's funds", async () => {
    const { each, run, text, json } = await open();
    await each("buy 1 ATOM at 9 USD", "cancel --all --hold-refunds", "sell 10 ATOM at 10 USD");
    const { address } = await json("info");
    const note = `maker still has 10 ATOM in orders, and 9 USD to withdraw on another order book; add --contract ${address}`;
    const lines = [
      "deploy",
      "orders",
      "balances",
      "book ATOM/USD",
      "trades",
      "cancel --all",
      "cancel 2",
      "update 2 at 9 USD",
    ];
    for (const line of [...lines, "claim USD", "withdraw 1 USD"]) {
      const { stdout, stderr } = await run(line);
      expect([line, stdout + stderr]).toEqual([line, expect.stringContaining(note)]);
    }
    expect((await json("balances")).otherBooks).toMatchObject([
      { address, inOrders: [atom("10000000")], claimable: [usd("9000000")] },
    ]);
    expect(await text("orders taker")).toBe("No open orders.\n");

    await each(`cancel 2 --contract ${address}`, `withdraw USD --contract ${address}`);
    expect(await text("orders")).toBe("No open orders.\n");
    expect(await text("trades")).toContain(`add --contract ${address}`);
  });
});
