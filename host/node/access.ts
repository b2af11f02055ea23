// Who may talk to the node. It listens on loopback, so the danger is a web page in the user's own browser.
import type { IncomingMessage } from "node:http";

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d{1,5})?$/i;

/** An origin in the spelling that a browser sends. */
export function toOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    !url?.host ||
    url.host.includes("*") ||
    !/^\/?$/.test(url.pathname) ||
    url.search ||
    url.hash ||
    url.username
  ) {
    throw new Error(
      `${JSON.stringify(text)} is not an origin; write one such as http://localhost:5173, with no path and no *`,
    );
  }
  return `${url.protocol}//${url.host}`;
}

/** Why the request is refused, or undefined. */
export function refusalOf({ headers }: IncomingMessage, allowed: ReadonlySet<string>): string | undefined {
  // A page can point a name of its own at this machine, and would then be of the same origin.
  if (!LOOPBACK_HOST.test(headers.host ?? "")) return "the Host header must be 127.0.0.1 or localhost";
  const { referer = "" } = headers;
  // An image, a script or a link sends no Origin, and a GET can broadcast.
  const origin = headers.origin ?? (URL.canParse(referer) ? new URL(referer).origin : undefined);
  if (origin === undefined) {
    const isForeign = !["none", "same-origin", undefined].includes(
      headers["sec-fetch-site"] as string | undefined,
    );
    return isForeign ? "a web page that does not name its origin may not use this node" : undefined;
  }
  // The node serves no page, but some websocket libraries name the server as their origin.
  if (allowed.has(origin) || origin === `http://${headers.host}`) return undefined;
  return `the origin ${origin.slice(0, 200)} may not use this node; allow it with --allow-origin`;
}
