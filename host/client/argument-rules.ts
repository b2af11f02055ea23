// What each argument of the client and the reader may be. Limits that the contract names are left to it.
import { fee } from "../chain/argument-rules";
import { all, anything, flag, isRecord, listOf, nullable, oneOf, optional } from "../chain/rules";
import { type Returned, type Rule, rule, shape, text } from "../chain/rules";
import { addressPrefix, amountJson } from "./asset";
import type { PricedOrder } from "./limit-order-types";
import { leastQuantity, readPrice } from "./order-cost";

export { checkCall, listOf, text } from "../chain/rules";

const ORDER_MARKS = ["owner", "offerLeft", "askLeft"];
const ORDER: Returned[] = [
  { marks: ORDER_MARKS, others: ["id", "offer", "ask", "expires", "clientId", "useBalance"] },
  { marks: [...ORDER_MARKS, "quantityLeft"], others: ["side", "price", "quantity"] },
];
const LEVEL: Returned = { marks: ["price", "offerAmount", "askAmount", "orderCount"] };
const PRICE_LEVEL: Returned = { marks: ["price", "quantity", "orderCount"] };
const TRADED = ["spent", "received", "refund", "maxFillsReached", "resting", "unfilled", "stopped"];
/** These only tell what happened, so no key of theirs but `orderId` can be taken for an instruction. */
const REPORTS: readonly Returned[] = [
  {
    marks: ["orderId", "maker", "sold", "paid"],
    others: ["taker", "crossedWith", "height", "transactionHash", "cursor"],
  },
  { marks: ["spent", "received"], others: [...TRADED, "locked", "fillCount"] },
  { marks: ["surplus", "fillCount", "steps", "maxFillsReached"] },
  {
    marks: ["transactionHash", "height", "gasUsed", "events"],
    others: [
      ...TRADED,
      ...["logs", "gasWanted", "trace", "fills", "held", "credited", "debited"],
      ...["orderId", "orderIds", "skipped", "surplus", "rests", "topUp"],
    ],
  },
];

const object = (fields: Record<string, Rule>, returned = [...ORDER, LEVEL]): Rule =>
  shape(fields, [...REPORTS, ...returned]);
const options = (fields: Record<string, Rule>, returned?: Returned[]): Rule =>
  optional(object(fields, returned));

/** Refuses the kind of returned object that has this key. */
const notSpread =
  (mark: string, advice: string): Rule =>
  (value, name) => {
    if (mark in Object(value)) throw new TypeError(`${name} has the key "${mark}": ${advice}`);
  };

/** Puts the argument's name before the error of a reader that does not know it. */
const readBy =
  (read: (value: never) => unknown): Rule =>
  (value, name) => {
    try {
      read(value as never);
    } catch (error) {
      throw new TypeError(`${name}: ${(error as Error).message}`, { cause: error });
    }
  };

const exactlyOne =
  (...keys: string[]): Rule =>
  (value, name) => {
    if (keys.filter((key) => key in (value as object)).length === 1) return;
    throw new TypeError(`${name}: give either ${keys.map((key) => `\`${key}\``).join(" or ")}`);
  };

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

export const count = rule("a whole number", isCount);
const limit = optional(rule("a whole number", (value) => isCount(value) || value === Infinity));
export const units = rule("a bigint", (value) => typeof value === "bigint");
const amount = all(
  rule("a bigint", (value) => Object(value) !== value),
  readBy(amountJson),
);
export const decimals = rule(
  "a whole number from 0 to 38",
  (value) => isCount(value) && (value as number) <= 38,
);
export const pairDecimals = shape({ baseDecimals: decimals, quoteDecimals: decimals });
const price = all(
  rule('a decimal in a string, such as "10.25"', (value) => typeof value === "string"),
  readBy(readPrice),
);

const assetWith = (amountRule: Rule): Rule =>
  all(
    shape({ denom: anything, token: anything, amount: amountRule }),
    exactlyOne("denom", "token"),
    (value, name) => {
      const key = "denom" in (value as object) ? "denom" : "token";
      text((value as Record<string, unknown>)[key], `${name}.${key}`);
    },
  );

export const asset = assetWith(amount);
/** An asset, or a coin of the bank, may stand for its kind. */
export const assetInfo = assetWith(anything);

export const assets: Rule = (value, name) => (Array.isArray(value) ? listOf(asset) : asset)(value, name);

const deadline = all(
  rule('"never", { height } or { timeNanos }', isRecord),
  object({ height: anything, timeNanos: anything }),
  exactlyOne("height", "timeNanos"),
  (value, name) => {
    const { height, timeNanos } = value as Record<string, unknown>;
    if ("height" in (value as object)) count(height, `${name}.height`);
    else amount(timeNanos, `${name}.timeNanos`);
  },
);
const expires = optional((value, name) => (value === "never" ? undefined : deadline(value, name)));

// Release 0.1.0 passed a null on as "not given" for the keys that are `nullable` here.
const maxFills = nullable(count);
const to = nullable(text);
const selfTrade = optional(oneOf("trade", "cancel_resting", "refuse"));
const useBalance = optional(flag);
const clientId = optional(text);
const sender = optional(text);

const ORDER_OPTIONS = {
  execution: nullable(oneOf("match", "post_only", "immediate_or_cancel", "fill_or_kill", "rest")),
  ...{ expires, maxFills, clientId, selfTrade, useBalance },
};
const SWAP_OPTIONS = { maxPrice: optional(price), minPrice: optional(price), maxFills, selfTrade };

const tradedAsset: Rule = all(assetInfo, (value, name) => {
  const { denom } = value as { denom?: string };
  if (denom === undefined || addressPrefix(denom) === undefined) return;
  throw new TypeError(`${name}.denom is an address; for a token write { token: "${denom}" }`);
});

const isWorthOneUnit: Rule = (value) => {
  const { quantity, price } = value as PricedOrder;
  const least = leastQuantity(readPrice(price));
  if (quantity === 0n || quantity >= least) return;
  throw new Error(
    `order too small: ${quantity} at ${price} is worth less than one unit of the quote; at this price the least is ${least}`,
  );
};

const PRICED = { side: oneOf("buy", "sell"), base: tradedAsset, quote: tradedAsset, quantity: amount, price };
const pricedWith = (fields: Record<string, Rule>): Rule =>
  all(
    notSpread(
      "askAmount",
      "an order takes `quantity` and `price`, and a level of `depth` may have its price upside down; use `bidsAndAsks`",
    ),
    object({ ...PRICED, ...ORDER_OPTIONS, ...fields }, [...ORDER, PRICE_LEVEL]),
    isWorthOneUnit,
  );

export const newOrder = object({ offer: asset, ask: asset, ...ORDER_OPTIONS });
export const pricedOrder = pricedWith({});
export const simulatedOrder = pricedWith({ sender });
export const marketOrder = object({
  offer: asset,
  minReceive: asset,
  to,
  ...SWAP_OPTIONS,
  expires,
  useBalance,
});

const NAME = { orderId: optional(count), clientId, offer: optional(assetInfo) };

const namesOneOrder: Rule = (value, name) => {
  const { id, orderId, clientId, offer, offerLeft } = value as Record<string, unknown>;
  if (offerLeft !== undefined) return count(orderId ?? id, `${name}.orderId`);
  if ((orderId === undefined) === (clientId === undefined)) {
    throw new TypeError(`${name}: give either \`orderId\` or \`clientId\``);
  }
  if (orderId !== undefined && offer !== undefined) {
    throw new TypeError(
      `${name}: \`offer\` goes only with \`clientId\`; a new size is \`quantity\` or \`offerAmount\``,
    );
  }
};

