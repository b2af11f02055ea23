// Takes one run through the contract, the model and the replica, and checks after every step that they agree.
import { deepStrictEqual, match, ok } from "node:assert";
import { apply, emptyState } from "./book";
import { Refusal } from "./funds";
import { messageOf, simulationOf, text } from "./messages";
import { ACCOUNTS, ASSETS, COINS, operationOf } from "./operations";
import { askLeft, isFillable, queueOf, sizeLeft, sizeOf } from "./order";
import { Replica } from "./replica";

/** Reading the queues and leaving take almost half of the time, so a long run does them less often. */
const THOROUGH_EVERY = process.env.MODEL_OPERATIONS ? 10 : 1;
const BLOCK_NANOS = 10n ** 9n;
/** Answers come from another realm than this file's objects, so both sides pass through JSON. */
const same = (actual, expected) =>
  JSON.stringify(actual) === JSON.stringify(expected) ||
  deepStrictEqual(...JSON.parse(JSON.stringify([actual, expected])));
const lines = (balances) =>
  Object.entries(balances)
    .map((entry) => entry.join(" "))
    .sort();

const dataOf = (result) =>
  result?.results
    ? { results: result.results.map(dataOf) }
    : result && { order_id: result.id ?? null, spent: text(result.spent), received: text(result.received) };

const answerOf = (order) => ({
  order_id: order.id,
  bidder_addr: order.owner,
  offer_asset: `${order.offer}${order.offerAsset}`,
  ask_asset: `${order.filledAsk + askLeft(order)}${order.askAsset}`,
  filled_offer_amount: text(order.filledOffer),
  filled_ask_amount: text(order.filledAsk),
  expires: order.expires,
  side: order.side,
  price: order.price,
  quantity: order.side && text(order.earlier + sizeOf(order)),
  quantity_left: order.side && text(sizeLeft(order)),
  client_id: order.clientId,
  use_balance: order.useBalance || undefined,
});

/** Runs the model, and gives undefined where it refuses, once the contract is seen to refuse for that cause. */
function unlessRefused(run, error) {
  try {
    const expected = run();
    if (error) throw error;
    return expected;
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    match(error?.message ?? "not refused", new RegExp(refusal.message));
  }
}

export class Comparison {
  unpayable = new Set();
  replica = new Replica();
  trades = {};

  static async begin(market, setting, seen) {
    const minimums = setting.minimum ? { [setting.assets[0]]: setting.minimum * setting.units[0] } : {};
    const min_order_sizes = Object.entries(minimums).map(([asset, amount]) =>
      market.asset(`${amount}${asset}`),
    );
    await market.instantiate({ min_order_sizes });
    return Object.assign(new Comparison(), { market, setting, seen, state: emptyState(minimums) });
  }

  count(outcome, times = 1) {
    this.seen[outcome] = (this.seen[outcome] ?? 0) + times;
  }

  /** The last block, which queries see, or a later one. */
  async block(ahead = 0) {
    const { height, time } = (await this.market.chain.getBlock()).header;
    const timeNanos = BigInt(Date.parse(time)) * 10n ** 6n + BigInt(ahead) * BLOCK_NANOS;
    return { height: height + ahead, timeNanos, blockNanos: BLOCK_NANOS };
  }

  async step(recipe) {
    const now = await this.block(1);
    const operation = operationOf(recipe, this.state, this.setting, now);
    if (operation.kind === "treat") return this.treat(operation);
    this.count("operations");
    await this.checkSimulation(operation);
    const outcome = await this.send(operation).catch((error) => ({ error }));
    const canBePaid = (account, asset) => asset !== "stranger" && !this.unpayable.has(`${account} ${asset}`);
    const expected = unlessRefused(() => apply(this.state, now, operation, canBePaid), outcome.error);
    // The chain undoes a refused call, so there is nothing new to check.
    if (!expected) return this.count(`refused: ${outcome.error.message.match(/^[\w -]*/)[0].slice(0, 30)}`);
    await this.checkOutcome(operation, outcome, expected);
    await this.checkState();
    if (this.seen.operations % THOROUGH_EVERY !== 0) return;
    await this.checkQueues();
    await this.checkEveryoneCanLeave([operation.sender]);
  }

  async treat({ sender, treatment }) {
    const isBlocked = treatment === "block";
    await this.market.chain.setBlocked(this.market.address(sender), isBlocked);
    await this.market.treat(sender, isBlocked ? "pay" : treatment);
    for (const asset of ASSETS) this.unpayable.delete(`${sender} ${asset}`);
    const assets = isBlocked ? COINS : treatment === "pay" ? [] : ["misbehaving"];
    for (const asset of assets) this.unpayable.add(`${sender} ${asset}`);
  }

  async checkSimulation(operation) {
    const [query, answerFor] = simulationOf(this.market, operation) ?? [];
    if (!query) return;
    const answer = await this.market.query(query).catch((error) => ({ error }));
    const asked = {
      ...operation,
      hookOf: undefined,
      funds: {},
      ...(operation.kind === "swap" && { expires: undefined }),
    };
    const now = await this.block();
    const plan = unlessRefused(() => apply(this.state, now, asked, undefined, true), answer.error);
    if (plan) same(answer, answerFor(plan));
  }

  send(operation) {
    const { market } = this;
    const message = messageOf(market, operation);
    if (operation.isForged) return market.forge(operation.sender, "1", message);
    const funds = Object.entries(operation.funds).map(([name, amount]) => `${amount}${name}`);
    return market.send(operation.sender, message, ...funds);
  }

