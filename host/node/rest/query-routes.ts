// The REST routes that stand for one gRPC query each.
import { responseJson } from "../../chain/grpc/json";
import { GRPC_ROUTES } from "../../chain/grpc/router";
import { type Fields, Malformed } from "../proto/decode";
import { camelCase, fromBase64 } from "../proto/encode";
import { answerQuery, OWN_QUERIES } from "../queries";
import type { Handler, Routes } from "./rest";

/** By the type that the request's field has. */
function toValue(name: string, text: string, example: unknown): unknown {
  if (typeof example === "string") return text;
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
  (path: string): Handler =>
  (services, { params, height }) =>
    OWN_QUERIES.get(path)![2](services, params, height);

const under = (start: string, service: string, methods: Record<string, string>, query = chainQuery): Routes =>
  Object.fromEntries(
    Object.entries(methods).map(([route, method]) => [
      `GET ${start}/${route}`,
      query(`${service}/${method}`),
    ]),
  );

export const QUERY_ROUTES: Routes = {
  ...under(
    "/cosmos/auth/v1beta1",
    "/cosmos.auth.v1beta1.Query",
    { "accounts/{address}": "Account", "account_info/{address}": "AccountInfo", params: "Params" },
    ownQuery,
  ),
  ...under("/cosmos/base/node/v1beta1", "/cosmos.base.node.v1beta1.Service", { config: "Config" }, ownQuery),
  ...under("/cosmos/tx/v1beta1", "/cosmos.tx.v1beta1.Service", { "txs/{hash}": "GetTx" }, ownQuery),
  ...under("/cosmos/bank/v1beta1", "/cosmos.bank.v1beta1.Query", {
    "balances/{address}": "AllBalances",
    "balances/{address}/by_denom": "Balance",
    "spendable_balances/{address}": "SpendableBalances",
    "spendable_balances/{address}/by_denom": "SpendableBalanceByDenom",
    supply: "TotalSupply",
    "supply/by_denom": "SupplyOf",
    params: "Params",
    denoms_metadata: "DenomsMetadata",
    "denoms_metadata/{denom*}": "DenomMetadata",
  }),
  ...under("/cosmwasm/wasm/v1", "/cosmwasm.wasm.v1.Query", {
    code: "Codes",
    "code/{code_id}": "Code",
    "code-info/{code_id}": "CodeInfo",
    "code/{code_id}/contracts": "ContractsByCode",
    "codes/params": "Params",
    "codes/pinned": "PinnedCodes",
    "contracts/creator/{creator_address}": "ContractsByCreator",
    "contract/{address}": "ContractInfo",
    "contract/{address}/history": "ContractHistory",
    "contract/{address}/state": "AllContractState",
    "contract/{address}/raw/{query_data*}": "RawContractState",
    "contract/{address}/smart/{query_data*}": "SmartContractState",
  }),
};
