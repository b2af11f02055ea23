import fc from "fast-check";
import { VM_GAS_PER_GAS } from "../../host/vm/costs";
import { probeWasm, script, type Step, uint32s } from "../host/probe";
import { CRYPTO_CASES } from "../host/vm/crypto-cases";
import { addresses } from "../host/vm/lone-contract";
import { buildProgram, programChoices } from "../host/vm/random-program";
import { contractWat } from "../host/vm/wat";
import { damaged, runs } from "../support/random";
import { cw20BaseWasm } from "../support/wasm";
import { RealVm } from "./real-vm";

let vm: RealVm;
let probe;
beforeAll(async () => {
  vm = new RealVm();
  probe = await vm.deploy(probeWasm());
});
afterAll(() => vm.stop());

const people = ["maker", "taker", "keeper"].map((name) => addresses.ofName(name));
const totalGas = ({ gas, vmGas }) => gas + Math.ceil(vmGas / VM_GAS_PER_GAS);

async function newToken() {
  const token = await vm.deploy(cw20BaseWasm());
  const initial_balances = people.map((address) => ({ address, amount: "1000" }));
  await token("instantiate", {
    name: "Token",
    symbol: "TOK",
    decimals: 6,
    initial_balances,
    mint: { minter: people[0] },
  });
  return token;
}

test("cw20-base gives the same results, writes and gas in a random run", async () => {
  const token = await newToken();
  const someone = fc.constantFrom(...people, ...people, "nobody", people[0].toUpperCase());
  const amount = fc.oneof(fc.nat(300).map(String), fc.constantFrom("-1", String(2n ** 128n - 1n)));
  const variant = (name: string, fields) => fc.record({ [name]: fc.record(fields) });
  const execute = fc.oneof(
    variant("transfer", { recipient: someone, amount }),
    variant("send", { contract: someone, amount, msg: fc.base64String() }),
    variant("mint", { recipient: someone, amount }),
    variant("burn", { amount }),
    variant("increase_allowance", { spender: someone, amount }),
    variant("decrease_allowance", { spender: someone, amount }),
    variant("transfer_from", { owner: someone, recipient: someone, amount }),
  );
  const query = fc.oneof(
    variant("balance", { address: someone }),
    variant("all_accounts", { limit: fc.nat(4) }),
    variant("all_allowances", { owner: someone }),
  );
  let accepted = 0;
  for (const [sender, message, question] of fc.sample(
    fc.tuple(fc.constantFrom(...people), execute, query),
    runs(1_000),
  )) {
    if ((await token("execute", message, { sender })).ok) accepted++;
    await token("query", question);
  }
  expect(accepted).toBeGreaterThan(0);
  expect((await token("migrate", {})).vmError).toBeUndefined();
});

test("a transfer runs out of gas alike under every limit", async () => {
  const token = await newToken();
  const transfer = (gasLimit?: number) =>
    token("execute", { transfer: { recipient: people[1], amount: "1" } }, { sender: people[0], gasLimit });
  const needed = totalGas(await transfer());
  const outcomes = new Set();
  for (let limit = 0; limit < needed + 50; limit += limit < 300 || limit > needed - 500 ? 1 : 23) {
    outcomes.add((await transfer(limit)).vmError);
  }
  // Out of gas in the VM, out of gas under an import, and success.
  expect(outcomes.size).toBeGreaterThanOrEqual(3);
});

test("random programs give the same memory, traps and gas, on a new instance and on a used one", async () => {
  const property = fc.asyncProperty(programChoices, fc.nat(99), async (choices, percent) => {
    const call = await vm.deploy(await buildProgram(choices));
    const first = await call("execute", {}, { gasLimit: 20_000 });
    await call("execute", {}, { gasLimit: Math.floor(((first.vmGas / VM_GAS_PER_GAS) * percent) / 100) });
    expect(await call("execute", {}, { gasLimit: 20_000 })).toEqual(first);
  });
  await fc.assert(property, { ...runs(1_000), endOnFailure: true });
});

test("storage and iterators behave alike, also when written to while they are open", async () => {
  const key = fc.uint8Array({ min: 253, maxLength: 2 });
  const step = fc.oneof(
    fc.tuple(fc.constant("write"), key, fc.uint8Array({ maxLength: 5 })),
    fc.tuple(fc.constantFrom("read", "remove"), key),
    fc.tuple(fc.constant("scan"), key, key, fc.constantFrom(1, 2)),
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom("next", "nextKey", "nextValue"), fc.nat(1)) },
  );
  const opening: Step[] = [
    ["scan", "", "", 1],
    ["scan", "", "", 2],
  ];
  for (const steps of fc.sample(fc.array(step, { maxLength: 15, size: "max" }), runs(1_000))) {
    await probe("execute", script(...opening, ...(steps as Step[])));
  }
});

