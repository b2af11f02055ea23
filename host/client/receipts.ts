// Reads what a transaction did from the contract's events.
import { type Asset, readAssetText, sameAsset } from "./asset";
import type { TxEvent, TxResult } from "./chain-client";
import { type Attributes, contractEvents } from "./events";
import type { FundedBatch } from "./limit-order-messages";
import type { BalanceChange, BatchReceipt, Fill, PlaceReceipt, PricedOrder } from "./limit-order-types";
import type { Receipt, StopReason, TakerReceipt, UpdateReceipt } from "./limit-order-types";
import { larger } from "./order-cost";

export const unitsOf = (text: string | undefined): bigint => (text ? readAssetText(text).amount : 0n);

export function readFills(events: readonly TxEvent[], contract: string): Fill[] {
  return contractEvents(events, contract, "wasm-fill").map((fill) => ({
    orderId: Number(fill.order_id),
    maker: String(fill.maker),
    ...(fill.taker !== undefined && { taker: fill.taker }),
    sold: readAssetText(String(fill.sold), contract),
    paid: readAssetText(String(fill.paid), contract),
    ...(fill.crossed_with !== undefined && { crossedWith: Number(fill.crossed_with) }),
  }));
}

/** A transaction that succeeded, as its sender sees it. */
export class Outcome {
  readonly receipt: Receipt;
  /** The attributes of its first call. */
  readonly report: Attributes;

  constructor(
    result: TxResult,
    private readonly contract: string,
    private readonly sender: string,
  ) {
    const named = (type: string): Attributes[] => contractEvents(result.events, contract, type);
    const change = ({ owner, asset }: Attributes): BalanceChange => ({
      owner: String(owner),
      asset: readAssetText(String(asset), contract),
    });
    const calls = named("wasm");
    if (calls.length === 0) {
      throw new Error(
        `${contract} did not answer as a limit order contract does, though transaction ` +
          `${result.transactionHash} succeeded`,
      );
    }
    const reported = (name: string): BalanceChange[] =>
      calls.filter(({ action }) => action === name).map(change);
    const held = reported("hold_payout");
    const [credited, debited] = ["wasm-credit", "wasm-debit"].map((type) => named(type).map(change));
    this.report = calls[0];
    this.receipt = {
      ...result,
      fills: readFills(result.events, contract),
      held,
      // Release 0.1.0 has neither event.
      credited: credited.length > 0 ? credited : held,
      debited: debited.length > 0 ? debited : reported("claim"),
    };
  }

  /** The events of these types, in their order. */
  events(...types: string[]): Attributes[] {
    return this.receipt.events.flatMap((event) =>
      types.includes(event.type) ? contractEvents([event], this.contract, event.type) : [],
    );
  }

  ids(...types: string[]): number[] {
    return this.events(...types).flatMap(({ order_id }) => (order_id ? [Number(order_id)] : []));
  }

  get orderId(): number | undefined {
    return this.report.order_id ? Number(this.report.order_id) : undefined;
  }

  /** How much of a refund to the sender did not become a claim. */
  delivered(refund: Asset | string | undefined): bigint {
    if (refund === undefined) return 0n;
    const due = typeof refund === "string" ? readAssetText(refund, this.contract) : refund;
    return this.receipt.held
      .filter(({ owner, asset }) => owner === this.sender.toLowerCase() && sameAsset(asset, due))
      .reduce((left, { asset }) => larger(0n, left - asset.amount), due.amount);
  }

  taken(): TakerReceipt {
    return {
      ...this.receipt,
      spent: unitsOf(this.report.spent),
      received: unitsOf(this.report.received),
      refund: this.delivered(this.report.refund),
      maxFillsReached: this.report.max_fills_reached === "true",
    };
  }

  placed({ side, quantity }: Pick<PricedOrder, "side" | "quantity">): PlaceReceipt {
    const taken = this.taken();
    const untraded = quantity - (side === "buy" ? taken.received : taken.spent);
    const resting = this.orderId === undefined ? 0n : untraded - this.unfilled;
    return {
      ...taken,
      orderId: this.orderId,
      resting,
      unfilled: untraded - resting,
      stopped: this.stopped,
    };
  }

  updated(): UpdateReceipt {
    return {
      ...this.taken(),
      orderId: this.orderId!,
      rests: this.report.closed !== "true",
      topUp: unitsOf(this.report.top_up),
      unfilled: this.unfilled,
      stopped: this.stopped,
    };
  }

  /** The contract counts operations from each message's start, and the caller from the first one's. */
  batched(batches: readonly FundedBatch[]): BatchReceipt {
    const skipped: { index: number; reason: string }[] = [];
    let [start, message] = [0, -1];
    for (const { action, index, reason } of this.events("wasm", "wasm-skip")) {
      if (action === "batch") start += batches[message++]?.operations.length ?? 0;
      else if (action === undefined) skipped.push({ index: start + Number(index), reason: String(reason) });
    }
    return {
      ...this.receipt,
      orderIds: this.ids("wasm-place_order", "wasm-submit_order"),
      skipped,
    };
  }

  private get unfilled(): bigint {
    return BigInt(/^\d+/.exec(this.report.unfilled ?? "0")![0]);
  }

  private get stopped(): StopReason | undefined {
    return this.report.stopped as StopReason | undefined;
  }
}
