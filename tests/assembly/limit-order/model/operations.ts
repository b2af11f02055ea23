// Random operations. Each is drawn as a recipe and then fitted to the book as it stands, so that most of them
// meet an open order, cross, or miss a rule by one unit.
import fc from "fast-check";
import { askLeft, offerLeft } from "./book";

export const ACCOUNTS = ["maker", "taker", "keeper"];
export const COINS = ["uusd", "uatom"];
export const TOKENS = ["cw20", "misbehaving"];
export const ASSETS = [...COINS, ...TOKENS];

const sometimes = (arbitrary, oneIn) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)));

/** What one run has in common: the pair that most orders trade, the size of amounts, and the minimums. */
export const anyMarket = fc.record({
  assets: fc.shuffledSubarray(ASSETS, { minLength: 4 }),
  units: fc.array(fc.constantFrom(1n, 1n, 1n, 7n, 10n ** 6n + 3n, 10n ** 18n, 2n ** 108n + 1n), {
    minLength: 4,
    maxLength: 4,
  }),
  minimum: sometimes(fc.bigInt(2n, 6n), 4),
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
    execution: weighted({ rest: 8, match: 4, post_only: 2, immediate_or_cancel: 1, fill_or_kill: 1 }),
    expiry: sometimes(fc.tuple(fc.constantFrom("at_height", "at_time", "never"), fc.nat(12)), 4),
    maxFills: sometimes(fc.integer({ min: 1, max: 3 }), 4),
    pick: fc.nat(999),
    way: fc.nat(7),
    mistake: sometimes(fc.nat(2), 10),
  });

const step = recipe(
  weighted({
    submit: 14,
    execute: 6,
    swap: 4,
    update: 5,
    match: 3,
    batch: 3,
    cancel: 2,
    cancelAll: 1,
    refundExpired: 1,
    claim: 2,
    treat: 2,
  }),
);
const batched = recipe(weighted({ submit: 2, update: 1, cancel: 1 }));

export const recipes = (length) =>
  fc.array(fc.tuple(step, fc.array(batched, { minLength: 1, maxLength: 4 })), {
    maxLength: length,
    size: "max",
  });

function expiryOf({ expiry }, now) {
  if (!expiry) return undefined;
  const [kind, blocks] = expiry;
  if (kind === "never") return { never: {} };
  return {
    [kind]:
      kind === "at_height" ? now.height + blocks : String(now.timeNanos + BigInt(blocks) * now.blockNanos),
  };
}

function termsOf({ sides, size, ratio, jitter }, { assets, units }) {
  const [offer, ask] = [0, 1].map((i) => size * ratio[i] * units[sides[i]] + jitter[i]);
  return { offerAsset: assets[sides[0]], askAsset: assets[sides[1]], offer, ask };
}

const atLeastOne = (amount) => (amount > 0n ? amount : 1n);

function updateOf(recipe, order, market, now) {
  const sides = [order.offerAsset, order.askAsset].map((asset) => market.assets.indexOf(asset));
  const sizes = [
    {},
    { offer: offerLeft(order), ask: askLeft(order) },
    { offer: atLeastOne(order.offer / 2n), ask: atLeastOne(order.ask / 2n) },
    { offer: order.offer + (recipe.pick % 2 ? order.offer : 1n), ask: order.ask * 2n },
  ];
  const { offer, ask } =
    (order.offer + order.ask < 2n ** 115n && sizes[recipe.way]) || termsOf({ ...recipe, sides }, market);
  const expires = expiryOf(recipe, now) ?? (offer === undefined ? { never: {} } : undefined);
  const execution = recipe.execution === "post_only" ? "post_only" : undefined;
  return {
    kind: "update",
    id: order.id,
    offer,
    ask,
    expires,
    execution,
    topUp: offer ? offer - offerLeft(order) : 0n,
  };
}

/** The operation that a recipe stands for, in the form that the model's `apply` takes. */
export function operationOf(recipes, state, market, now) {
  const operation = fitted(recipes, state, market, now);
  return { hookOf: TOKENS.find((token) => token in operation.funds), ...operation };
}

function fitted([recipe, batchRecipes], state, market, now) {
  const { kind, to, maxFills, way, pick, mistake } = recipe;
  const terms = termsOf(recipe, market);
  const absent = {
    ...terms,
    id: pick % (state.lastId + 2),
    owner: recipe.sender,
    filledOffer: 0n,
    filledAsk: 0n,
  };
  const open = state.orders[pick % state.orders.length] ?? absent;
  const order = mistake === 0 ? { ...open, id: absent.id } : open;
  const base = { kind, sender: recipe.sender, funds: {}, maxFills };
  const asOwner = { ...base, sender: mistake === 1 ? recipe.sender : order.owner };
  const offering = { ...base, ...terms, funds: { [terms.offerAsset]: terms.offer } };

  switch (kind) {
    case "submit":
      return { ...offering, execution: recipe.execution, expires: expiryOf(recipe, now) };
    case "swap":
      return { ...offering, to, minReceive: way < 6 ? 0n : terms.ask };
    case "match":
      return { ...base, ...terms };
    case "execute": {
      const left = askLeft(order);
      const amount = atLeastOne(
        [left, left - 1n, left + 1n, 1n, left / 2n][way] ?? (left * recipe.size) / 13n,
      );
      const asset = mistake === 1 ? terms.offerAsset : order.askAsset;
      const minReceive = pick % 5 === 0 ? (amount * order.offer) / order.ask + recipe.jitter[0] : undefined;
      return { ...base, id: order.id, asset, amount, minReceive, funds: { [asset]: amount } };
    }
    case "update": {
      const update = updateOf(recipe, order, market, now);
      const sent = update.topUp + (mistake === 2 ? 1n : 0n);
      return { ...asOwner, ...update, funds: sent > 0n ? { [order.offerAsset]: sent } : {} };
    }
    case "cancel":
      return { ...asOwner, id: order.id };
    case "cancelAll":
      return {
        ...base,
        limit: maxFills,
        hold: pick % 3 === 0,
        startAfter: way < 4 ? undefined : order.id,
        asset: way % 2 ? terms.offerAsset : undefined,
      };
    case "refundExpired": {
      const expiring = state.orders.filter(({ expires }) => expires).map(({ id }) => id);
      return { ...base, ids: way > 0 && expiring.length > 0 ? expiring.slice(0, 1 + (way % 2)) : [order.id] };
    }
    case "claim": {
      const held = Object.keys(state.claims);
      const [sender, asset] = held[pick % held.length]?.split(" ") ?? [recipe.sender, terms.offerAsset];
      return { ...base, sender: mistake === 1 ? recipe.sender : sender, asset, to };
    }
    case "treat":
      return { ...base, treatment: ["refuse", "burn_gas", "block"][way] ?? "pay" };
    default:
      return batchOf(recipe, batchRecipes, state, market, now);
  }
}

function batchOf({ sender, way, sides }, recipes, state, market, now) {
  const own = { ...state, orders: state.orders.filter(({ owner }) => owner === sender) };
  const operations = recipes.map((recipe) => {
    const kind = own.orders.length > 0 ? recipe.kind : "submit";
    return fitted([{ ...recipe, kind, sender, ...(way > 4 && { sides }) }], own, market, now);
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
  const batch = { kind: "batch", sender, operations };
  // A stranger calls `receive` in the sender's name.
  if (way === 1) return { ...batch, funds: {}, hookOf: "stranger" };
  return { ...batch, funds: way === 0 ? {} : funds };
}
