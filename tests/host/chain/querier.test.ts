import { Chain } from "../../../host/chain";
import {
  ask,
  askProbe,
  base64,
  coin,
  decodeSeen,
  deployProbes,
  nestedQueries,
  refuse,
  script,
  seenIn,
} from "../probe";

let probes: Awaited<ReturnType<typeof deployProbes>>;
beforeEach(async () => void (probes = await deployProbes()));

const systemResult = async (...steps) => JSON.parse((await probes.see(...steps))[0]);
const answer = async (request: object) => JSON.parse(atob((await systemResult(ask(request))).ok.ok));

test("a contract's balance already holds the funds that came with the call", async () => {
  const { chain, owner, probe } = probes;
  const query = ask({ bank: { balance: { address: probe, denom: "uusd" } } });
  const [[json]] = seenIn(await chain.execute(owner, probe, script(query), "auto", "", [coin(5)]));
  expect(JSON.parse(atob(JSON.parse(json).ok.ok))).toEqual({ amount: coin(1_005) });
});

test("the bank answers with all balances and the supply", async () => {
  expect(await answer({ bank: { all_balances: { address: probes.probe } } })).toEqual({
    amount: [coin(1_000, "uatom"), coin(1_000)],
  });
  expect(await answer({ bank: { supply: { denom: "uusd" } } })).toEqual({ amount: coin(1_000_000) });
});

test("raw queries, contract info and code info are answered", async () => {
  const { chain, owner, probe: contract_addr, run, codeId: code_id } = probes;
  await run(["write", "a", "1"], ["write", "b", "2"]);
  expect(await answer({ wasm: { raw: { contract_addr, key: base64("b") } } })).toBe(2);
  expect(await systemResult(ask({ wasm: { raw: { contract_addr: owner, key: base64("b") } } }))).toEqual({
    ok: { ok: "" },
  });
  expect(await answer({ wasm: { raw_range: { contract_addr, limit: 1, order: "descending" } } })).toEqual({
    data: [[base64("b"), base64("2")]],
    next_key: base64("a"),
  });
  expect(await answer({ wasm: { contract_info: { contract_addr } } })).toMatchObject({
    code_id,
    creator: owner,
    admin: owner,
  });
  expect((await answer({ wasm: { code_info: { code_id } } })).checksum).toBe(
    (await chain.getCodeDetails(code_id)).checksum,
  );
});

test("a smart query sees the caller's uncommitted writes", async () => {
  const { ok } = await systemResult(["write", "k", "new"], askProbe(probes.probe, ["read", "k"]));
  expect(decodeSeen(JSON.parse(atob(ok.ok)))).toEqual(["new"]);
});

test("a failed query comes back as a value", async () => {
  const { other, owner } = probes;
  expect(await systemResult(askProbe(other, refuse("no")))).toEqual({
    ok: { error: "no: query wasm contract failed" },
  });
  expect(await systemResult(askProbe(other, ["abort", "secret"]))).toEqual({
    ok: { error: "codespace: wasm, code: 29" },
  });
  expect(await systemResult(askProbe(owner))).toEqual({ error: { no_such_contract: { addr: owner } } });
  expect((await systemResult(["query", "{"])).error.invalid_request.request).toBe(base64("{"));
  expect((await systemResult(ask({ staking: { bonded_denom: {} } }))).error.unsupported_request.kind).toMatch(
    "staking.bonded_denom",
  );
});

test("queries nest 10 deep and no deeper", async () => {
  const deepestError = async (depth: number) => {
    let [call] = (await probes.run(...nestedQueries(probes.probe, depth))).trace;
    while (call.calls.length > 0) [call] = call.calls;
    return call.error;
  };
  expect([await deepestError(10), await deepestError(11)]).toEqual([
    undefined,
    "max query stack size exceeded",
  ]);
});

test("a query from outside reports its gas and its bytes, and has a gas limit", async () => {
  const { chain, probe } = await deployProbes(new Chain({ queryGasLimit: 70_000 }));
  const exact = '{"id":18446744073709551615}';
  const { data, gasUsed, trace } = await chain.queryWithGas(
    probe,
    script(["return", `{"ok":"${base64(exact)}"}`]),
  );
  expect([Buffer.from(data).toString(), Number(gasUsed)]).toEqual([exact, trace[0].gasUsed]);
  await expect(chain.queryContractSmart(probe, script(["loop"]))).rejects.toMatchObject({
    code: 11,
    gasUsed: 70_000n,
  });
  await expect(chain.queryContractSmart(probe, script(["return", '{"ok":"eA=="}']))).rejects.toThrow(
    "answer is not JSON",
  );
});
