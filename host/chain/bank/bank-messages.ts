import type { Bytes } from "../../vm/bytes";
import { fail, Failure } from "../errors";
import { type Context, emit } from "../tx/context";
import type { Holding, MessageOf } from "../tx/messages";
import type { Coin } from "../types";
import { send, sendToMany } from "./bank";
import { checkCoins, formatCoins, normalizeCoins } from "./coins";

function checkHolding({ addresses }: Context, role: string, address: string, coins: readonly Coin[]): void {
  const decoded = addresses.decode(address);
  if ("refusal" in decoded) throw fail.invalidAddress(`invalid ${role} address: ${decoded.refusal}`);
  try {
    checkCoins(coins);
  } catch {
    throw fail.invalidCoins(formatCoins(coins));
  }
  if (coins.length === 0) throw fail.invalidCoins("");
}

export function sendMessage(
  context: Context,
  sender: string,
  { recipient, funds }: MessageOf<"send">,
): Bytes {
  checkHolding(context, "to", recipient, funds);
  send(context, sender, recipient, funds);
  emit(context, "message", { sender });
  return "";
}

const sumOf = (holdings: readonly Holding[]): string =>
  formatCoins(normalizeCoins(holdings.flatMap(({ coins }) => coins)));

export function multiSend(
  context: Context,
  sender: string,
  { inputs, outputs }: MessageOf<"multisend">,
): Bytes {
  if (inputs.length === 0) throw new Failure("bank", 2, "no inputs to send transaction");
  if (inputs.length > 1) throw new Failure("bank", 9, "multiple senders not allowed");
  if (outputs.length === 0) throw new Failure("bank", 3, "no outputs to send transaction");
  checkHolding(context, "input", inputs[0].address, inputs[0].coins);
  for (const { address, coins } of outputs) checkHolding(context, "output", address, coins);
  if (sumOf(inputs) !== sumOf(outputs)) throw new Failure("bank", 4, "sum inputs != sum outputs");
  emit(context, "message", { sender });
  sendToMany(context, sender, inputs[0].coins, outputs);
  return "";
}
