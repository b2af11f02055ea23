import { type Bytes, toText } from "../../vm/bytes";
import { multiSend, sendMessage } from "../bank/bank-messages";
import { fail, Failure } from "../errors";
import { type Frame, newFrame, traced } from "../trace";
import { execute, instantiate, migrate, setAdmin, setLabel, sudo } from "../wasm/contracts";
import { setPermission, storeCode, upload } from "../wasm/upload";
import type { Context } from "./context";
import { BANK, type Message, type MessageOf } from "./messages";
import { executeElsewhere } from "./module-hook";
import { bytesField, numberField } from "./protobuf";

type Call = Exclude<Message, { kind: "bundle" | "governance" | "other" }>;

function checkAuthority({ addresses }: Context, sender: string, isBanks = false): void {
  const authority = addresses.ofModule("gov");
  if (sender === authority) return;
  const cause = `invalid authority; expected ${authority}, got ${sender}`;
  if (!isBanks) throw fail.invalid(cause);
  throw new Failure("gov", 13, `${cause}: expected gov account as only signer for proposal message`);
}

function handle(context: Context, frame: Frame, message: Call): Bytes {
  switch (message.kind) {
    case "execute":
      return execute(context, frame, message);
    case "send":
      return sendMessage(context, frame.sender, message);
    case "multisend":
      return multiSend(context, frame.sender, message);
    case "upload":
      return upload(context, frame.sender, message);
    case "instantiate":
      return instantiate(context, frame, message);
    case "migrate":
      return migrate(context, frame, message);
    case "sudo":
      checkAuthority(context, frame.sender);
      // Governance runs it at the end of a block, outside any transaction.
      return sudo({ ...context, transaction: "null", loadedCode: undefined }, frame, message);
    case "admin":
      return setAdmin(context, frame, message);
    case "label":
      return setLabel(context, frame, message);
    case "permission":
      return setPermission(context, frame.sender, message);
  }
}

function frameOf(sender: string, message: Call): Frame {
  const target = "contract" in message ? message.contract : "recipient" in message ? message.recipient : "";
  const json = "msg" in message ? toText(message.msg) : "";
  return newFrame(message.kind, sender, target.toLowerCase(), json, "funds" in message ? message.funds : []);
}

function uploadAndUse(outer: Context, sender: string, bundle: MessageOf<"bundle">): Bytes {
  const { codeId, digest } = traced(outer, frameOf(sender, bundle.upload), (context) => {
    context.gas.has();
    return storeCode(context, sender, bundle.upload);
  });
  const use = { ...bundle.use, codeId };
  const frame = frameOf(sender, use);
  const response = traced(outer, frame, (context) => handle(context, frame, use));
  if (use.kind === "instantiate") return response;
  const data = Buffer.from(frame.data ?? "", "base64").toString("latin1");
  return numberField(1, codeId) + bytesField(2, digest) + bytesField(3, data);
}

/** Runs a message that has passed `checkMessage`, and returns its protobuf response. */
export function route(outer: Context, sender: string, message: Message): Bytes {
  if (message.kind === "bundle") return uploadAndUse(outer, sender, message);
  if (message.kind === "other") return executeElsewhere(outer, sender, message).value;
  if (message.kind === "governance") {
    outer.gas.has();
    checkAuthority(outer, sender, message.typeUrl.startsWith(BANK));
    throw fail.invalidRequest(`this host does not support the message ${message.typeUrl}`);
  }
  const frame = frameOf(sender, message);
  return traced(outer, frame, (context) => {
    // The circuit breaker looks whether this type of message is switched off.
    context.gas.has();
    return handle(context, frame, message);
  });
}
