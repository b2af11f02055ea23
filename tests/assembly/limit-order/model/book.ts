// The order book in plain BigInt, written for clarity alone. Accounts and assets are names.
import { Funds, need, Refusal } from "./funds";
import { Matching } from "./matching";
import { askLeft, evenAsk, evenFill, forSale, hasPassed, inverse, most, offerLeft } from "./order";
import { priced, rateOf, sizeLeft, sizeOf, totals } from "./order";
import { bought, comparePrices, cost } from "./price";

const SETBACK =
  /^(order not found|order changed|client_id in use|order too small|expiry has passed|post_only|fill_or_kill|self-trade|max_fills)/;

export const emptyState = (minimums = {}) => ({ orders: [], lastId: 0, arrivals: 0, balances: {}, minimums });

/** Returns all that an operation does, or throws a Refusal. `isRich` stands for a simulation's endless funds. */
export function apply(state, now, operation, canBePaid, isRich = false) {
  const call = new Call(state, now, operation, isRich);
  const result = call[operation.kind](operation);
  if (isRich) return result;
  const payouts = call.payOut(canBePaid);
  return {
    state: call.state,
    fills: call.fills,
    closings: call.closings,
    skipped: call.skipped,
    payouts,
    result,
  };
}

class Call extends Funds {
  fills = [];
  closings = [];
  skipped = [];
  turnsUsed = 0;

  constructor(state, now, { sender, hookOf, funds }, isRich) {
    super();
    this.state = {
      ...state,
      orders: state.orders.map((order) => ({ ...order })),
      balances: { ...state.balances },
    };
    Object.assign(this, { now, sender, hookOf, funds, isRich });
    for (const [asset, amount] of Object.entries(funds)) this.pay(sender, false, asset, amount);
  }

  submit(order) {
    this.admit(order, order.offerAsset, order.offer);
    return this.newOrder(order, totals(order.offer, order.ask));
  }

  place(order) {
    this.admit(order, order.offerAsset);
    return this.newOrder(order, priced(order.side, order.quantity, order.price));
  }

  newOrder(order, terms) {
    const { offerAsset, askAsset, clientId, useBalance, execution = terms.side ? "match" : "rest" } = order;
    this.needAuthority(offerAsset);
    need(!hasPassed(order.expires, this.now), "expiry has passed");
    const counts = ({ hookOf }) => [undefined, offerAsset, askAsset].includes(hookOf);
    need(!this.named(clientId).some(counts), "client_id in use");
    const plan = this.plan({ ...order, execution }, terms, this.available(useBalance, offerAsset));
    if (this.isRich) return plan;
    this.trade(plan, order);
    if (!plan.remainder) return plan;
    const { state } = this;
    state.orders.push({
      ...{ id: ++state.lastId, arrival: ++state.arrivals, owner: this.sender, offerAsset, askAsset },
      ...{
        ...plan.remainder,
        filledOffer: 0n,
        filledAsk: 0n,
        earlier: plan.traded,
        lowest: plan.remainder.rate,
      },
      ...{
        expires: order.expires?.never ? undefined : order.expires,
        clientId,
        hookOf: this.hookOf,
        useBalance,
      },
    });
    this.charge(useBalance, offerAsset, plan.remainder.offer);
    return { ...plan, id: state.lastId };
  }

  swap(order) {
    const { offerAsset, offer, maxPrice, minPrice, to, useBalance } = order;
    this.admit(order, offerAsset, offer);
    need(!hasPassed(order.expires, this.now), "expiry has passed");
    const plan = this.take({
      ...order,
      size: offer,
      funds: offer,
      limit: maxPrice ? inverse(rateOf(maxPrice)) : minPrice && rateOf(minPrice),
    });
    if (this.isRich) return plan;
    need(plan.received >= order.minReceive, "min_receive not met");
    this.trade(plan, order, to ? [to, false] : [this.sender, useBalance]);
    return plan;
  }

