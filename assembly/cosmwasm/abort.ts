import { abort } from "./env";
import { Region } from "./region";

/** Stands in for the compiler's four-argument `abort`, which no chain links. Only a bug gets here. */
export function abortCall(message: string | null, file: string | null, line: u32, column: u32): void {
  const text = `${message ? message : "assertion failed"} at ${file ? file : "?"}:${line}:${column}`;
  const region = Region.reserve(text.length);
  for (; region.length < text.length; region.length++) {
    store<u8>(region.offset + region.length, text.charCodeAt(region.length));
  }
  abort(region);
  unreachable();
}
