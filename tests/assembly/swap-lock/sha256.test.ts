import { instantiateSync } from "@assemblyscript/loader";
import fc from "fast-check";
import { runs } from "../../support/random";
import { builtWasm } from "../../support/wasm";
import { sha256 } from "./locks";

const compiled = new WebAssembly.Module(builtWasm("test/sha256"));

function digest(bytes) {
  const { exports } = instantiateSync(compiled);
  return exports.__getString(exports.digest(exports.__newArrayBuffer(new Uint8Array(bytes).buffer)));
}

test("it gives the standard's digest of abc", () => {
  expect(digest(Buffer.from("abc"))).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
});

test("it agrees with node:crypto at every length up to five blocks, and on a million bytes", () => {
  for (const length of [...Array(321).keys(), 1_000_000]) {
    const bytes = Uint8Array.from({ length }, (_, i) => i * 131 + length);
    expect([length, digest(bytes)]).toEqual([length, sha256(bytes)]);
  }
});

test("it agrees with node:crypto on random bytes", () => {
  const messages = fc.uint8Array({ maxLength: 400, size: "max" });
  fc.assert(
    fc.property(messages, (bytes) => void expect(digest(bytes)).toBe(sha256(bytes))),
    runs(300),
  );
});
