import { type Bytes, fromText, toText } from "../../vm/bytes";
import { fail, within } from "../errors";
import { type Page, type PageRequest, paginate } from "../grpc/paginate";
import { KEY } from "../store/keys";
import type { Context } from "../tx/context";
import { bytesField, nested, numberField } from "../tx/protobuf";
import type { DenomMetadata, DenomUnit } from "../types";
import { checkDenom } from "./coins";

/** With every field, in the order of the bank's own. */
export interface Metadata extends Required<DenomMetadata> {
  readonly denomUnits: (Required<DenomUnit> & { aliases: string[] })[];
}

const parseMetadata = (stored: Bytes): Metadata => JSON.parse(toText(stored));

const textField = (field: number, text: string): Bytes => bytesField(field, fromText(text));

/** The size of what the SDK stores. */
function metadataBytes(stored: Bytes): number {
  const { description, denomUnits, base, display, name, symbol, uri, uriHash } = parseMetadata(stored);
  const units = denomUnits.map(({ denom, exponent, aliases }) =>
    nested(2, textField(1, denom) + numberField(2, exponent) + aliases.map((a) => textField(3, a)).join("")),
  );
  const texts = [description, base, display, name, symbol, uri, uriHash].map((text) => textField(1, text));
  return [...units, ...texts].join("").length;
}

export function getDenomMetadata({ store, gas }: Context, denom: string): Metadata | undefined {
  const key = fromText(denom);
  const stored = store.get(KEY.denomMetadata(key));
  gas.read(1 + key.length, stored === undefined ? 0 : metadataBytes(stored));
  return stored === undefined ? undefined : parseMetadata(stored);
}

export function metadataPage(
  context: Context,
  request: PageRequest | undefined,
): { metadatas: Metadata[]; pagination: Page["pagination"] } {
  const prefix = KEY.denomMetadata("");
  const table = { source: context.store, prefix, prefixBytes: 1, valueBytes: metadataBytes };
  const { entries, pagination } = paginate(context, table, request);
  return { metadatas: entries.map(({ value }) => parseMetadata(value)), pagination };
}

/** The SDK's `Metadata.Validate`. */
function checkMetadata({ name, symbol, base, display, denomUnits }: Metadata): void {
  const demand = (holds: boolean, fault: string): void => {
    if (!holds) throw fail.unregistered(fault);
  };
  const isUnique = (texts: string[]): boolean => new Set(texts).size === texts.length;
  const denoms = denomUnits.map(({ denom }) => denom);
  demand(name.trim() !== "", "name field cannot be blank");
  demand(symbol.trim() !== "", "symbol field cannot be blank");
  within("invalid metadata base denom", () => checkDenom(base));
  demand(denoms[0] === base, `metadata's first denomination unit must be the one with base denom '${base}'`);
  demand(denomUnits[0].exponent === 0, `the exponent for base denomination unit ${base} must be 0`);
  demand(isUnique(denoms), "duplicate denomination unit");
  demand(
    denoms.includes(display),
    `metadata must contain a denomination unit with display denom '${display}'`,
  );
  denomUnits.forEach(({ denom, exponent, aliases }, index) => {
    within("invalid denom unit", () => checkDenom(denom));
    demand(
      exponent > (denomUnits[index - 1]?.exponent ?? -1),
      "denom units should be sorted asc by exponent",
    );
    demand(isUnique(aliases), `duplicate alias of the denomination unit ${denom}`);
    demand(!aliases.some((alias) => alias.trim() === ""), `alias for denom unit ${denom} cannot be blank`);
  });
}

export function setDenomMetadata({ store, gas }: Context, given: DenomMetadata): void {
  const { description = "", base, display, name, symbol, uri = "", uriHash = "" } = given;
  const denomUnits = given.denomUnits.map(({ denom, exponent, aliases = [] }) => ({
    denom,
    exponent,
    aliases: [...aliases],
  }));
  const metadata = { description, denomUnits, base, display, name, symbol, uri, uriHash };
  checkMetadata(metadata);
  const stored = fromText(JSON.stringify(metadata));
  gas.write(1 + base.length, metadataBytes(stored));
  store.set(KEY.denomMetadata(base), stored);
}
