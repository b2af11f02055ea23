// The rules that simulators get wrong. Every step is compared in full; the assertions here only make sure
// that it took the path that its name says.
import { ask, askProbe, base64, call, coin, dispatch, encoded, onReply, pay, probeWasm } from "../host/probe";
import {
  nestedCalls,
  nestedQueries,
  refuse,
  respond,
  script,
  seenIn,
  type Step,
  submessage,
} from "../host/probe";
import { withCustomSection } from "../host/vm/wat";
import { FEE, TwinChains } from "./twin-chains";

let twins: TwinChains;
let owner: string, stranger: string, probe: string, other: string, feeCollector: string;
let codeId: number;

beforeAll(async () => {
  twins = await TwinChains.start();
  [owner, stranger] = twins.addresses;
  feeCollector = twins.chain.address("fee_collector");
  codeId = await twins.upload(owner, probeWasm());
  probe = await twins.instantiate(owner, codeId, "", [coin(1_000, "uatom"), coin(1_000)]);
  other = await twins.instantiate(owner, codeId, "");
});
afterAll(() => twins?.stop());

const run = (...steps: Step[]) => twins.execute(owner, probe, script(...steps));
const caught = (msg: object, more = {}) => dispatch(submessage(msg, "always", more));
const wasm = (variant: string, fields: object) => ({ wasm: { [variant]: fields } });
const create = (fields: object, ...steps: Step[]) =>
  wasm("salt" in fields ? "instantiate2" : "instantiate", {
    code_id: codeId,
    msg: encoded(...steps),
    label: "child",
    ...fields,
  });
const newcomer = (name: string) => twins.watch(twins.chain.address(name));
const data = (text: string) => respond({ data: base64(text) });

/** The reply's `result`, which the probe reports byte for byte. */
async function replyTo(msg: object, more = {}) {
  const result = await run(caught(msg, more));
  expect(result.code).toBe(0);
  return JSON.parse(seenIn(result).at(-1)[0]).result;
}

test.each<[string, () => object]>([
  ["a send", () => pay(stranger, coin(5))],
  ["a send to a new account", () => pay(newcomer("new"), coin(5), coin(1, "uatom"))],
  ["a send to an address in capitals", () => pay(stranger.toUpperCase(), coin(5))],
  ["a send to the sender", () => pay(probe, coin(5))],
  ["a send to the governance account", () => pay(twins.chain.address("gov"), coin(5))],
  ["a send of no coins", () => pay(stranger)],
  ["a send with a zero beside a coin", () => pay(stranger, coin(0, "uatom"), coin(2), coin(3))],
  ["a send of an octal amount", () => pay(stranger, coin("010"))],
  ["a burn", () => ({ bank: { burn: { amount: [coin(5)] } } })],
  ["a second burn", () => ({ bank: { burn: { amount: [coin(1, "uatom"), coin(5)] } } })],
  [
    "a call that sets data and events",
    () =>
      call(
        other,
        respond({
          data: "AQI=",
          events: [
            {
              type: "<é>",
              attributes: [
                { key: "z", value: "&" },
                { key: "A", value: "" },
              ],
            },
          ],
        }),
      ),
  ],
  [
    "a call with funds that it sends on",
    () =>
      wasm("execute", {
        contract_addr: other,
        funds: [coin(7)],
        msg: encoded(dispatch(submessage(pay(stranger, coin(7))))),
      }),
  ],
  ["a call back into the caller", () => call(other, dispatch(submessage(call(probe, ["write", "k", "v"]))))],
  ["an instantiate", () => create({ admin: probe, funds: [coin(3)] }, data("made"))],
  ["an instantiate2", () => create({ salt: base64("salt") })],
])("%s succeeds, with the same reply", async (_, message) => {
  expect(await replyTo(message(), { id: 2 ** 53 - 1, payload: base64("note") })).toHaveProperty("ok");
});

