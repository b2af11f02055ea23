// What a leg stores, and how it reads blocks from there.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scriptOf } from "../../../../host/swap/bitcoin/address";
import { lockOf } from "../../../../host/swap/bitcoin/lock-script";
import { NETWORKS } from "../../../../host/swap/bitcoin/networks";
import { coinOf, NoteKeeper } from "../../../../host/swap/bitcoin/notes";
import { idOf } from "../../../../host/swap/bitcoin/transaction";
import { readRecord } from "../../../../host/swap/record";
import { ROOT } from "../../../support/wasm";
import { decode } from "./miner";
import { onCore } from "./on-core";
import { AMOUNT, FUNDS, newSwap, notebookWith } from "./parties";

let core, miner;
onCore((...given) => ([core, miner] = given));

describe("notes of version 1", () => {
  const stored = () => JSON.parse(readFileSync(join(ROOT, "tests/fixtures/bitcoin-notes-1.json"), "utf8"));
  const read = (notes) => new NoteKeeper(notebookWith(notes)).current;

  test("open whole", () => expect(read(stored())).toEqual(stored()));

  test.each([
    [{ version: 2 }, "notes.version must be"],
    [{ trail: [] }, "a list is empty"],
    [{ funding: [{ outpoint: "x", amount: "1" }] }, "notes.funding[0].outpoint must be"],
    [{ fundings: [] }, 'unknown field "fundings"'],
  ])("are refused with %j", (damage, cause) => {
    expect(() => read({ ...stored(), ...damage })).toThrow(cause);
  });
});

test.each([
  ["taker", "funding"],
  ["maker", "redeem"],
])("a %s's record of version 2, stored after its %s was sent, opens whole", (role, purpose) => {
  const path = join(ROOT, `tests/fixtures/board/${role}-bitcoin-record-v2.json`);
  const record = readRecord(path);
  expect({ format: "limitbook-swap", version: 2, ...record }).toEqual(JSON.parse(readFileSync(path, "utf8")));
  const notes = new NoteKeeper(notebookWith(record.notes.taker)).current;
  expect([notes, notes.sent.purpose]).toEqual([record.notes.taker, purpose]);

  // The same terms must give the same script and transaction for ever, or funds under way would be out of reach.
  const { regtest } = NETWORKS;
  const lock = lockOf(record.terms, "taker", regtest);
  const draft =
    purpose === "funding"
      ? { coins: notes.funding.map(coinOf), payment: { script: lock.output, amount: lock.amount } }
      : { coins: notes.payments.map(coinOf) };
  const rest = scriptOf(purpose === "funding" ? lock.sender : lock.recipient, regtest);
  expect(idOf({ ...draft, rest }, BigInt(notes.sent.fee))).toBe(notes.sent.txid);
});

test("no funding is sent unless its coins are stored, and calls that overlap make one", async () => {
  const { payer, terms } = await newSwap(miner, { funds: [FUNDS, FUNDS] });
  const write = () => {
    throw new Error("disk full");
  };
  await expect(payer.purse.legOf(terms, "taker", { ...payer.notebook, write }).lock(0)).rejects.toThrow(
    "disk full",
  );
  expect(core.count("sendrawtransaction")).toBe(0);
  const other = await payer.restarted();
  await other.inspect();
  await Promise.all([payer.leg.lock(0), payer.leg.lock(0)]);
  await other.lock(0);
  expect(core.count("sendrawtransaction")).toBe(1);
});

test("a crash between a broadcast and its note costs no higher fee", async () => {
  const { payee, secret, locked } = await newSwap(miner);
  await locked();
  await payee.leg.redeem(secret, 0);
  payee.notebook.write({ ...payee.notebook.read(), sent: undefined });
  const sent = [...core.chain.mempool.keys()];
  expect(await (await payee.restarted()).redeem(secret, 0)).toBeUndefined();
  expect([...core.chain.mempool.keys()]).toEqual(sent);
});

test("a funding that never reached the node is cancelled without being sent", async () => {
  const { payer, lock, states } = await newSwap(miner);
  core.intercept = (method, _params, response) =>
    method === "sendrawtransaction" && response.writeHead(503).end();
  await expect(payer.leg.lock(0)).rejects.toThrow("is too busy");
  Object.assign(core, { intercept: undefined, calls: [] });
  expect(await states()).toEqual(["pending", "absent"]);
  await payer.leg.refund(0);
  expect(JSON.stringify(core.calls)).not.toContain(lock.output);
  await miner.mine();
  expect(await states()).toEqual(["missed", "absent"]);
});

