// The rarer messages of the bank and of wasm, from a user and as a contract's `any`, and their gRPC queries.
import { Registry } from "@cosmjs/proto-signing";
import { gzipSync } from "node:zlib";
import { answerGrpc, GRPC_ROUTES } from "../../host/chain/grpc/router";
import { MESSAGE_TYPES } from "../../host/chain/tx/decode";
import { ask, coin, dispatch, probeWasm, respond, script, seenIn, submessage } from "../host/probe";
import { anyOf, asAny, bankMessage, bankPath, EVERYBODY, json, NOBODY } from "../host/protobuf";
import { protobufQuery, wasmMessage, wasmPath } from "../host/protobuf";
import { contractWat, ibcContract } from "../host/vm/wat";
import { FEE, TwinChains } from "./twin-chains";

let twins: TwinChains;
let owner: string, stranger: string, probe: string, other: string;
let codeId: number;
let small: Uint8Array;

beforeAll(async () => {
  twins = await TwinChains.start();
  [owner, stranger] = twins.addresses;
  for (const { client } of twins.node.accounts)
    for (const [url, type] of MESSAGE_TYPES) (client.registry as Registry).register(url, type as never);
  small = await contractWat({
    extra: '(func (export "migrate") (param i32 i32) (result i32) (i32.const 32))',
  });
  codeId = await twins.upload(owner, probeWasm());
  probe = await twins.instantiate(owner, codeId, "", [coin(1_000, "uatom"), coin(1_000)]);
  other = await twins.instantiate(
    owner,
    codeId,
    script(["write", "a", "1"], ["write", "b", "2"], ["write", "c", "3"]),
  );
});
afterAll(() => twins?.stop());

const send = async (message, from = owner) =>
  (await twins.send(from, (client) => client.signAndBroadcast(from, [message], FEE))).code;
const upload = (permission) =>
  twins.send(owner, (client) => client.upload(owner, small, FEE, "", permission));
const create = async (from, code) =>
  (await twins.send(from, (client) => client.instantiate(from, code, {}, "x", FEE))).code;
const migrate = async (contract, code) =>
  (await twins.send(owner, (client) => client.migrate(owner, contract, code, {}, FEE))).code;

test("a code's permission holds for instantiating and migrating, and its creator can change it", async () => {
  const { codeId: closed } = await upload(NOBODY);
  const spare = await twins.instantiate(owner, codeId, "");
  expect([await create(owner, closed), await migrate(spare, closed)]).toEqual([4, 4]);
  const change = (sender, newInstantiatePermission, id = closed) =>
    send(
      wasmMessage("UpdateInstantiateConfig", { sender, codeId: BigInt(id), newInstantiatePermission }),
      sender,
    );
  expect([
    await change(stranger, EVERYBODY),
    await change(owner, undefined),
    await change(owner, NOBODY, 99),
  ]).toEqual([4, 18, 28]);
  expect(await change(owner, anyOf(owner, probe))).toBe(0);
  expect([await create(stranger, closed), await create(owner, closed), await migrate(spare, closed)]).toEqual(
    [4, 0, 0],
  );
  const bad = [
    { permission: 0, addresses: [] },
    { permission: 2, addresses: [] },
    anyOf(),
    anyOf("nobody"),
    anyOf(owner, owner.toUpperCase()),
  ];
  const codes = [];
  for (const permission of bad) codes.push((await upload(permission)).code);
  expect(codes).toEqual([12, 14, 12, 1, 15]);
});

test("a contract with a port keeps it", async () => {
  const [ibc, plain] = [await twins.upload(owner, await ibcContract()), await twins.upload(owner, small)];
  const contract = await twins.instantiate(owner, ibc, {});
  expect((await twins.read((client) => client.getContract(contract))).ibcPortId).toBe(`wasm.${contract}`);
  expect([await migrate(contract, plain), await migrate(contract, ibc)]).toEqual([11, 0]);
  await twins.read((client) => client.getContractCodeHistory(contract));
});

const multiSend = (sender, total, ...outputs) =>
  bankMessage("MultiSend", {
    inputs: [{ address: sender, coins: total }],
    outputs: outputs.map(([address, ...coins]) => ({ address, coins })),
  });
const child = (sender) => ({ sender, codeId: BigInt(codeId), label: "child", msg: json("") });
const execute = (sender, ...steps) =>
  wasmMessage("ExecuteContract", { sender, contract: other, msg: json(script(...steps)), funds: [coin(1)] });

