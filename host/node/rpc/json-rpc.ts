// JSON-RPC 2.0 around the methods, over HTTP and the websocket alike.
import { isRecord } from "../../chain/rules";
import { Unanswerable } from "../chain-view";
import type { Answer, Request } from "../http";
import { LIMITS } from "../limits";
import { NotTaken } from "../producer";
import { type Fields, Malformed } from "../proto/decode";
import { stringify } from "../proto/json";
import type { Services } from "../services";
import { type Method, METHODS } from "./methods";
import { Params } from "./params";

export type Id = string | number | null;

/** Finds a method that only this connection has. */
export type MoreMethods = (name: string, id: Id) => Method | undefined;

const ERRORS = {
  parse: [-32700, "Parse error"],
  request: [-32600, "Invalid Request"],
  method: [-32601, "Method not found"],
  params: [-32602, "Invalid params"],
  internal: [-32603, "Internal error"],
} as const;

const failure = (id: Id, kind: keyof typeof ERRORS, data?: string): Fields => ({
  jsonrpc: "2.0",
  id,
  error: { code: ERRORS[kind][0], message: ERRORS[kind][1], data },
});

export const rpcErrorBody = (cause: string): string => stringify(failure(null, "request", cause));

async function call(
  services: Services,
  id: Id,
  method: Method | undefined,
  params: unknown,
): Promise<Fields> {
  if (!method) return failure(id, "method");
  try {
    return { jsonrpc: "2.0", id, result: await method[1](services, Params.of(method[0], params)) };
  } catch (error) {
    if (error instanceof Malformed) return failure(id, "params", error.message);
    if (!(error instanceof Unanswerable || error instanceof NotTaken))
      services.producer.options.onError(error as Error);
    return failure(id, "internal", (error as Error).message);
  }
}

const idOf = (request: unknown): Id | undefined =>
  isRecord(request) && ["string", "number"].includes(typeof request.id) ? (request.id as Id) : undefined;

/** As in CometBFT, a call without an id is neither run nor answered. */
async function answerOne(services: Services, request: unknown, more?: MoreMethods): Promise<string> {
  const id = idOf(request);
  if (
    !isRecord(request) ||
    typeof request.method !== "string" ||
    (id === undefined && (request.id ?? null) !== null)
  ) {
    return stringify(failure(id ?? null, "request", "a call is an object with an id and a method"));
  }
  if (id === undefined) return "";
  return stringify(
    await call(services, id, more?.(request.method, id) ?? METHODS.get(request.method), request.params),
  );
}

export async function answerText(services: Services, text: string, more?: MoreMethods): Promise<Answer> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return { status: 500, body: stringify(failure(null, "parse", (error as Error).message)) };
  }
  if (!Array.isArray(json)) return { status: 200, body: await answerOne(services, json, more) };
  if (json.length > LIMITS.batchCalls) {
    return {
      status: 400,
      body: rpcErrorBody(`the batch has ${json.length} calls; the limit is ${LIMITS.batchCalls}`),
    };
  }
  const answers: string[] = [];
  let bytes = 0;
  for (const request of json) {
    const answer =
      bytes < LIMITS.batchAnswerBytes
        ? await answerOne(services, request, more)
        : stringify(
            failure(
              idOf(request) ?? null,
              "internal",
              `not run: the batch's answers are past ${LIMITS.batchAnswerBytes} bytes`,
            ),
          );
    if (answer) answers.push(answer);
    bytes += answer.length;
  }
  return { status: 200, body: `[${answers.join()}]` };
}

export async function answerRpc(services: Services, { url, body }: Request): Promise<Answer> {
  const name = url.pathname.slice(1);
  if (name === "")
    return body === ""
      ? { status: 200, body: stringify({ methods: [...METHODS.keys()] }) }
      : answerText(services, body);
  const params = new URLSearchParams([...url.searchParams, ...new URLSearchParams(body)]);
  const answer = await call(services, -1, METHODS.get(name), params);
  return { status: answer.result ? 200 : METHODS.has(name) ? 500 : 404, body: stringify(answer) };
}
