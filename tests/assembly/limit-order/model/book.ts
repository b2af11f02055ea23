// The order book in plain BigInt, written for clarity alone. Accounts and assets are names.
import { bought, comparePrices, cost, overlap } from "./price";

export class Refusal extends Error {}

function need(condition, phrase) {
  if (!condition) throw new Refusal(phrase);
}

const least = (a, b) => (a < b ? a : b);
export const offerLeft = (order) => order.offer - order.filledOffer;
export const askLeft = (order) => order.ask - order.filledAsk;
export const forSale = (order) => bought(order, askLeft(order));

export function hasPassed(expires, now) {
  if (expires?.at_height !== undefined) return now.height >= expires.at_height;
  return expires?.at_time !== undefined && now.timeNanos >= BigInt(expires.at_time);
}

export const isFillable = (order, now) => !hasPassed(order.expires, now) && forSale(order) > 0n;

export const emptyState = (minimums = {}) => ({ orders: [], lastId: 0, arrivals: 0, claims: {}, minimums });

/** One side of a pair, best price first and then oldest. */
export const queueOf = (state, offerAsset, askAsset) =>
  state.orders
    .filter((order) => order.offerAsset === offerAsset && order.askAsset === askAsset)
    .sort((a, b) => comparePrices(a, b) || a.arrival - b.arrival);

/** Returns the state after an operation, its fills and its payouts, or throws a Refusal. */
export function apply(state, now, operation, canBePaid) {
  const call = new Call(state, now, operation);
  for (const [asset, amount] of Object.entries(operation.funds)) call.owe(operation.sender, asset, amount);
  call[operation.kind](operation);
  const payouts = call.payOut(canBePaid);
  return { state: call.state, fills: call.fills, payouts };
}

class Call {
  fills = [];
  owed = new Map();
  mustArrive = new Set();
  charged = new Set();
  stepsInCall = 200;

  constructor(state, now, { sender, hookOf }) {
    this.state = {
      ...state,
      orders: state.orders.map((order) => ({ ...order })),
      claims: { ...state.claims },
    };
    this.now = now;
    this.sender = sender;
    this.hookOf = hookOf;
  }

  submit({ offerAsset, askAsset, offer, ask, execution = "rest", expires, maxFills }) {
    need(!hasPassed(expires, this.now), "expiry has passed");
    const terms = { offerAsset, askAsset, offer, ask, expires };
    if (!["immediate_or_cancel", "fill_or_kill"].includes(execution))
      need(this.isLargeEnough(terms), "order too small");
    if (execution === "post_only") this.refuseTrade(terms, maxFills);
    if (execution === "rest" || execution === "post_only") return this.rest(terms);

    const { left, received } = this.take(terms, terms, maxFills, this.sender);
    const isDust = left * ask < offer;
    if (execution === "fill_or_kill") need(isDust && received >= ask, "fill_or_kill order not filled");
    const remainder = { ...terms, offer: left, ask: cost(terms, left) };
    if (execution === "match" && !isDust && !this.stopped && this.isLargeEnough(remainder))
      this.rest(remainder);
  }

  swap({ offerAsset, askAsset, offer, minReceive, to, maxFills }) {
    const { received } = this.take({ offerAsset, askAsset, offer }, undefined, maxFills, to ?? this.sender);
    need(received >= minReceive, "min_receive not met");
  }

  execute({ id, asset, amount, minReceive = 0n }) {
    const order = this.find(id);
    need(asset === order.askAsset, "invalid asset given");
    need(!hasPassed(order.expires, this.now), "order expired");
    need(amount <= askLeft(order), "insufficient order amount left");
    const sold = amount === askLeft(order) ? offerLeft(order) : bought(order, amount);
    need(sold > 0n, "fill buys nothing");
    need(sold >= minReceive, "min_receive not met");
    this.fill(order, sold, amount);
    this.charge(asset, amount);
    this.deliver(this.sender, order.offerAsset, sold);
    if (askLeft(order) === 0n || !this.isLeftLargeEnough(order)) this.close(order);
  }

