import { toArray } from "../../vm/bytes";
import { ChainError } from "../errors";
import type { Receipt } from "./transaction";
import type { DeliverTxResponse, TxResult } from "../types";

export function succeeded(receipt: Receipt): Receipt {
  if (receipt.failure) throw new ChainError(receipt.failure, receipt.gasUsed, receipt.trace, receipt);
  return receipt;
}

export const toResult = (receipt: Receipt): TxResult => ({
  logs: [],
  height: receipt.height,
  transactionHash: receipt.hash,
  events: receipt.events,
  gasWanted: BigInt(receipt.gasWanted),
  gasUsed: BigInt(receipt.gasUsed),
  trace: receipt.trace,
});

export const toDeliverTxResponse = (receipt: Receipt): DeliverTxResponse => ({
  ...toResult(receipt),
  txIndex: 0,
  code: receipt.failure?.code ?? 0,
  rawLog: receipt.failure?.message ?? "",
  msgResponses: receipt.responses.map(({ typeUrl, value }) => ({ typeUrl, value: toArray(value) })),
});
