import { LimitOrderClient } from "../../../host";
import { knownBook } from "../../../host/cli/order-book";
import { atom, BOTH_CODES, commandLine, usd } from "./command-line";

const idsOf = ({ orders }) => orders.map(({ id }) => id);

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  test("what can be cancelled is, and the rest is reported", async () => {
    const { each, run, json } = await open();
    await each(
      "sell 1 ATOM at 10 USD",
      "sell 2 ATOM at 11 USD",
      "fill 1",
      "sell 3 ATOM at 12 USD --from taker",
    );
    const { code, stdout, stderr } = await run("cancel 1 2 3 2 --json");
    expect(JSON.parse(stdout)).toMatchObject({
      orderIds: [2],
      refunds: [atom("2000000")],
      skipped: [
        { orderId: 1, reason: expect.stringContaining("order not found"), ended: { how: "filled" } },
        { orderId: 3, reason: expect.stringContaining("unauthorized") },
      ],
    });
    expect([code, JSON.parse(stderr).error]).toEqual([1, expect.stringContaining("cancelled 1 of 3 orders")]);
    expect(idsOf(await json("orders"))).toEqual([3]);
    expect(await run("cancel 1 2")).toMatchObject({ code: 1, stdout: "" });
    expect((await json("cancel 3 3 --from taker")).orderIds).toEqual([3]);
  });

  test("an order that fills just before the cancel does not keep the other open", async () => {
    const { each, run, text, landsFirst } = await open();
    await each("sell 1 ATOM at 10 USD", "sell 2 ATOM at 11 USD");
    expect((await run("cancel 1 2", landsFirst("fill 1", "fill 2 --pay 11"))).stdout).toContain(
      "Order 2 is cancelled, with a refund of 1 ATOM.\nOrder 1 is not cancelled: order 1 was filled in block",
    );
    expect(await text("orders")).toBe("No open orders.\n");
  });

  test("--all keeps to a pair", async () => {
    const { each, text, json } = await open();
    await each(
      "sell 1 ATOM at 10 USD",
      "buy 1 ATOM at 9 USD",
      "sell 1 ATOM at 10 LUX",
      "sell 1 ATOM at 11 USD",
    );
    expect((await json("cancel --all ATOM USD --offering USD")).orderIds).toEqual([2]);
    expect((await json("cancel --all usd/atom")).orderIds).toEqual([1, 4]);
    expect(await text("cancel --all ATOM/USD")).toContain("Cancelled 0 orders: maker has none of that kind");
    await expect(text("cancel --all --offering atmo")).rejects.toThrow('unknown asset "atmo"');
    await expect(text("cancel --all ATOM/USD --offering LUX")).rejects.toThrow(
      "not one of the pair's assets",
    );
    expect(idsOf(await json("orders"))).toEqual([3]);
  });

  test("more ids than one batch holds are all cancelled", async () => {
    const { text, json, withSession } = await open();
    await text("info");
    await withSession(async (session) => {
      const book = new LimitOrderClient(session.chain, knownBook(session), session.sender());
      for (const count of [100, 2])
        await book.batch(Array(count).fill({ submit: { offer: atom(1n), ask: usd(10n) } }));
    });
    const ids = Array.from({ length: 102 }, (_, index) => index + 1);
    expect((await json(`cancel ${ids.join(" ")}`)).orderIds).toEqual(ids);
  });

  test("a payout that could not be delivered is not called paid", async () => {
    const { each, text, json, block } = await open();
    await each(
      "sell 2 ATOM at 10 USD",
      "sell 1 ATOM at 11 USD",
      "sell 3 ATOM at 12 USD",
      "sell 4 ATOM at 13 USD --expires 1h",
    );
    await block("maker");
    expect(await text("fill 1 --pay 10")).toMatch(
      /10 USD could not be delivered to maker.*\n.*gave 1 ATOM and is owed 10 USD/,
    );
    expect(await text("cancel 2")).toContain("Order 2 is cancelled, but its 1 ATOM has not been paid back.");
    expect(await json("cancel 3")).toMatchObject({
      refunds: [atom("0")],
      held: [{ asset: atom("3000000") }],
    });
    const updated = await text("update 1 sell 0.5 ATOM at 10 USD");
    expect(updated).toContain("0.5 ATOM could not be delivered");
    expect(updated).not.toContain("came back");
    await text("advance 2h");
    expect(await text("refund 4 4")).toContain("maker is owed 4 ATOM back");
    expect(await text("cancel --all")).toContain("0.5 ATOM could not be delivered");
    expect(await text("withdraw ATOM --to taker")).toContain("Paid 9 ATOM to taker.");
  });
});

test("orders are cancelled by client id, beside ids", async () => {
  const { each, json, text } = commandLine();
  await each(
    "sell 1 ATOM at 10 USD --client-id a",
    "sell 1 ATOM at 10 USD --client-id 1",
    "sell 1 ATOM at 10 USD",
  );
  expect((await json("cancel 3 2 --client-id 1")).orderIds).toEqual([3, 2]);
  await expect(text("cancel --client-id a --from taker")).rejects.toThrow(
    "no open order with the client id a",
  );
  expect((await json("cancel --client-id a")).orderIds).toEqual([1]);
});
