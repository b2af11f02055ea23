// Reads a transaction's bytes for `Chain.broadcastTx`, which checks all but the signature.
import { AuthInfo, TxBody, TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { fromArray } from "../../vm/bytes";
import { fail } from "../errors";
import type { EncodeObject, StdFee } from "../types";
import { decodeMessage, decodeStrictly } from "./decode";

export interface RawParts {
  readonly sender: string;
  readonly messages: readonly EncodeObject[];
  readonly fee: StdFee;
  readonly memo: string;
  readonly timeoutHeight: bigint;
  readonly sequence: number;
}

export const splitRaw = (bytes: Uint8Array): TxRaw => decodeStrictly(TxRaw, bytes);

export function readRaw(bytes: Uint8Array): RawParts {
  const { bodyBytes, authInfoBytes, signatures } = splitRaw(bytes);
  const body = decodeStrictly(TxBody, bodyBytes);
  const { fee, signerInfos } = decodeStrictly(AuthInfo, authInfoBytes);
  const { messages, memo, timeoutHeight, unordered, timeoutTimestamp, extensionOptions } = body;
  if (!fee) throw fail.txDecode("missing fee");
  if (signatures.length !== 1 || signerInfos.length !== 1)
    throw fail.invalidRequest(`Chain takes a transaction with one signature, not ${signatures.length}`);
  if (unordered || timeoutTimestamp?.seconds || extensionOptions.length > 0)
    throw fail.invalidRequest("Chain does not support unordered, timeoutTimestamp and extensionOptions");
  const [sender] = messages.flatMap(
    ({ typeUrl, value }) => decodeMessage(typeUrl, fromArray(value))?.signer ?? [],
  );
  if (sender === undefined)
    throw fail.invalidRequest("the transaction has no bank or wasm message to name its sender");
  const { amount, gasLimit, granter, payer } = fee;
  const sequence = Number(signerInfos[0].sequence);
  return {
    sender,
    messages,
    fee: { amount, gas: String(gasLimit), granter, payer },
    memo,
    timeoutHeight,
    sequence,
  };
}
