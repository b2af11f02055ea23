// What a transaction in a block adds to a leg's notes.
import { addressOf } from "./address";
import type { SeenTransaction } from "./answers";
import { isWitnessOf, type Lock, secretIn } from "./lock-script";
import type { Network } from "./networks";
import type { Notes, Payment } from "./notes";

/** Anyone can pay the address, so only this many of others' payments are noted, of the right amount and of wrong ones. */
const MAX_OTHER_PAYMENTS = 16;

export function withPayment(payments: Payment[], payment: Payment, lock: Lock): Payment[] {
  const isRight = ({ amount }: Payment): boolean => BigInt(amount) === lock.amount;
  const alike = payments.filter((other) => isRight(other) === isRight(payment));
  return payment.from === "sender" || alike.length < MAX_OTHER_PAYMENTS ? [...payments, payment] : payments;
}

export function withTransaction(
  notes: Notes,
  seen: SeenTransaction,
  height: number,
  lock: Lock,
  network: Network,
): Notes {
  const { txid, inputs, outputs, maturity } = seen;
  let { payments, spends, secret } = notes;
  const watched = [...payments, ...(notes.funding ?? [])];
  for (const { outpoint, witness } of inputs) {
    const shown = secretIn(witness, lock);
    secret ??= shown;
    if (!watched.some((coin) => coin.outpoint === outpoint)) continue;
    const [only] = outputs.length === 1 ? outputs : [];
    const address = only && addressOf(only.script, network);
    const payout = address ? { address, amount: String(only.amount) } : undefined;
    spends = [...spends, { outpoint, txid, height, kind: shown ? "redeem" : "other", payout }];
  }
  const paid = outputs.filter(({ script }) => script === lock.output);
  const isSenders = paid.length > 0 && inputs.some(({ witness }) => isWitnessOf(witness, lock.sender));
  for (const { outpoint, amount } of paid) {
    const from = isSenders ? "sender" : "other";
    payments = withPayment(payments, { outpoint, amount: String(amount), height, maturity, from }, lock);
  }
  return { ...notes, payments, spends, secret };
}
