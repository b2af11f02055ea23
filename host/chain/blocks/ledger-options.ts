import { inspect } from "node:util";
import { type Settings, toSettings } from "../settings";
import { MAX_GAS_LIMIT } from "../tx/gas-meter";
import type { ChainOptions } from "../types";

/** An option of `Chain` for our own use: a clock in whole milliseconds, to follow as a chain on disk follows the wall's. */
export const CLOCK = Symbol("clock");

interface LedgerOptions {
  readonly settings: Settings;
  readonly clock: (() => number) | undefined;
  readonly gasLimit: number;
  readonly queryGasLimit: number;
  readonly keptBlocks: number;
}

export function checkWhole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${inspect(value)}`);
}

function checkText(name: string, value: string | undefined, pattern: RegExp, rule: string): void {
  if (value === undefined || pattern.test(value)) return;
  throw new RangeError(`${name} must be ${rule}, not ${JSON.stringify(value)}`);
}

/** Checks a chain's options, and fills in the defaults. */
export function readOptions(options: ChainOptions, isOnDisk: boolean): LedgerOptions {
  checkText("chainId", options.chainId, /^[\w.:-]{1,50}$/, "1 to 50 letters, digits or _.:-");
  checkText("prefix", options.prefix, /^[a-z][a-z\d]{0,19}$/, "1 to 20 lower-case letters or digits");
  const settings = toSettings(options);
  const clock = (options as { [CLOCK]?: () => number })[CLOCK] ?? (isOnDisk ? () => Date.now() : undefined);
  const gasLimit = checkWhole("gasLimit", options.gasLimit ?? settings.defaultGasLimit, 1, MAX_GAS_LIMIT);
  const queryGasLimit = checkWhole("queryGasLimit", options.queryGasLimit ?? 3_000_000, 1, MAX_GAS_LIMIT);
  const keptBlocks = options.historyBlocks ?? (isOnDisk ? Infinity : 10_000);
  if (keptBlocks !== Infinity) checkWhole("historyBlocks", keptBlocks, 0, Number.MAX_SAFE_INTEGER);
  return { settings, clock, gasLimit, queryGasLimit, keptBlocks };
}
