import fc from "fast-check";
import { ContractCode } from "../../../host/vm";
import { VmError } from "../../../host/vm/errors";
import { damaged, runs } from "../../support/random";
import { LoneContract } from "./lone-contract";
import { buildProgram, programChoices } from "./random-program";
import { ACCEPTED, REFUSED } from "./upload-cases";
import { contractWat } from "./wat";

test.each(ACCEPTED)("an upload accepts %s", async (_, build) => {
  expect(new ContractCode(await build())).toBeInstanceOf(ContractCode);
});

test.each(REFUSED)("an upload refuses %s, and says why", async (_, build, cause) => {
  const wasm = await build();
  expect(() => new ContractCode(wasm)).toThrow(cause);
});

test("a count of four billion in a tiny file is refused, not believed", () => {
  for (let section = 1; section <= 11; section++) {
    const wasm = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, section, 5, 255, 255, 255, 255, 15);
    expect(() => new ContractCode(wasm)).toThrow(VmError);
  }
});

test("a damaged module is refused with a VM error, or else meters and runs within its gas", async () => {
  const programs = await Promise.all(fc.sample(programChoices, { seed: 1, numRuns: 4 }).map(buildProgram));
  const modules = damaged(
    fc.constantFrom(await contractWat(), ...programs),
    [0, 1, 2, 0x0b, 0x40, 0x7f, 0x80, 0xfc],
  );
  const outcomes = new Set<string>();
  const property = fc.property(modules, (wasm) => {
    let code: ContractCode;
    try {
      code = new ContractCode(wasm);
    } catch (error) {
      if (!(error instanceof VmError)) throw error;
      return void outcomes.add("refused");
    }
    outcomes.add("accepted");
    expect(WebAssembly.validate(wasm)).toBe(true);
    const run = () => new LoneContract(code).call("execute", ["{}", "{}", "{}"], 20_000);
    const first = run();
    expect(first.vmGas).toBeLessThanOrEqual(20_000 * 140_000);
    if (!first.error?.includes("call stack")) expect(run()).toEqual(first);
  });
  fc.assert(property, runs(3_000));
  expect([...outcomes].sort()).toEqual(["accepted", "refused"]);
});
