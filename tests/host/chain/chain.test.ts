import { decodeTxRaw } from "@cosmjs/proto-signing";
import { bech32 } from "bech32";
import { MsgExecuteContract } from "cosmjs-types/cosmwasm/wasm/v1/tx";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { Chain, ChainError } from "../../../host/chain";
import { cw20BaseWasm } from "../../support/wasm";
import { coin, deployProbes, probeWasm, refuse, script, seenIn } from "../probe";
import { withCustomSection } from "../vm/wat";
import { useScratch } from "./scratch-chains";

const FEE = { gas: "500000", amount: [coin(100)] };
const failure = (pending: Promise<unknown>) =>
  pending.then(
    () => Promise.reject(new Error("it succeeded")),
    (error) => error,
  );

async function deployToken(chain: Chain) {
  const [maker, taker] = ["maker", "taker"].map((name) => chain.address(name));
  const { codeId } = await chain.upload(maker, cw20BaseWasm());
  const token = {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances: [{ address: maker, amount: "100" }],
  };
  const { contractAddress } = await chain.instantiate(maker, codeId, token, "token");
  return {
    maker,
    taker,
    token: contractAddress,
    transfer: (amount: number) => ({ transfer: { recipient: taker, amount: String(amount) } }),
  };
}

describe.each(useScratch().stores)("%s", (_, newChain) => {
  test("the Rust cw20-base runs unchanged", async () => {
    const chain = await newChain();
    const { maker, taker, token, transfer } = await deployToken(chain);
    expect(token).toBe("wasm14hj2tavq8fpesdwxxcu44rty3hh90vhujrvcmstl4zr3txmfvw9s0phg4d");
    await chain.execute(maker, token, transfer(30));
    expect(await chain.queryContractSmart(token, { balance: { address: taker } })).toEqual({ balance: "30" });
    expect((await chain.queryContractSmart(token, { all_accounts: {} })).accounts).toEqual(
      [maker, taker].sort(),
    );
    expect(
      Buffer.from(await chain.queryContractRaw(token, Buffer.from("contract_info"))).toString(),
    ).toContain("cw20-base");
    expect(await chain.queryContractRaw(token, Buffer.from("none"))).toBeNull();
  });

  test("a failed transaction keeps its fee and its place in a block, and nothing else", async () => {
    const { chain, owner, probe, other } = await deployProbes(await newChain());
    const calls = [
      { contractAddress: probe, msg: script(["write", "k", "v"]), funds: [coin(5)] },
      { contractAddress: other, msg: script(refuse("no")) },
    ];
    const error = await failure(chain.executeMultiple(owner, calls, FEE));
    const log = "failed to execute message; message index: 1: no: execute wasm contract failed";
    expect(error).toBeInstanceOf(ChainError);
    expect(error).toMatchObject({
      codespace: "wasm",
      code: 5,
      log,
      message: log,
      height: await chain.getHeight(),
    });
    expect(error.trace.map((call) => call.error)).toEqual([undefined, "no: execute wasm contract failed"]);
    expect(await chain.getTx(error.transactionHash)).toMatchObject({
      code: 5,
      rawLog: log,
      gasUsed: error.gasUsed,
      gasWanted: 500_000n,
    });
    expect(await chain.dumpStorage(probe)).toEqual([]);
    expect(await chain.getAllBalances(owner)).toEqual([coin(999_000, "uatom"), coin(998_900)]);
  });

  test("snapshots restore state, blocks and time, in any order and more than once", async () => {
    const { chain, probe, run, see } = await deployProbes(await newChain());
    await run(["write", "k", "first"]);
    const first = await chain.snapshot();
    const { transactionHash } = await run(["write", "k", "second"], ["write", "more", "x"]);
    await chain.advanceTime(10 ** 8);
    const [second, late] = [await chain.snapshot(), Date.parse((await chain.getBlock()).header.time)];
    await chain.restore(first);
    expect([await chain.getHeight(), await chain.getTx(transactionHash)]).toEqual([first.height, null]);
    expect(Date.parse((await chain.getBlock()).header.time)).toBeLessThan(late - 10 ** 10);
    expect(await see(["read", "k"], ["read", "more"], ["remove", "k"])).toEqual(["first", null]);
    expect(await chain.getTx(transactionHash)).toBeNull();
    await chain.restore(second);
    expect(await see(["read", "k"])).toEqual(["second"]);
    await chain.restore(first);
    expect(await chain.dumpStorage(probe)).toEqual([{ key: "6b", value: "6669727374" }]);
    await expect(new Chain().restore(first)).rejects.toThrow("not taken of this chain");
  });

  test("storage is dumped and loaded whole, or not at all", async () => {
    const { chain, owner, probe, other, run } = await deployProbes(await newChain());
    await run(["write", Buffer.alloc(65_536, 255), "long"], ["write", "k", ""]);
    await chain.execute(owner, other, script(["write", "old", "x"]));
    const dump = JSON.parse(JSON.stringify(await chain.dumpStorage(probe)));
    await chain.loadStorage(other, dump);
    await expect(chain.loadStorage(other, [{ key: "6x", value: "" }])).rejects.toThrow(
      '"6x" in a storage entry is not hex',
    );
    expect(await chain.dumpStorage(other)).toEqual([
      { key: "6b", value: "" },
      { key: "ff".repeat(65_536), value: "6c6f6e67" },
    ]);
  });

  test("a closed chain says so", async () => {
    const chain = await newChain();
    const snapshot = await chain.snapshot();
    await chain.close();
    await expect(chain.getHeight()).rejects.toThrow("the chain is closed");
    await expect(chain.restore(snapshot)).rejects.toThrow("the chain is closed");
  });
});

