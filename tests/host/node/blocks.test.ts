import { Chain } from "../../../host/chain";
import { CLOCK } from "../../../host/chain/blocks/ledger-options";
import { Mempool } from "../../../host/node/mempool";
import { connectNode } from "../../../host/network";
import { decodeSeen, dispatch, probeWasm, script, submessage } from "../probe";
import { scratch } from "../../support/scratch";
import { connect, served } from "./served";
import { base64, broadcast, confirmed, findTx, hashOf, rest, rpc, send, until, usd } from "./transactions";

const HOUR = { blockTimeMs: 3_600_000 };
const GAS_OF_A_FIRST_PAYMENT = 83_439n;
const STORES = [
  ["in memory", async (options) => new Chain(options)],
  ["on disk", (options) => Chain.open(scratch(), options)],
];

const heightOf = async (node) => Number((await rpc(node, "status")).sync_info.latest_block_height);
const balanceAt = async (node, { address }, height) => {
  const answer = await rest(node, `/cosmos/bank/v1beta1/balances/${address}/by_denom?denom=uusd`, undefined, {
    "x-cosmos-block-height": String(height),
  });
  return answer.balance?.amount ?? answer.message;
};

describe.each(STORES)("%s", (_, open) => {
  test("a transaction is kept as it was signed, and its block is there when the broadcast returns", async () => {
    const { node, chain, a, payment } = await served({ minGasPrice: "0.025uusd" }, await open());
    const bytes = await payment();
    const { hash } = await broadcast(node, bytes);
    const found = await chain.getTx(hash);
    expect([hash, base64(found.tx), found.code, found.gasUsed]).toEqual([
      hashOf(bytes),
      base64(bytes),
      0,
      GAS_OF_A_FIRST_PAYMENT,
    ]);
    expect(await chain.getAccount(a.address)).toMatchObject({
      sequence: 1,
      pubkey: { value: base64(a.key.value.subarray(2)) },
    });
    expect((await broadcast(node, await payment({ signers: [{ ...a, chainId: "other" }] }))).code).toBe(4);
    expect(await chain.getBalance(a.address, "uusd")).toEqual(usd(989_999));
  });

  test("with a timer, what waits counts against later transactions, and closing makes its block", async () => {
    const { node, chain, a, b, payment } = await served(HOUR, await open());
    const { codeId } = await chain.upload(b.address, probeWasm());
    const { contractAddress: contract, height } = await chain.instantiate(b.address, codeId, "", "probe");
    const look = {
      typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract",
      value: { sender: a.address, contract, msg: Buffer.from(JSON.stringify(script(["context", 0]))) },
    };
    const next = (ahead, changes) => payment({ signers: [{ ...a, ahead }], ...changes });
    const txs = [
      await next(0, { fee: { amount: [usd(900_000)] } }),
      await next(1, { messages: [look] }),
      await next(2, { body: { timeoutHeight: BigInt(height) } }),
    ];
    for (const tx of txs) expect((await broadcast(node, tx)).code).toBe(0);
    expect((await broadcast(node, await next(3, { fee: { amount: [usd(80_001)] } }))).code).toBe(5);
    expect((await broadcast(node, await next(1, {}))).log).toContain("expected 3, got 1");
    expect((await broadcast(node, txs[0])).data).toBe("tx already exists in cache");
    expect(
      (await rest(node, "/cosmos/tx/v1beta1/simulate", { tx_bytes: base64(await next(3, {})) })).status,
    ).toBe(200);
    expect([await heightOf(node), (await rpc(node, "unconfirmed_txs")).txs]).toEqual([
      height,
      txs.map(base64),
    ]);

    await node.close();
    const found = await chain.searchTx(`tx.height=${height + 1}`);
    expect(found.map(({ hash, txIndex, code }) => [hash, txIndex, code])).toEqual(
      txs.map((tx, index) => [hashOf(tx), index, [0, 0, 30][index]]),
    );
    const [env] = decodeSeen(
      found[1].events.flatMap(({ attributes }) => attributes).find(({ key }) => key === "seen").value,
    );
    expect(JSON.parse(env).transaction).toEqual({
      index: 1,
      hash: base64(Buffer.from(found[1].hash, "hex")),
    });
    // The last came too late for its block, so it paid nothing and left its sequence unused.
    expect([
      found[2].events,
      await chain.getBalance(a.address, "uusd"),
      (await chain.getAccount(a.address)).sequence,
    ]).toEqual([[], usd(89_999), 2]);
    expect(await chain.getTx(found[2].hash)).toEqual(found[2]);
  });

  test("the last 1,000 states can be queried", async () => {
    const { node, chain, a, b } = await served(HOUR, await open());
    await chain.sendTokens(a.address, b.address, [usd(1)]);
    await chain.advanceBlocks(10);
    await chain.sendTokens(a.address, b.address, [usd(2)]);
    expect(await Promise.all([1, 2, 7, 12, 13].map((height) => balanceAt(node, b, height)))).toEqual([
      "1000000",
      "1000001",
      "1000001",
      "1000001",
      "1000003",
    ]);
    for (let count = 0; count < 998; count++) await chain.advanceTime(0);
    expect([await balanceAt(node, b, 1), await balanceAt(node, b, 2)]).toEqual([
      expect.stringContaining("failed to load state at height 1;"),
      "1000001",
    ]);
  });

  test("blocks that historyBlocks drops take their transactions along", async () => {
    const { node, chain, payment } = await served({}, await open({ historyBlocks: 2 }));
    const { hash } = await broadcast(node, await payment());
    await chain.advanceBlocks(128 - (await chain.getHeight()));
    expect([(await findTx(node, hash)).data, (await rpc(node, "block", { height: "2" })).data]).toEqual([
      `tx (${hash}) not found`,
      expect.stringContaining("height 2 is not available"),
    ]);
  });
});