test("the secret is found in a redeem of a funding that still waits", async () => {
  const { payer, secret, redeemOf } = await newSwap(miner);
  await payer.leg.lock(0);
  const [funding] = core.chain.mempool.keys();
  await miner.call("sendrawtransaction", redeemOf({ outpoint: `${funding}:0`, amount: AMOUNT }, 1_000n));
  expect(await payer.leg.findSecret()).toBe(secret);
});

test("a block is read once, a quiet poll is two calls, and the notes stay small", async () => {
  const { payee, lock } = await newSwap(miner);
  for (let count = 0; count < 40; count++) await miner.pay(lock.output, 1_000n);
  await payee.leg.inspect();
  const restarted = await payee.restarted();
  await restarted.inspect();
  expect(core.count("getblock")).toBe(40);
  core.calls = [];
  await restarted.inspect();
  const { trail, payments } = payee.notebook.read();
  expect([core.calls.length, trail.length <= 9, payments.length]).toEqual([2, true, 16]);
});

test("a reorganisation in the middle of a reading leaves nothing of the lost blocks", async () => {
  const { payee, lock } = await newSwap(miner);
  const { coin } = miner;
  await miner.pay(lock.output, AMOUNT);
  await miner.mineEmpty(2);
  core.intercept = async (method) => {
    if (method !== "getblock") return;
    core.intercept = undefined;
    await miner.undo(3);
    await miner.mineEmpty(4);
  };
  expect((await payee.leg.inspect()).state).toBe("absent");
  miner.coin = coin;
});

describe("a party that comes back after 70 blocks", () => {
  async function stateAfterAbsence({ leg }, meanwhile = async () => {}) {
    await miner.mineEmpty(30);
    await meanwhile();
    await miner.mineEmpty(40);
    core.calls = [];
    return [(await leg.inspect()).state, core.count("getblock")];
  }

  test("reads none of them if its lock was spent before", async () => {
    const { payer, locked, redeemOf } = await newSwap(miner);
    await miner.mineBlock([decode(redeemOf(await locked(), 1_000n))]);
    await payer.leg.inspect();
    expect(await stateAfterAbsence(payer)).toEqual(["redeemed", 0]);
    await miner.undo(71);
    expect((await payer.leg.inspect()).state).toBe("open");
  });

  test("reads all of them before the deadline", async () => {
    const { payee, locked } = await newSwap(miner);
    expect(await stateAfterAbsence(payee, locked)).toEqual(["open", 71]);
  });

  test("reads past the deadline only as far as a spend", async () => {
    const { payer, payee, secret, deadline, locked, redeemOf } = await newSwap(miner);
    const coin = await locked();
    await miner.reach(deadline + 1);
    expect(await stateAfterAbsence(payer)).toEqual(["open", 20]);
    const redeem = () => miner.mineBlock([decode(redeemOf(coin, 1_000n))]);
    expect(await stateAfterAbsence(payer, redeem)).toEqual(["redeemed", 40]);
    expect([await payer.leg.findSecret(), (await payee.leg.inspect()).state]).toEqual([secret, "redeemed"]);
  });
});

describe("on a node that has pruned unread blocks", () => {
  async function prune() {
    await miner.mineEmpty(100);
    core.pruneHeight = core.chain.tip.height - 1;
  }

  test("an unspent lock is still found and refunded", async () => {
    const { payer, deadline, states, locked } = await newSwap(miner);
    await locked();
    await miner.reach(deadline + 1);
    await prune();
    expect(await states()).toEqual(["open", "open"]);
    await payer.leg.refund(0);
    await miner.mine();
    expect(await states()).toEqual(["refunded", "refunded"]);
  });

  test("a spend among them is not guessed at, and a full node reads it later", async () => {
    const { payer, secret, locked, redeemOf } = await newSwap(miner);
    const coin = await locked();
    await payer.leg.inspect();
    await miner.mineBlock([decode(redeemOf(coin, 1_000n))]);
    const { height } = core.chain.tip;
    await prune();
    await expect(payer.leg.inspect()).rejects.toThrow(`use a node that has all blocks from ${height} on`);
    core.pruneHeight = undefined;
    expect([(await payer.leg.inspect()).state, await payer.leg.findSecret()]).toEqual(["redeemed", secret]);
  });
});
