import type { Bytes } from "../../vm/bytes";
import type { MessageOf } from "../tx/messages";
import type { Attribute, Coin, Event } from "../types";
import { checkMessageShape } from "./standard-shapes";
import * as wire from "./wire";

const MAX_PAYLOAD_BYTES = 131_072;
const REPLY_MODES = ["", "always", "success", "error", "never"];

/** Its coins are not yet normalised. */
export type ContractMessage =
  | MessageOf<"execute" | "instantiate" | "migrate" | "admin" | "send" | "other">
  | { readonly kind: "burn"; readonly funds: readonly Coin[] }
  | { readonly kind: "any"; readonly typeUrl: string; readonly value: Bytes };

export interface Submessage {
  readonly id: bigint;
  readonly message: ContractMessage;
  readonly payload: Bytes;
  readonly gasLimit: number;
  readonly replyOn: string;
}

export interface Response {
  readonly messages: readonly Submessage[];
  readonly attributes: readonly Attribute[];
  /** The UTF-8 size of their keys and values, if the reader knows it. */
  readonly attributeBytes?: number;
  readonly events: readonly Event[];
  readonly data: Bytes | undefined;
}

function readWasmMessage(wasm: wire.Fields): ContractMessage | undefined {
  const variant = ["execute", "instantiate", "instantiate2", "migrate", "update_admin", "clear_admin"].find(
    (name) => wire.object(wasm[name], name),
  );
  if (!variant) return undefined;
  const fields = wasm[variant] as wire.Fields;
  const text = (name: string): string => wire.string(fields[name], name);
  const bytes = (name: string): Bytes => wire.base64(fields[name], name) ?? "";
  const codeId = (name: string): number => Number(wire.uint64(fields[name], name) ?? 0);
  const contract = text("contract_addr");
  if (variant === "update_admin") return { kind: "admin", contract, admin: text("admin") };
  if (variant === "clear_admin") return { kind: "admin", contract, admin: undefined };
  const msg = bytes("msg");
  if (variant === "migrate") return { kind: "migrate", contract, codeId: codeId("new_code_id"), msg };
  const funds = wire.coins(fields.funds, "funds");
  if (variant === "execute") return { kind: "execute", contract, msg, funds };
  const salt = variant === "instantiate2" ? bytes("salt") : undefined;
  return {
    kind: "instantiate",
    codeId: codeId("code_id"),
    msg,
    funds,
    salt,
    label: text("label"),
    admin: text("admin"),
  };
}

function readBankMessage(bank: wire.Fields): ContractMessage | undefined {
  const send = wire.object(bank.send, "send");
  if (send) {
    return {
      kind: "send",
      recipient: wire.string(send.to_address, "to_address"),
      funds: wire.coins(send.amount, "amount"),
    };
  }
  const burn = wire.object(bank.burn, "burn");
  return burn && { kind: "burn", funds: wire.coins(burn.amount, "amount") };
}

function readAnyMessage({ any, stargate }: wire.Fields): ContractMessage | undefined {
  if (any && stargate)
    throw new wire.MalformedJson("invalid CosmosMsg: both 'any' and 'stargate' fields are set");
  const fields = wire.object(any ?? stargate, "any");
  if (!fields) return undefined;
  const value = wire.base64(fields.value, "value") ?? "";
  return { kind: "any", typeUrl: wire.string(fields.type_url, "type_url"), value };
}

function readMessage(fields: wire.Fields): ContractMessage {
  const any = readAnyMessage(fields);
  const bank = wire.object(fields.bank, "bank");
  const wasm = wire.object(fields.wasm, "wasm");
  const message = bank ? readBankMessage(bank) : (any ?? (wasm && readWasmMessage(wasm)));
  if (!message) checkMessageShape(fields);
  return message ?? { kind: "other", typeUrl: "", value: "", json: wire.withBigints(fields) };
}

function readSubmessage(fields: wire.Fields): Submessage {
  const replyOn = wire.string(fields.reply_on, "reply_on");
  if (!REPLY_MODES.includes(replyOn)) throw new wire.MalformedJson(`invalid reply_on value '${replyOn}'`);
  const payload = wire.base64(fields.payload, "payload") ?? "";
  if (payload.length > MAX_PAYLOAD_BYTES) {
    throw new wire.MalformedJson(
      `a submessage has a payload of ${payload.length} bytes; the limit is ${MAX_PAYLOAD_BYTES}`,
    );
  }
  return {
    id: wire.uint64(fields.id, "id") ?? 0n,
    message: readMessage(wire.object(fields.msg, "msg") ?? {}),
    payload,
    gasLimit: Number(wire.uint64(fields.gas_limit, "gas_limit") ?? Infinity),
    replyOn,
  };
}

const readAttribute = ({ key, value }: wire.Fields): Attribute => ({
  key: wire.string(key, "key"),
  value: wire.string(value, "value"),
});

const readEvent = ({ type, attributes }: wire.Fields): Event => ({
  type: wire.string(type, "type"),
  attributes: wire.list(attributes, "attributes", readAttribute),
});

/** Reads the `ok` part of a contract's result. */
export function readResponse(ok: unknown): Response | undefined {
  const fields = wire.object(ok, "ok");
  return (
    fields && {
      messages: wire.list(fields.messages, "messages", readSubmessage),
      attributes: wire.list(fields.attributes, "attributes", readAttribute),
      events: wire.list(fields.events, "events", readEvent),
      data: wire.base64(fields.data, "data"),
    }
  );
}
