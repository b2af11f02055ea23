// wasmd's `ValidateBasic`, in its order and its words.
import { type Bytes, fromText } from "../../vm/bytes";
import { checkAmount, checkCoins } from "../bank/coins";
import { fail, within } from "../errors";
import type { Coin } from "../types";
import { checkPermission } from "../wasm/permission";
import { isJson, trim } from "../wasm/wire";
import type { Context } from "./context";
import { type Message, type MessageOf, wasJustWritten } from "./messages";

type Rules = Pick<Context, "addresses" | "settings">;

function checkSize(bytes: Bytes, limit: number): void {
  if (bytes === "") throw fail.empty("is required");
  if (bytes.length > limit) throw fail.limit(`cannot be longer than ${limit} characters`);
}

const checkLabel = (label: string): void =>
  within("label", () => {
    checkSize(fromText(label ?? ""), 128);
    if (label !== trim(label)) throw fail.invalid("label must not start/end with whitespaces");
    if (/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/u.test(label))
      throw fail.invalid("label must have printable characters only");
  });

function checkCodeId(codeId: number): void {
  if (codeId === 0) throw fail.invalidRequest("code id is required");
  if (!Number.isInteger(codeId) || codeId < 0)
    throw fail.invalidRequest(`code id ${codeId} is not a whole number`);
}

const checkAddress = ({ addresses }: Rules, role: string, address: string): unknown =>
  within(role, () => addresses.toBytes(address));

function checkFunds(funds: readonly Coin[]): void {
  if (funds.length > 0) within("funds", () => checkCoins(funds));
}

function checkPayload(msg: Bytes): void {
  if (!wasJustWritten(msg) && !isJson(msg)) throw fail.invalid("payload msg");
}

function checkUpload({ addresses, settings }: Rules, { wasm, permission }: MessageOf<"upload">): void {
  if (wasm === "") throw fail.invalidRequest("code bytes is required: empty");
  if (wasm.length > settings.maxWasmBytes) {
    throw fail.invalidRequest(
      `code bytes cannot be longer than ${settings.maxWasmBytes} bytes (the option maxWasmBytes sets it): exceeds limit`,
    );
  }
  if (permission) checkPermission(addresses, permission);
}

function checkUse(rules: Rules, message: MessageOf<"instantiate" | "migrate">): void {
  if (message.kind === "migrate") {
    checkAddress(rules, "contract", message.contract);
    return checkPayload(message.msg);
  }
  const { label, funds, admin, msg, salt } = message;
  checkLabel(label);
  checkFunds(funds);
  if (admin !== "") checkAddress(rules, "admin", admin);
  checkPayload(msg);
  if (salt !== undefined) within("salt", () => checkSize(salt, 64));
}

/** The checks that need no state. A transaction that fails them gets into no block. */
export function checkMessage(rules: Rules, sender: string, message: Message): void {
  switch (message.kind) {
    case "execute":
      checkAddress(rules, "contract", message.contract);
      checkFunds(message.funds);
      return checkPayload(message.msg);
    // Of the bank's messages a node checks the rest only in the block.
    case "send":
      if (typeof message.recipient !== "string") checkAddress(rules, "recipient", message.recipient);
      return message.funds.forEach(checkAmount);
    case "multisend":
      return [...message.inputs, ...message.outputs].forEach(({ coins }) => coins.forEach(checkAmount));
    case "upload":
      return checkUpload(rules, message);
    case "instantiate":
    case "migrate":
      checkCodeId(message.codeId);
      return checkUse(rules, message);
    case "bundle":
      checkUse(rules, message.use);
      return checkUpload(rules, message.upload);
    case "sudo":
      checkAddress(rules, "contract", message.contract);
      return checkPayload(message.msg);
    case "admin":
      checkAddress(rules, "contract", message.contract);
      if (message.admin === undefined) return;
      checkAddress(rules, "new admin", message.admin);
      if (message.admin.toLowerCase() === sender) throw fail.invalid("new admin is the same as the old");
      return;
    case "label":
      checkLabel(message.label);
      return void checkAddress(rules, "contract", message.contract);
    case "permission":
      checkCodeId(message.codeId);
      if (!message.permission) throw fail.invalidRequest("instantiate permission is required");
      return checkPermission(rules.addresses, message.permission);
    case "governance":
      return;
    case "other":
      if (!rules.settings.otherModules?.execute) throw fail.invalidRequest(unsupported(message.typeUrl));
  }
}

export const unsupported = (name: string): string =>
  `this host does not support the message ${name}; give the option otherModules an execute function that answers it`;
