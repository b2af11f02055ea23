import { type Bytes, fromArray, fromText } from "../../vm/bytes";
import { encodePermission, type Permission } from "../wasm/permission";
import { bytesField, nested, numberField } from "./protobuf";
import type { Coin, JsonObject } from "../types";

export const BANK = "/cosmos.bank.v1beta1.";
export const WASM = "/cosmwasm.wasm.v1.";

interface Upload {
  readonly kind: "upload";
  readonly wasm: Bytes;
  readonly permission?: Permission;
}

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
  /** Makes the address of an instantiate2 depend on `msg`. */
  readonly fixMsg?: boolean;
}

interface Migrate {
  readonly kind: "migrate";
  readonly contract: string;
  readonly codeId: number;
  readonly msg: Bytes;
}

export interface Holding {
  readonly address: string;
  readonly coins: readonly Coin[];
}

export type Message =
  | Upload
  | Instantiate
  | Migrate
  | {
      readonly kind: "execute";
      readonly contract: string;
      readonly msg: Bytes;
      readonly funds: readonly Coin[];
    }
  | { readonly kind: "sudo"; readonly contract: string; readonly msg: Bytes }
  | { readonly kind: "admin"; readonly contract: string; readonly admin: string | undefined }
  | { readonly kind: "label"; readonly contract: string; readonly label: string }
  | { readonly kind: "permission"; readonly codeId: number; readonly permission: Permission | undefined }
  | { readonly kind: "send"; readonly recipient: string; readonly funds: readonly Coin[] }
  | { readonly kind: "multisend"; readonly inputs: readonly Holding[]; readonly outputs: readonly Holding[] }
  /** An upload and the first use of its code, whose id is not known yet. */
  | { readonly kind: "bundle"; readonly upload: Upload; readonly use: Instantiate | Migrate }
  /** One of the bank's or wasm's that only a proposal can send. */
  | { readonly kind: "governance"; readonly typeUrl: string; readonly value: Bytes }
  /** For `otherModules`, which gets `json`. Only a protobuf message has a type and a value. */
  | { readonly kind: "other"; readonly typeUrl: string; readonly value: Bytes; readonly json: JsonObject };

export type MessageOf<K extends Message["kind"]> = Extract<Message, { kind: K }>;

export function typeUrl(message: Message): string {
  switch (message.kind) {
    case "execute":
      return "/cosmwasm.wasm.v1.MsgExecuteContract";
    case "send":
      return "/cosmos.bank.v1beta1.MsgSend";
    case "multisend":
      return `${BANK}MsgMultiSend`;
    case "upload":
      return `${WASM}MsgStoreCode`;
    case "instantiate":
      return `${WASM}MsgInstantiateContract${message.salt === undefined ? "" : "2"}`;
    case "migrate":
      return `${WASM}MsgMigrateContract`;
    case "sudo":
      return `${WASM}MsgSudoContract`;
    case "admin":
      return `${WASM}Msg${message.admin === undefined ? "Clear" : "Update"}Admin`;
    case "label":
      return `${WASM}MsgUpdateContractLabel`;
    case "permission":
      return `${WASM}MsgUpdateInstantiateConfig`;
    case "bundle":
      return `${WASM}MsgStoreAnd${message.use.kind === "migrate" ? "Migrate" : "Instantiate"}Contract`;
    case "governance":
    case "other":
      return message.typeUrl;
  }
}

export function moduleOf(message: Message): string {
  if (message.kind === "other" || message.kind === "governance") return message.typeUrl.split(".")[1] ?? "";
  return message.kind === "send" || message.kind === "multisend" ? "bank" : "wasm";
}

export const encodeCoins = (field: number, coins: readonly Coin[]): Bytes =>
  coins.reduce(
    (bytes, { denom, amount }) => bytes + nested(field, bytesField(1, denom) + bytesField(2, amount)),
    "",
  );

const encodeHoldings = (field: number, holdings: readonly Holding[]): Bytes =>
  holdings
    .map(({ address, coins }) => nested(field, bytesField(1, fromText(address)) + encodeCoins(2, coins)))
    .join("");

const permissionField = (field: number, permission: Permission | undefined): Bytes =>
  permission ? nested(field, encodePermission(permission)) : "";

function encodeBundle({ upload, use }: MessageOf<"bundle">): Bytes {
  if (use.kind === "migrate") {
    const code = bytesField(2, upload.wasm) + permissionField(3, upload.permission);
    return code + bytesField(4, use.contract) + bytesField(5, use.msg);
  }
  const code = bytesField(3, upload.wasm) + permissionField(4, upload.permission);
  const contract = bytesField(6, use.admin) + bytesField(7, fromText(use.label));
  return code + contract + bytesField(8, use.msg) + encodeCoins(9, use.funds);
}

export function encodeMessage(sender: string, message: Message): Bytes {
  const start = bytesField(1, sender);
  switch (message.kind) {
    case "execute":
      return (
        start + bytesField(2, message.contract) + bytesField(3, message.msg) + encodeCoins(5, message.funds)
      );
    case "upload":
      return start + bytesField(2, message.wasm) + permissionField(5, message.permission);
    case "instantiate": {
      const { admin, codeId, label, msg, funds, salt = "", fixMsg = false } = message;
      const contract = bytesField(2, admin) + numberField(3, codeId) + bytesField(4, fromText(label));
      const address = bytesField(7, salt) + numberField(8, Number(fixMsg));
      return start + contract + bytesField(5, msg) + encodeCoins(6, funds) + address;
    }
    case "migrate":
      return (
        start + bytesField(2, message.contract) + numberField(3, message.codeId) + bytesField(4, message.msg)
      );
    case "sudo":
      return start + bytesField(2, message.contract) + bytesField(3, message.msg);
    case "admin":
      return start + bytesField(2, message.admin ?? "") + bytesField(3, message.contract);
    case "label":
      return start + bytesField(2, fromText(message.label)) + bytesField(3, message.contract);
    case "permission":
      return start + numberField(2, message.codeId) + permissionField(3, message.permission);
    case "send":
      return start + bytesField(2, fromText(message.recipient)) + encodeCoins(3, message.funds);
    case "multisend":
      return encodeHoldings(1, message.inputs) + encodeHoldings(2, message.outputs);
    case "bundle":
      return start + encodeBundle(message);
    case "governance":
    case "other":
      return message.value;
  }
}

let lastWrittenJson: Bytes | undefined;

/** Such a message is known to be JSON, so nothing need parse it. */
export const wasJustWritten = (msg: Bytes): boolean => msg === lastWrittenJson;

/** Bytes are sent as they are; anything else is written as JSON. */
export function contractJson(msg: JsonObject): Bytes {
  if (ArrayBuffer.isView(msg)) return fromArray(msg as Uint8Array);
  const json = JSON.stringify(msg);
  return json === undefined ? "" : (lastWrittenJson = fromText(json));
}
