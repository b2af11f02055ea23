// The rules that every request and answer of the page's server follows.
import type { IncomingMessage, ServerResponse } from "node:http";

export const MAX_BODY_BYTES = 256 * 1024;

export interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly body: string | Uint8Array | AsyncIterable<string>;
  readonly headers?: Readonly<Record<string, string>>;
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const JSON_TYPE = "application/json; charset=utf-8";

const POLICY = [
  "default-src 'none'",
  ...["script", "style", "img", "font", "connect"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export function setSafeHeaders(response: ServerResponse): void {
  response.setHeader("content-security-policy", POLICY);
  response.setHeader("x-content-type-options", "nosniff");
  response.setHeader("referrer-policy", "same-origin");
  response.setHeader("cross-origin-opener-policy", "same-origin");
  response.setHeader("cross-origin-resource-policy", "same-origin");
  response.setHeader("cache-control", "no-store");
}

/**
 * Any site that the user visits can send requests to loopback, or point a name of its own there. The port is not
 * checked, so that a tunnel from another one works.
 */
export function checkHost({ headers: { host = "" } }: IncomingMessage): void {
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i.test(host))
    throw new HttpError(403, "this server answers only as 127.0.0.1 or localhost");
}

export function checkOrigin({ headers }: IncomingMessage): void {
  const { origin, host, "sec-fetch-site": site = "none" } = headers;
  if ((origin !== undefined && origin !== `http://${host}`) || !["same-origin", "none"].includes(site))
    throw new HttpError(403, "this server answers only its own page");
}

export async function readBody(request: IncomingMessage): Promise<string> {
  if (!/^application\/json\b/.test(request.headers["content-type"] ?? ""))
    throw new HttpError(415, "the body must be application/json");
  const tooLong = new HttpError(413, `the body is longer than the limit of ${MAX_BODY_BYTES} bytes`);
  if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) throw tooLong;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((length += chunk.length) > MAX_BODY_BYTES) throw tooLong;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
