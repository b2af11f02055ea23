import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const claimsOf = async (name) => (await market.query({ claims: { address: market.address(name) } })).claims;
const claim = (sender, asset, fields) =>
  market.send(sender, { claim: { asset_info: market.info(asset), ...fields } });

describe.each([
  ["is blocked by the bank", "uusd", () => market.chain.setBlocked(market.address("maker"))],
  ["is refused by the token", "misbehaving", () => market.treat("maker", "refuse")],
  [
    "is refused with an error of 100,000 bytes",
    "misbehaving",
    () => market.treat("maker", "refuse_at_length"),
  ],
  ["makes the token burn gas", "misbehaving", () => market.treat("maker", "burn_gas")],
])("a maker who %s", (_, asset, spoil) => {
  test("does not fail the taker, and claims to another address", async () => {
    await market.submit("maker", "10cw20", `20${asset}`);
    await market.submit("keeper", "10cw20", `30${asset}`);
    await spoil();
    expect((await market.fill("taker", 1, `4${asset}`)).payouts).toEqual(["taker 2cw20"]);
    const swap = await market.swap("taker", `46${asset}`, "cw20");
    expect(swap.payouts).toEqual([`keeper 30${asset}`, "taker 18cw20"]);
    expect(swap.events("wasm")[1]).toEqual({ action: "hold_payout", owner: "maker", asset: `16${asset}` });
    expect(swap.gasUsed).toBeLessThan(700_000n);
    expect(await claimsOf("maker")).toEqual([market.asset(`20${asset}`)]);

    await expect(claim("maker", asset)).rejects.toThrow(/not allowed to receive|refused: |<<<|out of gas/);
    await expectRefusal(claim("taker", asset), /^nothing to claim/);
    expect((await claim("maker", asset, { to: market.address("keeper") })).payouts).toEqual([
      `keeper 20${asset}`,
    ]);
    await expectRefusal(claim("maker", asset, { to: market.address("keeper") }), /^nothing to claim/);
    expect(await market.balance("book", asset)).toBe(0n);
  });

  test("can still cancel", async () => {
    await market.submit("maker", `10${asset}`, "20cw20");
    await spoil();
    expect((await market.cancel("maker", 1)).payouts).toEqual([]);
    expect(await claimsOf("maker")).toEqual([market.asset(`10${asset}`)]);
  });
});

test("a token's long error costs the reply next to nothing", async () => {
  await market.submit("maker", "10misbehaving", "10uusd");
  await market.treat("maker", "refuse_at_length");
  const { trace } = await market.chain.execute(market.address("maker"), market.address("book"), {
    cancel_order: { order_id: 1 },
  });
  expect(trace[0].calls.find(({ kind }) => kind === "reply").contractGas.total).toBeLessThan(10_000);
});

test("an owner gets out of an order whose token makes the chain panic by holding the refund", async () => {
  await market.submit("maker", "10misbehaving", "10uusd");
  await market.submit("maker", "10uatom", "10uusd");
  await market.treat("maker", "panic");
  await expect(market.send("maker", { cancel_all: { hold_refunds: false } })).rejects.toThrow(/panic/);
  expect((await market.send("maker", { cancel_all: { hold_refunds: true } })).payouts).toEqual([]);
  expect(await claimsOf("maker")).toEqual([market.asset("10uatom"), market.asset("10misbehaving")]);
});

test("a taker who cannot be paid does not trade", async () => {
  await market.submit("maker", "10misbehaving", "10uusd");
  await market.treat("taker", "refuse");
  await expectRefusal(market.fill("taker", 1, "5uusd"), /^refused: /);
  await expectRefusal(market.swap("taker", "5uusd", "misbehaving"), /^refused: /);
});

test("a taker cannot turn a maker's proceeds into a claim by giving too little gas", async () => {
  await market.submit("maker", "10uatom", "10cw20");
  const start = await market.chain.snapshot();
  const { gasUsed } = await market.fill("taker", 1, "10cw20");
  const send = {
    contract: market.address("book"),
    amount: "10",
    msg: btoa('{"execute_order":{"order_id":1}}'),
  };
  for (let gas = gasUsed - 500n; gas > gasUsed - 40_000n; gas -= 2000n) {
    await market.chain.restore(start);
    const fee = { amount: [], gas: String(gas) };
    await expect(
      market.chain.execute(market.address("taker"), market.address("cw20"), { send }, fee),
    ).rejects.toThrow(/gas/);
  }
});

test("a token that calls back finds the trade already done", async () => {
  const expires = { at_height: (await market.chain.getHeight()) + 3 };
  await market.submit("maker", "10misbehaving", "10uusd", { expires });
  await market.treat("maker", JSON.stringify({ refund_expired: { order_ids: [1] } }));
  const refund = await market.send("keeper", { refund_expired: { order_ids: [1] } });
  // Its second refund is refused, which fails its transfer; the one refund is held.
  expect(refund.payouts).toEqual([]);
  expect(await claimsOf("maker")).toEqual([market.asset("10misbehaving")]);
  expect(await market.balance("book", "misbehaving")).toBe(10n);
});

test("a token that calls back into a fill cannot fill the same units again", async () => {
  await market.submit("maker", "10uatom", "10misbehaving");
  const again = {
    sender: market.address("taker"),
    amount: "10",
    msg: btoa('{"execute_order":{"order_id":1}}'),
  };
  await market.submit("keeper", "90uatom", "1000uusd");
  await market.treat("maker", JSON.stringify({ receive: again }));
  expect((await market.fill("taker", 1, "10misbehaving")).payouts).toEqual(["taker 10uatom"]);
  expect(await market.balance("book", "uatom")).toBe(90n);
});

test("claims are paged, and the last page says so", async () => {
  for (const asset of ["uusd", "uatom", "misbehaving"]) await market.submit("maker", `7${asset}`, "1cw20");
  await market.chain.setBlocked(market.address("maker"));
  await market.treat("maker", "refuse");
  await market.send("maker", { cancel_all: {} });
  const page = (fields) => market.query({ claims: { address: market.address("maker"), ...fields } });
  const first = await page({ limit: 2 });
  expect(first.claims).toEqual([market.asset("7uusd"), market.asset("7uatom")]);
  expect(await page({ limit: 1, start_after: first.next })).toEqual({
    claims: [market.asset("7misbehaving")],
    next: null,
  });
});
