// The node's flags for the rules of an upload, in which chains differ.
import { type Command, InvalidArgumentError } from "commander";
import { type ChainOptions, defaultCapabilities } from "../../chain";
import { LARGEST_WASM_BYTES, toSettings } from "../../chain/settings";
import { wholeNumber } from "../command";

export type UploadOptions = Pick<ChainOptions, "maxWasmBytes" | "maxLocals" | "capabilities">;

function readLocals(text: string): number {
  if (text === "unlimited") return Infinity;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number from 1 to 999999999, or "unlimited".');
}

function readCapabilities(text: string, earlier: readonly string[] = []): string[] {
  const names = text.split(",").flatMap((name) => (name === "default" ? defaultCapabilities : name));
  try {
    toSettings({ capabilities: names });
  } catch (error) {
    throw new InvalidArgumentError(`The ${(error as Error).message}.`);
  }
  return [...earlier, ...names];
}

export const withUploadOptions = (command: Command): Command =>
  command
    .option(
      "--max-wasm-bytes <count>",
      "the largest Wasm file (default: 819200)",
      wholeNumber(1, LARGEST_WASM_BYTES),
    )
    .option(
      "--max-locals <count>",
      'the most locals in a function, or "unlimited" (default: 100)',
      readLocals,
    )
    .option(
      "--capabilities <list>",
      "all that the chain offers, as in default,osmosis (default: wasmd's)",
      readCapabilities,
    );