  async checkOutcome(operation, outcome, { state, fills, closings, skipped, payouts, result }) {
    same(outcome.payouts, payouts.map(({ account, asset, amount }) => `${account} ${amount}${asset}`).sort());
    same(
      outcome
        .events("wasm-fill")
        .map(({ order_id, sold, paid, crossed_with }) => [order_id, sold, paid, crossed_with]),
      fills.map(({ order, sold, paid, crossedWith }) => [
        text(order.id),
        sold + order.offerAsset,
        paid + order.askAsset,
        text(crossedWith),
      ]),
    );
    const refunds = outcome.events("wasm-refund");
    same(
      refunds.map(({ order_id, refund, reason }) => `${order_id}: ${refund} ${reason}`),
      closings,
    );
    same(
      outcome.events("wasm-skip").map(({ index, reason }) => [Number(index), reason.split(":")[0]]),
      skipped.map(({ index, reason }) => [index, reason]),
    );
    if (!operation.hookOf) same(await outcome.data(), dataOf(result));
    if (result?.traded !== undefined) {
      const { stopped, max_fills_reached } = outcome.attributes;
      same(max_fills_reached ? "max_fills" : stopped, result.stop);
      if (result.stop) this.count(`stopped by ${result.stop}`);
    }
    for (const { order, taker, sold, paid, crossedWith } of fills) {
      const [gave, got] = [sold + order.offerAsset, paid + order.askAsset];
      (this.trades[order.owner] ??= []).push(`${gave} for ${got}`);
      if (!crossedWith) (this.trades[taker] ??= []).push(`${got} for ${gave}`);
      this.count(`${operation.kind} fills ${order.side ?? "totals"}`);
    }
    this.replica.read(outcome.log);
    this.count(`${operation.kind} done`);
    this.count("fills", fills.length);
    this.count("skipped", skipped.length);
    this.count("claims held", outcome.events("wasm").length - 1);
    this.count(
      "paid from a balance",
      operation.kind === "withdraw" ? 0 : outcome.events("wasm-debit").length,
    );
    for (const { reason } of refunds) this.count(`closed as ${reason}`);
    this.state = state;
  }

  /** What the contract says that it owes: its open orders, and each account's balances. */
  async debts() {
    const { market } = this;
    const orders = [];
    for (let page; !page || page.length === 30; orders.push(...page)) {
      const start_after = orders.at(-1)?.order_id;
      page = (await market.query({ orders: { order_by: "asc", limit: 30, start_after } })).orders;
    }
    const balances = {};
    for (const account of ACCOUNTS) {
      const { claims } = await market.query({ claims: { address: market.address(account) } });
      for (const { info, amount } of claims) balances[`${account} ${this.nameOf(info)}`] = BigInt(amount);
    }
    return { orders, balances };
  }

  nameOf(info) {
    return info.native_token?.denom ?? this.market.named(info.token.contract_addr);
  }

  async checkSolvency({ orders, balances }) {
    const owed = { ...Object.fromEntries(ASSETS.map((asset) => [asset, 0n])), stranger: 0n };
    for (const [key, amount] of Object.entries(balances)) owed[key.split(" ")[1]] += amount;
    for (const {
      offer_asset,
      ask_asset,
      filled_offer_amount: sold,
      filled_ask_amount: paid,
      side,
    } of orders) {
      owed[this.nameOf(offer_asset.info)] += BigInt(offer_asset.amount) - BigInt(sold);
      const isWithinLimit =
        BigInt(sold) * BigInt(ask_asset.amount) <= BigInt(paid) * BigInt(offer_asset.amount);
      ok(side || isWithinLimit, "traded below its limit");
    }
    for (const asset of ASSETS)
      same(`${await this.market.balance("book", asset)}${asset}`, `${owed[asset]}${asset}`);
  }

  async checkState() {
    const { market, state, replica } = this;
    const debts = await this.debts();
    await this.checkSolvency(debts);
    const orders = debts.orders.map((order) => ({
      ...order,
      bidder_addr: market.named(order.bidder_addr),
      offer_asset: order.offer_asset.amount + this.nameOf(order.offer_asset.info),
      ask_asset: order.ask_asset.amount + this.nameOf(order.ask_asset.info),
    }));
    same(orders, state.orders.map(answerOf));
    same(orders, replica.answers());
    same(lines(debts.balances), lines(state.balances));
    same(lines(debts.balances), lines(replica.balances));
    same(replica.trades, this.trades);
  }

  async checkQueues() {
    const { market, state, replica } = this;
    const now = await this.block();
    const [first, second] = this.setting.assets;
    for (const side of [
      [first, second],
      [second, first],
    ]) {
      const queue = queueOf(state.orders, ...side);
      same(
        await market.queue(...side),
        queue.filter((order) => isFillable(order, now)).map(({ id }) => id),
      );
      same(
        replica.queue(...side),
        queue.map(({ id }) => id),
      );
    }
  }

  /** Every owner cancels everything, and these accounts withdraw all that they have. Then it is undone. */
  async checkEveryoneCanLeave(withdrawing = ACCOUNTS) {
    const { market, state } = this;
    const before = await market.chain.snapshot();
    for (const owner of new Set(state.orders.map((order) => order.owner))) {
      await market.send(owner, { cancel_all: { limit: 100 } });
    }
    const debts = await this.debts();
    same(debts.orders, []);
    for (const account of withdrawing) {
      const held = ASSETS.filter((asset) => `${account} ${asset}` in debts.balances);
      const withdrawals = held.map((asset) => ({
        contractAddress: market.address("book"),
        msg: { withdraw: { asset_info: market.info(asset), to: market.address("outsider") } },
      }));
      if (held.length > 0) await market.chain.executeMultiple(market.address(account), withdrawals);
      for (const asset of held) delete debts.balances[`${account} ${asset}`];
    }
    await this.checkSolvency(debts);
    await market.chain.restore(before);
  }
}
