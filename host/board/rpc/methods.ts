// JSON-RPC 2.0, and the older form that bitcoind's clients send.
import { isUnconfirmed, reasonOf } from "../../client/errors";
import { orderType } from "../board-contract";
import { isObject, JsonNumber, parseExact, quoted, stringifyExact } from "../exact-json";
import type { Markets } from "../market/markets";
import { decimalText, integer, object, optional, type Read, type Shape, text } from "../shape";

const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
const METHOD_NOT_FOUND = -32601;
const INVALID_PARAMS = -32602;
/** The request was understood, and the market list, the chain or the contract refused it, unless `data` says unconfirmed. */
const FAILED = -32000;

const MAX_BATCH = 100;

type Method = (params: unknown) => (markets: Markets) => Promise<unknown>;

/** Parameters come by position, in the order of `fields`, or by name. */
function method<Fields extends Record<string, Shape<unknown>>>(
  fields: Fields,
  run: (markets: Markets, params: { [Name in keyof Fields]: Read<Fields[Name]> }) => Promise<unknown>,
): Method {
  const names = Object.keys(fields);
  return (given) => {
    if (Array.isArray(given) && given.length > names.length) {
      throw new Error(`${given.length} parameters are too many; expected ${names.join(", ")}`);
    }
    const named = Array.isArray(given)
      ? Object.fromEntries(given.map((value, i) => [names[i], value]))
      : given;
    const params = object(fields)(named, "params");
    return (markets) => run(markets, params);
  };
}

/** The description gives it as a string. */
const blockHeight: Shape<number> = (value, path) =>
  integer(0)(typeof value === "string" && /^\d+$/.test(value) ? new JsonNumber(value) : value, path);

const METHODS: ReadonlyMap<string, Method> = new Map(
  Object.entries({
    addmarket: method(
      { trade_pair: text, smart_contract_address: text, deployment_block: optional(blockHeight) },
      (markets, params) =>
        markets.add(params.trade_pair, params.smart_contract_address, params.deployment_block),
    ),
    getmarket: method({ trade_pair: text }, (markets, params) => markets.get(params.trade_pair)),
    placeordertomarket: method(
      {
        trade_pair: text,
        order_type: orderType,
        amount: decimalText,
        price: decimalText,
        refund_address: text,
        contact: optional(text),
      },
      (markets, { trade_pair, amount, refund_address, ...rest }) =>
        markets.place(trade_pair, { ...rest, quantity: amount, owner: refund_address }),
    ),
    takeorderfrommarket: method({ trade_pair: text, refund_address: text }, (markets, params) =>
      markets.take(params.trade_pair, params.refund_address),
    ),
  }),
);

type Outcome = { result: unknown } | { error: { code: number; message: string; data?: object } };

const failure = (code: number, message: string): Outcome => ({ error: { code, message } });

const anonymous = (code: number, message: string): object => ({
  jsonrpc: "2.0",
  ...failure(code, message),
  id: null,
});

export const errorBody = (code: number, message: string): string => stringifyExact(anonymous(code, message));

async function call(markets: Markets, name: string, params: unknown): Promise<Outcome> {
  const read = METHODS.get(name);
  if (!read)
    return failure(
      METHOD_NOT_FOUND,
      `unknown method ${quoted(name)}; expected ${[...METHODS.keys()].join(", ")}`,
    );
  let run: ReturnType<Method> | undefined;
  try {
    run = read(params);
    return { result: (await run(markets)) ?? null };
  } catch (error) {
    if (isUnconfirmed(error)) {
      const data = { unconfirmed: { txid: error.transactionHash, last_block: error.lastHeight } };
      return { error: { code: FAILED, message: reasonOf(error), data } };
    }
    return failure(run ? FAILED : INVALID_PARAMS, reasonOf(error));
  }
}

/** Undefined for a notification. */
async function answer(markets: Markets, request: unknown): Promise<object | undefined> {
  if (!isObject(request) || typeof request.method !== "string") {
    return anonymous(INVALID_REQUEST, "a request must be an object with a method");
  }
  const { jsonrpc = "1.0", id = null, method, params } = request;
  if (jsonrpc !== "1.0" && jsonrpc !== "2.0")
    return anonymous(INVALID_REQUEST, 'jsonrpc must be "2.0" or "1.0"');
  if (id !== null && typeof id !== "string" && !(id instanceof JsonNumber)) {
    return anonymous(INVALID_REQUEST, "id must be a string, a number or null");
  }
  const outcome = await call(markets, method, params ?? []);
  if (jsonrpc === "1.0") return { result: null, error: null, ...outcome, id };
  return "id" in request ? { jsonrpc, ...outcome, id } : undefined;
}

/** The body of the response, or undefined if none is due. It never throws. */
export async function answerBody(markets: Markets, body: Uint8Array): Promise<string | undefined> {
  let json: unknown;
  try {
    json = parseExact(new TextDecoder("utf-8", { fatal: true }).decode(body));
  } catch (error) {
    return errorBody(PARSE_ERROR, reasonOf(error));
  }
  const requests: unknown[] = Array.isArray(json) ? json : [json];
  if (requests.length === 0 || requests.length > MAX_BATCH) {
    return errorBody(INVALID_REQUEST, `a batch must hold 1 to ${MAX_BATCH} requests, not ${requests.length}`);
  }
  const answers: object[] = [];
  for (const request of requests) {
    const response = await answer(markets, request);
    if (response) answers.push(response);
  }
  return answers.length === 0 ? undefined : stringifyExact(Array.isArray(json) ? answers : answers[0]);
}
