import { type AssetInfo, assetName, readAssetText, sumAssets, withAmount } from "../asset";
import type { ChainReader, ExecuteInstruction } from "../chain-client";
import { isUnconfirmed, reasonOf } from "../errors";
import { contractEvents } from "../events";
import type { LimitOrderClient } from "../limit-order-client";
import * as messages from "../limit-order-messages";
import type { BatchReceipt, Operation, OrderChanges, OrderName, OrderUpdate } from "../limit-order-types";
import type { PlaceReceipt, PricedOrder, Receipt, UpdateReceipt } from "../limit-order-types";
import { canMatch, changedTerms, larger, smaller, termsLeft } from "../order-cost";
import { undefinedIfGone } from "../own-orders";
import { type Outcome, unitsOf } from "../receipts";
import { newFeatureIn, refuseNewFeatures, unsupported } from "./features";
import { asTotals, planOrder, totalsOf } from "./order-plan";

const ATTEMPTS = 3;
/** Refusals, so the transaction changed nothing, that mean that the book moved after it was read. */
const BOOK_MOVED =
  /order not found|order expired|insufficient order amount left|fill buys nothing|min_receive not met|post_only order would trade/;

/** That code does not report the refunds that it holds. */
export function withHeldRefunds(outcome: Outcome, { address, sender }: LimitOrderClient): Receipt {
  if (outcome.receipt.credited.length > 0) return outcome.receipt;
  const refunds = outcome
    .events("wasm-cancel_order")
    .map((event) => readAssetText(event.bidder_refund!, address));
  return {
    ...outcome.receipt,
    credited: sumAssets(refunds).map((asset) => ({ owner: sender, asset })),
  };
}

/** A batch nets its funds, so the guard of `updateOrder` does not work in one. */
function asReleased(operation: Operation): Operation {
  if (operation.optional && !("cancel" in operation))
    throw unsupported("optional operation other than a cancel");
  if ("cancel" in operation) {
    refuseNewFeatures(Object(operation.cancel));
    return { cancel: operation.cancel };
  }
  if ("update" in operation) {
    const { update } = operation;
    refuseNewFeatures(update, "maxFills");
    const feature =
      update.execution === "match"
        ? "match"
        : newFeatureIn(update, "price", "quantity", "base", "expectedLeft");
    if (feature) throw unsupported(`${feature} for an update in a batch`);
    return { update: { ...update, useBalance: undefined } };
  }
  refuseNewFeatures("place" in operation ? operation.place : operation.submit);
  if ("submit" in operation) return operation;
  if (canMatch(operation.place.execution ?? "match")) throw unsupported("`place` that can match in a batch");
  return { submit: asTotals(operation.place, operation.place.quantity) };
}

export class FirstReleaseClient {
  constructor(
    private readonly book: LimitOrderClient,
    private readonly chain: ChainReader,
    private readonly send: (...instructions: ExecuteInstruction[]) => Promise<Outcome>,
  ) {}

  async placeOrder(order: PricedOrder): Promise<PlaceReceipt> {
    return this.untilSettled(
      () => planOrder(this.book, this.chain, order),
      async ({ quote: { resting, maxFillsReached, stopped }, instructions }) => {
        const outcome = await (instructions.length > 0 ? this.send(...instructions) : this.sendNothing());
        const calls = outcome.events("wasm");
        const sum = (key: string): bigint => calls.reduce((total, call) => total + unitsOf(call[key]), 0n);
        const [spent, received] = [sum("bidder_receive"), sum("executor_receive")];
        const unfilled = larger(0n, order.quantity - resting - (order.side === "buy" ? received : spent));
        const rested = calls.findLast(({ action }) => action === "submit_order");
        const orderId = resting > 0n ? Number(rested!.order_id) : undefined;
        return {
          ...outcome.receipt,
          orderId,
          spent,
          received,
          refund: 0n,
          resting,
          unfilled,
          maxFillsReached,
          stopped,
        };
      },
    );
  }

