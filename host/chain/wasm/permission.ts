// Who may instantiate a code: wasmd's `AccessConfig`.
import { type Bytes, fromText } from "../../vm/bytes";
import type { Addresses } from "../bank/addresses";
import { fail, within } from "../errors";
import { nested, numberField } from "../tx/protobuf";
import type { AccessConfig } from "../types";

export type Permission = Required<AccessConfig>;

export const EVERYBODY: Permission = { permission: 3, addresses: [] };
const ANY_OF_ADDRESSES = 4;
const MAX_ADDRESSES = 50;

export const PERMISSION_NAMES: Readonly<Record<number, string>> = {
  1: "Nobody",
  3: "Everybody",
  4: "AnyOfAddresses",
};

export const toPermission = (config: AccessConfig | undefined | null): Permission | undefined =>
  config ? { permission: config.permission ?? 0, addresses: [...(config.addresses ?? [])] } : undefined;

export const encodePermission = ({ permission, addresses }: Permission): Bytes =>
  numberField(1, permission) + addresses.map((address) => nested(3, fromText(address))).join("");

/** As in wasmd, an address that is listed in capitals matches nobody. */
export const allows = ({ permission, addresses }: Permission = EVERYBODY, actor: string): boolean =>
  permission === EVERYBODY.permission || (permission === ANY_OF_ADDRESSES && addresses.includes(actor));

function checkList(codec: Addresses, addresses: readonly string[]): void {
  if (addresses.length === 0) throw fail.empty("addresses");
  if (addresses.length > MAX_ADDRESSES)
    throw fail.invalidRequest(`total number of addresses is greater than ${MAX_ADDRESSES}`);
  const seen = new Set<string>();
  for (const address of addresses) {
    const normalized = within(`address: ${address}`, () => codec.normalize(address));
    if (seen.has(normalized)) throw fail.duplicate("duplicate addresses");
    seen.add(normalized);
  }
}

export const checkPermission = (codec: Addresses, { permission, addresses }: Permission): void =>
  within("instantiate permission", () => {
    if (permission === 0) throw fail.empty("type");
    if (!PERMISSION_NAMES[permission]) throw fail.invalid('unknown type: "Unspecified"');
    if (permission === ANY_OF_ADDRESSES) within("addresses", () => checkList(codec, addresses));
  });

export const listedAddresses = ({ permission, addresses }: Permission): readonly string[] =>
  permission === ANY_OF_ADDRESSES ? addresses : [];
