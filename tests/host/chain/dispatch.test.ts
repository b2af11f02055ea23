import {
  base64,
  call,
  coin,
  deployProbes,
  dispatch,
  encoded,
  nestedCalls,
  onReply,
  pay,
  refuse,
} from "../probe";
import { respond, seenIn, type Step, submessage } from "../probe";

let probes: Awaited<ReturnType<typeof deployProbes>>;
beforeEach(async () => void (probes = await deployProbes()));

const types = ({ events }) => events.slice(4).map(({ type }) => type);
const balance = async (address: string) => (await probes.chain.getBalance(address, "uusd")).amount;
const replyTo = async (msg: object, more = {}) =>
  JSON.parse(seenIn(await probes.run(dispatch(submessage(msg, "always", more)))).at(-1)[0]);

test("submessages run depth first, each followed by its reply, and see the caller's writes", async () => {
  const { probe, other, owner, run } = probes;
  const inner = call(other, dispatch(submessage(call(probe, ["read", "k"]))));
  const result = await run(
    ["write", "k", "v"],
    dispatch(submessage(inner, "success"), submessage(pay(owner, coin(1)))),
  );
  expect(types(result).join(" ")).toBe(
    "execute wasm execute wasm execute wasm reply wasm coin_spent coin_received transfer",
  );
  expect(seenIn(result)[2]).toEqual(["v"]);
});

test.each([
  ["always", true, true],
  ["success", true, "fails"],
  ["error", false, true],
  ["never", false, "fails"],
])("reply_on %s replies to a success: %s, and to a failure: %s", async (mode, onSuccess, onFailure) => {
  const replies = (...steps: Step[]) =>
    probes.run(dispatch(submessage(call(probes.other, ...steps), mode))).then(
      (result) => types(result).includes("reply"),
      () => "fails",
    );
  expect([await replies(), await replies(refuse("no"))]).toEqual([onSuccess, onFailure]);
});

test("a caught failure undoes its own subtree and nothing else", async () => {
  const { chain, probe, other, owner, run } = probes;
  const failing = call(
    other,
    ["write", "lost", "x"],
    dispatch(
      submessage(call(probe, dispatch(submessage(pay(owner, coin(7)))))),
      submessage(call(other, refuse("no"))),
    ),
  );
  const result = await run(
    ["write", "k", "v"],
    dispatch(submessage(pay(other, coin(1))), submessage(failing, "error")),
  );
  expect(types(result).join(" ")).toBe("execute wasm coin_spent coin_received transfer reply wasm");
  expect([
    await balance(probe),
    await chain.dumpStorage(other),
    (await chain.dumpStorage(probe)).length,
  ]).toEqual(["999", [], 1]);
});

test("a reply gets sorted events, the message's response, the payload and an exact id", async () => {
  const { other, run } = probes;
  const inner = call(other, [
    "return",
    '{"ok":{"data":"AQ==","attributes":[{"key":"z","value":"<"},{"key":"A","value":""}]}}',
  ]);
  const messages = JSON.stringify([submessage(inner, "success", { payload: "Ag==" })]).replace(
    '"id":1',
    '"id":18446744073709551615',
  );
  const address = `{"key":"_contract_address","value":"${other}"}`;
  expect(seenIn(await run(["respond", `"messages":${messages}`])).at(-1)[0]).toBe(
    `{"gas_used":0,"id":18446744073709551615,"result":{"ok":{"events":[{"type":"execute","attributes":[${address}]},` +
      `{"type":"wasm","attributes":[{"key":"A","value":""},${address},{"key":"z","value":"\\u003c"}]}],"data":"CgEB",` +
      '"msg_responses":[{"type_url":"/cosmwasm.wasm.v1.MsgExecuteContractResponse","value":"CgEB"}]}},"payload":"Ag=="}',
  );
});