test("a timer makes blocks, empty ones too, and broadcast_tx_commit waits for one", async () => {
  const { node, payment } = await served({ blockTimeMs: 20 });
  await until(async () => (await heightOf(node)) > 3);
  expect(await rpc(node, "broadcast_tx_commit", { tx: base64(await payment()) })).toMatchObject({
    tx_result: { code: 0, gas_used: String(GAS_OF_A_FIRST_PAYMENT) },
  });
});

test("a message of another module is refused without advice that only a test can follow", async () => {
  const { node, chain, a, payment } = await served();
  const { codeId } = await chain.upload(a.address, probeWasm());
  const { contractAddress: contract } = await chain.instantiate(a.address, codeId, "", "probe");
  const msg = Buffer.from(JSON.stringify(script(dispatch(submessage({ custom: {} })))));
  const messages = [
    { typeUrl: "/cosmwasm.wasm.v1.MsgExecuteContract", value: { sender: a.address, contract, msg } },
  ];
  const { tx_result } = await rpc(node, "broadcast_tx_commit", { tx: base64(await payment({ messages })) });
  expect([tx_result.code, tx_result.log]).toEqual([
    20,
    expect.stringContaining("; the node has only the bank and wasm modules"),
  ]);
});

test("the mempool holds 5,000 transactions and one block's bytes, or one larger upload", () => {
  const mempool = new Mempool(undefined, undefined);
  expect(mempool.hasRoomFor(22_020_097)).toBe(true);
  mempool.txs = Array(4_999);
  expect([mempool.hasRoomFor(22_020_096), mempool.hasRoomFor(22_020_097)]).toEqual([true, false]);
  mempool.txs.push(undefined);
  expect(mempool.hasRoomFor(1)).toBe(false);
});

test("an idle chain gets an empty block only when somebody looks, and its last is old", async () => {
  let now = Date.UTC(2031, 0, 1);
  const { node, chain } = await served({}, new Chain({ [CLOCK]: () => now }));
  now += 5_000;
  expect(await heightOf(node)).toBe(1);
  now += 60_000;
  expect([await chain.getHeight(), await heightOf(node), await heightOf(node)]).toEqual([1, 2, 2]);
  now += 1_001;
  expect((await rpc(node, "block")).block.header).toMatchObject({
    height: "3",
    time: "2031-01-01T00:01:06.001Z",
  });
  const { call, events } = await connect(node);
  await call("subscribe", ["tm.event='NewBlock'"]);
  now += 5_001;
  expect((await until(() => events("NewBlock")[0])).data.value.block.header.height).toBe("4");
});

