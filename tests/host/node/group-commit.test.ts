import { Chain } from "../../../host/chain";
import { getBalance } from "../../../host/chain/bank/bank";
import { DiskStore } from "../../../host/chain/store/disk-store";
import { Producer } from "../../../host/node/producer";
import { scratch } from "../../support/scratch";
import { served } from "./served";
import { hashOf, usd } from "./transactions";

afterEach(() => jest.restoreAllMocks());

async function threePayments() {
  const { chain, a, b, payment } = await served({ blockTimeMs: 3_600_000 }, await Chain.open(scratch()));
  const txs = await Promise.all([0, 1, 2].map((ahead) => payment({ signers: [{ ...a, ahead }] })));
  // However slow the machine, a group's time is never up.
  jest.spyOn(performance, "now").mockReturnValue(0);
  const producer = new Producer(chain.ledger, {});
  const sendAll = (all) => Promise.allSettled(all.map((tx) => producer.broadcast(tx)));
  return { chain, b, txs, sendAll };
}

test("transactions that arrive together share a commit, and each has its own block and state", async () => {
  const { chain, b, txs, sendAll } = await threePayments();
  const commits = jest.spyOn(DiskStore.prototype, "group");
  const answers = await sendAll([txs[0], txs[0], txs[2], txs[1], txs[2]]);
  expect(answers.map(({ value, reason }) => (reason ?? value.failure)?.code)).toEqual([
    undefined,
    19,
    32,
    undefined,
    undefined,
  ]);
  expect(commits).toHaveBeenCalledTimes(1);
  expect(await Promise.all(txs.map(async (tx) => (await chain.getTx(hashOf(tx))).height))).toEqual([2, 3, 4]);
  const heldAt = (height) => chain.ledger.readAt(height, (context) => getBalance(context, b.address, "uusd"));
  expect([1, 2, 3, 4].map(heldAt)).toEqual([1_000_000n, 1_000_001n, 1_000_002n, 1_000_003n]);
});

test("if the commit fails, none is reported or kept, and all can be sent again", async () => {
  const { chain, b, txs, sendAll } = await threePayments();
  const snapshot = await chain.snapshot();
  const { group } = DiskStore.prototype;
  jest.spyOn(DiskStore.prototype, "group").mockImplementationOnce(function (work) {
    return group.call(this, () => {
      work();
      throw new Error("the disk is full");
    });
  });
  expect((await sendAll(txs)).map(({ reason }) => reason?.message)).toEqual(
    Array(3).fill("the disk is full"),
  );
  expect(await chain.getHeight()).toBe(1);
  await sendAll(txs);
  expect(await chain.getBalance(b.address, "uusd")).toEqual(usd(1_000_003));
  await chain.restore(snapshot);
  expect(await chain.getBalance(b.address, "uusd")).toEqual(usd(1_000_000));
});
