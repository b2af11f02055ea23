import { rpcError } from "./core-mock";
import { decode } from "./miner";
import { onCore } from "./on-core";
import { AMOUNT, FUNDS, newSwap } from "./parties";

let core, miner;
onCore((...given) => ([core, miner] = given));

test("the node's coins are searched once, and later ones are found in blocks", async () => {
  const { payer } = await newSwap(miner, { funds: [AMOUNT] });
  await expect(payer.purse.requireCanPay(AMOUNT)).rejects.toThrow(
    `${payer.address} can spend 10000000sat on bitcoin-regtest, and needs 10003354sat for the lock, its fee and change`,
  );
  await miner.pay(payer.address, 5_000n);
  expect(await payer.purse.requireCanPay(AMOUNT)).toHaveLength(2);
  await payer.leg.lock(0);
  expect(core.count("scantxoutset")).toBe(1);
});

test("a search waits for another's, and one that is aborted is not taken for no coins", async () => {
  const { payer, coins } = await newSwap(miner);
  const { scantxoutset } = core.methods;
  core.methods.scantxoutset = (...params) => {
    const count = core.count("scantxoutset");
    if (count === 1) throw rpcError(-8, 'Scan already in progress, use action "abort" or "status"');
    return count === 2 ? { success: false, unspents: [] } : scantxoutset(...params);
  };
  await expect(payer.purse.requireCanPay(AMOUNT)).rejects.toThrow("was aborted");
  expect(await payer.purse.requireCanPay(AMOUNT)).toEqual([coins[0].outpoint]);
});

test("without scantxoutset, blocks are read from scan_from", async () => {
  const { payer, coins } = await newSwap(miner, { funds: [FUNDS, 2n * AMOUNT] });
  delete core.methods.scantxoutset;
  const from = async (scan_from) => (await payer.open({ scan_from })).requireCanPay(AMOUNT);
  const { height } = core.chain.tip;
  expect([await from(height - 2), await from(height - 1)]).toEqual(coins.map(({ outpoint }) => [outpoint]));
  await expect(from(height + 1)).rejects.toThrow(`but the newest block is ${height}`);
});

test("the largest coins are taken, and none that costs more than it brings", async () => {
  const { payer, coins } = await newSwap(miner, { funds: [600n, 4_000_000n, 6_005_000n] });
  expect(await payer.purse.requireCanPay(AMOUNT)).toEqual([coins[2].outpoint, coins[1].outpoint]);
});

test("the other party's coins count once each, if they are its own and free", async () => {
  const { payer, payee, coins, plainSpendOf } = await newSwap(miner, { funds: [AMOUNT, 5_000n] });
  const [large, small] = coins.map(({ outpoint }) => outpoint);
  const check = (amount, named) => payee.purse.requireFundsOf(payer.address, amount, named);
  await check(AMOUNT + 5_000n, [large, small]);
  await expect(
    check(AMOUNT + 1n, [large, large, miner.coin.outpoint, `${"00".repeat(32)}:0`]),
  ).rejects.toThrow(`${payer.address} shows 10000000sat on bitcoin-regtest, less than 10000001sat`);
  await miner.call("sendrawtransaction", plainSpendOf(coins[0], 1_000n));
  await expect(check(AMOUNT, [large, small])).rejects.toThrow("shows 5000sat");
  await expect(check(AMOUNT, undefined)).rejects.toThrow("shows 0sat");
  await expect(check(AMOUNT, ["x"])).rejects.toThrow("is not a coin of the form TXID:INDEX");
  await expect(check(AMOUNT, Array(51).fill(large))).rejects.toThrow("the most is 50");
});

test("coins that a waiting transaction spends are named as such", async () => {
  const { payer } = await newSwap(miner);
  await payer.leg.lock(0);
  await expect((await payer.open()).requireCanPay(AMOUNT)).rejects.toThrow(
    /can spend 0sat .*; 30000000sat more is being spent by a transaction that waits for a block$/,
  );
});

test("a funding's coins that the user's wallet has spent are not called a cancellation", async () => {
  const { payer, coins, plainSpendOf } = await newSwap(miner);
  await payer.leg.lock(0);
  await miner.mineBlock([decode(plainSpendOf(coins[0], 1_000n))]);
  expect(await payer.leg.inspect()).toMatchObject({ state: "missed", cancellation: undefined });
});
