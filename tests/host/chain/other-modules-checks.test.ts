// What the chain checks around the option `otherModules`, so that a test cannot pass here and fail on a node.
import assert from "node:assert";
import { readFileSync } from "node:fs";
import { fromBech32, toBech32 } from "@cosmjs/encoding";
import { defaultRegistryTypes } from "@cosmjs/stargate";
import { MsgWithdrawValidatorCommission } from "cosmjs-types/cosmos/distribution/v1beta1/tx";
import { MsgDelegate } from "cosmjs-types/cosmos/staking/v1beta1/tx";
import { Chain } from "../../../host/chain";
import { fromStored, toStored } from "../../../host/chain/tx/hook-values";
import { ask, coin, deployProbes, dispatch, script, seenIn, submessage } from "../probe";
import { MALFORMED_QUERIES, REFUSED_MESSAGES, UNREADABLE_MESSAGES } from "./standard-cases";

let handle;
let probes: Awaited<ReturnType<typeof deployProbes>>;

beforeAll(async () => {
  const hook = (json, context) => handle(json, context);
  probes = await deployProbes(new Chain({ otherModules: { execute: hook, query: hook } }));
});
beforeEach(() => void (handle = jest.fn(() => ({}))));

const CUSTOM = { custom: {} };
const replyTo = async (msg) =>
  JSON.parse(seenIn(await probes.run(dispatch(submessage(msg, "always")))).at(-1)[0]).result;
const answerTo = async (request) => JSON.parse((await probes.see(ask(request)))[0]);
const bytesOf = (type, value) => type.encode(type.fromPartial(value)).finish();
const any = (type_url, bytes = []) => ({ any: { type_url, value: Buffer.from(bytes).toString("base64") } });
const DENIED = { error: "codespace: sdk, code: 4" };

describe("the signer of a protobuf message", () => {
  const SIGNERS = ["delegatorAddress", "voter", "proposer", "depositor", "sender", "signer", "fromAddress"];
  const cases = defaultRegistryTypes
    .filter(
      ([url]) =>
        /staking|distribution|gov|vesting|transfer|channel/.test(url) && !/CreateValidator/.test(url),
    )
    .map(([url, type]) => [url, type, SIGNERS.find((name) => name in type.fromPartial({}))])
    .filter(([, , field]) => field);

  test.each(cases)("of %s must be the contract", async (url, type, field) => {
    expect(await replyTo(any(url, bytesOf(type, { [field]: probes.owner })))).toEqual(DENIED);
    expect(handle).not.toHaveBeenCalled();
    expect(await replyTo(any(url, bytesOf(type, { [field]: probes.probe })))).toHaveProperty("ok");
  });

  test("may be a validator's address", async () => {
    const commission = (address) => {
      const validatorAddress = toBech32("wasmvaloper", fromBech32(address, 90).data);
      return any(
        MsgWithdrawValidatorCommission.typeUrl,
        bytesOf(MsgWithdrawValidatorCommission, { validatorAddress }),
      );
    };
    expect(await replyTo(commission(probes.owner))).toEqual(DENIED);
    expect(await replyTo(commission(probes.probe))).toHaveProperty("ok");
  });

  test("is checked in a transaction too, and so is the type", async () => {
    const send = (typeUrl, delegatorAddress) =>
      probes.chain.signAndBroadcast(probes.owner, [
        { typeUrl, value: bytesOf(MsgDelegate, { delegatorAddress }) },
      ]);
    await expect(send(MsgDelegate.typeUrl, probes.other)).rejects.toMatchObject({
      codespace: "sdk",
      code: 8,
    });
    await expect(send("/cosmos.bank.v1beta1.MsgSent", probes.owner)).rejects.toMatchObject({ code: 2 });
    expect((await send(MsgDelegate.typeUrl, probes.owner)).code).toBe(0);
  });

  test("of an unknown type must come from the hook", async () => {
    await expect(replyTo(any("/my.MsgDo"))).rejects.toThrow("must return { signer }");
    handle = (_, context) => (context.burn(probes.owner, [coin(1)]), { signer: probes.owner });
    const before = await probes.chain.getSupply("uusd");
    expect(await replyTo(any("/my.MsgDo"))).toEqual(DENIED);
    expect(await probes.chain.getSupply("uusd")).toEqual(before);
    handle = () => ({ signer: probes.probe });
    expect((await replyTo(any("/my.MsgDo"))).ok.msg_responses[0].type_url).toBe("/my.MsgDoResponse");
  });
});

