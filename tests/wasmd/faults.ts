// What public gateways and other chains do, as faults for tests/support/gateway.ts in front of wasmd.
import { always, isBroadcast, nodeError, queryAnswer, refusal, txOf } from "../support/gateway";
import { field } from "../host/network/mock-node";

const E18 = 10n ** 18n;

/** Each client gets so many requests, then 429 for the rest of that second. A slow client is refused once too. */
export function rateLimit(perSecond) {
  const windows = new Map();
  return (call, next) => {
    let window = windows.get(call.client);
    if (!window || (window.count > perSecond && Date.now() >= window.endsAt)) {
      windows.set(call.client, (window = { count: 0, endsAt: Date.now() + 1_000 }));
    }
    return ++window.count <= perSecond
      ? next(call)
      : { status: 429, headers: { "retry-after": "1" }, body: "" };
  };
}

export const mempoolFull = () =>
  nodeError("mempool is full: number of txs 5000 (max: 5000), total txs bytes 900000 (max: 1073741824)");

export const noIndex = always(
  ({ method }) => method === "tx_search",
  () => nodeError("transaction indexing is disabled"),
);

/** Skip's fee market, at `market.thousandths` of a stake for a unit of gas. */
export const feeMarket = (market) => async (call, next) => {
  const thousandths = BigInt(market.thousandths);
  if (call.params.path === "/feemarket.feemarket.v1.Query/GasPrice") {
    const { response } = (await next({ ...call, params: { path: "/cosmos.bank.v1beta1.Query/Params" } }))
      .result;
    if (response.code) return { result: { response } };
    const price = Buffer.concat([field(1, "stake"), field(2, String((thousandths * E18) / 1000n))]);
    return queryAnswer(field(1, price), response.height);
  }
  if (!isBroadcast(call)) return next(call);
  const { gas, units } = txOf(call);
  const required = (gas * thousandths + 999n) / 1000n;
  if (units >= required) return next(call);
  return refusal(
    13,
    `error checking fee: got: ${units}stake required: ${required}stake, gas: 0: insufficient fee`,
  );
};

/** Answers as a node would that is `blocksBehind()` blocks behind. */
export const laggingNode = (blocksBehind) => async (call, next) => {
  const lag = blocksBehind(call);
  if (lag === 0 || isBroadcast(call)) return next(call);
  const status = await next({ ...call, method: "status", params: {} });
  const tip = Math.max(1, Number(status.result.sync_info.latest_block_height) - lag);
  const { method, params } = call;
  if (method === "status") {
    return {
      result: {
        ...status.result,
        sync_info: { ...status.result.sync_info, latest_block_height: String(tip) },
      },
    };
  }
  if (method === "tx_search") {
    const reply = await next(call);
    if (!reply.result) return reply;
    const txs = reply.result.txs.filter(({ height }) => Number(height) <= tip);
    const total_count = String(reply.result.total_count - (reply.result.txs.length - txs.length));
    return { result: { txs, total_count } };
  }
  const height = Number(params.height) || tip;
  if (height <= tip) return next({ ...call, params: { ...params, height: String(height) } });
  if (method !== "abci_query") {
    return nodeError(`height ${height} must be less than or equal to the current blockchain height ${tip}`);
  }
  const log = "cannot query with height in the future; please provide a valid height: invalid height";
  return { result: { response: { code: 26, codespace: "sdk", log, height: "0" } } };
};
