import type { Addresses } from "../bank/addresses";
import type { GasMeter } from "./gas-meter";
import { KEY } from "../store/keys";
import type { Settings } from "../settings";
import type { Store } from "../store/store";
import type { Attribute, CallTrace } from "../types";

export interface OpenEvent {
  readonly type: string;
  readonly attributes: Attribute[];
}

/** What holds for the whole of one transaction or query. */
export interface Scope {
  readonly store: Store;
  readonly addresses: Addresses;
  readonly settings: Settings;
  readonly chainId: string;
  readonly height: number;
  readonly timeMs: number;
  /** The JSON of `env.transaction`. */
  transaction: string;
  /** Checksums that have run in this transaction, and so load cheaply. Absent in a query from outside. */
  readonly loadedCode?: string[];
}

/** Where one step of a transaction charges its gas, and leaves its events and its trace. */
export interface Context extends Scope {
  readonly gas: GasMeter;
  readonly events: OpenEvent[];
  readonly calls: CallTrace[];
  readonly callDepth: number;
  readonly queryDepth: number;
}

export const newContext = (scope: Scope, gas: GasMeter, loadedCode = scope.loadedCode): Context => ({
  store: scope.store,
  addresses: scope.addresses,
  settings: scope.settings,
  chainId: scope.chainId,
  height: scope.height,
  timeMs: scope.timeMs,
  transaction: scope.transaction,
  loadedCode,
  gas,
  events: [],
  calls: [],
  callDepth: 0,
  queryDepth: 0,
});

/** Written out, as a spread costs several times as much and every call passes here. */
export const withCalls = (context: Context, calls: CallTrace[]): Context => ({
  store: context.store,
  addresses: context.addresses,
  settings: context.settings,
  chainId: context.chainId,
  height: context.height,
  timeMs: context.timeMs,
  transaction: context.transaction,
  loadedCode: context.loadedCode,
  gas: context.gas,
  events: context.events,
  calls,
  callDepth: context.callDepth,
  queryDepth: context.queryDepth,
});

export function emit(context: Context, type: string, fields: Record<string, string>): void {
  const attributes: Attribute[] = [];
  for (const key in fields) attributes.push({ key, value: fields[key] });
  context.events.push({ type, attributes });
}

/** Counts from 1. */
export function nextNumber(store: Store, counter: Parameters<typeof KEY.counter>[0]): number {
  const next = Number(store.get(KEY.counter(counter)) ?? 0) + 1;
  store.set(KEY.counter(counter), String(next));
  return next;
}