test.each(REFUSED_MESSAGES)("%j fails with %s/%i before the hook", async (msg, codespace, code) => {
  expect(await replyTo(msg)).toEqual({ error: `codespace: ${codespace}, code: ${code}` });
  expect(handle).not.toHaveBeenCalled();
});

test.each(UNREADABLE_MESSAGES)("%j fails the contract's whole call with %i", async (msg, code) => {
  await expect(replyTo(msg)).rejects.toMatchObject({ code });
  expect(handle).not.toHaveBeenCalled();
});

test.each(MALFORMED_QUERIES)("the query %j gets %s before the hook", async (query, path) => {
  expect(await answerTo(query)).toHaveProperty(path);
  expect(handle).not.toHaveBeenCalled();
});

test("the chain knows a contract's port, and has no channels unless the hook says so", async () => {
  const text = async (ibc) => atob((await answerTo({ ibc })).ok.ok);
  handle = () => undefined;
  expect(await text({ port_id: {} })).toBe('{"port_id":""}');
  expect(await text({ list_channels: {} })).toBe('{"channels":[]}');
  expect(await text({ channel: { channel_id: "channel-0" } })).toBe("{}");
  handle = () => ({ channels: [1] });
  expect(await text({ list_channels: {} })).toBe('{"channels":[1]}');
});

test.each([
  [{ staking: { delegate: { validator: "v", amount: coin(1) } } }, "/cosmos.staking.v1beta1.MsgDelegate"],
  [{ staking: { redelegate: { amount: coin(1) } } }, "/cosmos.staking.v1beta1.MsgBeginRedelegate"],
  [{ distribution: { set_withdraw_address: {} } }, "/cosmos.distribution.v1beta1.MsgSetWithdrawAddress"],
  [{ gov: { vote: { option: "no" } } }, "/cosmos.gov.v1.MsgVote"],
  [{ ibc: { transfer: { amount: coin(1) } } }, "/ibc.applications.transfer.v1.MsgTransfer"],
])("the reply to %j has a node's response type", async (msg, type) => {
  expect((await replyTo(msg)).ok.msg_responses).toEqual([{ type_url: `${type}Response`, value: "" }]);
});

test("a vote from CosmWasm 1 arrives as a later one would", async () => {
  await replyTo({ gov: { vote: { proposal_id: 1, vote: "no" } } });
  expect(handle.mock.calls[0][0]).toEqual({ gov: { vote: { proposal_id: 1, option: "no" } } });
});

test("sudo runs outside any transaction", async () => {
  const [[env]] = seenIn(await probes.chain.sudo(probes.probe, script(["context", 0])));
  expect(JSON.parse(env).transaction).toBeNull();
});

test("bigints go from a message through the state to an answer", async () => {
  const json = '{"list":[18446744073709551615,-9223372036854775807],"text":"\\u00005é"}';
  handle = ({ custom }, context) => (context.set("kept", custom), {});
  await probes.run(["respond", `"messages":[{"id":1,"reply_on":"never","msg":{"custom":${json}}}]`]);
  handle = (_, context) => context.get("kept");
  expect(Buffer.from((await answerTo(CUSTOM)).ok.ok, "base64").toString()).toBe(json);
});

