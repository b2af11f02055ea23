import { checkArguments } from "./argument-rules";
import { formatCoins } from "./bank/coins";
import { type Context, withCalls } from "./tx/context";
import type { CallTrace, Coin } from "./types";

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** A call that is still running. */
export interface Frame extends Mutable<CallTrace> {
  contractGas: Mutable<CallTrace["contractGas"]>;
  debug: string[];
  calls: CallTrace[];
}

export const newFrame = (
  kind: CallTrace["kind"],
  sender: string,
  target: string,
  message = "",
  funds: readonly Coin[] = [],
): Frame => ({
  kind,
  sender,
  target,
  message,
  funds,
  gasUsed: 0,
  contractGas: { total: 0, storage: 0, instructions: 0, other: 0 },
  reads: 0,
  writes: 0,
  removes: 0,
  debug: [],
  calls: [],
});

/** Runs `work` as the call `frame`, and notes its gas and its error. */
export function traced<T>(context: Context, frame: Frame, work: (context: Context) => T): T {
  const gasBefore = context.gas.used;
  context.calls.push(frame);
  try {
    return work(withCalls(context, frame.calls));
  } catch (error) {
    frame.error = (error as Error).message;
    throw error;
  } finally {
    const { contractGas } = frame;
    contractGas.total = contractGas.storage + contractGas.instructions + contractGas.other;
    frame.gasUsed = context.gas.used - gasBefore;
  }
}

const MAX_SHOWN_MESSAGE = 100;

/** Contracts choose this text, so nothing in it may steer a terminal. */
const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Cf}\u2028\u2029]/gu,
    (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );

const shorten = (address: string): string =>
  address.length > 20 ? `${address.slice(0, 10)}…${address.slice(-4)}` : address;

const clipped = (text: string): string =>
  text.length > MAX_SHOWN_MESSAGE ? `${text.slice(0, MAX_SHOWN_MESSAGE)}…` : text;

const grouped = (value: number): string => value.toLocaleString("en-US");
const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

function describe(call: CallTrace, names: Readonly<Record<string, string>>): string[] {
  const { message, contractGas } = call;
  const heading = [
    call.kind,
    Object.hasOwn(names, call.target) ? names[call.target] : shorten(call.target),
    formatCoins(call.funds),
    clipped(message),
  ];
  let gas = `gas ${grouped(call.gasUsed)}`;
  if (contractGas.total > 0) {
    const { total, storage, instructions, other } = contractGas;
    gas += `; contract ${grouped(total)} = storage ${grouped(storage)}`;
    gas += ` + instructions ${grouped(instructions)} + other ${grouped(other)}`;
    gas += `; ${counted(call.reads, "read")}, ${counted(call.writes, "write")}, ${counted(call.removes, "remove")}`;
  }
  const details = [gas, ...call.debug.map((text) => `debug: ${text}`)];
  if (call.data !== undefined) details.push(`data: ${clipped(call.data)}`);
  if (call.error !== undefined) details.push(`failed: ${call.error}`);
  return [
    printable(heading.filter(Boolean).join(" ")),
    ...details.map((line) => `  ${printable(line)}`),
    ...call.calls.flatMap((inner) => describe(inner, names)).map((line) => `    ${line}`),
  ];
}

/** A trace as an indented tree. `names` maps addresses to the names to show for them. */
export function formatTrace(
  trace: readonly CallTrace[],
  names: Readonly<Record<string, string>> = {},
): string {
  checkArguments("formatTrace", arguments);
  return trace.flatMap((call) => describe(call, names)).join("\n");
}
