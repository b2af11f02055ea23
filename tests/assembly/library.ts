// Calls exports/library.ts through @assemblyscript/loader.
import { instantiateSync } from "@assemblyscript/loader";
import { builtWasm } from "../support/wasm";

const compiled = new WebAssembly.Module(builtWasm("test/library"));
let library;

function call(name, args) {
  // The stub runtime never frees, so a long run starts afresh now and then.
  if (!library || library.memory.buffer.byteLength > 2 ** 24) library = instantiateSync(compiled).exports;
  library.takeRefusal();
  const pointers = args.map((arg) =>
    typeof arg === "object"
      ? library.__newArrayBuffer(new Uint8Array(arg).buffer)
      : library.__newString(String(arg)),
  );
  return library[name](...pointers);
}

export function textOf(name, ...args) {
  const pointer = call(name, args);
  return pointer === 0 ? null : library.__getString(pointer);
}

export function bytesOf(name, ...args) {
  const pointer = call(name, args);
  return pointer === 0 ? null : Buffer.from(library.__getArrayBuffer(pointer));
}

export const amountOf = (name, ...args) => BigInt(textOf(name, ...args));
export const truthOf = (name, ...args) => call(name, args) !== 0;

/** Why the last call was refused, or null. */
export function refusal() {
  const pointer = library.takeRefusal();
  return pointer === 0 ? null : library.__getString(pointer);
}
