// Serves the page, its data and the market data for aggregators, on loopback.
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { listen, LOOPBACK } from "../board/listen";
import { isUnreachable, reasonOf } from "../client/errors";
import { type MarketAnswer, marketData } from "../history";
import { pageFiles } from "./files";
import { checkHost, checkOrigin, HttpError, JSON_TYPE, readBody, type Reply, setSafeHeaders } from "./http";
import { relay, withoutSecrets } from "./relay";
import { appRoutes } from "./routes";
import type { Venue } from "./venue";
import { fromWire } from "./wire";

export interface PageServer {
  readonly url: string;
  close(): Promise<void>;
}

const MAX_CONNECTIONS = 128;
const REQUEST_TIMEOUT_MS = 10_000;

function replyToError(error: unknown): Reply {
  // Those words name the node.
  const words = isUnreachable(error) ? "the node does not answer" : reasonOf(error);
  const status = error instanceof HttpError ? error.status : isUnreachable(error) ? 503 : 400;
  const headers = status === 413 ? { connection: "close" } : undefined;
  return { status, type: JSON_TYPE, body: JSON.stringify({ error: words }), headers };
}

function replyToAggregator({ status, body, headers }: MarketAnswer, rpcUrl: string): Reply {
  const text = JSON.stringify(body);
  const inAscii = Object.entries(headers).map(([name, value]) => [name, value.replace(/[^ -~]/g, "?")]);
  return {
    status,
    type: JSON_TYPE,
    body: status >= 500 ? withoutSecrets(text, rpcUrl) : text,
    headers: Object.fromEntries(inAscii),
  };
}

async function send(response: ServerResponse, { status = 200, type, body, headers }: Reply): Promise<void> {
  response.writeHead(status, { "content-type": type, ...headers });
  if (typeof body === "string" || body instanceof Uint8Array) response.end(body);
  else await pipeline(body, response);
}

export async function servePage(venue: Venue, port: number): Promise<PageServer> {
  const [fileAt, routes, publicData] = [pageFiles(), await appRoutes(venue), marketData(venue)];
  routes.set("POST /rpc", (_query, body) => relay(venue.rpcUrl, body));

  async function answer(request: IncomingMessage): Promise<Reply> {
    checkHost(request);
    const { pathname, searchParams } = new URL(request.url!, "http://localhost");
    const method = request.method === "HEAD" ? "GET" : request.method;
    const file =
      method === "GET" && fileAt(pathname, /\bgzip\b/.test(request.headers["accept-encoding"] ?? ""));
    if (file) return file;
    checkOrigin(request);
    const gone = venue.whyGone?.();
    // The page needs these two to show the sign.
    if (gone && !/^\/app\/(setup|status)$/.test(pathname)) throw new HttpError(503, gone);
    const data = method === "GET" && (await publicData(pathname, searchParams));
    if (data) return replyToAggregator(data, venue.rpcUrl);
    const route = routes.get(`${method} ${pathname}`);
    if (!route) throw new HttpError(404, `there is no ${method} ${pathname.slice(0, 80)}`);
    return route(searchParams, method === "POST" ? fromWire(await readBody(request)) : undefined);
  }

  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, (request, response) => {
    setSafeHeaders(response);
    answer(request)
      .catch((error: unknown) => {
        const reply = replyToError(error);
        // A browser logs each failed request as an error, and a refused order is an ordinary answer.
        return /^\/app\/(quote|pair)\b/.test(request.url!) && reply.status === 400
          ? { ...reply, status: 200 }
          : reply;
      })
      .then((reply) => send(response, reply))
      .catch(() => response.destroy());
  });
  server.maxConnections = MAX_CONNECTIONS;
  return {
    url: `http://${LOOPBACK}:${await listen(server, LOOPBACK, port)}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
