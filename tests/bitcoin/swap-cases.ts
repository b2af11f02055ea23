// Whole swaps between two processes.
import { readFileSync, rmSync } from "node:fs";
import { larger } from "../../host/client/order-cost";
import { addressOf, scriptOf } from "../../host/swap/bitcoin/address";
import { bitcoinKeyOf } from "../../host/swap/bitcoin/key";
import { lockOf } from "../../host/swap/bitcoin/lock-script";
import { signed } from "../../host/swap/bitcoin/transaction";
import { vsizeOf } from "../host/swap/bitcoin/core-chain";
import { decode, txidOf } from "../host/swap/bitcoin/miner";
import { BTC, FUNDS, kill, LUX, openMarket, otherThan, ROLES } from "../host/swap/bitcoin/market";
import { killedAtEachNews } from "../host/swap/lives";
import { startNode } from "./nodes";

/** The high rate on a node that has no estimate: 100 sat/vB. */
const MOST_FEE = 16_400n;
const ELSEWHERE = `0020${"11".repeat(32)}`;

const feesOf = (what, { stderr }) =>
  [...stderr.matchAll(new RegExp(`sent the ${what} \\w+ with a fee of (\\d+)`, "g"))].map(([, fee]) =>
    BigInt(fee),
  );

/** Each of `sides` is the party that pays bitcoin, and what it gets for it. */
export function swapCases(kind, sides) {
  describe.each(sides)("the %s pays bitcoin for %s", (payer, asset) => {
    const payee = otherThan(payer);
    let market, miner;
    beforeEach(async () => {
      market = await openMarket(kind, await startNode(kind), payer, asset);
      ({ miner } = market);
    });
    afterEach(() => market.close());

    const startBoth = () => ({ taker: market.start("taker"), maker: market.start("maker") });
    const endsOf = async (parties, mine = undefined) => {
      const [maker, taker] = await market.mining(Promise.all(ROLES.map((role) => parties[role].ended)), mine);
      expect([maker, taker]).toMatchObject([{ code: 0 }, { code: 0 }]);
      return { maker, taker };
    };

    /** Gives the fees of the funding and of the redeem. */
    async function expectTraded() {
      const [paid, got] = [await market.holdingsOf(payer), await market.holdingsOf(payee)];
      expect([paid.lux, got.lux]).toEqual([LUX, 0n]);
      const [funding, redeem] = [FUNDS - BTC - paid.btc, BTC - got.btc];
      // btcd takes its estimate from the mined funding, and a redeem may pay four times the estimate.
      const mostRedeem = kind === "btcd" ? larger(MOST_FEE, 4n * funding) : MOST_FEE;
      expect(funding).toBeGreaterThan(0n);
      expect(funding).toBeLessThanOrEqual(MOST_FEE);
      expect(redeem).toBeGreaterThan(0n);
      expect(redeem).toBeLessThanOrEqual(mostRedeem);
      return [funding, redeem];
    }

    test("they trade, and status tells how far they are", async () => {
      const parties = startBoth();
      await parties[payer].says(/sent the funding/);
      expect(await market.statusOf(payer)).toMatchObject({
        own_lock: { state: "pending" },
        next: expect.stringMatching(
          /^your funding [\da-f]{64} waits for a block, and the \w+ command raises/,
        ),
        outcome: null,
      });
      await miner.mine();
      expect((await market.statusOf(payee)).other_lock).toEqual({
        state: "open",
        final: false,
        text: expect.stringMatching(/^locked, 1 of 2 confirmations, at (bcrt|rltc)1q\w{58}$/),
      });
      const ends = await endsOf(parties);
      const [, fee] = await expectTraded();
      const { chainId, denom } = miner.network;
      expect(ends[payee].stdout).toContain(
        `paid ${BTC - fee}${denom} on ${chainId} to ${market.addresses[payee].btc}`,
      );
      for (const role of ROLES) expect((await market.statusOf(role)).outcome).toBe("traded");
    });

    test("both are killed at each new thing that they say, and still trade once", async () => {
      const deathsOf = (role) => killedAtEachNews((variables) => market.start(role, { variables }));
      const [paying, paid] = await market.mining(Promise.all([payer, payee].map(deathsOf)));
      expect(paying).toContainEqual(expect.stringMatching(/^sent the funding/));
      expect(paid).toContainEqual(expect.stringMatching(/^sent the redeem/));
      await expectTraded();
    });

    test("each gets its refund: the maker by itself, and the taker from its record and key", async () => {
      const { maker, taker } = startBoth();
      await taker.says(payer === "taker" ? /sent the funding/ : /^locked/m);
      await kill(taker);
      await market.mining(maker.says(/waiting for the taker to redeem/));
      rmSync(market.pathOf("taker.json"));
      const recover = () =>
        market.command("recover", "taker.record.json", "--mnemonic-file", "taker.key").ended;
      expect(await recover()).toMatchObject({
        code: 1,
        stderr: expect.stringContaining("the recovery is not finished. Give --wait"),
      });
      const { terms } = market.recordOf("taker");
      await market.pass(terms.maker.deadline);
      await market.mining(maker.says(/the taker did not redeem; the order is open again/));
      expect(await market.statusOf("taker")).toMatchObject({
        own_lock: { state: "open" },
        other_lock: { state: "refunded" },
      });
      await market.pass(terms.taker.deadline);
      expect(await market.mining(recover())).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/^You have .* back/),
      });
      const { lux, btc } = await market.holdingsOf(payer);
      expect([lux, btc < FUNDS, btc >= FUNDS - 2n * MOST_FEE]).toEqual([0n, true, true]);
      expect(await market.holdingsOf(payee)).toEqual({ lux: LUX, btc: 0n });
    });

    test("a lock that a reorganisation takes back is not acted on until it is deep again", async () => {
      const parties = startBoth();
      await parties[payer].says(/sent the funding/);
      await miner.mine();
      await parties[payee].says(/1 of 2 confirmations/);
      await miner.undo(1);
      await miner.mineEmpty(3);
      await parties[payee].says(
        /1 of 2 confirmations[^]*(waiting for the taker's lock\n|the maker has not locked yet)/,
      );
      expect(await market.statusOf(payee)).toMatchObject({
        stage: payee === "maker" ? "holding" : "locking",
        other_lock: { state: "absent" },
      });
      await endsOf(parties);
      await expectTraded();
    });

    test("in a fee spike both raise their fees until blocks take them", async () => {
      const inputs = { 2: FUNDS, 1: BTC };
      const feeOf = ({ outputs }) =>
        outputs.reduce((left, { amount }) => left - amount, inputs[outputs.length]);
      const paysEnough = (transaction) => feeOf(transaction) >= 60n * vsizeOf(transaction);
      // btcd's estimate learns of the spike from the funding, so there the first redeem pays enough. It is passed over too.
      let firstRedeem;
      const isFirstRedeem = (transaction) =>
        transaction.outputs.length === 1 && (firstRedeem ??= txidOf(transaction)) === txidOf(transaction);
      const ends = await endsOf(startBoth(), async () =>
        miner.mineBlock((await miner.waiting()).filter((next) => !isFirstRedeem(next) && paysEnough(next))),
      );
      const sent = [feesOf("funding", ends[payer]), feesOf("redeem", ends[payee])];
      expect(sent[0].length).toBeGreaterThan(2);
      expect(sent[1].length).toBeGreaterThan(kind === "btcd" ? 1 : 2);
      const leaps = (fees) => fees.filter((fee, at) => at > 0 && 2n * fee > 3n * fees[at - 1]);
      expect(sent.map(leaps)).toEqual([[], []]);
      const paid = await expectTraded();
      expect(paid.map((fee, at) => fee > 9_000n && sent[at].includes(fee))).toEqual([true, true]);
    });

    test("locks with a wrong amount, script and deadline get nothing", async () => {
      const parties = startBoth();
      await parties[payer].says(/sent the funding/);
      await kill(parties[payer]);
      const { terms } = market.recordOf(payer);
      const agreed = terms[payer];
      const lockWith = (fields) =>
        lockOf({ ...terms, [payer]: { ...agreed, ...fields } }, payer, miner.network).output;
      // One transaction takes the funding's coin, so that the right lock can never land.
      const key = await bitcoinKeyOf(
        readFileSync(market.pathOf(`${payer}.key`), "utf8"),
        miner.settings.bitcoin,
      );
      const payment = { script: lockWith({}), amount: BTC - 1n };
      await miner.mineBlock([
        decode(
          signed({ coins: [market.coin], payment, rest: scriptOf(key.address, miner.network) }, 2_000n, key),
        ),
      ]);
      await miner.pay(lockWith({ recipient: agreed.sender }), BTC);
      await miner.pay(lockWith({ deadline: String(BigInt(agreed.deadline) - 10n ** 9n) }), BTC);
      await miner.mineEmpty(2);
      await parties[payee].says(/lock is wrong: its amount is 99999999, not 100000000/);
      expect((await market.statusOf(payee)).other_lock.state).toBe("absent");

      await market.pass(terms.taker.deadline);
      if (payee === "maker") await parties.maker.says(/not 100000000; the order is open again/);
      else
        expect(await parties.taker.ended).toMatchObject({
          code: 1,
          stderr: expect.stringContaining("was refunded"),
        });
      expect(await market.holdingsOf(payee)).toEqual({ lux: LUX, btc: 0n });
      expect(await market.statusOf(payer)).toMatchObject({ own_lock: { state: "missed" } });
    });

    test("a party that is gone after the secret is out recovers its bitcoin to any address", async () => {
      const parties = startBoth();
      await market.mining(parties[payee].says(/sent the redeem/), async () => {
        const waiting = await miner.waiting();
        await miner.mineBlock(waiting.filter(({ outputs }) => outputs.length === 2));
      });
      await kill(parties[payee]);
      const to = addressOf(ELSEWHERE, miner.network);
      const recovery = market.command(
        "recover",
        `${payee}.record.json`,
        "--mnemonic-file",
        `${payee}.key`,
        "--to",
        to,
      );
      await recovery.says(/sent the redeem/);
      const ends = await market.mining(Promise.all([recovery.ended, parties[payer].ended]));
      const { payout } = market.recordOf(payee);
      expect(ends).toMatchObject([{ code: 0, stdout: expect.stringContaining(` to ${to}`) }, { code: 0 }]);
      expect([await miner.balanceOf(to), (await market.holdingsOf(payer)).lux]).toEqual([
        BigInt(payout.amount),
        LUX,
      ]);
    });
  });
}
