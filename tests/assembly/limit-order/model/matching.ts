// Who trades what in the model. It works on copies of the orders, and leaves a list of steps.
import {
  askLeft,
  evenAsk,
  evenFill,
  forSale,
  hasPassed,
  isFillable,
  least,
  most,
  offerLeft,
  queueOf,
} from "./order";
import { bought, cost, overlap } from "./price";

const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));

/** Whether `paid` for `sold` is above the rate by at most one unit of the named asset, or 0.01% of `total` paid. */
function isSmallLoss(rate, sold, paid, unitOf, [total, per]) {
  const lossTimesOffer = paid * rate.offer - sold * rate.ask;
  const withinUnit = { paid: lossTimesOffer <= rate.offer, sold: lossTimesOffer <= rate.ask };
  if (unitOf ? withinUnit[unitOf] : withinUnit.paid && withinUnit.sold) return true;
  return lossTimesOffer * 10_000n * per <= total * rate.offer;
}

function isWithinLimit({ side, size, limit }, spent, received) {
  if (!limit) return true;
  const worst = { offer: limit.ask, ask: limit.offer };
  const total = side === "buy" ? [size * limit.offer, limit.ask] : [size, 1n];
  return isSmallLoss(worst, received, spent, { buy: "paid", sell: "sold" }[side], total);
}

const isCheapToFinish = (order) =>
  order.side &&
  forSale(order) > 0n &&
  isSmallLoss(order.rate, forSale(order), askLeft(order), undefined, [askLeft(order), 1n]);

/** `[sold, paid]` for a taker that has this much left of its size and of its funds. */
function largestFill(side, order, left, funds) {
  if (side === "sell") {
    const paid = least(left, evenAsk(order));
    return [bought(order.rate, paid), paid];
  }
  if (side === "buy") {
    const sold = least(least(left, forSale(order)), bought(order.rate, funds));
    return [sold, cost(order.rate, sold)];
  }
  return left >= askLeft(order) && isCheapToFinish(order)
    ? [forSale(order), askLeft(order)]
    : evenFill(order, left);
}

const ENDLESS = 2n ** 300n;

export class Matching {
  /** Each is `{ id, sold, paid, closes, crossedWith }`. */
  steps = [];
  turns = 0;
  spent = 0n;
  received = 0n;

  constructor({ orders }, now, maxTurns, isLargeEnough) {
    Object.assign(this, { orders, now, maxTurns, isLargeEnough });
  }

  queue(offerAsset, askAsset) {
    return queueOf(this.orders, offerAsset, askAsset).map((order) => ({ ...order }));
  }

  turn() {
    if (this.turns === this.maxTurns) this.stop = "max_fills";
    else this.turns++;
    return !this.stop;
  }

  traded(taker) {
    return taker.side === "buy" ? this.received : this.spent;
  }

  fillFor(taker, order) {
    return largestFill(taker.side, order, taker.size - this.traded(taker), taker.funds - this.spent);
  }

  reasonToClose(order, taker) {
    if (hasPassed(order.expires, this.now)) return "expired";
    if (!isFillable(order, this.now)) return "dust";
    if (!taker) return undefined;
    if (largestFill(taker.side, order, ENDLESS, ENDLESS)[1] === 0n) return "dust";
    const isOwn = taker.selfTrade === "cancel_resting" && order.owner === taker.owner;
    return isOwn && this.fillFor(taker, order)[1] > 0n ? "self_trade" : undefined;
  }

  best(queue, taker) {
    for (; queue.length > 0; queue.shift()) {
      const [order] = queue;
      if (taker?.limit && !overlap(order.rate, taker.limit)) return undefined;
      const closes = this.reasonToClose(order, taker);
      if (!closes) return order;
      if (!this.turn()) return undefined;
      this.steps.push({ id: order.id, sold: 0n, paid: 0n, closes });
    }
  }

  fill(queue, [sold, paid], crossedWith) {
    const [order] = queue;
    order.filledOffer += sold;
    order.filledAsk += paid;
    const left = { ...order, offer: offerLeft(order), ask: askLeft(order) };
    const closes = isFillable(order, this.now) && this.isLargeEnough(left) ? undefined : "dust";
    this.steps.push({ id: order.id, owner: order.owner, sold, paid, closes, crossedWith });
    if (closes) queue.shift();
  }

  take(taker) {
    const queue = this.queue(taker.askAsset, taker.offerAsset);
    let lastWithinLimit;
    while (this.traded(taker) < taker.size) {
      const order = this.best(queue, taker);
      if (isWithinLimit(taker, this.spent, this.received))
        lastWithinLimit = {
          steps: [...this.steps],
          spent: this.spent,
          received: this.received,
          next: { ...order },
        };
      if (!order) break;
      const [sold, paid] = this.fillFor(taker, order);
      if (paid === 0n && taker.side === "buy") this.stop = "funds";
      if (paid === 0n || !this.turn()) break;
      this.buy(queue, [sold, paid]);
    }
    if (isWithinLimit(taker, this.spent, this.received)) return;
    const { next, ...progress } = lastWithinLimit;
    Object.assign(this, progress, { stop: "rounding" });
    const fill = exactFill(next, ...this.fillFor(taker, next));
    if (fill[1] > 0n) this.buy([next], fill);
  }

  buy(queue, [sold, paid]) {
    this.fill(queue, [sold, paid]);
    this.spent += paid;
    this.received += sold;
  }

  /** Returns the surplus by asset. */
  cross(first, second) {
    const surplus = { [first]: 0n, [second]: 0n };
    const queues = [this.queue(first, second), this.queue(second, first)];
    for (;;) {
      const pair = queues.map((queue) => this.best(queue));
      if (!pair[0] || !pair[1] || !overlap(pair[0].rate, pair[1].rate) || !this.turn()) return surplus;
      const small = evenFill(pair[1], ENDLESS)[0] >= askLeft(pair[0]) ? 0 : 1;
      const fills = [];
      fills[small] = fillOfSmaller(pair[small], pair[1 - small]);
      fills[1 - small] = evenFill(pair[1 - small], fills[small][0]);
      if (fills[small][1] === 0n && evenFill(pair[small], ENDLESS)[0] === 0n)
        this.steps.push({ id: pair[small].id, sold: 0n, paid: 0n, closes: "dust" });
      if (fills[small][1] === 0n) queues[small].shift();
      else
        for (const i of [0, 1]) {
          this.fill(queues[i], fills[i], pair[1 - i].id);
          surplus[pair[i].offerAsset] += fills[i][0];
          surplus[pair[i].askAsset] -= fills[i][1];
        }
    }
  }
}

function fillOfSmaller(order, payer) {
  const [available] = evenFill(payer, ENDLESS);
  const needed = cost(payer.rate, askLeft(order));
  if (available >= askLeft(order) && (!order.side || needed <= forSale(order)))
    return [most(needed, forSale(order)), askLeft(order)];
  return exactFill(order, forSale(order), available);
}

function exactFill({ rate }, mostSold, mostPaid) {
  const [offer, ask] = [rate.offer, rate.ask].map((total) => total / gcd(rate.offer, rate.ask));
  const lots = least(mostSold / offer, mostPaid / ask);
  return [lots * offer, lots * ask];
}
