// One transaction, from its first broadcast until its fate is certain.
//
// A chain takes one transaction for each sequence number of an account. So the same bytes can be sent again, and
// the same messages be signed at a higher fee, and still at most one lands. The account's sequence, not the index
// and not a broadcast's answer, says when that has happened, and the blocks say which transaction it was.
import { toBase64 } from "@cosmjs/encoding";
import { BroadcastTxError } from "@cosmjs/stargate";
import type { IndexedTx } from "../client/chain-client";
import { reasonOf, type SentTx } from "../client/errors";
import { Fault } from "./http";
import { requireAccount } from "./queries";
import { findInBlock, findInIndex, hashOf, usedSequence } from "./transactions";
import { backoffMs, sleep, type Transport } from "./transport";

/** After `expired` and `displaced`, in which another transaction took its sequence, it is in no block for good. */
export type Fate = IndexedTx | "expired" | "displaced";

export interface Draft {
  readonly address: string;
  readonly sequence: bigint;
  /** A block after which the sequence was still unused. */
  readonly height: number;
  /** No later block can hold it. */
  readonly lastHeight: number;
  readonly bytes: Uint8Array;
  /** The same at a higher fee, given the chain's complaint. It throws if there is none. */
  raiseFee(log: string): Promise<Uint8Array | undefined>;
}

/** Codes of the SDK's own codespace. */
export const SDK_CODES = {
  unauthorized: 4,
  insufficientFee: 13,
  inMempool: 19,
  mempoolFull: 20,
  wrongSequence: 32,
};
const MAX_POLL_FACTOR = 5;
/** A node may drop what it has accepted: when it restarts, or when the gas price rises. */
const RESEND_EVERY_BLOCKS = 4;
const MAX_RESEND_PAUSE_BLOCKS = 16;

export class Delivery {
  /** What last kept it from a block, or from being found. */
  trouble: string | undefined;
  /** Oldest first. One that a node refused is looked for too: a gateway may have given it to another as well. */
  private readonly signings: Uint8Array[];
  private mayBeOut = false;
  private resendAt = 0;
  /** Blocks until the next broadcast, should this one fail too. */
  private resendPause = 1;
  /** It is in no block up to this one, unless `passedOver` holds it. */
  private clearedHeight: number;
  /** A block by which the sequence was used. */
  private usedHeight: number | undefined;
  private passedOver: IndexedTx | undefined;
  private fate: Fate | undefined;

  constructor(
    private readonly transport: Transport,
    readonly draft: Draft,
  ) {
    [this.signings, this.clearedHeight] = [[draft.bytes], draft.height];
  }

  /** Oldest first. */
  get hashes(): string[] {
    return this.signings.map(hashOf);
  }

  get sent(): SentTx {
    return {
      hashes: this.hashes.reverse(),
      firstHeight: this.draft.height + 1,
      lastHeight: this.draft.lastHeight,
    };
  }

  get isSettled(): boolean {
    return this.fate !== undefined;
  }

  get canStillLand(): boolean {
    return this.mayBeOut && this.fate === undefined && this.usedHeight === undefined;
  }

  /** Returns once a node may have it. If this throws, none has. */
  async start(): Promise<void> {
    const deadline = Date.now() + this.transport.limits.retryTimeoutMs;
    for (let failures = 0; ; failures++) {
      const fault = await this.broadcast().catch((error) =>
        this.mayBeOut ? undefined : Promise.reject(error),
      );
      if (!fault || this.mayBeOut) return;
      const pauseMs = fault.retryAfterMs ?? backoffMs(failures);
      if (fault.kind === "final" || Date.now() + pauseMs > deadline) {
        throw this.transport.unreachable(fault.reason, "the transaction was not sent");
      }
      await sleep(pauseMs);
    }
  }

  /** Looks at least once. Undefined if the fate is still open when the time is over. It never throws. */
  async follow(timeoutMs: number, pollMs: number): Promise<Fate | undefined> {
    const deadline = Date.now() + timeoutMs;
    for (let pauseMs = pollMs; !this.fate; pauseMs = Math.min(pauseMs * 1.25, pollMs * MAX_POLL_FACTOR)) {
      await sleep(Math.max(0, Math.min(pauseMs, deadline - Date.now())));
      try {
        this.fate = await this.look();
        if (this.canStillLand && this.clearedHeight >= this.resendAt) await this.broadcast();
      } catch (error) {
        this.trouble = reasonOf(error);
      }
      if (Date.now() >= deadline) break;
    }
    return this.fate;
  }

  /** A Fault is worth another try, and a refusal is thrown. */
  private async broadcast(): Promise<Fault | undefined> {
    const answer = await this.transport.tryOnce("broadcast_tx_sync", { tx: toBase64(this.signings.at(-1)!) });
    this.resendAt = this.clearedHeight + this.resendPause;
    this.resendPause = Math.min(2 * this.resendPause, MAX_RESEND_PAUSE_BLOCKS);
    if (answer instanceof Fault) {
      if (answer.reason.includes("already exists in cache")) return this.accepted();
      if (answer.mayHaveArrived) this.mayBeOut = true;
      this.trouble = answer.reason;
      return answer;
    }
    const { code, codespace = "", log = "" } = answer;
    const sdkCode = codespace === "sdk" ? code : undefined;
    if (code === 0 || sdkCode === SDK_CODES.inMempool) return this.accepted();
    this.trouble = log;
    if (sdkCode === SDK_CODES.mempoolFull) return new Fault("broken", log || "mempool is full", false);
    // What took the sequence may be this very transaction, if a gateway passed it on twice.
    if (sdkCode === SDK_CODES.wrongSequence) return void (this.mayBeOut = true);
    const raised = sdkCode === SDK_CODES.insufficientFee ? await this.draft.raiseFee(log) : undefined;
    if (!raised) throw new BroadcastTxError(code, codespace, log);
    this.signings.push(raised);
    return this.broadcast();
  }

  private accepted(): undefined {
    this.mayBeOut = true;
    this.resendAt = this.clearedHeight + RESEND_EVERY_BLOCKS;
    this.resendPause = 1;
    this.trouble = undefined;
  }

  private async look(): Promise<Fate | undefined> {
    const { address, sequence, lastHeight } = this.draft;
    if (this.usedHeight === undefined) {
      const account = await requireAccount(this.transport, address);
      if (account.sequence <= sequence) {
        this.clearedHeight = account.height;
        return account.height >= lastHeight ? "expired" : undefined;
      }
      this.usedHeight = account.height;
    }
    return (await this.lookInIndex()) ?? (await this.lookInBlocks(Math.min(this.usedHeight, lastHeight)));
  }

  /** Only a short cut, so it makes no difference why it finds nothing. */
  private async lookInIndex(): Promise<IndexedTx | undefined> {
    for (const hash of this.hashes.reverse()) {
      const found = await findInIndex(this.transport, hash).catch(() => undefined);
      if (found?.hash === hash && usedSequence(found)) return found;
    }
    return undefined;
  }

  private async lookInBlocks(toHeight: number): Promise<Fate> {
    for (; this.clearedHeight < toHeight; this.clearedHeight++) {
      for (const found of await findInBlock(this.transport, this.clearedHeight + 1, this.hashes)) {
        if (usedSequence(found)) return found;
        this.passedOver = found;
      }
    }
    return this.passedOver ?? "displaced";
  }
}
