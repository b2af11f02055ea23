import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { scratch } from "../../support/scratch";
import { MAIN } from "./command-line";

const limitbook = async (cwd, line, env = {}) =>
  (
    await promisify(execFile)(process.execPath, [MAIN, ...line.split(" ")], {
      cwd,
      env: { ...process.env, ...env },
    })
  ).stdout;

test("the demo trades and earns, ignores settings for a node, and leaves nothing behind", async () => {
  const directory = scratch();
  const output = await limitbook(directory, "demo", { LIMITBOOK_NODE: "no url", LIMITBOOK_FROM: "nobody" });
  expect(output).toContain("Paid 41 USD and received 4 GOLD.");
  expect(output).toContain("Order 2 is cancelled, with a refund of 47.5 USD.");
  expect(output).toMatch(/gas [\d,]+, of which [\d,]+ in the order book's code/);
  expect(output).toMatch(/ask +10\.1 +15 +1 +15 +█/);
  expect(output).toMatch(/Made 1 trade, for a profit of 28\.2\d+ USD after gas/);
  const jsonLines = (await limitbook(directory, "demo --json")).trimEnd().split("\n");
  expect(jsonLines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ event: "trade" }),
  );
  expect(readdirSync(directory)).toEqual([]);
});

test("a failure sets the exit code and prints one line", async () => {
  await expect(limitbook(scratch(), "fill 1")).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^limitbook: order not found.*\n$/),
  });
});

test("processes that start a new chain at once end up with one order book, funded once", async () => {
  const directory = scratch();
  await Promise.all([1, 2, 3, 4].map(() => limitbook(directory, "sell 1 ATOM at 10 USD")));
  const { accounts } = JSON.parse(await limitbook(directory, "balances maker --json"));
  expect(accounts[0].inOrders).toEqual([{ denom: "uatom", amount: "4000000" }]);
  expect(accounts[0].available).toContainEqual({ denom: "uatom", amount: "999996000000" });
});

test.each(["SIGINT", "SIGTERM"])(
  "a keeper and a trader share one database, and %s stops the keeper cleanly",
  async (signal) => {
    const directory = scratch();
    await limitbook(directory, "pool create 10000 ATOM 100000 USD");
    const keeper = spawn(process.execPath, [MAIN, ..."keeper ATOM USD --poll-ms 10 --json".split(" ")], {
      cwd: directory,
    });
    const exit = once(keeper, "exit");
    const lines = createInterface({ input: keeper.stdout })[Symbol.asyncIterator]();
    const next = async () => JSON.parse((await lines.next()).value);
    try {
      expect((await next()).event).toBe("started");
      const orders = [
        "sell 5 ATOM at 9 USD",
        "buy 5 ATOM at 11 USD",
        "sell 7 ATOM at 9.5 USD",
        "buy 7 ATOM at 10.5 USD",
      ];
      for (const order of orders) await limitbook(directory, `${order} --execution rest`);
      while (JSON.parse(await limitbook(directory, "orders --json")).orders.length > 0)
        expect(keeper.exitCode).toBeNull();
    } finally {
      keeper.kill(signal);
    }
    let last;
    while ((last = await next()).event !== "stopped")
      expect(["trade", "failed", "skipped"]).toContain(last.event);
    expect(await exit).toEqual([0, null]);

    const { accounts } = JSON.parse(await limitbook(directory, "balances keeper --json"));
    expect(BigInt(last.profit.amount)).toBeGreaterThan(10_000_000n);
    expect(accounts[0].available).toContainEqual({
      denom: "uusd",
      amount: `${10n ** 12n + BigInt(last.profit.amount)}`,
    });
  },
);
