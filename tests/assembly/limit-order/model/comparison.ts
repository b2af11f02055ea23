// Takes one run through the contract and the model, and checks after every step that they agree.
import { deepStrictEqual, match, ok } from "node:assert";
import { apply, emptyState, isFillable, queueOf, Refusal } from "./book";
import { ACCOUNTS, ASSETS, COINS, operationOf } from "./operations";

const BLOCK_NANOS = 10n ** 9n;
const text = (amount) => (amount === undefined ? undefined : String(amount));
/** Answers come from another realm than this file's objects, so both sides pass through JSON. */
const same = (actual, expected) =>
  JSON.stringify(actual) === JSON.stringify(expected) ||
  deepStrictEqual(...JSON.parse(JSON.stringify([actual, expected])));

export class Comparison {
  unpayable = new Set();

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
    const simulation = operation.kind === "swap" && (await this.simulate(operation));
    const outcome = await this.send(operation).catch((error) => ({ error }));
    let expected;
    try {
      expected = apply(
        this.state,
        now,
        operation,
        (account, asset) => !this.unpayable.has(`${account} ${asset}`),
      );
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      match(outcome.error?.message ?? "not refused", new RegExp(refusal.message));
      this.count(`${operation.kind} refused`);
    }
    if (expected) this.checkOutcome(operation, outcome, expected, simulation);
    await this.checkState();
    await this.checkEveryoneCanLeave();
  }

  async treat({ sender, treatment }) {
    const isBlocked = treatment === "block";
    await this.market.chain.setBlocked(this.market.address(sender), isBlocked);
    await this.market.treat(sender, isBlocked ? "pay" : treatment);
    for (const asset of ASSETS) this.unpayable.delete(`${sender} ${asset}`);
    const assets = isBlocked ? COINS : treatment === "pay" ? [] : ["misbehaving"];
    for (const asset of assets) this.unpayable.add(`${sender} ${asset}`);
  }

  /** Asks in the block that the swap will run in. */
  async simulate({ offer, offerAsset, askAsset, maxFills }) {
    const { market } = this;
    const before = await market.chain.snapshot();
    await market.chain.advanceBlocks(1);
    const fields = {
      offer_asset: market.asset(`${offer}${offerAsset}`),
      ask_asset_info: market.info(askAsset),
    };
    const answer = await market.query({ simulate_swap: { ...fields, max_fills: maxFills } });
    await market.chain.restore(before);
    return answer;
  }

  send(operation) {
    const { market } = this;
    const { kind, sender, id, asset, offerAsset, askAsset, maxFills: max_fills } = operation;
    const [offer, ask] = [`${operation.offer}${offerAsset}`, `${operation.ask}${askAsset}`];
    const to = operation.to && market.address(operation.to);
    const min_receive = text(operation.minReceive);
    if (kind === "submit") return market.submit(sender, offer, ask, this.submitOptions(operation));
    if (kind === "swap") return market.swap(sender, offer, askAsset, { min_receive, to, max_fills });
    if (kind === "execute") return market.fill(sender, id, `${operation.amount}${asset}`, { min_receive });
    if (kind === "match") return market.match(sender, offerAsset, askAsset, { max_fills });
    if (operation.hookOf === "stranger") return market.forge(sender, "1", this.messageOf(operation));
    const funds = Object.entries(operation.funds).map(([name, amount]) => `${amount}${name}`);
    return market.send(sender, this.messageOf(operation), ...funds);
  }

  submitOptions({ execution, expires, maxFills }) {
    return { execution, expires, max_fills: maxFills };
  }

  messageOf(operation) {
    const { market } = this;
    const { id: order_id, offer, ask, expires, execution } = operation;
    switch (operation.kind) {
      case "submit":
        return market.order(
          `${offer}${operation.offerAsset}`,
          `${ask}${operation.askAsset}`,
          this.submitOptions(operation),
        );
      case "update":
        return {
          update_order: { order_id, offer_amount: text(offer), ask_amount: text(ask), expires, execution },
        };
      case "cancel":
        return { cancel_order: { order_id } };
      case "cancelAll":
        return {
          cancel_all: {
            limit: operation.limit,
            hold_refunds: operation.hold,
            start_after: operation.startAfter,
            offer_asset_info: operation.asset && market.info(operation.asset),
          },
        };
      case "refundExpired":
        return { refund_expired: { order_ids: operation.ids } };
      case "claim":
        return {
          claim: {
            asset_info: market.info(operation.asset),
            to: operation.to && market.address(operation.to),
          },
        };
      default:
        return { batch: { operations: operation.operations.map((inner) => this.messageOf(inner)) } };
    }
  }

  checkOutcome(operation, outcome, { state, fills, payouts }, simulation) {
    if (outcome.error) throw outcome.error;
    same(outcome.payouts, payouts.map(({ account, asset, amount }) => `${account} ${amount}${asset}`).sort());
    same(
      outcome.fills,
      fills.map(
        ({ order, sold, paid }) => `${order.id}: ${sold}${order.offerAsset} for ${paid}${order.askAsset}`,
      ),
    );
    if (simulation) {
      const { spent, received, refund, max_fills_reached = "false" } = outcome.attributes;
      const [offer, ask] = [operation.offerAsset, operation.askAsset];
      same(
        [spent, received, refund, fills.length, max_fills_reached],
        [
          simulation.spent + offer,
          simulation.received + ask,
          simulation.refund + offer,
          simulation.fills,
          String(simulation.max_fills_reached),
        ],
      );
    }
    this.count(`${operation.kind} done`);
    this.count("fills", fills.length);
    this.count("claims held", outcome.events("wasm").length - 1);
    for (const { reason } of outcome.events("wasm-refund")) this.count(`closed as ${reason}`);
    this.state = state;
  }

  /** What the contract says that it owes: its open orders, and each account's claims. */
  async debts() {
    const { market } = this;
    const orders = [];
    for (let page; !page || page.length === 30; orders.push(...page)) {
      page = (
        await market.query({ orders: { order_by: "asc", limit: 30, start_after: orders.at(-1)?.order_id } })
      ).orders;
    }
    const claims = [];
    for (const account of ACCOUNTS) {
      const held = await market.query({ claims: { address: market.address(account) } });
      claims.push(...held.claims.map((claim) => ({ account, ...claim })));
    }
    return { orders, claims };
  }

  nameOf(info) {
    return info.native_token?.denom ?? this.market.named(info.token.contract_addr);
  }

  async checkSolvency({ orders, claims }) {
    const owed = Object.fromEntries(ASSETS.map((asset) => [asset, 0n]));
    for (const { info, amount } of claims) owed[this.nameOf(info)] += BigInt(amount);
    for (const { offer_asset, ask_asset, filled_offer_amount: sold, filled_ask_amount: paid } of orders) {
      owed[this.nameOf(offer_asset.info)] += BigInt(offer_asset.amount) - BigInt(sold);
      ok(
        BigInt(sold) * BigInt(ask_asset.amount) <= BigInt(paid) * BigInt(offer_asset.amount),
        "traded below its limit",
      );
    }
    for (const asset of ASSETS)
      same(`${await this.market.balance("book", asset)}${asset}`, `${owed[asset]}${asset}`);
  }

  async checkState() {
    const { market, state } = this;
    const debts = await this.debts();
    await this.checkSolvency(debts);
    const orders = state.orders.map((order) => ({
      order_id: order.id,
      bidder_addr: market.address(order.owner),
      offer_asset: market.asset(`${order.offer}${order.offerAsset}`),
      ask_asset: market.asset(`${order.ask}${order.askAsset}`),
      filled_offer_amount: text(order.filledOffer),
      filled_ask_amount: text(order.filledAsk),
      expires: order.expires,
    }));
    same(debts.orders, orders);
    same(
      debts.claims.map(({ account, info, amount }) => `${account} ${this.nameOf(info)} ${amount}`).sort(),
      Object.entries(state.claims)
        .map((claim) => claim.join(" "))
        .sort(),
    );
    const now = await this.block();
    const [first, second] = this.setting.assets;
    for (const side of [
      [first, second],
      [second, first],
    ]) {
      const queue = queueOf(state, ...side).filter((order) => isFillable(order, now));
      same(
        await market.queue(...side),
        queue.map(({ id }) => id),
      );
    }
  }

  /** Every owner cancels everything, which must leave the contract with the claims alone. Then it is undone. */
  async checkEveryoneCanLeave() {
    const { market } = this;
    const before = await market.chain.snapshot();
    for (const owner of new Set(this.state.orders.map((order) => order.owner))) {
      await market.send(owner, { cancel_all: { limit: 100 } });
    }
    const debts = await this.debts();
    same(debts.orders, []);
    await this.checkSolvency(debts);
    await market.chain.restore(before);
  }
}
