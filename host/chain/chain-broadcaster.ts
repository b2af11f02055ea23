/* eslint-disable prefer-rest-params -- `arguments` also shows what was passed beyond the parameters */
import { toArray } from "../vm/bytes";
import { checkArguments } from "./argument-rules";
import { findAccount } from "./bank/accounts";
import { ContractReader } from "./chain-contracts";
import { ChainError, fail, Failure } from "./errors";
import { encodeTransaction, type Transaction } from "./tx/ante";
import { checked, toMessages, toTransaction } from "./tx/arguments";
import { STAKING_TYPES } from "./tx/encode-objects";
import { checkLeastFee, estimate, limitIfTooLow, withEstimatedFee } from "./tx/fees";
import { toDeliverTxResponse } from "./tx/results";
import type { Receipt } from "./tx/transaction";
import type { Coin, DeliverTxResponse, EncodeObject, Fee, SignerData, StdFee, TxRaw } from "./types";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- few chains need cosmjs-types, and it slows the start
const loadRaw = (): typeof import("./tx/raw") => require("./tx/raw");

const OUT_OF_GAS = /(?<=gasUsed: \d+)(?=: out of gas$)/;
const BY_OPTION = "the option gasLimit sets the limit";
const withCause = (log: string, cause: string): string => log.replace(OUT_OF_GAS, ` (${cause})`);

/** For what ran under the chain's own `gasLimit`, of which the caller may not know. */
function namingGasLimit<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ChainError) || !OUT_OF_GAS.test(error.log)) throw error;
    const { codespace, code, log, gasUsed, trace } = error;
    throw new ChainError({ codespace, code, message: withCause(log, BY_OPTION) }, Number(gasUsed), trace);
  }
}

function namingLimit(receipt: Receipt, cause: string): Receipt {
  const { failure } = receipt;
  if (!failure || !OUT_OF_GAS.test(failure.message)) return receipt;
  return {
    ...receipt,
    failure: new Failure(failure.codespace, failure.code, withCause(failure.message, cause)),
  };
}

/**
 * The methods of `SigningCosmWasmClient` that take any message. As in CosmJS, a transaction that fails in its block
 * does not throw here: look at `code`.
 */
export class ChainBroadcaster extends ContractReader {
  async signAndBroadcast(
    sender: string,
    messages: readonly EncodeObject[],
    fee?: Fee,
    memo?: string,
    timeoutHeight?: bigint,
  ): Promise<DeliverTxResponse> {
    checkArguments("signAndBroadcast", arguments);
    return this.deliver(this.transaction(sender, messages, fee, memo, timeoutHeight), fee);
  }

  /** Gives the hash. The transaction is in its block by then. */
  async signAndBroadcastSync(
    sender: string,
    messages: readonly EncodeObject[],
    fee?: Fee,
    memo?: string,
    timeoutHeight?: bigint,
  ): Promise<string> {
    checkArguments("signAndBroadcastSync", arguments);
    return this.deliver(this.transaction(sender, messages, fee, memo, timeoutHeight), fee).transactionHash;
  }

  /** The gas that a node would estimate. It leaves out what paying a fee costs. */
  async simulate(sender: string, messages: readonly EncodeObject[], memo?: string): Promise<number> {
    checkArguments("simulate", arguments);
    const tx = this.transaction(sender, messages, undefined, memo);
    return namingGasLimit(() => estimate(this.ledger, tx));
  }

  /** A transaction for `broadcastTx`, with zeros for its key and signature. */
  async sign(
    sender: string,
    messages: readonly EncodeObject[],
    fee: StdFee,
    memo?: string,
    signerData?: SignerData,
    timeoutHeight?: bigint,
  ): Promise<TxRaw> {
    checkArguments("sign", arguments);
    const tx = this.transaction(sender, messages, fee, memo, timeoutHeight);
    const { accountNumber, sequence } = await this.getSequence(sender);
    const { chainId } = this.ledger;
    // Only a signature would carry these two to `broadcastTx`.
    if (
      signerData &&
      (signerData.chainId !== chainId || String(signerData.accountNumber) !== String(accountNumber))
    ) {
      const expected = `account number (${accountNumber}) and chain-id (${chainId})`;
      throw new ChainError(fail.unauthorized(`signature verification would fail; please verify ${expected}`));
    }
    return loadRaw().splitRaw(toArray(encodeTransaction(tx, signerData?.sequence ?? sequence)));
  }

