// A contract's queries beyond balances and contracts: denom metadata, protobuf queries and those of other modules.
import { type Bytes, fromArray, fromText, toArray, toBase64 } from "../../vm/bytes";
import { getDenomMetadata, type Metadata, metadataPage } from "../bank/metadata";
import { fail, type Failure } from "../errors";
import type { Context } from "../tx/context";
import { nameOf, queryElsewhere } from "../tx/module-hook";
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

export function answerOtherQuery(context: Context, caller: string, query: wire.Fields): Bytes {
  const answer =
    protobufAnswer(context, caller, query) ?? queryElsewhere(context, caller, wire.withBigints(query));
  if (answer !== undefined) return answer;
  throw unsupported(`this host does not support the query ${nameOf(query)}`);
}