test("a transfer's gas is pinned, one unit less fails, and a simulation changes nothing", async () => {
  const chain = new Chain();
  const { maker, token, transfer } = await deployToken(chain);
  const value = { sender: maker, contract: token, msg: Buffer.from(JSON.stringify(transfer(30))), funds: [] };
  expect(await chain.simulate(maker, [{ typeUrl: MsgExecuteContract.typeUrl, value }])).toBe(109_947);
  const before = await chain.snapshot();
  const send = (gas: bigint) => chain.execute(maker, token, transfer(30), { gas: String(gas), amount: [] });
  const { gasUsed, trace, height } = await send(200_000n);
  expect([gasUsed, height]).toEqual([111_431n, 4]);
  expect(trace[0]).toMatchObject({
    contractGas: { total: 12_345, storage: 11_865, instructions: 133, other: 347 },
    reads: 2,
    writes: 2,
    removes: 0,
  });
  await chain.restore(before);
  expect((await send(gasUsed)).gasUsed).toBe(gasUsed);
  await chain.restore(before);
  await expect(send(gasUsed - 1n)).rejects.toMatchObject({ codespace: "sdk", code: 11 });
});

test("bytes reach the contract as they are, and CosmJS can decode the transaction", async () => {
  const { chain, owner, probe } = await deployProbes();
  const msg = Buffer.from(' { "big": 18446744073709551615, "é": 1 }');
  const { transactionHash, trace } = await chain.execute(owner, probe, msg, FEE, "a memo", [coin(3)]);
  expect(trace[0].message).toBe(msg.toString());
  const { body, authInfo } = decodeTxRaw((await chain.getTx(transactionHash.toLowerCase())).tx);
  const decoded = MsgExecuteContract.decode(body.messages[0].value);
  expect({ ...decoded, msg: Buffer.from(decoded.msg) }).toEqual({
    sender: owner,
    contract: probe,
    msg,
    funds: [coin(3)],
  });
  expect([body.memo, authInfo.fee.gasLimit, authInfo.fee.amount]).toEqual(["a memo", 500_000n, FEE.amount]);
});