  execute(operation) {
    const { id, asset, amount, minReceive, useBalance } = operation;
    this.admit(operation, asset, amount);
    const order = this.find(id);
    need(this.isRich || asset === order.askAsset, "invalid asset given");
    need(!hasPassed(order.expires, this.now), "order expired");
    need(amount <= askLeft(order), "insufficient order amount left");
    const isLast = amount === askLeft(order);
    let [sold, paid] = order.side === "sell" ? evenFill(order, amount) : [bought(order.rate, amount), amount];
    if (isLast) [sold, paid] = [order.side ? forSale(order) : offerLeft(order), amount];
    need(sold > 0n, "fill buys nothing");
    need(sold >= (minReceive ?? 0n), "min_receive not met");
    const rate = paid > evenAsk(order) ? { offer: sold, ask: paid } : order.rate;
    const isRaised = ({ offer, ask }) => 100n * ask * order.lowest.offer > 105n * order.lowest.ask * offer;
    need(minReceive !== undefined || !isRaised(rate), "min_receive required");
    if (
      minReceive === undefined &&
      comparePrices(order.rate, order.lowest) > 0 &&
      isRaised({ offer: sold, ask: paid })
    )
      [sold, paid] = evenFill(order, paid);
    const isWhole = paid === askLeft(order);
    if (this.isRich) return { spent: isWhole ? paid : cost(order.rate, sold), received: sold };
    const after = { ...order, filledOffer: order.filledOffer + sold, filledAsk: order.filledAsk + paid };
    const stays = !isWhole && this.isLargeEnough({ ...order, offer: offerLeft(after), ask: askLeft(after) });
    const plan = {
      spent: paid,
      received: sold,
      steps: [{ id, sold, paid, closes: stays ? undefined : "dust" }],
    };
    this.trade(plan, { offerAsset: asset, askAsset: order.offerAsset, useBalance });
    return { ...plan, id };
  }

  update(change) {
    const order = this.findOwn(change);
    const { offerAsset, askAsset } = order;
    const { base, price, quantity, expectedLeft, useBalance = order.useBalance } = change;
    if (useBalance && change.funds) this.depositFunds();
    need(!base || base === offerAsset || base === askAsset, "invalid asset given");
    const side = !base ? order.side : base === offerAsset ? "sell" : "buy";
    const isPriced = price !== undefined || quantity !== undefined;
    need(!order.side || side === order.side, "invalid asset given");
    need(!isPriced || order.side || (base && price), "base required");
    need(expectedLeft === undefined || expectedLeft === sizeLeft(order, side), "order changed");

    const terms = isPriced
      ? priced(side, quantity ?? sizeLeft(order, side), price ?? order.price)
      : change.offer && totals(change.offer, change.ask);
    const total = isPriced && cost(rateOf(terms.price), sizeOf(terms));
    need(total < 2n ** 128n, "amount overflow");
    const expires = !change.expires ? order.expires : change.expires.never ? undefined : change.expires;
    need(!hasPassed(expires, this.now), "expiry has passed");
    const execution = change.execution ?? (isPriced ? "match" : "rest");
    const conditions = { ...change, offerAsset, askAsset, execution, useBalance };
    const plan = this.plan(
      conditions,
      terms ?? order,
      this.available(useBalance, offerAsset) + offerLeft(order),
    );

    const before = { ...order };
    this.pay(this.sender, useBalance, offerAsset, offerLeft(order));
    this.trade(plan, conditions);
    if (!plan.remainder) {
      this.state.orders = this.state.orders.filter((other) => other !== order);
      return plan;
    }
    Object.assign(order, { expires, useBalance });
    if (terms) {
      const earlier =
        (before.side ? before.earlier : 0n) + (side === "buy" ? before.filledAsk : before.filledOffer);
      Object.assign(order, plan.remainder, {
        filledOffer: 0n,
        filledAsk: 0n,
        earlier: earlier + plan.traded,
      });
      if (comparePrices(order.rate, order.lowest) <= 0) order.lowest = order.rate;
    }
    const grew = sizeLeft(order) > sizeLeft(before, order.side ?? "sell");
    const sameExpiry = JSON.stringify(expires) === JSON.stringify(before.expires);
    if (grew || !sameExpiry || comparePrices(order.rate, before.rate) !== 0)
      order.arrival = ++this.state.arrivals;
    this.charge(useBalance, offerAsset, offerLeft(order));
    if (change.funds && !useBalance && !isPriced && execution !== "match") {
      const topUp = offerLeft(order) - offerLeft(before);
      if (topUp > 0n) this.needExactly(offerAsset, topUp);
      else need(Object.keys(change.funds).length === 0, "unexpected funds");
    }
    return { ...plan, id: order.id };
  }

