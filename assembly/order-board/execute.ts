import { integerText } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Response } from "../cosmwasm/response";
import { decimalText } from "./decimal";
import * as errors from "./errors";
import { Market, nextSequence } from "./market";
import { readOrder } from "./messages";
import { findOrder, removeOrder } from "./order";

export function place(body: Json, payment: Payment, now: Environment, response: Response): void {
  const order = readOrder(body, now);
  payment.requireExactly(Market.load().deposit);
  if (refused()) return;
  if (order.owner.equals(payment.sender)) return errors.refundToSender(payment.sender);
  if (findOrder(order.owner)) return errors.orderExists(order.owner);
  order.sequence = nextSequence(now);
  order.save();
  const event = response.attributes.add("action", "place").add("sequence", integerText(order.sequence));
  event.add("owner", order.owner.text).add("order_type", order.typeText);
  event.add("quantity", decimalText(order.quantity)).add("price", decimalText(order.price));
  if (order.contact.length > 0) event.add("contact", order.contact.toText());
}

export function take(body: Json, payment: Payment, now: Environment, response: Response): void {
  body.refuseUnread();
  payment.requireNothing();
  if (refused()) return;
  const owner = payment.sender;
  if (!removeOrder(owner)) return errors.orderNotFound(owner);
  response.send(owner, Market.load().deposit);
  const event = response.attributes.add("action", "take");
  event.add("sequence", integerText(nextSequence(now))).add("owner", owner.text);
}
