// Anyone may redeem or refund. The funds go only where the lock says.
import { integerText } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { Response } from "../cosmwasm/response";
import * as errors from "./errors";
import { hexText } from "./hex";
import { findLock, Lock, Outcome } from "./lock";
import { readDigest, readLock } from "./messages";
import { sha256 } from "./sha256";

export function lock(body: Json, payment: Payment, now: Environment, response: Response): void {
  const lock = readLock(body, payment, now);
  if (!lock) return;
  const id = lock.computeId();
  if (findLock(id)) return errors.lockExists(id);
  lock.save(id);
  const event = response.attributes.add("action", "lock").add("id", hexText(id));
  event.add("sender", lock.sender.text).add("recipient", lock.recipient.text).add("asset", lock.asset.text);
  event.add("hash", hexText(lock.hash)).add("deadline", integerText(lock.deadlineNanos));
}

/** Reads the rest of a `redeem` or `refund`. Null if the call is refused. */
function openLock(id: Region, body: Json, payment: Payment): Lock | null {
  body.refuseUnread();
  payment.requireNothing();
  if (refused()) return null;
  const lock = findLock(id);
  const outcome = Outcome.find(id);
  if (!lock) errors.lockNotFound(id);
  if (outcome) errors.lockClosed(id, outcome.text);
  return refused() ? null : lock;
}

export function redeem(body: Json, payment: Payment, now: Environment, response: Response): void {
  const id = readDigest(body.field("id"));
  const secret = readDigest(body.field("secret"));
  const lock = openLock(id, body, payment);
  if (!lock) return;
  if (now.timeNanos >= lock.deadlineNanos) return errors.tooLate("deadline", lock.deadlineNanos, now);
  const hash = sha256(secret);
  if (!hash.equals(lock.hash)) return errors.wrongSecret(hash, lock.hash);
  new Outcome(secret).save(id);
  response.send(lock.recipient, lock.asset);
  response.attributes.add("action", "redeem").add("id", hexText(id)).add("secret", hexText(secret));
}

export function refund(body: Json, payment: Payment, now: Environment, response: Response): void {
  const id = readDigest(body.field("id"));
  const lock = openLock(id, body, payment);
  if (!lock) return;
  if (now.timeNanos < lock.deadlineNanos) return errors.tooEarly(lock.deadlineNanos, now);
  new Outcome(null).save(id);
  response.send(lock.sender, lock.asset);
  response.attributes.add("action", "refund").add("id", hexText(id));
}
