// Every refusal that is about locks. Those about JSON, addresses and attached funds are in cosmwasm/.
import { integerText } from "../cosmwasm/amount";
import { Environment } from "../cosmwasm/environment";
import { refuse } from "../cosmwasm/refusal";
import { Region } from "../cosmwasm/region";
import { hexText } from "./hex";

function times(field: string, nanos: u64, now: Environment): string {
  return field + " is " + integerText(nanos) + " ns, the chain's time is " + integerText(now.timeNanos);
}

export function notOneAsset(count: i32): void {
  refuse("one asset needed: a lock holds one coin or token, " + integerText(count) + " sent");
}

export function tooLate(field: string, nanos: u64, now: Environment): void {
  refuse("too late: " + times(field, nanos, now));
}

export function tooEarly(deadlineNanos: u64, now: Environment): void {
  refuse("too early to refund: " + times("deadline", deadlineNanos, now));
}

export function lockExists(id: Region): void {
  refuse("lock exists: this sender has locked this asset under this hash before, as " + hexText(id));
}

export function lockNotFound(id: Region): void {
  refuse("lock not found: no lock has the id " + hexText(id));
}

export function lockClosed(id: Region, outcome: string): void {
  refuse("lock closed: " + hexText(id) + " was " + outcome);
}

export function wrongSecret(given: Region, needed: Region): void {
  refuse("wrong secret: its hash is " + hexText(given) + ", the lock's is " + hexText(needed));
}
