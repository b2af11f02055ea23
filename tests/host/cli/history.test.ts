import { LimitOrderClient } from "../../../host";
import { knownBook } from "../../../host/cli/order-book";
import { openSession } from "../../../host/cli/session";
import { atom, BOTH_CODES, commandLine, onFirstRelease, usd } from "./command-line";

const START = 10n ** 12n;

const searching = (change) => async (options) => {
  const session = await openSession(options);
  const search = session.chain.searchTx.bind(session.chain);
  session.chain.searchTx = async (query) => change(await search(query));
  return session;
};
const withoutIndex = searching(() => Promise.reject(new Error("transaction indexing is disabled")));
const prunedBelow = (least) => searching((found) => found.filter(({ height }) => height >= least));

const advisedIn = (stderr) => /--pay \S+ --min-receive \S+/.exec(stderr)[0];

describe.each(BOTH_CODES)("on %s", (_name, open) => {
  test("a fill of an order that has grown needs --pay, and passes as advised", async () => {
    const { each, run, text, wallet } = await open();
    await each("sell 10 LUX at 1 USD", "update 1 sell 50000 LUX at 1.04 USD");
    for (const options of ["", "--dry-run", "--min-receive 10"]) {
      expect(await run(`fill 1 ${options}`)).toMatchObject({
        code: 1,
        stderr:
          "limitbook: --pay required: an update has made order 1 cost more than twice the 10 USD that it once did. " +
          "It is now to sell 50000 LUX at 1.04 USD, so you would pay 52000 USD for 50000 LUX. " +
          "To accept that, give --pay 52000 --min-receive 50000\n",
      });
    }
    expect(await wallet("taker", "uusd")).toBe(START);
    expect(await text("fill 1 --pay 52000 --min-receive 50000 --dry-run")).toContain("would buy 50000 LUX");
    expect(await text("fill 1 --pay 10.4")).toContain("received 10 LUX");
  });

  test.each([
    [["update 1 sell 20 ATOM"], 0],
    [["update 1 sell 20.000001 ATOM"], 1],
    [["update 1 sell 19 ATOM", "update 1 sell 37 ATOM"], 1],
    [["fill 1 --pay 90", "update 1 sell 10 ATOM --left 1"], 1],
    [["fill 1 --pay 90", "update 1 --expires 1h"], 0],
    [["update 1 at 10.5"], 0],
    [["update 1 at 10.4", "update 1 at 10.51"], 1],
    [["update 1 at 5", "update 1 at 10"], 1],
  ])("after %j, a plain fill ends with code %d", async (lines, code) => {
    const { each, run } = await open();
    await each("sell 10 ATOM at 10 USD", ...lines);
    const result = await run("fill 1");
    expect([result.code, result.stderr.includes("warning")]).toEqual([code, false]);
  });

  test("a raised order needs both --pay and --min-receive", async () => {
    const { each, run, text } = await open();
    await each("sell 10 ATOM at 12 USD", "update 1 at 120 USD");
    for (const options of ["", "--pay 120", "--min-receive 10"]) {
      const { code, stderr } = await run(`fill 1 ${options}`);
      expect([code, stderr]).toEqual([1, expect.stringContaining("more than 5% worse for you")]);
    }
    await expect(text("fill 1 --pay 120 --min-receive 10")).rejects.toThrow("min_receive not met");
    expect(await text(`fill 1 ${advisedIn((await run("fill 1")).stderr)}`)).toContain("Paid 1200 USD");
  });

  test("an order that a batch placed and updated has a history too", async () => {
    const { text, withSession } = await open();
    await text("info");
    await withSession(async (session) => {
      const book = new LimitOrderClient(session.chain, knownBook(session), session.sender());
      await book.batch([{ submit: { offer: atom(10n), ask: usd(100n) } }]);
      await book.batch([{ update: { orderId: 1, offerAmount: 30n, askAmount: 300n } }]);
    });
    await expect(text("fill 1")).rejects.toThrow("more than twice the 0.0001 USD");
  });

  test("a node that cannot search, or has pruned, gets a warning and the fill", async () => {
    const { text, json } = await open();
    const { height } = await json("sell 10 ATOM at 10 USD");
    await text("update 1 sell 30 ATOM");
    for (const node of [withoutIndex, prunedBelow(height + 1)]) {
      expect((await json("fill 1 --dry-run", node)).warnings).toEqual([
        expect.stringContaining("could not check"),
      ]);
    }
    expect((await json("fill 1 --pay 10 --min-receive 1", withoutIndex)).warnings).toEqual([]);
    expect(await json("fill 1", withoutIndex)).toMatchObject({
      spent: "290000000",
      warnings: [expect.any(String)],
    });
  });

  test("a dry run prints the command that holds the fill to it", async () => {
    const { text, home } = await open();
    await text("buy 5 ATOM at 10 USD");
    expect(await text("fill 1 --dry-run --from keeper")).toBe(
      "5 ATOM would sell for 50 USD to order 1.\n" +
        `To hold the fill to these terms: limitbook fill 1 --pay 5 --min-receive 50 --home ${home} --from keeper\n`,
    );
  });

  test.each([
    ["sell", "fills after it rests", ["sell 10 ATOM at 10 USD", "fill 1 --pay 60"], 1],
    ["sell", "trades as it is placed", ["buy 6 ATOM at 10 USD --from taker", "sell 10 ATOM at 10 USD"], 2],
    ["buy", "fills after it rests", ["buy 10 ATOM at 10 USD", "fill 1 --pay 6"], 1],
    ["buy", "trades as it is placed", ["sell 6 ATOM at 10 USD --from taker", "buy 10 ATOM at 10 USD"], 2],
  ])("an update sent again does not %s again what %s", async (side, _how, lines, id) => {
    const { each, json } = await open();
    await each(...lines);
    for (let time = 0; time < 3; time++) {
      expect(await json(`update ${id} ${side} 10 ATOM at 10.4 USD`)).toMatchObject({
        filled: "6000000",
        left: "4000000",
        warnings: [],
      });
    }
  });
});

test("on the first release's code, an update that adds to an order warns if the node cannot search", async () => {
  const { each, run } = await onFirstRelease();
  await each("sell 10 ATOM at 10 USD", "fill 1 --pay 60", "update 1 at 10.4");
  expect(await run("update 1 sell 10 ATOM", withoutIndex)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("could not check what had filled before an earlier update"),
  });
});

test("a minimum alone accepts the rounding of an order that was never raised", async () => {
  const { each, text } = commandLine();
  await each("token create TIX --decimals 0", "sell 7 LUX at 0.15 TIX");
  expect(await text("fill 1 --min-receive 7")).toContain("Paid 2 TIX");
});
