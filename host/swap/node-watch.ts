// Tells the user of a node that has stalled or stays away while funds depend on it.
import { reasonOf } from "../client/errors";
import type { Journal } from "./journal";
import { bearingsOf, type Situation } from "./rules/step";
import { beginRevealBy, marginOf, timeText } from "./rules/timing";
import { type Role, ROLES } from "./terms";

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
}
