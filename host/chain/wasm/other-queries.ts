// A contract's queries beyond balances and contracts: denom metadata, protobuf queries and those of other modules.
import { type Bytes, fromArray, fromText, toArray, toBase64 } from "../../vm/bytes";
import { getDenomMetadata, type Metadata, metadataPage } from "../bank/metadata";
import { fail, type Failure } from "../errors";
import type { Context } from "../tx/context";
import { nameOf, queryElsewhere } from "../tx/module-hook";
import { readContract } from "./registry";
import { checkQueryShape, standardQuery, type Variant } from "./standard-shapes";
import * as wire from "./wire";

/* eslint-disable @typescript-eslint/no-require-imports -- few chains need cosmjs-types, and it slows the start */
const loadRouter = (): typeof import("../grpc/router") => require("../grpc/router");
const loadJson = (): typeof import("../grpc/json") => require("../grpc/json");
/* eslint-enable @typescript-eslint/no-require-imports */

function forContracts({ description, denomUnits, uriHash, ...names }: Metadata): object {
  return { description, denom_units: denomUnits, ...names, uri_hash: uriHash };
}

export function denomMetadata(context: Context, fields: wire.Fields): Bytes {
  const denom = wire.string(fields.denom, "denom");
  const metadata = getDenomMetadata(context, denom);
  if (!metadata) throw fail.notFound(denom);
  return wire.stringify({ metadata: forContracts(metadata) });
}

export function allDenomMetadata(context: Context, fields: wire.Fields): Bytes {
  const { key, limit, reverse } = wire.object(fields.pagination, "pagination") ?? {};
  const { metadatas, pagination } = metadataPage(context, {
    key: toArray(wire.base64(key, "key") ?? ""),
    limit: wire.uint64(limit, "limit") ?? 0n,
    reverse: reverse === true,
  });
  const nextKey = toBase64(fromArray(pagination.nextKey));
  return wire.stringify({ metadata: metadatas.map(forContracts), next_key: nextKey || undefined });
}

const unsupported = (kind: string): Failure =>
  Object.assign(fail.unregistered(kind), { systemError: { unsupported_request: { kind } } });

/** A gRPC query is answered in protobuf, and a stargate query in JSON. */
function protobufAnswer(context: Context, caller: string, query: wire.Fields): Bytes | undefined {
  const stargate = wire.object(query.stargate, "stargate");
  const fields = stargate ?? wire.object(query.grpc, "grpc");
  if (!fields) return undefined;
  const path = wire.string(fields.path, "path");
  const accepted = context.settings.acceptedQueries;
  if (accepted?.size === 0)
    throw unsupported(`${stargate ? "Stargate" : "gRPC"} queries are disabled on this chain`);
  if (accepted?.has(path) === false) throw unsupported(`'${path}' path is not allowed from the contract`);
  const response = loadRouter().answerGrpc(context, path, wire.base64(fields.data, "data") ?? "", caller);
  return stargate && response !== undefined ? fromText(loadJson().responseJson(path, response)) : response;
}

const portOf = (context: Context, contract: string): string =>
  readContract(context, contract)?.ibcPortId ?? "";

/** What a node without channels answers. */
function noChannels(context: Context, caller: string, { name, fields }: Variant): Bytes | undefined {
  if (name !== "ibc.channel" && name !== "ibc.list_channels") return undefined;
  const port = fields.port_id || portOf(context, caller);
  if (name === "ibc.channel") {
    context.gas.read(fromText(`channelEnds/ports/${port}/channels/${fields.channel_id ?? ""}`).length, 0);
    return "{}";
  }
  if (port) context.gas.step(0, 0);
  return '{"channels":[]}';
}

function checkDelegator({ addresses }: Context, { name, fields }: Variant): void {
  if (name.startsWith("distribution."))
    addresses.toBytes(wire.string(fields.delegator_address, "delegator_address"));
  if (name !== "staking.delegation" && name !== "staking.all_delegations") return;
  const delegator = wire.string(fields.delegator, "delegator");
  if ("refusal" in addresses.decode(delegator)) throw fail.invalidAddress(delegator);
}

export function answerOtherQuery(context: Context, caller: string, query: wire.Fields): Bytes {
  checkQueryShape(query);
  const standard = standardQuery(query);
  if (standard?.name === "ibc.port_id") return wire.stringify({ port_id: portOf(context, caller) });
  // A node hands on no other kind, so a hook that agrees to everything must not see one.
  const isKnown = standard || query.stargate || query.grpc || (query.custom ?? null) !== null;
  const isAsked = isKnown && context.settings.otherModules?.query;
  if (isAsked && standard) checkDelegator(context, standard);
  const answer =
    protobufAnswer(context, caller, query) ??
    (isAsked ? queryElsewhere(context, caller, wire.withBigints(query)) : undefined) ??
    (standard && noChannels(context, caller, standard));
  if (answer !== undefined) return answer;
  if (isAsked) throw unsupported(`otherModules.query returned undefined for the query ${nameOf(query)}`);
  throw unsupported(`this host does not support the query ${nameOf(query)}`);
}
