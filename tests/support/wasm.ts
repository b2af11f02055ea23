import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

export const ROOT = join(__dirname, "../..");

/** A module under build/, such as "limit_order" or "test/codecs". `npm run test:mutants` swaps in a broken one. */
export function builtWasm(name) {
  const mutant = process.env.MUTANT_WASM;
  return readFileSync(
    mutant && basename(mutant, ".wasm") === name ? mutant : join(ROOT, `build/${name}.wasm`),
  );
}

export const releasedWasm = (name) => readFileSync(join(ROOT, `tests/fixtures/release-0.1.0/${name}.wasm`));

export const cw20BaseWasm = () =>
  readFileSync(join(ROOT, "node_modules/@oraichain/common-contracts-build/data/cw20-base.wasm"));
