// Takes each execute message from JSON to its handler, and checks what came with it.
import { integerText } from "../cosmwasm/amount";
import { Asset } from "../cosmwasm/asset";
import { Json } from "../cosmwasm/json-value";
import { refused } from "../cosmwasm/refusal";
import { Attributes } from "../cosmwasm/response";
import { Call } from "./call";
import { takeClaim } from "./claims";
import * as errors from "./errors";
import { DEFAULT_CANCEL_ALL, MAX_LIST_ITEMS } from "./limits";
import { cancel, cancelOrder, submitOrder, updateOrder } from "./making";
import {
  Claim,
  ExecuteOrder,
  MatchOrders,
  readAttachedAsset,
  readList,
  readOrderId,
  readPositiveAsset,
  SubmitOrder,
  Swap,
  UpdateOrder,
} from "./messages";
import { IdRange, listOrders } from "./order-store";
import { executeOrder, matchOrders, refundExpired, swap } from "./taking";

const HOOKS = "submit_order, execute_order, swap, update_order or batch";
const MESSAGES = "receive, cancel_order, cancel_all, match_orders, refund_expired, claim, " + HOOKS;

/** `tokens` is set when the message is the hook of a CW20 `send`. */
export function dispatch(call: Call, message: Json, tokens: Asset | null): void {
  const body = message.variant();
  const report = call.response.attributes.add("action", body.key.toText());
  if (body.isNamed("submit_order")) {
    submitOrder(call, SubmitOrder.read(body, brought(call, body, "offer_asset", tokens)), report);
  } else if (body.isNamed("execute_order")) {
    executeOrder(call, ExecuteOrder.read(body, brought(call, body, "execute_asset", tokens)), report);
  } else if (body.isNamed("swap")) {
    swap(call, Swap.read(body, brought(call, body, "offer_asset", tokens), call.now), report);
  } else if (body.isNamed("update_order")) {
    const topUp = updateOrder(call, UpdateOrder.read(body), report);
    if (topUp) call.payment.requireExactly(topUp);
    else call.payment.requireNothing();
  } else if (body.isNamed("batch")) batch(call, body);
  else if (tokens) body.rejectVariant("a hook: " + HOOKS);
  else {
    if (body.isNamed("cancel_order")) cancelOrder(call, readOrderId(body), report);
    else if (body.isNamed("cancel_all")) cancelAll(call, body, report);
    else if (body.isNamed("match_orders")) matchOrders(call, MatchOrders.read(body), report);
    else if (body.isNamed("refund_expired")) refundAllExpired(call, body);
    else if (body.isNamed("claim")) claim(call, Claim.read(body, call.now), report);
    else body.rejectVariant(MESSAGES);
    call.payment.requireNothing();
  }
}

/** The asset that a message trades: the hook's tokens, or the coins that it names and must come with. */
function brought(call: Call, body: Json, field: string, tokens: Asset | null): Asset {
  if (tokens) return tokens;
  const coins = readAttachedAsset(body, field);
  if (!refused()) call.payment.requireExactly(coins);
  return coins;
}

function batch(call: Call, body: Json): void {
  const operations = readList(body, "operations");
  for (let i = 0; i < operations.length && !refused(); i++) {
    const operation = operations[i].variant();
    const report = new Attributes();
    if (operation.isNamed("submit_order")) {
      submitOrder(call, SubmitOrder.read(operation, readPositiveAsset(operation, "offer_asset")), report);
    } else if (operation.isNamed("update_order")) updateOrder(call, UpdateOrder.read(operation), report);
    else if (operation.isNamed("cancel_order")) cancelOrder(call, readOrderId(operation), report);
    else operation.rejectVariant("submit_order, update_order or cancel_order");
    if (!refused()) call.response.emit(operation.key.toText(), report);
  }
  body.refuseUnread();
  // A fill may land first and change what a batch needs, so an excess goes back. A stray asset is a mistake.
  const sent = call.payment.assets;
  for (let i = 0; i < sent.length; i++) {
    if (!call.payouts.wasCharged(call.sender, sent[i].info)) errors.unusedFunds(sent[i]);
  }
}

function cancelAll(call: Call, body: Json, report: Attributes): void {
  const limitField = body.optional("limit");
  const startAfter = body.optional("start_after");
  const limit = limitField ? i32(limitField.integer(1, MAX_LIST_ITEMS)) : DEFAULT_CANCEL_ALL;
  const range = new IdRange(limit + 1, false, startAfter ? startAfter.integer() : 0);
  body.refuseUnread();
  if (refused()) return;
  const orders = listOrders(call.sender, range);
  const count = min(orders.length, limit);
  for (let i = 0; i < count; i++) {
    const event = new Attributes();
    cancel(call, orders[i], event);
    call.response.emit("cancel_order", event);
  }
  report.add("cancelled", integerText(count)).add("more", orders.length > count ? "true" : "false");
}

function refundAllExpired(call: Call, body: Json): void {
  const ids = readList(body, "order_ids");
  body.refuseUnread();
  for (let i = 0; i < ids.length; i++) refundExpired(call, ids[i].integer());
}

function claim(call: Call, message: Claim, report: Attributes): void {
  if (refused()) return;
  const held = takeClaim(call.sender, message.asset);
  if (held.amount.isZero()) return errors.nothingToClaim(call.sender, message.asset);
  const to = message.recipient;
  const recipient = to ? to : call.sender;
  call.payouts.deliver(recipient, held);
  report.add("owner", call.sender.text).add("recipient", recipient.text).add("asset", held.text);
}
