// Turns the steps of transactions into records. One recorder serves one LMDB transaction.
import { type AssetInfo, infoOf, sameAsset } from "../client/asset";
import type { FillStep, Step } from "../client/book-events";
import { larger } from "../client/order-cost";
import { after, follows, limitOf, type Moment, type OrderLife } from "../client/order-life";
import { inverse } from "../market/price";
import { addMinutes, candleOf, joined, MINUTE_MS, startOf } from "./candles";
import { type OrderRecord, orderRecord, readOrder, tradeRecord } from "./records";
import { ANY, type Head, KEY, pairName, type PairRecord, type Store } from "./store";
import type { Candle } from "./types";

interface OpenPair {
  readonly record: PairRecord;
  readonly minutes: Candle[];
}

export class Recorder {
  readonly head: Head;
  private readonly pairs = new Map<string, OpenPair>();
  private readonly accounts = new Map<string, number>();
  /** Each is written once, at the end. `wasOpen` is undefined for a new one. */
  private readonly orders = new Map<number, { order: OrderLife; wasOpen?: boolean }>();

  constructor(private readonly store: Store) {
    this.head = store.head;
  }

  /** Notes that something before this block is missing. */
  markGap({ height, timeMs }: Omit<Moment, "transactionHash">): void {
    this.head.gap = { height, timeMs };
  }

  add(steps: readonly Step[], now: Moment, otherContracts: readonly string[]): void {
    /** The first fill of a crossing, and its order as it was. */
    let half: [FillStep, OrderLife | undefined] | undefined;
    for (const step of steps) {
      const order = this.advance(step, now);
      if (step.kind !== "fill") continue;
      if (step.crossedWith === undefined) this.addTrade([step], order, now, otherContracts);
      else if (!half) half = [step, order];
      else {
        const [first, firstOrder] = half;
        if (first.orderId < step.orderId) this.addTrade([first, step], firstOrder, now, otherContracts);
        else this.addTrade([step, first], order, now, otherContracts);
        half = undefined;
      }
    }
  }

  finish(): void {
    for (const { order, wasOpen } of this.orders.values()) this.saveOrder(order, wasOpen);
    for (const { record, minutes } of this.pairs.values()) {
      this.store.put([...KEY.pairs, record.number], record);
      addMinutes(this.store, record.number, minutes);
    }
    this.store.put(KEY.head, this.head);
  }

  /** Returns the order as it was before the step, if all of its past is known. */
  private advance(step: Step, now: Moment): OrderLife | undefined {
    const { head } = this;
    const { orderId } = step;
    const isNew = step.kind === "rest" && step.isNew;
    const before = isNew ? undefined : this.order(orderId);
    const isSound = follows(before, step) && (!isNew || orderId === head.lastOrderId + 1);
    const predatesGap = head.gap !== undefined && orderId < (head.gap.firstOrderId ?? Infinity);
    if (!isSound && !predatesGap) this.markGap(now);
    if (isNew) {
      head.lastOrderId = orderId;
      // At once, so that a pair lies the way of its first order however the blocks are cut into batches.
      this.pairOfOrder(step);
      if (head.gap) head.gap.firstOrderId ??= orderId;
    }
    if (before || isNew) {
      this.orders.set(orderId, { ...this.orders.get(orderId), order: after(before, step, now)! });
    }
    return isSound && !predatesGap ? before : undefined;
  }

  private order(id: number): OrderLife | undefined {
    if (this.orders.has(id)) return this.orders.get(id)!.order;
    const record = this.store.get<OrderRecord>([...KEY.orders, id]);
    if (!record) return undefined;
    const order = readOrder(id, record, this.store.pair(record[0]));
    this.orders.set(id, { order, wasOpen: !order.ended });
    return order;
  }

  private saveOrder(order: OrderLife, wasOpen: boolean | undefined): void {
    const { store } = this;
    const { record: pair } = this.pairOfOrder(order);
    store.put([...KEY.orders, order.id], orderRecord(order, pair));
    const isOpen = !order.ended;
    if (isOpen === wasOpen) return;
    pair.openOrderCount += Number(isOpen) - Number(wasOpen ?? false);
    for (const account of [ANY, this.account(order.owner)]) {
      for (const number of [ANY, pair.number]) {
        if (wasOpen !== undefined) store.remove([...KEY.ordersOf(account, number, wasOpen), order.id]);
        store.put([...KEY.ordersOf(account, number, isOpen), order.id]);
      }
    }
  }

  private addTrade(
    fills: FillStep[],
    order: OrderLife | undefined,
    now: Moment,
    otherContracts: readonly string[],
  ): void {
    const { store, head } = this;
    const [{ sold, paid, taker, maker }, other] = fills;
    const { record: pair, minutes } = this.pair(sold, paid, true);
    const sellsBase = sameAsset(sold, pair.base);
    // The amounts of a tiny fill are mostly rounding, so they give the price only where the order is unknown.
    const limit = order ? limitOf(order) : { offer: larger(1n, sold.amount), ask: larger(1n, paid.amount) };
    const asking = { paid: limit.ask, bought: limit.offer };
    const price = sellsBase ? asking : inverse(asking);
    const id = ++head.tradeCount;
    pair.tradeCount++;
    if (taker === undefined) head.unnamedTakers++;
    store.put([...KEY.trades, id], tradeRecord(fills, price, pair, now, otherContracts));
    store.put([...KEY.tradesOfPair(pair.number, Number(sellsBase)), id]);
    for (const address of new Set([maker, taker ?? maker, other?.maker ?? maker])) {
      const account = this.account(address);
      store.put([...KEY.tradesOfAccount(account, ANY), id]);
      store.put([...KEY.tradesOfAccount(account, pair.number), id]);
    }
    const [quantity, total] = sellsBase ? [sold.amount, paid.amount] : [paid.amount, sold.amount];
    const startMs = startOf(now.timeMs, MINUTE_MS);
    const earlier = minutes.at(-1)?.startMs === startMs ? minutes.pop() : undefined;
    minutes.push(joined(earlier, candleOf({ timeMs: startMs, price, quantity, total }), startMs));
  }

  private pairOfOrder({ side, offer, ask }: Pick<OrderLife, "side" | "offer" | "ask">): OpenPair {
    return side === "buy" ? this.pair(ask, offer, false) : this.pair(offer, ask, !side);
  }

  /** A new pair is stored this way round. */
  private pair(base: AssetInfo, quote: AssetInfo, isUnsided: boolean): OpenPair {
    const name = pairName(base, quote);
    if (!this.pairs.has(name)) {
      let record = this.store.findPair(base, quote);
      if (!record) {
        const number = ++this.head.pairCount;
        record = { number, base: infoOf(base), quote: infoOf(quote), tradeCount: 0, openOrderCount: 0 };
        if (isUnsided) record.isUnsided = true;
        this.store.put(KEY.pairNumber(name), number);
      }
      this.pairs.set(name, { record, minutes: [] });
    }
    return this.pairs.get(name)!;
  }

  private account(address: string): number {
    let number = this.accounts.get(address) ?? this.store.accountNumber(address);
    if (number === undefined) this.store.put(KEY.accountNumber(address), (number = ++this.head.accountCount));
    this.accounts.set(address, number);
    return number;
  }
}