test("addresses are converted and refused in the same words", async () => {
  const valid = [
    people[0],
    people[0].toUpperCase(),
    addresses.ofInstance(1, 1),
    "wasm1qqqqqqqqkcv7mn",
    "a12uel5l",
  ];
  const texts = damaged(fc.constantFrom(...valid.map((text) => Buffer.from(text))), [
    ...Buffer.from("1bqQ "),
  ]);
  for (const text of [...valid, "", " ", "é", "x".repeat(256), ...fc.sample(texts, runs(500))]) {
    await probe("query", script(["validate", text], ["canonicalize", text, Buffer.alloc(64)]));
  }
  for (let length = 0; length <= 65; length++) {
    await probe("query", script(["humanize", Buffer.alloc(length, 9), Buffer.alloc(90)]));
  }
});

test.each(CRYPTO_CASES)("%s", async (_, step) => {
  expect((await probe("query", script(step))).ok).toBeDefined();
});

test.each<[string, ...Step[]]>([
  ["a key of the largest size", ["write", Buffer.alloc(65_536, 1), "x"], ["remove", Buffer.alloc(65_536, 1)]],
  ["a key past it", ["write", Buffer.alloc(65_537), "x"]],
  ["reading such a key", ["read", Buffer.alloc(65_537)]],
  ["a value past the largest size", ["write", "k", Buffer.alloc(131_073)]],
  ["an unknown iterator", ["next", 0]],
  ["an unknown order", ["scan", "", "", 3]],
  ["too many iterators", ...Array(32_769).fill(["scan", "a", "a", 1])],
  ["an abort", ["abort", Buffer.from("stop \xff", "latin1")]],
  ["debug text and a query", ["debug", "hello"], ["query", '{"bank":{"supply":{"denom":"uusd"}}}']],
  ["a trap", ["no such step"]],
  ["a pointer outside memory", ["readAt", 2 ** 31]],
  ["a region at address zero", ["readRegion", uint32s(0, 1, 1)]],
  ["a region longer than its capacity", ["readRegion", uint32s(8, 1, 2)]],
  ["a region past the address space", ["readRegion", uint32s(8, 2 ** 32 - 8, 2)]],
  ["a region outside memory", ["readRegion", uint32s(2 ** 30, 2, 2)]],
  ["an empty region outside memory", ["readRegion", uint32s(2 ** 30, 0, 0)]],
  ["a region too large to pay for", ["readRegion", uint32s(8, 2 ** 31, 2 ** 31)]],
  ["a region that is too small", ["humanize", Buffer.alloc(20), "tiny"]],
  ["writing to a region outside memory", ["humanizeInto", Buffer.alloc(20), uint32s(2 ** 30, 90, 0)]],
  ["a damaged signature list", ["edBatch", "abc", "", ""]],
  ["growing to the limit and past it", ["grow", 510], ["grow", 1], ["pages"], ["peek", 2 ** 25 - 4]],
  ["reading memory that an earlier call had grown", ["peek", 2 ** 20]],
  ["an endless loop", ["loop"]],
  ["endless growth", ["growForever"]],
  ["endless writing", ["writeForever", "x"]],
])("both VMs agree on %s", async (_, ...steps) => {
  const message = Buffer.from(JSON.stringify(script(...steps)));
  for (const entry of ["execute", "query"]) await probe(entry, message, { gasLimit: 4_000_000 });
  await probe("execute", message, { gasLimit: 50_000 });
});

test("migrate and reply get their arguments alike", async () => {
  expect((await probe("migrate", script(["context", 0], ["context", 1]))).ok).toBeDefined();
  expect((await probe("reply", { gas_used: 0, id: 7, result: { error: "no" } })).ok).toBeDefined();
});

const entry = (code: string, type = "(param i32 i32 i32) (result i32)") =>
  `(func (export "execute") ${type} ${code})`;
const table = "(table 2 2 funcref) (func $f (param i32)) (elem (i32.const 0) $f)";

test.each<[string, object]>([
  ["a missing entry point", {}],
  ["an entry point with too few parameters", { entry: entry("(i32.const 32)", "(param i32) (result i32)") }],
  ["an entry point with no result", { entry: entry("", "(param i32 i32 i32)") }],
  [
    "an allocate that gives zero",
    { allocate: '(func (export "allocate") (param i32) (result i32) (i32.const 0))' },
  ],
  ["a call past the table", { entry: entry("(call_indirect (i32.const 2)) (i32.const 32)"), extra: table }],
  [
    "a call of the wrong type",
    { entry: entry("(call_indirect (i32.const 0)) (i32.const 32)"), extra: table },
  ],
  ["a NaN made an integer", { entry: entry("(i32.trunc_f32_s (f32.const nan))") }],
  ["an offset past the address space", { entry: entry("(i32.load offset=4294967295 (i32.const 8))") }],
  ["data outside memory", { entry: entry("(i32.const 32)"), extra: '(data (i32.const 65536) "x")' }],
  [
    "an allocate that needs allocate",
    {
      imports: '(import "env" "addr_validate" (func $validate (param i32) (result i32)))',
      allocate: `(func (export "allocate") (param i32) (result i32) (call $validate (i32.const 16)))
        (data (i32.const 16) "\\01")`,
    },
  ],
])("both VMs end %s alike", async (_, parts) => {
  const call = await vm.deploy(await contractWat(parts));
  expect((await call("execute", {})).vmError).toBeDefined();
});
