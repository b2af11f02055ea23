// The hash time lock's entry points.
import { asciiBytes } from "../cosmwasm/byte-writer";
import { Environment } from "../cosmwasm/environment";
import { parseMessage } from "../cosmwasm/json-parser";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { Response } from "../cosmwasm/response";
import { writeEntry } from "../cosmwasm/storage";
import { adoptState, recordVersion } from "../cosmwasm/version";
import { lock, redeem, refund } from "./execute";
import { FORMAT_VERSION, migratedKey } from "./keys";
import { answer } from "./query";

export { allocate, deallocate, interface_version_8, requires_iterator } from "../cosmwasm/exports";

const NAME = "limitbook:swap-lock";

export function instantiate(_env: Region, info: Region, msg: Region): Region {
  parseMessage(msg).refuseUnread();
  Payment.read(info).requireNothing();
  if (!refused()) recordVersion(NAME, FORMAT_VERSION);
  return new Response().finish();
}

export function execute(env: Region, info: Region, msg: Region): Region {
  const now = Environment.read(env);
  const payment = Payment.read(info);
  const body = parseMessage(msg).variant();
  const response = new Response();
  if (body.isNamed("receive")) {
    const hook = payment.openHook(body, now);
    const inner = hook.message.variant();
    if (inner.isNamed("lock")) lock(inner, hook.payment, now, response);
    else inner.rejectVariant("a hook: lock");
  } else if (body.isNamed("lock")) lock(body, payment, now, response);
  else if (body.isNamed("redeem")) redeem(body, payment, now, response);
  else if (body.isNamed("refund")) refund(body, payment, now, response);
  else body.rejectVariant("lock, redeem, refund or receive");
  return response.finish();
}

export function query(env: Region, msg: Region): Region {
  return answer(parseMessage(msg), Environment.read(env));
}

/**
 * Earlier code could have written locks with no funds behind them, and neither the checksum nor a cleared
 * admin would show it. So a migration leaves a mark that the `status` query reports.
 */
export function migrate(_env: Region, msg: Region): Region {
  parseMessage(msg).refuseUnread();
  if (!refused()) adoptState(NAME, FORMAT_VERSION);
  if (!refused()) writeEntry(migratedKey(), asciiBytes("1"));
  return new Response().finish();
}
