// Runs the option `otherModules`. All that it may change is in the chain's store, so it needs no rollback of its own.
import { type Bytes, fromArray, fromText, toBase64 } from "../../vm/bytes";
import { checkArguments, moduleResult } from "../argument-rules";
import { moduleAt } from "../bank/accounts";
import { destroy, getBalance, mint, move, send, unblocked } from "../bank/bank";
import { checkCoins, checkDenom } from "../bank/coins";
import { setDenomMetadata } from "../bank/metadata";
import { fail } from "../errors";
import type { ModuleContext, ModuleResult } from "../other-modules";
import { KEY } from "../store/keys";
import type { Store } from "../store/store";
import { newFrame, traced } from "../trace";
import type { Coin, JsonObject } from "../types";
import { unsupported } from "./checks";
import type { Context } from "./context";
import { fromThrown } from "./hook-errors";
import { fromStored, toAnswer, toStored } from "./hook-values";
import type { MessageOf } from "./messages";
import { admitOther, checkSigner } from "./other-messages";

const chainsInHook = new WeakSet<object>();

/** A call of the chain from its own hook would begin a transaction in the middle of another. */
export const isInHook = (settings: Context["settings"]): boolean => chainsInHook.has(settings);

/** Such as `staking.delegate`, or the type of a protobuf message. */
export function nameOf(json: JsonObject): string {
  const [module, inner] = Object.entries<JsonObject>(json).find(([, value]) => value !== null) ?? ["empty"];
  if (["any", "stargate", "grpc"].includes(module)) return `${inner.type_url ?? inner.path}`;
  return [module, ...Object.keys(typeof inner === "object" ? inner : {}).slice(0, 1)].join(".");
}

function methodsOn(context: Context): Omit<ModuleContext, "sender" | "height" | "timeMs"> {
  const { store, gas, addresses } = context;
  const stateKey = (key: string): Bytes => KEY.otherModules(fromText(key));
  const checked = (coins: readonly Coin[]): readonly Coin[] => (checkCoins(coins), coins);
  return {
    get(key) {
      const stored = store.get(stateKey(key));
      return stored === undefined ? undefined : fromStored(stored);
    },
    set(key, value) {
      if (value === undefined) store.delete(stateKey(key));
      else store.set(stateKey(key), toStored(value, "context.set: value"));
    },
    getBalance(address, denom) {
      checkDenom(denom);
      return { denom, amount: String(getBalance(context, addresses.normalize(address), denom)) };
    },
    useGas: (amount) => gas.consume(amount, "otherModules"),
    mint: (address, coins) => mint(context, unblocked(context, addresses.normalize(address)), checked(coins)),
    burn: (address, coins) => destroy(context, addresses.normalize(address), checked(coins)),
    send(from, to, coins) {
      const recipient = addresses.normalize(to);
      // A module may pay a module's account, as staking pays its pools.
      const transfer = moduleAt(addresses, recipient) ? move : send;
      transfer(context, addresses.normalize(from), recipient, checked(coins));
    },
    setDenomMetadata: (metadata) => setDenomMetadata(context, metadata),
  };
}

const READERS = ["get", "getBalance", "useGas"];

/** A hook may catch a method's failure, so a method that fails must leave nothing half done. */
function atomically<T>(store: Store, events: unknown[], work: () => T): T {
  const [restore, count] = [store.savepoint(), events.length];
  try {
    return work();
  } catch (error) {
    restore();
    events.length = count;
    throw error;
  }
}

function callHook(
  context: Context,
  sender: string,
  entry: "execute" | "query",
  json: JsonObject,
): JsonObject {
  const { settings, store, events, gas, height, timeMs } = context;
  let isOpen = true;
  let change: string | undefined;
  const given: JsonObject = { sender, height, timeMs };
  for (const [name, method] of Object.entries<(...args: JsonObject[]) => unknown>(methodsOn(context))) {
    given[name] = function (...args: unknown[]): unknown {
      if (!isOpen) throw new TypeError(`${name} was called after otherModules.${entry} had returned`);
      checkArguments(`context.${name}` as "context.get", args);
      if (READERS.includes(name)) return method(...args);
      if (entry === "query") throw new TypeError(`otherModules.query cannot change the chain with ${name}`);
      atomically(store, events, () => method(...args));
      change = name;
      return undefined;
    };
  }
  chainsInHook.add(settings);
  try {
    const result = settings.otherModules?.[entry]?.(json, given);
    if (typeof result?.then === "function") {
      result.then(undefined, () => {});
      throw new TypeError(`otherModules.${entry} must be synchronous, but it returned a promise`);
    }
    if (result === undefined && change)
      throw new TypeError(
        `otherModules.execute called context.${change}, but returned undefined; return {} to accept the message`,
      );
    // The hook may have caught the meter's error.
    gas.consume(0, "otherModules");
    return result;
  } catch (error) {
    throw fromThrown(error);
  } finally {
    isOpen = false;
    chainsInHook.delete(settings);
  }
}

const shown = (json: JsonObject): string =>
  JSON.stringify(json, (_, value) => (typeof value === "bigint" ? String(value) : value));

function acceptedBy(
  context: Context,
  sender: string,
  message: MessageOf<"other">,
): { result: ModuleResult; typeUrl: string } {
  const name = `"${nameOf(message.json)}"`;
  if (!context.settings.otherModules?.execute) throw fail.unknownMessage(unsupported(name));
  const admitted = admitOther(context, sender, message);
  if (!admitted) throw fail.unknownMessage(`CosmWasm has no message ${name}`);
  const result: ModuleResult | undefined = callHook(context, sender, "execute", admitted.json);
  if (result === undefined)
    throw fail.unknownMessage(
      `otherModules.execute returned undefined for the message ${name}; return {} to accept it`,
    );
  moduleResult(result, "the result of otherModules.execute");
  if (result.signer !== undefined) checkSigner(context, sender, result.signer);
  else if (admitted.needsSigner) {
    throw new TypeError(
      `otherModules.execute must return { signer } for ${name}: the address in the message that must be its sender`,
    );
  }
  return { result, typeUrl: admitted.typeUrl };
}

export function executeElsewhere(
  outer: Context,
  sender: string,
  message: MessageOf<"other">,
): { typeUrl: string; value: Bytes } {
  const frame = newFrame("other", sender, "", shown(message.json));
  return traced(outer, frame, (context) => {
    const { result, typeUrl } = acceptedBy(context, sender, message);
    for (const { type, attributes } of result.events ?? []) {
      context.events.push({
        type,
        attributes: attributes.map(({ key, value }) => ({ key, value })),
      });
    }
    const value = result.data ? fromArray(result.data) : "";
    if (value !== "") frame.data = toBase64(value);
    return { typeUrl: result.typeUrl ?? (typeUrl && `${typeUrl}Response`), value };
  });
}

/** Gives undefined if no hook knows the query. */
export function queryElsewhere(outer: Context, sender: string, request: JsonObject): Bytes | undefined {
  if (!outer.settings.otherModules?.query) return undefined;
  return traced(outer, newFrame("query", sender, "", shown(request)), (context) => {
    const answer = callHook(context, sender, "query", request);
    if (answer === undefined) return undefined;
    if (ArrayBuffer.isView(answer)) return fromArray(answer as Uint8Array);
    if (!request.grpc) return toAnswer(answer, "the result of otherModules.query");
    throw new TypeError(
      `otherModules.query must answer the gRPC query ${nameOf(request)} with protobuf bytes`,
    );
  });
}
