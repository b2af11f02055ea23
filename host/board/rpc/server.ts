// The server can spend, so it answers only programs on this machine that can read its cookie file.
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { rmSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { finished } from "node:stream/promises";
import { listen, LOOPBACK } from "../listen";
import type { Markets } from "../market/markets";
import { readIfPresent, writePrivateFile } from "../stored-file";
import { answerBody, errorBody, INVALID_REQUEST } from "./methods";

const MAX_BODY_BYTES = 65_536;
const REQUEST_TIMEOUT_MS = 10_000;
const TOO_LARGE: Refusal = [413, `the body is larger than the limit of ${MAX_BODY_BYTES} bytes`];

type Refusal = [status: number, cause: string];

export interface RpcServer {
  readonly url: string;
  /** Answers the calls in hand, then removes the cookie file. */
  close(): Promise<void>;
}

const digest = (data: string | Buffer): Buffer => createHash("sha256").update(data).digest();

function refusalOf({ headers, method, url }: IncomingMessage, cookie: string): Refusal | undefined {
  if (headers.origin !== undefined || headers["sec-fetch-site"] !== undefined) {
    return [403, "requests from a web browser are refused"];
  }
  // A page can point a name of its own at this machine, and is then of the same origin.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "")) {
    return [403, "the Host header must be 127.0.0.1 or localhost"];
  }
  const credential = Buffer.from(/^Basic (.*)$/i.exec(headers.authorization ?? "")?.[1] ?? "", "base64");
  if (!timingSafeEqual(digest(credential), digest(cookie))) {
    return [401, "send the cookie file's text as the user and password of basic authentication"];
  }
  if (url !== "/") return [404, "the only path is /"];
  if (method !== "POST") return [405, "the only method is POST"];
  // A page cannot send this type without asking first.
  if (!/^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "")) {
    return [415, "the Content-Type must be application/json"];
  }
  return Number(headers["content-length"]) > MAX_BODY_BYTES ? TOO_LARGE : undefined;
}

function respond(response: ServerResponse, status: number, body: string | undefined): void {
  response.writeHead(body === undefined ? 204 : status, {
    "content-type": "application/json",
    "x-content-type-options": "nosniff",
    connection: "close",
    ...(status === 401 && { "www-authenticate": 'Basic realm="limitbook"' }),
    ...(status === 405 && { allow: "POST" }),
  });
  response.end(body && `${body}\n`);
}

/** Undefined as soon as the limit is passed. */
function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let length = 0;
  return new Promise((resolve, reject) => {
    request.on("data", (chunk: Buffer) => {
      length += chunk.length;
      if (length > MAX_BODY_BYTES) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}

export async function startRpcServer(markets: Markets, port: number, cookiePath: string): Promise<RpcServer> {
  const cookie = `__cookie__:${randomBytes(32).toString("hex")}`;
  const calls = new Set<Promise<unknown>>();

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refusal = refusalOf(request, cookie);
    const body = refusal ? undefined : await readBody(request);
    if (!body) {
      const [status, cause] = refusal ?? TOO_LARGE;
      return respond(response, status, errorBody(INVALID_REQUEST, cause));
    }
    const call = Promise.allSettled([
      finished(response),
      answerBody(markets, body).then((text) => respond(response, 200, text)),
    ]);
    calls.add(call);
    await call.finally(() => calls.delete(call));
  }

  const limits = { requestTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: 1_000 };
  const server = createServer(
    limits,
    (request, response) => void handle(request, response).catch(() => response.destroy()),
  );
  // The cookie comes second, so that a failed start leaves a running server's file alone.
  const url = `http://${LOOPBACK}:${await listen(server, LOOPBACK, port)}`;
  try {
    writePrivateFile(cookiePath, cookie);
  } catch (error) {
    server.close();
    throw error;
  }
  return {
    url,
    async close() {
      server.close();
      await Promise.allSettled(calls);
      server.closeAllConnections();
      if (readIfPresent(cookiePath) === cookie) rmSync(cookiePath);
    },
  };
}