export const orderName: Rule = (value, name) =>
  (isRecord(value) ? all(object(NAME), namesOneOrder) : count)(value, name);

export const update = all(
  object({
    ...NAME,
    price: optional(price),
    quantity: optional(amount),
    base: optional(assetInfo),
    offerAmount: optional(amount),
    askAmount: optional(amount),
    expectedLeft: optional(amount),
    execution: nullable(oneOf("match", "post_only", "rest")),
    ...{ expires, maxFills, selfTrade, useBalance },
  }),
  namesOneOrder,
);

const OPERATIONS = { place: pricedOrder, submit: newOrder, update, cancel: orderName };

export const operations = listOf(
  all(
    shape({
      place: anything,
      submit: anything,
      update: anything,
      cancel: anything,
      optional: optional(flag),
    }),
    exactlyOne(...Object.keys(OPERATIONS)),
    (value, name) => {
      const operation = value as Record<string, unknown>;
      for (const [key, check] of Object.entries(OPERATIONS)) {
        if (key in operation) check(operation[key], `${name}.${key}`);
      }
    },
  ),
);

const pair = all(
  rule("two assets", (value) => Array.isArray(value) && value.length === 2),
  listOf(assetInfo),
);

export const cancelAllOptions = optional(
  all(
    notSpread("offerLeft", "an order is no filter; use `cancelOrder`, or write { offer: order.offer }"),
    object({ offer: optional(assetInfo), pair: optional(pair), holdRefunds: nullable(flag) }),
    // A look-up that found no pair must not cancel everything. Released programs may pass `offer: undefined`.
    (value, name) => {
      const filter = value as Record<string, unknown>;
      if ("pair" in filter && filter.offer === undefined) pair(filter.pair, `${name}.pair`);
    },
  ),
);

export const chain = rule(
  "a Chain or a CosmJS client",
  (value) => Object(value) === value && !("then" in (value as object)),
);
export const clientOptions = options({ fee });
export const deployOptions = options({
  admin: nullable(text),
  label: optional(text),
  minOrderSizes: optional(listOf(asset)),
  codeId: nullable(count),
  fee,
});
export const executeOptions = options({ minReceive: optional(amount), useBalance });
export const batchOptions = options({ funds: nullable(listOf(asset)), useBalance }, []);
export const matchOptions = options({ maxFills, minSurplus: optional(listOf(asset)) });
export const claimOptions = options({ to });
export const withdrawOptions = options({ amount: optional(amount), to });
export const ordersFilter = options({ owner: nullable(text), limit, oldestFirst: nullable(flag) });
export const listOptions = options({ limit });
export const simulateSwapOptions = options({ ...SWAP_OPTIONS, sender });
export const simulateFillOptions = options({ amount: optional(amount), minReceive: optional(amount) });
export const simulateMatchOptions = options({ maxFills });
export const tradesFilter = options({ fromHeight: optional(count), toHeight: optional(count), limit });
export const fillStreamOptions = optional(
  shape({
    after: optional(text),
    fromHeight: optional(count),
    signal: optional(rule("an AbortSignal", (value) => typeof Object(value).aborted === "boolean")),
    pollMs: optional(rule("a whole number up to 2^31 - 1", (ms) => isCount(ms) && (ms as number) < 2 ** 31)),
  }),
);
