// The REST routes that stand for one gRPC query each.
import { responseJson } from "../../chain/grpc/json";
import { GRPC_ROUTES } from "../../chain/grpc/router";
import { type Fields, Malformed } from "../proto/decode";
import { camelCase, fromBase64 } from "../proto/encode";
import { answerQuery, type OwnQuery, QUERIES } from "../query-table";
import { readBody } from "./node-routes";
import type { Handler, Routes } from "./rest";

/** By the type that the request's field has. */
function toValue(name: string, text: string, example: unknown): unknown {
  if (typeof example === "string") return text;
  if (Array.isArray(example)) return [text];
  if (ArrayBuffer.isView(example)) return fromBase64(text, name);
  if (typeof example === "boolean" && /^(true|false|1|0)$/i.test(text)) return /^(true|1)$/i.test(text);
  if (typeof example === "bigint" && /^\d{1,20}$/.test(text) && BigInt(text) < 2n ** 64n) return BigInt(text);
  throw new Malformed(`type mismatch, parameter: ${name}`);
}

/** Like the gateway, this passes over parameters that the request does not have. */
function fill(request: Fields, params: Readonly<Record<string, string>>): Fields {
  for (const [name, text] of Object.entries(params)) {
    const [outer, inner] = camelCase(name).split(".");
    const [target, key] = outer === "pagination" ? [request.pagination ?? {}, inner] : [request, outer];
    if (Object.hasOwn(target, key)) target[key] = toValue(name, text, target[key]);
  }
  return request;
}

const chainQuery =
  (path: string): Handler =>
  (services, { params, height }) => {
    const codec = GRPC_ROUTES.get(path)!.request as Fields;
    const isPaged = Object.keys(params).some((name) => name.startsWith("pagination."));
    const request = fill(codec.fromPartial(isPaged ? { pagination: {} } : {}), params);
    return responseJson(
      path,
      answerQuery(services, path, Buffer.from(codec.encode(request).finish()), height)!,
    );
  };

const ownQuery =
  ([request, , answer]: OwnQuery, isPosted: boolean): Handler =>
  (services, { params, body, height }) =>
    answer(services, isPosted ? readBody(request, body) : params, height);

export const QUERY_ROUTES: Routes = Object.fromEntries(
  Array.from(QUERIES, ([path, { route, own }]) => [
    route,
    own ? ownQuery(own, route.startsWith("POST")) : chainQuery(path),
  ]),
);
