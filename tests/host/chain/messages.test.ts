// tests/wasmd/chain-protobuf.test.ts holds the same messages to a node's events, errors and gas.
import { TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { Chain, formatTrace } from "../../../host/chain";
import { KEY } from "../../../host/chain/store/keys";
import {
  call,
  coin,
  deployProbes,
  dispatch,
  onReply,
  probeWasm,
  refuse,
  respond,
  script,
  seenIn,
  submessage,
} from "../probe";
import { anyOf, asAny, bankMessage, json, NOBODY, wasmMessage } from "../protobuf";
import { ibcContract } from "../vm/wat";

let probes: Awaited<ReturnType<typeof deployProbes>>;
let chain: Chain, owner: string, probe: string, other: string, codeId: number;

beforeEach(async () => ({ chain, owner, probe, other, codeId } = probes = await deployProbes()));

const FEE = { gas: "500000", amount: [coin(10)] };
const sendFrom = (fromAddress) => bankMessage("Send", { fromAddress, toAddress: other, amount: [coin(5)] });

test("sudo runs with no sender, dispatches as the contract, and is undone if it fails", async () => {
  const result = await chain.sudo(
    probe,
    script(["write", "k", "v"], dispatch(submessage(asAny(sendFrom(probe))))),
  );
  expect(result.events.map(({ type }) => type)).toEqual(expect.arrayContaining(["sudo", "wasm", "transfer"]));
  expect(result.trace[0]).toMatchObject({ kind: "sudo", target: probe });
  await expect(chain.sudo(probe, script(["write", "k", "w"], refuse("no")))).rejects.toMatchObject({
    code: 5,
  });
  expect(await probes.see(["read", "k"])).toEqual(["v"]);
  const byUser = wasmMessage("SudoContract", { authority: owner, contract: probe, msg: json("") });
  expect((await chain.signAndBroadcast(owner, [byUser])).rawLog).toContain("invalid authority");
});

test("a code's permission binds users, contracts and migrations until its creator changes it", async () => {
  const { codeId: closed } = await chain.upload(owner, probeWasm(), "auto", "", NOBODY);
  const byContract = () =>
    probes.run(
      dispatch(submessage({ wasm: { instantiate: { code_id: closed, msg: btoa("0"), label: "x" } } })),
    );
  await expect(chain.instantiate(owner, closed, "", "x")).rejects.toThrow(
    "can not instantiate: unauthorized",
  );
  await expect(chain.migrate(owner, other, closed, "")).rejects.toThrow("to use new code: unauthorized");
  await expect(byContract()).rejects.toThrow("can not instantiate");
  const change = { sender: owner, codeId: closed, newInstantiatePermission: anyOf(probe) };
  await chain.signAndBroadcast(owner, [wasmMessage("UpdateInstantiateConfig", change)]);
  await byContract();
  expect(await chain.getContractsByCreator(probe)).toEqual(await chain.getContracts(closed));
  await expect(chain.instantiate(owner, closed, "", "x")).rejects.toThrow("can not instantiate");
});

test("a contract sends protobuf in its own name only, and its reply sees no events", async () => {
  const replyTo = async (msg) =>
    JSON.parse(seenIn(await probes.run(dispatch(submessage(msg, "always")))).at(-1)[0]).result;
  const execute = wasmMessage("ExecuteContract", {
    sender: probe,
    contract: other,
    msg: json(script(respond({ data: "AQ==" }))),
  });
  expect((await replyTo(asAny(execute, "stargate"))).ok).toMatchObject({ events: [], data: "CgEB" });
  expect((await replyTo(asAny(sendFrom(owner)))).error).toBe("codespace: sdk, code: 4");
  expect((await replyTo({ any: { type_url: execute.typeUrl, value: "CAE=" } })).error).toBe(
    "codespace: wasm, code: 10",
  );
  const outputs = [owner, other].map((address) => ({ address, coins: [coin(2)] }));
  await replyTo(asAny(bankMessage("MultiSend", { inputs: [{ address: probe, coins: [coin(4)] }], outputs })));
  expect([await chain.getBalance(probe, "uusd"), await chain.getBalance(other, "uusd")]).toEqual([
    coin(996),
    coin(2),
  ]);
});

test.each<[string, () => Promise<unknown>]>([
  ["but the transaction is from", () => chain.signAndBroadcast(owner, [sendFrom(probe)])],
  ["empty address string", () => chain.simulate(owner, [sendFrom(undefined)])],
  ["has not signed", () => chain.execute(owner, probe, "", { ...FEE, payer: other })],
  ["fee-grant not found", () => chain.execute(owner, probe, "", { ...FEE, granter: other })],
  [
    "amount is not positive",
    () => chain.execute(owner, probe, "", { ...FEE, amount: [coin(0, "uatom"), coin(1)] }),
  ],
  ["as a string", () => chain.execute(owner, probe, "", { ...FEE, gas: 500_000 as never })],
  ["a multiplier of at least 1", () => chain.execute(owner, probe, "", 0.5)],
  [
    "timeoutHeight must be a whole number",
    () => chain.signAndBroadcast(owner, [sendFrom(owner)], FEE, "", -1n),
  ],
  ["salt must be a Uint8Array", () => chain.instantiate2(owner, codeId, "salt" as never, "", "x")],
  ["duplicate addresses", () => chain.upload(owner, probeWasm(), "auto", "", anyOf(owner, owner))],
  [
    "does not support unpinCode",
    () =>
      chain.simulate(owner, [
        wasmMessage("StoreAndInstantiateContract", { authority: owner, unpinCode: true }),
      ]),
  ],
  [
    "chain-id (limitbook-1)",
    () => chain.sign(owner, [sendFrom(owner)], FEE, "", { accountNumber: 13n, sequence: 0, chainId: "x" }),
  ],
  ["tx parse error", () => chain.broadcastTx(Uint8Array.of(10, 9))],
])("what a node would not take is refused before any block: %s", async (cause, attempt) => {
  const height = await chain.getHeight();
  await expect(attempt()).rejects.toThrow(cause);
  expect(await chain.getHeight()).toBe(height);
});

test("fixMsg puts the message into the address", async () => {
  const create = (msg, fixMsg) =>
    chain.signAndBroadcast(owner, [
      wasmMessage("InstantiateContract2", {
        sender: owner,
        codeId,
        label: "x",
        salt: json(1),
        msg: json(msg),
        fixMsg,
      }),
    ]);
  const codes = [
    await create(1, true),
    await create(2, true),
    await create(1, false),
    await create(2, false),
  ];
  expect(codes.map(({ code }) => code)).toEqual([0, 0, 0, 15]);
});

test("a signed transaction can be broadcast once", async () => {
  const bytes = TxRaw.encode(await chain.sign(owner, [sendFrom(owner)], FEE, "memo")).finish();
  const hash = await chain.broadcastTxSync(bytes);
  expect(await chain.getTx(hash)).toMatchObject({ code: 0, tx: new Uint8Array(bytes) });
  await expect(chain.broadcastTx(bytes)).rejects.toMatchObject({ code: 32 });
});

test("accounts, codes, contracts and histories are listed", async () => {
  chain.disconnect();
  expect(await chain.getSequence(owner)).toEqual({ accountNumber: 13n, sequence: 3 });
  expect(await chain.getAccount(probe)).toEqual({
    address: probe,
    accountNumber: 14n,
    sequence: 0,
    pubkey: null,
  });
  expect(await chain.getAccount(chain.address("unknown"))).toBeNull();
  const gov = "wasm10d07y265gmmuvt4z0w9aw880jnsr700js7zslc";
  expect(await chain.getAccount(gov)).toMatchObject({ address: gov, pubkey: null, accountNumber: 5n });
  const { codeId: ibc, checksum } = await chain.upload(owner, await ibcContract());
  expect((await chain.getCodes())[1]).toEqual({ id: ibc, creator: owner, checksum });
  await chain.migrate(owner, probe, ibc, { to: "ibc" });
  expect([await chain.getContracts(codeId), await chain.getContracts(ibc)]).toEqual([[other], [probe]]);
  expect(await chain.getContractCodeHistory(probe)).toEqual([
    { operation: "Init", codeId, msg: "" },
    { operation: "Migrate", codeId: ibc, msg: { to: "ibc" } },
  ]);
  expect((await chain.getContract(probe)).ibcPortId).toBe(`wasm.${probe}`);
  await expect(chain.migrate(owner, probe, codeId, "")).rejects.toThrow("requires ibc callbacks");
});

test("a contract stored without a history begins one at genesis", async () => {
  chain["ledger"].edit(({ store }) => store.delete(KEY.codeHistory(probe, 1)));
  await chain.migrate(owner, probe, codeId, "");
  expect(await chain.getContractCodeHistory(probe)).toEqual([
    { operation: "Genesis", codeId, msg: null },
    { operation: "Migrate", codeId, msg: "" },
  ]);
});

test("a trace has each call's data, as its last reply left it", async () => {
  const inner = submessage(call(other, respond({ data: "AQ==" })), "success");
  const { trace } = await probes.run(
    onReply(respond({ data: "Ag==" })),
    respond({ data: "Aw==", messages: [inner] }),
  );
  expect([trace[0], ...trace[0].calls].map(({ data }) => data)).toEqual(["Ag==", "AQ==", "Ag=="]);
  expect(formatTrace(trace)).toContain("data: AQ==");
});

test("an error keeps its bigint, and can be written as JSON without its prototype", async () => {
  const error = await probes.run(refuse("no")).catch((error) => error);
  const copy = Object.create(null, Object.getOwnPropertyDescriptors(error));
  expect([typeof error.gasUsed, JSON.parse(JSON.stringify(copy)).gasUsed]).toEqual([
    "bigint",
    `${error.gasUsed}`,
  ]);
  expect(Object.keys(error)).not.toContain("toJSON");
});

test("a replacer of JSON.stringify gets the bigints of a result", async () => {
  const result = await probes.run();
  for (const value of [result, await chain.getTx(result.transactionHash)]) {
    const text = JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? `${item}n` : item));
    expect(JSON.parse(text).gasUsed).toBe(`${value.gasUsed}n`);
  }
});
