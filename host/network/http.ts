// One JSON-RPC request over HTTP, and what kind of failure it met.

/**
 * `throttled`: a gateway asks for a pause. `behind`: this node has not reached the block that is needed.
 * `broken`: another try may go better. `final`: it will not.
 */
export type FaultKind = "throttled" | "behind" | "broken" | "final";

/** A request that got no verdict from the chain. */
export class Fault {
  constructor(
    readonly kind: FaultKind,
    readonly reason: string,
    /** False only without a connection, or on the node's own word. A gateway may pass on what it then refuses. */
    readonly mayHaveArrived = true,
    readonly retryAfterMs?: number,
  ) {}
}

export interface HttpLimits {
  readonly requestTimeoutMs: number;
  readonly maxResponseBytes: number;
}

const MAX_REASON_LENGTH = 300;
const NEVER_CONNECTED = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "UND_ERR_CONNECT_TIMEOUT"];

/** CometBFT gives every failure one code, so only its words tell them apart. The flag is `mayHaveArrived`. */
const RPC_ERRORS: readonly [RegExp, FaultKind, boolean][] = [
  [/rate.?limit|too many requests/i, "throttled", true],
  [/mempool is full|considered as full/, "broken", false],
  [/must be less than or equal to the current blockchain height|could not find results/, "behind", false],
  [/indexing is disabled|not persisting|Tx too large|tx pre check/, "final", false],
  [/^Method not found/, "final", true],
];

function rpcFault(error: { message?: unknown; data?: unknown }): Fault {
  const words = String((typeof error.data === "string" && error.data) || (error.message ?? error));
  const [, kind = "broken", mayHaveArrived = true] = RPC_ERRORS.find(([form]) => form.test(words)) ?? [];
  return new Fault(kind, words.replace(/\p{Cc}/gu, " ").slice(0, MAX_REASON_LENGTH), mayHaveArrived);
}

/** The header holds seconds or a date. */
function retryAfterMs(header: string | null): number | undefined {
  const ms = /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

function statusFault({ status, headers }: Response): Fault {
  const pauseMs = retryAfterMs(headers.get("retry-after"));
  const pause = pauseMs ? `, and it asks for a pause of ${Math.ceil(pauseMs / 1000)} s` : "";
  const reason = `HTTP status ${status}${status === 429 ? ", too many requests" : ""}${pause}`;
  if (status === 429) return new Fault("throttled", reason, true, pauseMs);
  if (status < 500 && status !== 408) return new Fault("final", reason);
  return new Fault(pauseMs === undefined ? "broken" : "throttled", reason, true, pauseMs);
}

/** Undefined as soon as the limit is passed. It counts bytes after decompression. */
async function readText({ body }: Response, maxBytes: number): Promise<string | undefined> {
  if (!body) return "";
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  for (let text = "", length = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return text + decoder.decode();
    if ((length += value.length) > maxBytes) return void (await reader.cancel());
    text += decoder.decode(value, { stream: true });
  }
}

function parseAnswer(text: string): { result?: unknown; error?: object } {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** The answer's `result`, or a Fault. It never throws. */
export async function post(url: string, request: object, limits: HttpLimits): Promise<unknown> {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(request),
      signal: AbortSignal.timeout(limits.requestTimeoutMs),
    });
    const text = await readText(response, limits.maxResponseBytes);
    if (text === undefined) {
      return new Fault("final", `its answer is longer than the limit of ${limits.maxResponseBytes} bytes`);
    }
    const { result, error } = parseAnswer(text);
    // Some gateways pass a node's own error on with status 500.
    if (!response.ok && !(error && response.status === 500)) return statusFault(response);
    if (error) return rpcFault(error);
    return result ?? new Fault("broken", "its answer is not JSON-RPC");
  } catch (error) {
    const { message, cause } = error as Error & { cause?: { code?: string; message?: string } };
    const code = typeof cause?.code === "string" ? cause.code : undefined;
    return new Fault("broken", code ?? cause?.message ?? message, !NEVER_CONNECTED.includes(code!));
  }
}
