// Tells the user of a node that stalls or fails, and of fees or a transaction in trouble, while funds depend on it.
import { reasonOf } from "../client/errors";
import type { Journal } from "./journal";
import { bearingsOf, type Sending, sendingName, type Situation } from "./rules/step";
import { beginRevealBy, marginOf, redeemBy, SECOND, timeText } from "./rules/timing";
import { isOnBitcoin, otherThan, type Role, ROLES } from "./terms";

/** A refusal that lasts this long is unlikely to pass by itself. */
const FAILING_NANOS = 20n * SECOND;

function advice(role: Role, { stage, terms, timing }: Situation): string {
  const mend = "Mend it, or name another node and run this again";
  if (stage === "holding") return `${mend}; nothing is locked yet`;
  if (role === "maker")
    return `${mend}, by ${timeText(terms.maker.deadline)}: after that the swap can be lost`;
  if (stage === "locking")
    return `${mend}, by ${timeText(beginRevealBy(terms, timing))}: after that the trade is off`;
  return `${mend}, at once: the secret may be out, and the swap can be lost`;
}

export class NodeWatch {
  /** For each chain in trouble, when to speak of it next. */
  private readonly alertAt = new Map<Role, bigint>();
  private readonly alerted = new Set<Role>();
  /** For each subject, when to speak of it again. */
  private readonly repeatAt = new Map<string, bigint>();
  private missesTakersLock = false;
  private sendingAlertAt: bigint | undefined;

  constructor(private readonly journal: Journal) {}

  /** Each by the party that pays there. */
  troubledChains(situation: Situation, failures: Partial<Record<Role, unknown>>): Role[] {
    const { role } = this.journal.record;
    const { now, stalled } = bearingsOf(role, situation);
    const pause = marginOf(situation.timing) / 2n;
    return ROLES.filter((payer) => {
      const [lock, { chain_id }] = [situation.locks[payer], situation.terms[payer]];
      const hasStalled = stalled.includes(payer);
      if (!hasStalled && !(payer in failures)) {
        this.alertAt.delete(payer);
        if (this.alerted.delete(payer)) this.journal.log(`a node of ${chain_id} is up to date again`);
        return false;
      }
      // A failed request is told as "trying again", and is worth an alert only if that lasts.
      if (!this.alertAt.has(payer)) this.alertAt.set(payer, hasStalled ? now : now + pause / 5n);
      if (now >= this.alertAt.get(payer)!) {
        const trouble = hasStalled
          ? `has stalled: its newest block is from ${timeText(lock!.newestBlock)}`
          : `keeps failing: ${reasonOf(failures[payer])}`;
        this.journal.voice.alert(`the node of ${chain_id} ${trouble}. ${advice(role, situation)}`);
        this.alertAt.set(payer, now + pause);
        this.alerted.add(payer);
      }
      return true;
    });
  }

  /** After each try. A lock that is late costs only the trade. */
  noteSending(sending: Sending, hurry: number, situation: Situation, failure?: unknown): void {
    if (sending === "lock") return;
    const { terms, timing } = situation;
    const { role } = this.journal.record;
    const { now } = bearingsOf(role, situation);
    const margin = marginOf(timing);
    const patience = failure && margin / 10n > FAILING_NANOS ? FAILING_NANOS : margin / 10n;
    this.sendingAlertAt ??= failure && hurry > 0 ? now : now + patience;
    if (now < this.sendingAlertAt || !(failure || hurry > 0)) return;
    this.sendingAlertAt = now + margin / 4n;
    const { chain_id } = terms[sending === "redeem" ? otherThan(role) : role];
    const trouble = failure ? `keeps failing: ${reasonOf(failure)}` : "is still in no block";
    const isAtStake = sending === "redeem" || (role === "maker" && isOnBitcoin(terms.maker));
    const stake = isAtStake
      ? `. From ${timeText(redeemBy(terms[otherThan(role)], timing))} on, the swap can be lost`
      : "";
    const what = sendingName(sending, situation.locks[role]);
    this.journal.voice.alert(`the ${what} on ${chain_id} ${trouble}${stake}`);
  }

  /** A lock that was deep, and is gone, leaves the maker the only one with funds locked. */
  noteTakersLock({ stage, terms, locks }: Situation): void {
    if (this.journal.record.role !== "maker" || stage === "holding" || !locks.taker) return;
    const isGone = locks.taker.state === "absent";
    if (isGone && !this.missesTakersLock) {
      this.journal.voice.alert(
        `the taker's lock was deep in ${terms.taker.chain_id}, and the node now shows it in no block: ` +
          "the chain was reorganised, or the node is behind. The swap can be lost if it does not come back",
      );
    }
    this.missesTakersLock = isGone;
  }

  noteHolding(cause: string | undefined, situation: Situation): void {
    this.remind("holding", cause ? [cause] : [], situation);
  }

  noteFees(warnings: readonly string[], situation: Situation): void {
    this.remind("fees", warnings, situation);
  }

  forgetSending(): void {
    this.sendingAlertAt = undefined;
  }

  /** At once, and then each quarter of a margin while there is something to say. */
  private remind(subject: string, texts: readonly string[], { wallClock, timing }: Situation): void {
    if (texts.length === 0) return void this.repeatAt.delete(subject);
    if (wallClock < (this.repeatAt.get(subject) ?? 0n)) return;
    this.repeatAt.set(subject, wallClock + marginOf(timing) / 4n);
    for (const text of texts) this.journal.voice.alert(text);
  }
}
