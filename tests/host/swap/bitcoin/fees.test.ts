import { addressOf } from "../../../../host/swap/bitcoin/address";
import { vsizeOf } from "./core-chain";
import { rpcError } from "./core-mock";
import { onCore } from "./on-core";
import { AMOUNT, feeIn, FUNDS, newSwap } from "./parties";

let core, miner;
onCore((...given) => ([core, miner] = given));

/** Of a redeem to a P2WPKH address, and of a funding from one coin, in vB. */
const [REDEEM, FUNDING] = [152n, 153n];

async function redeeming(options = {}) {
  const swap = await newSwap(miner, options);
  await swap.locked();
  return { ...swap, redeem: (hurry = 0) => swap.payee.leg.redeem(swap.secret, hurry) };
}

/** The fees of the versions that are sent while blocks pass them over. */
async function feesOver(blocks, send) {
  const fees = [];
  for (let passed = 0; passed < blocks; passed++) {
    const news = await send();
    if (news) fees.push(feeIn(news));
    await miner.mineEmpty();
  }
  return fees;
}

test.each([
  ["the estimate", 7_000n, 100n, 7n],
  ["the mempool's minimum, if that is more", 7_000n, 9_000n, 9n],
  ["1 sat/vB, if both are less", 200n, 100n, 1n],
  ["10 sat/vB, if there is no estimate", undefined, 100n, 10n],
])("the first version pays %s", async (_what, estimate, leastRate, rate) => {
  const { redeem } = await redeeming();
  core.estimate = estimate;
  core.chain.leastRate = leastRate;
  expect(feeIn(await redeem())).toBe(rate * REDEEM);
});

test("a node whose estimator is off still gets a transaction", async () => {
  const { redeem } = await redeeming();
  core.methods.estimatesmartfee = () => {
    throw rpcError(-32603, "Fee estimation disabled");
  };
  expect(feeIn(await redeem())).toBe(10n * REDEEM);
});

test("ordinary raises stop at 100 sat/vB, or at four times the estimate", async () => {
  const { redeem } = await redeeming();
  expect(await feesOver(9, redeem)).toEqual([1_520n, 2_280n, 3_420n, 5_130n, 7_695n, 11_542n, 100n * REDEEM]);
  core.estimate = 300_000n;
  const fees = await feesOver(6, redeem);
  expect([fees[0], fees.at(-1)]).toEqual([300n * REDEEM, 1_200n * REDEEM]);
});

test("hurry raises a fee in steps, from half time on, with no block between", async () => {
  const { redeem } = await redeeming();
  const raisedAt = [];
  for (let percent = 0; percent <= 70; percent += 2) if (await redeem(percent / 100)) raisedAt.push(percent);
  expect(raisedAt).toEqual([0, 50, 56, 60, 66, 70]);
});

test("at the end a spend begins near the market and goes up to half, past the node's own cap", async () => {
  const { redeem } = await redeeming();
  const fees = await feesOver(14, () => redeem(1));
  expect([fees[0], fees[1], fees.at(-1)]).toEqual([30n * REDEEM, 60n * REDEEM, AMOUNT / 2n]);
});

test("a funding's fee stays modest in any hurry, and it can still be cancelled", async () => {
  const { payer } = await newSwap(miner);
  expect((await feesOver(5, () => payer.leg.lock(1))).at(-1)).toBe(100n * FUNDING);
  expect(await payer.leg.refund(0)).toMatch(/^sent the cancellation/);
});

test.each([
  ["4", [FUNDS]],
  ["50", [FUNDS]],
  ["50", [AMOUNT / 2n, AMOUNT / 3n, AMOUNT / 4n]],
])(
  "under a max_fee_rate of %s a funding at its limit can still be cancelled",
  async (max_fee_rate, funds) => {
    const { payer } = await newSwap(miner, { settings: { max_fee_rate }, funds });
    await feesOver(5, () => payer.leg.lock(0));
    expect(await payer.leg.lock(1)).toBeUndefined();
    expect(await payer.leg.refund(0)).toMatch(/^sent the cancellation/);
  },
);

test("a cancellation outbids a funding from dearer times, also one that only peers still hold", async () => {
  const { payer } = await newSwap(miner);
  core.estimate = 900_000n;
  const fundingFee = feeIn(await payer.leg.lock(0));
  core.estimate = 1_000n;
  core.chain.mempool.clear();
  expect(feeIn(await payer.leg.refund(0))).toBe(fundingFee + 110n);
});

test("at the end a cancellation goes up to half of the lock, not of its coins", async () => {
  const { payer } = await newSwap(miner);
  await payer.leg.lock(0);
  expect((await feesOver(14, () => payer.leg.refund(1))).at(-1)).toBe(AMOUNT / 2n);
});

test("a funding is raised only as far as its change allows", async () => {
  const { payer } = await newSwap(miner, { funds: [AMOUNT + 4_000n] });
  expect((await feesOver(5, () => payer.leg.lock(0))).at(-1)).toBe(4_000n - 294n);
});

