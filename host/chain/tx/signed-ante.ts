// The SDK's checks of a signed transaction, in its order, with its errors and at its price.
import { hash } from "node:crypto";
import { type Bytes, toBase64, toBuffer } from "../../vm/bytes";
import { type Account, chargeAccountWrite, findAccount, KEY_TYPE_URL, keyBytes } from "../bank/accounts";
import { recordBytes, saveAccount } from "../bank/accounts";
import { sha256 } from "../bank/addresses";
import { checkCoins, formatCoins } from "../bank/coins";
import { fail, Failure, Panic } from "../errors";
import { KEY } from "../store/keys";
import type { Coin } from "../types";
import { AUTH_PARAMS_BYTES, chargeEntry, chargeSize, checkTimeoutHeight, payFee } from "./ante";
import { requireLeastFee, SIMULATED_SIGNATURE_BYTES } from "./ante";
import { type Context, emit } from "./context";
import type { Signature, SignedTx } from "./signed";

export type Stage =
  { readonly name: "check"; readonly leastFee: Coin | undefined } | { readonly name: "simulate" | "deliver" };

export const MAX_SIGNATURES = 7;

const kind =
  (code: number, text: string) =>
  (cause?: string): Failure =>
    new Failure("sdk", code, cause === undefined ? text : `${cause}: ${text}`);

/** The SDK's errors that only a signed transaction can meet. */
export const refuse = {
  parse: kind(2, "tx parse error"),
  publicKey: kind(8, "invalid pubkey"),
  unknownAddress: kind(9, "unknown address"),
  tooManySignatures: kind(14, "maximum number of signatures exceeded"),
  noSignatures: kind(15, "no signatures supplied"),
  extensions: kind(31, "unknown extension options"),
  sequence: kind(32, "incorrect account sequence"),
  unsupported: kind(37, "feature not supported"),
  notFound: kind(38, "not found"),
  gasLimit: kind(41, "invalid gas limit"),
  timeout: kind(42, "tx timeout"),
} as const;

/** The signers' accounts, charged for at each read and write as the SDK's own are. */
class Accounts {
  private readonly givenKey = new Set<string>();

  constructor(private readonly context: Context) {}

  find(address: string): Account | undefined {
    const account = findAccount(this.context, address);
    this.context.gas.read(keyBytes(this.context, address), account ? this.size(address, account) : 0);
    return account;
  }

  read(address: string): Account {
    const account = this.find(address);
    if (!account) throw refuse.unknownAddress(`account ${address} does not exist`);
    return account;
  }

  write(address: string, old: Account, sequence: number): void {
    const oldBytes = this.size(address, old);
    this.givenKey.add(address);
    const changed = saveAccount(this.context, address, { number: old.number, sequence });
    chargeAccountWrite(this.context, keyBytes(this.context, address), oldBytes, this.size(address, changed));
  }

  private size(address: string, account: Account): number {
    return recordBytes(address, account, account.sequence > 0 || this.givenKey.has(address));
  }
}

const goTime = (nanos: bigint): string => {
  const fraction = `.${String(nanos % 1_000_000_000n).padStart(9, "0")}`.replace(/\.?0*$/, "");
  return `${new Date(Number(nanos / 1_000_000n)).toISOString().slice(0, 19).replace("T", " ")}${fraction} +0000 UTC`;
};

function checkTimeoutTime({ timeMs }: Context, timeoutNanos: bigint): void {
  const now = BigInt(timeMs) * 1_000_000n;
  if (timeoutNanos === 0n || timeoutNanos >= now) return;
  throw refuse.timeout(`block time: ${goTime(now)}, timeout timestamp: ${goTime(timeoutNanos)}`);
}

function takeFee(
  context: Context,
  { fee, payer, granter = payer }: SignedTx,
  accounts: Accounts,
  stage: Stage,
): void {
  if (stage.name === "check") requireLeastFee(fee, stage.leastFee);
  // This chain takes no message that would make a grant.
  if (granter !== payer)
    throw refuse.notFound(`${granter} does not allow to pay fees for ${payer}: fee-grant not found`);
  if (!accounts.find(payer)) throw refuse.unknownAddress(`fee payer address: ${payer} does not exist`);
  if (fee.some(({ amount }) => amount !== "0")) {
    try {
      checkCoins(fee);
    } catch {
      throw fail.insufficientFee(`invalid fee amount: ${formatCoins(fee)}`);
    }
    payFee(context, payer, fee);
  }
  emit(context, "tx", { fee: formatCoins(fee), fee_payer: payer });
}

