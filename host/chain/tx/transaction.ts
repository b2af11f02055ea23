import type { Bytes } from "../../vm/bytes";
import { OutOfGas } from "../../vm/errors";
import { addAccount, findAccount } from "../bank/accounts";
import { sha256 } from "../bank/addresses";
import { admit, encodeTransaction, type Transaction } from "./ante";
import { type Context, newContext, type Scope } from "./context";
import { ChainError, fail, Failure, inContext, Panic } from "../errors";
import { memoize } from "../memoize";
import { GasMeter } from "./gas-meter";
import { quickHash, spellHash, transactionInEnv, type TxHash } from "./hash";
import { checkMessage } from "./checks";
import { moduleOf, typeUrl } from "./messages";
import { route } from "./router";
import type { CallTrace, Event } from "../types";

export interface Receipt {
  readonly hash: string;
  readonly height: number;
  readonly bytes: Bytes;
  readonly gasWanted: number;
  readonly gasUsed: number;
  readonly events: readonly Event[];
  readonly responses: readonly { readonly typeUrl: string; readonly value: Bytes }[];
  readonly trace: readonly CallTrace[];
  readonly failure: Failure | Panic | undefined;
}

/** Rethrows what is a fault of the host and not of the transaction. */
export function asFailure(error: unknown, gas: GasMeter): Failure | Panic {
  if (error instanceof Failure || error instanceof Panic) return error;
  if (!(error instanceof OutOfGas)) throw error;
  return fail.outOfGas(`${error.message}; gasWanted: ${gas.limit}, gasUsed: ${gas.used}`);
}

/** A string that was just joined must be copied before a block can compare it. */
const responseTypes = memoize<string>(32);
const responseTypeOf = (action: string): string => `${action}Response`;

/** `senders` has one for each message, or one for all. */
type Work = Pick<Transaction, "messages"> & { readonly senders: readonly string[] };

function runMessages(context: Context, { senders, messages }: Work): Receipt["responses"] {
  const { events } = context;
  return messages.map((message, index) => {
    const sender = senders[index] ?? senders[0];
    const action = typeUrl(message);
    const position = { key: "msg_index", value: String(index) };
    const attributes = [
      { key: "action", value: action },
      { key: "sender", value: sender },
      { key: "module", value: moduleOf(message) },
      position,
    ];
    const firstOwnEvent = events.push({ type: "message", attributes });
    let value: Bytes;
    try {
      value = route(context, sender, message);
    } catch (error) {
      throw inContext(`failed to execute message; message index: ${index}`, error);
    }
    for (let i = firstOwnEvent; i < events.length; i++) events[i].attributes.push(position);
    return { typeUrl: responseTypes(action, responseTypeOf), value };
  });
}

/**
 * Runs a transaction. If a message fails, only the fee and the sequence stay, and the receipt says why. One
 * that a node would not take into a block throws, and the caller must drop its changes.
 */
export function runTransaction(scope: Scope, tx: Transaction, hasRealHash = false): Receipt {
  const gas = new GasMeter(tx.gasLimit);
  const context = newContext(scope, gas, []);
  let bytes: Bytes;
  let hash: TxHash;
  try {
    if (tx.messages.length === 0) throw fail.invalidRequest("must contain at least one message");
    for (const message of tx.messages) checkMessage(context, tx.sender, message);
    const account = findAccount(context, tx.sender) ?? addAccount(context, tx.sender);
    bytes = encodeTransaction(tx, account.sequence);
    const { maxTxBytes } = context.settings;
    if (bytes.length > maxTxBytes) {
      throw fail.txTooLarge(
        `${bytes.length} bytes; the limit is ${maxTxBytes} (it grows with the option maxWasmBytes)`,
      );
    }
    hash = hasRealHash
      ? spellHash(sha256(bytes))
      : quickHash(bytes, scope.addresses.toBytes(tx.sender), scope.height);
    context.transaction = tx.isSimulation ? "null" : transactionInEnv(0, hash);
    admit(context, tx, account, bytes.length);
  } catch (error) {
    throw new ChainError(asFailure(error, gas), gas.used);
  }
  return runAdmitted(context, { messages: tx.messages, senders: [tx.sender] }, bytes, hash.hex);
}

/** Runs the messages of a transaction that has paid its fee. */
export function runAdmitted(context: Context, work: Work, bytes: Bytes, hash: string): Receipt {
  const { gas } = context;
  const admissionEvents = context.events.length;
  const restore = context.store.savepoint();
  let responses: Receipt["responses"] = [];
  let failure: Receipt["failure"];
  try {
    responses = runMessages(context, work);
  } catch (error) {
    failure = asFailure(error, gas);
    restore();
    context.events.length = admissionEvents;
  }
  return {
    hash,
    height: context.height,
    bytes,
    gasWanted: gas.limit,
    gasUsed: gas.used,
    events: context.events,
    responses,
    trace: context.calls,
    failure,
  };
}