  /** Takes the bytes of a `TxRaw`, and checks its sequence but not its signature. It never has to wait. */
  broadcastTx(tx: Uint8Array, timeoutMs?: number, pollIntervalMs?: number): Promise<DeliverTxResponse>;
  async broadcastTx(tx: Uint8Array): Promise<DeliverTxResponse> {
    checkArguments("broadcastTx", arguments);
    const { sender, messages, fee, memo, timeoutHeight, sequence } = checked(() => loadRaw().readRaw(tx));
    const transaction = this.transaction(sender, messages, fee, memo, timeoutHeight);
    this.ledger.read((context) => {
      const expected = findAccount(context, transaction.sender)?.sequence ?? 0;
      if (sequence === expected) return;
      throw fail.wrongSequence(`account sequence mismatch, expected ${expected}, got ${sequence}`);
    });
    return this.deliver(transaction, fee);
  }

  async broadcastTxSync(tx: Uint8Array): Promise<string> {
    checkArguments("broadcastTxSync", arguments);
    return (await this.broadcastTx(tx)).transactionHash;
  }

  /** This and the next two throw unless the option `otherModules` has an `execute`. */
  async delegateTokens(
    delegatorAddress: string,
    validatorAddress: string,
    amount: Coin,
    fee?: Fee,
    memo?: string,
  ): Promise<DeliverTxResponse> {
    checkArguments("delegateTokens", arguments);
    const message = {
      typeUrl: STAKING_TYPES.delegate,
      value: { delegatorAddress, validatorAddress, amount },
    };
    return this.signAndBroadcast(delegatorAddress, [message], fee, memo);
  }

  async undelegateTokens(
    delegatorAddress: string,
    validatorAddress: string,
    amount: Coin,
    fee?: Fee,
    memo?: string,
  ): Promise<DeliverTxResponse> {
    checkArguments("undelegateTokens", arguments);
    const message = {
      typeUrl: STAKING_TYPES.undelegate,
      value: { delegatorAddress, validatorAddress, amount },
    };
    return this.signAndBroadcast(delegatorAddress, [message], fee, memo);
  }

  async withdrawRewards(
    delegatorAddress: string,
    validatorAddress: string,
    fee?: Fee,
    memo?: string,
  ): Promise<DeliverTxResponse> {
    checkArguments("withdrawRewards", arguments);
    const value = { delegatorAddress, validatorAddress };
    const message = { typeUrl: STAKING_TYPES.withdraw_delegator_reward, value };
    return this.signAndBroadcast(delegatorAddress, [message], fee, memo);
  }

  private transaction(
    sender: string,
    messages: readonly EncodeObject[],
    fee?: Fee,
    memo?: string,
    timeoutHeight?: bigint,
  ): Transaction {
    const tx = toTransaction(this.ledger, sender, toMessages(this.ledger, sender, messages), fee, memo);
    return { ...tx, timeoutHeight: Number(timeoutHeight ?? 0) };
  }

  private deliver(tx: Transaction, fee: Fee | undefined): DeliverTxResponse {
    return toDeliverTxResponse(this.receiptOf(tx, fee));
  }

  protected receiptOf(tx: Transaction, fee: Fee | undefined): Receipt {
    const { ledger } = this;
    const price = ledger.settings.gasPrice;
    if (fee && typeof fee === "object") {
      if (price) checkLeastFee(tx, price);
      return ledger.deliver(tx);
    }
    if (fee && price) return ledger.deliver(namingGasLimit(() => withEstimatedFee(ledger, tx, fee, price)));
    const gasLimit = typeof fee === "number" ? limitIfTooLow(ledger, tx, fee) : undefined;
    if (gasLimit)
      return namingLimit(ledger.deliver({ ...tx, gasLimit }), `the multiplier ${fee} sets the limit`);
    return namingLimit(
      namingGasLimit(() => ledger.deliver(tx)),
      BY_OPTION,
    );
  }
}
