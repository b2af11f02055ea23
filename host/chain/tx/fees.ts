// What becomes of a fee that is "auto" or a multiplier, and of one that is too low.
import type { Ledger } from "../blocks/ledger";
import { ChainError, fail } from "../errors";
import type { Price } from "../settings";
import type { Coin, Fee } from "../types";
import { requireLeastFee, type Transaction } from "./ante";
import { checked } from "./arguments";
import { MAX_GAS_LIMIT } from "./gas-meter";
import { runTransaction } from "./transaction";

/** CosmJS's. */
const AUTO_MULTIPLIER = 1.4;
export const UPLOAD_MULTIPLIER = 1.1;
/** About what it costs to pay a fee. No simulation counts it. */
const FEE_GAS = 18_000;

export const estimate = (ledger: Ledger, tx: Transaction): number =>
  ledger.simulate({ ...tx, timeoutHeight: 0, isSimulation: true });

function feeAt({ units, perGas, denom }: Price, gas: number): Coin[] {
  const amount = (BigInt(gas) * units + perGas - 1n) / perGas;
  return amount > 0n ? [{ denom, amount: String(amount) }] : [];
}

export const checkLeastFee = (tx: Transaction, price: Price): void =>
  checked(() => requireLeastFee(tx.fee, feeAt(price, tx.gasLimit)[0]));

/** As CosmJS would send it. It throws if the simulation fails. */
export function withEstimatedFee(
  ledger: Ledger,
  tx: Transaction,
  fee: Extract<Fee, "auto" | number>,
  price: Price,
): Transaction {
  const gasLimit = Math.ceil(estimate(ledger, tx) * (fee === "auto" ? AUTO_MULTIPLIER : fee));
  if (gasLimit > MAX_GAS_LIMIT)
    throw new ChainError(
      fail.invalidRequest(`the multiplier ${fee} gives ${gasLimit} gas; the most is ${MAX_GAS_LIMIT}`),
    );
  return { ...tx, gasLimit, fee: feeAt(price, gasLimit) };
}

const hasWarned = new WeakSet<Ledger>();

/**
 * For a free transaction: the gas that the multiplier gives, if that is too little. Any other goes out as with "auto",
 * so that its gas and its failures are what they have always been.
 */
export function limitIfTooLow(ledger: Ledger, tx: Transaction, multiplier: number): number | undefined {
  let gasLimit: number;
  let gasUsed: number;
  try {
    gasLimit = Math.ceil(estimate(ledger, tx) * multiplier);
    if (gasLimit >= tx.gasLimit) return undefined;
    const trial = ledger.read((context) => runTransaction(context, { ...tx, gasLimit }));
    gasUsed = trial.gasUsed;
  } catch (error) {
    if (error instanceof ChainError) return undefined;
    throw error;
  }
  if (gasUsed > gasLimit) return gasLimit;
  if (gasUsed + FEE_GAS > gasLimit && !hasWarned.has(ledger)) {
    hasWarned.add(ledger);
    process.emitWarning(
      `the gas multiplier ${multiplier} leaves ${gasLimit - gasUsed} gas, and paying a fee on a node takes about ` +
        `${FEE_GAS}; raise it, or give Chain the option gasPrice to pay as on a node`,
    );
  }
  return undefined;
}
