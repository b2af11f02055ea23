// JSON-RPC 1.0 over HTTP, as Bitcoin Core speaks it. Numbers in an answer keep their spelling.
import { once } from "node:events";
import { type IncomingMessage, request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { isObject, JsonNumber, parseExact } from "../../board/exact-json";
import { type Access, readCredentials } from "./credentials";

const TIMEOUT_MS = 60_000;
/** Several times the JSON of the largest block that the consensus rules allow. */
const MAX_ANSWER_BYTES = 256 * 2 ** 20;
const MAX_QUOTED = 300;

export const RPC_CODES = {
  notFound: -5,
  invalidParameter: -8,
  rejected: -26,
  alreadyInChain: -27,
  warmingUp: -28,
  noSuchMethod: -32601,
} as const;

const HTTP_REFUSALS: Record<number, string> = {
  401: "refuses the user and password (HTTP 401); check cookie_file, or user and password_file",
  403: "forbids this call (HTTP 403); check its rpcallowip and rpcwhitelist",
  503: "is too busy, or is shutting down (HTTP 503)",
};

/** The node has certainly not done what was asked. `code` and `reason` are its own, if it gave any. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly code?: number,
    readonly reason = "",
  ) {
    super(message);
  }
}

export const hasCode = (error: unknown, code: number): error is Refusal =>
  error instanceof Refusal && error.code === code;

export interface CallLimits {
  readonly timeoutMs?: number;
  readonly maxBytes?: number;
}

export class Rpc {
  /** For messages. */
  readonly name: string;

  constructor(private readonly access: Access) {
    this.name = `the node at ${new URL(access.node).origin}`;
  }

  async call(method: string, params: unknown[] = [], limits: CallLimits = {}): Promise<unknown> {
    const body = JSON.stringify({ jsonrpc: "1.0", id: 1, method, params });
    const { status, text } = await this.post(body, method, limits);
    if (status in HTTP_REFUSALS) throw new Refusal(`asked ${method}, ${this.name} ${HTTP_REFUSALS[status]}`);
    // Core sends an error with the status 400, 404 or 500, and btcd with 200.
    const { result, error } = answerOf(text);
    if (isObject(error) && error.code instanceof JsonNumber) {
      const [code, reason] = [Number(error.code.text), String(error.message)];
      const what = code === RPC_CODES.warmingUp ? "is still starting" : `refuses ${method}`;
      const words = JSON.stringify(reason.slice(0, MAX_QUOTED));
      throw new Refusal(`${this.name} ${what}: ${words} (code ${code})`, code, reason);
    }
    if (status !== 200 || result === undefined)
      throw new Error(`${this.name} answers ${method} with HTTP ${status} and no JSON-RPC result`);
    return result;
  }

  /** Read for each call, since a node makes a new cookie whenever it starts. */
  private credentials(): string {
    try {
      return readCredentials(this.access);
    } catch (error) {
      throw new Refusal(`cannot log in to ${this.name}: ${(error as Error).message}`);
    }
  }

  private async post(
    body: string,
    method: string,
    { timeoutMs = TIMEOUT_MS, maxBytes = MAX_ANSWER_BYTES }: CallLimits,
  ): Promise<{ status: number; text: string }> {
    const url = new URL(this.access.node);
    const auth = this.credentials();
    const signal = AbortSignal.timeout(timeoutMs);
    // A connection for each call: when a reused one breaks, nobody can tell whether the call arrived.
    const options = { method: "POST", auth, signal, agent: false };
    const request = (url.protocol === "https:" ? httpsRequest : httpRequest)(url, options);
    let hasConnected = false;
    request.on("socket", (socket) => socket.once("connect", () => (hasConnected = true)));
    request.on("error", () => {}).setHeader("content-type", "application/json");
    try {
      const [response] = (await once(request.end(body), "response")) as [IncomingMessage];
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of response as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > maxBytes) throw new Error(`it is longer than ${maxBytes} bytes`);
        chunks.push(chunk);
      }
      return { status: response.statusCode!, text: Buffer.concat(chunks).toString() };
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = signal.aborted ? `nothing came within ${timeoutMs / 1000} s` : (code ?? message);
      if (!hasConnected) throw new Refusal(`cannot reach ${this.name}: ${cause}`);
      throw new Error(`no answer to ${method} from ${this.name}: ${cause}`, { cause: error });
    }
  }
}

function answerOf(text: string): Record<string, unknown> {
  try {
    const json = parseExact(text);
    return isObject(json) ? json : {};
  } catch {
    return {};
  }
}