  async updateOrder(update: OrderName & OrderChanges): Promise<UpdateReceipt> {
    refuseNewFeatures(update, "maxFills");
    const { orderId, expectedLeft, expires, base } = update as OrderUpdate;
    const { address } = this.book;
    const order = await this.book.order(orderId);
    const terms = termsLeft(order, base);
    const isPriced = update.price !== undefined || update.quantity !== undefined;
    if (!terms && (isPriced || base)) {
      throw new Error(
        `base required: this book runs release 0.1.0, so give \`base\`, one of the two assets of order ${orderId}`,
      );
    }
    if (isPriced && (update.offerAmount ?? update.askAmount) !== undefined) {
      throw new Error("give `price` and `quantity`, or `offerAmount` and `askAmount`, but not both kinds");
    }
    const left = terms?.quantity ?? order.offerLeft;
    if ((expectedLeft ?? left) !== left) {
      throw new Error(`order changed: order ${orderId} has ${left} left, not ${expectedLeft}`);
    }
    const [offerAmount, askAmount] = isPriced
      ? totalsOf(changedTerms(terms!, update))
      : [update.offerAmount, update.askAmount];
    const wanted = update.execution ?? (isPriced ? "match" : undefined);
    const execution = wanted === "match" ? "post_only" : wanted;
    const growth = (offerAmount ?? order.offerLeft) - order.offerLeft;
    const topUp = withAmount(order.offer, larger(growth, 0n));
    const instructions = [
      messages.updateOrder(address, { orderId, offerAmount, askAmount, expires, execution }, topUp),
    ];
    // A top-up must be exact, so after a fill an update that keeps or raises the offer is refused. One that lowers
    // it gets the same guard from a first update to the totals that were read.
    const isGuarded = isPriced || expectedLeft !== undefined;
    if (isGuarded && (growth < 0n || offerAmount === undefined)) {
      const asRead = { orderId, offerAmount: order.offerLeft, askAmount: order.askLeft, expires };
      instructions.unshift(messages.updateOrder(address, asRead));
    }
    const outcome = await this.send(...instructions).catch(async (error) => {
      if (wanted === "match" && /post_only order would trade/.test(reasonOf(error))) {
        throw unsupported(`update that trades, as that of order ${orderId} would`);
      }
      if (
        !isGuarded ||
        !/balance missmatch|token amount mismatch|must provide native token/.test(reasonOf(error))
      )
        throw error;
      throw new Error(`order changed: order ${orderId} was filled in part before the update landed`, {
        cause: error,
      });
    });
    const released = withAmount(order.offer, larger(-growth, 0n));
    const refund = isGuarded
      ? outcome.delivered(released)
      : smaller(released.amount, this.paidOut(outcome, released));
    return { ...outcome.updated(), topUp: topUp.amount, refund };
  }

  async batch(
    operations: readonly Operation[],
    options: { useBalance?: boolean },
    run: (operations: readonly Operation[]) => Promise<BatchReceipt>,
  ): Promise<BatchReceipt> {
    refuseNewFeatures(options);
    const released = operations.map(asReleased);
    const findGone = async (): Promise<BatchReceipt["skipped"]> => {
      const cancelled = new Set<number>();
      const gone = [];
      for (const [index, operation] of operations.entries()) {
        if (!("cancel" in operation)) continue;
        const { orderId } = operation.cancel as { orderId: number };
        if (
          operation.optional &&
          (cancelled.has(orderId) || !(await undefinedIfGone(this.book.order(orderId))))
        ) {
          gone.push({ index, reason: `order not found: no open order has the id ${orderId}` });
        }
        cancelled.add(orderId);
      }
      return gone;
    };
    return this.untilSettled(findGone, async (skipped) => {
      const kept = released.filter((_, at) => !skipped.some(({ index }) => index === at));
      const isAllSkipped = kept.length === 0 && skipped.length > 0;
      return {
        ...(isAllSkipped ? (await this.sendNothing()).batched([]) : await run(kept)),
        skipped,
      };
    });
  }

  /** A claim pays all that there is when it lands, so it cannot be held to an amount. */
  async withdraw(asset: AssetInfo, amount?: bigint, to?: string): Promise<Receipt & { received: bigint }> {
    if (amount !== undefined) throw unsupported("withdrawal of an amount, only of everything");
    return this.book.claim(asset, { to });
  }

  /** Tries again while the chain refuses because the book has moved, and a fresh plan differs. */
  private async untilSettled<Plan, Result>(
    makePlan: () => Promise<Plan>,
    run: (plan: Plan) => Promise<Result>,
  ): Promise<Result> {
    const textOf = (plan: Plan): string =>
      JSON.stringify(plan, (_key, value) => (typeof value === "bigint" ? `${value}` : value));
    for (let [plan, attempt] = [await makePlan(), 1]; ; attempt++) {
      try {
        return await run(plan);
      } catch (error) {
        if (attempt === ATTEMPTS || isUnconfirmed(error) || !BOOK_MOVED.test(reasonOf(error))) throw error;
        const next = await makePlan();
        if (textOf(next) === textOf(plan)) throw error;
        plan = next;
      }
    }
  }

  /** A receipt needs a transaction. This one cancels the orders past every id. */
  private sendNothing(): Promise<Outcome> {
    return this.send(messages.cancelAll(this.book.address, {}, Number.MAX_SAFE_INTEGER));
  }

  /** That code does not report an update's refund, which a fill that lands first makes smaller. */
  private paidOut({ receipt: { events } }: Outcome, info: AssetInfo): bigint {
    const { address, sender } = this.book;
    const amounts =
      "token" in info
        ? contractEvents(events, info.token, "wasm")
            .filter(({ from, to }) => from === address && to === sender)
            .map(({ amount }) => `${amount}${info.token}`)
        : events
            .filter(({ type }) => type === "transfer")
            .map(({ attributes }) => Object.fromEntries(attributes.map(({ key, value }) => [key, value])))
            .filter((transfer) => transfer.sender === address && transfer.recipient === sender)
            .map(({ amount }) => amount);
    return amounts.reduce(
      (sum, text) => sum + (/^(\d+)(.*)$/.exec(text)?.[2] === assetName(info) ? unitsOf(text) : 0n),
      0n,
    );
  }
}