test("max_fee_rate holds in any hurry, and the secret is kept from a node that would refuse it", async () => {
  const { redeem } = await redeeming({ settings: { max_fee_rate: "25.5" } });
  await feesOver(4, () => redeem(1));
  const [last] = core.chain.mempool.values();
  const rate = (core.chain.feeOf(last) * 1000n) / vsizeOf(last);
  expect([rate > 25_000n, rate <= 25_500n]).toEqual([true, true]);
  core.chain.mempool.clear();
  core.chain.leastRate = 26_000n;
  core.calls = [];
  await expect(redeem(1)).rejects.toThrow(
    "the redeem needs a fee of 3952sat, and may pay 3850sat for now; raise or remove max_fee_rate",
  );
  expect(core.count("sendrawtransaction")).toBe(0);
});

test("a refusal as too cheap is answered at once with more", async () => {
  const { redeem } = await redeeming();
  core.methods.getmempoolinfo = () => ({});
  core.chain.leastRate = 30_000n;
  expect(feeIn(await redeem())).toBe(5_130n);
});

test("a party does not begin while fees are above a quarter of max_fee_rate", async () => {
  const { payer } = await newSwap(miner, { settings: { max_fee_rate: "20" } });
  core.estimate = 5_000n;
  await payer.purse.requireCanPay(AMOUNT);
  core.estimate = 5_001n;
  for (const check of ["requireCanPay", "requireCanReceive"])
    await expect(payer.purse[check](AMOUNT)).rejects.toThrow(
      "is 5.001 sat/vB, more than a quarter of max_fee_rate, 20 sat/vB",
    );
});

test("without an estimate the usual 10 sat/vB is held against max_fee_rate", async () => {
  const { payer } = await newSwap(miner, { settings: { max_fee_rate: "39" } });
  await expect(payer.purse.requireCanPay(AMOUNT)).rejects.toThrow(
    "is 10 sat/vB (assumed, as the node has no estimate), more than a quarter of max_fee_rate",
  );
});

test.each([
  [{ max_fee_rate: "20" }, AMOUNT, 10_000n, "more than half of max_fee_rate, 20 sat/vB"],
  [{}, 32_800n, 50_000n, "a spend costs more than a quarter of 32800sat"],
])("with %j an agreed lock of %p is in trouble above the rate %p", async (settings, amount, most, cause) => {
  const { payee } = await newSwap(miner, { settings });
  core.estimate = most;
  expect(await payee.purse.feeTrouble(amount)).toBeUndefined();
  core.estimate = most + 1n;
  expect(await payee.purse.feeTrouble(amount)).toContain(cause);
});

test("a cap that is not what holds a spend back is not blamed", async () => {
  const { redeem } = await redeeming({ settings: { max_fee_rate: "999999" } });
  core.chain.leastRate = 50_000_000n;
  await expect(redeem()).rejects.toThrow(/may pay 5000000sat for now$/);
});

test.each(["lock", "cancel", "redeem", "refund"])(
  "a block that takes the waiting version in the middle of a %s is no failure",
  async (what) => {
    const { payer, payee, secret, deadline, locked } = await newSwap(miner);
    if (what === "cancel") await payer.leg.lock(0);
    if (what === "redeem" || what === "refund") await locked();
    if (what === "refund") await miner.reach(deadline + 1);
    const send = () =>
      what === "redeem" ? payee.leg.redeem(secret, 0) : payer.leg[what === "lock" ? what : "refund"](0);
    await send();
    core.estimate = 50_000n;
    core.intercept = async (method) => {
      if (method !== "gettxspendingprevout" && method !== "gettxout") return;
      core.intercept = undefined;
      await miner.mine();
    };
    expect(await send()).toBeUndefined();
    const states = { lock: "open", cancel: "missed", redeem: "redeemed", refund: "refunded" };
    expect((await payer.leg.inspect()).state).toBe(states[what]);
  },
);

test("a redeem that is refused while a block comes is not taken for a secret that is out", async () => {
  const { redeem } = await redeeming();
  core.intercept = async (method) => {
    if (method === "sendrawtransaction") await miner.mineEmpty();
  };
  core.methods.sendrawtransaction = () => {
    throw rpcError(-26, "too-long-mempool-chain");
  };
  await expect(redeem()).rejects.toThrow("too-long-mempool-chain");
});

test.each([
  [{}, undefined, 32_800n],
  [{}, 50_000n, 65_600n],
  [{ max_fee_rate: "20" }, 5_000n, 6_560n],
  [
    {
      max_fee_rate: "4",
      payout_address: addressOf(`76a914${"33".repeat(20)}88ac`, { pubKeyHash: 0x6f, scriptHashes: [0xc4] }),
    },
    1_000n,
    1_312n,
  ],
])("with %j and the estimate %p the least amount is %p", async (settings, estimate, least) => {
  const { payer } = await newSwap(miner, { settings });
  core.estimate = estimate;
  for (const check of ["requireCanPay", "requireCanReceive"]) {
    await payer.purse[check](least);
    await expect(payer.purse[check](least - 1n)).rejects.toThrow(`into dust. The least is ${least}sat`);
  }
});
