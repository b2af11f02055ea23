// What two parties agree on. Amounts and times are strings of digits, as the lock contract takes them.
import { type AssetInfo, assetName, MAX_AMOUNT } from "../client/asset";
import { isDenom } from "../client/gas-price";
import { sha256Hex } from "../client/sha256";
import { isObject } from "../board/exact-json";
import { bech32Address, integer, matching, object, optional, type Read, type Shape } from "../board/shape";

export const hashOfSecret = (secret: string): string => sha256Hex(Buffer.from(secret, "hex"));

export const bytes32 = matching((text) => /^[\da-f]{64}$/.test(text), "64 hex digits in lower case");

const digitsUpTo = (most: bigint, expected: string): Shape<string> =>
  matching((text) => /^[1-9]\d{0,38}$/.test(text) && BigInt(text) <= most, expected);

export const nanos = digitsUpTo(2n ** 64n - 1n, "nanoseconds since 1970, as a string of digits");
export const denom = matching(isDenom, "a denom");
const chainId = matching((text) => /^[!-~]{1,50}$/.test(text), "a chain's id");

/** A CosmWasm account's, or on Bitcoin the P2WPKH address of a key. Its chain's purse checks the rest. */
export const account = matching((text) => /^[a-z\d]{8,128}$/.test(text), "a bech32 address in lower case");
/** A leg with none is on Bitcoin. */
const lockContract = optional(bech32Address);

const asset: Shape<AssetInfo> = (value, path) =>
  isObject(value) && "token" in value
    ? object({ token: bech32Address })(value, path)
    : object({ denom })(value, path);

const paymentFields = {
  chain_id: chainId,
  asset,
  amount: digitsUpTo(MAX_AMOUNT, "an amount, as a string of digits"),
};

/** `sequence` tells an order from a later one of the same owner. */
const order = object({ chain_id: chainId, board: bech32Address, owner: bech32Address, sequence: integer(1) });

/** The taker's half of the terms. */
export const offer = object({
  order,
  hash: bytes32,
  taker: object({ ...paymentFields, lock_contract: lockContract, sender: account }),
  maker: object({ ...paymentFields, recipient: account }),
});

export const leg = object({
  ...paymentFields,
  lock_contract: lockContract,
  sender: account,
  recipient: account,
  lock_before: nanos,
  deadline: nanos,
});

/** Each leg is named for the party that pays it. */
export const terms = object({ order, hash: bytes32, taker: leg, maker: leg });

export type Offer = Read<typeof offer>;
export type Terms = Read<typeof terms>;
export type LegTerms = Read<typeof leg>;
export type Payment = Pick<LegTerms, "chain_id" | "asset" | "amount">;
export type Role = (typeof ROLES)[number];

export const ROLES = ["maker", "taker"] as const;

export const otherThan = (role: Role): Role => (role === "maker" ? "taker" : "maker");

export const paymentText = ({ amount, asset, chain_id }: Payment): string =>
  `${amount}${assetName(asset)} on ${chain_id}`;

export const isOnBitcoin = ({ lock_contract }: Pick<LegTerms, "lock_contract">): boolean =>
  lock_contract === undefined;

/** JSON with its fields sorted: the one spelling that is signed and hashed. */
export const canonical = (value: unknown): string =>
  JSON.stringify(value, (_name, item: unknown) =>
    isObject(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );

/** Both locks carry it, so that one lock cannot pay for two swaps. */
export const referenceOf = (agreed: Terms): string => sha256Hex(canonical(agreed));

/** The first field of `expected` that `found` has otherwise, in words. */
export function firstDifference(expected: unknown, found: unknown, path = ""): string | undefined {
  if (!isObject(expected) || !isObject(found)) {
    return expected === found
      ? undefined
      : `${path} is ${canonical(found) ?? "absent"}, not ${canonical(expected)}`;
  }
  return Object.keys(expected)
    .map((name) => firstDifference(expected[name], found[name], path ? `${path}.${name}` : name))
    .find((difference) => difference !== undefined);
}
