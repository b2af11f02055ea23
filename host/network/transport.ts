// Requests to an address behind which there may be a gateway and several nodes.
import { UnreachableError } from "../client/errors";
import { type Answers, faultIn, heightOf, type Method } from "./answers";
import { diagnose } from "./diagnosis";
import { Fault, type HttpLimits, post } from "./http";

export type Params = Readonly<Record<string, unknown>>;

export interface Rpc {
  /** Throws an UnreachableError unless the chain itself answers. `check` may find more fault with an answer. */
  read<Name extends Method>(
    method: Name,
    params?: Params,
    check?: (answer: Answers[Name]) => Fault | undefined,
  ): Promise<Answers[Name]>;
}

export interface TransportLimits extends HttpLimits {
  readonly retryTimeoutMs: number;
}

/** A node that is down should show soon. Only a throttled or lagging one gets all of `retryTimeoutMs`. */
const MAX_BROKEN_TRIES = 6;
const FIRST_PAUSE_MS = 100;
const MAX_PAUSE_MS = 2_000;

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** With jitter, so that requests that failed together do not come back together. */
export const backoffMs = (failures: number): number =>
  Math.min(FIRST_PAUSE_MS * 2 ** failures, MAX_PAUSE_MS) * (0.75 + Math.random() / 2);

const asksForLatest = ({ height }: Params): boolean => !Number(height);

export class Transport implements Rpc {
  private stateHeight = 0;
  private pausedUntil = 0;
  private lastId = 0;

  constructor(
    private readonly url: string,
    readonly limits: TransportLimits,
  ) {}

  /** The newest state that any node has shown. No later answer is from before it. */
  get height(): number {
    return this.stateHeight;
  }

  /** No later answer is from before this block. */
  requireHeight(height: number): void {
    if (height > this.stateHeight) this.stateHeight = height;
  }

  async read<Name extends Method>(
    method: Name,
    params: Params = {},
    check?: (answer: Answers[Name]) => Fault | undefined,
  ): Promise<Answers[Name]> {
    const deadline = Date.now() + this.limits.retryTimeoutMs;
    for (let failures = 0, broken = 0; ; failures++) {
      const answer = await this.tryOnce(method, params);
      const fault = answer instanceof Fault ? answer : check?.(answer);
      if (!fault) return answer as Answers[Name];
      const pauseMs = Math.max(this.pausedUntil - Date.now(), backoffMs(failures));
      const isHopeless = fault.kind === "final" || (fault.kind === "broken" && ++broken === MAX_BROKEN_TRIES);
      if (isHopeless || Date.now() + pauseMs > deadline) throw this.unreachable(fault.reason);
      await sleep(pauseMs);
    }
  }

  /** At most one request. It never throws. */
  async tryOnce<Name extends Method>(method: Name, params: Params): Promise<Answers[Name] | Fault> {
    const pauseMs = this.pausedUntil - Date.now();
    if (pauseMs > this.limits.retryTimeoutMs) {
      return new Fault("throttled", `it asks for a pause of ${Math.ceil(pauseMs / 1000)} s`, false);
    }
    if (pauseMs > 0) await sleep(pauseMs);
    // Taken before the request, since answers to requests made at once may come in any order.
    const leastHeight = asksForLatest(params) ? this.stateHeight : 0;
    const answer = await post(this.url, { jsonrpc: "2.0", id: ++this.lastId, method, params }, this.limits);
    const fault = answer instanceof Fault ? answer : faultIn(method, answer);
    if (fault) {
      // The limit is on this client, so all its requests wait.
      this.pausedUntil = Math.max(this.pausedUntil, Date.now() + (fault.retryAfterMs ?? 0));
      return fault;
    }
    const height = heightOf(method, answer);
    if (height > 0 && height < leastHeight) {
      return new Fault("behind", `it is at block ${height}, and the chain has reached block ${leastHeight}`);
    }
    if (method === "abci_query") this.requireHeight(height);
    // A node stores a block before it has run it, so its status vouches only for the one before.
    if (method === "status")
      this.requireHeight(Number((answer as Answers["status"]).sync_info.latest_block_height) - 1);
    return answer as Answers[Name];
  }

  unreachable(reason: string, outcome?: string): UnreachableError {
    // Only the origin, because a provider's key may stand in the path.
    const diagnosis = diagnose(new URL(this.url).origin, reason);
    return new UnreachableError(outcome ? `${diagnosis}; ${outcome}` : diagnosis);
  }
}

/** Reads in which "the latest" state or block is always the one that the first of them saw. */
export function pinnedToOneHeight(rpc: Rpc): Rpc {
  let pinned = Promise.resolve(0);
  return {
    read(method, params = {}, check) {
      if ((method !== "abci_query" && method !== "block") || !asksForLatest(params)) {
        return rpc.read(method, params, check);
      }
      const before = pinned;
      const answer = before.then((height) =>
        rpc.read(method, height ? { ...params, height: String(height) } : params, check),
      );
      const ownHeight = answer.then((found) => heightOf(method, found)).catch(() => 0);
      pinned = before.then((height) => height || ownHeight);
      return answer;
    },
  };
}