  cancel(operation) {
    const order = this.findOwn(operation);
    this.close(order, operation.useBalance);
    return operation.funds ? undefined : { id: order.id, spent: 0n, received: 0n };
  }

  cancelAll({ limit = 30, startAfter = 0, asset, pair, hold }) {
    const own = this.state.orders.filter((order) => order.owner === this.sender && order.id > startAfter);
    for (const order of own.slice(0, limit)) {
      const isOfPair = !pair || (pair.includes(order.offerAsset) && pair.includes(order.askAsset));
      if (isOfPair && (!asset || order.offerAsset === asset)) this.close(order, hold);
    }
  }

  batch({ operations, useBalance }) {
    if (useBalance) this.depositFunds();
    const results = operations.map((operation, index) => {
      try {
        return this[operation.kind](useBalance ? { ...operation, useBalance } : operation);
      } catch (error) {
        if (!(error instanceof Refusal && operation.optional && SETBACK.test(error.message))) throw error;
        this.skipped.push({ index, reason: error.message });
        this.allowsUnusedFunds = true;
        return null;
      }
    });
    return { results };
  }

  refundExpired({ ids }) {
    for (const id of ids) {
      need(hasPassed(this.find(id).expires, this.now), "order not expired");
      this.settle([{ id, sold: 0n, paid: 0n, closes: "expired" }]);
    }
  }

  deposit() {
    need(Object.keys(this.funds).length > 0, "nothing to deposit");
    this.depositFunds();
    this.allowsUnusedFunds = true;
  }

  withdraw({ asset, amount, to = this.sender }) {
    const held = this.available(true, asset);
    need(held > 0n, "nothing to claim");
    this.charge(true, asset, amount ?? held);
    this.deliver(to, false, asset, amount ?? held);
  }

  match({ offerAsset, askAsset, maxFills, minSurplus = 0n }) {
    const matching = this.startMatching(maxFills);
    const surplus = matching.cross(offerAsset, askAsset);
    if (this.isRich) return { ...matching, surplus };
    need(matching.steps.length > 0, matching.stop ? "max_fills reached" : "nothing to match");
    need(surplus[askAsset] >= minSurplus, "min_surplus not met");
    this.settle(matching.steps);
    for (const [asset, amount] of Object.entries(surplus)) this.deliver(this.sender, false, asset, amount);
  }

  /** What an order with these terms would do. It changes nothing. */
  plan(conditions, terms, available) {
    const { offerAsset, askAsset, execution } = conditions;
    const { side, rate } = terms;
    const size = sizeOf(terms);
    const funds = side === "buy" ? most(cost(inverse(rate), size), available) : terms.offer;
    const taker = { ...conditions, side, size, funds, limit: rate, owner: this.sender };
    if (["rest", "post_only", "match"].includes(execution))
      need(this.isLargeEnough({ ...terms, offerAsset, askAsset }), "order too small");
    if (execution === "rest" || execution === "post_only") {
      const matching = this.startMatching(conditions.maxFills);
      if (execution === "post_only")
        need(!matching.best(matching.queue(askAsset, offerAsset), taker), "post_only order would trade");
      need(!matching.stop, "max_fills reached");
      const { price, offer, ask } = terms;
      return { ...matching, traded: 0n, unfilled: 0n, remainder: { side, price, rate, offer, ask } };
    }
    const plan = this.take(taker);
    let left = size - plan.traded;
    const isDust = side ? left === 0n : left * rate.ask < rate.offer;
    if (execution === "fill_or_kill")
      need(isDust && (side || plan.received >= terms.ask), "fill_or_kill order not filled");
    if (execution !== "match" || isDust || plan.stop) return plan;
    if (side === "buy" && priced(side, left, terms.price).offer > funds - plan.spent) {
      plan.stop = "funds";
      left = bought(inverse(rate), funds - plan.spent);
      if (left === 0n) return plan;
    }
    const remainder = side ? priced(side, left, terms.price) : totals(left, cost(rate, left));
    if (this.isLargeEnough({ ...remainder, offerAsset, askAsset }))
      return { ...plan, remainder, unfilled: plan.unfilled - left };
    return { ...plan, stop: side && "minimum" };
  }

