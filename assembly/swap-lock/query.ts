import { integerText } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { Json } from "../cosmwasm/json-value";
import { nextPage, Page } from "../cosmwasm/paging";
import { refused } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { queryResult, refusalResult } from "../cosmwasm/response";
import { readEntry } from "../cosmwasm/storage";
import { FoundLockAnswer, lockAnswer, LocksAnswer, StatusAnswer } from "./answers";
import { locksPrefix, migratedKey } from "./keys";
import { findLock, Lock } from "./lock";
import { readDigest } from "./messages";

export function answer(message: Json, now: Environment): Region {
  const body = message.variant();
  if (body.isNamed("lock")) return lock(body, now);
  if (body.isNamed("locks")) return locks(body);
  if (body.isNamed("status")) {
    body.refuseUnread();
    const migrated = readEntry(migratedKey()) !== null;
    return queryResult<StatusAnswer>({ migrated, time: integerText(now.timeNanos) });
  }
  body.rejectVariant("lock, locks or status");
  return refusalResult();
}

/** The time comes with the lock, so that "absent, and now too late" is one reading of one state. */
function lock(body: Json, now: Environment): Region {
  const id = readDigest(body.field("id"));
  body.refuseUnread();
  if (refused()) return refusalResult();
  const lock = findLock(id);
  return queryResult<FoundLockAnswer>({
    lock: lock ? lockAnswer(id, lock) : null,
    time: integerText(now.timeNanos),
  });
}

function locks(body: Json): Region {
  const page = Page.read(body);
  body.refuseUnread();
  if (refused()) return refusalResult();
  const prefix = locksPrefix();
  const answer = new LocksAnswer();
  const cursor = page.open(prefix);
  while (answer.locks.length < page.limit && cursor.next()) {
    const id = cursor.key.slice(prefix.length, cursor.key.length);
    answer.locks.push(lockAnswer(id, Lock.decode(cursor.value)));
  }
  const lastKey = cursor.key;
  if (answer.locks.length == page.limit && cursor.next()) answer.next = nextPage(prefix, lastKey);
  return queryResult<LocksAnswer>(answer);
}