const MESSAGES: [string, number, (sender: string) => { typeUrl: string; value: object }][] = [
  [
    "a send",
    0,
    (fromAddress) => bankMessage("Send", { fromAddress, toAddress: stranger, amount: [coin(5)] }),
  ],
  [
    "a send of unsorted coins",
    10,
    (fromAddress) =>
      bankMessage("Send", { fromAddress, toAddress: stranger, amount: [coin(5), coin(1, "uatom")] }),
  ],
  [
    "a multi-send",
    0,
    (sender) =>
      multiSend(
        sender,
        [coin(2, "uatom"), coin(5)],
        [stranger, coin(2, "uatom"), coin(1)],
        [twins.watch(twins.chain.address(sender)), coin(4)],
      ),
  ],
  ["a multi-send whose sums differ", 4, (sender) => multiSend(sender, [coin(5)], [stranger, coin(4)])],
  ["a multi-send to nobody", 3, (sender) => multiSend(sender, [coin(5)])],
  [
    "a multi-send to a module",
    4,
    (sender) => multiSend(sender, [coin(5)], [twins.chain.address("mint"), coin(5)]),
  ],
  ["a call with data", 0, (sender) => execute(sender, respond({ data: "AQI=" }))],
  [
    "an instantiate2 that fixes its message",
    0,
    (sender) => wasmMessage("InstantiateContract2", { ...child(sender), salt: json(1), fixMsg: true }),
  ],
  ["an upload of nothing", 18, (sender) => wasmMessage("StoreCode", { sender })],
  [
    "an upload with an instantiation",
    0,
    (authority) =>
      wasmMessage("StoreAndInstantiateContract", {
        authority,
        wasmByteCode: small,
        label: "both",
        msg: json({}),
        admin: owner,
        funds: [coin(1)],
      }),
  ],
  [
    "a label with a space in front",
    14,
    (sender) => wasmMessage("UpdateContractLabel", { sender, contract: other, newLabel: " x" }),
  ],
  ["a sudo", 14, (authority) => wasmMessage("SudoContract", { authority, contract: other, msg: json("") })],
  ["a pin", 14, (authority) => wasmMessage("PinCodes", { authority, codeIds: [1n] })],
  [
    "switching a denom off",
    13,
    (authority) =>
      bankMessage("SetSendEnabled", { authority, sendEnabled: [{ denom: "uusd", enabled: false }] }),
  ],
];

async function replyTo(msg: object) {
  const result = await twins.execute(owner, probe, script(dispatch(submessage(msg, "always"))));
  return JSON.parse(seenIn(result).at(-1)[0]).result;
}

test.each(MESSAGES)("%s ends with code %d, from a user and from a contract", async (_, code, make) => {
  expect(await send(make(owner))).toBe(code);
  const { error = "code: 0" } = await replyTo(asAny(make(probe)));
  expect(error).toMatch(new RegExp(`code: ${code}$`));
});

test("an admin changes a label, and uploads and migrates at once", async () => {
  const contract = await twins.instantiate(owner, codeId, "");
  const label = (sender) =>
    send(wasmMessage("UpdateContractLabel", { sender, contract, newLabel: "größer" }), sender);
  expect([await label(stranger), await label(owner)]).toEqual([4, 0]);
  const both = {
    authority: owner,
    contract,
    wasmByteCode: gzipSync(small),
    msg: json({}),
    instantiatePermission: anyOf(owner),
  };
  expect(await send(wasmMessage("StoreAndMigrateContract", both))).toBe(0);
});

test("a contract's protobuf message is refused if it is another's or unreadable", async () => {
  expect(await replyTo(asAny(execute(probe), "stargate"))).toHaveProperty("ok.events", []);
  expect((await replyTo(asAny(execute(owner)))).error).toBe("codespace: sdk, code: 4");
  for (const any of [
    { type_url: "/no.such.Msg", value: "" },
    { type_url: execute(probe).typeUrl, value: "CAE=" },
  ])
    expect((await replyTo({ any })).error).toBe("codespace: wasm, code: 10");
});

