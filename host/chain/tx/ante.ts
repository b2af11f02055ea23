import { type Bytes, fromArray, fromText, toBase64, utf8Length } from "../../vm/bytes";
import {
  type Account,
  chargeAccountWrite,
  keyBytes,
  PUBLIC_KEY,
  recordBytes,
  saveAccount,
} from "../bank/accounts";
import { collectFee, distributeFee } from "../bank/bank";
import { formatCoins } from "../bank/coins";
import { type Context, emit, newContext } from "./context";
import { fail, Failure } from "../errors";
import { GasMeter } from "./gas-meter";
import { encodeCoins, encodeMessage, type Message, typeUrl } from "./messages";
import { any, bytesField, nested, numberField } from "./protobuf";
import type { Coin } from "../types";

export interface Transaction {
  readonly sender: string;
  readonly messages: readonly Message[];
  readonly memo: string;
  readonly fee: readonly Coin[];
  readonly gasLimit: number;
  /** The last block that may take it; 0 for any. */
  readonly timeoutHeight: number;
  readonly isSimulation: boolean;
}

export const AUTH_PARAMS_BYTES = 13;
const MAX_MEMO_BYTES = 256;
const SIGNATURE: Bytes = fromArray(new Uint8Array(64));
const SIGNATURE_BASE64 = toBase64(SIGNATURE);
/** What a simulation adds to a transaction's size for the signature that it lacks. */
export const SIMULATED_SIGNATURE_BYTES = 112;

/** `join` gives strings of one piece, which are cheaper to copy into each transaction. */
const signerInMode = (mode: number): Bytes =>
  [nested(1, PUBLIC_KEY), nested(2, nested(1, numberField(1, mode)))].join("");
const [SIMULATED_SIGNER, DIRECT_SIGNER] = [signerInMode(0), signerInMode(1)];
const SIGNATURE_FIELD = nested(3, SIGNATURE);

/** The `TxRaw` that CosmJS would send, but for the bytes of the key and the signature. */
export function encodeTransaction(tx: Transaction, sequence: number): Bytes {
  let body = "";
  for (const message of tx.messages)
    body += nested(1, any(typeUrl(message), encodeMessage(tx.sender, message)));
  body += bytesField(2, fromText(tx.memo)) + numberField(3, tx.timeoutHeight);
  const signer = (tx.isSimulation ? SIMULATED_SIGNER : DIRECT_SIGNER) + numberField(3, sequence);
  const fee = tx.isSimulation ? "" : encodeCoins(1, tx.fee) + numberField(2, tx.gasLimit);
  return (
    nested(1, body) +
    nested(2, nested(1, signer) + nested(2, fee)) +
    (tx.isSimulation ? nested(3, "") : SIGNATURE_FIELD)
  );
}

export function requireLeastFee(fee: readonly Coin[], least: Coin | undefined): void {
  if (
    !least ||
    fee.some(({ denom, amount }) => denom === least.denom && BigInt(amount) >= BigInt(least.amount))
  )
    return;
  throw fail.insufficientFee(`insufficient fees; got: ${formatCoins(fee)} required: ${formatCoins([least])}`);
}

export function payFee(context: Context, sender: string, fee: readonly Coin[]): void {
  try {
    collectFee(context, sender, fee);
  } catch (error) {
    throw error instanceof Failure ? fail.insufficientFunds(error.message) : error;
  }
  emit(context, "message", { sender });
}

/** wasmd counts the block's transactions, and its circuit breaker looks at each message. */
export function chargeEntry(gas: GasMeter, messageCount: number, isSimulation: boolean): void {
  if (!isSimulation) {
    gas.read(1, 12);
    gas.write(1, 12);
  }
  for (let i = 0; i < messageCount; i++) gas.has();
}

export function checkTimeoutHeight({ height }: Context, timeoutHeight: number): void {
  if (timeoutHeight > 0 && height > timeoutHeight) {
    throw fail.timeoutHeight(`block height: ${height}, timeout height: ${timeoutHeight}`);
  }
}

export function chargeSize(gas: GasMeter, memoBytes: number, txBytes: number): void {
  if (memoBytes > 0) gas.read(1, AUTH_PARAMS_BYTES);
  if (memoBytes > MAX_MEMO_BYTES) {
    throw fail.memoTooLarge(
      `maximum number of characters is ${MAX_MEMO_BYTES} but received ${memoBytes} characters`,
    );
  }
  gas.read(1, AUTH_PARAMS_BYTES);
  gas.consume(10 * txBytes, "txSize");
}

/** What a node does before the messages, at its price, for one sender who is taken at its word. See also signed.ts. */
export function admit(context: Context, tx: Transaction, account: Account, txBytes: number): void {
  const { gas, events } = context;
  const { sender } = tx;
  const accountKeyBytes = keyBytes(context, sender);
  let accountBytes = recordBytes(sender, account);

  chargeEntry(gas, tx.messages.length, tx.isSimulation);
  checkTimeoutHeight(context, tx.timeoutHeight);
  chargeSize(gas, utf8Length(tx.memo), txBytes);
  if (tx.isSimulation) {
    gas.read(accountKeyBytes, accountBytes);
    gas.consume(10 * SIMULATED_SIGNATURE_BYTES, "txSize");
  }

  gas.read(accountKeyBytes, accountBytes);
  if (tx.fee.length > 0) {
    payFee(context, sender, tx.fee);
    distributeFee(newContext(context, new GasMeter(Infinity)), tx.fee);
  }
  const fee = { key: "fee", value: formatCoins(tx.fee) };
  events.push({ type: "tx", attributes: [fee, { key: "fee_payer", value: sender }] });

  // The public key is recorded with an account's first transaction.
  gas.read(accountKeyBytes, accountBytes);
  if (account.sequence === 0) {
    const withKey = recordBytes(sender, account, true);
    chargeAccountWrite(context, accountKeyBytes, accountBytes, withKey);
    accountBytes = withKey;
  }
  events.push({ type: "tx", attributes: [{ key: "acc_seq", value: `${sender}/${account.sequence}` }] });
  events.push({ type: "tx", attributes: [{ key: "signature", value: SIGNATURE_BASE64 }] });

  // Counting the signatures, charging for them, checking them, and raising the sequence.
  gas.read(1, AUTH_PARAMS_BYTES);
  gas.read(1, AUTH_PARAMS_BYTES);
  gas.read(accountKeyBytes, accountBytes);
  gas.consume(1_000, "ante verify: secp256k1");
  gas.read(accountKeyBytes, accountBytes);
  gas.read(accountKeyBytes, accountBytes);
  const raised = saveAccount(context, sender, { number: account.number, sequence: account.sequence + 1 });
  chargeAccountWrite(context, accountKeyBytes, accountBytes, recordBytes(sender, raised));
}
