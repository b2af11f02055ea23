// Metering leaves out the checks and marks that earlier ones cover. Here an earlier one only seems to.
import { ContractCode } from "../../../host/vm";
import { LoneContract } from "./lone-contract";
import { contractWat } from "./wat";

const ARGS = ["{}", "{}", "{}"];
const load = (offset = 0) => `(drop (i32.load offset=${offset} (local.get $at)))`;
const moveTo = (address: number) => `(local.set $at (call $same (i32.const ${address})))`;
const NO = "(i32.eqz (local.get 0))";

async function contractOf(code: string) {
  const entry = `(func (export "execute") (param i32 i32 i32) (result i32) (local $at i32) ${code} (i32.const 32))`;
  const extra = `(func $same (param i32) (result i32) (return (local.get 0)))
    (func $peek (param i32) (drop (i32.load (local.get 0))))`;
  return new LoneContract(new ContractCode(await contractWat({ entry, extra })));
}

const run = async (code: string) => (await contractOf(code)).call("execute", ARGS, 1_000);

test.each([
  ["a higher offset", `${load(0)} ${load(33)}`],
  ["a higher offset behind a branch", `${load(0)} (block) ${load(33)}`],
  ["a sum", `${load(0)} (drop (i32.load (i32.add (local.get $at) (i32.const 33))))`],
  ["a constant", "(drop (i32.load offset=1 (i32.const 65532)))"],
  ["a check in an arm that is not taken", `(if ${NO} (then ${load(33)})) ${load(33)}`],
  ["a check in the other arm", `(if ${NO} (then ${load(33)}) (else ${load(33)}))`],
  ["a check that a branch skips", `(block (br_if 0 (local.get 0)) ${load(33)}) ${load(33)}`],
  ["a local that has changed", `${load()} ${moveTo(65_533)} ${load()}`],
  ["a local that an arm has changed", `${load()} (if (local.get 0) (then ${moveTo(65_533)})) ${load()}`],
  ["a local that a loop changes later", `${load()} (loop (block ${load()}) ${moveTo(65_533)} (br 0))`],
  ["a second call of a tiny function", "(call $peek (local.get $at)) (call $peek (i32.const 65533))"],
])("an access past the memory traps despite %s", async (_, code) => {
  expect((await run(`${moveTo(65_500)} ${code}`)).error).toMatch(/out of bounds memory access$/);
});

test.each([
  ["memory that grows in between", `${load()} (drop (memory.grow (i32.const 1))) ${load(40)}`],
  ["an access that a branch skips", `(block ${load()} (br_if 0 (local.get 0)) ${load(40)})`],
  ["a sum that wraps around", `${moveTo(-8)} (drop (i32.load (i32.add (local.get $at) (i32.const 16))))`],
])("no check traps early for %s", async (_, code) => {
  expect((await run(`${moveTo(65_500)} ${code}`)).error).toBeUndefined();
});

test("of two traps the first is reported", async () => {
  const divide = "(drop (i32.div_u (i32.const 1) (i32.const 0)))";
  expect((await run(`${moveTo(65_500)} ${load()} ${divide} ${load(40)}`)).error).toMatch(/divide by zero$/);
});

test("a tiny function costs its call, its code and its end, and only the call if it traps", async () => {
  const base = (await run("")).instructionVmGas;
  expect((await run("(call $peek (i32.const 0))")).instructionVmGas - base).toBe(4 * 115 + 2 * 1_610);
  expect((await run("(call $peek (i32.const -1))")).instructionVmGas).toBe(4 * (115 + 1_610));
});

test("gas that is gone at the call of a tiny function ends the call there, before the next import", async () => {
  const wasm = await contractWat({
    imports: '(import "env" "debug" (func $debug (param i32)))',
    entry: `(func (export "execute") (param i32 i32 i32) (result i32)
      ${"(block)".repeat(1_000)} (call $nothing) (call $debug (i32.const 32)) (i32.const 32))`,
    extra: "(func $nothing)",
  });
  const { vmGas, instructionVmGas } = new LoneContract(new ContractCode(wasm)).call("execute", ARGS, 10);
  expect([vmGas, vmGas - instructionVmGas]).toEqual([1_400_000, 3 * (230_000 + 570 * 2)]);
});

test.each([0, 8, 255, 256, 511, 3_000])(
  "a store %i bytes after another is undone across a block's edge",
  async (offset) => {
    const at = `offset=${offset} (local.get $at)`;
    const contract = await contractOf(`${moveTo(10 * 2_048 - 1)}
    (if (i64.ne (i64.load ${at}) (i64.const 0)) (then unreachable))
    (i32.store8 (local.get $at) (i32.const 1)) (i64.store ${at} (i64.const -1))`);
    for (let i = 0; i < 2; i++) expect(contract.call("execute", ARGS, 1_000).error).toBeUndefined();
  },
);