test("a contract is told the block, the transaction and its funds", async () => {
  const { chain, owner, probe } = await deployProbes(new Chain({ chainId: "other-2", prefix: "juno" }));
  await chain.advanceBlocks(10);
  await chain.advanceTime(100);
  const result = await chain.execute(owner, probe, script(["context", 0], ["context", 1]), "auto", "", [
    coin(3),
  ]);
  expect(probe).toMatch(/^juno1/);
  expect(seenIn(result)[0].map((json) => JSON.parse(json))).toEqual([
    {
      block: { height: 16, time: `${Date.UTC(2030, 0, 1, 0, 0, 114)}000000`, chain_id: "other-2" },
      transaction: { index: 0, hash: Buffer.from(result.transactionHash, "hex").toString("base64") },
      contract: { address: probe },
    },
    { sender: owner, funds: [coin(3)] },
  ]);
});

test("instantiate2 derives its address from the checksum, the creator and the salt, once", async () => {
  const { chain, owner, codeId } = await deployProbes();
  const salt = Uint8Array.of(1, 2, 3);
  const { checksum, data } = await chain.getCodeDetails(codeId);
  expect(Buffer.from(data).equals(probeWasm())).toBe(true);
  const { contractAddress: address } = await chain.instantiate2(owner, codeId, salt, "", "salté");
  const sha256 = (...parts) =>
    createHash("sha256")
      .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
      .digest();
  const bytesOf = (text: string) => Buffer.from(bech32.fromWords(bech32.decode(text).words));
  const key = [Buffer.from(checksum, "hex"), bytesOf(owner), salt, []].flatMap((part) => [
    [0, 0, 0, 0, 0, 0, 0, part.length],
    part,
  ]);
  expect(bytesOf(address)).toEqual(sha256(sha256("module"), "wasm\0", ...key));
  expect(await chain.getContract(address)).toEqual({ address, codeId, creator: owner, label: "salté" });
  await expect(chain.instantiate2(owner, codeId, salt, "", "again")).rejects.toMatchObject({ code: 15 });
});

test("only the admin migrates, and code of the same migrate version is not called", async () => {
  const { chain, owner, probe, run, see } = await deployProbes();
  const stranger = chain.address("stranger");
  const { codeId } = await chain.upload(
    owner,
    gzipSync(withCustomSection(probeWasm(), "cw_migrate_version", "7")),
  );
  const migrate = (sender: string) => chain.migrate(sender, probe, codeId, script(["context", 1]));
  await run(["write", "k", "kept"]);
  await expect(migrate(stranger)).rejects.toThrow("can not migrate: unauthorized");
  expect(seenIn(await migrate(owner))).toEqual([[`{"sender":"${owner}","old_migrate_version":null}`]]);
  await chain.updateAdmin(owner, probe, stranger);
  expect(seenIn(await migrate(stranger))).toEqual([]);
  await expect(chain.clearAdmin(owner, probe)).rejects.toMatchObject({ code: 4 });
  await chain.clearAdmin(stranger, probe);
  await expect(migrate(stranger)).rejects.toMatchObject({ code: 4 });
  expect([(await chain.getContract(probe)).codeId, await see(["read", "k"])]).toEqual([codeId, ["kept"]]);
});

test("coins move unless the recipient is blocked or the sender is short", async () => {
  const [maker, taker] = ["maker", "taker"].map((name) => new Chain().address(name));
  const chain = new Chain({ blockedAddresses: [taker] });
  await chain.mint(maker, [coin(2n ** 200n)]);
  await expect(chain.sendTokens(maker, taker, [coin(1)])).rejects.toThrow("is not allowed to receive funds");
  await chain.setBlocked(taker, false);
  expect((await chain.sendTokens(maker, taker.toUpperCase(), [coin(2n ** 200n)])).code).toBe(0);
  expect([await chain.getAllBalances(maker), await chain.getBalance(taker, "uusd")]).toEqual([
    [],
    coin(2n ** 200n),
  ]);
  const message = {
    typeUrl: "/cosmos.bank.v1beta1.MsgSend",
    value: { fromAddress: maker, toAddress: taker, amount: [coin(1)] },
  };
  expect(await chain.signAndBroadcast(maker, [message])).toMatchObject({
    code: 5,
    rawLog: expect.stringContaining("0uusd is smaller"),
  });
  await expect(chain.signAndBroadcast(maker, [message], "auto", "", 2n)).rejects.toThrow("timeout height: 2");
});

