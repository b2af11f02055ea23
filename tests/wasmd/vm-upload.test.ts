import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildProgram, programChoices } from "../host/vm/random-program";
import { ACCEPTED, REFUSED } from "../host/vm/upload-cases";
import { contractWat } from "../host/vm/wat";
import { damaged, runs } from "../support/random";
import { ROOT } from "../support/wasm";
import { RealVm } from "./real-vm";

let vm: RealVm;
beforeAll(() => void (vm = new RealVm()));
afterAll(() => vm.stop());

const wasmFiles = (folder: string) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(".wasm"))
    .map((name) => `${folder}/${name}`);

test.each(wasmFiles("build"))("both VMs accept %s", async (path) => {
  expect(await vm.upload(readFileSync(join(ROOT, path)))).toBeDefined();
});

test("both VMs judge the Rust contracts on npm alike", async () => {
  const paths = ["common", "oraidex"].flatMap((name) =>
    wasmFiles(`node_modules/@oraichain/${name}-contracts-build/data`),
  );
  let accepted = 0;
  for (const path of paths) if (await vm.upload(readFileSync(join(ROOT, path)))) accepted++;
  expect(accepted).toBeGreaterThan(20);
});

test.each(ACCEPTED)("both VMs accept %s, and then run it alike", async (_, build) => {
  const call = await vm.deploy(await build());
  await call("instantiate", {});
});

test.each(REFUSED.map(([name, build]) => [name, build] as const))("both VMs refuse %s", async (_, build) => {
  expect(await vm.upload(await build())).toBeUndefined();
});

test("both VMs judge damaged modules alike", async () => {
  const small = await contractWat({
    extra: "(table 1 1 funcref) (elem (i32.const 0) 0) (global (mut i32) (i32.const 1))",
  });
  const programs = await Promise.all(fc.sample(programChoices, { seed: 1, numRuns: 3 }).map(buildProgram));
  const modules = damaged(
    fc.constantFrom(small, small, small, ...programs),
    [0, 1, 2, 0x0b, 0x40, 0x70, 0x7f, 0x80],
  );
  const before = { ...vm.counts };
  await fc.assert(
    fc.asyncProperty(modules, async (wasm) => void (await vm.upload(wasm))),
    runs(5_000),
  );
  const refused = vm.counts.refusedUploads - before.refusedUploads;
  expect(vm.counts.uploads - before.uploads - refused).toBeGreaterThan(0);
});
