// The queries that take a message through its checks and stop there.
import { Address } from "../cosmwasm/address";
import { amountText } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { queryResult, refusalResult } from "../cosmwasm/response";
import { assetAnswers, FillAnswer, MatchAnswer, PlacementAnswer, SwapAnswer } from "./answers";
import { Call } from "./call";
import { readPositiveAmount } from "./fields";
import { FillById, MatchOrders } from "./filling";
import { Stop } from "./matching";
import { NewOrder, Swap } from "./placing";
import { SelfTrade } from "./taker";

/** Ends the parsing of a query. Null if it was refused. */
function begin(body: Json, now: Environment, sender: Address = Address.nobody()): Call | null {
  body.refuseUnread();
  return refused() ? null : new Call(now, new Payment(sender, []), true);
}

function readSender(body: Json, isNeeded: bool): Address {
  return isNeeded || body.optional("sender") ? Address.read(body.field("sender")) : Address.nobody();
}

export function simulateOrder(body: Json, now: Environment): Region {
  const order = NewOrder.ofQuantity(body);
  const needsSender = order.clientId !== null || order.conditions.selfTrade != SelfTrade.Trade;
  const call = begin(body, now, readSender(body, needsSender));
  if (!call) return refusalResult();
  order.check(call);
  const placement = order.placement!;
  return queryResult<PlacementAnswer>({
    spent: amountText(placement.taker.spent),
    received: amountText(placement.taker.received),
    resting: amountText(placement.taker.left - placement.unfilled),
    locked: amountText(placement.locked),
    unfilled: amountText(placement.unfilled),
    fills: placement.matching.fillCount,
    max_fills_reached: placement.stoppedAtMaxFills,
    stopped: placement.stopped,
  });
}

export function simulateSwap(body: Json, now: Environment): Region {
  const swap = new Swap(body, null);
  const call = begin(body, now, readSender(body, swap.conditions.selfTrade != SelfTrade.Trade));
  if (!call) return refusalResult();
  swap.check(call);
  const placement = swap.placement!;
  return queryResult<SwapAnswer>({
    spent: amountText(placement.taker.spent),
    received: amountText(placement.taker.received),
    refund: amountText(placement.unfilled),
    fills: placement.matching.fillCount,
    max_fills_reached: placement.stoppedAtMaxFills,
  });
}

export function simulateFill(body: Json, now: Environment): Region {
  const target = new FillById(body);
  const amount = body.optional("amount") ? readPositiveAmount(body, "amount") : null;
  const call = begin(body, now);
  const order = call ? target.find(call) : null;
  if (!order) return refusalResult();
  const fill = target.plan(call!, order, order.asked(amount ? amount : order.askLeft));
  const spent = fill.paid == order.askLeft ? fill.paid : order.price.cost(fill.sold);
  return queryResult<FillAnswer>({ spent: amountText(spent), received: amountText(fill.sold) });
}

export function simulateMatch(body: Json, now: Environment): Region {
  const message = new MatchOrders(body);
  const call = begin(body, now);
  if (!call) return refusalResult();
  const matching = message.plan(call);
  return queryResult<MatchAnswer>({
    surplus: assetAnswers(message.surplus),
    fills: matching.fillCount,
    // Callers take any step to mean that `match_orders` has something to do.
    steps: matching.steps.length > 0 ? matching.turnsUsed : 0,
    max_fills_reached: matching.stop == Stop.MaxFills,
  });
}