test("the stored form of its state stays as it is", () => {
  const [value, stored] = [
    { a: [5n, 5, "5", "\u00005", null] },
    '{"a":["\\u00005",5,"5","\\u0000\\u00005",null]}',
  ];
  expect(toStored(value, "value")).toBe(stored);
  assert.deepEqual(fromStored(stored), value);
  expect(typeof fromStored(stored).a[0]).toBe("bigint");
});

test.each(
  [new Map([[1, 2]]), new Set(), Uint8Array.of(1), NaN, new Date(0), () => {}, [undefined]].map((v) => [v]),
)("%p is refused, as JSON would change it", async (value) => {
  handle = (_, context) => context.set("key", { a: value });
  await expect(replyTo(CUSTOM)).rejects.toThrow(/context.set: value.a\S* must be JSON/);
  handle = () => ({ a: value });
  await expect(answerTo(CUSTOM)).rejects.toThrow(/query.a\S* must be JSON/);
});

test.each([
  ["node:assert", () => assert.equal(1, 2)],
  ["expect", () => expect(1).toBe(2)],
  ["a misused matcher", () => expect(1).toHaveLength(1)],
  ["a SyntaxError", () => BigInt("x")],
  ["a RangeError", () => BigInt(1.5)],
  ["a missing file", () => readFileSync(`${__filename}.missing`)],
])("the error of %s reaches the test as it is", async (_, mistake) => {
  let thrown;
  handle = () => {
    try {
      mistake();
    } catch (error) {
      throw (thrown = error);
    }
  };
  expect((await replyTo(CUSTOM).catch((error) => error)) === thrown).toBe(true);
  expect((await answerTo(CUSTOM).catch((error) => error)) === thrown).toBe(true);
});

test("a refusal can carry its module's codespace and code", async () => {
  const refusing = (fields) => () => {
    throw Object.assign(new Error("no validator"), fields);
  };
  handle = refusing({ codespace: "staking", code: 3 });
  expect(await replyTo(CUSTOM)).toEqual({ error: "codespace: staking, code: 3" });
  expect(await answerTo(CUSTOM)).toEqual({ ok: { error: "codespace: staking, code: 3" } });
  await expect(probes.run(dispatch(submessage(CUSTOM)))).rejects.toMatchObject({
    codespace: "staking",
    code: 3,
  });
  for (const fields of [{ code: 3 }, { codespace: "staking" }, { codespace: "staking", code: 0 }]) {
    handle = refusing(fields);
    await expect(replyTo(CUSTOM)).rejects.toThrow("needs a codespace and a whole code");
  }
});

test("it can pay a module's account, but no blocked address", async () => {
  const { chain, probe } = probes;
  const [pool, blocked] = [chain.address("bonded_tokens_pool"), chain.address("blocked")];
  await chain.setBlocked(blocked);
  handle = ({ custom }, context) => (context.send(probe, custom.to, [coin(4)]), {});
  expect(await replyTo({ custom: { to: pool } })).toHaveProperty("ok");
  expect(await chain.getBalance(pool, "uusd")).toEqual(coin(4));
  expect(await replyTo({ custom: { to: blocked } })).toEqual(DENIED);
});

test("a gRPC query needs bytes, and a stargate query takes JSON", async () => {
  const query = { path: "/my.Query/Do", data: "" };
  await expect(answerTo({ grpc: query })).rejects.toThrow("/my.Query/Do with protobuf bytes");
  expect(await answerTo({ stargate: query })).toEqual({ ok: { ok: btoa("{}") } });
  handle = () => Uint8Array.of(1);
  expect(await answerTo({ grpc: query })).toEqual({ ok: { ok: "AQ==" } });
});

test("a forgotten return is named", async () => {
  handle = () => {};
  await expect(probes.run(dispatch(submessage(CUSTOM)))).rejects.toThrow("execute returned undefined");
  expect((await answerTo(CUSTOM)).error.unsupported_request.kind).toContain("query returned undefined");
  handle = (_, context) => context.set("key", 1);
  await expect(replyTo(CUSTOM)).rejects.toThrow("called context.set, but returned undefined");
});
