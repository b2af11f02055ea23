// Reasons not to take a step that the rules allow. To the rules such a party is merely away, which they allow here too.
import type { Purse } from "./leg";
import type { Situation, Step } from "./rules/step";
import { otherThan, type Role, ROLES } from "./terms";

/** What a step would put at stake for the first time, in words. Until then the party can still let the swap go. */
export function ventureOf(
  role: Role,
  step: Step,
  { locks }: Situation,
): "locking" | "revealing the secret" | undefined {
  if (step.do === "lock") return locks[role]?.state === "absent" ? "locking" : undefined;
  if (step.do !== "store") return undefined;
  if (role === "maker") return step.stage === "locking" ? "locking" : undefined;
  return step.stage === "redeeming" ? "revealing the secret" : undefined;
}

/** `purses`, and the chain that gives the cause, are by the party that pays there. */
export async function causeToHoldBack(
  role: Role,
  step: Step,
  situation: Situation,
  purses: Readonly<Record<Role, Purse>>,
): Promise<{ why: string; payer: Role } | undefined> {
  const { terms } = situation;
  const venture = ventureOf(role, step, situation);
  if (!venture) return undefined;
  for (const payer of venture === "locking" ? [otherThan(role), role] : [otherThan(role)]) {
    const trouble = await purses[payer].feeTrouble(BigInt(terms[payer].amount));
    if (trouble) return { why: `not ${venture}, because ${trouble}`, payer };
  }
  return undefined;
}

/** What could keep a spend of an open Bitcoin lock out of the blocks. A node that fails is told of elsewhere. */
export async function feeWarnings(
  { terms, locks, stage }: Situation,
  purses: Readonly<Record<Role, Purse>>,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const payer of stage === "holding" ? [] : ROLES) {
    const state = locks[payer]?.state;
    if (!purses[payer].isBitcoin || (state !== "open" && state !== "pending")) continue;
    const trouble = await purses[payer].feeTrouble(BigInt(terms[payer].amount)).catch(() => undefined);
    if (trouble) warnings.push(`your transactions may get into no block: ${trouble}`);
  }
  return warnings;
}
