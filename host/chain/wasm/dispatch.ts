import { type Bytes, fromText, toBase64 } from "../../vm/bytes";
import { OutOfGas } from "../../vm/errors";
import { burn } from "../bank/bank";
import { normalizeCoins } from "../bank/coins";
import type { Context, OpenEvent } from "../tx/context";
import { reply } from "./contracts";
import { fail, Failure, within } from "../errors";
import { emitResponseEvents, eventGas } from "./events";
import { GasMeter } from "../tx/gas-meter";
import { checkMessage } from "../tx/checks";
import { loadDecoder, otherMessage, type Signed } from "../tx/encode-objects";
import { type Message, type MessageOf, typeUrl } from "../tx/messages";
import { executeElsewhere } from "../tx/module-hook";
import { findContract } from "./registry";
import type { ContractMessage, Response, Submessage } from "./response";
import { route } from "../tx/router";
import { type Frame, newFrame, traced } from "../trace";
import type { Attribute } from "../types";
import { stringify } from "./wire";

const MAX_CALL_DEPTH = 100;
const MAX_ANY_BYTES = 524_288;
/** Only under these does a reply see events, even if an `any` message does the same work. */
const WASM_MESSAGES = new Set(["execute", "instantiate", "migrate", "admin"]);

/** A burn and a send of nothing have no response. */
type MessageResponse = { readonly typeUrl: string; readonly value: Bytes } | undefined;

function checkBasics(context: Context, contract: string, message: Message): void {
  try {
    checkMessage(context, contract, message);
  } catch (error) {
    within(`failed basic validation for message type *types.${typeUrl(message).split(".").at(-1)}`, () => {
      throw error;
    });
  }
}

function dispatchOther(context: Context, contract: string, message: MessageOf<"other">): MessageResponse {
  const { send_packet, write_acknowledgement } = message.json.ibc ?? {};
  if ((send_packet || write_acknowledgement) && !findContract(context, contract)?.ibcPortId)
    throw fail.unsupportedForContract("ibc not supported");
  const response = executeElsewhere(context, contract, message);
  return response.typeUrl || response.value ? response : undefined;
}

function dispatchAny(context: Context, contract: string, url: string, value: Bytes): MessageResponse {
  if (value.length > MAX_ANY_BYTES)
    throw fail.limit(`AnyMsg value size ${value.length} exceeds limit ${MAX_ANY_BYTES}`);
  context.gas.consume(5 + Math.floor(value.length / 1_024), "unpacking AnyMsg");
  const unreadable = `Cannot unpack proto message with type URL: ${url}`;
  let signed: Signed | undefined;
  try {
    signed = loadDecoder().decodeMessage(url, value);
  } catch (error) {
    throw error instanceof Failure && error.code === 2 ? fail.invalidMessage(unreadable) : error;
  }
  if (!signed && context.settings.otherModules?.execute)
    return dispatchOther(context, contract, otherMessage(url, value));
  if (!signed) throw fail.invalidMessage(unreadable);
  const { signer, message } = signed;
  checkBasics(context, signer.toLowerCase(), message);
  if (context.addresses.normalize(signer) !== contract)
    throw fail.unauthorized("contract doesn't have permission");
  return { typeUrl: `${url}Response`, value: route(context, contract, message) };
}

function dispatch(context: Context, contract: string, given: ContractMessage): MessageResponse {
  if (given.kind === "other") return dispatchOther(context, contract, given);
  if (given.kind === "any") return dispatchAny(context, contract, given.typeUrl, given.value);
  if (given.kind === "send" && given.funds.length === 0) return undefined;
  const message = "funds" in given ? { ...given, funds: normalizeCoins(given.funds) } : given;
  if (message.kind === "burn") {
    return traced(context, newFrame("burn", contract, "", "", message.funds), (inner) => {
      if (message.funds.length === 0) throw fail.empty("amount");
      within("transfer to module", () => burn(inner, contract, message.funds));
      return undefined;
    });
  }
  checkBasics(context, contract, message);
  return { typeUrl: `${typeUrl(message)}Response`, value: route(context, contract, message) };
}

function dispatchWithinLimit(
  context: Context,
  contract: string,
  { message, gasLimit }: Submessage,
): MessageResponse {
  if (gasLimit >= context.gas.left) return dispatch(context, contract, message);
  const gas = new GasMeter(gasLimit);
  try {
    return dispatch({ ...context, gas }, contract, message);
  } catch (error) {
    if (!(error instanceof OutOfGas)) throw error;
    gas.used = gasLimit;
    throw fail.outOfGas("SubMsg hit gas limit");
  } finally {
    context.gas.consume(gas.used, "From limited Sub-Message");
  }
}

function byKeyBytes(a: Attribute, b: Attribute): number {
  const [first, second] = [fromText(a.key), fromText(b.key)];
  return first < second ? -1 : Number(first > second);
}

function success(events: readonly OpenEvent[], response: MessageResponse): object {
  const value = toBase64(response?.value ?? "");
  const responses = response ? [{ type_url: response.typeUrl, value }] : [];
  return { ok: { events, data: value || undefined, msg_responses: responses } };
}

/** Returns the data that its reply set, if any. */
function runSubmessage(context: Context, contract: string, submessage: Submessage): Bytes | undefined {
  const { id, message, payload, replyOn } = submessage;
  if (replyOn === "") throw fail.invalid("replyOn value");
  const catchesErrors = replyOn === "always" || replyOn === "error";
  const restore = catchesErrors ? context.store.savepoint() : undefined;
  const inner: Context = { ...context, events: [] };
  let shownEvents: OpenEvent[] = [];
  let result: object;
  try {
    const response = dispatchWithinLimit(inner, contract, submessage);
    const events = inner.events.filter(({ type }) => type !== "message");
    if (WASM_MESSAGES.has(message.kind)) {
      for (const { attributes } of events) attributes.sort(byKeyBytes);
      shownEvents = events;
    }
    for (const event of events) context.events.push(event);
    if (replyOn === "never" || replyOn === "error") return undefined;
    result = success(shownEvents, response);
  } catch (error) {
    if (!restore || !(error instanceof Failure)) throw error;
    restore();
    result = { error: error.redacted };
  }
  const payloadField = payload === "" ? "" : `,"payload":"${toBase64(payload)}"`;
  const json = `{"gas_used":0,"id":${id},"result":${stringify(result)}${payloadField}}`;
  return within("reply", () => reply(context, contract, json, shownEvents));
}

/** Charges for a response's events and runs its submessages, depth first. Returns the call's data. */
export function handleResponse(outer: Context, frame: Frame, response: Response): Bytes | undefined {
  const gas = eventGas(response.attributes, response.events, 20, response.attributeBytes);
  frame.contractGas.other += gas;
  outer.gas.consume(gas, "Custom contract event attributes");
  emitResponseEvents(outer, frame.target, response);
  if (outer.callDepth >= MAX_CALL_DEPTH) throw fail.callDepth();
  let { data } = response;
  for (const submessage of response.messages) {
    data = runSubmessage({ ...outer, callDepth: outer.callDepth + 1 }, frame.target, submessage) ?? data;
  }
  if (data) frame.data = toBase64(data);
  return data;
}