test("a contract sees the same of metadata, and of the queries that stock wasmd refuses", async () => {
  const balance = { address: owner, denom: "uusd" };
  const result = await twins.execute(
    owner,
    probe,
    script(
      ask({ bank: { denom_metadata: { denom: "uusd" } } }),
      ask({ bank: { all_denom_metadata: {} } }),
      ask(protobufQuery("grpc", bankPath("Balance"), balance)),
      ask(protobufQuery("stargate", bankPath("Balance"), balance)),
    ),
  );
  expect(seenIn(result)[0].join()).toMatch(
    /code: 38.*gRPC queries are disabled.*Stargate queries are disabled/,
  );
});

test("CosmJS's lists and accounts are the same", async () => {
  expect(await twins.read((client) => client.getCodes())).not.toHaveLength(0);
  expect(await twins.read((client) => client.getContracts(codeId))).toContain(probe);
  expect(await twins.read((client) => client.getContractsByCreator(owner))).toContain(other);
  expect(await twins.read((client) => client.getContractCodeHistory(owner))).toEqual([]);
  expect(await twins.read((client) => client.getAccount(twins.chain.address("unknown")))).toBeNull();
  const gov = "wasm10d07y265gmmuvt4z0w9aw880jnsr700js7zslc";
  // Its number depends on how many accounts the genesis has.
  const withoutNumber = async (client) => ({ ...(await client.getAccount(gov)), accountNumber: undefined });
  expect(await twins.read(withoutNumber)).toMatchObject({ address: gov });
  await twins.read(async (client) => (await client.getSequence(stranger)).sequence);
});

test("gRPC queries have the same answers", async () => {
  const pages = [undefined, { limit: 2n }, { limit: 1n, reverse: true }];
  const paged = (path, request) => pages.map((pagination) => [path, { ...request, pagination }]);
  const queries = [
    [bankPath("Balance"), { address: probe, denom: "uusd" }],
    [bankPath("SpendableBalanceByDenom"), { address: probe, denom: "none" }],
    [bankPath("AllBalances"), { address: probe, pagination: { offset: 1n, limit: 1n, countTotal: true } }],
    [bankPath("AllBalances"), { address: probe, pagination: { key: Buffer.from("uusd") } }],
    ...["Params", "SendEnabled", "DenomsMetadata"].map((method) => [bankPath(method), {}]),
    ...["AllBalances", "SpendableBalances"].flatMap((method) => paged(bankPath(method), { address: probe })),
    ...["AllContractState", "ContractHistory"].flatMap((method) =>
      paged(wasmPath(method), { address: other }),
    ),
    [wasmPath("AllContractState"), { address: other, pagination: { key: Buffer.from("b"), reverse: true } }],
    ...paged(wasmPath("Codes"), {}),
    ...paged(wasmPath("ContractsByCode"), { codeId }),
    ...paged(wasmPath("ContractsByCreator"), { creatorAddress: owner }),
    ...["Code", "CodeInfo"].map((method) => [wasmPath(method), { codeId: 2 }]),
    ...["Params", "PinnedCodes", "WasmLimitsConfig"].map((method) => [wasmPath(method), {}]),
    [wasmPath("ContractInfo"), { address: probe }],
    [wasmPath("RawContractState"), { address: other, queryData: Buffer.from("a") }],
    [wasmPath("SmartContractState"), { address: other, queryData: json(script(["read", "b"])) }],
    [
      wasmPath("BuildAddress"),
      { codeHash: "ab".repeat(32), creatorAddress: owner, salt: "01", initArgs: json({}) },
    ],
  ];
  const rpc = twins.node.accounts[0].client["getCometClient"]();
  for (const [path, fields] of queries) {
    const { request, response } = GRPC_ROUTES.get(path)!;
    const data = Buffer.from(request.encode(request.fromPartial(fields)).finish());
    const real = Buffer.from((await rpc.abciQuery({ path, data })).value);
    const own = Buffer.from(
      twins.chain["ledger"].read((context) => answerGrpc(context, path, data.toString("latin1")), 3_000_000),
      "latin1",
    );
    expect([path, response.decode(own)]).toEqual([path, response.decode(real)]);
  }
});

test("a gzipped file of exactly the largest size is treated alike", async () => {
  const padded = (size) => {
    const length = size - small.length - 4;
    const header = [0, (length & 127) | 128, ((length >> 7) & 127) | 128, length >> 14];
    return Buffer.concat([small, Buffer.from(header), Buffer.alloc(length)]);
  };
  const code = async (size) =>
    (await twins.send(owner, (client) => client.upload(owner, padded(size), FEE))).code;
  expect([await code(819_199), await code(819_200)]).toEqual([0, 2]);
});