const addressOfKey = (key: Bytes): Bytes => hash("ripemd160", toBuffer(sha256(key)), "binary");

function recordKeys(context: Context, tx: SignedTx, accounts: Accounts, isSimulation: boolean): void {
  tx.signatures.forEach(({ publicKey }, index) => {
    const address = tx.signers[index];
    if (publicKey && publicKey.typeUrl !== KEY_TYPE_URL) {
      throw refuse.publicKey(`unrecognized public key type: ${publicKey.typeUrl}`);
    }
    if (!isSimulation) {
      if (!publicKey) return;
      if (addressOfKey(publicKey.key) !== context.addresses.toBytes(address)) {
        throw refuse.publicKey(`pubKey does not match signer address ${address} with signer index: ${index}`);
      }
      // Unsigned transactions raise an account's sequence and leave no key, so the sequence cannot tell.
      if (context.store.get(KEY.publicKey(address)) === undefined)
        context.store.set(KEY.publicKey(address), publicKey.key);
    }
    const account = accounts.read(address);
    if (account.sequence === 0) accounts.write(address, account, 0);
  });
  tx.signatures.forEach(({ sequence, bytes }, index) => {
    emit(context, "tx", { acc_seq: `${tx.signers[index]}/${sequence}` });
    emit(context, "tx", { signature: toBase64(bytes) });
  });
}

function verify({ chainId }: Context, signature: Signature, key: Bytes, { number, sequence }: Account): void {
  const fault = signature.fault(key, number);
  if (fault === undefined) return;
  const advice = signature.isAmino
    ? `account number (${number}), sequence (${sequence}) and chain-id (${chainId})`
    : `account number (${number}) and chain-id (${chainId}): (${fault})`;
  throw fail.unauthorized(`signature verification failed; please verify ${advice}`);
}

function checkSignatures(context: Context, tx: SignedTx, accounts: Accounts, isSimulation: boolean): void {
  const { gas, store } = context;
  const { signers, signatures } = tx;
  gas.read(1, AUTH_PARAMS_BYTES);
  if (signatures.filter(({ publicKey }) => publicKey).length > MAX_SIGNATURES) {
    throw refuse.tooManySignatures(`signatures: ${MAX_SIGNATURES + 1}, limit: ${MAX_SIGNATURES}`);
  }
  gas.read(1, AUTH_PARAMS_BYTES);
  const keys = signatures.map((_, index) => {
    accounts.read(signers[index]);
    const key = store.get(KEY.publicKey(signers[index]));
    if (key === undefined && !isSimulation) throw refuse.publicKey("unrecognized public key type: <nil>");
    gas.consume(1_000, "ante verify: secp256k1");
    return key;
  });
  if (tx.isUnordered) throw refuse.unsupported("unordered transactions are not enabled");
  if (signatures.length !== signers.length) {
    throw fail.unauthorized(
      `invalid number of signer;  expected: ${signers.length}, got ${signatures.length}`,
    );
  }
  signatures.forEach((signature, index) => {
    const account = accounts.read(signers[index]);
    if (signature.sequence !== BigInt(account.sequence)) {
      throw refuse.sequence(
        `account sequence mismatch, expected ${account.sequence}, got ${signature.sequence}`,
      );
    }
    // wasmd panics here, although the key is on record. What it refuses must not pass with us.
    if (!isSimulation && signatures.some(({ publicKey }) => !publicKey))
      throw new Panic("each signer must give its public key: panic");
    if (!isSimulation) verify(context, signature, keys[index]!, account);
  });
}

export function admitSigned(context: Context, tx: SignedTx, stage: Stage): void {
  const { gas } = context;
  const isSimulation = stage.name === "simulate";
  const accounts = new Accounts(context);
  chargeEntry(gas, tx.messages.length, isSimulation);
  checkTimeoutHeight(context, tx.timeoutHeight);
  checkTimeoutTime(context, tx.timeoutNanos);
  chargeSize(gas, tx.memoBytes, tx.bytes.length);
  tx.signers.forEach((address, index) => {
    if (!isSimulation || tx.signatures[index]?.bytes) return;
    accounts.find(address);
    gas.consume(10 * SIMULATED_SIGNATURE_BYTES, "txSize");
  });
  takeFee(context, tx, accounts, stage);
  recordKeys(context, tx, accounts, isSimulation);
  checkSignatures(context, tx, accounts, isSimulation);
  for (const address of tx.signers) {
    const account = accounts.read(address);
    accounts.write(address, account, account.sequence + 1);
  }
}
