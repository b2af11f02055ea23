// Anyone can send `receive` and name any sender. That must give no power over the one who is named.
import { MAX_AMOUNT } from "../../support/random";
import { expectRefusal, Market } from "./market";

const market = Market.forEachTest();
const fake = () => ({ token: { contract_addr: market.address("stranger") } });
const plant = (amount) =>
  market.forge("maker", amount, { submit_order: { ask_asset: market.asset("1uusd") } });

describe.each(["uatom", "cw20"])("a maker's order of %s", (asset) => {
  const cancel = { cancel_order: { order_id: 1 } };
  const reprice = { update_order: { order_id: 1, offer_amount: "1000", ask_amount: "1" } };
  const giveAway = () => market.order(`1000${asset}`, "1uusd");
  const selfTrade = () => market.order("9000uusd", `1000${asset}`, { execution: "immediate_or_cancel" });
  const refusal = /^unauthorized: a hook of the token stranger cannot act on the sender's /;
  beforeEach(() => market.submit("maker", `1000${asset}`, "9000uusd"));

  test.each([
    ["repriced", () => [reprice]],
    ["cancelled", () => [cancel]],
    ["cancelled and placed again", () => [cancel, giveAway()]],
    ["bought back and placed again", () => [selfTrade(), giveAway()]],
  ])("cannot be %s by a forged batch", async (_, operations) => {
    const useTheFake = {
      submit_order: { offer_asset: { info: fake(), amount: "1" }, ask_asset: market.asset("1uusd") },
    };
    await expectRefusal(
      market.forge("maker", 1, { batch: { operations: [...operations(), useTheFake] } }),
      refusal,
    );
  });

  test("cannot be repriced by a forged update", async () => {
    await expectRefusal(market.forge("maker", 1, reprice), refusal);
  });
});

test("a real token's hook may cancel, update and place orders that offer that token", async () => {
  await market.submitMany("maker", 2, "10cw20", "10uusd");
  const update = { update_order: { order_id: 2, offer_amount: "15", ask_amount: "20" } };
  const operations = [{ cancel_order: { order_id: 1 } }, update, market.order("8cw20", "9uatom")];
  expect((await market.send("maker", { batch: { operations } }, "4cw20")).payouts).toEqual(["maker 1cw20"]);
});

test("planted orders of any size can be cancelled, and do not stop cancel_all", async () => {
  for (let i = 0; i < 3; i++) await plant(MAX_AMOUNT);
  await market.submit("maker", "5uatom", "5uusd");
  await market.cancel("maker", 1);
  expect((await market.send("maker", { cancel_all: {} })).payouts).toEqual(["maker 5uatom"]);
  const { claims } = await market.query({ claims: { address: market.address("maker") } });
  expect(claims).toEqual([{ info: fake(), amount: String(MAX_AMOUNT) }]);
});

test("cancel_all can pass over planted orders without calling their token", async () => {
  for (let i = 0; i < 2; i++) await plant(1);
  await market.submit("maker", "5uatom", "5uusd");
  const page = (fields) =>
    market.send("maker", { cancel_all: { offer_asset_info: market.info("uatom"), limit: 2, ...fields } });
  expect((await page()).attributes).toEqual({
    action: "cancel_all",
    cancelled: "0",
    more: "true",
    next: "2",
  });
  expect((await page({ start_after: 2 })).payouts).toEqual(["maker 5uatom"]);
});

test("a claim past 128 bits is paid in full, in several payouts", async () => {
  for (const amount of [MAX_AMOUNT - 1n, MAX_AMOUNT, 8n])
    await market.submit("maker", `${amount}uatom`, "1uusd");
  await market.chain.setBlocked(market.address("maker"));
  await market.send("maker", { cancel_all: {} });
  const claim = () =>
    market.send("maker", { claim: { asset_info: market.info("uatom"), to: market.address("taker") } });
  for (const amount of [MAX_AMOUNT, MAX_AMOUNT, 7n])
    expect((await claim()).payouts).toEqual([`taker ${amount}uatom`]);
  await expectRefusal(claim(), /^nothing to claim/);
});