  update({ id, offer, ask, expires, execution, funds }) {
    const order = this.findOwn(id);
    const before = { ...order };
    if (offer !== undefined) Object.assign(order, { offer, ask, filledOffer: 0n, filledAsk: 0n });
    if (expires) order.expires = expires.never ? undefined : expires;
    need(!hasPassed(order.expires, this.now), "expiry has passed");
    need(this.isLeftLargeEnough(order), "order too small");
    if (execution === "post_only") this.refuseTrade(order);
    const topUp = offerLeft(order) - offerLeft(before);
    const sameExpiry = JSON.stringify(order.expires) === JSON.stringify(before.expires);
    if (topUp > 0n || !sameExpiry || comparePrices(order, before) !== 0)
      order.arrival = ++this.state.arrivals;
    this.charge(order.offerAsset, topUp);
    if (!funds) return;
    if (topUp > 0n) need(funds[order.offerAsset] === topUp && Object.keys(funds).length === 1, " needed, ");
    else need(Object.keys(funds).length === 0, "unexpected funds");
  }

  cancel({ id }) {
    this.close(this.findOwn(id));
  }

  cancelAll({ limit = 30, startAfter = 0, asset, hold }) {
    this.holds = hold;
    const own = this.state.orders.filter((order) => order.owner === this.sender && order.id > startAfter);
    for (const order of own.slice(0, limit)) {
      if (!asset || order.offerAsset === asset) this.close(order);
    }
  }

  batch({ operations, funds }) {
    for (const operation of operations) this[operation.kind](operation);
    for (const asset of Object.keys(funds)) need(this.charged.has(asset), "unexpected funds");
  }

  refundExpired({ ids }) {
    for (const id of ids) {
      need(hasPassed(this.find(id).expires, this.now), "order not expired");
      this.close(this.find(id));
    }
  }

  claim({ asset, to }) {
    const key = `${this.sender} ${asset}`;
    need(key in this.state.claims, "nothing to claim");
    this.deliver(to ?? this.sender, asset, this.state.claims[key]);
    delete this.state.claims[key];
  }

  match({ offerAsset, askAsset, maxFills }) {
    this.startSteps(maxFills);
    const surplus = { [offerAsset]: 0n, [askAsset]: 0n };
    for (;;) {
      const pair = [this.best(offerAsset, askAsset), this.best(askAsset, offerAsset)];
      if (!pair[0] || !pair[1] || !overlap(pair[0], pair[1]) || !this.step()) break;
      const [whole, other] = forSale(pair[1]) >= askLeft(pair[0]) ? pair : pair.toReversed();
      const needed = cost(other, askLeft(whole));
      const wholeSells = needed > forSale(whole) ? needed : forSale(whole);
      const otherSells = bought(other, least(wholeSells, askLeft(other)));
      const trades = new Map([
        [whole, [wholeSells, askLeft(whole)]],
        [other, [otherSells, cost(other, otherSells)]],
      ]);
      for (const order of pair) {
        const [sold, paid] = trades.get(order);
        this.fill(order, sold, paid);
        surplus[order.offerAsset] += sold;
        surplus[order.askAsset] -= paid;
        if (forSale(order) === 0n || !this.isLeftLargeEnough(order)) this.close(order);
      }
    }
    need(this.stepsInCall < 200, "nothing to match");
    for (const [asset, amount] of Object.entries(surplus)) this.deliver(this.sender, asset, amount);
  }

  take({ offerAsset, askAsset, offer }, limit, maxFills, recipient) {
    this.startSteps(maxFills);
    let left = offer;
    let received = 0n;
    const before = new Map(this.owed);
    while (left > 0n) {
      const order = this.best(askAsset, offerAsset, limit);
      const sold = order ? bought(order, least(left, askLeft(order))) : 0n;
      if (sold === 0n || !this.step()) break;
      this.fill(order, sold, cost(order, sold));
      left -= cost(order, sold);
      received += sold;
      if (forSale(order) === 0n || !this.isLeftLargeEnough(order)) this.close(order);
    }
    this.charge(offerAsset, offer - left);
    const spentFrom = `${this.sender} ${offerAsset}`;
    before.set(spentFrom, (before.get(spentFrom) ?? 0n) - (offer - left));
    need(received === 0n || [...before.values()].every((amount) => amount >= 0n), "insufficient funds");
    this.deliver(recipient, askAsset, received);
    return { left, received };
  }