test("a contract's own error reaches the reply, and every other is redacted", async () => {
  const { chain, other, owner, codeId } = probes;
  await chain.setBlocked(other);
  const create = (step: Step) => ({
    wasm: { instantiate: { code_id: codeId, label: "child", msg: encoded(step) } },
  });
  const errors = [];
  for (const msg of [
    call(other, refuse("no")),
    create(dispatch(submessage(call(other, refuse("no"))))),
    call(other, ["abort", "secret"]),
    pay(other, coin(1)),
    pay(owner, coin(0)),
  ]) {
    errors.push((await replyTo(msg)).result.error);
  }
  const redacted = ["wasm, code: 5", "wasm, code: 29", "sdk, code: 4", "sdk, code: 10"].map(
    (code) => `codespace: ${code}`,
  );
  expect(errors).toEqual(["no: execute wasm contract failed", ...redacted]);
});

test("a contract's coins are added up, an empty send does nothing, and a burn destroys", async () => {
  const { other, probe } = probes;
  expect((await replyTo(pay(other))).result).toEqual({ ok: { events: [], msg_responses: [] } });
  await replyTo(pay(other, coin(2), coin(0, "uatom"), coin("010")));
  await replyTo({ bank: { burn: { amount: [coin(90)] } } });
  expect([await balance(other), await balance(probe)]).toEqual(["10", "900"]);
});

test("running out of a submessage's gas limit is caught, and costs the limit", async () => {
  const run = (gas_limit: number) =>
    probes.run(dispatch(submessage(call(probes.other, ["loop"]), "error", { gas_limit })));
  const [small, large] = [await run(20_000), await run(30_000)];
  expect(seenIn(small).at(-1)[0]).toContain("codespace: sdk, code: 11");
  expect(large.trace[0].gasUsed - small.trace[0].gasUsed).toBe(10_000);
});

test("the last reply with data replaces the caller's", async () => {
  const { other, owner } = probes;
  const dataAfter = async (...reply: Step[]) =>
    (
      await replyTo(
        call(
          other,
          onReply(...reply),
          respond({ data: base64("a"), messages: [submessage(pay(owner), "success")] }),
        ),
      )
    ).result.ok.data;
  expect(await dataAfter()).toBe(base64("\n\x01a"));
  expect(await dataAfter(respond({ data: base64("b") }))).toBe(base64("\n\x01b"));
  expect(await dataAfter(respond({ data: "" }))).toBeUndefined();
});

test("calls nest 100 deep and no deeper, and code is set up in full only once", async () => {
  const { probe, run } = probes;
  const [{ gasUsed, contractGas, calls }] = (await run(...nestedCalls(probe, 100))).trace;
  const setUp = (call) => call.gasUsed - call.contractGas.total - call.calls[0].gasUsed;
  expect(setUp({ gasUsed, contractGas, calls }) - setUp(calls[0])).toBe(58_000);
  await expect(run(...nestedCalls(probe, 101))).rejects.toMatchObject({ code: 30 });
});

test.each<[string, number, Step]>([
  [
    "reserved prefix",
    21,
    respond({ events: [{ type: "mine", attributes: [{ key: "_contract_address", value: "x" }] }] }),
  ],
  ["Event type too short", 21, respond({ events: [{ type: " ab " }] })],
  ["replyOn value", 14, dispatch({ msg: {} })],
  ["invalid reply_on value 'maybe'", 29, dispatch({ msg: {}, reply_on: "maybe" })],
  [
    'does not support the message "staking.delegate"',
    20,
    dispatch(submessage({ staking: { delegate: {} } })),
  ],
  [
    "payload of 131073 bytes",
    29,
    dispatch(submessage({}, "never", { payload: base64("x".repeat(131_073)) })),
  ],
  ["id must be a 64-bit number", 29, dispatch(submessage({}, "never", { id: -1 }))],
  ["data must be padded base64", 29, respond({ data: "AQ" })],
  ["ok must be an object, not a list", 29, ["return", `{"ok":${"[".repeat(50_000)}${"]".repeat(50_000)}}`]],
  ["json:", 29, ["return", '{"ok":']],
  ['neither "ok" nor "error"', 111_222, ["return", "{}"]],
])("a bad response fails with: %s", async (cause, code, step) => {
  await expect(probes.run(step)).rejects.toMatchObject({ code, log: expect.stringContaining(cause) });
});