test.each<[string, () => object, string]>([
  ["a send of zero", () => pay(stranger, coin(0)), "codespace: sdk, code: 10"],
  ["a send to a blocked recipient", () => pay(feeCollector, coin(1)), "codespace: sdk, code: 4"],
  ["a send of too much", () => pay(stranger, coin(1, "uatom"), coin(10 ** 6)), "codespace: sdk, code: 5"],
  ["a send of a coin that is not held", () => pay(stranger, coin(1, "unone")), "codespace: sdk, code: 5"],
  ["a send to a bad address", () => pay("nobody", coin(1)), "codespace: sdk, code: 7"],
  ["a send of a negative amount", () => pay(stranger, coin(-1)), "codespace: undefined, code: 1"],
  ["a send of a bad amount", () => pay(stranger, coin("1.5")), "codespace: sdk, code: 10"],
  ["a send of a bad denom", () => pay(stranger, coin(1, "u")), "codespace: undefined, code: 1"],
  ["a burn of nothing", () => ({ bank: { burn: { amount: [] } } }), "codespace: wasm, code: 12"],
  [
    "a contract's refusal",
    () => call(other, ["write", "k", "v"], refuse("no <way>")),
    "no <way>: execute wasm contract failed",
  ],
  [
    "a refusal two calls down",
    () => call(other, dispatch(submessage(call(probe, refuse("deep"))))),
    "deep: execute wasm contract failed",
  ],
  [
    "a refusal under an instantiate",
    () => create({}, dispatch(submessage(call(other, refuse("deep"))))),
    "codespace: wasm, code: 5",
  ],
  ["a refused instantiate", () => create({}, refuse("no")), "no: instantiate wasm contract failed"],
  [
    "a refusal in a reply",
    () => call(other, onReply(refuse("late")), caught(pay(stranger))),
    "codespace: wasm, code: 5",
  ],
  ["a trap", () => call(other, ["no such step"]), "codespace: wasm, code: 29"],
  ["a call of no contract", () => call(stranger), "codespace: wasm, code: 22"],
  ["a call of a bad address", () => call("nobody"), "codespace: undefined, code: 1"],
  [
    "a call that is not JSON",
    () => wasm("execute", { contract_addr: other, msg: base64("{") }),
    "codespace: wasm, code: 14",
  ],
  ["an instantiate of no code", () => create({ code_id: 99 }), "codespace: wasm, code: 28"],
  ["an instantiate without a label", () => create({ label: "" }), "codespace: wasm, code: 12"],
  ["a salt used before", () => create({ salt: base64("salt") }), "codespace: wasm, code: 15"],
  [
    "a migrate by a stranger",
    () => wasm("migrate", { contract_addr: other, new_code_id: codeId, msg: encoded() }),
    "codespace: sdk, code: 4",
  ],
  ["a custom message", () => ({ custom: {} }), "codespace: wasm, code: 20"],
])("%s fails, with the same reply", async (_, message, error) => {
  expect(await replyTo(message())).toEqual({ error });
});

test("a submessage's gas limit is caught, and charged in full", async () => {
  for (const step of [["loop"], ["writeForever", "x"]] as Step[]) {
    expect(await replyTo(call(other, step), { gas_limit: 90_000 })).toEqual({
      error: "codespace: sdk, code: 11",
    });
  }
  // A query's share is rounded down, which leaves its caller one unit: so this is a VM error.
  expect(await replyTo(call(other, askProbe(probe, ["loop"])), { gas_limit: 90_000 })).toEqual({
    error: "codespace: wasm, code: 29",
  });
  expect(await replyTo(pay(stranger, coin(1)), { gas_limit: 5_000 })).toHaveProperty("error");
  expect(await replyTo(pay(stranger, coin(1)), { gas_limit: 90_000 })).toHaveProperty("ok");
});

test.each<[string, () => Step[], number]>([
  ["a refusal", () => [["write", "k", "lost"], refuse("no")], 5],
  ["an abort", () => [["abort", "stop"]], 29],
  [
    "an uncaught failure",
    () => [dispatch(submessage(pay(stranger, coin(1))), submessage(pay(feeCollector, coin(1)), "success"))],
    4,
  ],
  ["an uncaught lack of funds", () => [dispatch(submessage(pay(stranger, coin(1, "unone"))))], 5],
  ["an uncaught bad address", () => [dispatch(submessage(call("wasm1nobodyatall")))], 1],
  ["an uncaught call of no contract", () => [dispatch(submessage(call(stranger)))], 22],
  ["a failing reply", () => [onReply(refuse("late")), caught(pay(stranger))], 5],
  ["a missing reply_on", () => [dispatch({ msg: pay(stranger) })], 14],
  [
    "a reserved attribute",
    () => [respond({ events: [{ type: "mine", attributes: [{ key: " _x", value: "" }] }] })],
    21,
  ],
  [
    "an empty attribute",
    () => [respond({ events: [{ type: "mine", attributes: [{ key: " ", value: "v" }] }] })],
    21,
  ],
  ["a short event type", () => [respond({ events: [{ type: " ab " }] })], 21],
  [
    "white space in events",
    () => [
      respond({ events: [{ type: "\u0085abc ", attributes: [{ key: " k\n", value: "\ufeffv\u2003" }] }] }),
    ],
    0,
  ],
  [
    "data that a reply replaces",
    () => [
      onReply(data("second")),
      respond({ data: "AQI=", messages: [submessage(pay(stranger), "success")] }),
    ],
    0,
  ],
  [
    "data that a reply clears",
    () => [onReply(data("")), respond({ data: "AQI=", messages: [submessage(pay(stranger), "success")] })],
    0,
  ],
  [
    "an id past 2^53",
    () => [["respond", '"messages":[{"id":18446744073709551615,"reply_on":"always","msg":{"custom":{}}}]']],
    0,
  ],
  ["the caller and its funds", () => [["context", 1]], 0],
])("%s ends the transaction alike", async (_, steps, code) => {
  expect((await run(...steps())).code).toBe(code);
});

