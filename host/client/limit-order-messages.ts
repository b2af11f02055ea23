// The contract's execute messages, as instructions that a caller can put in a transaction with others.
// An option at its default is left out, so that release 0.1.0 still reads whatever it can carry out.
import { amountJson, type Asset, type AssetInfo, assetInfoJson, assetJson } from "./asset";
import { coinsOf, payWith, sumAssets, withAmount } from "./asset";
import type { ExecuteInstruction } from "./chain-client";
import type { CancelAllOptions, Expiry, MarketOrder, NewOrder, Operation } from "./limit-order-types";
import type { OrderChanges, OrderName, OrderOptions, PricedOrder, SwapOptions } from "./limit-order-types";
import { costOf, headroomOf, offerOf, priceJson, termsOf } from "./order-cost";

export interface FundedBatch {
  readonly operations: readonly Operation[];
  /** Any number of coins, or one token. */
  readonly funds: readonly Asset[];
  readonly useBalance?: boolean;
}

const CANCELS_PER_CALL = 100;

export const optionalAmount = (amount?: bigint): string | undefined =>
  amount === undefined ? undefined : amountJson(amount);

const direct = (contract: string, msg: object): ExecuteInstruction => ({ contractAddress: contract, msg });

function expiryJson(expiry?: Expiry): object | undefined {
  if (expiry === undefined) return undefined;
  if (expiry === "never") return { never: {} };
  return "height" in expiry ? { at_height: expiry.height } : { at_time: amountJson(expiry.timeNanos) };
}

const matchingJson = ({ maxFills, selfTrade }: SwapOptions): object => ({
  max_fills: maxFills,
  self_trade: selfTrade === "trade" ? undefined : selfTrade,
});

const optionsJson = (order: OrderOptions): object => ({
  execution: order.execution,
  expires: expiryJson(order.expires),
  ...matchingJson(order),
  client_id: order.clientId,
  use_balance: order.useBalance || undefined,
});

export const swapOptionsJson = (options: SwapOptions): object => ({
  max_price: priceJson(options.maxPrice),
  min_price: priceJson(options.minPrice),
  ...matchingJson(options),
});

export const pricedOrderJson = (order: PricedOrder): object => ({
  side: order.side,
  base: assetInfoJson(order.base),
  quote: assetInfoJson(order.quote),
  quantity: amountJson(order.quantity),
  price: priceJson(order.price),
  ...optionsJson(order),
});

const askJson = (order: NewOrder): object => ({ ask_asset: assetJson(order.ask), ...optionsJson(order) });

function nameJson(name: number | OrderName): object {
  if (typeof name === "number") return { order_id: name };
  if ("orderId" in name) return { order_id: name.orderId };
  return { client_id: name.clientId, offer_asset_info: name.offer && assetInfoJson(name.offer) };
}

const updateJson = (update: OrderName & OrderChanges): object => ({
  ...nameJson(update),
  price: priceJson(update.price),
  quantity: optionalAmount(update.quantity),
  base: update.base && assetInfoJson(update.base),
  offer_amount: optionalAmount(update.offerAmount),
  ask_amount: optionalAmount(update.askAmount),
  expected_left: optionalAmount(update.expectedLeft),
  expires: expiryJson(update.expires),
  execution: update.execution,
  ...matchingJson(update),
  use_balance: update.useBalance,
});

function operationJson(operation: Operation): object {
  const mark = { optional: operation.optional || undefined };
  if ("cancel" in operation) return { cancel_order: { ...nameJson(operation.cancel), ...mark } };
  if ("update" in operation) return { update_order: { ...updateJson(operation.update), ...mark } };
  if ("place" in operation) return { place_order: { ...pricedOrderJson(operation.place), ...mark } };
  const { submit } = operation;
  return { submit_order: { offer_asset: assetJson(submit.offer), ...askJson(submit), ...mark } };
}

/** A message that names its payment in `field`. As a hook it leaves that field out. */
function paying(
  contract: string,
  name: string,
  field: string,
  asset: Asset,
  rest: object,
  useBalance?: boolean,
): ExecuteInstruction {
  const msg = { [name]: { [field]: assetJson(asset), ...rest } };
  return useBalance ? direct(contract, msg) : payWith(contract, asset, msg, { [name]: rest });
}

const withFunds = (contract: string, msg: object, funds?: Asset): ExecuteInstruction =>
  funds && funds.amount > 0n ? payWith(contract, funds, msg) : direct(contract, msg);

