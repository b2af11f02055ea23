// Passes on to the node what signing a transaction takes, and nothing else.
import { unescape } from "node:querystring";
import { isRecord } from "../chain/rules";
import { Fault, post } from "../network/http";
import { HttpError, JSON_TYPE, type Reply } from "./http";

const LIMITS = { requestTimeoutMs: 15_000, maxResponseBytes: 32 * 2 ** 20 };

const QUERIES = [
  /^\/cosmos\.auth\.v1beta1\.Query\/Account$/,
  /^\/cosmos\.bank\.v1beta1\.Query\/Balance$/,
  /^\/cosmos\.tx\.v1beta1\.Service\/Simulate$/,
  /^\/cosmwasm\.wasm\.v1\.Query\/(Smart|Raw)ContractState$/,
  /^\/cosmos\.base\.reflection\.v1beta1\.ReflectionService\/ListImplementations$/,
  // The least gas price, as each kind of chain states it.
  /^\/cosmos\.base\.node\.v1beta1\.Service\/Config$/,
  /^\/[\w.]+\.(feemarket|txfees)\.v1(beta1)?\.Query\/(GasPrice|BaseDenom|GetEipBaseFee|BaseFee)$/,
];

const METHODS = new Map<unknown, (params: Record<string, unknown>) => boolean>([
  ["status", () => true],
  ["block", () => true],
  ["block_results", () => true],
  ["broadcast_tx_sync", () => true],
  ["abci_query", ({ path }) => typeof path === "string" && QUERIES.some((form) => form.test(path))],
  ["tx_search", ({ query }) => typeof query === "string" && /^tx\.hash='[\dA-F]{64}'$/.test(query)],
]);

const LEAST_SECRET = 6;
/** Shorter parts of a host's name are words. */
const LEAST_SECRET_LABEL = 12;

/** A gateway may repeat the address that it was asked at, with the key in it: encoded or not, and perhaps cut short. */
export function withoutSecrets(text: string, url: string): string {
  const { host, hostname, pathname, search, searchParams } = new URL(url);
  const labels = hostname.split(".").filter((label) => label.length >= LEAST_SECRET_LABEL);
  const encoded = [
    ...pathname.split("/"),
    ...search.split(/[?&]/).map((pair) => pair.replace(/^[^=]*=/, "")),
  ];
  const secrets = [...labels, ...encoded, ...encoded.map((part) => unescape(part)), ...searchParams.values()];
  return secrets
    .filter((secret) => secret.length >= LEAST_SECRET)
    .reduce(
      (rest, secret) => {
        const start = secret.slice(0, LEAST_SECRET).replace(/\W/g, "\\$&");
        return rest.replace(new RegExp(`${start}[\\w%+/=.~-]*`, "gi"), "…");
      },
      text.replaceAll(host, "…"),
    );
}

/** The page's client reads the reason as it would a node's. Unless that says otherwise, a broadcast may have arrived. */
function replyToFault({ kind, reason, retryAfterMs }: Fault, id: unknown, url: string): Reply {
  const error = { code: -32603, message: "Internal error", data: withoutSecrets(reason, url) };
  const body = JSON.stringify({ jsonrpc: "2.0", id, error });
  if (kind !== "throttled") return { type: JSON_TYPE, body };
  const headers = { "retry-after": `${Math.ceil((retryAfterMs ?? 1_000) / 1_000)}` };
  return { status: 429, type: JSON_TYPE, body, headers };
}

export async function relay(url: string, request: unknown): Promise<Reply> {
  const { id, method, params = {} } = isRecord(request) ? request : ({} as Record<string, unknown>);
  if (typeof id !== "number" || !isRecord(params) || !METHODS.get(method)?.(params))
    throw new HttpError(403, "this server passes on only what the page needs to send a transaction");
  const answer = await post(url, { jsonrpc: "2.0", id, method, params }, LIMITS);
  if (answer instanceof Fault) return replyToFault(answer, id, url);
  // A node's status also names its addresses.
  const { node_info, sync_info } = answer as { node_info?: Record<string, unknown>; sync_info?: unknown };
  const result =
    method === "status"
      ? { node_info: { network: node_info?.network, version: node_info?.version }, sync_info }
      : answer;
  return { type: JSON_TYPE, body: JSON.stringify({ jsonrpc: "2.0", id, result }) };
}
