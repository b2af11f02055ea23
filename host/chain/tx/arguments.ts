import { type Bytes, fromArray } from "../../vm/bytes";
import type { Transaction } from "./ante";
import { checkCoins } from "../bank/coins";
import { ChainError, fail, Failure, within } from "../errors";
import { MAX_GAS_LIMIT } from "./gas-meter";
import type { Ledger } from "../blocks/ledger";
import { unsupported } from "./checks";
import {
  fromEncodeObject,
  fromOtherBytes,
  fromStakingObject,
  loadDecoder,
  type Signed,
} from "./encode-objects";
import type { Message } from "./messages";
import type { EncodeObject, Fee, StdFee } from "../types";

/** Reports a refused argument as the chain reports a refused transaction. */
export function checked<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Failure ? new ChainError(error) : error;
  }
}

export function fromHex(hex: string): Bytes {
  if (typeof hex === "string" && hex.length % 2 === 0 && /^[\da-f]*$/i.test(hex)) {
    return fromArray(Buffer.from(hex, "hex"));
  }
  throw fail.invalidRequest(
    `${JSON.stringify(String(hex).slice(0, 40))} in a storage entry is not hexadecimal`,
  );
}

function readMessage({ typeUrl, value }: EncodeObject, sender: string): Signed {
  if (ArrayBuffer.isView(value)) {
    const bytes = fromArray(value as Uint8Array);
    return loadDecoder().decodeMessage(typeUrl, bytes) ?? fromOtherBytes(typeUrl, bytes, sender);
  }
  const signed = fromStakingObject({ typeUrl, value }) ?? fromEncodeObject({ typeUrl, value });
  if (signed) return signed;
  throw fail.invalidRequest(`${unsupported(typeUrl)}, and give its value as protobuf bytes`);
}

/** A node takes a message only with the signature of the account that it names. */
export const toMessages = (
  { addresses }: Ledger,
  sender: string,
  objects: readonly EncodeObject[],
): Message[] =>
  checked(() => {
    const account = within("sender", () => addresses.normalize(sender));
    return objects.map((object, index) => {
      const { signer, message } = readMessage(object, account);
      if (within("sender", () => addresses.normalize(signer)) === account) return message;
      throw fail.invalidPublicKey(
        `message ${index} is from ${signer}, but the transaction is from ${account}`,
      );
    });
  });

function checkFee({ gas, amount, granter, payer }: StdFee, sender: string): StdFee {
  if (typeof gas !== "string" || !/^[1-9]\d*$/.test(gas) || Number(gas) > MAX_GAS_LIMIT) {
    throw fail.invalidRequest(
      `the fee's gas must be a whole number from 1 to ${MAX_GAS_LIMIT}, as a string, not ${gas}`,
    );
  }
  if (payer && payer.toLowerCase() !== sender)
    throw fail.unauthorized(`the fee's payer ${payer} has not signed; only the sender can pay`);
  if (granter && granter.toLowerCase() !== sender)
    throw fail.notFound(`${granter} does not allow to pay fees for ${sender}: fee-grant not found`);
  // A node takes a fee of nothing but zeros, and no zero beside another amount.
  const coins = amount.every((coin) => coin.amount === "0") ? [] : amount;
  within("fee", () => checkCoins(coins));
  return { gas, amount: coins };
}

export function toTransaction(
  ledger: Ledger,
  sender: string,
  messages: Message[],
  fee?: Fee,
  memo?: string,
): Transaction {
  return checked(() => {
    const account = within("sender", () => ledger.addresses.normalize(sender));
    const paid = fee && typeof fee === "object" ? checkFee(fee, account) : undefined;
    return {
      sender: account,
      messages,
      memo: memo ?? "",
      fee: paid?.amount ?? [],
      gasLimit: paid ? Number(paid.gas) : ledger.gasLimit,
      timeoutHeight: 0,
      isSimulation: false,
    };
  });
}
