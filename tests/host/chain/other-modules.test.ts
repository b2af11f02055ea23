import { Chain } from "../../../host/chain";
import { ask, call, coin, deployProbes, dispatch, refuse, seenIn, submessage } from "../probe";

let handle;
let probes: Awaited<ReturnType<typeof deployProbes>>;

beforeEach(async () => {
  const hook = (json, context) => handle(json, context);
  probes = await deployProbes(new Chain({ otherModules: { execute: hook, query: hook } }));
});

const CUSTOM = { custom: { count: {} } };
const replyTo = async (msg, more = {}) =>
  JSON.parse(seenIn(await probes.run(dispatch(submessage(msg, "always", more)))).at(-1)[0]).result;
const answerTo = async (request) => JSON.parse((await probes.see(ask(request)))[0]);

/** A message counts and mints one coin; a query gives the count. */
function counter(json, context) {
  const count = context.get("count") ?? 0;
  if (json.custom.total) return count;
  context.set("count", count + 1);
  context.mint(probes.owner, [coin(1, "counted")]);
  if (json.custom.count.thenRefuse) throw new Error("no more");
  return {};
}

async function counted() {
  const count = Number(atob((await answerTo({ custom: { total: {} } })).ok.ok));
  expect(await probes.chain.getBalance(probes.owner, "counted")).toEqual(coin(count, "counted"));
  expect(await probes.chain.getSupply("counted")).toEqual(coin(count, "counted"));
  return count;
}

test("its state and coins roll back with a transaction, a submessage, a simulation and a snapshot", async () => {
  handle = counter;
  const { chain, run, other, owner } = probes;
  await run(dispatch(submessage(CUSTOM)));
  const snapshot = await chain.snapshot();
  const thenFail = dispatch(submessage(CUSTOM), submessage(call(other, refuse("late"))));
  await expect(run(thenFail)).rejects.toThrow("late");
  expect(await replyTo(call(other, thenFail))).toHaveProperty("error");
  expect(await replyTo({ custom: { count: { thenRefuse: true } } })).toEqual({
    error: "codespace: undefined, code: 1",
  });
  await expect(run(dispatch(submessage({ custom: { count: { thenRefuse: true } } })))).rejects.toThrow(
    "no more",
  );
  handle = (_, context) => ({ ...counter(CUSTOM, context), signer: owner });
  await chain.simulate(owner, [{ typeUrl: "/my.module.MsgCount", value: new Uint8Array() }]);
  handle = counter;
  expect(await counted()).toBe(1);
  await run(dispatch(submessage(CUSTOM)));
  expect(await counted()).toBe(2);
  await chain.restore(snapshot);
  expect(await counted()).toBe(1);
});

test.each([
  { staking: { delegate: { validator: "v", amount: coin(1) } } },
  { distribution: { set_withdraw_address: { address: "a" } } },
  { gov: { vote: { proposal_id: 1, option: "yes" } } },
  { ibc: { transfer: { channel_id: "channel-0", amount: coin(1) } } },
  { any: { type_url: "/my.module.MsgDo", value: "AQ==" } },
])("it gets %j, and its events and data come back", async (msg) => {
  const events = [{ type: "done", attributes: [{ key: "k", value: "v" }] }];
  handle = jest.fn(() => ({
    events,
    data: Uint8Array.of(1, 2),
    typeUrl: "/my.Response",
    signer: probes.probe,
  }));
  const result = await probes.run(dispatch(submessage(msg, "success")));
  expect(handle).toHaveBeenCalledWith(
    msg,
    expect.objectContaining({ sender: probes.probe, height: result.height }),
  );
  expect(result.events.find(({ type }) => type === "done").attributes[0]).toEqual({ key: "k", value: "v" });
  expect(events[0].attributes).toHaveLength(1);
  expect(JSON.parse(seenIn(result).at(-1)[0]).result.ok).toEqual({
    events: [],
    data: "AQI=",
    msg_responses: [{ type_url: "/my.Response", value: "AQI=" }],
  });
  expect(result.trace[0].calls[0]).toMatchObject({ kind: "other", data: "AQI=" });
});

