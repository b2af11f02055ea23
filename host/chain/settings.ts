import { inspect } from "node:util";
import { type CodeLimits, WASMD_LIMITS } from "../vm/validate";
import type { OtherModules } from "./other-modules";
import type { ChainOptions } from "./types";

const WASMD_WASM_BYTES = 819_200;
export const LARGEST_WASM_BYTES = 32 * 2 ** 20;
/** CometBFT's default. */
const WASMD_TX_BYTES = 1_048_576;
const DEFAULT_GAS_LIMIT = 30_000_000;
/** An upload pays at most 10 gas to carry a byte, 3 to compile it and 0.15 to unpack it. */
const GAS_PER_WASM_BYTE = 14;

/** What stock wasmd offers to contracts. */
export const defaultCapabilities: readonly string[] = Object.freeze([...WASMD_LIMITS.capabilities]);

/** So many `units` of the denom for so much gas. */
export interface Price {
  readonly units: bigint;
  readonly perGas: bigint;
  readonly denom: string;
}

/** The rules in which chains differ. They hold while a chain is open, and are not stored. */
export interface Settings extends CodeLimits {
  readonly maxWasmBytes: number;
  readonly maxTxBytes: number;
  /** The gas that the largest upload needs beyond wasmd's largest. */
  readonly extraUploadGas: number;
  readonly defaultGasLimit: number;
  /** The paths that a contract's stargate and gRPC queries may take. Absent: all. */
  readonly acceptedQueries: ReadonlySet<string> | undefined;
  readonly otherModules: OtherModules | undefined;
  readonly gasPrice: Price | undefined;
}

function checkLimit(name: string, value: number, max: number): number {
  if (value === max || (Number.isInteger(value) && value >= 1 && value <= max)) return value;
  throw new RangeError(`${name} must be a whole number from 1 to ${max}, not ${inspect(value)}`);
}

function readPrice(text: string): Price {
  // The exponent of 1e3uusd must not pass for the start of a denom.
  const [, whole, fraction = "", denom] =
    /^(\d{1,30})(?:\.(\d{1,18}))?(?![eE]-?\d)([a-zA-Z][\w/:.-]{2,127})$/.exec(text) ?? [];
  if (denom) return { units: BigInt(whole + fraction), perGas: 10n ** BigInt(fraction.length), denom };
  throw new RangeError(`gasPrice must be a number and a denom, as in "0.025uusd", not ${inspect(text)}`);
}

function checkCapability(name: string): string {
  if (/^(?!requires_)[\w-]+$/.test(name)) return name;
  throw new RangeError(
    `capabilities must hold names such as "osmosis" or "cosmwasm_3_0", without "requires_", not ${JSON.stringify(name)}`,
  );
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- few chains need cosmjs-types, and it slows the start
const loadRouter = (): typeof import("./grpc/router") => require("./grpc/router");

function checkQueryPath(path: string): string {
  const shown = JSON.stringify(path);
  if (!/^\/\w+(\.\w+)+\/\w+$/.test(path))
    throw new RangeError(
      `acceptedQueries must hold paths such as "/cosmos.bank.v1beta1.Query/SupplyOf", not ${shown}`,
    );
  if (/^\/(cosmos\.bank|cosmwasm\.wasm)\./.test(path) && !loadRouter().GRPC_ROUTES.has(path))
    throw new RangeError(`acceptedQueries holds ${shown}, but that module has no such query`);
  return path;
}

export function toSettings(options: ChainOptions): Settings {
  const maxWasmBytes = checkLimit(
    "maxWasmBytes",
    options.maxWasmBytes ?? WASMD_WASM_BYTES,
    LARGEST_WASM_BYTES,
  );
  const extraBytes = Math.max(0, maxWasmBytes - WASMD_WASM_BYTES);
  const extraUploadGas = GAS_PER_WASM_BYTE * extraBytes;
  return {
    maxWasmBytes,
    // A chain that takes larger code must take the transaction that carries it.
    maxTxBytes: WASMD_TX_BYTES + extraBytes,
    extraUploadGas,
    defaultGasLimit: DEFAULT_GAS_LIMIT + extraUploadGas,
    maxLocals: checkLimit("maxLocals", options.maxLocals ?? WASMD_LIMITS.maxLocals, Infinity),
    capabilities: new Set(options.capabilities?.map(checkCapability) ?? defaultCapabilities),
    acceptedQueries: options.acceptedQueries && new Set(options.acceptedQueries.map(checkQueryPath)),
    otherModules: options.otherModules,
    gasPrice: options.gasPrice === undefined ? undefined : readPrice(options.gasPrice),
  };
}
