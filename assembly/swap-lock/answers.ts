// The queries' answers, as json-as writes them.
import { integerText } from "../cosmwasm/amount";
import { AssetAnswer, assetAnswer } from "../cosmwasm/asset-answer";
import { Region } from "../cosmwasm/region";
import { hexText } from "./hex";
import { Lock, Outcome } from "./lock";

@json
export class LockAnswer {
  id: string = "";
  sender: string = "";
  recipient: string = "";
  asset!: AssetAnswer;
  hash: string = "";
  deadline: string = "";
  reference: string | null = null;
  state: string = "";
  secret: string | null = null;
}

@json
export class FoundLockAnswer {
  lock: LockAnswer | null = null;
  time: string = "";
}

@json
export class LocksAnswer {
  locks: LockAnswer[] = [];
  next: string | null = null;
}

@json
export class StatusAnswer {
  migrated: bool = false;
  time: string = "";
}

export function lockAnswer(id: Region, lock: Lock): LockAnswer {
  const outcome = Outcome.find(id);
  const secret = outcome ? outcome.secret : null;
  const reference = lock.reference;
  return {
    id: hexText(id),
    sender: lock.sender.text,
    recipient: lock.recipient.text,
    asset: assetAnswer(lock.asset),
    hash: hexText(lock.hash),
    deadline: integerText(lock.deadlineNanos),
    reference: reference ? hexText(reference) : null,
    state: outcome ? outcome.text : "open",
    secret: secret ? hexText(secret) : null,
  };
}