test("large integers reach it whole, and it answers with JSON or bytes", async () => {
  handle = ({ custom }) => (custom.id === 2n ** 64n - 1n ? { found: true } : Uint8Array.of(7));
  expect(await probes.see(["query", '{"custom":{"id":18446744073709551615}}'])).toEqual([
    `{"ok":{"ok":"${btoa('{"found":true}')}"}}`,
  ]);
  expect(await answerTo({ custom: { id: 1 } })).toEqual({ ok: { ok: "Bw==" } });
});

test("what it does not know stays unsupported, and so does what no node would hand on", async () => {
  handle = () => undefined;
  expect((await replyTo(CUSTOM)).error).toBe("codespace: wasm, code: 20");
  expect((await answerTo({ staking: { bonded_denom: {} } })).error.unsupported_request.kind).toContain(
    "staking.bonded_denom",
  );
  handle = () => ({});
  for (const msg of [{ bank: { mint: {} } }, { token_factory: {} }])
    expect((await replyTo(msg)).error).toBe("codespace: wasm, code: 20");
  expect(await answerTo({ wasm: { everything: {} } })).toHaveProperty("error.unsupported_request");
  expect((await replyTo({ ibc: { send_packet: { channel_id: "channel-0" } } })).error).toBe(
    "codespace: wasm, code: 17",
  );
});

test("its gas counts against a submessage's limit, even if it catches the error", async () => {
  handle = (_, context) => (expect(() => context.useGas(5_001)).toThrow("out of gas"), {});
  expect((await replyTo(CUSTOM, { gas_limit: 5_000 })).error).toBe("codespace: sdk, code: 11");
});

test("a transfer that it catches leaves nothing half done", async () => {
  const { chain, probe, owner } = probes;
  handle = (_, context) => {
    expect(() => context.send(probe, owner, [coin(1, "uatom"), coin(1_001)])).toThrow("insufficient funds");
    expect(() => context.mint(chain.address("distribution"), [coin(1)])).toThrow("not allowed to receive");
    context.burn(probe, [coin(3)]);
    return {};
  };
  await probes.run(dispatch(submessage(CUSTOM)));
  expect(await chain.getAllBalances(probe)).toEqual([coin(1_000, "uatom"), coin(997)]);
});

test("CosmJS's staking methods reach it as a contract's messages would", async () => {
  const { chain, owner } = probes;
  handle = jest.fn(() => ({}));
  await chain.delegateTokens(owner, "v", coin(5));
  await chain.undelegateTokens(owner, "v", coin(2));
  expect((await chain.withdrawRewards(owner, "v")).code).toBe(0);
  expect(handle.mock.calls.map(([json]) => json)).toEqual([
    { staking: { delegate: { validator: "v", amount: coin(5) } } },
    { staking: { undelegate: { validator: "v", amount: coin(2) } } },
    { distribution: { withdraw_delegator_reward: { validator: "v" } } },
  ]);
  await expect(new Chain().delegateTokens(owner, "v", coin(5))).rejects.toThrow(
    "give the option otherModules an execute function",
  );
});

test.each([
  ["must be synchronous", async () => ({})],
  ['unknown key "event"', () => ({ event: [] })],
  ["key must be a string", (_, context) => context.set(1, 1)],
])("a mistake in it is not taken for a refusal: %s", async (cause, hook) => {
  handle = hook;
  const height = await probes.chain.getHeight();
  await expect(replyTo(CUSTOM)).rejects.toThrow(cause);
  expect(await probes.chain.getHeight()).toBe(height);
});

test("it cannot write in a query, keep its context, or call the chain", async () => {
  let kept, nested;
  handle = (_, context) => {
    [kept, nested] = [context, probes.chain.mint(probes.owner, [coin(1)]).catch(String)];
    context.set("key", 1);
  };
  await expect(answerTo(CUSTOM)).rejects.toThrow("query cannot change the chain with set");
  expect(() => kept.get("key")).toThrow("after otherModules.query had returned");
  expect(await nested).toContain("otherModules cannot call the chain");
});
