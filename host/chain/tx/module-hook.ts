// Runs the option `otherModules`. All that it may change is in the chain's store, so it needs no rollback of its own.
import { type Bytes, fromArray, fromText, toBase64, toText } from "../../vm/bytes";
import { OutOfGas } from "../../vm/errors";
import { checkArguments, moduleResult } from "../argument-rules";
import { destroy, getBalance, mint, send, unblocked } from "../bank/bank";
import { checkCoins, checkDenom } from "../bank/coins";
import { setDenomMetadata } from "../bank/metadata";
import { fail, Failure } from "../errors";
import type { ModuleContext } from "../other-modules";
import { KEY } from "../store/keys";
import type { Store } from "../store/store";
import { newFrame, traced } from "../trace";
import type { Coin, JsonObject } from "../types";
import { stringify } from "../wasm/wire";
import { unsupported } from "./checks";
import type { Context } from "./context";
import type { MessageOf } from "./messages";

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
      return stored === undefined ? undefined : JSON.parse(toText(stored));
    },
    set(key, value) {
      if (value === undefined) store.delete(stateKey(key));
      else store.set(stateKey(key), fromText(JSON.stringify(value)));
    },
    getBalance(address, denom) {
      checkDenom(denom);
      return { denom, amount: String(getBalance(context, addresses.normalize(address), denom)) };
    },
    useGas: (amount) => gas.consume(amount, "otherModules"),
    mint: (address, coins) => mint(context, unblocked(context, addresses.normalize(address)), checked(coins)),
    burn: (address, coins) => destroy(context, addresses.normalize(address), checked(coins)),
    send: (from, to, coins) =>
      send(context, addresses.normalize(from), addresses.normalize(to), checked(coins)),
    setDenomMetadata: (metadata) => setDenomMetadata(context, metadata),
  };
}

/** A node's VM hands on no other kind, so a hook that agrees to everything must not see one. */
const MODULES = {
  execute: ["custom", "staking", "distribution", "gov", "ibc", "ibc2", "any"],
  query: ["custom", "staking", "distribution", "ibc", "stargate", "grpc"],
};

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

/** These are mistakes in the hook, which no reply should take for a refusal. */
const isMistake = (error: unknown): boolean => /^(Type|Reference)Error$/.test((error as Error)?.name);

function callHook(
  context: Context,
  sender: string,
  entry: "execute" | "query",
  json: JsonObject,
): JsonObject {
  const { settings, store, events, gas, height, timeMs } = context;
  if (!MODULES[entry].some((module) => (json[module] ?? null) !== null)) return undefined;
  let isOpen = true;
  const given: JsonObject = { sender, height, timeMs };
  for (const [name, method] of Object.entries<(...args: JsonObject[]) => unknown>(methodsOn(context))) {
    given[name] = function (...args: unknown[]): unknown {
      if (!isOpen) throw new TypeError(`${name} was called after otherModules.${entry} had returned`);
      checkArguments(`context.${name}` as "context.get", args);
      if (READERS.includes(name)) return method(...args);
      if (entry === "query") throw new TypeError(`otherModules.query cannot change the chain with ${name}`);
      return atomically(store, events, () => method(...args));
    };
  }
  chainsInHook.add(settings);
  try {
    const result = settings.otherModules?.[entry]?.(json, given);
    if (typeof result?.then === "function") {
      result.then(undefined, () => {});
      throw new TypeError(`otherModules.${entry} must be synchronous, but it returned a promise`);
    }
    // The hook may have caught the meter's error.
    gas.consume(0, "otherModules");
    return result;
  } catch (error) {
    if (error instanceof Failure || error instanceof OutOfGas || isMistake(error)) throw error;
    throw fail.unregistered(String((error as Error)?.message ?? error));
  } finally {
    isOpen = false;
    chainsInHook.delete(settings);
  }
}

const shown = (json: JsonObject): string =>
  JSON.stringify(json, (_, value) => (typeof value === "bigint" ? String(value) : value));

export function executeElsewhere(
  outer: Context,
  sender: string,
  { json, typeUrl }: MessageOf<"other">,
): { typeUrl: string; value: Bytes } {
  const frame = newFrame("other", sender, "", shown(json));
  return traced(outer, frame, (context) => {
    const result = callHook(context, sender, "execute", json);
    if (result === undefined) throw fail.unknownMessage(unsupported(`"${nameOf(json)}"`));
    moduleResult(result, "the result of otherModules.execute");
    for (const { type, attributes } of result.events ?? []) {
      context.events.push({
        type,
        attributes: attributes.map(({ key, value }: JsonObject) => ({ key, value })),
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
    return ArrayBuffer.isView(answer) ? fromArray(answer as Uint8Array) : stringify(answer);
  });
}
