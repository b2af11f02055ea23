// Sends each account's transactions one at a time: gas, fee, sequence, and the wait for a block.
import { SimulateRequest, SimulateResponse } from "cosmjs-types/cosmos/tx/v1beta1/service";
import type { Coin, Fee, IndexedTx, StdFee } from "../client/chain-client";
import { isUnreachable, reasonOf, type SentTx, UnconfirmedError, UnreachableError } from "../client/errors";
import { feeFor, type GasPrice } from "../client/gas-price";
import { Delivery } from "./delivery";
import { tryFee } from "./fee-trial";
import { gasLimitOf, type Simulation } from "./gas-limit";
import { GasPrices } from "./gas-prices";
import { query, requireAccount } from "./queries";
import type { CheckedSettings } from "./settings";
import type { Body, Signing } from "./signing";
import { feePaidBy } from "./transactions";
import type { Transport } from "./transport";

/** For a key that other programs use too. */
const MAX_SEQUENCE_TRIES = 10;

export class Sender {
  lastLanded: IndexedTx | undefined;
  readonly prices: GasPrices | undefined;
  private readonly fees = new Map<string, bigint>();
  private readonly counted = new WeakSet<IndexedTx>();
  /** In their first broadcast, which a node may have before it answers. */
  private readonly starting = new Set<Delivery>();
  private readonly queues = new Map<string, Promise<unknown>>();
  private readonly latest = new Map<string, Delivery>();
  /** Guesses that save a simulation one request. A transaction is never signed with one. */
  private readonly sequences = new Map<string, bigint>();

  constructor(
    private readonly transport: Transport,
    private readonly signing: Signing,
    private readonly settings: CheckedSettings,
  ) {
    const { gasPrice, maxGasPrice } = settings;
    this.prices = gasPrice && new GasPrices(transport, gasPrice, maxGasPrice!);
  }

  get feesPaid(): Coin[] {
    return [...this.fees].map(([denom, units]) => ({ denom, amount: units.toString() }));
  }

  get unsettled(): SentTx[] {
    return [...this.starting, ...this.latest.values()]
      .filter(({ isSettled }) => !isSettled)
      .map(({ sent }) => sent);
  }

  async gasPrice(): Promise<GasPrice> {
    return this.requirePrices().current();
  }

  async tryFee(address: string): Promise<GasPrice> {
    return tryFee(this.transport, this.signing, this.requirePrices(), address);
  }

  async simulate(address: string, body: Body): Promise<Simulation> {
    this.signing.requireKey(address);
    let sequence = this.sequences.get(address) ?? (await requireAccount(this.transport, address)).sequence;
    for (let tries = 1; ; tries++) {
      this.sequences.set(address, sequence);
      const request = SimulateRequest.encode({ txBytes: this.signing.unsigned(address, sequence, body) });
      try {
        const { value } = await query(
          this.transport,
          "/cosmos.tx.v1beta1.Service/Simulate",
          request.finish(),
        );
        const { gasInfo, result } = SimulateResponse.decode(value);
        return { gasUsed: Number(gasInfo!.gasUsed), events: result?.events ?? [] };
      } catch (error) {
        // A node counts the transactions in its mempool too.
        const expected = /^account sequence mismatch, expected (\d+)/.exec(reasonOf(error))?.[1];
        if (expected === undefined || isUnreachable(error)) throw error;
        if (tries === MAX_SEQUENCE_TRIES) throw this.transport.unreachable(reasonOf(error));
        sequence = BigInt(expected);
      }
    }
  }

  /** The transaction, in a block, where it may have failed. Only after an UnconfirmedError can it be in one. */
  async send(address: string, body: Body, fee: Fee): Promise<IndexedTx> {
    this.signing.requireKey(address);
    if (typeof fee !== "object") this.requirePrices();
    return this.inTurn(address, async () => {
      await this.awaitEarlier(address);
      for (let tries = 0; tries < MAX_SEQUENCE_TRIES; tries++) {
        const delivery = await this.prepare(address, body, fee);
        this.starting.add(delivery);
        await delivery.start().finally(() => this.starting.delete(delivery));
        this.latest.set(address, delivery);
        const fate = await this.follow(delivery, this.settings.confirmTimeoutMs);
        if (typeof fate === "object") return fate;
        if (fate === "displaced") continue;
        throw new Error(
          `transaction ${delivery.hashes.at(-1)} expired at block ${delivery.draft.lastHeight}, and changed ` +
            `nothing${delivery.trouble ? `: ${delivery.trouble}` : ""}`,
        );
      }
      throw new Error(
        `other transactions of ${address} came first ${MAX_SEQUENCE_TRIES} times; nothing was done`,
      );
    });
  }

