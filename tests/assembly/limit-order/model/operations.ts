// Random operations. Each is drawn as a recipe and then fitted to the book as it stands, so that most of them
// meet an open order, cross, or miss a rule by one unit.
import fc from "fast-check";
import { askLeft, most, offerLeft, priced, rateOf, sizeLeft } from "./order";
import { bought, cost } from "./price";

export const ACCOUNTS = ["maker", "taker", "keeper"];
export const COINS = ["uusd", "uatom"];
export const TOKENS = ["cw20", "misbehaving"];
export const ASSETS = [...COINS, ...TOKENS];

/** Keeps the sums of a run within what the accounts hold. */
const LARGEST = 2n ** 115n;

const sometimes = (arbitrary, oneIn) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)));

/** What one run has in common: the pair that most orders trade, the size of amounts, and the minimums. */
export const anyMarket = fc.record({
  assets: fc.shuffledSubarray(ASSETS, { minLength: 4 }),
  units: fc.array(
    fc.constantFrom(1n, 1n, 1n, 1n, 7n, 100n, 1000n, 10n ** 6n + 3n, 10n ** 18n, 2n ** 108n + 1n),
    {
      minLength: 4,
      maxLength: 4,
    },
  ),
  minimum: sometimes(fc.bigInt(2n, 6n), 4),
  /** In a narrow market all prices are within a tenth, so that rounding decides more. */
  isNarrow: fc.boolean(),
});

const recipe = (kind) =>
  fc.record({
    kind,
    sender: fc.constantFrom(...ACCOUNTS),
    to: sometimes(fc.constantFrom(...ACCOUNTS), 3),
    sides: fc.constantFrom([0, 1], [1, 0], [0, 1], [1, 0], [0, 1], [1, 0], [0, 2], [2, 0], [3, 1]),
    size: fc.bigInt(1n, 12n),
    ratio: fc.tuple(fc.bigInt(1n, 4n), fc.bigInt(1n, 4n)),
    jitter: fc.tuple(fc.constantFrom(0n, 0n, 1n, 2n), fc.constantFrom(0n, 0n, 1n, 2n)),
    execution: sometimes(
      weighted({ rest: 3, match: 5, post_only: 2, immediate_or_cancel: 1, fill_or_kill: 1 }),
      2,
    ),
    expiry: sometimes(fc.tuple(fc.constantFrom("at_height", "at_time", "never"), fc.nat(12)), 4),
    maxFills: sometimes(fc.integer({ min: 1, max: 3 }), 5),
    selfTrade: sometimes(fc.constantFrom("trade", "cancel_resting", "cancel_resting", "refuse"), 4),
    clientId: sometimes(fc.constantFrom("a", "b", "ab"), 3),
    useBalance: sometimes(fc.constantFrom(true, true, true, false), 3),
    optional: fc.constantFrom(undefined, true, true, false),
    pick: fc.nat(99_999),
    way: fc.nat(7),
    mistake: sometimes(fc.nat(3), 8),
  });

const step = recipe(
  weighted({
    ...{ place: 14, submit: 9, execute: 6, swap: 4, update: 10, match: 3, batch: 5, cancel: 2, cancelAll: 1 },
    ...{ refundExpired: 1, deposit: 4, withdraw: 2, treat: 2, wall: 3, sweep: 3 },
  }),
);
const batched = recipe(weighted({ place: 2, submit: 1, update: 2, cancel: 1 }));

export const recipes = (length) =>
  fc.array(fc.tuple(step, fc.array(batched, { minLength: 1, maxLength: 4 })), {
    maxLength: length,
    size: "max",
  });

/** One of the options, by the digit of `pick` at a place. Each choice of a recipe has its own place. */
const choose = ({ pick }, place, options) => options[Math.floor(pick / 7 ** place) % options.length];

function expiryOf({ expiry }, now) {
  if (!expiry) return undefined;
  const [kind, blocks] = expiry;
  if (kind === "never") return { never: {} };
  return {
    [kind]:
      kind === "at_height" ? now.height + blocks : String(now.timeNanos + BigInt(blocks) * now.blockNanos),
  };
}

function totalsOf({ sides, size, ratio, jitter }, { assets, units, isNarrow }) {
  const weights = [0, 1].map((i) =>
    isNarrow ? [30n + 17n * BigInt(sides[i]) + ratio[i], 10n] : [ratio[i], 1n],
  );
  const [offer, ask] = [0, 1].map(
    (i) => (size * weights[i][0] * units[sides[i]]) / weights[i][1] + jitter[i],
  );
  return { offerAsset: assets[sides[0]], askAsset: assets[sides[1]], offer, ask };
}

