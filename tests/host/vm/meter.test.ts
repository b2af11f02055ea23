import fc from "fast-check";
import { ContractCode } from "../../../host/vm";
import { runs } from "../../support/random";
import { LoneContract } from "./lone-contract";
import { buildProgram, programChoices } from "./random-program";
import { contractWat } from "./wat";

const [PLAIN, BRANCH] = [115, 1_610];
const ARGS = ["{}", "{}", "{}"];

async function run(code: string, gasLimit = 1_000) {
  const entry = `(func (export "execute") (param i32 i32 i32) (result i32) ${code} (i32.const 32))`;
  const wasm = await contractWat({ entry, extra: "(func $nothing)" });
  return new LoneContract(new ContractCode(wasm)).call("execute", ARGS, gasLimit);
}

test("an empty call pays for three allocations, its arguments, its result and deallocate", async () => {
  const { vmGas, instructionVmGas, result } = await run("");
  expect(result).toBe('{"ok":{}}');
  expect(instructionVmGas).toBe(4 * (PLAIN + BRANCH) + BRANCH);
  expect(vmGas - instructionVmGas).toBe(3 * (230_000 + 570 * 2) + (200_000 + 115 * 9) + 140_000 * 9);
});

test.each([
  ["a plain operator", "nop", PLAIN],
  ["a block and its end", "(block)", PLAIN + BRANCH],
  ["a branch, which skips the end", "(block (br 0))", PLAIN + BRANCH],
  ["a true if", "(if (i32.const 1) (then nop) (else nop nop))", 2 * PLAIN + 2 * BRANCH],
  ["a false if", "(if (i32.const 0) (then nop) (else nop nop))", 3 * PLAIN + 2 * BRANCH],
  ["a call and the callee's end", "(call $nothing)", 2 * BRANCH],
  ["growing memory, like any operator", "(drop (memory.grow (i32.const 100)))", 3 * PLAIN],
  [
    "a loop of 3 turns, whose head is paid once",
    "(loop (br_if 0 (i32.lt_u (local.tee 0 (i32.add (local.get 0) (i32.const 1))) (i32.const 19))))",
    3 * (6 * PLAIN + BRANCH) + 2 * BRANCH,
  ],
  ["29 locals", "(local i32)".repeat(29), 0],
  ["31 locals", "(local i32)".repeat(31), 2 * PLAIN],
])("metering prices %s", async (_, code, price) => {
  expect((await run(code)).vmGas - (await run("")).vmGas).toBe(price);
});

test.each([
  ["unreachable", "unreachable", /RuntimeError: unreachable$/],
  ["a division by zero", "(drop (i32.div_u (i32.const 1) (i32.const 0)))", /integer divide by zero$/],
  ["a read past the memory", "(drop (i32.load (i32.const 65533)))", /out of bounds memory access$/],
  [
    "an address that wraps around",
    "(drop (i32.load offset=8 (i32.const -4)))",
    /out of bounds memory access$/,
  ],
])("%s pays up to its last branch and no further", async (_, code, cause) => {
  const { error, instructionVmGas } = await run(`(block) nop nop ${code}`);
  expect(error).toMatch(cause);
  expect(instructionVmGas).toBe(4 * (PLAIN + BRANCH));
});

test("code that runs out of gas uses all of it, even if it would trap later", async () => {
  for (const code of ["(loop (br 0))", `${"(block)".repeat(1_000)} unreachable`, "(block)".repeat(1_000)]) {
    expect(await run(code, 10)).toMatchObject({
      vmGas: 1_400_000,
      error: expect.stringContaining("Ran out of gas"),
    });
  }
});

test.each([
  [
    "start function",
    {
      imports: '(import "env" "db_remove" (func $remove (param i32)))',
      extra: "(func $s (call $remove (i32.const 0))) (start $s)",
    },
  ],
  ["is imported with the wrong type", { imports: '(import "env" "debug" (func))' }],
  ["data does not fit", { extra: '(data (i32.const 65536) "x")' }],
  ["data does not fit", { extra: '(data (i32.const -1) "")' }],
  ["does not export its memory", { memory: "(memory 1)" }],
])("a module that uploads but cannot run fails each call, saying: %s", async (cause, parts) => {
  const { error, vmGas } = new LoneContract(new ContractCode(await contractWat(parts))).call(
    "instantiate",
    ARGS,
    1_000,
  );
  expect([error, vmGas]).toEqual([expect.stringContaining(cause), 0]);
});

test("a NaN has the same bits on every processor", async () => {
  const bits = "(i32.reinterpret_f32 (f32.div (f32.const 0) (f32.const 0)))";
  expect(
    (await run(`(if (i32.ne ${bits} (i32.const 0x7fc00000)) (then unreachable))`)).error,
  ).toBeUndefined();
});

test("a used instance runs a random program as a new one does, whatever ended the call before", async () => {
  const property = fc.asyncProperty(programChoices, fc.nat(40), async (choices, shortLimit) => {
    const contract = new LoneContract(new ContractCode(await buildProgram(choices)));
    const first = contract.call("execute", ARGS, 20_000);
    contract.call("execute", ["a longer argument", "", "[]"], shortLimit);
    expect(contract.call("execute", ARGS, 20_000)).toEqual(first);
  });
  await fc.assert(property, { ...runs(100), endOnFailure: true });
});
