import type { Bytes } from "../../vm/bytes";
import type { Addresses } from "./addresses";
import { type Context, nextNumber } from "../tx/context";
import { KEY } from "../store/keys";
import { any, bytesField, nested, nestedSize, numberField, numberSize } from "../tx/protobuf";

export interface Account {
  readonly number: number;
  /** Transactions sent. An account that has sent one pays gas as if its public key were on record. */
  readonly sequence: number;
}

/** wasmd's module accounts and their permissions. They take the first account numbers. */
const MODULES: Record<string, string[]> = {
  fee_collector: [],
  distribution: [],
  bonded_tokens_pool: ["burner", "staking"],
  not_bonded_tokens_pool: ["burner", "staking"],
  gov: ["burner"],
  mint: ["minter"],
  protocolpool_escrow: [],
  protocolpool: [],
  interchainaccounts: [],
  nft: [],
  transfer: ["minter", "burner"],
  wasm: ["burner"],
};
const MODULE_NAMES = Object.keys(MODULES);
const MODULE_KEY_BYTES = 21;

export const KEY_TYPE_URL = "/cosmos.crypto.secp256k1.PubKey";

/** The key in a transaction that nobody signed. Only its size matters. */
export const PUBLIC_KEY: Bytes = any(KEY_TYPE_URL, bytesField(1, "\0".repeat(33)));

const modulesByChain = new WeakMap<Addresses, Map<string, string>>();

export function moduleAt(addresses: Addresses, address: string): string | undefined {
  let modules = modulesByChain.get(addresses);
  if (!modules) {
    modules = new Map(MODULE_NAMES.map((name) => [addresses.ofModule(name), name]));
    modulesByChain.set(addresses, modules);
  }
  return modules.get(address);
}

export const moduleNumber = (name: string): number => MODULE_NAMES.indexOf(name) + 1;

/** The `ModuleAccount` of a module, as protobuf's `Any`. */
export function moduleRecord(addresses: Addresses, name: string): Bytes {
  const base = bytesField(1, addresses.ofModule(name)) + numberField(3, moduleNumber(name));
  const permissions = MODULES[name].map((permission) => bytesField(3, permission)).join("");
  const fields = nested(1, base) + bytesField(2, name) + permissions;
  return any("/cosmos.auth.v1beta1.ModuleAccount", fields);
}

export const keyBytes = (context: Context, address: string): number =>
  1 + context.addresses.toBytes(address).length;

export function recordBytes(address: string, { number, sequence }: Account, hasKey = sequence > 0): number {
  const key = hasKey ? nestedSize(PUBLIC_KEY.length) : 0;
  const fields = nestedSize(address.length) + key + numberSize(number) + numberSize(sequence);
  return nestedSize("/cosmos.auth.v1beta1.BaseAccount".length) + nestedSize(fields);
}

const moduleRecordBytes = ({ addresses }: Context, name: string): number =>
  moduleRecord(addresses, name).length;

export function chargeModuleRead(context: Context, name: string): void {
  context.gas.read(MODULE_KEY_BYTES, moduleRecordBytes(context, name));
}

export function findAccount({ store }: Context, address: string): Account | undefined {
  const stored = store.get(KEY.account(address));
  if (stored === undefined) return undefined;
  const comma = stored.indexOf(",");
  return { number: Number(stored.slice(0, comma)), sequence: Number(stored.slice(comma + 1)) };
}

export function saveAccount({ store }: Context, address: string, account: Account): Account {
  store.set(KEY.account(address), `${account.number},${account.sequence}`);
  return account;
}

export const addAccount = (context: Context, address: string): Account =>
  saveAccount(context, address, {
    number: MODULE_NAMES.length + nextNumber(context.store, "account"),
    sequence: 0,
  });

export function readAccount(context: Context, address: string): Account | undefined {
  const account = findAccount(context, address);
  context.gas.read(keyBytes(context, address), account ? recordBytes(address, account) : 0);
  return account;
}

/** Writing an account also rewrites its entry in the index by number. */
export function chargeAccountWrite(
  { gas }: Context,
  accountKeyBytes: number,
  oldBytes: number,
  newBytes: number,
): void {
  gas.read(accountKeyBytes, oldBytes);
  if (oldBytes > 0) gas.delete();
  gas.has();
  gas.write("accountNumber".length + 8, accountKeyBytes - 1);
  gas.write(accountKeyBytes, newBytes);
}

function takeNumber(context: Context, address: string): Account {
  context.gas.read(1, 8);
  context.gas.write(1, 8);
  return addAccount(context, address);
}

export function createAccount(context: Context, address: string): void {
  chargeAccountWrite(
    context,
    keyBytes(context, address),
    0,
    recordBytes(address, takeNumber(context, address)),
  );
}

export function createModuleAccount(context: Context, name: string): void {
  context.gas.read(MODULE_KEY_BYTES, 0);
  takeNumber(context, context.addresses.ofModule(name));
  chargeAccountWrite(context, MODULE_KEY_BYTES, 0, moduleRecordBytes(context, name));
}