test("a transaction that nobody signed is found by the hash of its bytes, and by the one that it was given", async () => {
  const chain = new Chain();
  const { transactionHash: given, height } = await chain.signAndBroadcast(chain.address("x"), [
    send({ address: chain.address("x") }, { address: chain.address("y") }),
  ]);
  const { node, a, b } = await served({}, chain);
  const hash = hashOf(
    Buffer.from((await rpc(node, "block", { height: String(height) })).block.data.txs[0], "base64"),
  );
  expect(hash).not.toBe(given);
  for (const asked of [hash, given])
    expect(await findTx(node, asked)).toMatchObject({ hash, tx_result: { code: 5, codespace: "sdk" } });
  const later = await chain.sendTokens(a.address, b.address, [usd(1)]);
  expect((await rest(node, `/cosmos/tx/v1beta1/txs/${later.transactionHash}`)).tx_response.txhash).toBe(
    later.transactionHash,
  );
});

test("an account that has sent unsigned can go on to sign", async () => {
  const { node, chain, a, b } = await served({ minGasPrice: "0.025uusd" });
  await chain.sendTokens(a.address, b.address, [usd(1)]);
  const { client } = await connectNode({ url: node.rpc, mnemonic: a.mnemonic, gasPrice: "0.025uusd" });
  expect((await client.sendTokens(a.address, b.address, [usd(1)], 2)).code).toBe(0);
  expect(await client.getAccount(a.address)).toMatchObject({
    sequence: 2,
    pubkey: { type: "tendermint/PubKeySecp256k1" },
  });
});

test("after a snapshot is restored, the same transaction can land again", async () => {
  const { node, chain, payment } = await served();
  const [snapshot, tx] = [await chain.snapshot(), await payment()];
  await broadcast(node, tx);
  await chain.restore(snapshot);
  expect((await confirmed(node, (await broadcast(node, tx)).hash)).height).toBe("2");
});

test.each([
  ["lower than", 3, 0],
  ["as high as", 2, 2],
  ["higher than", 1, 4],
])(
  "after a restore, subscribers hear of the new blocks, if these end %s the old",
  async (_, before, after) => {
    const { node, chain, a, b } = await served(HOUR, await Chain.open(scratch()));
    const snapshot = await chain.snapshot();
    await chain.advanceBlocks(1);
    const { call, events } = await connect(node);
    for (const name of ["Tx", "NewBlockHeader"]) await call("subscribe", { query: `tm.event='${name}'` });
    await chain.advanceBlocks(before);
    await until(() => events("NewBlockHeader").length === before);
    // Nothing is awaited in between, so the node never sees the chain at the snapshot.
    const [, { transactionHash }] = await Promise.all([
      chain.restore(snapshot),
      chain.sendTokens(a.address, b.address, [usd(1)]),
      after > 0 && chain.advanceBlocks(after),
    ]);
    await until(() => events("Tx").length > 0 && events("NewBlockHeader").length > before + after);
    expect(events("Tx").map((event) => event.events["tx.hash"][0])).toEqual([transactionHash]);
    expect(
      events("NewBlockHeader")
        .slice(before)
        .map(({ data }) => Number(data.value.header.height)),
    ).toEqual(Array.from({ length: after + 1 }, (_, index) => index + 2));
  },
);

test("a run of a million blocks is told by its last thousand, with every transaction", async () => {
  const { node, chain, a, b } = await served({}, new Chain({ historyBlocks: Infinity }));
  const { call, events } = await connect(node);
  for (const name of ["Tx", "NewBlockHeader"]) await call("subscribe", { query: `tm.event='${name}'` });
  await Promise.all([chain.sendTokens(a.address, b.address, [usd(1)]), chain.advanceBlocks(1_000_000)]);
  await until(() => events("NewBlockHeader").at(-1)?.data.value.header.height === "1000002");
  expect([events("Tx").length, events("NewBlockHeader").length]).toEqual([1, 1_000]);
});
