// Takes an execute message through the three phases of action.ts.
import { Asset } from "../cosmwasm/asset";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { refused } from "../cosmwasm/refusal";
import { Action, Report } from "./action";
import { Batch } from "./batch";
import { Call } from "./call";
import { CancelAll, CancelOrder, RefundExpired } from "./closing";
import { ExecuteOrder, MatchOrders } from "./filling";
import { Deposit, Withdraw } from "./funding";
import { NewOrder, Swap } from "./placing";
import { UpdateOrder } from "./updating";

const HOOKS = "place_order, submit_order, execute_order, swap, update_order, batch or deposit";
const DIRECT_ONLY = "receive, cancel_order, cancel_all, match_orders, refund_expired, withdraw, claim, ";

/** `tokens` is set when the message is the hook of a CW20 `send`. */
export function run(call: Call, message: Json, tokens: Asset | null): void {
  const body = message.variant();
  const action = read(body, tokens, call.now);
  body.refuseUnread();
  if (!action || refused()) return;

  action.admit(call);
  action.check(call);
  if (refused()) return;

  const report = new Report(call.response.attributes.add("action", body.key.toText()));
  action.apply(call, report);
  call.requireFundsInOrder();
  if (refused()) return;

  call.ledger.close(call.response);
  call.response.data = report.result;
}

function read(body: Json, tokens: Asset | null, now: Environment): Action | null {
  if (body.isNamed("place_order")) return NewOrder.ofQuantity(body);
  if (body.isNamed("submit_order")) return NewOrder.ofTotals(body, tokens);
  if (body.isNamed("execute_order")) return new ExecuteOrder(body, tokens);
  if (body.isNamed("swap")) return Swap.read(body, tokens, now);
  if (body.isNamed("update_order")) return new UpdateOrder(body);
  if (body.isNamed("batch")) return new Batch(body);
  if (body.isNamed("deposit")) return new Deposit();
  if (!tokens) {
    if (body.isNamed("cancel_order")) return new CancelOrder(body);
    if (body.isNamed("cancel_all")) return new CancelAll(body);
    if (body.isNamed("refund_expired")) return new RefundExpired(body);
    if (body.isNamed("withdraw") || body.isNamed("claim")) return new Withdraw(body, now);
    if (body.isNamed("match_orders")) return MatchOrders.read(body);
  }
  body.rejectVariant((tokens ? "a hook: " : DIRECT_ONLY) + HOOKS);
  return null;
}
