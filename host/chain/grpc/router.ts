// The gRPC queries of the bank and of wasm, for contracts and for the node. Loading this loads cosmjs-types.
import { type Bytes, toArray } from "../../vm/bytes";
import { fail } from "../errors";
import type { Context } from "../tx/context";
import { encodeWith } from "../tx/decode";
import { BANK_QUERIES } from "./bank-queries";
import type { Route } from "./route";
import { WASM_QUERIES } from "./wasm-queries";

const under = (service: string, routes: Record<string, Route>): [string, Route][] =>
  Object.entries(routes).map(([method, route]) => [`/${service}.Query/${method}`, route]);

export const GRPC_ROUTES: ReadonlyMap<string, Route> = new Map([
  ...under("cosmos.bank.v1beta1", BANK_QUERIES),
  ...under("cosmwasm.wasm.v1", WASM_QUERIES),
]);

/** Gives undefined for a path that is not among them. `caller` is the contract that asks, if one does. */
export function answerGrpc(context: Context, path: string, request: Bytes, caller = ""): Bytes | undefined {
  const route = GRPC_ROUTES.get(path);
  if (!route) return undefined;
  let decoded: unknown;
  try {
    decoded = route.request.decode(toArray(request));
  } catch (error) {
    throw fail.unregistered(`proto: ${route.request.typeUrl}: ${(error as Error).message}`);
  }
  return encodeWith(route.response, route.answer(context, decoded, caller));
}