test.each<[string, (probes) => Promise<unknown>]>([
  ["sender: decoding bech32 failed", ({ chain, probe }) => chain.execute("maker", probe, {})],
  ["contract: undefined is not a string", ({ chain, owner }) => chain.execute(owner, undefined, {})],
  ["payload msg: invalid", ({ chain, owner, probe }) => chain.execute(owner, probe, Buffer.from("{"))],
  ["payload msg: invalid", ({ chain, owner, probe }) => chain.execute(owner, probe, undefined)],
  [
    "uatom is not sorted",
    ({ chain, owner, probe }) => chain.execute(owner, probe, {}, 1, "", [coin(1), coin(1, "uatom")]),
  ],
  ["the amount 1.5 of uusd", ({ chain, owner, probe }) => chain.sendTokens(owner, probe, [coin("1.5")])],
  [
    "the amount 5 of uusd is not a string",
    ({ chain, owner }) => chain.mint(owner, [{ denom: "uusd", amount: 5 }]),
  ],
  [
    "does not fit in 256 bits",
    ({ chain, owner }) => chain.mint(owner, [coin(1, "uatom"), coin(2n ** 256n - 1n)]),
  ],
  [
    "gas must be a whole number",
    ({ chain, owner, probe }) => chain.execute(owner, probe, {}, { gas: "1e6", amount: [] }),
  ],
  [
    "insufficient funds",
    ({ chain, owner, probe }) => chain.execute(owner, probe, {}, { ...FEE, amount: [coin(10 ** 9)] }),
  ],
  ["tx too large", ({ chain, owner, probe }) => chain.execute(owner, probe, "x".repeat(2 ** 20))],
  ["at least one message", ({ chain, owner }) => chain.executeMultiple(owner, [])],
  ["label: is required", ({ chain, owner }) => chain.instantiate(owner, 1, {}, "")],
  ["the code has 819201 bytes", ({ chain, owner }) => chain.upload(owner, Buffer.alloc(819_201))],
  [
    "does not support the message /other.Msg",
    ({ chain, owner }) => chain.simulate(owner, [{ typeUrl: "/other.Msg", value: {} }]),
  ],
  ["no such contract", ({ chain, owner }) => chain.queryContractSmart(owner, {})],
  ["code id 9: no such code", ({ chain }) => chain.getCodeDetails(9)],
  ["the seconds must be a whole number", ({ chain }) => chain.advanceTime(-1)],
  ["past 2262", ({ chain }) => chain.advanceBlocks(10 ** 10)],
  ["prefix must be", async () => new Chain({ prefix: 'W"' })],
  ["gasLimit must be", async () => new Chain({ gasLimit: Infinity })],
])("bad input is refused with %j, and leaves no trace", async (cause, act) => {
  const probes = await deployProbes();
  const state = async () => [await probes.chain.getBlock(), await probes.chain.getAllBalances(probes.owner)];
  const before = await state();
  await expect(act(probes)).rejects.toThrow(cause);
  expect(await state()).toEqual(before);
});

test("an archive that unpacks past the limit is refused", async () => {
  const chain = new Chain();
  await expect(chain.upload(chain.address("maker"), gzipSync(Buffer.alloc(2 ** 24)))).rejects.toThrow(
    "max 819200 bytes",
  );
});
