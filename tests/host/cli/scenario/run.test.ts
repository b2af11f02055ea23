import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../../support/scratch";
import { contractWat } from "../../vm/wat";
import { commandLine } from "../command-line";

const EXAMPLE = join(__dirname, "../../../../examples/trade.json");
const BOOK = `{"upload": "limitbook:limit_order", "as": "code"},
{"instantiate": "$code", "msg": {}, "as": "book", "admin": "$maker"}`;

function saved(content, directory = scratch()) {
  writeFileSync(join(directory, "scenario.json"), content);
  return join(directory, "scenario.json");
}

/** The steps begin on line 3. */
const afterDeploying = (...steps) =>
  saved(`{"accounts": ["maker"], "steps": [${[BOOK, ...steps].join(",\n")}]}`);

test("the example runs, on disk or leaving nothing, and the same when saved by Windows", async () => {
  const { text, home } = commandLine();
  const output = await text(`run ${EXAMPLE} --fresh`);
  expect(output).toContain("refused, as expected: unauthorized");
  expect(readdirSync(home)).toEqual([]);
  const windows = Buffer.from(`\ufeff${readFileSync(EXAMPLE, "utf8").replaceAll("\n", "\r\n")}`, "utf16le");
  expect(await text(`run ${saved(windows)} --fresh`)).toBe(output);
  await text(`run ${EXAMPLE}`);
  expect(await text("balances taker")).toMatch(/USD +999959\n/);
});

test("--gas shows where the gas of a user's own contract went", async () => {
  const directory = scratch();
  copyFileSync(
    require.resolve("@oraichain/common-contracts-build/data/cw20-base.wasm"),
    join(directory, "mine.wasm"),
  );
  const msg = {
    name: "Mine",
    symbol: "MINE",
    decimals: 0,
    initial_balances: [{ address: "$owner", amount: "9" }],
  };
  const transfer = { execute: "$mine", msg: { transfer: { recipient: "$heir", amount: "2" } } };
  const steps = [
    { upload: "mine.wasm", as: "code" },
    { instantiate: "$code", msg, as: "mine" },
    transfer,
    transfer,
  ];
  const file = saved(JSON.stringify({ accounts: ["owner", "heir"], steps }), directory);
  const { text, jsonLines } = commandLine();

  const [, , first, second, { profile }] = await jsonLines(`run ${file} --gas --fresh`);
  const total = first.trace[0].contractGas.total + second.trace[0].contractGas.total;
  expect(profile[0]).toMatchObject({ message: "execute transfer", calls: 2, total });
  expect(profile[0].storage + profile[0].instructions + profile[0].other).toBe(total);
  expect(await text(`run ${file} --gas --fresh`)).toMatch(
    new RegExp(`mine +execute transfer +2 .* ${total.toLocaleString("en-US")}\n`),
  );
});

test("integers above 2^53 reach the contract, come back and are compared exactly", async () => {
  const asset = (denom) => `{"info": {"native_token": {"denom": "${denom}"}}, "amount": "1"}`;
  const order = `{"offer_asset": ${asset("uatom")}, "ask_asset": ${asset("uusd")}, "expires": {"at_height": 18446744073709551613}}`;
  const expecting = (height) =>
    afterDeploying(
      `{"execute": "$book", "funds": "1uatom", "msg": {"submit_order": ${order}}}`,
      `{"query": "$book", "msg": {"order": {"order_id": 1}}, "expect": {"expires": {"at_height": ${height}}}}`,
    );
  const { text } = commandLine();
  expect(await text(`run ${expecting("18446744073709551613")} --fresh --json`)).toContain(
    '"at_height":18446744073709551613}',
  );
  await expect(text(`run ${expecting("18446744073709551614")} --fresh`)).rejects.toThrow(
    "line 4: answer.expires.at_height is 18446744073709551613, not 18446744073709551614",
  );
});

test("a scenario funds, travels and migrates", async () => {
  const file = afterDeploying(
    '{"fund": "$maker", "funds": "5uosmo, 3ujuno"}',
    '{"advance": {"blocks": 100}}',
    '{"advance": {"seconds": 60}}',
    '{"migrate": "$book", "code": "$code", "msg": {}}',
  );
  const { jsonLines, text } = commandLine();
  const results = await jsonLines(`run ${file}`);
  expect(results[5].height - results[1].height).toBe(102);
  expect(await text("balances maker")).toMatch(/ujuno +3\nuosmo +5\n/);
});

test.each([
  ['{"execute": "$book", "msg": {"cancel_order": {"order_id": 1}}}', "line 3: order not found"],
  [
    '{"query": "$book", "msg": {"config": {}}, "expect_error": "x"}',
    'line 3: expected the error "x", but the step succeeded',
  ],
  [
    '{"query": "$book", "msg": {"\\u001b[2J": {}}, "expect_error": "zero"}',
    'line 3: expected the error "zero", not: invalid message',
  ],
  [
    '{"query": "$book", "msg": {"orders": {}}, "expect": {"orders": [1]}}',
    "line 3: answer.orders is [], not [1]",
  ],
  [
    '{"query": "$book", "msg": {"orders": {}}, "expect": {"next": null}}',
    "line 3: answer.next is missing, not null",
  ],
])("the run stops at %s", async (step, message) => {
  const { code, stdout, stderr } = await commandLine().run(
    `run ${afterDeploying(step, '{"advance": {"blocks": 1}}')} --fresh`,
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stdout).not.toContain("advance");
  expect(stdout + stderr).not.toContain("\u001b");
});

test("a fault late in the file is found before the first step runs", async () => {
  const { run, home } = commandLine();
  expect((await run(`run ${afterDeploying('{"query": "$bok", "msg": {}}')}`)).stderr).toContain(
    'line 3: "bok" is not in',
  );
  expect(existsSync(join(home, "chain"))).toBe(false);
  expect(await run(`run ${afterDeploying('{"upload": "absent.wasm"}')}`)).toMatchObject({
    stdout: "",
    stderr: expect.stringMatching(/line 3: cannot read .*absent\.wasm/),
  });
});

test("a file past the limit is refused", async () => {
  const { stderr } = await commandLine().run(`run ${saved(" ".repeat(8 * 2 ** 20 + 1))}`);
  expect(stderr).toContain("larger than the limit of 8,388,608 bytes");
});

test("a scenario sets the chain's options, in memory and on disk, and calls sudo", async () => {
  const directory = scratch();
  const extra = `(func (export "requires_neutron") (local ${"i32 ".repeat(101)}))
    (func (export "sudo") (param i32 i32) (result i32) (i32.const 32))`;
  writeFileSync(join(directory, "wide.wasm"), await contractWat({ extra }));
  const steps = [
    { upload: "wide.wasm", as: "code" },
    { instantiate: "$code", msg: {}, as: "wide" },
    { sudo: "$wide", msg: { tick: {} } },
  ];
  const file = (chain) => saved(JSON.stringify({ chain, steps }), directory);
  const { run, text } = commandLine();
  for (const flag of ["--fresh", "--gas"]) {
    const chain = { maxLocals: "unlimited", capabilities: ["neutron"] };
    expect(await text(`run ${file(chain)} ${flag}`)).toMatch(/sudo wide tick +gas/);
  }
  expect((await run(`run ${file({ capabilities: ["neutron"] })}`)).stderr).toContain("option maxLocals");
  expect((await run(`run ${file({ maxWasmBytes: 0.5 })}`)).stderr).toContain("line 1: maxWasmBytes must be");
  expect((await run(`run ${file({ prefix: "juno" })}`)).stderr).toContain('"chain" has no field "prefix"');
});
