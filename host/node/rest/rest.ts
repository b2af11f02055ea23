// The Cosmos REST routes: finding one, and errors in the gateway's form.
import { ChainError } from "../../chain/errors";
import { Unanswerable } from "../chain-view";
import type { Answer, Request } from "../http";
import { Malformed } from "../proto/decode";
import { stringify } from "../proto/json";
import { GRPC_CODES, statusIn } from "../queries";
import type { Services } from "../services";
import { NODE_ROUTES } from "./node-routes";
import { QUERY_ROUTES } from "./query-routes";

export interface Call {
  /** Those in the path, and those after the question mark. */
  readonly params: Readonly<Record<string, string>>;
  readonly body: string;
  /** The block whose state is asked for. */
  readonly height: number;
}

/** It gives JSON, or what `stringify` makes JSON of. */
export type Handler = (services: Services, call: Call) => object | string | Promise<object>;

/** By method and path. `{name}` is one step of a path, and `{name*}` all the rest. */
export type Routes = Readonly<Record<string, Handler>>;

const HTTP_STATUS = {
  Unknown: 500,
  InvalidArgument: 400,
  NotFound: 404,
  ResourceExhausted: 429,
  Unimplemented: 501,
  Internal: 500,
};

const ROUTES = Object.entries({ ...NODE_ROUTES, ...QUERY_ROUTES }).map(([route, handler]) => ({
  pattern: new RegExp(
    `^${route.replace(/\{(\w+)(\*)?}/g, (_, name, rest) => `(?<${name}>${rest ? ".+" : "[^/]+"})`)}$`,
  ),
  handler,
}));

const failure = (code: keyof typeof GRPC_CODES, message: string): Answer => ({
  status: HTTP_STATUS[code],
  body: stringify({ code: GRPC_CODES[code], message, details: [] }),
});

export const restErrorBody = (cause: string): string => failure("InvalidArgument", cause).body;

function heightOf({ view, producer }: Services, header: unknown): number {
  if (header !== undefined && !/^-?\d{1,19}$/.test(String(header)))
    throw new Malformed("x-cosmos-block-height must be a whole number");
  if (Number(header)) return Number(header);
  producer.keepFresh();
  return view.height;
}

/** For a missing code or contract, the gateway gives the code and puts the cause last. */
function asGateway(error: Error): string {
  const [, cause, kind] = /^(code id \d+|address \w+): (no such \w+)$/.exec(error.message) ?? [];
  return kind && error instanceof ChainError
    ? `codespace wasm code ${error.code}: ${kind}: ${cause}`
    : error.message;
}

export async function answerRest(
  services: Services,
  { method, url, headers, body }: Request,
): Promise<Answer> {
  const line = `${method} ${url.pathname}`;
  const route = ROUTES.find(({ pattern }) => pattern.test(line));
  if (!route) return failure("Unimplemented", "Not Implemented");
  try {
    const inPath = Object.entries(route.pattern.exec(line)!.groups ?? {}).map(([name, text]) => [
      name,
      decodeURIComponent(text),
    ]);
    const params = Object.fromEntries([...url.searchParams, ...inPath]);
    // A transaction brings its own block.
    const height =
      method === "GET" ? heightOf(services, headers["x-cosmos-block-height"]) : services.view.height;
    const answer = await route.handler(services, { params, body, height });
    return {
      status: 200,
      body: typeof answer === "string" ? answer : stringify(answer),
      headers: {
        "x-cosmos-block-height": String(height),
        "grpc-metadata-x-cosmos-block-height": String(height),
      },
    };
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof Malformed || error instanceof URIError) return failure("InvalidArgument", message);
    if (error instanceof Unanswerable) return failure("Internal", message);
    if (!(error instanceof ChainError)) services.producer.options.onError(error as Error);
    const { code, text } = statusIn(error as Error) ?? { code: "Unknown", text: asGateway(error as Error) };
    return failure(code, text);
  }
}