/** A ratio cut to so many significant digits, as far as the contract's 38 decimals go. */
function decimal(dividend, divisor, digits) {
  let scale = 0;
  while (scale < 38 && (dividend * 10n ** BigInt(scale)) / divisor < 10n ** BigInt(digits - 1)) scale++;
  const units = most(1n, (dividend * 10n ** BigInt(scale)) / divisor);
  const all = String(units < 10n ** 38n ? units : 1n).padStart(scale + 1, "0");
  const fraction = all.slice(all.length - scale).replace(/0+$/, "");
  return all.slice(0, all.length - scale) + (fraction && `.${fraction}`);
}

/** About these totals as a quantity and a price. Mostly the market's earlier asset is the base. */
function pricedOf(recipe, { offerAsset, askAsset, offer, ask }, { assets }) {
  const isFlipped = choose(recipe, 1, [false, false, false, false, false, true]);
  const side = assets.indexOf(offerAsset) < assets.indexOf(askAsset) !== isFlipped ? "sell" : "buy";
  const [quantity, total] = side === "sell" ? [offer, ask] : [ask, offer];
  return { side, quantity, price: decimal(total, quantity, choose(recipe, 2, [1, 2, 2, 3, 30])) };
}

/** What a priced order needs at most, one unit less, or more. */
function fundsFor(recipe, { side, quantity, price }) {
  const need = side === "sell" ? quantity : cost(rateOf(price), quantity);
  return need + (recipe.mistake === 2 ? -1n : choose(recipe, 3, [0n, 0n, 1n, 50n]));
}

const isModest = ({ side, offer, ask, offerAsset }) =>
  side && offer + ask < LARGEST / 2n ** 16n && offerAsset !== "stranger";
const atLeastOne = (amount) => most(1n, amount);
const sending = (asset, amount) => (amount > 0n ? { [asset]: amount } : {});

function newTermsOf(recipe, order, market) {
  const sides = [order.offerAsset, order.askAsset].map((asset) => market.assets.indexOf(asset));
  const fresh = sides.includes(-1)
    ? { ...order, offer: 2n, ask: 3n }
    : totalsOf({ ...recipe, sides }, market);
  const percent = choose(recipe, 1, [104n, 105n, 106n]);
  const totals = [
    { offer: offerLeft(order), ask: askLeft(order) },
    { offer: order.offer / 2n, ask: order.ask / 2n },
    { offer: order.offer + choose(recipe, 1, [order.offer, 1n]), ask: order.ask * 2n },
    { offer: order.offer, ask: (order.ask * percent) / 100n },
    fresh,
  ].map(({ offer, ask }) => ({ offer: atLeastOne(offer), ask: atLeastOne(ask) }));
  const { side, quantity, price } = pricedOf(recipe, fresh, market);
  const base = side === "sell" ? order.offerAsset : order.askAsset;
  const named = side !== order.side || recipe.way % 2 ? { base } : {};
  const options = [
    {},
    ...totals,
    ...[{ price }, { price }, { price }, { price, quantity }].map((terms) => ({ ...terms, ...named })),
    { quantity: atLeastOne(sizeLeft(order) + choose(recipe, 1, [-1n, 0n, 1n])) },
    { price: order.price ?? price },
    { quantity, base },
  ];
  const terms = options[recipe.pick % options.length];
  const asPriced = pricedAfter(order, terms);
  const sizes = [order.offer, order.ask, asPriced?.offer, asPriced?.ask];
  return sizes.some((size) => size > LARGEST) ? totals.at(-1) : terms;
}

const sideAfter = (order, { base }) => (!base ? order.side : base === order.offerAsset ? "sell" : "buy");

function pricedAfter(order, terms) {
  const [side, price] = [sideAfter(order, terms), terms.price ?? order.price];
  if (!side || !price || !(terms.price || terms.quantity)) return undefined;
  return priced(side, terms.quantity ?? sizeLeft(order, side), price);
}

