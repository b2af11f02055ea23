// What became of a command's transactions on a node, when the command fails or is interrupted.
import type { Coin, IndexedTx } from "../client/chain-client";
import { causesOf, isUnconfirmed, isUnreachable, reasonOf, type SentTx } from "../client/errors";
import type { NodeClient } from "../network/node-client";

/** An error with more fields for --json. */
export class DetailedError extends Error {
  constructor(
    message: string,
    readonly details: object,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

/** As a gas price is typed, so that the two can be compared. */
export const showFee = (fee: readonly Coin[]): string =>
  fee.map(({ amount, denom }) => `${amount}${denom}`).join(" and ") || "0";

const lookUpLine = ({ hashes, firstHeight, lastHeight }: SentTx): string =>
  `limitbook tx ${hashes.join(" ")} --since ${firstHeight} --until ${lastHeight}`;

function unconfirmed(news: string, sent: SentTx, cause?: unknown): DetailedError {
  const details = {
    unconfirmed: { transactionHash: sent.hashes[0], lastHeight: sent.lastHeight },
    lookUp: lookUpLine(sent),
  };
  return new DetailedError(`${news}, with the same --node: ${details.lookUp}`, details, cause);
}

export function failedInBlock(tx: IndexedTx, fee: readonly Coin[], cause?: unknown): DetailedError {
  const { hash, height, rawLog, gasWanted } = tx;
  const advice = /out of gas/.test(rawLog)
    ? `. Its gas limit was ${gasWanted}: raise --gas-multiplier, or --spare-fills if it met more orders`
    : "";
  return new DetailedError(
    `${reasonOf(cause ?? rawLog)}; transaction ${hash} failed in block ${height}, and paid a fee of ${showFee(fee)}${advice}`,
    { failed: { transactionHash: hash, height, fee } },
    cause,
  );
}

const success = ({ hash, height }: IndexedTx): string => `transaction ${hash} succeeded in block ${height}`;

/** An error must not make it look as if nothing had happened. */
export function withOutcome(error: unknown, clients: readonly NodeClient[]): unknown {
  const causes = causesOf(error);
  const open = causes.find(isUnconfirmed);
  const client = clients.find(({ lastLanded }) => lastLanded);
  if (open) return unconfirmed(reasonOf(error), open.sent, error);
  if (!client) return error;
  const landed = client.lastLanded!;
  if (landed.code !== 0) {
    const isTheCause = causes.some((cause) => String(cause).includes(landed.hash));
    return isTheCause ? failedInBlock(landed, client.feeOf(landed), error) : error;
  }
  if (!causes.some(isUnreachable)) return error;
  return new Error(`${success(landed)}, but the command could not finish: ${reasonOf(error)}`, {
    cause: error,
  });
}

/** What to say when a signal ends the process. */
export function interruptions({ unsettled, lastLanded }: NodeClient): DetailedError[] {
  if (unsettled.length === 0 && lastLanded?.code === 0) {
    return [new DetailedError(`interrupted after ${success(lastLanded)}`, {})];
  }
  return unsettled.map((sent) =>
    unconfirmed(
      `interrupted, but transaction ${sent.hashes.join(" or ")} may still land up to block ${sent.lastHeight}, ` +
        "so look it up before sending again",
      sent,
    ),
  );
}
