// The order board's entry points. It lists orders for assets that live elsewhere, and holds only deposits.
import { Environment } from "../cosmwasm/environment";
import { parseMessage } from "../cosmwasm/json-parser";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { Response } from "../cosmwasm/response";
import { adoptState, recordVersion } from "../cosmwasm/version";
import { place, take } from "./execute";
import { FORMAT_VERSION } from "./keys";
import { readMarket } from "./messages";
import { answer } from "./query";

export { allocate, deallocate, interface_version_8, requires_iterator } from "../cosmwasm/exports";

const NAME = "limitbook:order-board";

export function instantiate(env: Region, info: Region, msg: Region): Region {
  const market = readMarket(parseMessage(msg), Environment.read(env));
  Payment.read(info).requireNothing();
  if (!refused()) {
    market.save();
    recordVersion(NAME, FORMAT_VERSION);
  }
  return new Response().finish();
}

export function execute(env: Region, info: Region, msg: Region): Region {
  const now = Environment.read(env);
  const payment = Payment.read(info);
  const body = parseMessage(msg).variant();
  const response = new Response();
  if (body.isNamed("place")) place(body, payment, now, response);
  else if (body.isNamed("take")) take(body, payment, now, response);
  else body.rejectVariant("place or take");
  return response.finish();
}

export function query(_env: Region, msg: Region): Region {
  return answer(parseMessage(msg));
}

export function migrate(_env: Region, msg: Region): Region {
  parseMessage(msg).refuseUnread();
  if (!refused()) adoptState(NAME, FORMAT_VERSION);
  return new Response().finish();
}
