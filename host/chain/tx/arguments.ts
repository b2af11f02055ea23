import { type Bytes, fromArray } from "../../vm/bytes";
import type { Transaction } from "./ante";
import { checkCoins } from "../bank/coins";
import { ChainError, fail, Failure, within } from "../errors";
import { MAX_GAS_LIMIT } from "./gas-meter";
import type { Ledger } from "../blocks/ledger";
import { fromEncodeObject, type Message } from "./messages";
import type { EncodeObject, Fee, StdFee } from "../types";

/** Reports a refused argument as the chain reports a refused transaction. */
function checked<T>(work: () => T): T {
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

export const toMessages = (messages: readonly EncodeObject[]): Message[] =>
  checked(() => messages.map(fromEncodeObject));

function checkFee({ gas, amount }: StdFee): StdFee {
  if (!/^[1-9]\d*$/.test(gas) || Number(gas) > MAX_GAS_LIMIT) {
    throw fail.invalidRequest(`the fee's gas must be a whole number from 1 to ${MAX_GAS_LIMIT}, not ${gas}`);
  }
  const coins = amount.filter((coin) => coin.amount !== "0");
  within("fee", () => checkCoins(coins));
  return { gas, amount: coins };
}

export function toTransaction(
  ledger: Ledger,
  sender: string,
  messages: Message[],
  fee?: Fee,
  memo = "",
): Transaction {
  return checked(() => {
    const paid = fee && typeof fee === "object" ? checkFee(fee) : undefined;
    return {
      sender: within("sender", () => ledger.addresses.normalize(sender)),
      messages,
      memo,
      fee: paid?.amount ?? [],
      gasLimit: paid ? Number(paid.gas) : ledger.gasLimit,
      timeoutHeight: 0,
      isSimulation: false,
    };
  });
}