  private requirePrices(): GasPrices {
    if (this.prices) return this.prices;
    throw new Error("the node's gas price is needed to send; give it, as in --gas-price 0.025uatom");
  }

  /** Two transactions of one account that are signed at once would carry the same sequence. */
  private inTurn<T>(address: string, work: () => Promise<T>): Promise<T> {
    const result = (this.queues.get(address) ?? Promise.resolve()).then(work);
    this.queues.set(
      address,
      result.catch(() => {}),
    );
    return result;
  }

  private async awaitEarlier(address: string): Promise<void> {
    const earlier = this.latest.get(address);
    if (earlier?.canStillLand) await earlier.follow(this.settings.confirmTimeoutMs, this.settings.pollMs);
    if (!earlier?.canStillLand) return;
    throw new UnreachableError(
      `nothing was sent, because the account's earlier transaction ${earlier.hashes.at(-1)} is still ` +
        `unconfirmed${earlier.trouble ? `: ${earlier.trouble}` : ""}`,
    );
  }

  private async prepare(address: string, body: Body, given: Fee): Promise<Delivery> {
    let fee = typeof given === "object" ? given : await this.estimate(address, body, given);
    const state = await requireAccount(this.transport, address);
    const timeoutHeight = body.timeoutHeight || BigInt(state.height + this.settings.validForBlocks);
    const sign = (): Promise<Uint8Array> =>
      this.signing.signed(address, state, { ...body, timeoutHeight }, fee);
    const raiseFee = async (log: string): Promise<Uint8Array | undefined> => {
      this.prices?.noteRefusal(fee, log);
      // A caller who names the fee has counted on it.
      if (typeof given === "object") return undefined;
      fee = feeFor(BigInt(fee.gas), await this.gasPrice());
      return sign();
    };
    const { sequence, height } = state;
    const lastHeight = Number(timeoutHeight);
    return new Delivery(this.transport, {
      address,
      sequence,
      height,
      lastHeight,
      bytes: await sign(),
      raiseFee,
    });
  }

  private async estimate(address: string, body: Body, multiplier: number | "auto"): Promise<StdFee> {
    const { gasMultiplier, spareFills } = this.settings;
    const factor = multiplier === "auto" ? gasMultiplier : multiplier;
    const gas = gasLimitOf(await this.simulate(address, body), body.messages, factor, spareFills);
    return feeFor(gas, await this.gasPrice());
  }

  /** A transaction may be settled more than once. */
  private countFee(tx: IndexedTx): void {
    if (this.counted.has(tx)) return;
    this.counted.add(tx);
    for (const { denom, amount } of feePaidBy(tx))
      this.fees.set(denom, (this.fees.get(denom) ?? 0n) + BigInt(amount));
  }

  private async follow(delivery: Delivery, timeoutMs: number): Promise<IndexedTx | "expired" | "displaced"> {
    const { address, sequence, lastHeight } = delivery.draft;
    const fate = await delivery.follow(timeoutMs, this.settings.pollMs);
    if (typeof fate === "object") {
      this.sequences.set(address, sequence + 1n);
      this.lastLanded = fate;
      this.countFee(fate);
    }
    if (fate) return fate;
    const { hashes, trouble } = delivery;
    throw new UnconfirmedError(hashes.at(-1)!, lastHeight, {
      earlierHashes: hashes.slice(0, -1),
      firstHeight: delivery.sent.firstHeight,
      trouble,
      settle: async (waitMs = this.settings.confirmTimeoutMs) => {
        const later = await this.inTurn(address, () => this.follow(delivery, waitMs));
        return typeof later === "object" ? later : null;
      },
    });
  }
}
