// One port: its guards and limits, and CORS.
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { refusalOf } from "./access";
import { LIMITS } from "./limits";

const LOOPBACK = "127.0.0.1";
/** How long an answer that is on its way may take when the node stops. */
const CLOSING_MS = 1_000;
const GROWTH = "it grows with limitbook node --max-wasm-bytes";

export interface Request {
  readonly method: string;
  readonly url: URL;
  readonly headers: IncomingMessage["headers"];
  readonly body: string;
}

export interface Answer {
  readonly status: number;
  /** JSON, or nothing. */
  readonly body: string;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface Port {
  readonly allowedOrigins: ReadonlySet<string>;
  readonly maxBodyBytes: number;
  answer(request: Request): Answer | Promise<Answer>;
  /** A refusal's body, in the form that this port's clients read. */
  errorBody(cause: string): string;
}

/** Undefined as soon as the limit is passed. The rest is read and dropped, so that the client gets to see the answer. */
function readBody(request: IncomingMessage, maxBytes: number): Promise<string | undefined> {
  if (Number(request.headers["content-length"]) > maxBytes) return Promise.resolve(undefined);
  const chunks: Buffer[] = [];
  let length = 0;
  return new Promise((resolve, reject) => {
    request.on("data", (chunk: Buffer) => {
      if ((length += chunk.length) > maxBytes) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks).toString())).on("error", reject);
  });
}

async function answerOf(port: Port, request: IncomingMessage, response: ServerResponse): Promise<Answer> {
  const { method = "", headers, url = "" } = request;
  const refused = (status: number, cause: string): Answer => ({ status, body: port.errorBody(cause) });
  const refusal = refusalOf(request, port.allowedOrigins);
  if (refusal) return refused(403, refusal);
  if (headers.origin !== undefined) response.setHeader("access-control-allow-origin", headers.origin);
  if (method === "OPTIONS") {
    const permissions = {
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": headers["access-control-request-headers"] ?? "content-type",
      "access-control-allow-private-network": "true",
      "access-control-max-age": "600",
    };
    return { status: 204, body: "", headers: permissions };
  }
  if (method !== "GET" && method !== "POST") return refused(405, "the only methods are GET and POST");
  if (!url.startsWith("/")) return refused(400, "the path must begin with /");
  const body = await readBody(request, port.maxBodyBytes);
  if (body === undefined)
    return refused(413, `the body is larger than the limit of ${port.maxBodyBytes} bytes (${GROWTH})`);
  // Clients that join a URL and a path may double the slash.
  return port.answer({
    method,
    url: new URL(`http://${LOOPBACK}${url.replace(/^\/+/, "/")}`),
    headers,
    body,
  });
}

export function createPort(port: Port): Server {
  const options = {
    requestTimeout: LIMITS.requestMs,
    keepAliveTimeout: LIMITS.idleMs,
    connectionsCheckingInterval: 1_000,
  };
  const server = createServer(options, (request, response) => {
    answerOf(port, request, response)
      .then(({ status, body, headers }) => {
        response.writeHead(status, {
          "content-type": "application/json",
          "x-content-type-options": "nosniff",
          "cache-control": "no-store",
          ...(status !== 204 && { "content-length": Buffer.byteLength(body) }),
          ...(!server.listening && { connection: "close" }),
          ...headers,
        });
        response.end(body);
      })
      .catch(() => response.destroy());
  });
  server.maxConnections = LIMITS.connections;
  return server.setTimeout(LIMITS.idleMs);
}

/** Returns the URL. The system picks the port if it is 0. */
export async function listen(server: Server, port: number, what: string): Promise<string> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "the port is in use; --port 0 picks free ones" : message;
    throw new Error(`cannot serve ${what} on ${LOOPBACK}:${port}: ${cause}`, { cause: error });
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
}

export async function closePort(server: Server): Promise<void> {
  if (!server.listening) return;
  const timer = setTimeout(() => server.closeAllConnections(), CLOSING_MS);
  await once(server.close(), "close");
  clearTimeout(timer);
}
