// The limit order contract's entry points.
import { Environment } from "../cosmwasm/environment";
import { parseMessage } from "../cosmwasm/json-parser";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { replyPayload } from "../cosmwasm/reply";
import { Response } from "../cosmwasm/response";
import { adoptState, recordVersion } from "../cosmwasm/version";
import { Call } from "./call";
import { run } from "./execute";
import { readAssets } from "./fields";
import { FORMAT_VERSION } from "./keys";
import { holdFailedPayout } from "./ledger";
import { MAX_LIST_ITEMS } from "./limits";
import { setMinimum } from "./minimums";
import { answer } from "./query";

export { allocate, deallocate, interface_version_8, requires_iterator } from "../cosmwasm/exports";

const NAME = "limitbook:limit-order";

/** Older chains drop a submessage's payload, and with it the record of a payout that failed. */
export function requires_cosmwasm_2_0(): void {}

export function instantiate(_env: Region, info: Region, msg: Region): Region {
  const body = parseMessage(msg);
  const minimums = readAssets(body.optional("min_order_sizes"), MAX_LIST_ITEMS);
  body.refuseUnread();
  Payment.read(info).requireNothing();
  if (!refused()) {
    for (let i = 0; i < minimums.length; i++) setMinimum(minimums[i]);
    recordVersion(NAME, FORMAT_VERSION);
  }
  return new Response().finish();
}

export function execute(env: Region, info: Region, msg: Region): Region {
  const now = Environment.read(env);
  const payment = Payment.read(info);
  const message = parseMessage(msg);
  const body = message.variant();
  const hook = body.isNamed("receive") ? payment.openHook(body, now) : null;
  const call = new Call(now, hook ? hook.payment : payment);
  run(call, hook ? hook.message : message, hook ? hook.tokens : null);
  return call.response.finish();
}

export function query(env: Region, msg: Region): Region {
  return answer(parseMessage(msg), Environment.read(env));
}

/** Only guarded payouts ask for a reply, and only when they fail. */
export function reply(_env: Region, msg: Region): Region {
  const response = new Response();
  const payload = replyPayload(msg);
  if (!refused()) holdFailedPayout(payload, response);
  return response.finish();
}

export function migrate(_env: Region, msg: Region): Region {
  parseMessage(msg).refuseUnread();
  if (!refused()) adoptState(NAME, FORMAT_VERSION);
  return new Response().finish();
}