  refuseTrade(terms, maxFills) {
    this.startSteps(maxFills);
    need(!this.best(terms.askAsset, terms.offerAsset, terms), "post_only order would trade");
    need(!this.stopped, "max_fills reached");
  }

  best(offerAsset, askAsset, limit) {
    for (const order of queueOf(this.state, offerAsset, askAsset)) {
      if (limit && !overlap(order, limit)) return undefined;
      if (isFillable(order, this.now)) return order;
      if (!this.step()) return undefined;
      this.close(order);
    }
  }

  startSteps(maxFills = 50) {
    this.steps = Math.min(maxFills, this.stepsInCall);
    this.stopped = false;
  }

  step() {
    this.stopped = this.steps === 0;
    if (this.stopped) return false;
    this.steps--;
    this.stepsInCall--;
    return true;
  }

  isLargeEnough({ offerAsset, askAsset, offer, ask }) {
    return offer >= (this.state.minimums[offerAsset] ?? 0n) && ask >= (this.state.minimums[askAsset] ?? 0n);
  }

  isLeftLargeEnough(order) {
    return this.isLargeEnough({ ...order, offer: offerLeft(order), ask: askLeft(order) });
  }

  find(id) {
    const order = this.state.orders.find((order) => order.id === id);
    need(order, "order not found");
    return order;
  }

  findOwn(id) {
    need(this.find(id).owner === this.sender, "unauthorized: order");
    this.needAuthority(this.find(id).offerAsset);
    return this.find(id);
  }

  rest(terms) {
    const { state } = this;
    const identity = { id: ++state.lastId, arrival: ++state.arrivals, owner: this.sender };
    const expires = terms.expires?.never ? undefined : terms.expires;
    state.orders.push({ ...terms, ...identity, expires, filledOffer: 0n, filledAsk: 0n });
    this.charge(terms.offerAsset, terms.offer);
  }

  fill(order, sold, paid) {
    order.filledOffer += sold;
    order.filledAsk += paid;
    if (order.filledOffer * order.ask > order.filledAsk * order.offer) {
      throw new Error(`order ${order.id} traded below its limit`);
    }
    this.owe(order.owner, order.askAsset, paid);
    this.fills.push({ order: { ...order }, sold, paid });
  }

  close(order) {
    this.state.orders = this.state.orders.filter((other) => other !== order);
    this.owe(order.owner, order.offerAsset, offerLeft(order));
  }

  owe(account, asset, amount) {
    const key = `${account} ${asset}`;
    this.owed.set(key, (this.owed.get(key) ?? 0n) + amount);
  }

  deliver(account, asset, amount) {
    this.owe(account, asset, amount);
    if (amount > 0n) this.mustArrive.add(`${account} ${asset}`);
  }

  needAuthority(asset) {
    need(!this.hookOf || this.hookOf === asset, "unauthorized: a hook");
  }

  charge(asset, amount) {
    this.needAuthority(asset);
    this.owe(this.sender, asset, -amount);
    this.charged.add(asset);
  }

  payOut(canBePaid) {
    for (const amount of this.owed.values()) need(amount >= 0n, "insufficient funds");
    const payouts = [];
    for (const [key, amount] of this.owed) {
      const [account, asset] = key.split(" ");
      if (amount === 0n) continue;
      if (!this.holds && canBePaid(account, asset)) payouts.push({ account, asset, amount });
      else {
        need(!this.mustArrive.has(key), UNDELIVERABLE);
        this.state.claims[key] = (this.state.claims[key] ?? 0n) + amount;
      }
    }
    return payouts;
  }
}

/** The bank or the token fails the transaction in its own words. */
const UNDELIVERABLE = "is not allowed to receive funds|refused: |out of gas";
