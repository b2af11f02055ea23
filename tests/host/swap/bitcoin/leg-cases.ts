// What a leg does on any node. It runs on the mock of Core here, and on the real nodes in tests/bitcoin.
import { sha256Hex } from "../../../../host/client/sha256";
import { addressOf } from "../../../../host/swap/bitcoin/address";
import { signed } from "../../../../host/swap/bitcoin/transaction";
import { decode, txidOf } from "./miner";
import { AMOUNT, feeIn, FUNDS, newSwap, notebookWith } from "./parties";

/** The x coordinate of the curve's generator, which is a valid Taproot key. */
const TAPROOT = "512079be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798";

const OP_TRUE = Uint8Array.of(0x51);

export function legCases(minerOf) {
  let miner;
  beforeEach(async () => {
    miner = minerOf();
    await miner.mine();
  });
  const waitingIds = async () => (await miner.waiting()).map(txidOf);

  test("a lock is made once, followed to its depth, and redeemed", async () => {
    const { payer, payee, secret, states } = await newSwap(miner, { settings: { confirmations: 2 } });
    await payee.purse.requireFundsOf(payer.address, AMOUNT, await payer.purse.requireCanPay(AMOUNT));
    expect(await states()).toEqual(["absent", "absent"]);
    await expect(payee.leg.redeem(secret, 0)).rejects.toThrow("there is no lock to redeem");
    const fundingFee = feeIn(await payer.leg.lock(0));
    expect([await payer.leg.lock(0), await (await payer.restarted()).lock(0)]).toEqual([
      undefined,
      undefined,
    ]);
    expect(await states()).toEqual(["pending", "absent"]);
    await expect(payer.purse.requireCanPay(AMOUNT)).rejects.toThrow("can spend 0");
    await miner.mine();
    const shallow = { isFinal: false, isPastDeadline: false, detail: "1 of 2 confirmations" };
    expect(await payee.leg.inspect()).toMatchObject({ state: "open", ...shallow });
    await miner.mine();
    expect([await payer.leg.lock(0), await payer.leg.findSecret()]).toEqual([undefined, undefined]);
    expect(await payee.leg.inspect()).toMatchObject({ state: "open", isFinal: true });

    const amount = AMOUNT - feeIn(await payee.leg.redeem(secret, 0));
    const [transaction] = await waitingIds();
    expect([await states(), await payer.leg.findSecret()]).toEqual([["open", "open"], secret]);
    await miner.mine();
    const payout = { transaction, address: payee.address, amount: String(amount) };
    expect(await payer.leg.inspect()).toMatchObject({ state: "redeemed", ...shallow, payout });
    expect(await payee.leg.redeem(secret, 1)).toBeUndefined();
    expect(await miner.balanceOf(payee.address)).toBe(amount);
    expect(await miner.balanceOf(payer.address)).toBe(FUNDS - AMOUNT - fundingFee);
  });

  test("a refund waits until the median time is past the deadline, and not a second longer", async () => {
    const { payer, deadline, states, locked } = await newSwap(miner);
    await locked();
    await miner.reach(deadline);
    expect(await payer.leg.inspect()).toMatchObject({
      isPastDeadline: false,
      time: BigInt(deadline) * 10n ** 9n,
    });
    await expect(payer.leg.refund(0)).rejects.toThrow("until the median time has gone on by 1 s");
    await miner.reach(deadline + 1);
    const before = await miner.balanceOf(payer.address);
    const fee = feeIn(await payer.leg.refund(0));
    await miner.mine();
    expect([await states(), await payer.leg.findSecret()]).toEqual([["refunded", "refunded"], undefined]);
    expect(await miner.balanceOf(payer.address)).toBe(before + AMOUNT - fee);
  });

  test("a late redeem that replaces the refund gives the secret, which outlasts its own replacement", async () => {
    const { payer, payee, terms, secret, deadline, states, locked } = await newSwap(miner);
    await locked();
    await miner.reach(deadline + 1);
    const refundFee = feeIn(await payer.leg.refund(0));
    expect(await payer.leg.findSecret()).toBeUndefined();
    const redeemFee = feeIn(await payee.leg.redeem(secret, 0));
    expect(redeemFee).toBeGreaterThan(refundFee);
    const onlooker = payer.purse.legOf(terms, "taker", notebookWith(payer.notebook.read()));
    expect(await onlooker.findSecret()).toBe(secret);
    expect(feeIn(await payer.leg.refund(0))).toBeGreaterThan(redeemFee);
    await miner.mine();
    expect(await states()).toEqual(["refunded", "refunded"]);
    expect(await (await payer.restarted()).findSecret()).toBe(secret);
  });

  test("a secret that never was in the mempool is read from its block, with no key and no writing", async () => {
    const { payer, terms, secret, locked, redeemOf } = await newSwap(miner);
    await miner.mineBlock([decode(redeemOf(await locked(), 1_000n))]);
    const purse = await payer.open({}, { address: payer.address });
    const leg = purse.legOf(terms, "taker", { read: payer.notebook.read, write() {} });
    expect([(await leg.inspect()).state, await leg.findSecret()]).toEqual(["redeemed", secret]);
    await expect(leg.refund(0)).rejects.toThrow(`this needs the key of ${payer.address}`);
  });

  test("a reorganisation takes a lock and a redeem back, and both land again", async () => {
    const { payer, payee, secret, states, locked } = await newSwap(miner);
    await locked();
    await payee.leg.redeem(secret, 0);
    await miner.mine();
    expect(await states()).toEqual(["redeemed", "redeemed"]);
    await miner.undo(1);
    expect(await states()).toEqual(["open", "open"]);
    await miner.undo(1);
    await miner.mineEmpty(3);
    expect(await states()).toEqual(["pending", "absent"]);
    await payer.leg.lock(0);
    await miner.mine();
    await payee.leg.redeem(secret, 0);
    await miner.mine();
    expect(await states()).toEqual(["redeemed", "redeemed"]);
  });

  test("a lock is found below the height of the agreement, after a reorganisation that deep", async () => {
    const { payer, payee, terms } = await newSwap(miner);
    await miner.mineEmpty(9);
    const leg = payee.purse.legOf(terms, "taker", notebookWith(await payee.purse.firstNotes()));
    await payer.leg.lock(0);
    const funding = await miner.waiting();
    await miner.undo(7);
    await miner.mineBlock(funding);
    await miner.mineEmpty(8);
    expect([(await leg.inspect()).state, (await payer.leg.inspect()).state]).toEqual(["open", "open"]);
  });

  test("a pending lock is cancelled, and is missed once that is deep", async () => {
    const { payer, states } = await newSwap(miner, {
      settings: { confirmations: 2 },
      funds: [AMOUNT, AMOUNT / 2n],
    });
    await payer.leg.lock(0);
    const fee = feeIn(await payer.leg.refund(0));
    expect(await payer.leg.refund(0)).toBeUndefined();
    await expect(payer.leg.lock(0)).rejects.toThrow("the funding's coins are being spent by");
    await miner.mine();
    expect([await payer.leg.lock(0), await payer.leg.refund(0)]).toEqual([undefined, undefined]);
    expect(await states()).toEqual(["pending", "absent"]);
    await miner.mine();
    expect(await states()).toEqual(["missed", "absent"]);
    expect(await miner.balanceOf(payer.address)).toBe(AMOUNT + AMOUNT / 2n - fee);
  });

  test("a funding that lands in spite of its cancellation is an open lock", async () => {
    const { payer, states } = await newSwap(miner);
    await payer.leg.lock(0);
    const funding = await miner.waiting();
    await payer.leg.refund(0);
    await miner.mineBlock(funding);
    expect(await states()).toEqual(["open", "open"]);
  });

  test("a spend of the funding's coins by the user's own wallet is not outbid", async () => {
    const { payer, coins, states, plainSpendOf } = await newSwap(miner);
    await payer.leg.lock(0);
    await miner.call("sendrawtransaction", plainSpendOf(coins[0], 50_000n), 0);
    const wallets = await waitingIds();
    await expect(payer.leg.lock(1)).rejects.toThrow(wallets[0]);
    expect([await payer.leg.refund(1), await waitingIds()]).toEqual([
      expect.stringContaining(wallets[0]),
      wallets,
    ]);
    await miner.mine();
    expect(await states()).toEqual(["missed", "absent"]);
  });

  test("each block that passes a transaction over raises its fee, and any version may land", async () => {
    const { payer, payee, secret, states } = await newSwap(miner);
    for (const send of [() => payer.leg.lock(0), () => payee.leg.redeem(secret, 0)]) {
      const fees = [feeIn(await send())];
      const first = await miner.waiting();
      for (let blocks = 0; blocks < 2; blocks++) {
        await miner.mineEmpty();
        fees.push(feeIn(await send()));
        expect(await send()).toBeUndefined();
      }
      expect([fees[1] > fees[0], fees[2] > fees[1], (await waitingIds()).length]).toEqual([true, true, 1]);
      await miner.mineBlock(first);
    }
    expect(await states()).toEqual(["redeemed", "redeemed"]);
  });

  test("a rival with a costly child is outbid only in a hurry", async () => {
    const { payer, payee, secret, deadline, states, locked, refundOf, plainSpendOf } = await newSwap(miner);
    const coin = await locked();
    await miner.reach(deadline + 1);
    const parent = await miner.call("sendrawtransaction", refundOf(coin, 1_000n), 0);
    const child = plainSpendOf({ outpoint: `${parent}:0`, amount: AMOUNT - 1_000n }, 2_000_000n);
    await miner.call("sendrawtransaction", child, 0);
    await expect(payee.leg.redeem(secret, 0.5)).rejects.toThrow(/insufficient.* fee/);
    expect(await payer.leg.findSecret()).toBeUndefined();
    const fee = feeIn(await payee.leg.redeem(secret, 1));
    expect([fee > 2_001_000n, fee <= AMOUNT / 2n]).toEqual([true, true]);
    await miner.mine();
    expect(await states()).toEqual(["redeemed", "redeemed"]);
  });

  test.each([
    ["P2TR", TAPROOT],
    ["P2WSH", `0020${"11".repeat(32)}`],
    ["P2SH", `a914${"22".repeat(20)}87`],
    ["P2PKH", `76a914${"33".repeat(20)}88ac`],
  ])("a payout address changed to %s is honoured by the next version", async (_type, script) => {
    const { payee, secret, locked } = await newSwap(miner);
    await locked();
    await payee.leg.redeem(secret, 0);
    const payout_address = addressOf(script, miner.network);
    const leg = await payee.restarted({ payout_address });
    const amount = AMOUNT - feeIn(await leg.redeem(secret, 0));
    await miner.mine();
    expect((await leg.inspect()).payout).toMatchObject({ address: payout_address, amount: String(amount) });
    expect([await miner.balanceOf(script), await miner.balanceOf(payee.address)]).toEqual([amount, 0n]);
  });

  test("a wrong amount is a fault, and the right one after it is the lock", async () => {
    const { payee, lock, locked } = await newSwap(miner);
    await miner.pay(lock.output, AMOUNT - 1n);
    expect(await payee.leg.inspect()).toMatchObject({
      state: "absent",
      fault: "amount is 9999999, not 10000000",
    });
    await locked();
    const view = await payee.leg.inspect();
    expect([view.state, view.fault]).toEqual(["open", undefined]);
  });

  test("another's payment is not one's own lock, but the secret in its spend counts", async () => {
    const { payer, lock, secret, states, locked, redeemOf } = await newSwap(miner);
    const decoy = await miner.pay(lock.output, AMOUNT);
    expect(await states()).toEqual(["absent", "open"]);
    await locked();
    await miner.call("sendrawtransaction", redeemOf(decoy, 2_000n), 0);
    expect(await payer.leg.findSecret()).toBe(secret);
    await miner.mine();
    expect(await states()).toEqual(["open", "redeemed"]);
  });

  test("a refund takes all that was paid to the address and is worth its fee", async () => {
    const { payer, lock, coins, deadline, states, locked } = await newSwap(miner, {
      funds: [FUNDS, 2n * AMOUNT],
    });
    await locked();
    const second = {
      coins: [coins[1]],
      payment: { script: lock.output, amount: AMOUNT },
      rest: payer.script,
    };
    await miner.mineBlock([decode(signed(second, 2_000n, payer.key))]);
    await miner.pay(lock.output, 700_000n);
    await miner.pay(lock.output, 5_000n);
    await miner.reach(deadline + 1);
    await payer.leg.refund(0);
    await miner.mine();
    expect([await states(), await miner.balanceOf(lock.output)]).toEqual([["refunded", "refunded"], 5_000n]);
  });

  test("a coinbase is neither a coin nor a final lock until it is mature", async () => {
    const { payer, payee, lock, secret } = await newSwap(miner, { funds: [] });
    await miner.mineBlock([], { script: lock.output, amount: AMOUNT });
    await miner.mineBlock([], { script: payer.script, amount: FUNDS });
    await miner.mineEmpty(97);
    expect(await payee.leg.inspect()).toMatchObject({ isFinal: false, detail: "99 of 100 confirmations" });
    await expect(payee.leg.redeem(secret, 0)).rejects.toThrow("cannot be spent yet");
    await miner.mineEmpty();
    await expect(payer.leg.lock(0)).rejects.toThrow(
      /can spend 0.* 30000000\w+ more has too few confirmations/,
    );
    await payee.leg.redeem(secret, 0);
    await miner.mineEmpty();
    await payer.leg.lock(0);
    expect(await waitingIds()).toHaveLength(2);
  });

  test("odd transactions do not hide the lock", async () => {
    const { payer, states } = await newSwap(miner);
    const anyone = await miner.pay(`0020${sha256Hex(OP_TRUE)}`, 100_000n);
    const input = { txid: Buffer.from(anyone.outpoint.slice(0, 64), "hex"), index: 0, sequence: 0xffffffff };
    const scripts = [[], [0x4c], [0x4e, 0xff, 0xff, 0xff, 0xff], [0x60, 2, 1, 1], Array(20_000).fill(0x61)];
    const outputs = scripts.map((bytes, amount) => ({
      amount: BigInt(amount),
      script: Uint8Array.from(bytes),
    }));
    const odd = {
      version: -7,
      lockTime: 0,
      inputs: [{ ...input, finalScriptSig: new Uint8Array() }],
      outputs,
    };
    await payer.leg.lock(0);
    await miner.mineBlock([{ ...odd, segwitFlag: true, witnesses: [[OP_TRUE]] }, ...(await miner.waiting())]);
    expect(await states()).toEqual(["open", "open"]);
  });
}
