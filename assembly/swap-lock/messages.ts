// The messages, read strictly. Checks that need no state are made here.
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { Payment } from "../cosmwasm/payment";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import * as errors from "./errors";
import { decodeHex } from "./hex";
import { DIGEST_BYTES, Lock } from "./lock";

export function readDigest(json: Json): Region {
  const bytes = decodeHex(json.bytes(), DIGEST_BYTES);
  if (bytes) return bytes;
  json.rejectValue("32 bytes as 64 hex digits");
  return Region.reserve(0);
}

function readFutureTime(json: Json, now: Environment): u64 {
  const nanos = json.quotedInteger();
  if (now.timeNanos >= nanos) errors.tooLate(json.key.toText(), nanos, now);
  return nanos;
}

/** Null if the call is refused. */
export function readLock(body: Json, payment: Payment, now: Environment): Lock | null {
  const recipient = now.readRecipient(body.field("recipient"));
  const hash = readDigest(body.field("hash"));
  const deadlineNanos = readFutureTime(body.field("deadline"), now);
  // It bounds how long a transaction may linger in a mempool: after it, a lock that is absent stays absent.
  const lockBefore = body.optional("lock_before");
  if (lockBefore) readFutureTime(lockBefore, now);
  const referenceField = body.optional("reference");
  const reference = referenceField ? readDigest(referenceField) : null;
  body.refuseUnread();
  if (payment.assets.length != 1) errors.notOneAsset(payment.assets.length);
  if (refused()) return null;
  return new Lock(payment.sender, recipient, payment.assets[0], hash, deadlineNanos, reference);
}
