import { type Bytes, fromArray, fromText } from "../../vm/bytes";
import type { Addresses } from "../bank/addresses";
import { checkAmount, checkCoins } from "../bank/coins";
import { fail, within } from "../errors";
import type { Context } from "./context";
import { bytesField, nested, numberField } from "./protobuf";
import type { Coin, EncodeObject, JsonObject } from "../types";
import { isJson, trim } from "../wasm/wire";

export const MAX_WASM_BYTES = 819_200;

interface Instantiate {
  readonly kind: "instantiate";
  readonly codeId: number;
  readonly msg: Bytes;
  readonly label: string;
  readonly funds: readonly Coin[];
  /** Empty if there is none. */
  readonly admin: string;
  /** Makes it an instantiate2. */
  readonly salt: Bytes | undefined;
}

export type Message =
  | Instantiate
  | { readonly kind: "upload"; readonly wasm: Bytes }
  | {
      readonly kind: "execute";
      readonly contract: string;
      readonly msg: Bytes;
      readonly funds: readonly Coin[];
    }
  | { readonly kind: "migrate"; readonly contract: string; readonly codeId: number; readonly msg: Bytes }
  | { readonly kind: "admin"; readonly contract: string; readonly admin: string | undefined }
  | { readonly kind: "send"; readonly recipient: string; readonly funds: readonly Coin[] };

export type MessageOf<K extends Message["kind"]> = Extract<Message, { kind: K }>;

export function typeName(message: Message): string {
  switch (message.kind) {
    case "upload":
      return "MsgStoreCode";
    case "instantiate":
      return message.salt === undefined ? "MsgInstantiateContract" : "MsgInstantiateContract2";
    case "execute":
      return "MsgExecuteContract";
    case "migrate":
      return "MsgMigrateContract";
    case "admin":
      return message.admin === undefined ? "MsgClearAdmin" : "MsgUpdateAdmin";
    case "send":
      return "MsgSend";
  }
}

export const moduleOf = (message: Message): string => (message.kind === "send" ? "bank" : "wasm");

export const typeUrl = (message: Message): string =>
  (message.kind === "send" ? "/cosmos.bank.v1beta1." : "/cosmwasm.wasm.v1.") + typeName(message);

export const encodeCoins = (field: number, coins: readonly Coin[]): Bytes =>
  coins.reduce(
    (bytes, { denom, amount }) => bytes + nested(field, bytesField(1, denom) + bytesField(2, amount)),
    "",
  );

export function encodeMessage(sender: string, message: Message): Bytes {
  const start = bytesField(1, sender);
  switch (message.kind) {
    case "upload":
      return start + bytesField(2, message.wasm);
    case "instantiate": {
      const { admin, codeId, label, msg, funds, salt = "" } = message;
      const contract = bytesField(2, admin) + numberField(3, codeId) + bytesField(4, fromText(label));
      return start + contract + bytesField(5, msg) + encodeCoins(6, funds) + bytesField(7, salt);
    }
    case "execute":
      return (
        start + bytesField(2, message.contract) + bytesField(3, message.msg) + encodeCoins(5, message.funds)
      );
    case "migrate":
      return (
        start + bytesField(2, message.contract) + numberField(3, message.codeId) + bytesField(4, message.msg)
      );
    case "admin":
      return start + bytesField(2, message.admin ?? "") + bytesField(3, message.contract);
    case "send":
      return start + bytesField(2, fromText(message.recipient)) + encodeCoins(3, message.funds);
  }
}

/** Known to be JSON, so `checkMessage` need not parse it. */
let lastWrittenJson: Bytes | undefined;

/** Bytes are sent as they are; anything else is written as JSON. */
export function contractJson(msg: JsonObject): Bytes {
  if (ArrayBuffer.isView(msg)) return fromArray(msg as Uint8Array);
  const json = JSON.stringify(msg);
  return json === undefined ? "" : (lastWrittenJson = fromText(json));
}

/** Reads a message of the kind that CosmJS's `simulate` takes. */
export function fromEncodeObject({ typeUrl: url, value }: EncodeObject): Message {
  const { contract, funds = [], label = "", admin = "" } = value;
  const msg = value.msg ? fromArray(value.msg) : "";
  const codeId = Number(value.codeId ?? 0);
  const candidates: Message[] = [
    { kind: "execute", contract, msg, funds },
    { kind: "instantiate", codeId, msg, label, funds, admin, salt: undefined },
    { kind: "instantiate", codeId, msg, label, funds, admin, salt: value.salt ? fromArray(value.salt) : "" },
    { kind: "migrate", contract, codeId, msg },
    { kind: "admin", contract, admin: undefined },
    { kind: "admin", contract, admin: value.newAdmin ?? "" },
    { kind: "send", recipient: value.toAddress ?? "", funds: value.amount ?? [] },
    { kind: "upload", wasm: value.wasmByteCode ? fromArray(value.wasmByteCode) : "" },
  ];
  const message = candidates.find((candidate) => typeUrl(candidate) === url);
  if (!message) throw fail.invalidRequest(`this host does not support the message ${url}`);
  return message;
}

function checkSize(bytes: Bytes, limit: number, unit: string): void {
  if (bytes === "") throw fail.empty("is required");
  if (bytes.length > limit) throw fail.limit(`cannot be longer than ${limit} ${unit}`);
}

function checkLabel(label: string): void {
  checkSize(fromText(label ?? ""), 128, "characters");
  if (label !== trim(label)) throw fail.invalid("label must not start/end with whitespaces");
  if (/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/u.test(label))
    throw fail.invalid("label must have printable characters only");
}

function checkCodeId(codeId: number): void {
  if (codeId === 0) throw fail.invalidRequest("code id is required");
  if (!Number.isInteger(codeId) || codeId < 0)
    throw fail.invalidRequest(`code id ${codeId} is not a whole number`);
}

/** The checks that need no state. A transaction that fails them gets into no block. */
export function checkMessage(scope: Addresses | Pick<Context, "addresses" | "settings">, sender: string, message: Message): void {
  const addresses = "addresses" in scope ? scope.addresses : scope;
  const checkAddress = (role: string, address: string): unknown =>
    within(role, () => addresses.toBytes(address));
  if (message.kind === "send") {
    // A node checks the rest only in the block.
    if (typeof message.recipient !== "string") checkAddress("recipient", message.recipient);
    return message.funds.forEach(checkAmount);
  }
  if (message.kind === "upload")
    return within("code bytes", () => checkSize(message.wasm, MAX_WASM_BYTES, "bytes"));
  if ("codeId" in message) checkCodeId(message.codeId);
  if (message.kind === "instantiate") within("label", () => checkLabel(message.label));
  else checkAddress("contract", message.contract);
  if (message.kind === "admin") {
    if (message.admin === undefined) return;
    checkAddress("new admin", message.admin);
    if (message.admin.toLowerCase() === sender) throw fail.invalid("new admin is the same as the old");
    return;
  }
  if (message.kind !== "migrate") within("funds", () => checkCoins(message.funds));
  if (message.kind === "instantiate" && message.admin !== "") checkAddress("admin", message.admin);
  if (message.msg !== lastWrittenJson && !isJson(message.msg)) throw fail.invalid("payload msg");
  if (message.kind === "instantiate" && message.salt !== undefined) {
    within("salt", () => checkSize(message.salt!, 64, "characters"));
  }
}
