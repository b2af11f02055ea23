// A transaction that came to a node as bytes: what it holds, and how it is checked, simulated and run.
import type { Bytes } from "../../vm/bytes";
import { findAccount } from "../bank/accounts";
import type { Coin } from "../types";
import { type Context, newContext, type Scope } from "./context";
import { GasMeter } from "./gas-meter";
import { spellHash, transactionInEnv } from "./hash";
import type { Message } from "./messages";
import { withNodeAdvice } from "./node-advice";
import { admitSigned, type Stage } from "./signed-ante";
import { asFailure, type Receipt, runAdmitted } from "./transaction";

/** A `SignerInfo` with its signature. */
export interface Signature {
  /** Only a simulation may leave it out. */
  readonly publicKey: { readonly typeUrl: string; readonly key: Bytes } | undefined;
  readonly sequence: bigint;
  readonly bytes: Bytes;
  readonly isAmino: boolean;
  /** Why it is not this key's signature for this account, or undefined if it is. */
  fault(key: Bytes, accountNumber: number): string | undefined;
}

/** Its messages have passed `checkMessage`, and its addresses are in their stored spelling. */
export interface SignedTx {
  readonly bytes: Bytes;
  /** The SHA-256 of `bytes`. */
  readonly hash: Bytes;
  readonly messages: readonly Message[];
  /** One for each message. */
  readonly senders: readonly string[];
  /** Who must sign, in order: each sender once, and then the payer. */
  readonly signers: readonly string[];
  readonly signatures: readonly Signature[];
  readonly memoBytes: number;
  readonly fee: readonly Coin[];
  readonly gasLimit: number;
  readonly payer: string;
  readonly granter: string | undefined;
  /** 0 for none. */
  readonly timeoutHeight: number;
  /** 0 for none. */
  readonly timeoutNanos: bigint;
  readonly isUnordered: boolean;
}

/** What a transaction comes to without its messages. */
const bareReceipt = (context: Context, tx: SignedTx, failure: Receipt["failure"]): Receipt => ({
  hash: spellHash(tx.hash).hex,
  height: context.height,
  bytes: tx.bytes,
  gasWanted: context.gas.limit,
  gasUsed: context.gas.used,
  events: [],
  responses: [],
  trace: [],
  failure,
});

/** A refusal leaves the state as it was. */
function refusalOf(context: Context, tx: SignedTx, stage: Stage): Receipt["failure"] {
  const restore = context.store.savepoint();
  try {
    admitSigned(context, tx, stage);
    return undefined;
  } catch (error) {
    restore();
    return asFailure(error, context.gas);
  }
}

function run(scope: Scope, tx: SignedTx, stage: Stage, gasLimit: number): Receipt {
  const context = newContext(scope, new GasMeter(gasLimit), []);
  const refusal = refusalOf(context, tx, stage);
  if (refusal || stage.name === "check") return bareReceipt(context, tx, refusal);
  const receipt = runAdmitted(context, tx, tx.bytes, spellHash(tx.hash).hex);
  return receipt.failure ? { ...receipt, failure: withNodeAdvice(receipt.failure) } : receipt;
}

/** What a node does before it takes a transaction into its mempool. `leastFee` is in the coin that pays for gas. */
export const checkSigned = (scope: Scope, tx: SignedTx, leastFee: Coin | undefined): Receipt =>
  run(scope, tx, { name: "check", leastFee }, tx.gasLimit);

export const simulateSigned = (scope: Scope, tx: SignedTx, gasLimit: number): Receipt =>
  run(scope, tx, { name: "simulate" }, gasLimit);

/** Such a transaction can never run, and may be the copy of one that has. */
export const hasUsedSequence = (context: Context, { signers, signatures }: SignedTx): boolean =>
  signatures.some(({ sequence }, index) => sequence < (findAccount(context, signers[index])?.sequence ?? 0));

/** One that is refused here is in its block all the same, with no events, and changes nothing. */
export const runSigned = (scope: Scope, tx: SignedTx, index: number): Receipt =>
  run(
    { ...scope, transaction: transactionInEnv(index, spellHash(tx.hash)) },
    tx,
    { name: "deliver" },
    tx.gasLimit,
  );
