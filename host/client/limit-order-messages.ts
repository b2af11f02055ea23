// The contract's execute messages, as instructions that a caller can put in a transaction with others.
import { amountJson, type Asset, type AssetInfo, assetInfoJson, assetJson, coinsOf, payWith } from "./asset";
import type { FundedBatch } from "./batch-funding";
import type { ExecuteInstruction } from "./chain-client";
import type { Expiry, MarketOrder, NewOrder, Operation, OrderUpdate } from "./limit-order-types";

const optionalAmount = (amount?: bigint): string | undefined =>
  amount === undefined ? undefined : amountJson(amount);

function expiryJson(expiry?: Expiry): object | undefined {
  if (expiry === undefined) return undefined;
  if (expiry === "never") return { never: {} };
  return "height" in expiry ? { at_height: expiry.height } : { at_time: amountJson(expiry.timeNanos) };
}

const orderTerms = (order: NewOrder): object => ({
  ask_asset: assetJson(order.ask),
  execution: order.execution,
  expires: expiryJson(order.expires),
  max_fills: order.maxFills,
});

const updateJson = (update: OrderUpdate): object => ({
  update_order: {
    order_id: update.orderId,
    offer_amount: optionalAmount(update.offerAmount),
    ask_amount: optionalAmount(update.askAmount),
    expires: expiryJson(update.expires),
    execution: update.execution,
  },
});

function operationJson(operation: Operation): object {
  if ("cancel" in operation) return { cancel_order: { order_id: operation.cancel } };
  if ("update" in operation) return updateJson(operation.update);
  return {
    submit_order: { offer_asset: assetJson(operation.submit.offer), ...orderTerms(operation.submit) },
  };
}

/** A message that names its payment in `field`. As a hook it leaves that field out. */
const paying = (
  contract: string,
  name: string,
  field: string,
  asset: Asset,
  rest: object,
): ExecuteInstruction =>
  payWith(contract, asset, { [name]: { [field]: assetJson(asset), ...rest } }, { [name]: rest });

export const submitOrder = (contract: string, order: NewOrder): ExecuteInstruction =>
  paying(contract, "submit_order", "offer_asset", order.offer, orderTerms(order));

export const executeOrder = (
  contract: string,
  orderId: number,
  payment: Asset,
  minReceive?: bigint,
): ExecuteInstruction =>
  paying(contract, "execute_order", "execute_asset", payment, {
    order_id: orderId,
    min_receive: optionalAmount(minReceive),
  });

export const swap = (contract: string, order: MarketOrder): ExecuteInstruction =>
  paying(contract, "swap", "offer_asset", order.offer, {
    ask_asset_info: assetInfoJson(order.minReceive),
    min_receive: amountJson(order.minReceive.amount),
    to: order.to,
    max_fills: order.maxFills,
  });

export const updateOrder = (contract: string, update: OrderUpdate, topUp?: Asset): ExecuteInstruction =>
  topUp
    ? payWith(contract, topUp, updateJson(update))
    : { contractAddress: contract, msg: updateJson(update) };

/** `funds` is any number of coins, or one token. */
export function batch(contract: string, { operations, funds }: FundedBatch): ExecuteInstruction {
  const msg = { batch: { operations: operations.map(operationJson) } };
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
): ExecuteInstruction => ({
  contractAddress: contract,
  msg: { match_orders: { asset_infos: pair.map(assetInfoJson), max_fills: maxFills } },
});
