import { utf8Length } from "../../vm/bytes";
import type { Context } from "../tx/context";
import { fail } from "../errors";
import type { Response } from "./response";
import type { Attribute, Event } from "../types";
import { trim } from "./wire";

const FREE_ATTRIBUTE_BYTES = 100;

function attributeBytes(attributes: readonly Attribute[]): number {
  let bytes = 0;
  for (const { key, value } of attributes) bytes += utf8Length(key) + utf8Length(value);
  return bytes;
}

/** `perEvent` is 20 for a response's events and 0 for those handed to a reply. */
export function eventGas(
  attributes: readonly Attribute[],
  events: readonly Event[],
  perEvent: number,
  ownBytes = attributeBytes(attributes),
): number {
  let gas = 10 * attributes.length;
  let bytes = ownBytes;
  for (const event of events) {
    gas += perEvent + utf8Length(event.type) + 10 * event.attributes.length;
    bytes += attributeBytes(event.attributes);
  }
  return gas + Math.max(0, bytes - FREE_ATTRIBUTE_BYTES);
}

function emitContractEvent(
  context: Context,
  type: string,
  contract: string,
  given: readonly Attribute[],
): void {
  const attributes = [{ key: "_contract_address", value: contract }];
  for (const attribute of given) {
    const key = trim(attribute.key);
    if (key === "") throw fail.invalidEvent(`Empty attribute key. Value: ${attribute.value}`);
    if (key.startsWith("_")) throw fail.invalidEvent(`Attribute key starts with reserved prefix _: '${key}'`);
    attributes.push({ key, value: trim(attribute.value) });
  }
  context.events.push({ type, attributes });
}

export function emitResponseEvents(context: Context, contract: string, response: Response): void {
  if (response.attributes.length > 0) emitContractEvent(context, "wasm", contract, response.attributes);
  for (const event of response.events) {
    const type = trim(event.type);
    if (utf8Length(type) < 3) throw fail.invalidEvent(`Event type too short: '${type}'`);
    emitContractEvent(context, `wasm-${type}`, contract, event.attributes);
  }
}
