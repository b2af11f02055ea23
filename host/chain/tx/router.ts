import { type Bytes, toText } from "../../vm/bytes";
import { send } from "../bank/bank";
import { checkCoins, formatCoins } from "../bank/coins";
import { type Context, emit } from "./context";
import { execute, instantiate, migrate, setAdmin } from "../wasm/contracts";
import { fail } from "../errors";
import type { Message, MessageOf } from "./messages";
import { type Frame, newFrame, traced } from "../trace";
import { upload } from "../wasm/upload";

function sendMessage(context: Context, sender: string, { recipient, funds }: MessageOf<"send">): Bytes {
  const decoded = context.addresses.decode(recipient);
  if ("refusal" in decoded) throw fail.invalidAddress(`invalid to address: ${decoded.refusal}`);
  try {
    checkCoins(funds);
  } catch {
    throw fail.invalidCoins(formatCoins(funds));
  }
  if (funds.length === 0) throw fail.invalidCoins("");
  send(context, sender, recipient, funds);
  emit(context, "message", { sender });
  return "";
}

function handle(context: Context, frame: Frame, message: Message): Bytes {
  // The circuit breaker looks whether this type of message is switched off.
  context.gas.has();
  switch (message.kind) {
    case "upload":
      return upload(context, frame.sender, message.wasm);
    case "instantiate":
      return instantiate(context, frame, message);
    case "execute":
      return execute(context, frame, message);
    case "migrate":
      return migrate(context, frame, message);
    case "admin":
      return setAdmin(context, frame, message);
    case "send":
      return sendMessage(context, frame.sender, message);
  }
}

/** Runs a message that has passed `checkMessage`, and returns its protobuf response. */
export function route(outer: Context, sender: string, message: Message): Bytes {
  const target = "contract" in message ? message.contract : "recipient" in message ? message.recipient : "";
  const json = "msg" in message ? toText(message.msg) : "";
  const frame = newFrame(
    message.kind,
    sender,
    target.toLowerCase(),
    json,
    "funds" in message ? message.funds : [],
  );
  return traced(outer, frame, (context) => handle(context, frame, message));
}
