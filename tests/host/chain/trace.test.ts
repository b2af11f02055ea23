import { formatTrace } from "../../../host/chain";
import { askProbe, call, coin, deployProbes, dispatch, pay, refuse, submessage } from "../probe";

test("a trace is a tree of calls, each with its own gas and its storage counts", async () => {
  const { probe, other, owner, run } = await deployProbes();
  const { trace } = await run(
    ["write", "k", "v"],
    ["remove", "k"],
    askProbe(other, ["read", "k"]),
    dispatch(submessage(call(other, refuse("no")), "error"), submessage(pay(owner, coin(5)))),
  );
  expect(trace).toMatchObject([
    {
      ...{ kind: "execute", sender: owner, target: probe, reads: 0, writes: 1, removes: 1 },
      contractGas: { storage: 2_000 + 30 * 35 + 1_000 },
      calls: [
        { kind: "query", sender: probe, target: other, reads: 1, contractGas: { storage: 1_000 + 3 * 34 } },
        { kind: "execute", target: other, error: "no: execute wasm contract failed" },
        { kind: "reply", target: probe },
        { kind: "send", target: owner, funds: [coin(5)], contractGas: { total: 0 } },
      ],
    },
  ]);
  // What is left is wasmd's: the circuit breaker, two records, the pin and the set-up.
  const [{ gasUsed, contractGas, calls }] = trace;
  expect(gasUsed - contractGas.total - calls.reduce((sum, inner) => sum + inner.gasUsed, 0)).toBe(64_882);
});

test("a scan is one read, and so is each entry after its first", async () => {
  const { run } = await deployProbes();
  await run(["write", "a", "1"], ["write", "b", "2"]);
  const reads = async (nexts: number) =>
    (await run(["scan", "", "", 1], ...Array(nexts).fill(["next", 0]))).trace[0].reads;
  expect([await reads(0), await reads(1), await reads(2), await reads(3)]).toEqual([1, 1, 2, 2]);
});

test("a trace prints as an indented tree in which a contract's text is only text", () => {
  const idle = { sender: "", message: "", funds: [], reads: 0, writes: 0, removes: 0, debug: [], calls: [] };
  const none = { total: 0, storage: 0, instructions: 0, other: 0 };
  const send = {
    ...idle,
    kind: "send",
    target: "wasm1abcdefghijklmnopqrstuvwxyz",
    funds: [coin(5)],
    gasUsed: 900,
    contractGas: none,
    error: "no\n\x1b[2J",
  };
  const contractGas = { total: 4_500, storage: 4_000, instructions: 200, other: 300 };
  const execute = {
    ...idle,
    kind: "execute",
    target: "address",
    message: '{"go":{}}',
    gasUsed: 70_000,
    contractGas,
    reads: 1,
    writes: 2,
    debug: ["hi"],
    calls: [send],
  };
  expect(formatTrace([execute] as never, { address: "book" }).split("\n")).toEqual([
    'execute book {"go":{}}',
    "  gas 70,000; contract 4,500 = storage 4,000 + instructions 200 + other 300; 1 read, 2 writes, 0 removes",
    "  debug: hi",
    "    send wasm1abcde…wxyz 5uusd",
    "      gas 900",
    "      failed: no\\u{a}\\u{1b}[2J",
  ]);
});

test("a trace keeps a bounded part of a call's debug text", async () => {
  const { run } = await deployProbes();
  expect((await run(...Array(150).fill(["debug", "é"]))).trace[0].debug).toEqual(Array(100).fill("é"));
  expect((await run(["debug", "x".repeat(20_000)], ["debug", "more"])).trace[0].debug).toEqual([
    "x".repeat(10_000),
  ]);
});
