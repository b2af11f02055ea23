import { Chain } from "../../../host/chain";
import { serveChain } from "../../../host/node";
import { Mempool } from "../../../host/node/mempool";
import { scratch } from "../../support/scratch";
import { served } from "./served";
import { broadcast, hashOf, rest, rpc, send, usd } from "./transactions";

const HOUR = { blockTimeMs: 3_600_000 };

afterEach(() => jest.restoreAllMocks());

test.each([
  ["the recheck", () => {}],
  [
    "its block, if the other came after the recheck",
    () => jest.spyOn(Mempool.prototype, "catchUp").mockImplementation(),
  ],
])("the waiting copy of what another node has run is dropped by %s", async (_, arrange) => {
  const { node, chain, a, b, payment } = await served({}, await Chain.open(scratch()));
  const onWarning = jest.fn();
  const timed = await serveChain(chain, { port: 0, ...HOUR, onWarning });
  arrange();
  const [copied, next] = [await payment(), await payment({ signers: [{ ...a, ahead: 1 }] })];
  const answers = [
    await broadcast(timed, copied),
    await broadcast(timed, next),
    await broadcast(node, copied),
  ];
  await timed.close();
  expect(answers.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect((await chain.searchTx("tx.height>0")).map(({ hash, code }) => [hash, code])).toEqual([
    [hashOf(copied), 0],
    [hashOf(next), 0],
  ]);
  expect((await chain.getTx(hashOf(copied))).code).toBe(0);
  expect(await chain.getBalance(b.address, "uusd")).toEqual(usd(1_000_002));
  expect(onWarning).not.toHaveBeenCalled();
});

test("what waits is checked again after another's block, and does not hold up its account", async () => {
  const { node, chain, a, b, payment } = await served(HOUR);
  await broadcast(node, await payment());
  for (const amount of [1, 2]) await chain.sendTokens(a.address, b.address, [usd(amount)]);
  expect((await rpc(node, "num_unconfirmed_txs")).total).toBe("0");
  expect((await broadcast(node, await payment())).code).toBe(0);
});

test.each([
  ["the recheck", () => {}, "account sequence mismatch, expected 1, got 0"],
  [
    "its block",
    () => jest.spyOn(Mempool.prototype, "catchUp").mockImplementation(),
    "another has used its sequence",
  ],
])("the node tells of a waiting transaction that %s drops", async (_, arrange, cause) => {
  const onWarning = jest.fn();
  const { node, chain, a, b, payment } = await served({ ...HOUR, onWarning });
  arrange();
  const { hash } = await broadcast(node, await payment());
  await chain.sendTokens(a.address, b.address, [usd(1)]);
  await node.close();
  expect(onWarning.mock.calls).toEqual([
    [expect.stringContaining(`dropped the waiting transaction ${hash}: ${cause}`)],
  ]);
});

test("with a timer the faucet changes no earlier block, leaves what waits, and its coins pay for the next transaction", async () => {
  const { node, chain, a, payment } = await served({ ...HOUR, faucet: [usd(10_000)] });
  await broadcast(node, await payment({ fee: { amount: [usd(999_000)] } }));
  const next = await payment({ signers: [{ ...a, ahead: 1 }] });
  expect((await broadcast(node, next)).code).toBe(5);
  await rest(node, "/faucet", { address: a.address });
  expect([await chain.getHeight(), await chain.getBalance(a.address, "uusd")]).toEqual([2, usd(1_010_000)]);
  const path = `/cosmos/bank/v1beta1/balances/${a.address}/by_denom?denom=uusd`;
  expect((await rest(node, path, undefined, { "x-cosmos-block-height": "1" })).balance).toEqual(
    usd(1_000_000),
  );
  expect((await broadcast(node, next)).code).toBe(0);
  expect((await rpc(node, "num_unconfirmed_txs")).total).toBe("2");
});

test("an amount that is no integer cannot be read, in a message or in the fee", async () => {
  const { node, a, b, payment } = await served();
  for (const amount of ["1.5", "1e3", " 1", "09", 2n ** 256n]) {
    for (const changes of [{ messages: [send(a, b, amount)] }, { fee: { amount: [usd(amount)] } }])
      expect(await broadcast(node, await payment(changes))).toMatchObject({ codespace: "sdk", code: 2 });
  }
});
