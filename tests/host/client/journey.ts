import { createToken } from "../../../host/cli/test-market";
import { balanceOf } from "../../../host/client/asset";
import { LimitOrderClient } from "../../../host";

const E18 = 10n ** 18n;

/** Every kind of trade, in a coin and a token. Each party is `{ client, address }`, on any chain with uusd. */
export async function tradeEveryWay(makerAccount, takerAccount) {
  const holders = [makerAccount.address, takerAccount.address];
  const token = await createToken(makerAccount.client, holders[0], {
    symbol: "GOLD",
    decimals: 18,
    holders,
    units: 100n * E18,
  });
  const gold = (coins) => ({ token, amount: coins * E18 });
  const usd = (amount) => ({ denom: "uusd", amount });
  const maker = await LimitOrderClient.deploy(makerAccount.client, holders[0]);
  const taker = new LimitOrderClient(takerAccount.client, maker.address, holders[1]);

  expect(await maker.submitOrder({ offer: gold(10n), ask: usd(100n) })).toMatchObject({
    orderId: 1,
    spent: 0n,
    fills: [],
  });
  expect(await taker.executeOrder(1, usd(40n))).toMatchObject({
    received: 4n * E18,
    fills: [{ orderId: 1, maker: holders[0], sold: gold(4n), paid: usd(40n) }],
  });
  await maker.updateOrder({
    orderId: 1,
    offerAmount: 8n * E18,
    askAmount: 88n,
    expires: { height: 1_000_000 },
  });
  expect(await taker.order(1)).toEqual({
    id: 1,
    owner: holders[0],
    offer: gold(8n),
    ask: usd(88n),
    offerLeft: 8n * E18,
    askLeft: 88n,
    expires: { height: 1_000_000 },
  });
  expect(await taker.swap({ offer: usd(22n), minReceive: gold(2n) })).toMatchObject({
    spent: 22n,
    received: 2n * E18,
  });
  await expect(taker.swap({ offer: usd(11n), minReceive: gold(2n) })).rejects.toThrow("min_receive not met");

  const batch = await maker.batch([
    { cancel: 1 },
    { submit: { offer: gold(6n), ask: usd(72n) } },
    { submit: { offer: usd(45n), ask: gold(5n) } },
  ]);
  expect(batch.orderIds).toEqual([2, 3]);
  expect((await taker.executeOrder(3, gold(1n))).received).toBe(9n);
  expect(await taker.submitOrder({ offer: gold(5n), ask: usd(45n), execution: "match" })).toMatchObject({
    orderId: 4,
    spent: 4n * E18,
    received: 36n,
  });
  await maker.submitOrder({ offer: usd(10n), ask: gold(1n) });
  expect((await taker.matchOrders({ token }, { denom: "uusd" })).surplus).toEqual([gold(0n), usd(1n)]);
  expect(await taker.depth({ token }, { denom: "uusd" })).toEqual([
    { price: "0.000000000000000012", offerAmount: 6n * E18, askAmount: 72n, orderCount: 1 },
  ]);
  expect((await maker.cancelOrder(2)).refund).toBe(6n * E18);

  const trades = await taker.trades();
  expect(trades.map(({ orderId }) => orderId)).toEqual([1, 1, 3, 3, 4, 5]);
  expect(await taker.trades({ fromHeight: trades[1].height, toHeight: trades[2].height })).toEqual(
    trades.slice(1, 3),
  );
  const held = (address, info) => balanceOf(takerAccount.client, address, info);
  expect([await held(maker.address, { token }), await held(maker.address, { denom: "uusd" })]).toEqual([
    0n,
    0n,
  ]);
  expect(await held(holders[1], { token })).toBe(100n * E18);

  const pair = { base: { token }, quote: { denom: "uusd" } };
  const perGold = (usdUnits) => `0.${`${usdUnits}`.padStart(18, "0")}`;
  await maker.deposit([gold(10n), usd(5n)]);
  const ask = { ...pair, side: "sell", quantity: 10n * E18, price: perGold(11), clientId: "ask" };
  expect(
    await maker.batch([{ cancel: 1, optional: true }, { place: ask }], { useBalance: true }),
  ).toMatchObject({
    orderIds: [6],
    skipped: [{ index: 0 }],
    debited: [{ owner: holders[0], asset: gold(10n) }],
  });
  await maker.updateOrder({ clientId: "ask", price: perGold(10) });
  expect(
    await taker.placeOrder({ ...pair, side: "buy", quantity: 4n * E18, price: perGold(100) }),
  ).toMatchObject({
    spent: 40n,
    received: 4n * E18,
    fills: [{ orderId: 6, taker: holders[1] }],
  });
  expect((await maker.cancelAll({ pair: [pair.base, pair.quote] })).orderIds).toEqual([6]);
  expect((await maker.withdraw(pair.base)).received).toBe(6n * E18);
  expect(await maker.balances(holders[0])).toEqual([usd(45n)]);
}