test("calls and queries nest to the same depth", async () => {
  expect((await run(...nestedCalls(probe, 100))).code).toBe(0);
  expect((await run(...nestedCalls(probe, 101))).code).toBe(30);
  for (const depth of [10, 11]) expect((await run(...nestedQueries(probe, depth))).code).toBe(0);
});

test("queries give the same bytes", async () => {
  await twins.execute(owner, other, script(["write", "a", "1"], ["write", "b", "2"], ["write", "c", "3"]));
  const range = (fields: object) =>
    ask(wasm("raw_range", { contract_addr: other, order: "ascending", limit: 2, ...fields }));
  const queries = [
    ask({ bank: { balance: { address: probe, denom: "uusd" } } }),
    ask({ bank: { balance: { address: probe, denom: "unone" } } }),
    ask({ bank: { balance: { address: "nobody", denom: "uusd" } } }),
    ask({ bank: { all_balances: { address: probe } } }),
    ask({ bank: { all_balances: { address: twins.chain.address("poor") } } }),
    ask({ bank: { supply: { denom: "uusd" } } }),
    ask(wasm("raw", { contract_addr: other, key: base64("a") })),
    ask(wasm("raw", { contract_addr: other, key: base64("none") })),
    range({}),
    range({ order: "descending", limit: 9, start: base64("b"), end: base64("z") }),
    ask(wasm("contract_info", { contract_addr: other })),
    ask(wasm("contract_info", { contract_addr: stranger })),
    ask(wasm("code_info", { code_id: codeId })),
    ask(wasm("code_info", { code_id: 99 })),
    askProbe(other, ["read", "a"], askProbe(probe, ["read", "own"])),
    askProbe(other, refuse("no <way>")),
    askProbe(other, ["write", "k", "v"]),
    askProbe(stranger),
  ];
  for (const query of queries) expect((await run(["write", "own", "write"], query)).code).toBe(0);
});

test("instantiate2, migrate and changes of admin are the same", async () => {
  const versioned = (version: string, name = "") =>
    twins.upload(
      owner,
      withCustomSection(withCustomSection(probeWasm(), "cw_migrate_version", version), "note", name),
    );
  const [first, same, next] = [
    await versioned("1"),
    await versioned("1", "another file"),
    await versioned("2"),
  ];
  const { contractAddress: contract } = await twins.send(owner, (client) =>
    client.instantiate2(owner, first, Uint8Array.of(1, 2), "", "é label", FEE, { admin: owner }),
  );
  const migrate = (sender: string, to: number, ...steps: Step[]) =>
    twins.send(sender, (client) =>
      client.migrate(sender, contract, to, script(["context", 1], ...steps), FEE),
    );
  expect(seenIn(await migrate(owner, same))).toEqual([]);
  expect((await migrate(owner, next, refuse("no"))).code).toBe(11);
  expect(seenIn(await migrate(owner, next, data("moved")))[0][0]).toContain('"old_migrate_version":1');
  expect((await migrate(stranger, first)).code).toBe(4);
  expect((await migrate(owner, 99)).code).toBe(18);
  await twins.send(owner, (client) => client.updateAdmin(owner, contract, probe, FEE));
  expect(
    await replyTo(wasm("migrate", { contract_addr: contract, new_code_id: first, msg: encoded(data("x")) })),
  ).toHaveProperty("ok");
  expect(await replyTo(wasm("update_admin", { contract_addr: contract, admin: stranger }))).toHaveProperty(
    "ok",
  );
  await twins.send(stranger, (client) => client.clearAdmin(stranger, contract, FEE));
  expect((await twins.read((client) => client.getContract(contract))).admin).toBeUndefined();
});
