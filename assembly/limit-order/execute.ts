// Takes each execute message from JSON to its handler, and checks what came with it.
import { Asset } from "../cosmwasm/asset";
import { Json } from "../cosmwasm/json-value";
import { Call } from "./call";
import * as errors from "./errors";
import { batch, cancelAll, cancelOrder, claim, submitOrder, updateOrder } from "./making";
import {
  CancelAll,
  Claim,
  ExecuteOrder,
  MatchOrders,
  Operation,
  readOrderId,
  readOrderIds,
  SubmitOrder,
  Swap,
  UpdateOrder,
} from "./messages";
import { executeOrder, matchOrders, refundExpired, swap } from "./taking";

const HOOKS = "submit_order, execute_order, swap, update_order or batch";

/** `tokens` is set when the message is the hook of a CW20 `send`. */
export function dispatch(call: Call, message: Json, tokens: Asset | null): void {
  const body = message.variant();
  const report = call.response.attributes.add("action", body.key.toText());
  if (body.isNamed("submit_order")) {
    const submit = SubmitOrder.read(body, tokens);
    if (!tokens) requireAttached(call, submit.offer);
    submitOrder(call, submit, report);
  } else if (body.isNamed("execute_order")) {
    const fill = ExecuteOrder.read(body, tokens);
    if (!tokens) requireAttached(call, fill.payment);
    executeOrder(call, fill, report);
  } else if (body.isNamed("swap")) {
    const marketOrder = Swap.read(body, tokens, call.now);
    if (!tokens) requireAttached(call, marketOrder.offer);
    swap(call, marketOrder, report);
  } else if (body.isNamed("update_order")) {
    const topUp = updateOrder(call, UpdateOrder.read(body), report);
    if (topUp) call.payment.requireExactly(topUp);
    else call.payment.requireNothing();
  } else if (body.isNamed("batch")) batch(call, Operation.readAll(body));
  else if (tokens) body.rejectVariant("a hook: " + HOOKS);
  else {
    if (body.isNamed("cancel_order")) cancelOrder(call, readOrderId(body), report);
    else if (body.isNamed("cancel_all")) cancelAll(call, CancelAll.read(body), report);
    else if (body.isNamed("match_orders")) matchOrders(call, MatchOrders.read(body), report);
    else if (body.isNamed("refund_expired")) refundExpired(call, readOrderIds(body));
    else if (body.isNamed("claim")) claim(call, Claim.read(body, call.now), report);
    else
      body.rejectVariant("receive, cancel_order, cancel_all, match_orders, refund_expired, claim, " + HOOKS);
    call.payment.requireNothing();
  }
}

function requireAttached(call: Call, named: Asset): void {
  if (named.info.token) errors.tokenWithoutHook(named.info);
  else call.payment.requireExactly(named);
}