  take(conditions) {
    const taker = { ...conditions, owner: this.sender };
    const matching = this.startMatching(taker.maxFills);
    matching.take(taker);
    need(
      taker.selfTrade !== "refuse" || matching.steps.every(({ owner }) => owner !== this.sender),
      "self-trade refused",
    );
    return { ...matching, traded: matching.traded(taker), unfilled: taker.size - matching.traded(taker) };
  }

  startMatching(maxFills = 50) {
    this.turnsUsed += this.matching?.turns ?? 0;
    const maxTurns = Math.min(maxFills, 200 - this.turnsUsed);
    return (this.matching = new Matching(this.state, this.now, maxTurns, (order) =>
      this.isLargeEnough(order),
    ));
  }

  trade(
    { spent, received, steps },
    { offerAsset, askAsset, useBalance },
    recipient = [this.sender, useBalance],
  ) {
    this.charge(useBalance, offerAsset, spent);
    if (spent > 0n) this.needCovered();
    this.deliver(...recipient, askAsset, received);
    this.settle(steps);
  }

  settle(steps) {
    for (const { id, sold, paid, closes, crossedWith } of steps) {
      const order = this.find(id);
      order.filledOffer += sold;
      order.filledAsk += paid;
      if (order.filledOffer * order.rate.ask > order.filledAsk * order.rate.offer)
        throw new Error(`order ${id} traded below its limit`);
      if (paid > 0n) {
        this.pay(order.owner, order.useBalance, order.askAsset, paid);
        this.fills.push({ order: { ...order }, taker: this.sender, sold, paid, crossedWith });
      }
      if (!closes) continue;
      this.close(order);
      if (paid === 0n || offerLeft(order) > 0n)
        this.closings.push(`${id}: ${offerLeft(order)}${order.offerAsset} ${closes}`);
    }
  }

  close(order, toBalance) {
    this.state.orders = this.state.orders.filter((other) => other !== order);
    this.pay(order.owner, toBalance || order.useBalance, order.offerAsset, offerLeft(order));
  }

  isLargeEnough({ offerAsset, askAsset, offer, ask }) {
    return offer >= (this.state.minimums[offerAsset] ?? 0n) && ask >= (this.state.minimums[askAsset] ?? 0n);
  }

  find(id) {
    const order = this.state.orders.find((order) => order.id === id);
    need(order, "order not found");
    return order;
  }

  named(clientId) {
    return this.state.orders.filter(
      (order) => clientId && order.owner === this.sender && order.clientId === clientId,
    );
  }

  findOwn({ id, clientId, pin = this.hookOf }) {
    if (clientId) {
      const named = this.named(clientId).filter(({ offerAsset }) => !pin || offerAsset === pin);
      const direct = named.find(({ hookOf }) => !hookOf);
      need(direct || named.length < 2, "ambiguous client_id");
      id = (direct ?? named[0])?.id;
    }
    need(this.find(id).owner === this.sender, "unauthorized: order");
    this.needAuthority(this.find(id).offerAsset);
    return this.find(id);
  }
}
