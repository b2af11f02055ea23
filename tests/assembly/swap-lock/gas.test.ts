import { attribute, HASH, newLocks } from "./locks";

test("lock, redeem and refund cost exactly this much contract gas", async () => {
  const locks = await newLocks();
  const coins = await locks.lock({ reference: HASH, lock_before: String(locks.deadline) });
  const tokens = await locks.lockTokens({ reference: HASH, lock_before: String(locks.deadline) });
  const redeemed = await locks.redeem(attribute(coins, "id"));
  await locks.chain.advanceTime(100);
  const refunded = await locks.refund(attribute(tokens, "id"));
  expect({
    lockCoins: coins.trace[0].contractGas.total,
    lockTokens: tokens.trace[0].calls[0].contractGas.total,
    redeemCoins: redeemed.trace[0].contractGas.total,
    refundTokens: refunded.trace[0].contractGas.total,
  }).toMatchInlineSnapshot(`
   {
     "lockCoins": 8671,
     "lockTokens": 9716,
     "redeemCoins": 6835,
     "refundTokens": 6023,
   }
  `);
});