/** By default it sends the order's cost and all its headroom for rounding. */
export function placeOrder(contract: string, order: PricedOrder, units?: bigint): ExecuteInstruction {
  const terms = termsOf(order);
  units ??= order.useBalance ? 0n : costOf(terms) + headroomOf(terms, order.execution, order.maxFills);
  return withFunds(contract, { place_order: pricedOrderJson(order) }, withAmount(offerOf(order), units));
}

export const submitOrder = (contract: string, order: NewOrder): ExecuteInstruction =>
  paying(contract, "submit_order", "offer_asset", order.offer, askJson(order), order.useBalance);

export function executeOrder(
  contract: string,
  orderId: number,
  payment: Asset,
  minReceive?: bigint,
  useBalance?: boolean,
): ExecuteInstruction {
  const rest = {
    order_id: orderId,
    min_receive: optionalAmount(minReceive),
    use_balance: useBalance || undefined,
  };
  return paying(contract, "execute_order", "execute_asset", payment, rest, useBalance);
}

export function swap(contract: string, order: MarketOrder): ExecuteInstruction {
  const rest = {
    ask_asset_info: assetInfoJson(order.minReceive),
    min_receive: amountJson(order.minReceive.amount),
    to: order.to,
    ...swapOptionsJson(order),
    expires: order.expires === "never" ? undefined : expiryJson(order.expires),
    use_balance: order.useBalance || undefined,
  };
  return paying(contract, "swap", "offer_asset", order.offer, rest, order.useBalance);
}

export const updateOrder = (
  contract: string,
  update: OrderName & OrderChanges,
  topUp?: Asset,
): ExecuteInstruction => withFunds(contract, { update_order: updateJson(update) }, topUp);

export const cancelOrder = (contract: string, name: number | OrderName): ExecuteInstruction =>
  direct(contract, { cancel_order: nameJson(name) });

export const cancelAll = (
  contract: string,
  filter: CancelAllOptions,
  startAfter?: number,
): ExecuteInstruction =>
  direct(contract, {
    cancel_all: {
      limit: CANCELS_PER_CALL,
      asset_infos: filter.pair?.map(assetInfoJson),
      offer_asset_info: filter.offer && assetInfoJson(filter.offer),
      hold_refunds: filter.holdRefunds,
      start_after: startAfter,
    },
  });

export function batch(contract: string, { operations, funds, useBalance }: FundedBatch): ExecuteInstruction {
  const msg = { batch: { operations: operations.map(operationJson), use_balance: useBalance || undefined } };
  if (funds.length === 1) return payWith(contract, funds[0], msg);
  if (funds.some((asset) => "token" in asset)) {
    throw new Error("a batch's `funds` can be coins or one token; leave them out to have it split");
  }
  return { contractAddress: contract, msg, funds: coinsOf(funds) };
}

export const matchOrders = (
  contract: string,
  pair: readonly AssetInfo[],
  maxFills?: number,
  minSurplus: readonly Asset[] = [],
): ExecuteInstruction =>
  direct(contract, {
    match_orders: {
      asset_infos: pair.map(assetInfoJson),
      max_fills: maxFills,
      min_surplus: minSurplus.length > 0 ? minSurplus.map(assetJson) : undefined,
    },
  });

export const refundExpired = (contract: string, orderIds: readonly number[]): ExecuteInstruction =>
  direct(contract, { refund_expired: { order_ids: orderIds } });

/** One message for all coins, and one for each token. */
export function deposit(contract: string, assets: readonly Asset[]): ExecuteInstruction[] {
  const msg = { deposit: {} };
  const sums = sumAssets(assets);
  const funds = coinsOf(sums);
  return [
    ...(funds.length > 0 ? [{ contractAddress: contract, msg, funds }] : []),
    ...sums.filter((asset) => "token" in asset).map((token) => payWith(contract, token, msg)),
  ];
}

export const withdraw = (
  contract: string,
  info: AssetInfo,
  { amount, to }: { amount?: bigint; to?: string } = {},
): ExecuteInstruction =>
  direct(contract, { withdraw: { asset_info: assetInfoJson(info), amount: optionalAmount(amount), to } });

export const claim = (contract: string, info: AssetInfo, to?: string): ExecuteInstruction =>
  direct(contract, { claim: { asset_info: assetInfoJson(info), to } });