function updateOf(recipe, order, market, now) {
  const terms = newTermsOf(recipe, order, market);
  const hasTerms = Object.keys(terms).length > 0;
  const { maxFills, selfTrade, useBalance } = recipe;
  const expires = expiryOf(recipe, now) ?? (hasTerms || useBalance !== undefined ? undefined : { never: {} });
  const allowed = ["rest", "post_only", ...(hasTerms ? ["match"] : [])];
  const execution = allowed.includes(recipe.execution) ? recipe.execution : undefined;
  const left = sizeLeft(order, sideAfter(order, terms));
  const expectedLeft =
    choose(recipe, 4, [undefined, undefined, undefined, left, left, left + 1n]) || undefined;
  const asPriced = pricedAfter(order, terms);
  const spare = asPriced ? choose(recipe, 3, [0n, 1n, 50n]) : 0n;
  const topUp = (asPriced?.offer ?? terms.offer ?? offerLeft(order)) - offerLeft(order) + spare;
  const change = { ...terms, expires, execution, expectedLeft, maxFills, selfTrade, useBalance };
  return { change, topUp: topUp + (recipe.mistake === 2 ? 1n : 0n) };
}

/** The operation that a recipe stands for, in the form that the model's `apply` takes. */
export function operationOf(recipes, state, market, now) {
  const operation = fitted(recipes, state, market, now);
  const canBeForged = ["place", "update", "batch", "deposit"].includes(operation.kind);
  // A stranger calls `receive` in the sender's name. Its units are left out of the check of solvency.
  if (canBeForged && recipes[0].mistake === 3)
    return { ...operation, isForged: true, hookOf: "stranger", funds: { stranger: 1n } };
  return { ...operation, hookOf: TOKENS.find((token) => token in operation.funds) };
}

