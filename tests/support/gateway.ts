// A proxy on loopback that stands where a public gateway would. A fault is `(call, next) => reply`.
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { TxBody, AuthInfo, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";

/** A reply that cuts the connection. Any other has `result` or `error`, or else `status`, `headers` and `body`. */
export const CUT = { isCut: true };

export const nodeError = (data) => ({ error: { code: -32603, message: "Internal error", data } });

export const queryAnswer = (value, height) => ({
  result: { response: { code: 0, value: Buffer.from(value).toString("base64"), height: String(height) } },
});

export const refusal = (code, log) => ({ result: { code, codespace: "sdk", log } });

export const isBroadcast = ({ method }) => method === "broadcast_tx_sync";

/** What a broadcast carries. */
export function txOf({ params }) {
  const raw = TxRaw.decode(Buffer.from(params.tx, "base64"));
  const { fee, signerInfos } = AuthInfo.decode(raw.authInfoBytes);
  const { messages, timeoutHeight } = TxBody.decode(raw.bodyBytes);
  const [gas, units] = [fee.gasLimit, BigInt(fee.amount[0]?.amount ?? 0)];
  return { raw, gas, units, messages, timeoutHeight, ...signerInfos[0] };
}

/** A fault that applies to the next `count` calls that `matches`. */
export const times = (count, matches, fault) => (call, next) =>
  matches(call) && count-- > 0 ? fault(call, next) : next(call);

export const always = (matches, fault) => times(Infinity, matches, fault);

export const forwardTo =
  (url) =>
  async ({ method, params }) => {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    return (await fetch(url, { method: "POST", body })).json();
  };

const servers = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** `node` answers what the faults pass on. A call's `client` is its URL's path, as a provider's key would be. */
export async function startGateway(node) {
  let faults = [];
  const gateway = {
    url: "",
    /** Since the last `use`, each with the `status` and the `bytes` of its reply. */
    calls: [],
    use(...given) {
      [faults, gateway.calls] = [given, []];
    },
    broadcasts: () => gateway.calls.filter(isBroadcast),
    distinctTxs: () => new Set(gateway.broadcasts().map(({ params }) => params.tx)).size,
  };
  async function handle(request, response) {
    const { id, method, params } = JSON.parse(await text(request));
    const call = { method, params, client: request.url };
    gateway.calls.push(call);
    const chain = faults.reduceRight((next, fault) => (each) => fault(each, next), node);
    const { isCut, status = 200, headers, body, result, error } = await chain({ ...call });
    if (isCut) return response.destroy();
    const answer = body ?? JSON.stringify({ jsonrpc: "2.0", id, result, error });
    Object.assign(call, { status, bytes: answer.length });
    response.writeHead(status, headers).end(answer);
  }
  const server = createServer(
    (request, response) => void handle(request, response).catch(() => response.destroy()),
  );
  server.keepAliveTimeout = 0;
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  gateway.url = `http://127.0.0.1:${server.address().port}`;
  return gateway;
}