function fitted([recipe, batchRecipes], state, market, now) {
  const { kind, sender, to, maxFills, selfTrade, useBalance, way, pick, mistake } = recipe;
  const totals = totalsOf(recipe, market);
  const { offerAsset, askAsset } = totals;
  const absent = {
    ...totals,
    rate: totals,
    id: pick % (state.lastId + 2),
    owner: sender,
    filledOffer: 0n,
    filledAsk: 0n,
  };
  const open = state.orders[pick % state.orders.length] ?? absent;
  const order = mistake === 0 ? { ...open, id: absent.id } : open;
  const base = { kind, sender, funds: {} };
  const byName = way % 2 === 0 && (order.clientId ?? (mistake === 0 && recipe.clientId));
  const target = byName
    ? { clientId: byName, pin: choose(recipe, 5, [undefined, undefined, order.offerAsset, offerAsset]) }
    : { id: order.id };
  const asOwner = { ...base, ...target, sender: mistake === 1 ? sender : order.owner };
  /** From the balance if that is asked for and holds some, and now and then with a deposit on the way. */
  const paying = (asset, amount, payer = sender, fromBalance = useBalance) =>
    fromBalance && way < 6 && (`${payer} ${asset}` in state.balances || way === 0)
      ? {}
      : sending(asset, amount);
  const taking = {
    ...base,
    offerAsset,
    askAsset,
    maxFills,
    selfTrade,
    useBalance,
    expires: expiryOf(recipe, now),
  };
  const ordering = { ...taking, execution: recipe.execution, clientId: recipe.clientId };

  switch (kind) {
    case "place": {
      const terms = pricedOf(recipe, totals, market);
      const order = { ...ordering, ...terms, funds: paying(offerAsset, fundsFor(recipe, terms)) };
      return mistake === 3 && way < 4
        ? { ...order, offerAsset: "stranger", side: "sell", quantity: 1n, price: "1" }
        : order;
    }
    case "wall": {
      const terms = { ...pricedOf(recipe, totals, market), quantity: 1n + recipe.jitter[0] };
      const brick = { kind: "place", offerAsset, askAsset, ...terms };
      const funds = sending(offerAsset, 4n * atLeastOne(fundsFor(recipe, terms)));
      return { ...base, kind: "batch", operations: Array(4).fill(brick), funds };
    }
    case "sweep": {
      // At exactly a resting order's price, every rounding goes past the limit.
      const [target] = state.orders.filter(isModest).sort((a, b) => Number(sizeLeft(a) - sizeLeft(b)));
      if (!target) return fitted([{ ...recipe, kind: "wall" }], state, market, now);
      const quantity = sizeLeft(target) * (recipe.size + 2n) * choose(recipe, 1, [1n, 1n, 1000n]);
      const terms = { side: target.side === "buy" ? "sell" : "buy", quantity, price: target.price };
      const assets = { offerAsset: target.askAsset, askAsset: target.offerAsset };
      return {
        ...base,
        kind: "place",
        ...assets,
        ...terms,
        funds: sending(target.askAsset, fundsFor(recipe, terms)),
      };
    }
    case "submit":
      return { ...ordering, ...totals, funds: paying(offerAsset, totals.offer) };
    case "swap": {
      const bounds = [
        { maxPrice: decimal(totals.offer, totals.ask, 3) },
        { minPrice: decimal(totals.ask, totals.offer, 3) },
      ];
      const bound = choose(recipe, 1, [{}, {}, ...bounds]);
      const minReceive = way < 7 ? 0n : totals.ask;
      return {
        ...taking,
        offer: totals.offer,
        to,
        minReceive,
        ...bound,
        funds: paying(offerAsset, totals.offer),
      };
    }
    case "match":
      return { ...base, offerAsset, askAsset, maxFills, minSurplus: way < 6 ? undefined : recipe.jitter[0] };
    case "execute": {
      const left = askLeft(order);
      const amount = atLeastOne(
        [left, left - 1n, left + 1n, 1n, left / 2n][way] ?? (left * recipe.size) / 13n,
      );
      const asset = mistake === 1 ? offerAsset : order.askAsset;
      const minReceive = pick % 5 === 0 ? bought(order.rate, amount) + recipe.jitter[0] : undefined;
      return { ...base, id: order.id, asset, amount, minReceive, useBalance, funds: paying(asset, amount) };
    }
    case "update": {
      const { change, topUp } = updateOf(recipe, order, market, now);
      const funds = paying(order.offerAsset, topUp, order.owner, useBalance ?? order.useBalance);
      return { ...asOwner, ...change, funds: order.offerAsset === "stranger" ? {} : funds };
    }
    case "cancel":
      return asOwner;
    case "cancelAll":
      return {
        ...base,
        limit: maxFills,
        hold: pick % 3 === 0,
        startAfter: way < 4 ? undefined : order.id,
        asset: way % 2 ? offerAsset : undefined,
        pair: pick % 2 ? [offerAsset, askAsset] : undefined,
      };
    case "refundExpired": {
      const expiring = state.orders.filter(({ expires }) => expires).map(({ id }) => id);
      const ids = way > 0 && expiring.length > 0 ? expiring.slice(0, 1 + (way % 2)) : [order.id];
      return { ...base, ids: mistake === 1 ? [...ids, ...ids] : ids };
    }
    case "deposit": {
      const both = COINS.includes(offerAsset) && COINS.includes(askAsset) && way < 4;
      const funds = { [offerAsset]: 2n * totals.offer, ...(both && { [askAsset]: totals.ask }) };
      return { ...base, funds: mistake === 0 ? {} : funds };
    }
    case "withdraw": {
      const keys = Object.keys(state.balances);
      const key = keys[pick % keys.length] ?? `${sender} ${offerAsset}`;
      const [owner, asset] = key.split(" ");
      const held = state.balances[key] ?? 1n;
      const amount = [held, held + 1n, atLeastOne(held - 1n), atLeastOne(held / 3n)][way];
      return {
        ...base,
        name: pick % 3 ? "withdraw" : "claim",
        sender: mistake === 1 ? sender : owner,
        asset,
        amount,
        to,
      };
    }
    case "treat":
      return { ...base, treatment: ["refuse", "burn_gas", "block"][way] ?? "pay" };
    default:
      return batchOf(recipe, batchRecipes, state, market, now);
  }
}

function batchOf({ sender, way, sides, useBalance, mistake }, recipes, state, market, now) {
  const own = { ...state, orders: state.orders.filter(({ owner }) => owner === sender) };
  const operations = recipes.map((recipe) => {
    const kind = own.orders.length > 0 || recipe.kind === "submit" ? recipe.kind : "place";
    const changes = { kind, sender, ...(way > 4 && { sides }), ...(mistake === 3 && { mistake }) };
    const operation = fitted(
      [{ ...recipe, ...changes, useBalance: useBalance || recipe.useBalance }],
      own,
      market,
      now,
    );
    const inherits = useBalance && kind !== "update" && recipe.way % 2;
    return { ...operation, optional: recipe.optional, ...(inherits && { useBalance: undefined }) };
  });
  let funds = {};
  for (const operation of operations) {
    for (const [asset, amount] of Object.entries(operation.funds))
      funds[asset] = (funds[asset] ?? 0n) + amount;
    delete operation.funds;
  }
  // A call brings one token or any coins; whatever else it needs must come from what it frees.
  const token = TOKENS.find((asset) => asset in funds);
  if (token) funds = { [token]: funds[token] };
  return { kind: "batch", sender, operations, useBalance, funds: way === 0 ? {} : funds };
}
